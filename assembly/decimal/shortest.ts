/**
 * The shortest decimal that parses back to a double, by Giulietti's Schubfach method: scale the double's rounding
 * interval by a power of ten so that it holds at most one multiple of ten, and at least one integer.
 */

const LOWEST_POWER: i32 = -292;
/** 10^-292 to 10^324, each as its leading 128 bits rounded up. The host fills it, as it has big integers. */
const POWERS = memory.data(617 * 16, 8);

export function setPowerOfTen(exponent: i32, high: u64, low: u64): void {
  store<u64>(POWERS + 16 * (exponent - LOWEST_POWER), high);
  store<u64>(POWERS + 16 * (exponent - LOWEST_POWER), low, 8);
}

/** The upper half of the 128-bit product, for which WebAssembly has no instruction. */
@inline
function multiplyHigh(a: u64, b: u64): u64 {
  const middle = (a >> 32) * (b & 0xffffffff) + (((a & 0xffffffff) * (b & 0xffffffff)) >> 32);
  const other = (a & 0xffffffff) * (b >> 32) + (middle & 0xffffffff);
  return (a >> 32) * (b >> 32) + (middle >> 32) + (other >> 32);
}

/** power * factor / 2^128. The last bit is set if it is inexact, which keeps comparisons with even numbers true. */
@inline
function scale(power: usize, factor: u64): u64 {
  const high = load<u64>(power);
  const carried = multiplyHigh(load<u64>(power, 8), factor);
  const fraction = high * factor + carried;
  return (multiplyHigh(high, factor) + u64(fraction < carried)) | u64(fraction > 1);
}

/** At a power of two the double below is half as far away as the one above. */
@inline
function isLopsided(bits: u64): bool {
  return bits << 12 == 0 && bits >> 52 > 1;
}


@inline
function binaryExponent(bits: u64): i32 {
  return max(i32(bits >> 52), 1) - 1075;
}

/** The power of ten that `decimalDigits` counts in: floor(log10) of the rounding interval's width. */
@inline
export function decimalExponent(bits: u64): i32 {
  return (binaryExponent(bits) * 1262611 - (isLopsided(bits) ? 524031 : 0)) >> 22;
}

/** Up to 17 digits, perhaps with trailing zeros, of the finite positive double with these bits. */
export function decimalDigits(bits: u64, exponent: i32): u64 {
  const significand = ((bits << 12) >> 12) | (u64(bits >> 52 != 0) << 52);
  const power = POWERS + 16 * (-exponent - LOWEST_POWER);
  const shift = u64(binaryExponent(bits) + ((-exponent * 1741647) >> 19) + 1);
  // In quarters of a last digit. The interval's ends belong to it only if the significand is even.
  const odd = significand & 1;
  const lower = scale(power, (4 * significand - 2 + u64(isLopsided(bits))) << shift) + odd;
  const value = scale(power, (4 * significand) << shift);
  const upper = scale(power, (4 * significand + 2) << shift) - odd;

  const below = value >> 2;
  const tenBelow = (below / 10) * 10;
  if (below >= 10 && lower <= 4 * tenBelow) return tenBelow;
  if (below >= 10 && 4 * (tenBelow + 10) <= upper) return tenBelow + 10;
  if (lower > 4 * below) return below + 1;
  if (4 * (below + 1) > upper) return below;
  // Both neighbours parse back: take the nearer, or on a tie the even one.
  return below + u64((value & 3) + (below & 1) > 2);
}
