import { InputError } from './errors.js';

/** The numbers that an argument may take, and how a message describes them. NaN passes no `accepts`. */
export interface Domain {
  accepts(value: number): boolean;
  description: string;
}

export const FINITE: Domain = { accepts: Number.isFinite, description: 'a finite number' };
export const POSITIVE: Domain = { accepts: (x) => x > 0 && x < Infinity, description: 'a finite number above 0' };
export const NOT_NEGATIVE: Domain = {
  accepts: (x) => x >= 0 && x < Infinity,
  description: 'a finite number, 0 or more',
};

export function closedInterval(low: number, high: number): Domain {
  return { accepts: (x) => x >= low && x <= high, description: `a number from ${low} to ${high}` };
}

export function wholeNumber(low: number, high: number = Number.MAX_SAFE_INTEGER): Domain {
  const range = high === Number.MAX_SAFE_INTEGER ? `, ${low} or more` : ` from ${low} to ${high}`;
  return { accepts: (x) => Number.isInteger(x) && x >= low && x <= high, description: `a whole number${range}` };
}

/** How a message shows what it was given. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (value === undefined) return 'missing';
  return typeof value === 'object' && value !== null ? `a value of type ${value.constructor?.name}` : String(value);
}

export function checkNumber(name: string, value: unknown, domain: Domain): number {
  if (typeof value === 'number' && domain.accepts(value)) return value;
  throw new InputError(`${name} must be ${domain.description}, but is ${show(value)}.`);
}

export function checkChoice<Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw new InputError(`${name} must be one of ${choices.join(', ')}, but is ${show(value)}.`);
}

/** Refuses what is not an object, and unknown keys: a misspelt option must not silently become its default. */
export function checkKeys(name: string, value: unknown, known: readonly string[]): void {
  if (typeof value !== 'object' || value === null) {
    throw new InputError(`${name} must be an object with ${known.join(', ')}, but is ${show(value)}.`);
  }
  for (const key in value) {
    if (!known.includes(key)) throw new InputError(`Unknown ${key} in ${name}. Use ${known.join(', ')}.`);
  }
}
