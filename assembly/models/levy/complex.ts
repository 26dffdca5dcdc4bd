/** Complex exp and log, two numbers at a time. */
import { EXP_SERIES } from '../../math/coefficients';
import { expPair, logPair, SMALL_EXPONENT } from '../../math/exp-log';
import { cosPair, PI, sinPair } from '../../math/sin-cos';
import { cubic, eightTerms, HALF, lanes, multiplyAdd, ONE, twelveTerms } from '../../math/vector';

/** Taylor's series of atan(t)/t in t^2, for |t| <= tan(pi/8). */
const ARCTANGENT_SERIES: usize = memory.data<f64>([
  1.0,
  -1.0 / 3.0,
  1.0 / 5.0,
  -1.0 / 7.0,
  1.0 / 9.0,
  -1.0 / 11.0,
  1.0 / 13.0,
  -1.0 / 15.0,
  1.0 / 17.0,
  -1.0 / 19.0,
  1.0 / 21.0,
  -1.0 / 23.0,
  1.0 / 25.0,
  -1.0 / 27.0,
  1.0 / 29.0,
  -1.0 / 31.0,
  1.0 / 33.0,
  -1.0 / 35.0,
  1.0 / 37.0,
  -1.0 / 39.0,
]);

const QUARTER_PI: usize = memory.data<f64>([0.7853981633974483]);
const HALF_PI: usize = memory.data<f64>([1.5707963267948966]);
const TAN_EIGHTH_PI: usize = memory.data<f64>([0.41421356237309503]);
const SIGN_BIT: usize = memory.data<u64>([0x8000000000000000]);
/** Keeps the log of zero finite. */
const TINY: usize = memory.data<f64>([1e-300]);


@inline
function expm1Pair(x: v128): v128 {
  const isSmall = f64x2.lt(f64x2.abs(x), lanes(SMALL_EXPONENT));
  if (!v128.any_true(isSmall)) return f64x2.sub(expPair(x), lanes(ONE));
  const series = twelveTerms(EXP_SERIES, x);
  if (i64x2.all_true(isSmall)) return f64x2.mul(x, series);
  return v128.bitselect(f64x2.mul(x, series), f64x2.sub(expPair(x), lanes(ONE)), isSmall);
}

/** The angle of re + i im, from -pi to pi. On the negative axis it has the sign of the zero in `im`. */
@inline
function anglePair(re: v128, im: v128): v128 {
  const across = f64x2.abs(re);
  const up = f64x2.abs(im);
  const small = f64x2.pmin(across, up);
  const large = f64x2.pmax(f64x2.pmax(across, up), lanes(TINY));
  const isDiagonal = f64x2.gt(small, f64x2.mul(large, lanes(TAN_EIGHTH_PI)));
  const t = f64x2.div(f64x2.sub(small, v128.and(large, isDiagonal)), f64x2.add(large, v128.and(small, isDiagonal)));
  const w = f64x2.mul(t, t);
  const w2 = f64x2.mul(w, w);
  const w4 = f64x2.mul(w2, w2);
  const w8 = f64x2.mul(w4, w4);
  const late = multiplyAdd(cubic(ARCTANGENT_SERIES + 128, w, w2), w8, eightTerms(ARCTANGENT_SERIES + 64, w));
  const series = multiplyAdd(late, w8, eightTerms(ARCTANGENT_SERIES, w));
  let angle = multiplyAdd(t, series, v128.and(lanes(QUARTER_PI), isDiagonal));
  angle = v128.bitselect(f64x2.sub(lanes(HALF_PI), angle), angle, f64x2.gt(up, across));
  angle = v128.bitselect(f64x2.sub(lanes(PI), angle), angle, f64x2.lt(re, f64x2.splat(0.0)));
  return v128.or(angle, v128.and(im, lanes(SIGN_BIT)));
}

/** Two complex numbers, one in each lane. */
@final
export class ComplexPair {
  re: v128 = f64x2.splat(0.0);
  im: v128 = f64x2.splat(0.0);


  @inline
  load(at: usize): void {
    this.re = v128.load(at);
    this.im = v128.load(at, 16);
  }


  @inline
  store(at: usize): void {
    v128.store(at, this.re);
    v128.store(at, this.im, 16);
  }


  @inline
  setPolar(modulus: v128, angle: v128): void {
    this.re = f64x2.mul(modulus, cosPair(angle));
    this.im = f64x2.mul(modulus, sinPair(angle));
  }

  /** exp(re + i im) - 1, with relative accuracy near zero. */
  @inline
  setExpm1(re: v128, im: v128): void {
    const growth = expm1Pair(re);
    const modulus = f64x2.add(growth, lanes(ONE));
    this.setPolar(lanes(ONE), f64x2.mul(im, lanes(HALF)));
    const factor = f64x2.mul(f64x2.add(modulus, modulus), this.im);
    const halfCosine = this.re;
    this.re = f64x2.sub(growth, f64x2.mul(factor, this.im));
    this.im = f64x2.mul(factor, halfCosine);
  }

  /** ln(re + i im), for a modulus from 1e-150 to 1e150. */
  @inline
  setLog(re: v128, im: v128): void {
    const square = f64x2.pmax(multiplyAdd(re, re, f64x2.mul(im, im)), lanes(TINY));
    this.re = f64x2.mul(logPair(square), lanes(HALF));
    this.im = anglePair(re, im);
  }

  /** The same with relative accuracy near 1, for which it needs `excess`: re - 1, found without rounding re. */
  @inline
  setLogNearOne(re: v128, im: v128, excess: v128): void {
    this.setLog(re, im);
    const square = multiplyAdd(re, re, f64x2.mul(im, im));
    const rounded = f64x2.sub(square, lanes(ONE));
    const lost = f64x2.sub(multiplyAdd(excess, f64x2.add(re, lanes(ONE)), f64x2.mul(im, im)), rounded);
    const correction = f64x2.div(lost, f64x2.add(square, square));
    this.re = f64x2.add(this.re, v128.and(correction, f64x2.lt(f64x2.abs(rounded), lanes(HALF))));
  }


  @inline
  multiply(re: v128, im: v128): void {
    const product = f64x2.sub(f64x2.mul(this.re, re), f64x2.mul(this.im, im));
    this.im = this.imaginaryOfProduct(re, im);
    this.re = product;
  }


  @inline
  imaginaryOfProduct(re: v128, im: v128): v128 {
    return multiplyAdd(this.re, im, f64x2.mul(this.im, re));
  }


  @inline
  divide(re: v128, im: v128): void {
    const inverse = f64x2.div(lanes(ONE), multiplyAdd(re, re, f64x2.mul(im, im)));
    this.multiply(f64x2.mul(re, inverse), f64x2.neg(f64x2.mul(im, inverse)));
  }

  /** |re| + |im|, which is within a factor of sqrt 2 of the modulus. */
  @inline
  size(): v128 {
    return f64x2.add(f64x2.abs(this.re), f64x2.abs(this.im));
  }
}
