import { closedInterval, FINITE, NOT_NEGATIVE, POSITIVE, wholeNumber, type Domain } from '../checks.js';
import { DEBT_BASES } from '../debt-basis.js';
import { choice, list, number, parseDecimal, TEXT, type Kind } from '../core/options/kinds.js';
import type { OptionsOf, OptionTable } from '../core/options/table.js';
import { FILE_OPTIONS, SOURCES, sourceOrNumber, type Sources } from '../io/options.js';
import { alternatives } from '../wording.js';
import { FIELDS } from './fields.js';
import { columnsOption } from './reader-options.js';

/** Each unit is given as a power of ten. */
export const RATE_UNITS = { decimal: 0, percent: -2, bp: -4 } as const;
const MONEY_UNITS = { ones: 0, thousands: 3, millions: 6, billions: 9 } as const;

/** A role is what the user can declare a column to hold. */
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
/** A unit of money is a word, or a power of ten such as 1e4. */
export type MoneyUnit = keyof typeof MONEY_UNITS | number;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

export const DEFAULT_LAG = 90;
export const DEFAULT_LONG_WEIGHT = 0.5;
export const LAG: Domain = wholeNumber(0, 540);
const WEIGHT: Domain = closedInterval(0, 1);
const POWER_OF_TEN: Domain = {
  accepts: (x) => x === Number(`1e${Math.round(Math.log10(x))}`),
  description: `${Object.keys(MONEY_UNITS).join(', ')} or a power of ten such as 1e4`,
};

export function moneyExponent(unit: MoneyUnit | undefined): number | undefined {
  return typeof unit === 'number' ? Math.round(Math.log10(unit)) : unit && MONEY_UNITS[unit];
}

const MONEY_SYNONYMS = {
  units: 'ones',
  thousand: 'thousands',
  million: 'millions',
  billion: 'billions',
  k: 'thousands',
  m: 'millions',
  bn: 'billions',
} as const;
const MONEY_WORD = choice(Object.keys(MONEY_UNITS) as (keyof typeof MONEY_UNITS)[], MONEY_SYNONYMS);
const MONEY_WORDS = Object.keys({ ...MONEY_UNITS, ...MONEY_SYNONYMS });

const MONEY_UNIT: Kind<MoneyUnit> = {
  placeholder: 'unit',
  parse: (text) => (MONEY_WORDS.includes(text.toLowerCase()) ? MONEY_WORD : number(POWER_OF_TEN)).parse(text),
  check: (name, value) => (typeof value === 'number' ? number(POWER_OF_TEN) : MONEY_WORD).check(name, value),
  schema: { anyOf: [MONEY_WORD.schema, { type: 'number' }] },
};

export const RATE_UNIT: Kind<RateUnit> = {
  ...choice(Object.keys(RATE_UNITS) as RateUnit[], { '%': 'percent', bps: 'bp' }),
  placeholder: 'unit',
};

/** A flag's `4.5%` stays text until `withRateUnit` reads it, because it also gives the unit. */
const RATES: Kind<Sources | number> = {
  ...sourceOrNumber(FINITE),
  parse: (text) => (text.includes('%') ? text : sourceOrNumber(FINITE).parse(text)),
};

const MONEY = 'ones, thousands, millions, billions or a power of ten';

/** The options of `readPanel`, and the input flags of every command that reads a panel. */
export const PANEL_OPTIONS = {
  /** This is a file of statements, or one default point for every row. */
  debt: {
    kind: sourceOrNumber(NOT_NEGATIVE),
    help: `Take the debt from this file of financial statements, or use this one amount on every row. The debt serves
      as the default point: the value of assets below which a firm defaults. The default is the panel's own debt.`,
  },
  /** This is a file of dated rates, or one rate for every row. */
  rate: {
    kind: RATES,
    help: `Take the risk-free rate from this file of dated rates, or use one rate such as 4.5% or 0.045. It is read as
      continuously compounded. The default is the panel's own rate.`,
  },
  /** This turns prices into market capitalisation. It is one firm's count of shares, or a file of counts. */
  shares: {
    kind: sourceOrNumber(POSITIVE),
    placeholder: 'number|file',
    help: `Multiply share prices by the shares outstanding in this file, or by this number, to get market
      capitalisation.`,
  },
  /** This file maps the panel's securities to the companies of `debt`. */
  links: {
    kind: SOURCES,
    help: `Match the panel's securities to the companies in --debt through this table, such as CRSP's links or the
      SEC's company_tickers.json.`,
  },
  /** A statement without a report date counts this many days after its period's end. The default is 90. */
  lag: {
    kind: number(LAG),
    placeholder: 'days',
    help: `Treat a statement without a report date as published this many days (0 to 540) after its period ends. The
      default is ${DEFAULT_LAG}.`,
  },
  /** The default point is short debt plus this share of long debt. The default is 0.5. */
  longWeight: {
    kind: number(WEIGHT),
    placeholder: 'weight',
    help: `Add this share (0 to 1) of long-term debt to short-term debt to make the default point. The default is
      ${DEFAULT_LONG_WEIGHT}.`,
  },
  otherWeight: {
    kind: number(WEIGHT),
    placeholder: 'weight',
    help: 'Add this share (0 to 1) of the column other_debt to the default point. The default is 0.',
  },
  /** This says what the default point is made of, which the forecast allows for. By default its columns decide. */
  debtBasis: {
    kind: choice(DEBT_BASES),
    placeholder: 'basis',
    help: `Tell the forecast what the default point is made of: ${alternatives(DEBT_BASES)}. By default the columns
      that were read decide.`,
  },
  /** This gives the header of each role's column, or several headers where the files differ. */
  columns: columnsOption(COLUMN_ROLES),
  /** These columns of the panel or the statements are copied into the scores, as known on each score's date. */
  keep: {
    kind: list(TEXT),
    placeholder: 'columns',
    help: 'Copy these columns of the panel or the statements into the scores, as in sector,country.',
  },
  /** Where rows of one firm and date conflict, none is used by default. */
  duplicates: {
    kind: choice(['refuse', 'last']),
    placeholder: 'rule',
    help: `Decide between conflicting rows for one firm and date: "refuse" fails the fits that need them, and "last" takes
      the last row. The default is refuse.`,
  },
  equityUnit: {
    kind: MONEY_UNIT,
    help: `Read market capitalisation in this unit: ${MONEY}. The scores convert it to ones. By default the file's
      headers or its vendor decide, or else the unit is ones.`,
  },
  debtUnit: { kind: MONEY_UNIT, help: 'Read debt in this unit, with the same choices and default as --equity-unit.' },
  rateUnit: {
    kind: RATE_UNIT,
    help: `Read rates as decimal, percent or bp (basis points). By default the file's headers or its vendor decide,
      and other rates are decimals.`,
  },
  ...FILE_OPTIONS,
} satisfies OptionTable;

export type PanelOptions = OptionsOf<typeof PANEL_OPTIONS>;

/** This lets the compiler know the kept columns' names, which become fields of the scores. */
export interface OptionsKeeping<Kept extends string> extends PanelOptions {
  keep?: readonly Kept[];
}

/** `--rate 4.5%` stays text when flags are parsed, because its % sign must also set `rateUnit`. */
export function withRateUnit<Options extends Pick<PanelOptions, 'rate' | 'rateUnit'>>(options: Options): Options {
  const rate = typeof options.rate === 'string' && options.rate.includes('%') ? parseDecimal(options.rate) : NaN;
  return Number.isNaN(rate) ? options : { ...options, rate, rateUnit: 'decimal' };
}
