/** McCulloch's (1986) estimator, which matches five quantiles. */
import { clamp, newVector, Vector } from '../math/vector';
import { Equation, findRoot } from '../solve/root';
import {
  ALPHA_STEPS,
  BETA_STEPS,
  FIRST_ALPHA,
  LOG_SPREAD,
  LOG_TAIL_RATIO,
  MEDIAN,
  SKEW_RATIO,
} from './mcculloch-table';
import { ALPHA, BETA, COORDINATES, LOCATION, LOG_SCALE } from './search';

const TOLERANCE: f64 = 1e-12;

/** Lagrange's weight of node 0, 1, 2 or 3 at `t`. */
function cubicWeight(node: i32, t: f64): f64 {
  let weight = 1.0;
  for (let other = 0; other < 4; other++) if (other != node) weight *= (t - other) / (node - other);
  return weight;
}

/** Bicubic interpolation, for beta >= 0. `parity` is 1 for a table that is even in beta and -1 for an odd one. */
function lookUp(table: StaticArray<f64>, parity: f64, alpha: f64, beta: f64): f64 {
  const row = ((alpha - FIRST_ALPHA) / (2.0 - FIRST_ALPHA)) * ALPHA_STEPS;
  const column = beta * BETA_STEPS;
  const firstRow = min(max(<i32>row - 1, 0), ALPHA_STEPS - 3);
  const firstColumn = min(<i32>column - 1, BETA_STEPS - 3);
  let sum = 0.0;
  for (let j = 0; j < 4; j++) {
    const at = firstColumn + j;
    const weight = cubicWeight(j, column - firstColumn) * (at < 0 ? parity : 1.0);
    for (let i = 0; i < 4; i++) {
      sum += weight * cubicWeight(i, row - firstRow) * table[(firstRow + i) * (BETA_STEPS + 1) + abs(at)];
    }
  }
  return sum;
}

/** The root of a rising function, or the end of the interval that is nearer to having one. */
function clampedRoot(equation: Equation, low: f64, high: f64): f64 {
  const atLow = equation.residual(low);
  if (atLow >= 0.0) return low;
  const atHigh = equation.residual(high);
  return atHigh <= 0.0 ? high : findRoot(equation, low, atLow, high, atHigh, TOLERANCE);
}


@final
class SkewMatch extends Equation {
  private alpha: f64 = NaN;

  constructor(private readonly skewRatio: f64) {
    super();
  }

  betaAt(alpha: f64): f64 {
    this.alpha = alpha;
    return alpha == 2.0 || this.skewRatio == 0.0 ? 0.0 : clampedRoot(this, 0.0, 1.0);
  }

  residual(beta: f64): f64 {
    return lookUp(SKEW_RATIO, -1.0, this.alpha, beta) - this.skewRatio;
  }
}


@final
class TailMatch extends Equation {
  constructor(
    private readonly logTailRatio: f64,
    private readonly skew: SkewMatch,
  ) {
    super();
  }

  residual(alpha: f64): f64 {
    return this.logTailRatio - lookUp(LOG_TAIL_RATIO, 1.0, alpha, this.skew.betaAt(alpha));
  }
}

/** The i-th of n values, counted from 1, is the quantile at (i - 1/2)/n. */
function sampleQuantile(sorted: Vector, probability: f64): f64 {
  const count = sorted.length;
  const position = clamp(probability * count - 0.5, 0.0, count - 1.0);
  const below = min(<i32>position, count - 2);
  return sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
}

export function estimateByQuantiles(sorted: Vector): Vector {
  const low = sampleQuantile(sorted, 0.05);
  const median = sampleQuantile(sorted, 0.5);
  const high = sampleQuantile(sorted, 0.95);
  const spread = sampleQuantile(sorted, 0.75) - sampleQuantile(sorted, 0.25);
  const skewRatio = (high + low - 2.0 * median) / (high - low);
  const skew = new SkewMatch(abs(skewRatio));
  const alpha = clampedRoot(new TailMatch(Math.log((high - low) / spread), skew), FIRST_ALPHA, 2.0);
  const beta = skew.betaAt(alpha);
  const sign = skewRatio < 0.0 ? -1.0 : 1.0;
  const estimate = newVector(COORDINATES);
  estimate[ALPHA] = alpha;
  estimate[BETA] = sign * beta;
  estimate[LOG_SCALE] = Math.log(spread) - lookUp(LOG_SPREAD, 1.0, alpha, beta);
  estimate[LOCATION] = median - sign * Math.exp(estimate[LOG_SCALE]) * lookUp(MEDIAN, -1.0, alpha, beta);
  return estimate;
}
