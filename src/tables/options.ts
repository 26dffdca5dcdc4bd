import { checkChoice, checkKeys, checkNumber, show, wholeNumber, type Domain } from '../checks.js';
import { InputError } from '../errors.js';

/** A path, `-` for standard input, a file's bytes, or an object per row. `name` stands for the file in messages. */
export type Source =
  | string
  | { bytes: Uint8Array; name?: string }
  | { records: readonly Readonly<Record<string, unknown>>[]; name?: string };

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export const DECIMAL_MARKS = ['point', 'comma'] as const;

export type DateOrder = (typeof DATE_ORDERS)[number];
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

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

export type Check = (name: string, value: unknown) => unknown;

export function checkSource(name: string, value: unknown): void {
  const { bytes, records } = Object(value) as { bytes?: unknown; records?: unknown };
  if (typeof value === 'string' || bytes instanceof Uint8Array || Array.isArray(records)) return;
  throw new InputError(`${name} must be a path, { bytes } or { records }, but is ${show(value)}.`);
}

export function checkText(name: string, value: unknown): void {
  if (typeof value !== 'string' || value === '') throw new InputError(`${name} must be text, but is ${show(value)}.`);
}

export const number =
  (domain: Domain): Check =>
  (name, value) =>
    checkNumber(name, value, domain);
export const choice =
  (choices: readonly string[]): Check =>
  (name, value) =>
    checkChoice(name, value, choices);
export const numberOr =
  (domain: Domain, otherwise: Check): Check =>
  (name, value) =>
    (typeof value === 'number' ? number(domain) : otherwise)(name, value);

export const FILE_CHECKS: Record<keyof FileOptions, Check> = {
  encoding: checkText,
  sheet: numberOr(wholeNumber(1), checkText),
  dateOrder: choice(DATE_ORDERS),
  decimal: choice(DECIMAL_MARKS),
  threads: number(wholeNumber(1)),
  maxUnpackedBytes: number(wholeNumber(1)),
};

export function checkOptions(options: object, checks: Record<string, Check>): void {
  checkKeys('options', options, Object.keys(checks));
  for (const [name, value] of Object.entries(options)) if (value !== undefined) checks[name](name, value);
}

export function checkFileOptions(options: FileOptions): void {
  checkOptions(options, FILE_CHECKS);
}
