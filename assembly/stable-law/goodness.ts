import { logSum } from '../math/exp-log';
import { newVector, Vector } from '../math/vector';
import { StableLaw } from './law';
import { ALPHA, BETA, LOCATION, LOG_SCALE } from './search';
import { Quantity, SortedValues } from './sorted-values';

/** Sets Kolmogorov and Smirnov's distance, then Anderson and Darling's in its supremum and its quadratic form. */
export function measureDistances(sorted: Vector, point: Vector, distances: Vector): void {
  const count = sorted.length;
  const law = StableLaw.of(point[ALPHA], point[BETA]);
  const inverseScale = Math.exp(-point[LOG_SCALE]);
  const logOdds = newVector(count);
  for (let i = 0; i < count; i++) logOdds[i] = (sorted[i] - point[LOCATION]) * inverseScale;
  new SortedValues(law, Quantity.LogOdds, count).replace(logOdds, count);
  let largest = 0.0;
  let largestWeighted = 0.0;
  let quadratic = 0.0;
  for (let i = 0; i < count; i++) {
    const logLower = -logSum(0.0, -logOdds[i]);
    const logUpper = -logSum(0.0, logOdds[i]);
    const gap = abs(Math.exp(logLower) - (i + 0.5) / count) + 0.5 / count;
    largest = max(largest, gap);
    largestWeighted = max(largestWeighted, gap * Math.exp(-0.5 * (logLower + logUpper)));
    quadratic -= 1.0 + ((2.0 * i + 1.0) * logLower + (2.0 * (count - i) - 1.0) * logUpper) / count;
  }
  distances[0] = largest;
  distances[1] = largestWeighted;
  distances[2] = quadratic;
}
