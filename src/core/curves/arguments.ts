/** The curves that a caller gives, as quotes or as step functions, and their checks. */
import { checkSeries, FINITE, NOT_NEGATIVE, POSITIVE, type Domain } from '../../checks.js';
import { InputError } from '../../errors.js';
import type { Quotes } from './types.js';

export const RECOVERY: Domain = { accepts: (x) => x >= 0 && x < 1, description: 'a decimal from 0 to below 1' };

function checkList(name: string, value: ArrayLike<number>, domain: Domain): number[] {
  const list = [...checkSeries(name, value, domain)];
  if (list.length > 0) return list;
  throw new InputError(`${name} is empty. Give at least one number.`, 'invalid-value', name);
}

/** Two lists of an object: times, and a value in the domain for each time. */
function checkCurveLists(curve: object, timesName: string, name: string, domain: Domain): [number[], number[]] {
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

/** A step function: `levels[i]` holds on (times[i - 1], times[i]], and the last level for ever. */
export interface Steps {
  times: number[];
  levels: number[];
}

/** Checks a `ForwardCurve` or a `HazardCurve`, by the name of its levels. */
export function checkSteps(curve: object, name: 'forwards' | 'hazards'): Steps {
  const [times, levels] = checkCurveLists(curve, 'times', name, name === 'hazards' ? NOT_NEGATIVE : FINITE);
  const at = times.findIndex((time, index) => time <= times[index - 1]);
  if (at >= 0)
    throw new InputError(`times must rise, but ${times[at]} follows ${times[at - 1]}.`, 'invalid-value', 'times');
  return { times, levels };
}

export function levelAt({ times, levels }: Steps, time: number): number {
  return levels.at(times.findIndex((end) => time <= end)) as number;
}

export function integrate({ times, levels }: Steps, from: number, to: number): number {
  return levels.reduce((sum, level, at) => {
    const end = at === levels.length - 1 ? to : Math.min(times[at], to);
    return sum + level * Math.max(0, end - Math.max(times[at - 1] ?? 0, from));
  }, 0);
}

/** Overflow must not pass for a result. */
export function checkResult(what: string, value: number): number {
  if (Number.isFinite(value)) return value;
  throw new InputError(
    `The ${what} overflows with these values. Check that they are decimals, and times in years.`,
    'out-of-reach',
  );
}
