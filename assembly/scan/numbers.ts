/** Reads the usual spellings of numbers. Any other gives NaN, and src/io/cells/numbers.ts reads it. */
import { byteAt, COMMA, MINUS, POINT, QUOTE, SPACE, ZERO } from './cells';
import { nearestDouble, scaleExactly } from './decimal';

/** What a cell shows of its file's decimal mark. The same as in src/io/cells/numbers.ts. */
export const enum Spelling {
  Unmarked,
  Point,
  Comma,
  PointOrGroup,
  CommaOrGroup,
  Missing,
  Unread,
}

const PLUS: u32 = 0x2b;
const PERCENT: u32 = 0x25;
const LETTER_E: u32 = 0x65;
const LOWER_CASE: u32 = 0x20;
/** Below this, one more digit still fits 64 bits. */
const ROOM_FOR_A_DIGIT: u64 = 1000000000000000000;

// V8 loads a vector from memory in one instruction, and builds a constant one in four.
const ZEROS = memory.data<u32>([0x30303030, 0x30303030, 0x30303030, 0x30303030], 16);
/** A point, less the digit zero. */
const POINTS = memory.data<u32>([0xfefefefe, 0xfefefefe, 0xfefefefe, 0xfefefefe], 16);
/** Added to a byte that is over nine, this sets its highest bit. */
const OVER_NINE = memory.data<u32>([0x76767676, 0x76767676, 0x76767676, 0x76767676], 16);
const TENS = memory.data<u8>([1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10], 16);
const HUNDREDS = memory.data<u16>([100, 1, 100, 1, 100, 1, 100, 1], 16);
const TEN_THOUSANDS = memory.data<u16>([10000, 1, 10000, 1, 10000, 1, 10000, 1], 16);
/** 16 bytes of zeros, then 16 of ones. */
const MASKS = memory.data<i64>([0, 0, -1, -1], 32);
const LANES_BEFORE = memory.data<i8>([-1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14], 16);
const NO_POINT = 16;

/** Whether the `count` digits at `start` could stand before a thousands separator. */
@inline
function isLeadingGroup(start: usize, count: i32): bool {
  return <u32>(count - 1) < 3 && byteAt(start) != ZERO;
}

/** The last `length` bytes before `end`, each less the digit zero, with zeros before them. */
@inline
function loadCell(end: usize, length: usize): v128 {
  return v128.and(i8x16.sub(v128.load(end - 16), v128.load(ZEROS)), v128.load(length, MASKS));
}

/** The number of bytes after the last point, or `NO_POINT`. */
@inline
function countDecimals(bytes: v128): i32 {
  return clz(i8x16.bitmask(i8x16.eq(bytes, v128.load(POINTS)))) - 16;
}

/** Moves the bytes before the point up by one lane, into its place. */
@inline
function dropPoint(bytes: v128, decimals: i32): v128 {
  return i8x16.swizzle(bytes, i8x16.sub(v128.load(LANES_BEFORE), v128.load(decimals, MASKS)));
}


@inline
function nonDigits(bytes: v128): i32 {
  return i8x16.bitmask(i8x16.add_sat_u(bytes, v128.load(OVER_NINE)));
}

/** The integer that sixteen digits spell. */
@inline
function joinDigits(digits: v128): u64 {
  const pairs = i16x8.shr_u(i16x8.mul(digits, v128.load(TENS)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, v128.load(HUNDREDS));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), v128.load(TEN_THOUSANDS));
  return <u64>i32x4.extract_lane(eights, 0) * 100000000 + <u64>i32x4.extract_lane(eights, 1);
}

/**
 * Like `readNumber`, for digits and a point in at most 15 bytes, and NaN for any other cell. It calls nothing, so a
 * loop over it keeps its values in registers.
 */
@inline
export function readShortNumber(start: usize, end: usize, shift: i32, spelling: usize): f64 {
  const length = end - start;
  if (length - 1 >= 15) return NaN;
  const bytes = loadCell(end, length);
  const decimals = countDecimals(bytes);
  const digits = dropPoint(bytes, decimals);
  const whole = <f64>(<i64>joinDigits(digits));
  if ((<i32>(decimals == 0)) | nonDigits(digits)) return NaN;
  store<u8>(spelling, decimals == NO_POINT ? Spelling.Unmarked : Spelling.Point);
  if (decimals == 3) {
    if (isLeadingGroup(start, <i32>length - 4)) store<u8>(spelling, Spelling.PointOrGroup);
  }
  return scaleExactly(whole, shift - (decimals & (NO_POINT - 1)));
}

/** For 16 to 20 bytes, as a double has at full length: a first vector with the point, then single digits. */
@inline
function readLong(start: usize, end: usize, shift: i32, spelling: usize): f64 {
  if (end - start > 20) return NaN;
  const bytes = loadCell(start + 16, 16);
  const decimals = countDecimals(bytes);
  const digits = dropPoint(bytes, decimals);
  const allDecimals = decimals + <i32>(end - start) - 16;
  if (decimals == NO_POINT || allDecimals == 0 || nonDigits(digits)) return NaN;
  let whole = joinDigits(digits);
  for (let at = start + 16; at < end; at++) {
    const digit = byteAt(at) - ZERO;
    if (digit > 9) return NaN;
    whole = whole * 10 + digit;
  }
  store<u8>(spelling, Spelling.Point);
  return nearestDouble(whole, shift - allDecimals);
}

/** The cell times 10^shift, or over 100 if it has a percent sign. Stores a Spelling at `spelling`. */
@inline
export function readNumber(cell: usize, end: usize, shift: i32, spelling: usize): f64 {
  const isNegative = byteAt(cell) == MINUS;
  const start = cell + <usize>isNegative;
  const size = end - start < 16 ? readShortNumber(start, end, shift, spelling) : readLong(start, end, shift, spelling);
  if (isNaN(size)) return readAnyNumber(cell, end, shift, spelling);
  return isNegative ? -size : size;
}

/** Adds quotes, spaces and percent signs. */
function readAnyNumber(start: usize, end: usize, shift: i32, spelling: usize): f64 {
  while (start < end && byteAt(start) == SPACE) start++;
  while (start < end && byteAt(end - 1) == SPACE) end--;
  if (start + 1 < end && byteAt(start) == QUOTE && byteAt(end - 1) == QUOTE) {
    start++;
    end--;
  }
  store<u8>(spelling, start == end ? Spelling.Missing : Spelling.Unread);
  if (start == end) return NaN;
  if (byteAt(end - 1) == PERCENT) {
    end -= start + 1 < end && byteAt(end - 2) == SPACE ? 2 : 1;
    shift = -2;
  }
  if (byteAt(start) == MINUS) return -readUnsigned(start + 1, end, shift, spelling);
  return readUnsigned(start, end, shift, spelling);
}

/** Adds decimal commas, thousands separators, exponents and up to 19 digits. */
function readUnsigned(start: usize, end: usize, shift: i32, spelling: usize): f64 {
  let digits: u64 = 0;
  let run = 0;
  let marks = 0;
  let firstMark: u32 = 0;
  let lastMark: u32 = 0;
  let mayBeGrouped = false;
  let at = start;
  for (; at < end; at++) {
    const byte = byteAt(at);
    if (byte - ZERO <= 9) {
      if (digits >= ROOM_FOR_A_DIGIT) return NaN;
      digits = digits * 10 + (byte - ZERO);
      run++;
      continue;
    }
    if (byte != POINT && byte != COMMA) break;
    if (marks++ == 0) {
      firstMark = byte;
      mayBeGrouped = isLeadingGroup(start, run);
    } else if (!mayBeGrouped || run != 3 || lastMark != firstMark) {
      return NaN;
    }
    lastMark = byte;
    run = 0;
  }
  const endsInGroup = marks > 1 && lastMark == firstMark;
  if (run == 0 || (endsInGroup && run != 3) || (marks > 1 && at < end)) return NaN;
  const isPoint = (lastMark == POINT) != endsInGroup;
  if (marks == 0) {
    store<u8>(spelling, Spelling.Unmarked);
  } else if (marks == 1 && mayBeGrouped && run == 3 && at == end) {
    store<u8>(spelling, isPoint ? Spelling.PointOrGroup : Spelling.CommaOrGroup);
  } else {
    store<u8>(spelling, isPoint ? Spelling.Point : Spelling.Comma);
  }
  const decimals = marks == 0 || endsInGroup ? 0 : run;
  return nearestDouble(digits, shift - decimals + (at < end ? readExponent(at, end) : 0));
}

/** Such as e-05. For anything else, a value so large that `nearestDouble` declines. */
function readExponent(start: usize, end: usize): i32 {
  const unreadable = 1 << 30;
  const sign = byteAt(start + 1);
  let at = sign == MINUS || sign == PLUS ? start + 2 : start + 1;
  if ((byteAt(start) | LOWER_CASE) != LETTER_E || at >= end || end - at > 3) return unreadable;
  let exponent = 0;
  for (; at < end; at++) {
    const digit = byteAt(at) - ZERO;
    if (digit > 9) return unreadable;
    exponent = exponent * 10 + digit;
  }
  return sign == MINUS ? -exponent : exponent;
}
