/** The stable law's exports. The codes and layouts here are mirrored in src/core/kernel/stable-law-kernel.ts. */
import { Random } from '../math/random';
import { copyVector, newVector, Vector } from '../math/vector';
import { matchDensities, matchScores } from './indirect';
import { refineByRegression } from './kogon-williams';
import { StableLaw } from './law';
import { LawLikelihood } from './likelihood';
import { maximizeLikelihood } from './maximum-likelihood';
import { estimateByQuantiles } from './mcculloch';
import { Quantile } from './quantile';
import { COORDINATES, isProper } from './search';

export * from '../arena';
export { fitGarch } from './garch';
export { measureDistances } from './goodness';

enum LawFunction {
  LogDensity,
  LowerTail,
  UpperTail,
  Quantile,
}

enum Method {
  MaximumLikelihood,
  McCulloch,
  KogonWilliams,
  Indirect,
  DensityMatching,
}

/** Replaces each value by the function of it. With `fromZeta`, points are measured from zeta, as in S1. */
export function applyLaw(kind: LawFunction, alpha: f64, beta: f64, fromZeta: bool, values: Vector): void {
  const law = StableLaw.of(alpha, beta);
  const quantile = new Quantile(law);
  for (let i = 0; i < values.length; i++) {
    if (kind == LawFunction.Quantile) {
      values[i] = quantile.at(values[i], fromZeta);
      continue;
    }
    if (fromZeta) law.evaluateFromZeta(values[i]);
    else law.evaluate(values[i]);
    if (kind == LawFunction.LogDensity) values[i] = law.logDensity;
    else values[i] = kind == LawFunction.LowerTail ? law.lowerTail : law.upperTail;
  }
}

export function drawLaw(alpha: f64, beta: f64, fromZeta: bool, seed: f64, stream: f64, draws: Vector): void {
  const law = StableLaw.of(alpha, beta);
  const random = new Random();
  random.restart(seed, stream);
  for (let i = 0; i < draws.length; i++)
    draws[i] = law.draw(random.uniform(), Math.log(random.exponential()), fromZeta);
}

/** Sets `estimate`, and `errors` if it is given and the method has any. False if the method does not converge. */
export function fitLaw(method: Method, sorted: Vector, seed: f64, estimate: Vector, errors: Vector | null): bool {
  copyVector(estimate, estimateByQuantiles(sorted), COORDINATES);
  if (method != Method.McCulloch) refineByRegression(sorted, estimate);
  if (method == Method.MaximumLikelihood && !maximizeLikelihood(sorted, estimate, errors)) return false;
  if (method == Method.Indirect && !matchScores(sorted, estimate, seed)) return false;
  if (method == Method.DensityMatching && !matchDensities(sorted, estimate)) return false;
  return isProper(estimate);
}

export function logLikelihood(sorted: Vector, point: Vector): f64 {
  return new LawLikelihood(sorted).evaluate(point, newVector(sorted.length), false);
}
