/** Making numbers and lists small enough for a page. */
import { groupBy } from '../core/stats/samples.js';
import { grouped } from './format.js';

/** Those that a double holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/**
 * Rounds to at least these decimals and significant digits. The page rounds again, so digits are added while the result
 * ends in 5 or is a power of ten. The second rounding then gives what rounding the exact value would.
 */
export function shorten(value: number, decimals: number = 3, leastDigits: number = 4): number {
  if (!Number.isFinite(value)) return value;
  const wholeDigits = Math.floor(Math.log10(Math.abs(value))) + 1;
  const needed = Math.max(leastDigits, wholeDigits + decimals);
  // Most numbers are far from a tie and end in neither 0 nor 5. Arithmetic rounds those several times as fast as text.
  const scale = POWERS_OF_TEN[needed - wholeDigits];
  const figures = Math.round(value * scale);
  if (needed < 14 && Math.abs(value * scale - figures) < 0.49 && figures % 5 !== 0) return figures / scale;
  for (let digits = needed; digits < 16; digits++) {
    const text = value.toExponential(digits - 1);
    if (!/^-?1\.0*e|5\.?0*e/.test(text) || Number(text) === value) return Number(text);
  }
  return value;
}

/** At most `most` of the items, evenly spaced, including the first and the last. */
export function thin<Item>(items: readonly Item[], most: number): Item[] {
  if (items.length <= most) return [...items];
  return Array.from({ length: most }, (_, at) => items[Math.round((at * (items.length - 1)) / (most - 1))]);
}

/** The sentence for a page's omissions, if a list is cut to its first `most` items. */
export function cutShort({ length }: readonly unknown[], most: number, items: string): string[] {
  return length > most ? [`Only the first ${grouped(most)} of ${grouped(length)} ${items} are shown.`] : [];
}

/** Each distinct name with its count, the commonest first. */
export function tally<Name>(names: readonly Name[]): { name: Name; count: number }[] {
  return [...groupBy(names, (name) => name)]
    .map(([name, own]) => ({ name, count: own.length }))
    .sort((a, b) => b.count - a.count);
}
