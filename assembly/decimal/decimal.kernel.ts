/** Writes rows of a table as text, and each double exactly as JavaScript's String does. */
import { decimalDigits, decimalExponent } from './shortest';

export * from '../arena';
export { setPowerOfTen } from './shortest';

const ZERO: u8 = 0x30;
const POINT: u8 = 0x2e;
const MINUS: u8 = 0x2d;
const PLUS: u8 = 0x2b;
const LETTER_E: u8 = 0x65;
/** From here on a number is written with an exponent. */
const LEAST_WITH_EXPONENT: f64 = 1e21;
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
function writeNumber(at: usize, value: f64): usize {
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

/** Copies 16 bytes at a time, and so overwrites up to 15 bytes after the end. */
@inline
function copyText(at: usize, from: usize, count: usize): usize {
  for (let done: usize = 0; done < count; done += 16) v128.store(at + done, v128.load(from + done));
  return at + count;
}

/** Text i of the list runs from `bounds[i]` up to `bounds[i + 1]`. */
@inline
function putText(at: usize, bounds: StaticArray<f64>, text: i32): usize {
  return copyText(at, <usize>bounds[text], <usize>(bounds[text + 1] - bounds[text]));
}

/**
 * `values` and `texts` hold the cells column after column. A cell is the text of the list that `texts` names, or where
 * that is 0 its value. The list starts with the text of a value that is not finite, then that which ends a row, and
 * then that which stands before each column. Returns the end of what was written.
 */
export function writeRows(
  at: usize,
  rows: i32,
  values: StaticArray<f64>,
  texts: StaticArray<f64>,
  keepsPoint: StaticArray<f64>,
  bounds: StaticArray<f64>,
): usize {
  // Where each column's last number was written. A number that repeats is copied from there.
  const starts = new StaticArray<usize>(keepsPoint.length);
  const ends = new StaticArray<usize>(keepsPoint.length);
  for (let row = 0; row < rows; row++) {
    for (let column = 0, cell = row; column < keepsPoint.length; column++, cell += rows) {
      at = putText(at, bounds, 2 + column);
      const value = values[cell];
      if (texts[cell] != 0.0 || !isFinite(value)) {
        at = putText(at, bounds, <i32>texts[cell]);
      } else if (row > 0 && value == values[cell - 1] && texts[cell - 1] == 0.0) {
        at = copyText(at, starts[column], ends[column] - starts[column]);
      } else {
        starts[column] = at;
        at = writeNumber(at, value);
        const isWhole = value == Math.floor(value) && abs(value) < LEAST_WITH_EXPONENT;
        if (isWhole && keepsPoint[column] != 0.0) at = put(put(at, POINT), ZERO);
        ends[column] = at;
      }
    }
    at = putText(at, bounds, 1);
  }
  return at;
}

/** Allocates bytes without clearing them. */
