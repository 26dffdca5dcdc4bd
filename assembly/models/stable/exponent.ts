import { expPair } from '../../math/exp-log';
import { lanes, multiplyAdd, ONE } from '../../math/vector';
import { ComplexPair } from '../levy/complex';
import { Exponent } from '../levy/exponent';

/** kappa(z) = -(sigma^2 z (1 - z)/2)^(alpha/2). It is its own mirror image, and its cuts begin at the poles. */
@final
export class StableExponent extends Exponent {
  private power: f64 = NaN;
  private logHalfVariance: f64 = NaN;
  private cutSine: f64 = NaN;

  setParameters(sigma: f64, alpha: f64): void {
    this.power = 0.5 * alpha;
    this.logHalfVariance = 2.0 * Math.log(sigma) - Math.LN2;
    // This is sin(pi alpha/2), in the form that keeps its digits as alpha nears 2. At 2 the cuts vanish.
    this.cutSine = Math.sin(0.5 * Math.PI * (2.0 - alpha));
    this.below = this.above = alpha == 2.0 ? Infinity : 0.0;
    this.version++;
  }

  evaluate(re: v128, im: v128, kappa: ComplexPair): void {
    const rest = f64x2.sub(lanes(ONE), re);
    kappa.setLog(multiplyAdd(re, rest, f64x2.mul(im, im)), f64x2.mul(im, f64x2.sub(rest, re)));
    const power = f64x2.splat(this.power);
    const modulus = expPair(f64x2.mul(power, f64x2.add(kappa.re, f64x2.splat(this.logHalfVariance))));
    kappa.setPolar(f64x2.neg(modulus), f64x2.mul(power, kappa.im));
  }

  cutPhase(depth: f64): f64 {
    return this.cutSine * Math.exp(this.power * (this.logHalfVariance + Math.log(depth * (1.0 + depth))));
  }
}
