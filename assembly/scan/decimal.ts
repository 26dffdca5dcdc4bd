/** Turns digits and a power of ten into the nearest double, or declines with NaN. */

/** 10^22 is the last power of ten that a double holds exactly. */
const LARGEST_EXPONENT = 22;
const POWERS_OF_TEN = memory.data<f64>([
  1.0, 1.0e1, 1.0e2, 1.0e3, 1.0e4, 1.0e5, 1.0e6, 1.0e7, 1.0e8, 1.0e9, 1.0e10, 1.0e11, 1.0e12, 1.0e13, 1.0e14, 1.0e15,
  1.0e16, 1.0e17, 1.0e18, 1.0e19, 1.0e20, 1.0e21, 1.0e22,
]);
const LARGEST_EXACT_INTEGER: u64 = (<u64>1) << 53;
const LOW_BITS: u64 = 0x7ff;
/** 2^27 + 1, which splits a double into halves whose products are exact (Veltkamp). */
const SPLITTER: f64 = 134217729.0;
/** Well above the relative error of the correction in `divideLong`. */
const MARGIN: f64 = 1.0e-14;
/** The same for `divideByLargePower`. */
const WIDE_MARGIN: f64 = 1.0e-10;
/** Splitting a larger power of ten would overflow. */
const LEAST_EXPONENT = -290;


@inline
function powerOfTen(exponent: i32): f64 {
  return load<f64>(POWERS_OF_TEN + ((<usize>exponent) << 3));
}


@inline
function highHalf(x: f64): f64 {
  const scaled = SPLITTER * x;
  return scaled - (scaled - x);
}

/** What rounding took from a * b (Dekker). */
@inline
function productError(a: f64, b: f64): f64 {
  const aHigh = highHalf(a);
  const bHigh = highHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** For digits beyond 2^53: a quotient corrected by its remainder. Declines where that falls too near a tie. */
function divideLong(digits: u64, divisor: f64): f64 {
  const high = <f64>(digits & ~LOW_BITS);
  const quotient = high / divisor;
  const remainder = high - quotient * divisor - productError(quotient, divisor) + <f64>(digits & LOW_BITS);
  const correction = remainder / divisor;
  const below = quotient + correction * (1.0 - MARGIN);
  return below == quotient + correction * (1.0 + MARGIN) ? below : NaN;
}

/** For small probabilities, whose power of ten takes two doubles. Each of its products adds a relative 1e-31 of error. */
function divideByLargePower(digits: u64, power: i32): f64 {
  let divisor = powerOfTen(power % LARGEST_EXPONENT);
  let tail = 0.0;
  for (let left = power / LARGEST_EXPONENT; left > 0; left--) {
    const factor = powerOfTen(LARGEST_EXPONENT);
    tail = tail * factor + productError(divisor, factor);
    divisor *= factor;
  }
  const high = <f64>digits;
  const quotient = high / divisor;
  const low = <f64>(<i64>(digits - <u64>high)) - quotient * tail;
  const correction = (high - quotient * divisor - productError(quotient, divisor) + low) / divisor;
  const below = quotient + correction * (1.0 - WIDE_MARGIN);
  return below == quotient + correction * (1.0 + WIDE_MARGIN) ? below : NaN;
}

/**
 * `whole` * 10^exponent, or NaN if that power is not exact. With both factors exact, the one operation that changes
 * anything rounds correctly (Clinger).
 */
@inline
export function scaleExactly(whole: f64, exponent: i32): f64 {
  if (<u32>(exponent + LARGEST_EXPONENT) > 2 * LARGEST_EXPONENT) return NaN;
  return exponent > 0 ? whole * powerOfTen(exponent) : whole / powerOfTen(-exponent);
}

/** digits * 10^exponent. */
@inline
export function nearestDouble(digits: u64, exponent: i32): f64 {
  if (abs(exponent) > LARGEST_EXPONENT) {
    return exponent < 0 && exponent >= LEAST_EXPONENT ? divideByLargePower(digits, -exponent) : NaN;
  }
  if (digits > LARGEST_EXACT_INTEGER) return exponent > 0 ? NaN : divideLong(digits, powerOfTen(-exponent));
  return scaleExactly(<f64>(<i64>digits), exponent);
}
