import { loadPair, multiplyAdd, newVector, storePair, Vector } from '../../math/vector';
import { ComplexPair } from './complex';

/** The largest |z k|, and the terms after which the series of exp(-z k) is then below rounding. */
const LARGEST_PRODUCT: f64 = 2.0;
const ORDERS: i32 = 24;

/**
 * The nodes of a density's contour that lie so near the origin that exp(-z k) is a short power series. Their sum is then
 * a polynomial in k, found once for all returns. A contour that must pass between 0 and 1 has over half its nodes there.
 */
@final
export class NearNodes {
  /** After `sumAt`: the sums with the factors 1, z and z^2, lane by lane. */
  first: v128 = f64x2.splat(0.0);
  second: v128 = f64x2.splat(0.0);
  third: v128 = f64x2.splat(0.0);
  /** The sum of the terms' sizes. */
  mass: v128 = f64x2.splat(0.0);
  /** Per order n, a pair: the sum of Im(term z^n). */
  private readonly moments: Vector = newVector(2 * (ORDERS + 2));

  /** It serves steps of `years`, and any k up to `reach` in size. */
  constructor(
    private readonly years: f64,
    private readonly reach: f64,
  ) {}

  /** Steps are differences of times, and so agree only to rounding. */
  serves(k: f64, years: f64): bool {
    return abs(k) <= this.reach && abs(years / this.years - 1.0) < 1e-12;
  }

  isNear(re: v128, im: v128): bool {
    const limit = LARGEST_PRODUCT / this.reach;
    return i64x2.all_true(f64x2.lt(multiplyAdd(re, re, f64x2.mul(im, im)), f64x2.splat(limit * limit)));
  }

  clear(): void {
    this.moments.fill(0.0);
    this.mass = f64x2.splat(0.0);
  }

  /** Adds the two nodes at re + i im, whose terms at a k of 0 are in `term`. It uses that up. */
  add(term: ComplexPair, re: v128, im: v128): void {
    const moments = this.moments;
    this.mass = f64x2.add(this.mass, term.size());
    for (let at = 0; at < 2 * (ORDERS + 2); at += 2) {
      storePair(moments, at, f64x2.add(loadPair(moments, at), term.im));
      term.multiply(re, im);
    }
  }

  sumAt(k: f64): void {
    const moments = this.moments;
    let first = f64x2.splat(0.0);
    let second = first;
    let third = first;
    for (let order = ORDERS - 1; order >= 0; order--) {
      const factor = f64x2.splat(-k / <f64>(order + 1));
      first = multiplyAdd(first, factor, loadPair(moments, 2 * order));
      second = multiplyAdd(second, factor, loadPair(moments, 2 * order + 2));
      third = multiplyAdd(third, factor, loadPair(moments, 2 * order + 4));
    }
    this.first = first;
    this.second = second;
    this.third = third;
  }
}
