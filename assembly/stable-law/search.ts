/** What the estimators share. They see a sorted sample with median 0 and quartiles 2 apart, and estimate in S0. */
import { clamp, copyOf, copyVector, Vector } from '../math/vector';
import { Likelihood } from '../solve/likelihood';
import { Maximizer } from '../solve/maximizer';

// The coordinates of an estimate. The last two leave the law's shape alone, so a search can reuse its work.
export const ALPHA: i32 = 0;
export const BETA: i32 = 1;
export const LOG_SCALE: i32 = 2;
export const LOCATION: i32 = 3;
export const COORDINATES: i32 = 4;

/** Below this the density's peak is too sharp for a search by finite differences. */
export const LEAST_ALPHA: f64 = 0.2;
const NEARLY_NORMAL: f64 = 1.999;
const LOG_SCALE_LIMIT: f64 = 12.0;
const LOCATION_LIMIT: f64 = 100.0;

/** An objective over the stable law's parameters. */
export abstract class LawObjective extends Likelihood {
  constructor(termCount: i32) {
    super(COORDINATES, termCount);
    this.setBounds(ALPHA, LEAST_ALPHA, 2.0);
    this.setBounds(BETA, -1.0, 1.0);
    this.setBounds(LOG_SCALE, -LOG_SCALE_LIMIT, LOG_SCALE_LIMIT);
    this.setBounds(LOCATION, -LOCATION_LIMIT, LOCATION_LIMIT);
  }
}

/**
 * Climbs from near `estimate`. At alpha = 2 beta has no effect, so a climb can stall there although a heavy tail on one
 * side would do better. The slope in alpha is linear in beta, so it is enough to try beta = -1 and 1.
 */
export function climbPastNormal(maximizer: Maximizer, estimate: Vector, tolerance: f64): bool {
  const start = copyOf(estimate, COORDINATES);
  // With two heavy tails, no value of the sample starts with a density of 0.
  start[ALPHA] = min(start[ALPHA], 1.95);
  start[BETA] = clamp(start[BETA], -0.9, 0.9);
  if (!maximizer.climb(start, tolerance)) return false;
  if (maximizer.point[ALPHA] < 2.0) return true;
  const normalValue = maximizer.value;
  copyVector(start, maximizer.point, COORDINATES);
  start[ALPHA] = NEARLY_NORMAL;
  for (let beta = -1.0; beta <= 1.0; beta += 2.0) {
    start[BETA] = beta;
    if (maximizer.moveTo(start) > normalValue) return maximizer.climb(start, tolerance);
  }
  start[ALPHA] = 2.0;
  return isFinite(maximizer.moveTo(start));
}

/** False if the scale or location ran away, as it does when many values are equal. */
export function isProper(estimate: Vector): bool {
  return abs(estimate[LOG_SCALE]) < LOG_SCALE_LIMIT && abs(estimate[LOCATION]) < LOCATION_LIMIT;
}
