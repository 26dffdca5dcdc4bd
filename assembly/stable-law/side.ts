/**
 * Zolotarev's representation of the standard S0 law above zeta = -beta tan(pi alpha/2). The law below zeta is that of
 * -beta, mirrored. An angle runs over an interval of `length`, at distances phi and psi from its ends, and
 *
 *     ln G = power (logReach - bend) + lift,    power = alpha/(alpha - 1),    logReach = ln(c (x - zeta)),
 *     bend = ln(sin(alpha phi) / sin psi),      lift = ln(sin(alpha phi + psi) / (c sin psi)),    c = (1 + zeta^2)^(-1/2).
 *
 * Near alpha = 1 the power is huge and both logReach and bend are tiny. Each is computed to full relative accuracy,
 * so the formulas hold however close alpha is to 1, and alpha = 1 itself needs none of its own.
 */
import { logPair } from '../math/exp-log';
import { sinPair } from '../math/sin-cos';
import { HALF, lanes, multiplyAdd, ONE } from '../math/vector';

/** Stands for alpha - 1 at alpha = 1. It moves no result by a rounding error. */
const LEAST_EXCESS: f64 = 1e-25;

export function excessOverOne(alpha: f64): f64 {
  return alpha == 1.0 ? LEAST_EXCESS : alpha - 1.0;
}

/** tan(pi alpha/2), accurate beside its pole at 1 and its zero at 2, and exact at 1/2 and 3/2. */
export function skewTangent(alpha: f64): f64 {
  const excess = excessOverOne(alpha);
  if (abs(excess) == 0.5) return -2.0 * excess;
  if (abs(excess) < 0.5) return -1.0 / Math.tan(0.5 * Math.PI * excess);
  return Math.tan(0.5 * Math.PI * (alpha < 1.0 ? alpha : alpha - 2.0));
}


@final
export class Side {
  alpha: f64 = NaN;
  excess: f64 = NaN;
  zeta: f64 = NaN;
  length: f64 = NaN;
  /** pi - length and pi - alpha length. Either may be tiny or zero, so neither is found by subtraction. */
  lengthGap: f64 = NaN;
  angleGap: f64 = NaN;
  c: f64 = NaN;
  logC: f64 = NaN;
  /** Set by `place`. */
  bend: v128 = f64x2.splat(0.0);
  lift: v128 = f64x2.splat(0.0);
  /** 1 + c zeta, which is tiny where zeta is far below 0. */
  private shortfall: f64 = NaN;

  set(alpha: f64, beta: f64): void {
    const tangent = skewTangent(alpha);
    const t = abs(tangent);
    const zeta = -beta * tangent;
    this.alpha = alpha;
    this.excess = excessOverOne(alpha);
    this.zeta = zeta;
    this.c = 1.0 / Math.sqrt(1.0 + zeta * zeta);
    this.logC = -0.5 * Math.log1p(zeta * zeta);
    this.shortfall = zeta < 0.0 ? (this.c * this.c) / (1.0 - this.c * zeta) : 1.0 + this.c * zeta;
    // Sums of two arctangents, each taken as one.
    const across = this.excess < 0.0 ? 1.0 - beta * t * t : beta * t * t - 1.0;
    this.length = Math.atan2(t * (1.0 + beta), across) / alpha;
    this.angleGap = Math.atan2(t * (1.0 + beta), -across);
    const gap =
      this.excess < 0.0 ? Math.atan2(t * (1.0 - beta), 1.0 + beta * t * t) : this.excess * Math.PI + this.angleGap;
    this.lengthGap = gap / alpha;
  }

  /** `distance` is x - zeta. */
  logReach(x: f64, distance: f64): f64 {
    const surplus = this.c * x - this.shortfall;
    return this.zeta < -1.0 && abs(surplus) < 0.5 ? Math.log1p(surplus) : Math.log(distance) + this.logC;
  }

  /** The x that has this `logReach`. */
  pointAt(logReach: f64): f64 {
    if (this.zeta < -1.0 && abs(logReach) < 0.5) return (Math.expm1(logReach) + this.shortfall) / this.c;
    return Math.exp(logReach - this.logC) + this.zeta;
  }

  /** Sets `bend` and `lift` at two angles. The sine of an angle near pi is taken from its supplement. */
  place(phi: v128, psi: v128): void {
    const alpha = f64x2.splat(this.alpha);
    const angleGap = f64x2.splat(this.angleGap);
    const lengthGap = f64x2.splat(this.lengthGap);
    const turn = f64x2.mul(alpha, phi);
    const sinPsi = sinPair(f64x2.pmin(psi, f64x2.add(lengthGap, phi)));
    const sinTurn = sinPair(f64x2.pmin(turn, multiplyAdd(alpha, psi, angleGap)));
    const supplement =
      this.excess < 0.0
        ? multiplyAdd(f64x2.splat(-this.excess), phi, lengthGap)
        : multiplyAdd(f64x2.splat(this.excess), psi, angleGap);
    const cosHalfSum = sinPair(f64x2.mul(lanes(HALF), supplement));
    const common = f64x2.div(f64x2.add(cosHalfSum, cosHalfSum), sinPsi);
    const sinHalfSum = sinPair(f64x2.mul(lanes(HALF), f64x2.add(turn, psi)));
    this.lift = f64x2.sub(logPair(f64x2.mul(common, sinHalfSum)), f64x2.splat(this.logC));

    // The ratio of the sines less 1, by the formula for a difference of sines; and what rounding 1 + that loses.
    const surplus = f64x2.mul(common, sinPair(f64x2.mul(lanes(HALF), f64x2.sub(turn, psi))));
    const isSmall = f64x2.lt(f64x2.abs(surplus), lanes(HALF));
    const ratio = v128.bitselect(f64x2.add(lanes(ONE), surplus), f64x2.div(sinTurn, sinPsi), isSmall);
    const lost = f64x2.div(f64x2.sub(surplus, f64x2.sub(ratio, lanes(ONE))), ratio);
    this.bend = f64x2.add(logPair(ratio), v128.and(lost, isSmall));
  }
}
