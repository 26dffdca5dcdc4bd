/** Rows of a table that travel together: as an array for each column, as an array for each row, or as finished text. */
import { idIn } from '../grid.js';
import type { Cell, Row } from './cells.js';

export type Cells = Float64Array | Cell[];

export interface ColumnChunk {
  length: number;
  /** In the order of the table's columns. */
  cells: Cells[];
}

/** The bytes are the UTF-8 of rows that `encodeRows` has already put in the table's format. */
export type Chunk = ColumnChunk | readonly Row[] | Uint8Array;

function refuseText(chunk: Chunk): asserts chunk is ColumnChunk | readonly Row[] {
  if (chunk instanceof Uint8Array) throw new Error('Rows that are already text cannot be put in another format.');
}

export function cellsOf(chunk: Chunk, column: number): Cells {
  refuseText(chunk);
  return 'cells' in chunk ? chunk.cells[column] : chunk.map((row) => row[column]);
}

export function rowsOf(chunk: Chunk): readonly Row[] {
  refuseText(chunk);
  if (!('cells' in chunk)) return chunk;
  return Array.from({ length: chunk.length }, (_, row) => chunk.cells.map((cells) => cells[row]));
}

/** Numbers have a loop of their own, as one that also took texts would box every number. */
function pickNumbers(parts: readonly Float64Array[], sources: Int32Array, rows: Int32Array): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let at = 0; at < picked.length; at++) picked[at] = parts[sources[at]][rows[at]];
  return picked;
}

function pickCells(parts: readonly Cell[][], sources: Int32Array, rows: Int32Array): Cell[] {
  const picked = new Array<Cell>(rows.length);
  for (let at = 0; at < picked.length; at++) picked[at] = parts[sources[at]][rows[at]];
  return picked;
}

/** Takes rows from several chunks, in any order. Row i is `rows[i]` of chunk `sources[i]`, by default the first. */
export function rowPicker(chunks: readonly ColumnChunk[]): (rows: Int32Array, sources?: Int32Array) => ColumnChunk {
  const columns = chunks[0].cells.map((_, column) => chunks.map(({ cells }) => cells[column]));
  return (rows, sources = new Int32Array(rows.length)) => ({
    length: rows.length,
    cells: columns.map((parts) =>
      parts[0] instanceof Float64Array
        ? pickNumbers(parts as Float64Array[], sources, rows)
        : pickCells(parts as Cell[][], sources, rows),
    ),
  });
}

/** A chunk packed for another thread. Sending it unpacked would copy each column and make a string for each cell. */
export interface PackedChunk {
  /** All the columns, one after another. A cell of text is stored as its index in that column's `texts`. */
  numbers: Float64Array;
  texts: (Cell[] | undefined)[];
}

export function packChunk({ length, cells }: ColumnChunk): PackedChunk {
  const numbers = new Float64Array(length * cells.length);
  const texts = cells.map((column, at) => {
    if (column instanceof Float64Array) {
      numbers.set(column, at * length);
      return undefined;
    }
    const ids = new Map<Cell, number>();
    let id = 0;
    for (let row = 0; row < length; row++) {
      const cell = column[row];
      if (row === 0 || cell !== column[row - 1]) id = idIn(ids, cell);
      numbers[at * length + row] = id;
    }
    return [...ids.keys()];
  });
  return { numbers, texts };
}

export function unpackChunk({ numbers, texts }: PackedChunk): ColumnChunk {
  const length = numbers.length / texts.length;
  const cells = texts.map((own, at): Cells => {
    const column = numbers.subarray(at * length, (at + 1) * length);
    if (!own) return column;
    const spelt = new Array<Cell>(length);
    for (let row = 0; row < length; row++) spelt[row] = own[column[row]];
    return spelt;
  });
  return { length, cells };
}
