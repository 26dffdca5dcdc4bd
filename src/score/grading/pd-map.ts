/** A monotone map from a score to the default rate observed at it. */
import { checkKeys, checkNumber, checkSwitch, checkText, FINITE, POSITIVE, wholeNumber } from '../../checks.js';
import type { Domain } from '../../checks.js';
import { SETTING_SHAPES, settingsOf } from '../../core/models/settings.js';
import { takesPriors } from '../../core/models/table.js';
import { listOf, numberIn, optional, record, type Shaped } from '../../core/shapes.js';
import { poolAdjacentViolators } from '../../core/stats/isotonic.js';
import { checkRiskier, rank, safetySign } from '../../core/stats/ranking.js';
import { checkLabels, checkNumbers, rowsWhere, type Labels, type Numbers } from '../../core/stats/samples.js';
import { InputError } from '../../errors.js';

export const PROBABILITY: Domain = { accepts: (x) => x > 0 && x <= 1, description: 'a number above 0 and at most 1' };
export const DEFAULT_LIMITS = { floor: 0.0001, cap: 0.5 };
const SAVED_DIGITS = 6;

/** What a map was fitted on, and so what it may be applied to. An absent model or method matches any. */
const TERMS = {
  /** The score's column. */
  score: checkText,
  model: optional(checkText),
  method: optional(checkText),
  /** The years within which a default counted. */
  horizon: numberIn(POSITIVE),
  /** The horizon at which the score was computed, if not `horizon`. */
  scoreHorizon: optional(numberIn(POSITIVE)),
  /** True if the scores were fitted under their model's priors. */
  priors: optional(checkSwitch),
  ...SETTING_SHAPES,
  riskier: (_: string, value: unknown) => checkRiskier(value),
  floor: numberIn(FINITE),
  cap: numberIn(FINITE),
};

export const PD_MAP = {
  ...TERMS,
  /** The sample's size, for the record. */
  observations: optional(numberIn(wholeNumber(0))),
  defaults: optional(numberIn(wholeNumber(0))),
  /** From the riskiest to the safest. */
  points: listOf(record<{ score: number; pd: number }>({ score: numberIn(FINITE), pd: numberIn(FINITE) }), 1),
};
export type PdMap = Shaped<typeof PD_MAP>;

/** By default a map is for `dd` over one year, from 0.01% to 50%, and on scores made with the default settings and priors. */
export type PdMapOptions = Partial<Shaped<typeof TERMS>> & Pick<PdMap, 'riskier'>;

export function checkLimits(floor: unknown, cap: unknown): { floor: number; cap: number } {
  const limits = { floor: checkNumber('floor', floor, PROBABILITY), cap: checkNumber('cap', cap, PROBABILITY) };
  if (limits.floor < limits.cap) return limits;
  const message = `The floor of a PD map must be below its cap, but they are ${floor} and ${cap}.`;
  throw new InputError(message, 'conflicting-options', 'floor');
}

/** Each block of the isotonic fit gives a point, at its median score. Missing and infinite scores are left out. */
export function fitPdMap(scores: Numbers, defaulted: Labels, options: PdMapOptions): PdMap {
  checkKeys('options', options, Object.keys(TERMS));
  const { floor, cap } = checkLimits(options.floor ?? DEFAULT_LIMITS.floor, options.cap ?? DEFAULT_LIMITS.cap);
  const labels = checkLabels('defaulted', defaulted);
  const values = checkNumbers('scores', scores, labels.length);
  const rows = rowsWhere(values.length, (row) => Number.isFinite(values[row]));
  const { scores: sorted, starts, hits, defaulters } = rank(values, labels, rows, checkRiskier(options.riskier));
  // The share of survivors rises with safety.
  const rowsAt = starts.subarray(1).map((end, level) => end - starts[level]);
  const survivorsAt = rowsAt.map((tied, level) => tied - (hits[level + 1] - hits[level]));
  const points = poolAdjacentViolators(survivorsAt, rowsAt).map(({ first, total, weight }) => ({
    score: sorted[starts[first] + ((weight - 1) >> 1)],
    pd: Math.min(cap, Math.max(floor, Number(((weight - total) / weight).toPrecision(SAVED_DIGITS)))),
  }));
  const { score = 'dd', horizon = 1, model, method } = options;
  const priors = takesPriors({ model, method, penalty: options.priors }) || undefined;
  const terms = { ...options, ...settingsOf(options), score, horizon, priors, floor, cap };
  return record<PdMap>(PD_MAP)('', { ...terms, observations: rows.length, defaults: defaulters, points });
}

/**
 * Interpolates the log of the PD linearly between points, and is flat beyond them. An infinitely safe score gets the
 * floor.
 */
export function applyPdMap({ riskier, floor, points }: PdMap, score: number): number {
  if (typeof score !== 'number' || Number.isNaN(score)) return NaN;
  const sign = safetySign(riskier);
  if (sign * score === Infinity) return floor;
  const next = points.findIndex((point) => sign * point.score > sign * score);
  if (next === 0) return points[0].pd;
  if (next === -1) return points[points.length - 1].pd;
  const from = points[next - 1];
  const to = points[next];
  return Math.max(to.pd, from.pd * (to.pd / from.pd) ** ((score - from.score) / (to.score - from.score)));
}
