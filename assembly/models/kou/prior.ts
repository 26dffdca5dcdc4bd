/** The weak penalty: a prior under which a firm jumps about five times a year, by about three daily deviations. */
import { Vector } from '../../math/vector';
import { ETA_DOWN, ETA_UP, LAMBDA, UP_SHARE } from './process';

const USUAL_LAMBDA: f64 = 5.0;
const USUAL_JUMP: f64 = 3.0;
/** The prior's deviations of ln lambda and ln eta, and that of p by the curvature of Beta(3, 3) at its peak. */
export const LAMBDA_SPREAD: f64 = 1.0;
export const ETA_SPREAD: f64 = 0.7;
export const SHARE_SPREAD: f64 = 0.25;

/** The eta of jumps that average one daily deviation. */
export function dailyEta(mertonSigma: f64): f64 {
  return Math.sqrt(252.0) / mertonSigma;
}

function logNormalPrior(value: f64, centre: f64, spread: f64): f64 {
  const z = Math.log(value / centre) / spread;
  return -0.5 * z * z;
}

/** Up to a constant. Parameters that are fixed, and may lie where the prior is zero, are left out. */
export function logPrior(parameters: Vector, fixed: Vector, mertonSigma: f64): f64 {
  let sum = 0.0;
  if (isNaN(fixed[LAMBDA])) sum += logNormalPrior(parameters[LAMBDA], USUAL_LAMBDA, LAMBDA_SPREAD);
  if (isNaN(fixed[UP_SHARE])) sum += 2.0 * Math.log(parameters[UP_SHARE] * (1.0 - parameters[UP_SHARE]));
  for (let eta = ETA_UP; eta <= ETA_DOWN; eta++) {
    if (isNaN(fixed[eta])) sum += logNormalPrior(parameters[eta], dailyEta(mertonSigma) / USUAL_JUMP, ETA_SPREAD);
  }
  return sum;
}
