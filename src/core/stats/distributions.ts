/** How the scores of defaulters and of survivors are spread. Infinite scores are left out. */
import cephes from '../lazy/cephes.cjs';
import type { Ranking } from './ranking.js';
import { countBelow, countInBins, mean, pick, quantile, rowsWhere, variance } from './samples.js';

export interface Distribution {
  observations: number;
  mean: number;
  sd: number;
  min: number;
  lowerQuartile: number;
  median: number;
  upperQuartile: number;
  max: number;
  /** The gamma law that fits the positive scores. Its parameters are NaN with fewer than two distinct ones. */
  gamma: { observations: number; shape: number; scale: number };
}

/** Counts the scores from `from` up to but not including `to`. The end bins also count everything beyond them. */
export interface HistogramBin {
  from: number;
  to: number;
  defaulters: number;
  survivors: number;
}

export interface Distributions {
  defaulters: Distribution;
  survivors: Distribution;
  /** Equal bins over the middle 98% of both groups. */
  histogram: HistogramBin[];
}

const BINS = 30;
const TAIL = 0.01;
const MOST_ITERATIONS = 50;
/** Below this the closed form of the gamma law's shape is exact to rounding, whereas log and digamma begin to cancel. */
const SMALL_GAP = 1e-5;

/** Solves ln(shape) - digamma(shape) = gap by Newton's method, from Thom's approximation. */
function shapeFor(gap: number): number {
  let shape = (1 + Math.sqrt(1 + (4 * gap) / 3)) / (4 * gap);
  if (gap < SMALL_GAP) return shape;
  const { psi: digamma, zeta } = cephes();
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    // In 1/shape the equation is almost linear, and a step cannot leave the positive numbers.
    const trigamma = zeta(2, shape);
    const step = (Math.log(shape) - digamma(shape) - gap) / (1 - shape * trigamma);
    shape /= 1 + step;
    if (Math.abs(step) < 1e-8) return shape;
  }
  return NaN;
}

/** By maximum likelihood, with the origin at 0. */
export function fitGamma(sorted: Float64Array): Distribution['gamma'] {
  const positive = sorted.subarray(countBelow(sorted, Number.MIN_VALUE));
  const centre = mean(positive);
  // ln(mean) - mean(ln), as terms that are each positive.
  const gap = mean(positive.map((value) => value / centre - 1 - Math.log(value / centre)));
  const shape = positive[0] !== positive.at(-1) && gap > 0 && gap < Infinity ? shapeFor(gap) : NaN;
  return { observations: positive.length, shape, scale: centre / shape };
}

function describe(sorted: Float64Array): Distribution {
  const [min, lowerQuartile, median, upperQuartile, max] = [0, 0.25, 0.5, 0.75, 1].map((p) => quantile(sorted, p));
  const moments = { observations: sorted.length, mean: mean(sorted), sd: Math.sqrt(variance(sorted)) };
  return { ...moments, min, lowerQuartile, median, upperQuartile, max, gamma: fitGamma(sorted) };
}

function histogram(defaulters: Float64Array, survivors: Float64Array): HistogramBin[] {
  const ends = [defaulters, survivors].flatMap((sorted) => [quantile(sorted, TAIL), quantile(sorted, 1 - TAIL)]);
  const low = Math.min(...ends.filter(Number.isFinite));
  const high = Math.max(...ends.filter(Number.isFinite));
  if (!(low < high)) return [];
  const edges = Array.from({ length: BINS + 1 }, (_, bin) => low + ((high - low) * bin) / BINS);
  const others = countInBins(survivors, edges);
  return countInBins(defaulters, edges).map((count, at) => ({
    from: edges[at],
    to: edges[at + 1],
    defaulters: count,
    survivors: others[at],
  }));
}

export function describeDistributions({ scores, defaulted, riskier }: Ranking): Distributions {
  const [defaulters, survivors] = [1, 0].map((outcome) => {
    const rows = rowsWhere(scores.length, (at) => defaulted[at] === outcome && Number.isFinite(scores[at]));
    return pick(scores, riskier === 'low' ? rows : rows.reverse());
  });
  return {
    defaulters: describe(defaulters),
    survivors: describe(survivors),
    histogram: histogram(defaulters, survivors),
  };
}
