/** A grid over cells that already have types, as those of xlsx, Stata, JSON and the library's arrays do. */
import { cleanText, NESTED } from '../cells/text.js';
import { ColumnarReader } from '../columnar/reader.js';
import { utcText } from '../columnar/times.js';
import type { Vector } from '../columnar/vector.js';
import { BLOCK_ROWS, uniformBlock, type Block, type Grid, type Scan, type ScanPlan } from '../grid.js';
import { checkWidth, LIMITS } from '../limits.js';

export type Description = Pick<Grid, 'name' | 'format' | 'lineWord'> &
  Partial<Pick<Grid, 'favoursPoint' | 'notes' | 'pathAmongOthers'>>;

export interface TypedCells extends Description {
  /** The columns' names, if the format stores them apart from the rows. */
  keys?: string[];
  rowCount: number;
  /** The line of each row, where it is not its position from 1. */
  lines?: Int32Array;
  cell(row: number, column: number): unknown;
}

export function textOf(value: unknown): string {
  if (typeof value === 'string') return cleanText(value);
  // NaN is how a typed array leaves a cell empty.
  if (value === null || value === undefined || Number.isNaN(value)) return '';
  if (!(value instanceof Date)) return typeof value === 'object' ? NESTED : String(value);
  return Number.isNaN(value.getTime()) ? 'Invalid Date' : utcText(value.getTime());
}

export function valueGrid(
  { keys, rowCount, lines, cell, ...description }: TypedCells,
  width: number = keys?.length ?? 0,
): Grid {
  const isKeyed = keys !== undefined;
  checkWidth(description.name, width);

  function valuesOf(column: number, first: number, rows: number): Vector['values'] {
    // A column of numbers alone is read several times faster as a typed array.
    const numbers = new Float64Array(rows);
    for (let row = 0; row < rows; row++) {
      const value = cell(first + row, column);
      if (typeof value !== 'number') break;
      numbers[row] = value;
      if (row === rows - 1) return numbers;
    }
    const values = new Array<string | number>(rows);
    for (let row = 0; row < rows; row++) {
      const value = cell(first + row, column);
      values[row] = typeof value === 'number' || typeof value === 'string' ? value : textOf(value);
    }
    return values;
  }

  async function scan(plan: ScanPlan): Promise<Scan> {
    const reader = new ColumnarReader(plan);
    const blocks: Block[] = [];
    for (let first = plan.firstRow - Number(isKeyed); first < rowCount; first += BLOCK_ROWS) {
      const rows = Math.min(BLOCK_ROWS, rowCount - first);
      const vectorsAt = (column: number): Vector[] => [{ values: valuesOf(column, first, rows) }];
      const [block] = reader.read([{ rows, open: () => vectorsAt }], description).blocks;
      blocks.push(uniformBlock({ ...block, lineOffsets: lines?.subarray(first, first + rows) }, lines ? 0 : first + 1));
    }
    return { ...reader.finish(), blocks };
  }

  const head = Array.from({ length: Math.min(rowCount, LIMITS.headRows) }, (_, row) => ({
    line: lines?.[row] ?? row + 1,
    cells: Array.from({ length: width }, (_, column) => textOf(cell(row, column))),
  }));
  if (isKeyed) head.unshift({ line: 0, cells: keys.map(cleanText) });
  return { favoursPoint: true, ...description, head, isKeyed, scan };
}

/** Makes a grid of a table that is held as an array for each row. */
export function rowGrid(description: Omit<TypedCells, 'rowCount' | 'cell'>, rows: unknown[][]): Grid {
  const width = description.keys?.length ?? rows.reduce((most, { length }) => Math.max(most, length), 0);
  return valueGrid({ ...description, rowCount: rows.length, cell: (row, column) => rows[row][column] }, width);
}
