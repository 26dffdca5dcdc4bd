/** Pairs the rows of two runs by firm, model, method and horizon. */
import { DAYS_PER_YEAR } from '../../dates.js';
import { spellingsOf } from '../../panel/join/keys.js';
import type { ScoreRows } from '../files/read-scores.js';
import type { Run } from './runs.js';

/** The positions of two matching rows. A position is -1 where that run lacks the row. */
export interface Pair {
  now: number;
  before: number;
  /** Within a history, the date of the comparison. */
  day?: number;
}

/** Each firm's rows on its last date, one for each horizon. */
type Latest = Map<string, number[]>;

/** The tolerance for a maturity that has run down, as day counts differ in the length of a year and in weekends. */
const SLACK_YEARS = 0.02;

/** Adds a row to those of its firm and date. Of two rows with the same horizon, the later in the file is kept. */
export function withRow({ horizon }: ScoreRows, known: readonly number[], row: number): number[] {
  return [...known.filter((other) => !Object.is(horizon[other], horizon[row])), row];
}

/** By model and method. */
function latestRows({ rows, members }: Run): Map<string, Latest> {
  const { model, method, firm, day } = rows;
  // A row without a date counts as the oldest.
  const dayOf = (row: number): number => (Number.isNaN(day[row]) ? -Infinity : day[row]);
  const latest = new Map<string, Latest>();
  let firms: Latest = new Map();
  members.forEach((row, at) => {
    if (at === 0 || model[row] !== model[members[at - 1]] || method[row] !== method[members[at - 1]]) {
      const estimator = `${model[row]}\n${method[row]}`;
      firms = latest.get(estimator) ?? new Map();
      latest.set(estimator, firms);
    }
    const known = firms.get(firm[row]);
    if (!known || dayOf(row) > dayOf(known[0])) firms.set(firm[row], [row]);
    else if (dayOf(row) === dayOf(known[0])) firms.set(firm[row], withRow(rows, known, row));
  });
  return latest;
}

/**
 * Renames firms of the earlier run whose names a spreadsheet has altered in either run, so that they still match.
 * Returns the firms that are left without a match.
 */
function respell(earlier: Latest, firms: Latest): string[] {
  const gone = [...earlier.keys()].filter((firm) => !firms.has(firm));
  if (gone.length === 0) return gone;
  const spell = spellingsOf([...firms.keys()].filter((firm) => !earlier.has(firm)));
  for (const firm of gone) {
    const spelling = spell(firm);
    if (spelling === undefined || earlier.has(spelling)) continue;
    earlier.set(spelling, earlier.get(firm) as number[]);
    earlier.delete(firm);
  }
  return gone.filter((firm) => earlier.has(firm));
}

/** Whether horizons differ between firms. They are then the firms' own maturities, which may change from run to run. */
export function hasOwnMaturities(run: Run, latest: Map<string, Latest> = latestRows(run)): boolean {
  const { horizon } = run.rows;
  return [...latest.values()].some((firms) => {
    const lone = [...firms.values()].filter((rows) => rows.length === 1 && horizon[rows[0]] > 0);
    return lone.some(([row]) => horizon[row] !== horizon[lone[0][0]]);
  });
}

/** Pairs a firm's `rows` with its `others` of an earlier date. `mayDiffer` says that a lone horizon is a maturity. */
export function pairHorizons(
  now: ScoreRows,
  rows: number[],
  before: ScoreRows,
  others: number[],
  mayDiffer: boolean,
): Pair[] {
  if (rows.length === 1 && others.length === 1) {
    const runDown = before.horizon[others[0]] - now.horizon[rows[0]];
    const elapsed = (now.day[rows[0]] - before.day[others[0]]) / DAYS_PER_YEAR;
    // A firm without numbers may have no maturity either.
    const isSameDebt = mayDiffer || !runDown || (runDown > 0 && runDown < 1.1 * elapsed + SLACK_YEARS);
    if (isSameDebt) return [{ now: rows[0], before: others[0] }];
  }
  const match = (row: number): number => others.find((other) => before.horizon[other] === now.horizon[row]) ?? -1;
  const pairs = rows.map((row) => ({ now: row, before: match(row) }));
  const gone = others.filter((other) => !pairs.some((pair) => pair.before === other));
  return [...pairs, ...gone.map((other) => ({ now: -1, before: other }))];
}

export function pairRows(now: Run, before: Run): Pair[] {
  const [latest, earliest] = [now, before].map(latestRows);
  const mayDiffer = hasOwnMaturities(now, latest) || hasOwnMaturities(before, earliest);
  const pairs: Pair[] = [];
  const add = (rows: number[] = [], others: number[] = []): unknown =>
    pairs.push(...pairHorizons(now.rows, rows, before.rows, others, mayDiffer));
  for (const estimator of new Set([...latest.keys(), ...earliest.keys()])) {
    const [firms, earlier] = [latest, earliest].map((side): Latest => side.get(estimator) ?? new Map());
    const gone = respell(earlier, firms);
    firms.forEach((rows, firm) => add(rows, earlier.get(firm)));
    for (const firm of gone) add([], earlier.get(firm));
  }
  return pairs;
}
