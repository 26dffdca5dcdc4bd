import { clamp, copyVector, Vector } from '../math/vector';
import { CLIMB_TOLERANCE, Maximizer } from '../solve/maximizer';
import { LawLikelihood } from './likelihood';
import { ALPHA, BETA, climbPastNormal, COORDINATES, LEAST_ALPHA } from './search';

const TIES_MARGIN: f64 = 1.25;

/** With k equal values among n, the likelihood grows without limit as the scale shrinks, for alpha below k/(n - k). */
function leastSafeAlpha(sorted: Vector): f64 {
  const count = sorted.length;
  let longest = 1;
  for (let i = 1, run = 1; i < count; i++) {
    run = sorted[i] == sorted[i - 1] ? run + 1 : 1;
    longest = max(longest, run);
  }
  return clamp((TIES_MARGIN * longest) / (count - longest), LEAST_ALPHA, 2.0);
}

/** Moves `estimate` to the maximum. `errors`, if given, receives the standard errors, with NaN on a bound. */
export function maximizeLikelihood(sorted: Vector, estimate: Vector, errors: Vector | null): bool {
  const likelihood = new LawLikelihood(sorted);
  const leastAlpha = leastSafeAlpha(sorted);
  likelihood.setBounds(ALPHA, leastAlpha, 2.0);
  const maximizer = new Maximizer(likelihood);
  if (!climbPastNormal(maximizer, estimate, CLIMB_TOLERANCE)) return false;
  if (leastAlpha > LEAST_ALPHA && maximizer.point[ALPHA] == leastAlpha) return false;
  if (errors) {
    if (maximizer.point[ALPHA] == 2.0) likelihood.setBounds(BETA, 0.0, 0.0);
    if (!maximizer.polish()) return false;
    const curvature = maximizer.curvature;
    for (let i = 0; i < COORDINATES; i++)
      errors[i] = curvature.isInterior(i) ? Math.sqrt(curvature.varianceOf(i)) : NaN;
  }
  copyVector(estimate, maximizer.point, COORDINATES);
  return true;
}
