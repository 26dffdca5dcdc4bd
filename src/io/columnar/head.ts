/**
 * The first rows of a Parquet or Arrow file, decoded on demand. They cost a page of each column, which is the whole of a
 * day's file, and most files of a folder have only their dates looked at.
 */
import { remembered } from '../../remember.js';
import { Arena } from '../arena.js';
import { cleanText } from '../cells/text.js';
import { damaged } from '../formats/damage.js';
import type { Grid } from '../grid.js';
import { countRows } from '../read-cells.js';
import type { ColumnarFile } from './file.js';
import { cellTexts } from './vector.js';

const HEAD_ROWS = 20;

function decodeFirstCells(file: ColumnarFile, columns: readonly number[]): Map<number, string[]> {
  const found = new Map(columns.map((column) => [column, [] as string[]]));
  let rows = 0;
  try {
    for (const group of file.groups) {
      const vectorsAt = group.open(new Arena());
      for (const [column, cells] of found) {
        for (const vector of vectorsAt(column)) {
          if (cells.push(...cellTexts(vector, HEAD_ROWS - cells.length)) === HEAD_ROWS) break;
        }
      }
      rows += group.rows;
      if (rows >= HEAD_ROWS) break;
    }
  } catch (error) {
    throw damaged(file.name, file.format, error);
  }
  return found;
}

/** Only a grid that `isReadOnce` can wait. Any other may be looked at after its file is closed. */
export function headOf(file: ColumnarFile, isReadOnce: boolean): Pick<Grid, 'head' | 'firstCells'> {
  const { keys, groups } = file;
  const all = [...keys.keys()];
  let known = isReadOnce ? new Map<number, string[]>() : decodeFirstCells(file, all);
  function firstCells(column: number): string[] {
    // A second column brings all the others, because opening an Arrow batch takes a step for every column.
    if (keys[column] !== undefined && !known.has(column))
      known = decodeFirstCells(file, known.size > 0 ? all : [column]);
    return known.get(column) ?? [];
  }
  const cellsOf = remembered((row: number) => keys.map((_, column) => firstCells(column)[row] ?? ''));
  const rows = Array.from({ length: keys.length && Math.min(HEAD_ROWS, countRows(groups)) }, (_, row) => ({
    line: row + 1,
    get cells(): string[] {
      return cellsOf(row);
    },
  }));
  return { head: [{ line: 0, cells: keys.map(cleanText) }, ...rows], firstCells };
}
