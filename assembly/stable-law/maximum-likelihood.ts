import { clamp, copyVector, newVector, Vector } from '../math/vector';
import { CLIMB_TOLERANCE, Maximizer } from '../solve/maximizer';
import { SampleDensity } from './sample-density';
import { ALPHA, BETA, climbPastNormal, COORDINATES, LawObjective, LEAST_ALPHA, setBounds } from './search';

const TIES_MARGIN: f64 = 1.25;


@final
class LawLikelihood extends LawObjective {
  private readonly density: SampleDensity;

  constructor(sorted: Vector, count: i32) {
    super(count);
    this.density = new SampleDensity(sorted, count);
  }

  evaluate(point: Vector, terms: Vector, _nearby: bool): f64 {
    return this.density.evaluate(point, terms);
  }
}

/** With k equal values among n, the likelihood grows without limit as the scale shrinks, for alpha below k/(n - k). */
function leastSafeAlpha(sorted: Vector, count: i32): f64 {
  let longest = 1;
  for (let i = 1, run = 1; i < count; i++) {
    run = sorted[i] == sorted[i - 1] ? run + 1 : 1;
    longest = max(longest, run);
  }
  return clamp((TIES_MARGIN * longest) / (count - longest), LEAST_ALPHA, 2.0);
}

function fillErrors(maximizer: Maximizer, errors: Vector): void {
  for (let i = 0; i < COORDINATES; i++) {
    const slopes = newVector(COORDINATES);
    slopes[i] = 1.0;
    errors[i] = maximizer.curvature.isInterior(i) ? Math.sqrt(maximizer.curvature.variance(slopes)) : NaN;
  }
}

/** Moves `estimate` to the maximum. `errors`, if given, receives the standard errors, with NaN on a bound. */
export function maximizeLikelihood(sorted: Vector, count: i32, estimate: Vector, errors: Vector | null): bool {
  const likelihood = new LawLikelihood(sorted, count);
  const leastAlpha = leastSafeAlpha(sorted, count);
  setBounds(likelihood, ALPHA, leastAlpha, 2.0);
  const maximizer = new Maximizer(likelihood);
  if (!climbPastNormal(maximizer, estimate, CLIMB_TOLERANCE)) return false;
  if (leastAlpha > LEAST_ALPHA && maximizer.point[ALPHA] == leastAlpha) return false;
  if (errors) {
    if (maximizer.point[ALPHA] == 2.0) setBounds(likelihood, BETA, 0.0, 0.0);
    if (!maximizer.polish()) return false;
    fillErrors(maximizer, errors);
  }
  copyVector(estimate, maximizer.point, COORDINATES);
  return true;
}
