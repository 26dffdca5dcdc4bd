/** The engine's inner loops, for bench/suites/hot-loops.ts. Each writes into `out` its value at every point. */
import { Claims, Terms } from '../assembly/estimate/pricer';
import { ScaledBessel } from '../assembly/math/bessel';
import { NoncentralChiSquare, Tails } from '../assembly/math/noncentral-chi-square';
import { newVector, Vector } from '../assembly/math/vector';
import { Kou } from '../assembly/models/kou/kou';
import { LawLikelihood } from '../assembly/stable-law/likelihood';
import { ALPHA, BETA, COORDINATES } from '../assembly/stable-law/search';

export * from '../assembly/arena';

/** exp(-z) I(z), of the order in `parameters`. */
export function bessel(parameters: Vector, points: Vector, out: Vector): void {
  const scaled = new ScaledBessel();
  scaled.setOrder(parameters[0]);
  for (let i = 0; i < out.length; i++) out[i] = Math.exp(scaled.logScaled(points[i]));
}

/** The lower tail, for the degrees of freedom in `parameters`. A point is an argument and then a noncentrality. */
export function chiSquare(parameters: Vector, points: Vector, out: Vector): void {
  const law = new NoncentralChiSquare();
  const tails = new Tails();
  for (let i = 0; i < out.length; i++) {
    const y = 0.5 * points[2 * i];
    const x = 0.5 * points[2 * i + 1];
    law.prepare(0.5 * parameters[0], x * y);
    law.evaluate(x, y, x - y, tails);
    out[i] = tails.lower(false);
  }
}

/** Equity at each asset value, as a fit prices it, for a debt of 1 that is due in a year without interest. */
export function kou(parameters: Vector, points: Vector, out: Vector): void {
  const model = new Kou(parameters);
  const terms = new Terms(1.0, 0.0, 1.0);
  const claims = new Claims();
  model.prepare();
  for (let i = 0; i < out.length; i++) {
    model.valueForSearch(Math.log(points[i]), terms, claims);
    out[i] = claims.equity;
  }
}

/** The S0 density of this alpha and beta, as a likelihood finds it. The points must rise. */
export function stable(parameters: Vector, points: Vector, out: Vector): void {
  const law = newVector(COORDINATES);
  law[ALPHA] = parameters[0];
  law[BETA] = parameters[1];
  new LawLikelihood(points).evaluate(law, out, false);
  for (let i = 0; i < out.length; i++) out[i] = Math.exp(out[i]);
}
