/**
 * Most files hold only decimals of up to eight digits. A block of them is kept at 32 bits a number, without its
 * spellings, which is less than half the memory: 28 bits of signed digits, then 4 for the power of ten.
 * assembly/scan/numbers.ts writes them.
 */
import type { Block, NumberColumn } from '../grid.js';
import { Spelling } from './numbers.js';

/** Stands in the kernel's output for a number that does not fit. */
export const NOT_SHORT = -(2 ** 31);

const LEAST_EXPONENT = -8;
const MISSING = 15;
const MULTIPLIERS = Float64Array.of(1, 1, 1, 1, 1, 1, 1, 1, 1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, NaN);
const DIVISORS = Float64Array.of(1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 1e2, 1e1, 1, 1, 1, 1, 1, 1, 1, 1);

/** Only one of the two operations rounds, so this is the nearest double. */
export function fromShort(code: number): number {
  return ((code >> 4) * MULTIPLIERS[code & 15]) / DIVISORS[code & 15];
}

export function numberAt({ numbers }: Block, place: number): number {
  return numbers instanceof Int32Array ? fromShort(numbers[place]) : numbers[place];
}

export function numbersOf({ numbers }: Block): Float64Array {
  return numbers instanceof Int32Array ? new Float64Array(numbers).map(fromShort) : numbers;
}

function spellingOf(code: number, shift: number): number {
  const [digits, decimals] = [Math.abs(code >> 4), shift - (code & 15) - LEAST_EXPONENT];
  if ((code & 15) === MISSING) return Spelling.Missing;
  if (decimals === 3 && digits >= 1e3 && digits < 1e6) return Spelling.PointOrGroup;
  return decimals > 0 ? Spelling.Point : Spelling.Unmarked;
}

/** Gives a block doubles and spellings, so that its numbers can be changed. */
export function widen(block: Block, columns: readonly NumberColumn[]): void {
  if (!(block.numbers instanceof Int32Array)) return;
  block.spellings = Uint8Array.from(block.numbers, (code, at) => spellingOf(code, columns[at % columns.length].shift));
  block.numbers = numbersOf(block);
}
