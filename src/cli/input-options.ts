/** The flags that say how input is read, and their conversion to the readers' options. */
import { InvalidArgumentError, type Command } from 'commander';
import { COLUMN_ROLES, DEFAULT_LAG, DEFAULT_LONG_WEIGHT } from '../panel/options.js';
import { DATE_ORDERS, DECIMAL_MARKS } from '../tables/options.js';
import { LAG, MONEY_UNITS, POWER_OF_TEN, RATE_UNITS, WEIGHT } from '../panel/options.js';
import type { MoneyUnit, PanelOptions, RateUnit } from '../panel/options.js';
import type { FileOptions } from '../tables/options.js';
import { numberIn, oneOf, parseDecimal, type Parser } from './arguments.js';

export type FileFlags = Pick<FileOptions, 'encoding' | 'sheet' | 'dateOrder' | 'decimal' | 'threads'>;

export interface InputFlags
  extends FileFlags, Pick<PanelOptions, 'lag' | 'longWeight' | 'otherWeight' | 'equityUnit' | 'debtUnit' | 'rateUnit'> {
  debt?: string;
  rate?: string;
  shares?: string;
  links?: string;
  column?: Record<string, string[]>;
}

const SYNONYMS = new Map(
  Object.entries({
    'day-first': 'dmy',
    'month-first': 'mdy',
    'year-first': 'ymd',
    '.': 'point',
    ',': 'comma',
    '%': 'percent',
    bps: 'bp',
    units: 'ones',
    thousand: 'thousands',
    million: 'millions',
    billion: 'billions',
    k: 'thousands',
    m: 'millions',
    bn: 'billions',
  }),
);

function standardWord(text: string): string {
  return SYNONYMS.get(text.toLowerCase()) ?? text.toLowerCase();
}

function word<Choice extends string>(choices: readonly Choice[]): Parser<Choice> {
  return (text) => oneOf(choices)(standardWord(text));
}

function parseMoneyUnit(text: string): MoneyUnit {
  const unit = standardWord(text);
  return Object.hasOwn(MONEY_UNITS, unit) ? (unit as MoneyUnit) : numberIn(POWER_OF_TEN)(text);
}

export function parseRateUnit(text: string): RateUnit {
  const units = Object.keys(RATE_UNITS) as RateUnit[];
  return units.find((unit) => Number(`1e${RATE_UNITS[unit]}`) === parseDecimal(text)) ?? word(units)(text);
}

/** Pairs may stand together between commas, and a header may itself hold a comma. */
function collectColumns(text: string, earlier: Record<string, string[]> = {}): Record<string, string[]> {
  const columns = { ...earlier };
  for (const pair of text.split(/,(?=\s*[\w-]+=)/)) {
    const parts = /^([^=]+)=(.+)$/s.exec(pair);
    if (!parts) throw new InvalidArgumentError('Write role=name, as in equity=MktCap.');
    const role = oneOf(COLUMN_ROLES)(parts[1].trim().toLowerCase().replace('-', '_'));
    columns[role] = [...(columns[role] ?? []), parts[2]];
  }
  return columns;
}

/** For every command that reads a file. */
export function addFileOptions(command: Command): Command {
  return command
    .option('--encoding <name>', 'encoding of text files, such as windows-1252, gb18030, big5 or shift_jis')
    .option('--sheet <name>', 'sheet of a workbook, by name or position')
    .option('--date-order <order>', 'how to read 01/02/2024: dmy, mdy or ymd', word(DATE_ORDERS))
    .option('--decimal <mark>', 'decimal mark, which settles 1.234: point or comma', word(DECIMAL_MARKS));
}

/** For every command that reads a panel. */
export function addInputOptions(command: Command): Command {
  const money = 'ones, thousands, millions, billions or a power of ten';
  command
    .option('--debt <file|number>', 'statements to join, or one default point for every row')
    .option('--rate <file|number>', 'dated rates to join, or one rate such as 4.5% or 0.045')
    .option('--shares <number|file>', 'shares outstanding, for a panel of prices')
    .option('--links <file>', "map from the panel's securities to the companies of --debt")
    .option('--lag <days>', `delay of a statement without a report date (default: ${DEFAULT_LAG})`, numberIn(LAG))
    .option('--long-weight <weight>', `weight of long debt (default: ${DEFAULT_LONG_WEIGHT})`, numberIn(WEIGHT))
    .option('--other-weight <weight>', 'weight of other debt (default: 0)', numberIn(WEIGHT))
    .option('--column <role=name>', `name a column; repeatable. Roles: ${COLUMN_ROLES.join(', ')}`, collectColumns)
    .option('--equity-unit <unit>', `unit of market capitalisation: ${money}`, parseMoneyUnit)
    .option('--debt-unit <unit>', `unit of debt: ${money}`, parseMoneyUnit)
    .option('--rate-unit <unit>', 'unit of rates: decimal, percent or bp', parseRateUnit);
  return addFileOptions(command);
}

/** Picks the options of `readTable` from all of a command's flags. */
export function fileOptions({ encoding, sheet, dateOrder, decimal, threads }: FileFlags): FileOptions {
  return { encoding, sheet, dateOrder, decimal, threads };
}

function numberOrPath(text: string | undefined): number | string | undefined {
  const value = parseDecimal(text ?? '');
  return Number.isNaN(value) ? text : value;
}

/** Picks the options of `readPanel` from all of a command's flags. */
export function panelOptions(flags: InputFlags): PanelOptions {
  const { links, lag, longWeight, otherWeight, equityUnit, debtUnit } = flags;
  const rate = numberOrPath(flags.rate);
  const isInPercent = typeof rate === 'number' && flags.rate?.includes('%');
  return {
    ...fileOptions(flags),
    ...{ links, lag, longWeight, otherWeight, equityUnit, debtUnit, rate },
    debt: numberOrPath(flags.debt),
    shares: numberOrPath(flags.shares),
    columns: flags.column,
    rateUnit: isInPercent ? 'decimal' : flags.rateUnit,
  };
}
