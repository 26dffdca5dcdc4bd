/** Lines up the rows of a score table, so that every model's score of one firm and date has the same index. */
import { groupRows, numberFirms, pick } from '../../core/stats/samples.js';
import { sortOrder } from '../../core/stats/sort-order.js';
import type { ScoreTable } from './types.js';

/** The rows of one model and method. */
export interface Estimator {
  model?: string;
  method?: string;
  rows: Int32Array;
}

/**
 * The observations of one group, by firm and then by date. An observation is a firm on a date. Without dates it is a
 * firm's n-th row, and without firms the n-th row.
 */
export interface Layout {
  group?: string;
  estimators: Estimator[];
  /** The observation of each of the group's rows. */
  observationOf: Int32Array;
  /** The first row of each observation. */
  firstRows: Int32Array;
  /** The number of each observation's firm. Without firms, each observation counts as one. */
  firms: Int32Array;
}

/** A firm's rows have this many places. The undated ones count up from 0, and days count from the middle. */
const PLACES = 2 ** 30;

function partition(rows: Int32Array, labels: readonly string[] | undefined): [string | undefined, Int32Array][] {
  if (!labels || rows.every((row) => labels[row] === labels[rows[0]])) return [[labels?.[rows[0]], rows]];
  return Array.from(groupRows(rows, labels), ([label, some]) => [label, new Int32Array(some)]);
}

function estimatorsOf({ model: models, method: methods }: ScoreTable, rows: Int32Array): Estimator[] {
  return partition(rows, models).flatMap(([model, own]) =>
    partition(own, methods).map(([method, rows]) => ({ model: model || undefined, method: method || undefined, rows })),
  );
}

/** Fills in a number for each of one estimator's rows, which it shares with the other rows of its observation. */
function place({ day, horizon }: ScoreTable, rows: Int32Array, firmOf: Int32Array, places: Float64Array): void {
  const undated = new Map<number, number[]>();
  const nextUndated = (row: number): number => {
    const counts = undated.get(horizon[row]) ?? [];
    undated.set(horizon[row], counts);
    return (counts[firmOf[row]] = (counts[firmOf[row]] ?? 0) + 1);
  };
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    places[row] = firmOf[row] * PLACES + (Number.isNaN(day[row]) ? nextUndated(row) : PLACES / 2 + day[row]);
  }
}

/** Groups come in the order of their names, and models in the order of their first rows. */
export function layOut(table: ScoreTable): Layout[] {
  const { firm } = table;
  const firmOf = numberFirms(firm, firm.length);
  const places = new Float64Array(firm.length);
  const observationOf = new Int32Array(firm.length);
  const groups = partition(table.rows ?? observationOf.map((_, row) => row), table.groups);
  groups.sort(([a = ''], [b = '']) => Number(a) - Number(b) || (a < b ? -1 : 1));
  return groups.map(([group, rows]) => {
    const estimators = estimatorsOf(table, rows);
    for (const estimator of estimators) place(table, estimator.rows, firmOf, places);
    const found = new Int32Array(rows.length);
    let count = 0;
    pick(rows, sortOrder(pick(places, rows))).forEach((row) => {
      if (count === 0 || places[row] !== places[found[count - 1]]) found[count++] = row;
      observationOf[row] = count - 1;
    });
    const firstRows = found.subarray(0, count);
    const firms = firstRows.map((row, at) => (firm[row] === '' ? at : firmOf[row]));
    return { group, estimators, observationOf, firstRows, firms };
  });
}
