/** Grids over tables that are held as an object for each row, or as an array for each column. */
import { isList, wrongValue } from '../../checks.js';
import { InputError } from '../../errors.js';
import { quote } from '../../wording.js';
import { BLOCK_BITS, BLOCK_ROWS, idIn, type Grid } from '../grid.js';
import { checkWidth } from '../limits.js';
import { valueGrid } from './values.js';

const SHARED_TEXTS = 1 << 18;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

/** Turns objects into columns as they come, so that no object is kept. A key may first appear in any record. */
export class RecordColumns {
  private readonly positions = new Map<string, number>();
  /** The cells by block and then by column. One array for all the rows would be copied each time it grew. */
  private readonly blocks: unknown[][][] = [];
  /** One copy of each repeated firm and date. */
  private readonly texts = new Map<string, string>();
  private count = 0;

  constructor(private readonly name: string) {}

  add(record: unknown): void {
    const row = this.count++ % BLOCK_ROWS;
    if (row === 0) this.blocks.push([]);
    if (!isObject(record)) {
      throw new InputError(
        `${this.name} record ${this.count} is not an object. Give each row as { "firm": ... }.`,
        'malformed-file',
      );
    }
    const columns = this.blocks[this.blocks.length - 1];
    for (const key of Object.keys(record)) (columns[idIn(this.positions, key)] ??= [])[row] = this.shared(record[key]);
    checkWidth(this.name, this.positions.size);
  }

  toGrid(format: string): Grid {
    const { name, count: rowCount, blocks } = this;
    const keys = [...this.positions.keys()];
    const cell = (row: number, column: number): unknown => blocks[row >>> BLOCK_BITS][column]?.[row % BLOCK_ROWS];
    return valueGrid({ name, format, lineWord: 'record', keys, rowCount, cell });
  }

  private shared(value: unknown): unknown {
    if (typeof value !== 'string') return value;
    const known = this.texts.get(value);
    if (known === undefined && this.texts.size < SHARED_TEXTS) this.texts.set(value, value);
    return known ?? value;
  }
}

export function recordGrid(name: string, records: Iterable<unknown>, format: string = 'records'): Grid {
  const columns = new RecordColumns(name);
  for (const record of records) columns.add(record);
  return columns.toGrid(format);
}

/** A table held as an array for each column. A lone number, text or date stands for every row. */
export function arrayGrid(name: string, columns: Readonly<Record<string, unknown>>): Grid {
  const keys = Object.keys(columns).filter((key) => columns[key] !== undefined);
  const first = keys.find((key) => isList(columns[key]));
  if (first === undefined) {
    const example = '{ firm: [...], date: [...], equity: [...] }';
    throw new InputError(`${name} has no array among its columns. Give them as ${example}.`, 'no-data');
  }
  const { length } = columns[first] as ArrayLike<unknown>;
  const arrays = keys.map((key): ArrayLike<unknown> => {
    const column = columns[key];
    if (typeof column !== 'object' || column instanceof Date) return new Array(length).fill(column);
    if (!isList(column)) throw wrongValue(`The column ${quote(key)} of ${name}`, 'an array or a typed array', column);
    if (column.length === length) return column;
    const counts = `${column.length} values of ${quote(key)} and ${length} of ${quote(first)}`;
    throw new InputError(`${name} has ${counts}. Give every column one for each row.`, 'invalid-value');
  });
  const cell = (row: number, column: number): unknown => arrays[column][row];
  return valueGrid({ name, format: 'arrays', lineWord: 'row', keys, rowCount: length, cell });
}
