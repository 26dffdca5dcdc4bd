/** Checks that the functions on curves share. */
import { checkKeys, checkNumber, checkSeries, NOT_NEGATIVE, POSITIVE, type Domain } from '../../checks.js';
import { InputError } from '../../errors.js';
import type { Quotes } from './types.js';

export const RECOVERY: Domain = { accepts: (x) => x >= 0 && x < 1, description: 'a decimal from 0 to below 1' };

/** An object with exactly these numbers. */
export function checkFields(name: string, value: unknown, domains: Record<string, Domain>): Record<string, number> {
  checkKeys(name, value, Object.keys(domains));
  const fields = value as Record<string, number>;
  for (const key in domains) checkNumber(key, fields[key], domains[key]);
  return fields;
}

function checkList(name: string, value: ArrayLike<number>, domain: Domain): number[] {
  const list = [...checkSeries(name, value, domain)];
  if (list.length > 0) return list;
  throw new InputError(`${name} is empty. Give at least one number.`, 'invalid-value', name);
}

/** Two lists of an object: times, and a value in the domain for each time. */
export function checkCurveLists(curve: object, timesName: string, name: string, domain: Domain): [number[], number[]] {
  const times = checkList(timesName, Object(curve)[timesName], POSITIVE);
  const values = checkList(name, Object(curve)[name], domain);
  if (times.length === values.length) return [times, values];
  const cause = `${timesName} has ${times.length} numbers and ${name} has ${values.length}`;
  throw new InputError(`${cause}. Give as many of each.`, 'invalid-value');
}

export interface CheckedQuotes {
  maturities: number[];
  spreads: number[];
}

export function checkQuotes(quotes: Quotes): CheckedQuotes {
  const [maturities, spreads] = checkCurveLists(quotes, 'maturities', 'spreads', NOT_NEGATIVE);
  const repeated = maturities.toSorted((a, b) => a - b).find((maturity, at, sorted) => maturity === sorted[at - 1]);
  if (repeated !== undefined)
    throw new InputError(`The maturity ${repeated} comes twice. Give it one spread.`, 'invalid-value');
  return { maturities, spreads };
}

export function byMaturity({ maturities, spreads }: CheckedQuotes): { maturity: number; spread: number }[] {
  return maturities.map((maturity, at) => ({ maturity, spread: spreads[at] })).sort((a, b) => a.maturity - b.maturity);
}

/** Overflow must not pass for a result. */
export function checkResult(what: string, value: number): number {
  if (Number.isFinite(value)) return value;
  throw new InputError(
    `The ${what} overflows with these values. Check that they are decimals, and times in years.`,
    'out-of-reach',
  );
}
