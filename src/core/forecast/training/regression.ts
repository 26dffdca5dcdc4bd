/** One year's complementary log-log regression, by Newton's method. */
import type { HazardDesign, HazardSample } from '../../kernel/hazard-kernel.js';
import linearAlgebra from '../../lazy/linear-algebra.cjs';
import { newtonSteps, type NewtonStep, type Point } from '../../stats/newton.js';

const MOST_STEPS = 50;
const LAST_STEP = 1e-10;
/** A standardised coefficient beyond this is taken as a sign that the outcomes are separated. */
const LARGEST_COEFFICIENT = 15;
/** The standard deviation of the normal prior that shrinks the standardised slopes under separation. */
const PRIOR_DEVIATION = 2.5;
/** A column adds nothing if those before it leave less than this share of its sum of squares. */
const LEAST_PIVOT = 1e-11;

/** The mean and deviation of each of the design's columns, in one regression's rows. */
export interface Moments {
  means: number[];
  deviations: number[];
}

/** A fit in the design's units. The covariance is clustered by firm, and a penalised fit has none. */
type HazardRegression = Pick<Point, 'estimates' | 'logLikelihood'> & { covariance?: NewtonStep['inverse'] };

function firstRedundant(products: number[][]): number {
  const lower = new (linearAlgebra().CholeskyDecomposition)(products).lowerTriangularMatrix;
  return products.findIndex((row, term) => !(lower.get(term, term) ** 2 > LEAST_PIVOT * row[term]));
}

/** The moments of the first `terms` columns, or the position of the first that adds nothing to those before it. */
export function inspectColumns(design: HazardDesign, rows: number, terms: number): Moments | number {
  // Every weight is 1 where all coefficients are 0 and nobody has the event.
  const products = design.evaluate({ rows, events: 0 }, Array(terms).fill(0)).information;
  const redundant = firstRedundant(products);
  if (redundant >= 0) return redundant;
  const means = products[0].map((sum) => sum / rows);
  const deviations = means.map((mean, term) => Math.sqrt(Math.max(0, products[term][term] / rows - mean ** 2)));
  return { means, deviations };
}

function largestStandardised(coefficients: readonly number[], { means, deviations }: Moments): number {
  const atMeans = coefficients.reduce((sum, coefficient, term) => sum + coefficient * means[term], 0);
  return Math.max(Math.abs(atMeans), ...coefficients.map((slope, term) => Math.abs(slope * deviations[term])));
}

/**
 * Fits as many terms as `moments` has. `guess`, such as the previous year's coefficients, only saves steps. The result
 * is undefined if even the penalised fit does not converge.
 */
export function fitHazard(
  design: HazardDesign,
  sample: HazardSample,
  moments: Moments,
  guess: number[] | undefined,
): HazardRegression | undefined {
  // `precisions` holds twice the penalty on each coefficient's square.
  const maximise = (start: number[], precisions: number[] = []): NewtonStep | undefined => {
    const at = (estimates: number[]): Point => {
      const point = { ...design.evaluate(sample, estimates), estimates };
      precisions.forEach((precision, term) => {
        point.logLikelihood -= (precision * estimates[term] ** 2) / 2;
        point.gradient[term] -= precision * estimates[term];
        point.information[term][term] += precision;
      });
      return point;
    };
    for (const point of newtonSteps(at, at(start), MOST_STEPS)) {
      if (firstRedundant(point.information) >= 0) break;
      if (largestStandardised(point.step, moments) < LAST_STEP) return point;
    }
    return undefined;
  };
  const constant = Math.log(-Math.log1p(-sample.events / sample.rows));
  const flat = moments.means.map((_, term) => (term === 0 ? constant : 0));
  const plain = (guess?.length === flat.length && maximise(guess)) || maximise(flat);
  if (plain && largestStandardised(plain.estimates, moments) <= LARGEST_COEFFICIENT) {
    const { estimates, inverse } = plain;
    return { ...plain, covariance: inverse.mmul(design.firmScoreProducts(sample, estimates)).mmul(inverse) };
  }
  const precisions = moments.deviations.map((deviation) => (deviation / PRIOR_DEVIATION) ** 2);
  const estimates = maximise(flat, precisions)?.estimates;
  return estimates && { estimates, logLikelihood: design.evaluate(sample, estimates).logLikelihood };
}
