/** AssemblyScript has no closures, so a function of one number is an object. */
export abstract class Equation {
  abstract residual(x: f64): f64;
}

const MAX_ITERATIONS: i32 = 200;

/**
 * The root between two points whose residuals are known, to `tolerance` absolute plus rounding, by Chandrupatla's
 * method: inverse quadratic interpolation where it is safe, else bisection. NaN if there is no change of sign.
 */
export function findRoot(equation: Equation, from: f64, atFrom: f64, to: f64, atTo: f64, tolerance: f64): f64 {
  if (atFrom == 0.0) return from;
  if (atTo == 0.0) return to;
  if (!((atFrom < 0.0 && atTo > 0.0) || (atFrom > 0.0 && atTo < 0.0))) return NaN;
  let newest = from;
  let atNewest = atFrom;
  let opposite = to;
  let atOpposite = atTo;
  let share = 0.5;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const trial = newest + share * (opposite - newest);
    const atTrial = equation.residual(trial);
    if (isNaN(atTrial)) return NaN;
    const sameSide = atTrial < 0.0 == atNewest < 0.0;
    const dropped = sameSide ? newest : opposite;
    const atDropped = sameSide ? atNewest : atOpposite;
    if (!sameSide) {
      opposite = newest;
      atOpposite = atNewest;
    }
    newest = trial;
    atNewest = atTrial;

    const best = abs(atNewest) < abs(atOpposite) ? newest : opposite;
    const leastShare = (2.0 * f64.EPSILON * abs(best) + tolerance) / abs(opposite - newest);
    if (atTrial == 0.0 || leastShare >= 0.5) return best;

    const position = (newest - opposite) / (dropped - opposite);
    const rise = (atNewest - atOpposite) / (atDropped - atOpposite);
    share = 0.5;
    if (rise * rise < position && (1.0 - rise) * (1.0 - rise) < 1.0 - position) {
      const towardOpposite = (atNewest / (atOpposite - atNewest)) * (atDropped / (atOpposite - atDropped));
      const towardDropped = (atNewest / (atDropped - atNewest)) * (atOpposite / (atDropped - atOpposite));
      share = towardOpposite + ((dropped - newest) / (opposite - newest)) * towardDropped;
    }
    share = min(max(share, leastShare), 1.0 - leastShare);
  }
  return NaN;
}

/** The root of a rising function, bracketed by strides that double from `start`. NaN if none is found. */
export function findRisingRoot(equation: Equation, start: f64, firstStride: f64, tolerance: f64): f64 {
  let near = start;
  let atNear = equation.residual(near);
  let stride = atNear > 0.0 ? -firstStride : firstStride;
  for (let iteration = 0; iteration < MAX_ITERATIONS && !isNaN(atNear); iteration++) {
    const far = near + stride;
    const atFar = equation.residual(far);
    if (atFar > 0.0 != atNear > 0.0) return findRoot(equation, near, atNear, far, atFar, tolerance);
    near = far;
    atNear = atFar;
    stride *= 2.0;
  }
  return NaN;
}
