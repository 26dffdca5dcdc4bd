/** What Parquet and Arrow have in common: named columns, stored in row groups that can be read in any order. */
import { Arena } from '../arena.js';
import { readInto, type OpenFile } from '../formats/held-files.js';
import { countRows } from '../read-cells.js';
import { asBuffer, expect, type Vector } from './vector.js';

/** Arrow calls this a record batch. */
export interface RowGroup {
  rows: number;
  /** The function that it returns decodes one column's vectors into the arena. */
  open(arena: Arena): (column: number) => Iterable<Vector>;
}

export interface Columns {
  keys: string[];
  metadata?: Record<string, string | undefined>;
  groups: RowGroup[];
}

export interface ColumnarFile extends Columns {
  name: string;
  format: 'Parquet' | 'Arrow';
}

/** Throws if the range lies outside the file. */
export function bytesIn(file: OpenFile, start: number, length: number, arena: Arena = new Arena()): Buffer {
  expect(start >= 0 && length >= 0 && start + length <= file.size, 'it points beyond its end');
  return asBuffer(readInto(arena.take(Uint8Array, length), file, start));
}

/** Runs of one value take almost no room, but no table of market data has this many rows to a byte. */
const MOST_ROWS_PER_BYTE = 100;
const ROWS_ALWAYS_ALLOWED = 1 << 20;

export function checkRowCounts(groups: readonly { rows: number }[], { size }: OpenFile): void {
  const most = ROWS_ALWAYS_ALLOWED + MOST_ROWS_PER_BYTE * size;
  const isPossible = groups.every(({ rows }) => rows >= 0) && countRows(groups) <= most;
  expect(isPossible, `it claims over ${MOST_ROWS_PER_BYTE} rows for each of its bytes, which is the limit`);
}
