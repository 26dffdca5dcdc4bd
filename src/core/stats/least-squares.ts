import { InputError } from '../../errors.js';
import { buildDesign, describeRedundant, redundantColumn, termsOf, triangularFactor } from './design.js';
import type { Regressors, Term } from './regression-types.js';
import linearAlgebra from '../lazy/linear-algebra.cjs';
import { checkNumbers, sum, type Numbers } from './samples.js';
import { fisherTail, twoSidedStudentTail } from './tails.js';

export interface LeastSquaresFit {
  /** The intercept, then the regressors. */
  terms: Term[];
  observations: number;
  /** Rows with a missing or infinite value. */
  leftOut: number;
  rSquared: number;
  adjustedRSquared: number;
  /** The standard deviation of the residuals. */
  residualError: number;
  /** Against the intercept alone. */
  f: number;
  fP: number;
}

/** Ordinary least squares with an intercept, by QR decomposition. */
export function fitLeastSquares(y: Numbers, x: Regressors): LeastSquaresFit {
  const design = buildDesign(checkNumbers('y', y), x);
  const width = design.columns.length;
  const observations = design.y.length;
  const degrees = observations - width;
  if (degrees < 1) {
    const cause = `${width} coefficients need at least ${width + 1} complete rows, but there are ${observations}.`;
    throw new InputError(`${cause} Give more rows or fewer columns.`, 'no-data');
  }
  if (design.y.every((value) => value === design.y[0])) {
    const cause = `y is ${design.y[0]} on every row, so there is nothing to explain.`;
    throw new InputError(`${cause} Give a column that varies.`, 'no-data');
  }
  // With y as the last column, the factor's last column is Q'y and its corner is the length of the residuals.
  const factor = triangularFactor([...design.columns, design.y]);
  const redundant = redundantColumn(design.names, factor);
  if (redundant !== undefined) throw new InputError(describeRedundant(redundant), 'redundant-covariate');
  const inverse = linearAlgebra().inverse(factor.subMatrix(0, width - 1, 0, width - 1));
  const projected = factor.subMatrix(0, width - 1, width, width);
  const unexplained = factor.get(width, width) ** 2;
  const explained = sum(projected.to1DArray().map((value, term) => (term === 0 ? 0 : value ** 2)));
  const residualVariance = unexplained / degrees;
  const covariance = inverse.mmul(inverse.transpose()).mul(residualVariance);
  const f = explained / (width - 1) / residualVariance;
  return {
    terms: termsOf(design, inverse.mmul(projected).to1DArray(), covariance, (t) => twoSidedStudentTail(t, degrees)),
    observations,
    leftOut: design.leftOut,
    rSquared: explained / (explained + unexplained),
    adjustedRSquared: 1 - (residualVariance * (observations - 1)) / (explained + unexplained),
    residualError: Math.sqrt(residualVariance),
    f,
    fP: fisherTail(f, width - 1, degrees),
  };
}
