import { checkKeys, closedInterval, wholeNumber } from '../checks.js';
import { FINITE, NOT_NEGATIVE, POSITIVE, type Domain } from '../checks.js';
import { checkOptions, checkSource, checkText, choice, FILE_CHECKS, number, numberOr } from '../tables/options.js';
import type { Check, FileOptions, Source } from '../tables/options.js';
import { FIELDS } from './fields.js';

/** Each as a power of ten. */
export const RATE_UNITS = { decimal: 0, percent: -2, bp: -4 } as const;
export const MONEY_UNITS = { ones: 0, thousands: 3, millions: 6, billions: 9 } as const;

/** What a column can be declared to hold. */
export const COLUMN_ROLES = [
  'firm',
  'date',
  ...FIELDS.map(({ role }) => role),
  'price',
  'shares',
  'short_debt',
  'long_debt',
  'other_debt',
  'report_date',
  'link_start',
  'link_end',
] as const;

export type RateUnit = keyof typeof RATE_UNITS;
/** A word, or a power of ten such as 1e4. */
export type MoneyUnit = keyof typeof MONEY_UNITS | number;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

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

function checkColumns(name: string, value: unknown): void {
  checkKeys(name, value, COLUMN_ROLES);
  for (const [role, headers] of Object.entries(value as object)) {
    for (const header of [headers].flat()) checkText(`${name}.${role}`, header);
  }
}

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

export function checkPanelOptions(options: PanelOptions): void {
  checkOptions(options, PANEL_CHECKS);
}
