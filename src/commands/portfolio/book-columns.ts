/** The headers and values that each column of a book accepts. */
import { closedInterval, show, type Domain } from '../../checks.js';

/** In a table of columns, the key is both the usual header and the role by which a user names another. */
export interface BookColumn extends Partial<Domain> {
  /** Other headers, as `wordsOf` joins them. */
  aliases?: readonly string[];
  /** What a unit in the header is converted to. A share may be given in per cent, and years in months or days. */
  unit?: 'share' | 'years' | 'millions';
  /** In a column of words, the number that each stands for, by the word in lower case and without spaces or hyphens. */
  words?: Readonly<Record<string, number>>;
}

export const SHARE = { ...closedInterval(0, 1), unit: 'share' } as const;
/** The bound keeps the squares of losses finite. */
export const AMOUNT: Domain = { accepts: (x) => x >= 0 && x <= 1e100, description: 'a finite number, 0 or more' };
const LOADING: BookColumn = { ...SHARE, accepts: (x) => Math.abs(x) < 1, description: 'a number between -1 and 1' };

export const OBLIGOR_COLUMNS = {
  exposure: { ...AMOUNT, aliases: ['ead', 'exposureatdefault'] },
  lgd: { ...SHARE, aliases: ['lossgivendefault'] },
  pd: { ...SHARE, aliases: ['probabilityofdefault', 'defaultprobability'] },
  sector: { aliases: ['industry'] },
  market_loading: LOADING,
  sector_loading: LOADING,
  pd_through_cycle: SHARE,
  large_financial: { words: { 1: 1, true: 1, yes: 1, y: 1, 0: 0, false: 0, no: 0, n: 0 }, description: '1 or 0' },
  // No firm sells more, so a larger number is in another unit.
  sales: { ...closedInterval(0, 2e6), description: 'millions of euros, from 0 to 2,000,000', unit: 'millions' },
  maturity: {
    aliases: ['remainingmaturity', 'effectivematurity'],
    accepts: (x) => x > 0 && x <= 100,
    description: 'a number of years above 0 and up to 100',
    unit: 'years',
  },
} satisfies Record<string, BookColumn>;

export type ObligorRole = keyof typeof OBLIGOR_COLUMNS;

/** What is wrong with a value, as a phrase that follows the column's name. */
export function faultOf({ accepts, description, unit }: BookColumn, value: unknown): string | undefined {
  if (typeof value === 'number' && accepts?.(value)) return undefined;
  const isPercent = unit === 'share' && typeof value === 'number' && accepts?.(value / 100);
  const cure = isPercent ? ` If that is per cent, write ${Number(`${value}e-2`)}.` : '';
  return `must be ${description}, but is ${show(value)}.${cure}`;
}
