/** One worksheet, as an array for each row. */
import { InputError } from '../../../errors.js';
import { LIMITS } from '../../limits.js';
import type { Bytes } from '../bytes.js';
import { cellValue, type CellContext, type RawCell } from './cells.js';
import { readXml } from './xml.js';

/** Sparse: rows and cells without a value are absent. */
export type SheetRows = unknown[][];

type Place = [row: number, column: number];

function placeOf(reference: string): Place {
  const [, letters, row] = /^\$?([A-Z]{1,3})\$?([1-9]\d{0,6})$/.exec(reference) ?? [];
  if (!letters) throw new Error(`${reference.slice(0, 20)} is no cell reference`);
  let column = 0;
  for (let at = 0; at < letters.length; at++) column = 26 * column + letters.charCodeAt(at) - 64;
  return [Number(row) - 1, column - 1];
}

/** A merged range shows its first cell's value in all of them. A title across the sheet stays one cell. */
function fillMerged(rows: SheetRows, ranges: readonly string[], width: number): void {
  let firstColumn = width;
  rows.forEach((row) => (firstColumn = Math.min(firstColumn, Number(Object.keys(row)[0]))));
  let budget: number = LIMITS.xlsxCells;
  for (const range of ranges) {
    const corners = range.split(':').map(placeOf);
    const [top, left] = corners[0];
    const [bottom, right] = corners[corners.length - 1];
    const value = rows[top]?.[left];
    if (value === undefined || (right > left && left === firstColumn && rows[top].length === left + 1)) continue;
    for (let row = top; row <= Math.min(bottom, rows.length - 1); row++) {
      if (!rows[row]) continue;
      for (let column = left; column <= Math.min(right, width - 1); column++) rows[row][column] = value;
      budget -= Math.min(right, width - 1) - left + 1;
      if (budget < 0) throw new Error('its merged ranges overlap');
    }
  }
}

export async function readSheet(workbook: string, part: Bytes, context: CellContext): Promise<SheetRows> {
  const rows: SheetRows = [];
  const merged: string[] = [];
  let cell: RawCell = { type: undefined, style: 0, text: '', hasFormula: false };
  let row = -1;
  let column = -1;
  let width = 0;

  function keep(value: unknown): void {
    if (value === undefined) return;
    width = Math.max(width, column + 1);
    if (Math.max(rows.length, row + 1) * width > LIMITS.xlsxCells) {
      const cause = `${workbook} spans over ${LIMITS.xlsxCells} cells, the limit for xlsx`;
      throw new InputError(`${cause}. Save it as CSV.`, 'too-large');
    }
    (rows[row] ??= [])[column] = value;
  }

  await readXml(part, {
    open(tag, attribute) {
      // A row or a cell without a reference follows the one before it.
      if (tag === 'c') {
        const reference = attribute('r');
        [row, column] = reference ? placeOf(reference) : [row, column + 1];
        cell = { type: attribute('t'), style: Number(attribute('s') ?? 0), text: '', hasFormula: false };
      } else if (tag === 'row') [row, column] = [placeOf(`A${attribute('r') ?? row + 2}`)[0], -1];
      else if (tag === 'f') cell.hasFormula = true;
      else if (tag === 'mergeCell') merged.push(attribute('ref') ?? '');
    },
    close: (tag) => tag === 'c' && keep(cellValue(cell, context)),
    text(text, tag) {
      // Some writers give a cell both a value and an inline string. Its type says which counts.
      if (cell.text === '' || (text !== '' && (tag === 'is') === (cell.type === 'inlineStr'))) cell.text = text;
    },
  });
  if (merged.length > 0) fillMerged(rows, merged, width);
  return rows;
}
