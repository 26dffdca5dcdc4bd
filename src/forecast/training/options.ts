import { checkChoice, checkKeys, checkNumber, wholeNumber, wrongValue } from '../../checks.js';
import { parseIsoDate } from '../../dates.js';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { listSome, quote } from '../../wording.js';
import { columnKey, findColumn } from '../covariates.js';
import { CONSTANT_TERM } from '../model.js';

export type Bounds = readonly [low: number, high: number];

/** The options of `firmvalue train`, by the same names in camel case. */
export interface ForecastOptions {
  /** Columns, or ratios such as `ebit/total_assets`. By default the forecast inputs that the rows have. */
  x?: readonly string[];
  /** How many years ahead get coefficients of their own. By default 5. */
  years?: number;
  /** YYYY-MM-DD: the date to which the events are complete. By default that of the last row. */
  outcomesUntil?: string;
  /**
   * By default each covariate is clipped at its 1st and 99th percentiles; false leaves them all as they are. An object
   * gives some of them bounds, or false, and its key `*` stands for the rest.
   */
  clip?: boolean | Record<string, Bounds | boolean>;
  /** Where the model is applied, a missing covariate takes its training median. */
  fill?: 'median';
}

export interface Training {
  years: number;
  /** In days since 1970-01-01. */
  until: number | undefined;
  fill: 'median' | undefined;
  clip: Record<string, Bounds | boolean>;
}

export const FORECAST_OPTION_NAMES = ['x', 'years', 'outcomesUntil', 'clip', 'fill'];
export const YEARS_AHEAD = wholeNumber(1, 50);
export const OTHER_COVARIATES = '*';

export function checkDay(name: string, text: unknown): number {
  const day = typeof text === 'string' ? parseIsoDate(text) : undefined;
  if (day === undefined) throw wrongValue(option(name), 'a date as YYYY-MM-DD', text);
  return day;
}

function checkNames(names: unknown): void {
  if (!Array.isArray(names) || names.length === 0 || !names.every((name) => typeof name === 'string' && name !== '')) {
    throw wrongValue(option('x'), 'a list of one or more names of columns', names);
  }
  if (!names.some((name) => columnKey(name) === CONSTANT_TERM)) return;
  throw new InputError(
    `Every model has a term "${CONSTANT_TERM}". Leave it out of ${option('x')}.`,
    'invalid-value',
    'x',
  );
}

function checkClip(clip: unknown = true): Training['clip'] {
  if (typeof clip === 'boolean') return { [OTHER_COVARIATES]: clip };
  if (typeof clip !== 'object' || clip === null || Array.isArray(clip)) {
    throw wrongValue(option('clip'), 'true, false or an object such as { dd: [-5, 20] }', clip);
  }
  for (const [name, bounds] of Object.entries(clip)) {
    const isPair =
      Array.isArray(bounds) && bounds.length === 2 && bounds.every(Number.isFinite) && bounds[0] < bounds[1];
    if (isPair || typeof bounds === 'boolean') continue;
    throw new InputError(
      `${option('clip')} must give ${quote(name)} two finite numbers, the lower first.`,
      'invalid-value',
      'clip',
    );
  }
  return clip as Training['clip'];
}

export function checkTraining(options: ForecastOptions, moreNames: readonly string[] = []): Training {
  checkKeys('the options', options, [...FORECAST_OPTION_NAMES, ...moreNames]);
  const { x, years = 5, outcomesUntil, clip, fill } = options;
  if (x !== undefined) checkNames(x);
  return {
    years: checkNumber(option('years'), years, YEARS_AHEAD),
    until: outcomesUntil === undefined ? undefined : checkDay('outcomesUntil', outcomesUntil),
    fill: fill === undefined ? undefined : checkChoice(option('fill'), fill, ['median'] as const),
    clip: checkClip(clip),
  };
}

/** For each covariate its bounds, or whether its percentiles are taken. */
export function clippingOf({ clip }: Training, names: readonly string[]): (Bounds | boolean)[] {
  const given = Object.keys(clip).filter((name) => name !== OTHER_COVARIATES);
  const unknown = given.find((name) => findColumn(name, names) === undefined);
  if (unknown !== undefined) {
    throw new InputError(
      `${option('clip')} names ${quote(unknown)}, which is not one of the covariates ${listSome(names, 30)}. Correct it, or add it to ${option('x')}.`,
      'missing-column',
      'clip',
    );
  }
  return names.map((name) => clip[findColumn(name, given) ?? OTHER_COVARIATES] ?? true);
}
