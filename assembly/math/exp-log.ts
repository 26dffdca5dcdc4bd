import { EXP_SERIES, LOG_SERIES } from './coefficients';
import { cubic, eightTerms, lanes, multiplyAdd, ONE, twelveTerms } from './vector';

const LOG2_E: usize = memory.data<f64>([1.4426950408889634]);
// ln 2 in two parts, the first short enough for its multiples to be exact.
const LN2_HIGH: usize = memory.data<f64>([0.6931471803691238]);
const LN2_LOW: usize = memory.data<f64>([1.9082149292705877e-10]);
// Adding 1.5 * 2^52 rounds to an integer and leaves it in the low bits; 1023 more makes it a biased exponent.
const ROUNDING_SHIFT: usize = memory.data<f64>([6755399441056767.0]);
// At these arguments the biased exponent is that of zero and of infinity.
const LOWEST_EXPONENT: usize = memory.data<f64>([-709.0]);
const HIGHEST_EXPONENT: usize = memory.data<f64>([710.0]);

/** The largest size of an argument of `smallExpPair`: half of ln 2. */
export const SMALL_EXPONENT: usize = memory.data<f64>([0.34657359027997264]);


@inline
export function smallExpPair(r: v128): v128 {
  return multiplyAdd(twelveTerms(EXP_SERIES, r), r, lanes(ONE));
}

/** exp in both lanes, within 3e-16 relative. Zero below -708.75 and infinite above 709.4; NaN stays NaN. */
@inline
export function expPair(argument: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(argument, lanes(LOWEST_EXPONENT)), lanes(HIGHEST_EXPONENT));
  const shifted = multiplyAdd(x, lanes(LOG2_E), lanes(ROUNDING_SHIFT));
  const k = f64x2.sub(shifted, lanes(ROUNDING_SHIFT));
  const r = f64x2.sub(f64x2.sub(x, f64x2.mul(k, lanes(LN2_HIGH))), f64x2.mul(k, lanes(LN2_LOW)));
  return f64x2.mul(smallExpPair(r), i64x2.shl(shifted, 52));
}

// Added to a double's bits, this carries into the exponent when the mantissa passes sqrt 2.
const MANTISSA_CARRY: usize = memory.data<u64>([0x00095f619980c433]);
const MANTISSA_MASK: usize = memory.data<u64>([0x000fffffffffffff]);
const ROOT_HALF: usize = memory.data<u64>([0x3fe6a09e667f3bcd]);
const TWO_TO_52: usize = memory.data<f64>([4503599627370496.0]);
const TWO_TO_52_BIASED: usize = memory.data<f64>([4503599627371519.0]);

/** ln in both lanes, within 5e-16 relative. Only for finite values of 2.3e-308 or more: others give nonsense, not NaN. */
@inline
export function logPair(x: v128): v128 {
  const bits = i64x2.add(x, lanes(MANTISSA_CARRY));
  const k = f64x2.sub(v128.or(i64x2.shr_u(bits, 52), lanes(TWO_TO_52)), lanes(TWO_TO_52_BIASED));
  const mantissa = i64x2.add(v128.and(bits, lanes(MANTISSA_MASK)), lanes(ROOT_HALF));
  const s = f64x2.div(f64x2.sub(mantissa, lanes(ONE)), f64x2.add(mantissa, lanes(ONE)));
  const w = f64x2.mul(s, s);
  const small = multiplyAdd(f64x2.mul(s, w), eightTerms(LOG_SERIES, w), f64x2.mul(k, lanes(LN2_LOW)));
  return multiplyAdd(k, lanes(LN2_HIGH), f64x2.add(f64x2.add(s, s), small));
}

const SERIES_REACH: usize = memory.data<f64>([0.05]);

/** ln(a/b) in both lanes, within 2e-14 relative. One day's price and the next's need one division and half the series. */
@inline
export function logRatioPair(a: v128, b: v128): v128 {
  const s = f64x2.div(f64x2.sub(a, b), f64x2.add(a, b));
  const w = f64x2.mul(s, s);
  const near = multiplyAdd(f64x2.mul(s, w), cubic(LOG_SERIES, w, f64x2.mul(w, w)), f64x2.add(s, s));
  const isNear = f64x2.le(f64x2.abs(s), lanes(SERIES_REACH));
  return i64x2.all_true(isNear) ? near : v128.bitselect(near, logPair(f64x2.div(a, b)), isNear);
}

/** ln(exp(a) + exp(b)). */
export function logSum(a: f64, b: f64): f64 {
  const larger = max(a, b);
  return larger == -Infinity ? larger : larger + Math.log1p(Math.exp(min(a, b) - larger));
}

/** ln(1 - exp(a)), for a <= 0. */
export function logComplement(a: f64): f64 {
  return a > -Math.LN2 ? Math.log(-Math.expm1(a)) : Math.log1p(-Math.exp(a));
}
