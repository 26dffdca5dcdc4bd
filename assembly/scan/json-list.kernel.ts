/** Reads a JSON array of plain numbers, several times as fast as JSON.parse and to the same bits. */
import { Vector } from '../math/vector';
import { byteAt, COMMA, MINUS, POINT, SPACE, ZERO } from './cells';
import { nearestDouble } from './decimal';

export * from '../arena';

const CLOSING_BRACKET: u32 = 0x5d;
/** Any number of this many digits fits 64 bits. */
const MOST_DIGITS: usize = 19;

/**
 * Reads from just after the opening bracket, in text that ends with a zero byte. Returns the count of numbers, or 0 to
 * decline: at anything but decimals without an exponent, each after at most one space.
 */
export function readList(at: usize, values: Vector): i32 {
  for (let count = 0; count < values.length; count++) {
    if (byteAt(at) == SPACE) at++;
    const isNegative = byteAt(at) == MINUS;
    if (isNegative) at++;
    const start = at;
    let digits: u64 = 0;
    for (; byteAt(at) - ZERO <= 9; at++) digits = 10 * digits + (byteAt(at) - ZERO);
    const wholes = at - start;
    if (wholes == 0 || (wholes > 1 && byteAt(start) == ZERO)) return 0;
    let decimals: usize = 0;
    if (byteAt(at) == POINT) {
      const first = ++at;
      for (; byteAt(at) - ZERO <= 9; at++) digits = 10 * digits + (byteAt(at) - ZERO);
      decimals = at - first;
      if (decimals == 0) return 0;
    }
    const size = nearestDouble(digits, -(<i32>decimals));
    if (wholes + decimals > MOST_DIGITS || isNaN(size)) return 0;
    values[count] = isNegative ? -size : size;
    if (byteAt(at) == CLOSING_BRACKET) return count + 1;
    if (byteAt(at++) != COMMA) return 0;
  }
  return 0;
}
