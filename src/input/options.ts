import { checkChoice, checkKeys, checkNumber, closedInterval, show, wholeNumber } from '../checks.js';
import { FINITE, NOT_NEGATIVE, POSITIVE, type Domain } from '../checks.js';
import { InputError } from '../errors.js';

/** A path, `-` for standard input, a file's bytes, or an object per row. `name` stands for the file in messages. */
export type Source =
  | string
  | { bytes: Uint8Array; name?: string }
  | { records: readonly Readonly<Record<string, unknown>>[]; name?: string };

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export const DECIMAL_MARKS = ['point', 'comma'] as const;
/** Each as a power of ten. */
export const RATE_UNITS = { decimal: 0, percent: -2, bp: -4 } as const;
export const MONEY_UNITS = { ones: 0, thousands: 3, millions: 6, billions: 9 } as const;

/** What a column can be declared to hold. */
export const COLUMN_ROLES = [
  'firm',
  'date',
  'equity',
  'price',
  'shares',
  'debt',
  'short_debt',
  'long_debt',
  'other_debt',
  'rate',
  'maturity',
  'equity_vol',
  'report_date',
  'link_start',
  'link_end',
] as const;

export type DateOrder = (typeof DATE_ORDERS)[number];
export type DecimalMark = (typeof DECIMAL_MARKS)[number];
export type RateUnit = keyof typeof RATE_UNITS;
/** A word, or a power of ten such as 1e4. */
export type MoneyUnit = keyof typeof MONEY_UNITS | number;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

/** How files are spelt, where that cannot be told from the files themselves. */
export interface FileOptions {
  encoding?: string;
  /** A workbook's sheet, by name or by position from 1. */
  sheet?: string | number;
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
  /** The most threads that scan a large file. By default the cores. Bytes in memory are read in the calling thread. */
  threads?: number;
  /** Lowers the limit on what a gzip or xlsx file may unpack to. */
  maxUnpackedBytes?: number;
}

export interface PanelOptions extends FileOptions {
  /** A file of statements, or one default point for every row. */
  debt?: Source | number;
  /** A file of dated rates, or one rate for every row. */
  rate?: Source | number;
  /** Turns prices into market capitalisation: the one firm's count of shares, or a file of counts. */
  shares?: Source | number;
  /** A file that maps the panel's securities to the companies of `debt`. */
  links?: Source;
  /** Days from a period's end until its statement counts, where it has no report date. 90 by default. */
  lag?: number;
  /** The default point is short debt, plus these times long and other debt. 0.5 and 0 by default. */
  longWeight?: number;
  otherWeight?: number;
  /** The header of a role's column; several where the files differ. */
  columns?: Partial<Record<ColumnRole, string | readonly string[]>>;
  equityUnit?: MoneyUnit;
  debtUnit?: MoneyUnit;
  rateUnit?: RateUnit;
}

export const DEFAULT_LAG = 90;
export const DEFAULT_LONG_WEIGHT = 0.5;
export const LAG: Domain = wholeNumber(0, 540);
export const WEIGHT: Domain = closedInterval(0, 1);
export const POWER_OF_TEN: Domain = {
  accepts: (x) => x === Number(`1e${Math.round(Math.log10(x))}`),
  description: `${Object.keys(MONEY_UNITS).join(', ')} or a power of ten such as 1e4`,
};

export function moneyExponent(unit: MoneyUnit | undefined): number | undefined {
  return typeof unit === 'number' ? Math.round(Math.log10(unit)) : unit && MONEY_UNITS[unit];
}

type Check = (name: string, value: unknown) => unknown;

export function checkSource(name: string, value: unknown): void {
  const { bytes, records } = Object(value) as { bytes?: unknown; records?: unknown };
  if (typeof value === 'string' || bytes instanceof Uint8Array || Array.isArray(records)) return;
  throw new InputError(`${name} must be a path, { bytes } or { records }, but is ${show(value)}.`);
}

function checkText(name: string, value: unknown): void {
  if (typeof value !== 'string' || value === '') throw new InputError(`${name} must be text, but is ${show(value)}.`);
}

function checkColumns(name: string, value: unknown): void {
  checkKeys(name, value, COLUMN_ROLES);
  for (const [role, headers] of Object.entries(value as object)) {
    for (const header of [headers].flat()) checkText(`${name}.${role}`, header);
  }
}

const number =
  (domain: Domain): Check =>
  (name, value) =>
    checkNumber(name, value, domain);
const choice =
  (choices: readonly string[]): Check =>
  (name, value) =>
    checkChoice(name, value, choices);
const numberOr =
  (domain: Domain, otherwise: Check): Check =>
  (name, value) =>
    (typeof value === 'number' ? number(domain) : otherwise)(name, value);

const FILE_CHECKS: Record<keyof FileOptions, Check> = {
  encoding: checkText,
  sheet: numberOr(wholeNumber(1), checkText),
  dateOrder: choice(DATE_ORDERS),
  decimal: choice(DECIMAL_MARKS),
  threads: number(wholeNumber(1)),
  maxUnpackedBytes: number(wholeNumber(1)),
};

const PANEL_CHECKS: Record<keyof PanelOptions, Check> = {
  ...FILE_CHECKS,
  debt: numberOr(NOT_NEGATIVE, checkSource),
  rate: numberOr(FINITE, checkSource),
  shares: numberOr(POSITIVE, checkSource),
  links: checkSource,
  lag: number(LAG),
  longWeight: number(WEIGHT),
  otherWeight: number(WEIGHT),
  columns: checkColumns,
  equityUnit: numberOr(POWER_OF_TEN, choice(Object.keys(MONEY_UNITS))),
  debtUnit: numberOr(POWER_OF_TEN, choice(Object.keys(MONEY_UNITS))),
  rateUnit: choice(Object.keys(RATE_UNITS)),
};

function checkOptions(options: object, checks: Record<string, Check>): void {
  checkKeys('options', options, Object.keys(checks));
  for (const [name, value] of Object.entries(options)) if (value !== undefined) checks[name](name, value);
}

export function checkFileOptions(options: FileOptions): void {
  checkOptions(options, FILE_CHECKS);
}

export function checkPanelOptions(options: PanelOptions): void {
  checkOptions(options, PANEL_CHECKS);
}
