/** Newton's method on a concave log-likelihood, for the logit and the hazard model. */
import type { Matrix } from 'ml-matrix';
import linearAlgebra from '../lazy/linear-algebra.cjs';

export interface Point {
  estimates: number[];
  logLikelihood: number;
  gradient: number[];
  /** The observed information matrix. */
  information: number[][];
}

/** A point, with the inverse of its information and the full step from it. */
export type NewtonStep = Point & { inverse: Matrix; step: number[] };

const MOST_HALVINGS = 40;
/** A relative fall in the log-likelihood that rounding can explain. */
const ROUNDING = 1e-11;

/** Yields each point, until the caller finds it good enough. It ends early if there is no way up. */
export function* newtonSteps(at: (estimates: number[]) => Point, start: Point, most: number): Generator<NewtonStep> {
  const { CholeskyDecomposition, Matrix } = linearAlgebra();
  let point = start;
  for (let steps = 0; steps < most; steps++) {
    const { estimates, logLikelihood, gradient, information } = point;
    const cholesky = new CholeskyDecomposition(information);
    if (!cholesky.isPositiveDefinite()) return;
    const step = cholesky.solve(Matrix.columnVector(gradient)).to1DArray();
    yield { ...point, inverse: cholesky.solve(Matrix.eye(step.length)), step };
    for (let halvings = 0; ; halvings++) {
      if (halvings === MOST_HALVINGS) return;
      point = at(estimates.map((estimate, term) => estimate + step[term] / 2 ** halvings));
      if (point.logLikelihood >= logLikelihood * (1 + ROUNDING)) break;
    }
  }
}
