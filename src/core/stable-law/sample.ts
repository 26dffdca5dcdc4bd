/** Checking a sample, and bringing it to the units in which the kernel works. */
import { checkSeries, FINITE, wholeNumber } from '../../checks.js';
import { InputError } from '../../errors.js';

export const SEED = wholeNumber(0);
/** With fewer, the sample has no 5% quantile. */
export const LEAST_SAMPLE = 10;
/** More would not fit the kernel's memory. */
const MAX_VALUES = 10_000_000;
/** In half-distances between the quartiles. The square of a value farther out could overflow. */
const FARTHEST = 1e140;

export function checkSample(name: string, values: ArrayLike<number>, least: number): Standardized {
  const sample = checkSeries(name, values, FINITE);
  if (sample.length < least) {
    throw new InputError(
      `The ${name} is too small: it has ${sample.length} values, and the fit needs at least ${least}.`,
      'no-data',
    );
  }
  if (sample.length > MAX_VALUES) {
    throw new InputError(
      `The ${name} has ${sample.length} values, and the fit takes at most ${MAX_VALUES}. Give a part of it.`,
      'too-large',
    );
  }
  const standardized = standardize(sample);
  if (typeof standardized === 'string') throw new InputError(`The ${name} ${standardized}.`, 'no-data');
  return standardized;
}

/** A sample as centre + unit z, where z has median 0, quartiles 2 apart, and its longer tail on the right. */
export interface Standardized {
  sorted: Float64Array;
  centre: number;
  /** Negative if the sample was mirrored. */
  unit: number;
}

/** The quantiles at `level` and 1 - `level`. The i-th of n values, counted from 1, lies at (i - 1/2)/n. */
function quantilePair(sorted: Float64Array, level: number): [number, number] {
  const position = level * sorted.length - 0.5;
  const rank = Math.floor(position);
  const between = (outer: number, inner: number): number => outer + (position - rank) * (inner - outer);
  const last = sorted.length - 1;
  return [between(sorted[rank], sorted[rank + 1]), between(sorted[last - rank], sorted[last - rank - 1])];
}

/**
 * Every estimator sees the same numbers whatever the unit and sign of the data, so mirrored data give exactly the
 * mirrored fit. A sample that cannot be standardised gives the reason instead.
 */
export function standardize(sample: Float64Array): Standardized | string {
  const sorted = sample.toSorted();
  const least = sorted[0];
  const most = sorted[sorted.length - 1];
  if (least === most) return `is constant: every value is ${least}. Give values that vary`;
  const centre = sorted[(sorted.length - 1) >> 1] / 2 + sorted[sorted.length >> 1] / 2;
  const [lowerQuartile, upperQuartile] = quantilePair(sorted, 0.25);
  const spread = (upperQuartile - lowerQuartile) / 2;
  if (spread === 0)
    return `is nearly constant: half or more of its values are ${centre}. Leave out the repeated values`;
  if (!((most - least) / spread < FARTHEST))
    return `ranges too widely, from ${least} to ${most}. Leave out the wild values`;
  const [low, high] = quantilePair(sorted, 0.05);
  const unit = high - centre < centre - low ? -spread : spread;
  if (unit < 0) sorted.reverse();
  return { sorted: sorted.map((x) => (x - centre) / unit), centre, unit };
}
