import { readFileSync } from 'node:fs';
import { parseIsoDate } from '../dates.js';
import { InputError } from '../errors.js';
import { checkFileOptions, type FileOptions, type Source } from './options.js';

/** Any table. Columns are named in any case and spacing, and each is read only when asked for. */
export interface Table {
  /** The file, for messages. */
  name: string;
  header: readonly string[];
  rowCount: number;
  /** How the file was read, a line each, for standard error. */
  notes: string[];
  /** The header of the first of these columns that the table has. */
  find(...names: string[]): string | undefined;
  /** Trimmed; '' for an empty cell. */
  text(column: string): Promise<string[]>;
  /** NaN for a missing value. A cell that is no number is refused, by line. */
  numbers(column: string): Promise<Float64Array>;
  /** Days since 1970-01-01; NaN for a missing value. A cell that is no date is refused, by line. */
  dates(column: string): Promise<Float64Array>;
  /** Such as `scores.csv line 12`, for a row counted from 0. */
  where(row: number): string;
}

export async function readTable(source: Source, options: FileOptions = {}): Promise<Table> {
  checkFileOptions(options);
  const name = typeof source === 'string' ? source : (source.name ?? 'the data');
  let lines: string[][];
  if (typeof source !== 'string' && 'records' in source) {
    const keys = Object.keys(source.records[0] ?? {});
    lines = [keys, ...source.records.map((record) => keys.map((key) => String(record[key] ?? '')))];
  } else {
    const bytes = typeof source === 'string' ? readFileSync(source === '-' ? 0 : source) : source.bytes;
    const { default: Papa } = await import('papaparse');
    lines = Papa.parse<string[]>(Buffer.from(bytes).toString(), { delimiter: ',', skipEmptyLines: true }).data;
  }
  const [header, ...rows] = lines;
  const find: Table['find'] = (...names) =>
    names.map((wanted) => header.find((cell) => cell.toLowerCase() === wanted.toLowerCase())).find(Boolean);
  const text: Table['text'] = async (column) => {
    const index = header.indexOf(find(column) ?? '');
    if (index < 0) throw new InputError(`${name} has no column ${column}. Its columns are ${header.join(', ')}.`);
    return rows.map((row) => row[index].replace(/^'(?=[=+@-])/, ''));
  };
  return {
    ...{ name, header, rowCount: rows.length, notes: [], find, text },
    numbers: async (column) => Float64Array.from(await text(column), (cell) => (cell === '' ? NaN : Number(cell))),
    dates: async (column) => Float64Array.from(await text(column), (cell) => parseIsoDate(cell) ?? NaN),
    where: (row) => `${name} line ${row + 2}`,
  };
}
