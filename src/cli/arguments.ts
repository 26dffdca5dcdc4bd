/** Parsers for the values of options. Commander puts the option's name in front of their messages. */
import { InvalidArgumentError } from 'commander';
import { FINITE, type Domain } from '../checks.js';
import { parseIsoDate } from '../dates.js';

export type Parser<Value> = (text: string) => Value;

const DECIMAL = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:e([+-]?\d+))?\s*(%?)$/i;

/** `4.5%` and `0.045` give the same bits, as the point is moved in the text. NaN for anything else, such as '' or 0x10. */
export function parseDecimal(text: string): number {
  const parts = DECIMAL.exec(text.trim());
  return parts ? Number(`${parts[1]}e${Number(parts[2] ?? 0) - (parts[3] ? 2 : 0)}`) : NaN;
}

export function numberIn(domain: Domain): Parser<number> {
  return (text) => {
    const value = parseDecimal(text);
    if (!domain.accepts(value)) throw new InvalidArgumentError(`Give ${domain.description}.`);
    return value;
  };
}

/** A rate or drift. A bare 3.5 is far more often 3.5% than 350%, so it is refused rather than guessed. */
export function parseRate(text: string): number {
  const value = numberIn(FINITE)(text);
  if (Math.abs(value) >= 1 && !text.includes('%')) {
    throw new InvalidArgumentError(
      `Write ${text}% if that is per cent, or ${value * 100}% if it is meant as it stands.`,
    );
  }
  return value;
}

export function oneOf<Choice extends string>(choices: readonly Choice[]): Parser<Choice> {
  return (text) => {
    if (!choices.includes(text as Choice)) throw new InvalidArgumentError(`Choose from ${choices.join(', ')}.`);
    return text as Choice;
  };
}

/** Items between commas, each kept once. */
export function listOf<Item>(parseItem: Parser<Item>): Parser<Item[]> {
  return (text) => [...new Set(text.split(',').map((item) => parseItem(item.trim())))];
}

/** Days since 1970-01-01. */
export function parseDate(text: string): number {
  const day = parseIsoDate(text);
  if (day === undefined) throw new InvalidArgumentError('Give a date as YYYY-MM-DD.');
  return day;
}

/** For a repeatable option of `name=number` pairs, which may also stand together between commas. */
export function collectParameters(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const pairs = text.split(',').map((pair): [string, number] => {
    const [name, value, ...rest] = pair.split('=');
    if (value === undefined || rest.length > 0) throw new InvalidArgumentError('Write name=number, as in sigma=0.25.');
    return [parameterName(name.trim()), numberIn(FINITE)(value)];
  });
  return { ...earlier, ...Object.fromEntries(pairs) };
}

/** A parameter may be spelt as its column is: `barrier_ratio` is `barrierRatio`. */
export function parameterName(text: string): string {
  return text.replace(/(?<=[a-z]{2})[_-]([a-z])/g, (_, letter: string) => letter.toUpperCase());
}
