/**
 * A Brownian motion that starts `height` above a barrier, with mean `trend` and deviation `s` at the horizon.
 * It fails if it touches the barrier or ends less than `margin` above it. Both chances are in logs.
 */
import { logComplement, logSum } from '../../math/exp-log';
import { logNormalCdf, logNormalPdf, millsDifference, millsRatio } from '../../math/normal';

/** Of the paths that touch the barrier and yet end above the margin. */
function logReflected(height: f64, margin: f64, trend: f64, s: f64): f64 {
  const z = (height - margin + trend) / s;
  const image = z - (2.0 * height) / s;
  if (image > 0.0) return (-2.0 * trend * height) / (s * s) + logNormalCdf(image);
  return logNormalPdf(z) - (2.0 * height * margin) / (s * s) + Math.log(millsRatio(-image));
}

export function logFailure(height: f64, margin: f64, trend: f64, s: f64): f64 {
  return min(logSum(logNormalCdf((margin - height - trend) / s), logReflected(height, margin, trend, s)), 0.0);
}

/** Never 1 less the failure: a survival that rounds to zero would give the likelihood a false spike. */
export function logSurvival(height: f64, margin: f64, trend: f64, s: f64): f64 {
  const z = (height - margin + trend) / s;
  if (z > 0.0) {
    const logEndsAbove = logNormalCdf(z);
    return logEndsAbove + logComplement(min(logReflected(height, margin, trend, s) - logEndsAbove, 0.0));
  }
  const gap = (2.0 * height) / s;
  return logNormalPdf(z) + Math.log(millsDifference(-z, gap) - Math.expm1((-gap * margin) / s) * millsRatio(gap - z));
}
