import { checkChoice, checkKeys, checkNumber, POSITIVE, show, wholeNumber } from '../checks.js';
import { parseIsoDate } from '../dates.js';
import { InputError } from '../errors.js';
import type { MethodName } from '../models/table.js';
import type { FitOptions, ModelName } from '../models/types.js';
import { PERIODS, type Period } from './calendar.js';
import type { Shard } from './shard.js';

/** The options of `firmvalue score`, by the same names in camel case. */
export interface ScoreOptions extends Omit<FitOptions, 'model' | 'method'> {
  model?: ModelName | readonly ModelName[] | 'all';
  /** Each model is fitted by those of these that it has. By default its first. */
  method?: MethodName | readonly MethodName[] | 'all';
  /** YYYY-MM-DD. Later rows are never used. By default the panel's last date. */
  asOf?: string;
  /** Gives a history: a score on each firm's last row of each period. */
  every?: Period;
  /** YYYY-MM-DD. The first date of a history; its windows still reach back before it. */
  from?: string;
  /** A length such as `1y`, `18m`, `26w` or `90d`, or a number of rows. */
  window?: string | number;
  minObservations?: number;
  periodsPerYear?: number;
  /** In years. By default the panel's maturity column, or 1. */
  maturity?: number;
  /** The maturity holds on a window's last row, and is longer on the rows before. */
  runDown?: boolean;
  /** Adds tests of normality, and a stable fit, of each window's implied asset returns. */
  diagnostics?: boolean;
  shard?: Shard;
}

export interface WindowLength {
  count: number;
  unit: 'months' | 'days' | 'rows';
}

/** When firms are scored and how their windows are cut. Dates are days since 1970-01-01. */
export interface Schedule {
  asOf: number | undefined;
  every: Period | undefined;
  from: number | undefined;
  window: WindowLength | undefined;
  minObservations: number | undefined;
  periodsPerYear: number | undefined;
  maturity: number | undefined;
  runDown: boolean;
}

export const SCORE_OPTION_NAMES: readonly (keyof ScoreOptions)[] = [
  ...(['model', 'method', 'debtChanges', 'drift', 'fixed', 'penalty', 'profile', 'horizons', 'diagnostics'] as const),
  ...([
    'asOf',
    'every',
    'from',
    'window',
    'minObservations',
    'periodsPerYear',
    'maturity',
    'runDown',
    'shard',
  ] as const),
];

export const OBSERVATION_COUNT = wholeNumber(1);

const WINDOW_UNITS: Record<string, WindowLength> = {
  y: { count: 12, unit: 'months' },
  q: { count: 3, unit: 'months' },
  m: { count: 1, unit: 'months' },
  w: { count: 7, unit: 'days' },
  d: { count: 1, unit: 'days' },
  '': { count: 1, unit: 'rows' },
};

function checkWindow(window: unknown): WindowLength {
  const parts = /^(\d{1,6}(?:\.\d+)?)([yqmwd]?)$/.exec(String(window).trim().toLowerCase());
  if (parts) {
    const { count, unit } = WINDOW_UNITS[parts[2]];
    const length = { count: count * Number(parts[1]), unit };
    if (wholeNumber(1, 1e6).accepts(length.count)) return length;
  }
  throw new InputError(
    `--window must be a length such as 1y, 18m, 26w or 90d, or a number of rows, but is ${show(window)}.`,
  );
}

function checkDate(name: string, text: unknown): number {
  const day = typeof text === 'string' ? parseIsoDate(text) : undefined;
  if (day === undefined) throw new InputError(`${name} must be a date as YYYY-MM-DD, but is ${show(text)}.`);
  return day;
}

function ifGiven<Value>(value: unknown, check: (value: unknown) => Value): Value | undefined {
  return value === undefined ? undefined : check(value);
}

export function checkSwitch(name: string, value: unknown): boolean {
  if (value === undefined || typeof value === 'boolean') return value === true;
  throw new InputError(`${name} must be true or false, but is ${show(value)}.`);
}

export function checkShard(shard: Shard): Shard {
  checkKeys('shard', shard, ['index', 'count']);
  const count = checkNumber('shard.count', shard.count, wholeNumber(1));
  return { index: checkNumber('shard.index', shard.index, wholeNumber(1, count)), count };
}

export function checkSchedule(options: ScoreOptions): Schedule {
  if (options.from !== undefined && options.every === undefined) {
    throw new InputError('--from starts a history. Add --every, or use --as-of for one date.');
  }
  return {
    asOf: ifGiven(options.asOf, (value) => checkDate('--as-of', value)),
    every: ifGiven(options.every, (value) => checkChoice('every', value, PERIODS)),
    from: ifGiven(options.from, (value) => checkDate('--from', value)),
    window: ifGiven(options.window, checkWindow),
    minObservations: ifGiven(options.minObservations, (value) =>
      checkNumber('minObservations', value, OBSERVATION_COUNT),
    ),
    periodsPerYear: ifGiven(options.periodsPerYear, (value) => checkNumber('periodsPerYear', value, POSITIVE)),
    maturity: ifGiven(options.maturity, (value) => checkNumber('maturity', value, POSITIVE)),
    runDown: checkSwitch('runDown', options.runDown),
  };
}
