/** Statistics of simulated estimates, with the gap that chance allows between two independent simulations. */
import { mean, quantile, variance } from '../../core/stats/samples.js';
import { compare, type Explanation, type Figure, type Reproduction } from './comparison.js';

/** With these limits, every sample of every seed has a random stream of its own. */
export const MOST_PATHS = 1_000_000;
export const HIGHEST_SEED = 2 ** 32 - 1;

export interface SamplingOptions {
  seed: number;
  /** Paths or samples, in a table that simulates. By default as many as the paper took. */
  paths?: number;
  threads?: number;
}

export type Statistic = 'mean' | 'median' | 'sd';

/** One estimator's values of each quantity, over a batch of samples. NaN where a fit failed. */
export type Estimates = Record<string, number[]>;

/** An estimator, as a paper reports it. */
export interface PrintedEstimator {
  case: string;
  /** Its name in a note. */
  name: string;
  /** Each quantity's statistics. */
  printed: Record<string, number[]>;
  explain(quantity: string, statistic: Statistic): Explanation | undefined;
}

const STANDARD_ERRORS_ALLOWED = 4;
/** Both papers print four decimals. */
const ROUNDING = 0.00005;

const SAMPLING_NOTE = `The tolerance is ${STANDARD_ERRORS_ALLOWED} standard errors of the gap between the two simulations, plus the print's rounding.`;

/** The statistic, and its asymptotic standard error times the root of the count. No normality is assumed. */
function estimate(statistic: Statistic, values: readonly number[]): [value: number, spread: number] {
  const centre = mean(values);
  const deviation = Math.sqrt(variance(values));
  if (statistic === 'mean') return [centre, deviation];
  if (statistic === 'sd') {
    return [deviation, Math.sqrt(variance(values.map((value) => (value - centre) ** 2))) / (2 * deviation)];
  }
  const sorted = Float64Array.from(values).sort();
  const reach = Math.min(0.5, STANDARD_ERRORS_ALLOWED / 2 / Math.sqrt(values.length));
  const [below, median, above] = [-reach, 0, reach].map((shift) => quantile(sorted, 0.5 + shift));
  return [median, Math.max(median - below, above - median) / (2 * reach)];
}

/** Fits that failed, which are NaN, are left out. */
export function summarise(
  statistic: Statistic,
  values: readonly number[],
  print: { count: number; sd: number },
): Pick<Figure, 'computed' | 'tolerance'> {
  const found = values.filter((value) => !Number.isNaN(value));
  const [computed, spread] = estimate(statistic, found);
  // Printed estimates that scatter more than ours have a larger error of their own.
  const scatter = Math.max(1, print.sd ** 2 / variance(found));
  const error = spread * Math.sqrt(1 / found.length + scatter / print.count);
  return { computed, tolerance: STANDARD_ERRORS_ALLOWED * error + ROUNDING };
}

/** Says so if any of an estimator's fits failed. */
export function failureNotes(estimator: string, values: readonly number[]): string[] {
  const failed = values.filter(Number.isNaN).length;
  return failed === 0 ? [] : [`${estimator}: ${failed} of ${values.length} fits failed and are left out.`];
}

/** Each batch has the estimates of every estimator. `print` gives the paper's samples, and its order of statistics. */
export function compareSimulation(
  estimators: readonly PrintedEstimator[],
  batches: readonly Estimates[][],
  print: { count: number; statistics: readonly Statistic[]; notes: string[] },
): Reproduction {
  const { count, statistics } = print;
  const notes = [...print.notes, SAMPLING_NOTE];
  const comparisons = estimators.flatMap(({ name, printed, explain, ...names }, estimator) =>
    Object.entries(printed).flatMap(([quantity, figures], place) => {
      const values = batches.flatMap((batch) => batch[estimator][quantity]);
      if (place === 0) notes.push(...failureNotes(name, values));
      return statistics.map((statistic, at) => {
        const fresh = summarise(statistic, values, { count, sd: figures[statistics.indexOf('sd')] });
        const figure = { ...names, quantity: `${statistic} of ${quantity}`, printed: figures[at], ...fresh };
        return compare(figure, explain(quantity, statistic));
      });
    }),
  );
  return { notes, comparisons };
}
