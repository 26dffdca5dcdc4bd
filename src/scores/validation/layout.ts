/** Lines up the rows of a score table, so that every model's score of one firm and date has the same index. */
import { formatDate } from '../../dates.js';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { groupRows, numberFirms } from '../../stats/samples.js';
import type { ScoreTable } from './types.js';

/** The rows of one model and method. */
export interface Source {
  model?: string;
  method?: string;
  rows: number[];
  /** The observation of each of `rows`. */
  observations: number[];
}

/** An observation is a firm on a date. Without dates it is a firm's n-th row, and without firms the n-th row. */
export interface GroupLayout {
  group?: string;
  sources: Source[];
  /** The first row of each observation. */
  firstRows: Int32Array;
  /** The number of each observation's firm. */
  firms?: Int32Array;
}

/** A firm's keys are its rows without a date, counted from 1, and far above them its days, which may be negative. */
const SLOTS_PER_FIRM = 2 ** 27;
const SLOT_OF_DAY_ZERO = 3 * 2 ** 25;

function partition(rows: number[], labels: readonly string[] | undefined): [string | undefined, number[]][] {
  return labels ? [...groupRows(rows, labels)] : [[undefined, rows]];
}

/** Gives the rows of one source, taken in order, the key of their observation. */
function keyReader({ days, horizons }: ScoreTable, firms: Int32Array | undefined): (row: number) => number {
  const counts = new Map<number | undefined, number[]>();
  return (row) => {
    const firm = firms?.[row] ?? 0;
    if (days && !Number.isNaN(days[row])) return firm * SLOTS_PER_FIRM + SLOT_OF_DAY_ZERO + days[row];
    const byFirm = counts.get(horizons?.[row]) ?? [];
    counts.set(horizons?.[row], byFirm);
    byFirm[firm] = (byFirm[firm] ?? 0) + 1;
    return firm * SLOTS_PER_FIRM + byFirm[firm];
  };
}

function layOutGroup(table: ScoreTable, rowsOfGroup: number[], firms: Int32Array | undefined): GroupLayout {
  const numbers = new Map<number, number>();
  const firstRows: number[] = [];
  const observe = (key: number, row: number): number => {
    const known = numbers.get(key);
    if (known !== undefined) return known;
    numbers.set(key, firstRows.length);
    return firstRows.push(row) - 1;
  };
  const sources = partition(rowsOfGroup, table.models).flatMap(([model, modelRows]) =>
    partition(modelRows, table.methods).map(([method, rows]) => {
      const keyOf = keyReader(table, firms);
      const observations = rows.map((row) => observe(keyOf(row), row));
      return { model: model || undefined, method: method || undefined, rows, observations };
    }),
  );
  return {
    sources,
    firstRows: new Int32Array(firstRows),
    firms: firms && new Int32Array(firstRows.map((row) => firms[row])),
  };
}

/** Groups come in the order of their names, and models in the order of their first rows. */
export function layOut(table: ScoreTable): GroupLayout[] {
  const { length } = table.columns[0].values;
  const firms = table.firms && numberFirms(table.firms, length);
  const allRows = table.rows ? Array.from(table.rows) : Array.from({ length }, (_, row) => row);
  return partition(allRows, table.groups)
    .sort(([a = ''], [b = '']) => Number(a) - Number(b) || (a < b ? -1 : 1))
    .map(([group, rows]) => ({ group, ...layOutGroup(table, rows, firms) }));
}

export function describeRow({ firms, days }: ScoreTable, row: number): string {
  if (!firms) return `Row ${row + 1}`;
  return days && !Number.isNaN(days[row]) ? `${firms[row]} on ${formatDate(days[row])}` : firms[row];
}

/** For each observation, the source's row whose horizon is nearest to `years` (the shorter of two); -1 if it has none. */
export function chooseRows(table: ScoreTable, layout: GroupLayout, source: Source, years: number): Int32Array {
  const horizonOf = (row: number): number => table.horizons?.[row] || Number.MAX_VALUE;
  const chosen = new Int32Array(layout.firstRows.length).fill(-1);
  source.rows.forEach((row, index) => {
    const observation = source.observations[index];
    const rival = chosen[observation];
    if (rival >= 0) {
      const [mine, theirs] = [horizonOf(row), horizonOf(rival)];
      if ((Math.abs(mine - years) - Math.abs(theirs - years) || mine - theirs) > 0) return;
      const isLaterRun = mine === theirs && table.runStarts?.some((start) => rival < start && start <= row);
      if (mine === theirs && !isLaterRun) checkSameScores(table, row, rival);
    }
    chosen[observation] = row;
  });
  return chosen;
}

function checkSameScores(table: ScoreTable, row: number, other: number): void {
  const differing = table.columns.find(({ values }) => !Object.is(values[row], values[other]));
  if (!differing) return;
  throw new InputError(
    `${describeRow(table, row)} has two different values of ${differing.name}. ` +
      `Remove one, or tell them apart with a column named model or with ${option('by')}.`,
    'invalid-cell',
  );
}
