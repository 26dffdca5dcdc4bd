import { copyOf, newVector, Vector } from '../math/vector';
import { Curvature } from '../solve/curvature';
import { EquityLikelihood } from './equity-likelihood';

const SLOPE_STEP: f64 = 1e-4;
/** The standard error that is allowed: this much, or this share of the distance if that is more. */
const WIDEST_ERROR: f64 = 0.5;
const WIDEST_SHARE: f64 = 0.25;

/** Whether the curvature at `peak` pins the last row's risk-neutral distance to default. It moves the model's parameters. */
export function pinsDistance(likelihood: EquityLikelihood, curvature: Curvature, peak: Vector): bool {
  const size = likelihood.size;
  const point = copyOf(peak, size);
  const slopes = newVector(size);
  const distance = distanceAt(likelihood, point);
  // The last coordinate is the drift, which a risk-neutral figure ignores.
  for (let i = 0; i < size - 1; i++) {
    if (!curvature.isInterior(i)) continue;
    const step = peak[i] + SLOPE_STEP > likelihood.upper[i] ? -SLOPE_STEP : SLOPE_STEP;
    point[i] = peak[i] + step;
    slopes[i] = (distanceAt(likelihood, point) - distance) / step;
    point[i] = peak[i];
  }
  return Math.sqrt(curvature.variance(slopes)) <= max(WIDEST_ERROR, WIDEST_SHARE * abs(distance));
}

function distanceAt(likelihood: EquityLikelihood, point: Vector): f64 {
  const model = likelihood.model;
  const window = likelihood.window;
  likelihood.decode(point);
  model.prepare();
  const x = window.points.solve(model, window.linkCount, false);
  return isNaN(x) ? NaN : model.neutralRisk(x, window.lastTerms).dd;
}
