import { wholeNumber, wrongValue, type Domain } from '../checks.js';
import { choice, mustBe, number, parseDecimal, TEXT, type JsonSchema, type Kind } from '../core/options/kinds.js';
import type { OptionsOf, OptionTable } from '../core/options/table.js';
import { dayInZone } from './cells/time-zones.js';

/**
 * A source is a path, `-` for standard input, a file's bytes, an object for each row, or an array for each column.
 * Messages call it by its `name`.
 */
export type Source =
  | string
  | { bytes: Uint8Array; name?: string }
  | { records: readonly object[]; name?: string }
  | { columns: Readonly<Record<string, ArrayLike<unknown> | number | Date | undefined>>; name?: string };

/** Several sources are read as one table. A path may be that of a folder or a zip. */
export type Sources = Source | readonly Source[];

const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
const DECIMAL_MARKS = ['point', 'comma'] as const;

export type DateOrder = (typeof DATE_ORDERS)[number];
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export function isSource(value: unknown): value is Source {
  const { bytes, records, columns } = Object(value) as Record<string, unknown>;
  const hasColumns = typeof columns === 'object' && columns !== null && !Array.isArray(columns);
  return typeof value === 'string' || bytes instanceof Uint8Array || Array.isArray(records) || hasColumns;
}

export function checkSource(name: string, value: unknown): void {
  if (!isSource(value)) throw wrongValue(name, 'a path, { bytes }, { records } or { columns }', value);
}

export function checkSources(name: string, value: unknown): void {
  if (!Array.isArray(value)) return checkSource(name, value);
  if (value.length === 0) throw wrongValue(name, 'one source or more', value);
  value.forEach((source, at) => checkSource(`${name}[${at}]`, source));
}

export const ROWS_SCHEMA: JsonSchema = { type: 'array', items: { type: 'object' } };

/** This names a table to read. The service accepts only rows, because the readers would take a text for a path. */
export const SOURCE: Kind<Source> = {
  placeholder: 'file',
  readsFile: true,
  parse: (text) => text,
  check: checkSource,
  schema: ROWS_SCHEMA,
  fromJson(name, records) {
    if (Array.isArray(records)) return { records, name };
    throw wrongValue(name, 'an array with an object for each row', records);
  },
};

/** The library takes a list. A flag names one file, folder or zip, and the last one given wins. */
export const SOURCES: Kind<Sources> = { ...SOURCE, parse: (text) => text, check: checkSources };

export function sourceOrNumber(domain: Domain): Kind<Sources | number> {
  const constant = number(domain);
  return {
    placeholder: 'file|number',
    readsFile: true,
    parse: (text) => (Number.isNaN(parseDecimal(text)) ? text : parseDecimal(text)),
    check: (name, value) => (typeof value === 'number' ? constant : SOURCES).check(name, value),
    schema: { anyOf: [constant.schema, ROWS_SCHEMA] },
    fromJson(name, value) {
      if (Array.isArray(value)) return { records: value, name };
      if (typeof value === 'number') return value;
      throw wrongValue(name, 'a number or an array of rows', value);
    },
  };
}

const SHEET: Kind<string | number> = {
  ...TEXT,
  check: (name, value) => (typeof value === 'number' ? number(wholeNumber(1)) : TEXT).check(name, value),
};

const TIME_ZONE: Kind<string> = {
  ...TEXT,
  check: mustBe('a zone such as Asia/Tokyo, UTC or +05:30', (value) => typeof value === 'string' && !!dayInZone(value)),
};

/** These options say how files are written, where the files themselves do not show it. */
export const FILE_OPTIONS = {
  encoding: {
    kind: TEXT,
    help: 'Read text files in this encoding, such as windows-1252, gb18030 or shift_jis. By default it is detected.',
  },
  /** This is a workbook's sheet, by its name or by its position from 1. */
  sheet: {
    kind: SHEET,
    help: `Read this sheet of a workbook, given by its name or by its position from 1. The default is the only sheet
      that holds data.`,
    absentFrom: ['service'],
  },
  dateOrder: {
    kind: choice(DATE_ORDERS, { 'day-first': 'dmy', 'month-first': 'mdy', 'year-first': 'ymd' }),
    placeholder: 'order',
    help: `Read dates such as 01/02/2024 in the order dmy, mdy or ymd. By default the file's other dates must show the
      order.`,
  },
  timeZone: {
    kind: TIME_ZONE,
    placeholder: 'zone',
    help: 'Date each UTC timestamp by the day in this time zone, such as Asia/Tokyo. The default is UTC.',
  },
  decimal: {
    kind: choice(DECIMAL_MARKS, { '.': 'point', ',': 'comma' }),
    placeholder: 'mark',
    help: `Take point or comma as the decimal mark in numbers such as 1.234. By default the file's other numbers must
      show the mark.`,
  },
  /** At most this many threads scan a large file, by default one for each core. Bytes in memory use the calling thread. */
  threads: { kind: number(wholeNumber(1)), absentFrom: ['command', 'service'] },
  /** This lowers the limit on the bytes that a gzip, zip or xlsx file may unpack to. */
  maxUnpackedBytes: { kind: number(wholeNumber(1)), absentFrom: ['command', 'service'] },
} satisfies OptionTable;

export type FileOptions = OptionsOf<typeof FILE_OPTIONS>;
