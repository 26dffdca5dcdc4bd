/** Fisher's linear discriminant, the fit behind Altman's scores. */
import { InputError } from '../../errors.js';
import { buildDesign, inOwnUnits, redundantColumn, triangularFactor } from './design.js';
import type { Regressors } from './regression-types.js';
import linearAlgebra from '../lazy/linear-algebra.cjs';
import { checkBothOutcomes } from './ranking.js';
import { checkLabels, mean, sum, type Labels } from './samples.js';
import { fisherTail } from './tails.js';

/** A score is the intercept plus each coefficient times its column. Low is risky, as for Altman's Z. */
export interface DiscriminantFit {
  /** Centres the scores of the sample on 0. */
  intercept: number;
  /** Scaled so that the score's pooled standard deviation within the two groups is 1. */
  coefficients: Record<string, number>;
  /** Midway between the groups' mean scores: the best cut for equal priors and equal costs. */
  cutoff: number;
  defaulterMean: number;
  survivorMean: number;
  observations: number;
  defaults: number;
  /** Rows with a missing or infinite value. */
  leftOut: number;
  wilksLambda: number;
  /** Of the F test that the groups have the same means. */
  wilksP: number;
}

export function fitDiscriminant(defaulted: Labels, x: Regressors): DiscriminantFit {
  const design = buildDesign(new Float64Array(checkLabels('defaulted', defaulted)), x);
  const { y, names } = design;
  checkBothOutcomes(y);
  const [ones, ...columns] = design.columns;
  const width = columns.length;
  // With the outcome ahead of the columns, what remains of them in the factor is their spread within the groups.
  const factor = triangularFactor([ones, y, ...columns]);
  const redundant = redundantColumn([names[0], 'the outcome', ...names.slice(1)], factor);
  if (redundant !== undefined) {
    const cause = `Within each group, ${redundant} is constant or a combination of the columns before it.`;
    throw new InputError(`${cause} Leave it out, or give more rows.`, 'redundant-covariate');
  }
  const { Matrix, inverse } = linearAlgebra();
  const whiten = inverse(factor.subMatrix(2, width + 1, 2, width + 1)).mul(Math.sqrt(y.length - 2));
  const groupMean = (values: Float64Array, outcome: number): number =>
    mean(values.filter((_, row) => y[row] === outcome));
  const gap = Matrix.rowVector(columns.map((values) => groupMean(values, 0) - groupMean(values, 1))).mmul(whiten);
  const distance = gap.norm();
  if (distance === 0)
    throw new InputError('The two groups have the same means, so no score tells them apart.', 'no-data');
  const weights = whiten.mmul(gap.transpose()).div(distance).to1DArray();
  const meanScore = sum(weights.map((weight, at) => weight * mean(columns[at])));
  const [intercept, ...slopes] = inOwnUnits(design.units, [-meanScore, ...weights]);

  const defaults = sum(y);
  const defaultRate = defaults / y.length;
  const betweenOverWithin = (defaults * (1 - defaultRate) * distance ** 2) / (y.length - 2);
  const degrees = y.length - width - 1;
  return {
    intercept,
    coefficients: Object.fromEntries(slopes.map((slope, at) => [names[at + 1], slope])),
    cutoff: (defaultRate - 0.5) * distance,
    defaulterMean: (defaultRate - 1) * distance,
    survivorMean: defaultRate * distance,
    observations: y.length,
    defaults,
    leftOut: design.leftOut,
    wilksLambda: 1 / (1 + betweenOverWithin),
    wilksP: fisherTail((betweenOverWithin * degrees) / width, width, degrees),
  };
}
