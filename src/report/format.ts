/** Numbers and dates as an analyst reads them. Each gives a dash for NaN. */
import { formatDate } from '../dates.js';

export const MISSING = '–';
export const BASIS_POINTS = 1e4;
/** Below this, per cent would be mostly zeros. */
const LEAST_PERCENT = 1e-4;

export type Format = (value: number) => string;

export function significant(value: number, digits: number = 4): number {
  return Number(value.toPrecision(digits));
}

/** Such as 50,000. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

function orMissing(format: Format): Format {
  return (value) => (Number.isNaN(value) ? MISSING : format(value).replace(/^-/, '−').replace('Infinity', '∞'));
}

export function fixed(decimals: number): Format {
  return orMissing((value) => value.toFixed(decimals).replace(/^-(?=[0.]+$)/, ''));
}

export function signed(decimals: number): Format {
  return (value) => (Number(value.toFixed(decimals)) > 0 ? '+' : '') + fixed(decimals)(value);
}

/** A share strictly between 0 and 1 is never shown as 0% or 100%. */
export function percent(decimals: number): Format {
  const least = 10 ** -decimals;
  return orMissing((value) => {
    const text = fixed(decimals)(100 * value);
    if (Number(text) === 0 && value > 0) return `<${least.toFixed(decimals)}%`;
    return Number(text) === 100 && value < 1 ? `>${(100 - least).toFixed(decimals)}%` : `${text}%`;
  });
}

export const distance = fixed(2);

export const probability = orMissing((pd) => {
  if (pd === 0) return '0';
  if (pd === 1) return '100%';
  if (pd >= 0.9995) return '>99.9%';
  return pd < LEAST_PERCENT ? pd.toExponential(1) : `${(100 * pd).toPrecision(pd < 0.01 ? 2 : 3)}%`;
});

/** A forecast is accurate to two significant figures at best. */
export const forecast = orMissing((pd) =>
  pd < LEAST_PERCENT || pd >= 0.995 ? probability(pd) : `${(100 * pd).toPrecision(2)}%`,
);

/** For a threshold or a mark on an axis, which has only the digits that it needs. */
export function roundProbability(pd: number): string {
  return pd > 0 && pd < 0.99 * LEAST_PERCENT ? significant(pd, 6).toExponential() : `${significant(100 * pd, 6)}%`;
}

export const pValue = orMissing((p) => (p < 0.001 ? '<0.001' : p.toFixed(3)));

/** It is made on first use, because making it would add 15 ms to every start of the library. */
let compactFormat: Intl.NumberFormat | undefined;

/** Such as 120K or 99.56B. */
export const compact = orMissing((value) =>
  (compactFormat ??= new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 })).format(value),
);

export const general = orMissing((value) => {
  const size = Math.abs(value);
  if (size >= 1e9 && size < 1e15) return compact(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e9)) return significant(value).toExponential().replace('e+', 'e');
  return size >= 1000 ? grouped(Math.round(value)) : String(significant(value));
});

/** Rounds to significant figures. `mark` goes before a number whose trailing zeros would look exact. */
function toFigures(digits: number, mark: string): Format {
  return orMissing((value) => {
    const rounded = significant(value, digits);
    const size = Math.abs(rounded);
    return size >= 1e6 && size < 1e15 ? compact(rounded) : `${size >= 1000 ? mark : ''}${general(rounded)}`;
  });
}

export const roughly = toFigures(3, '≈');

/** An estimate, with its standard error if it has one. */
export function withError(value: number, error: number = NaN): string {
  return error > 0 ? `${general(value)} ± ${toFigures(2, '')(error)}` : general(value);
}

export const basisPoints = orMissing((spread) =>
  spread >= 0.1 ? grouped(Math.round(BASIS_POINTS * spread)) : fixed(1)(BASIS_POINTS * spread),
);

export function date(day: number): string {
  return Number.isNaN(day) ? MISSING : formatDate(day);
}

export function years(horizon: number): string {
  return `${significant(horizon)} ${horizon === 1 ? 'year' : 'years'}`;
}
