/** Rows sorted by score. Every rank statistic is read from this, so ties never depend on the order of rows. */
import { checkChoice } from '../../checks.js';
import { InputError } from '../../errors.js';
import { pick, rowsWhere, sum } from './samples.js';
import { sortOrder } from './sort-order.js';

export const RISKIER = ['low', 'high'] as const;
/** Which end of a score is the risky one. */
export type Riskier = (typeof RISKIER)[number];

/** The rows of a sample, from the riskiest to the safest. A level is the rows that have one score. */
export interface Ranking {
  riskier: Riskier;
  /** The place that each row was given in. */
  order: Int32Array;
  scores: Float64Array;
  defaulted: Uint8Array;
  /** How many rows come before each level, and how many of them are defaulters. The last entries count all the rows. */
  starts: Int32Array;
  hits: Int32Array;
  defaulters: number;
  survivors: number;
}

export function checkRiskier(value: unknown): Riskier {
  return checkChoice('riskier', value, RISKIER);
}

/** A score times this is low where the risk is high. */
export function safetySign(riskier: Riskier | undefined): 1 | -1 {
  return riskier === 'low' ? 1 : -1;
}

export function checkBothOutcomes(defaulted: ArrayLike<number>): void {
  const defaulters = sum(defaulted);
  if (defaulters > 0 && defaulters < defaulted.length) return;
  const cause = `There are no ${defaulters === 0 ? 'defaults' : 'survivors'} among the ${defaulted.length} usable rows.`;
  throw new InputError(`${cause} Give rows of both kinds.`, 'no-data');
}

/** Ranks the given `rows`, whose values must not be NaN. Throws unless they have both outcomes. */
export function rank(values: Float64Array, outcomes: Uint8Array, rows: Int32Array, riskier: Riskier): Ranking {
  const order = pick(rows, sortOrder(pick(values, rows)));
  if (riskier === 'high') order.reverse();
  const scores = pick(values, order);
  const defaulted = pick(outcomes, order);
  checkBothOutcomes(defaulted);
  const starts = rowsWhere(order.length + 1, (at) => at === 0 || at === order.length || scores[at] !== scores[at - 1]);
  const hits = new Int32Array(starts.length);
  let defaulters = 0;
  for (let level = 1; level < starts.length; level++) {
    for (let at = starts[level - 1]; at < starts[level]; at++) defaulters += defaulted[at];
    hits[level] = defaulters;
  }
  return { riskier, order, scores, defaulted, starts, hits, defaulters, survivors: order.length - defaulters };
}
