import { logGamma } from '../../math/gamma';
import { firstLane, lanes, multiplyAdd, ONE, secondLane } from '../../math/vector';
import { ComplexPair } from '../levy/complex';
import { Exponent } from '../levy/exponent';

/** Stands in for alpha - 1 = 0, where expm1(p L)/p is L to the last digit. */
const VANISHING_POWER: f64 = 1e-30;

/**
 * The jumps of one direction: c Gamma(-alpha) (lambda + z)^alpha, less any linear function of z. With
 * v = (lambda + z)/unit it is a multiple of v expm1((alpha - 1) ln v), which removes the pole of Gamma at alpha = 1, or
 * for small alpha of expm1(alpha ln v), which removes that at 0. The unit keeps a large lambda^alpha from cancelling.
 */
@final
class Jumps {
  weight: f64 = NaN;
  inverseUnit: f64 = NaN;
  power: f64 = NaN;
  private excessAtZero: f64 = NaN;
  private isNearZero: bool = false;

  /** `strength` is c Gamma(2 - alpha). */
  setParameters(alpha: f64, strength: f64, lambda: f64): void {
    const unit = max(lambda, 1.0);
    const fromOne = alpha == 1.0 ? VANISHING_POWER : alpha - 1.0;
    this.isNearZero = alpha < 0.5;
    this.power = this.isNearZero ? alpha : fromOne;
    this.weight = (strength * Math.pow(unit, alpha)) / (alpha * fromOne);
    this.inverseUnit = 1.0 / unit;
    this.excessAtZero = lambda - unit;
  }

  /** `shifted` is the real part of lambda + z, which the caller can find without rounding near the branch point. */
  evaluate(re: v128, im: v128, shifted: v128, out: ComplexPair): void {
    const inverseUnit = f64x2.splat(this.inverseUnit);
    const vRe = f64x2.mul(shifted, inverseUnit);
    const vIm = f64x2.mul(im, inverseUnit);
    out.setLogNearOne(vRe, vIm, f64x2.mul(f64x2.add(re, f64x2.splat(this.excessAtZero)), inverseUnit));
    const power = f64x2.splat(this.power);
    out.setExpm1(f64x2.mul(power, out.re), f64x2.mul(power, out.im));
    if (!this.isNearZero) out.multiply(vRe, vIm);
    out.re = f64x2.mul(out.re, f64x2.splat(this.weight));
    out.im = f64x2.mul(out.im, f64x2.splat(this.weight));
  }

  /** The size of the slope at v = 1. */
  slope(): f64 {
    return abs(this.weight * this.power) * this.inverseUnit;
  }
}

/** The jumps of both directions, plus the line that makes kappa(0) = kappa(1) = 0: the martingale correction. */
@final
export class CtsExponent extends Exponent {
  private readonly down: Jumps = new Jumps();
  private readonly up: Jumps = new Jumps();
  private readonly upward: ComplexPair = new ComplexPair();
  private intercept: f64 = NaN;
  private slope: f64 = NaN;
  private alpha: f64 = NaN;
  private cutFactor: f64 = NaN;

  /** `below` is lambdaMinus and `above` is lambdaPlus - 1. Swapping them gives the mirror image. */
  setParameters(alpha: f64, c: f64, below: f64, above: f64): void {
    const strength = c * Math.exp(logGamma(2.0 - alpha));
    this.alpha = alpha;
    this.below = below;
    this.above = above;
    this.cutFactor = Math.PI * c * Math.exp(-logGamma(1.0 + alpha));
    this.down.setParameters(alpha, strength, below);
    this.up.setParameters(alpha, strength, 1.0 + above);
    this.cancellation = this.down.slope() + this.up.slope();
    this.intercept = this.slope = 0.0;
    this.evaluate(f64x2(0.0, 1.0), f64x2.splat(0.0), this.scratch);
    this.intercept = -firstLane(this.scratch.re);
    this.slope = firstLane(this.scratch.re) - secondLane(this.scratch.re);
    this.version++;
  }

  evaluate(re: v128, im: v128, kappa: ComplexPair): void {
    const upward = this.upward;
    const slope = f64x2.splat(this.slope);
    const toUpperCut = f64x2.add(f64x2.sub(lanes(ONE), re), f64x2.splat(this.above));
    this.down.evaluate(re, im, f64x2.add(re, f64x2.splat(this.below)), kappa);
    this.up.evaluate(f64x2.neg(re), f64x2.neg(im), toUpperCut, upward);
    kappa.re = f64x2.add(f64x2.add(kappa.re, upward.re), multiplyAdd(slope, re, f64x2.splat(this.intercept)));
    kappa.im = multiplyAdd(slope, im, f64x2.add(kappa.im, upward.im));
  }

  cutPhase(depth: f64): f64 {
    return this.cutFactor * Math.pow(depth, this.alpha);
  }
}
