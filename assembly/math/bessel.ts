import { NoncentralChiSquare, Tails } from './noncentral-chi-square';
import { LOG_ROOT_TWO_PI } from './normal';
import { cubic, firstLane, multiplyAdd, newVector, Vector } from './vector';

const HANKEL_TERMS: i32 = 8;

/** The modified Bessel function I of one order, as ln I(z) - z, which neither overflows nor underflows. */
@final
export class ScaledBessel {
  /** The least z for `hankelPair`. */
  hankelFrom: f64 = NaN;
  private order: f64 = NaN;
  private readonly slopes: Vector = newVector(HANKEL_TERMS);
  private readonly coefficients: Vector = newVector(HANKEL_TERMS);
  private readonly law: NoncentralChiSquare = new NoncentralChiSquare();
  private readonly tails: Tails = new Tails();

  /** The slope f of `hankelPair` in z obeys f' + f^2 + 2f = (order^2 - 1/4)/z^2, which gives its series term by term. */
  setOrder(order: f64): void {
    if (order == this.order) return;
    this.order = order;
    this.hankelFrom = 60.0 * (1.0 + order);
    const slopes = this.slopes;
    slopes[0] = 0.5 * (order * order - 0.25);
    for (let n = 0; n < HANKEL_TERMS; n++) {
      let sum = <f64>(n + 2) * slopes[n];
      for (let k = 0; k < n; k++) sum -= slopes[k] * slopes[n - 1 - k];
      slopes[n + 1] = 0.5 * sum;
      this.coefficients[n] = -slopes[n] / <f64>(n + 1);
    }
  }

  /** ln(sqrt(2 pi z) exp(-z) I(z)) in both lanes, from 1/z. */
  @inline
  hankelPair(inverse: v128): v128 {
    const coefficients = changetype<usize>(this.coefficients);
    const square = f64x2.mul(inverse, inverse);
    const late = f64x2.mul(cubic(coefficients + 32, inverse, square), square);
    return f64x2.mul(multiplyAdd(late, square, cubic(coefficients, inverse, square)), inverse);
  }

  /** ln I(z) - z, for z > 0. */
  logScaled(z: f64): f64 {
    if (z >= this.hankelFrom) {
      return firstLane(this.hankelPair(f64x2.splat(1.0 / z))) - 0.5 * Math.log(z) - LOG_ROOT_TWO_PI;
    }
    // With the argument equal to the noncentrality, the chi-square density is this function and nothing else.
    this.law.prepare(this.order, 0.25 * z * z);
    this.law.evaluate(0.5 * z, 0.5 * z, 0.0, this.tails);
    return this.tails.logScale + Math.log(this.tails.density);
  }
}
