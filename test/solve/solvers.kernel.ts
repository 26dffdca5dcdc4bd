import { copyOf, Vector } from '../../assembly/math/vector';
import { BoxStep } from '../../assembly/solve/box-step';
import { Likelihood } from '../../assembly/solve/likelihood';
import { Cholesky, Matrix } from '../../assembly/solve/matrix';
import { CLIMB_TOLERANCE, Maximizer } from '../../assembly/solve/maximizer';
import { Profile, Summit } from '../../assembly/solve/profile';
import { Equation, findRisingRoot, findRoot } from '../../assembly/solve/root';

export * from '../../assembly/arena';

/** The test gives the functions, so that each case stands beside its expected value. */
declare function residual(x: f64): f64;
declare function term(index: i32, x: f64, y: f64): f64;

class HostEquation extends Equation {
  residual(x: f64): f64 {
    return residual(x);
  }
}

class HostLikelihood extends Likelihood {
  evaluate(point: Vector, terms: Vector, _nearby: bool): f64 {
    let sum = 0.0;
    for (let i = 0; i < this.termCount; i++) {
      terms[i] = term(i, point[0], point[1]);
      sum += terms[i];
    }
    return sum;
  }
}

export function rootBetween(from: f64, to: f64, tolerance: f64): f64 {
  return findRoot(new HostEquation(), from, residual(from), to, residual(to), tolerance);
}

export function risingRoot(start: f64, stride: f64, tolerance: f64): f64 {
  return findRisingRoot(new HostEquation(), start, stride, tolerance);
}

/** `out` receives the peak's x and y, the variance of x, and the ends of its profile interval. */
export function maximize(termCount: i32, start: Vector, lower: Vector, upper: Vector, out: Vector): bool {
  const likelihood = new HostLikelihood(2, termCount);
  for (let i = 0; i < 2; i++) {
    likelihood.lower[i] = lower[i];
    likelihood.upper[i] = upper[i];
  }
  const maximizer = new Maximizer(likelihood);
  if (!maximizer.climb(start, CLIMB_TOLERANCE) || !maximizer.polish()) return false;
  out[0] = maximizer.point[0];
  out[1] = maximizer.point[1];
  out[2] = maximizer.curvature.varianceOf(0);
  const profile = new Profile(maximizer, 0, new Summit(copyOf(maximizer.point, 2), maximizer.value), []);
  out[3] = profile.end(-1.0);
  out[4] = profile.end(1.0);
  return true;
}

function toMatrix(entries: Vector, size: i32): Matrix {
  const matrix = new Matrix(size);
  for (let i = 0; i < size * size; i++) matrix.entries[i] = entries[i];
  return matrix;
}

export function solveSymmetric(entries: Vector, vector: Vector): bool {
  const cholesky = new Cholesky(vector.length);
  cholesky.free.fill(true);
  if (!cholesky.factor(toMatrix(entries, vector.length))) return false;
  cholesky.solve(vector);
  return true;
}

/** The best step within `radius` of 0 in every coordinate replaces the gradient. */
export function stepInBox(entries: Vector, gradient: Vector, radius: f64): f64 {
  const box = new BoxStep(gradient.length);
  box.lowest.fill(-radius);
  box.highest.fill(radius);
  const gain = box.solve(gradient, toMatrix(entries, gradient.length));
  for (let i = 0; i < gradient.length; i++) gradient[i] = box.step[i];
  return gain;
}
