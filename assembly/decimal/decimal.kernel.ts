/** Writes a double in ASCII, exactly as JavaScript's String does. */
import { decimalDigits, decimalExponent } from './shortest';

export * from '../arena';
export { setPowerOfTen } from './shortest';

const ZERO: u8 = 0x30;
const POINT: u8 = 0x2e;
const MINUS: u8 = 0x2d;
const PLUS: u8 = 0x2b;
const LETTER_E: u8 = 0x65;
const COMMA: u8 = 0x2c;
/** The word null, in memory order. */
const NULL: u32 = 0x6c6c756e;
const MOST_DIGITS: i32 = 17;
const DIGITS = memory.data(48);

/** Eight ASCII digits in memory order: halves, quarters and single digits are parted in all lanes at once. */
@inline
function eightDigits(number: u32): u64 {
  const fours = u64(number / 10000) | (u64(number % 10000) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x0000007f0000007f;
  const twos = hundreds | ((fours - 100 * hundreds) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - 10 * tens) << 8) | 0x3030303030303030;
}

/** Copies up to 24 bytes, and spoils those after them. It is much quicker than memory.copy at this size. */
@inline
function copyShort(at: usize, from: usize, count: i32): usize {
  v128.store(at, v128.load(from));
  store<u64>(at, load<u64>(from, 16), 16);
  return at + count;
}


@inline
function put(at: usize, byte: u8): usize {
  store<u8>(at, byte);
  return at + 1;
}

function putZeros(at: usize, count: i32): usize {
  for (let i = 0; i < count; i++) at = put(at, ZERO);
  return at;
}

function putExponent(at: usize, exponent: i32): usize {
  const size = abs(exponent);
  at = put(put(at, LETTER_E), exponent < 0 ? MINUS : PLUS);
  if (size >= 100) at = put(at, ZERO + u8(size / 100));
  if (size >= 10) at = put(at, ZERO + u8((size / 10) % 10));
  return put(at, ZERO + u8(size % 10));
}

/** The point stands after `whole` of the `count` digits. */
@inline
function putDigits(at: usize, digits: usize, count: i32, whole: i32): usize {
  if (whole >= count) return putZeros(copyShort(at, digits, count), whole - count);
  if (whole <= 0) return copyShort(putZeros(put(put(at, ZERO), POINT), -whole), digits, count);
  return copyShort(put(copyShort(at, digits, whole), POINT), digits + whole, count - whole);
}

/** `value` is finite, and 64 bytes are free from `at`. Returns the end of the text. */
export function writeNumber(at: usize, value: f64): usize {
  if (value == 0.0) return put(at, ZERO);
  if (value < 0.0) at = put(at, MINUS);
  const bits = reinterpret<u64>(abs(value));
  const exponent = decimalExponent(bits);
  const digits = decimalDigits(bits, exponent);
  const leading = u32(digits / 100000000);
  store<u8>(DIGITS, ZERO + u8(leading / 100000000));
  store<u64>(DIGITS, eightDigits(leading % 100000000), 1);
  store<u64>(DIGITS, eightDigits(u32(digits - u64(leading) * 100000000)), 9);

  let first = 0;
  let end = MOST_DIGITS;
  while (load<u8>(DIGITS + first) == ZERO) first++;
  while (load<u8>(DIGITS + end - 1) == ZERO) end--;
  const whole = MOST_DIGITS - first + exponent;
  if (whole > -6 && whole <= 21) return putDigits(at, DIGITS + first, end - first, whole);
  return putExponent(putDigits(at, DIGITS + first, end - first, 1), whole - 1);
}

/** Writes each value and a comma after it, with null for one that is not finite. Returns the end of the text. */
export function writeList(at: usize, values: usize, count: i32): usize {
  for (let i = 0; i < count; i++) {
    const value = load<f64>(values + 8 * i);
    store<u32>(at, NULL);
    at = put(isFinite(value) ? writeNumber(at, value) : at + sizeof<u32>(), COMMA);
  }
  return at;
}
