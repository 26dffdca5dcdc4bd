/** Turns the rows of a wide table into a row for each firm and date. */
import { numberAt } from '../../tables/cells/short-decimals.js';
import { BLOCK_ROWS, type Block } from '../../tables/grid.js';

/** How one group of a wide row fills a long one. */
export interface Mould {
  /** For each text of the long row: a slot of the wide row, whose id is raised by `add`; or, without one, just `add`. */
  texts: { slot?: number; add: number }[];
  /** For each number: a slot of the wide row, or none for NaN. */
  numbers: (number | undefined)[];
}

function meltRows(wide: Block, from: number, to: number, moulds: readonly Mould[]): Block {
  const [wideTexts, wideNumbers] = [wide.texts.length / wide.rows, wide.numbers.length / wide.rows];
  const rows = (to - from) * moulds.length;
  const texts = new Int32Array(rows * moulds[0].texts.length);
  const numbers = new Float64Array(rows * moulds[0].numbers.length);
  const lineOffsets = new Int32Array(rows);
  const long: Block = { rows, texts, numbers, lineOffsets, firstLine: wide.firstLine };
  let [longRow, textPlace, numberPlace] = [0, 0, 0];
  for (let row = from; row < to; row++) {
    const cells = wide.ragged?.get(row);
    for (const mould of moulds) {
      for (const { slot, add } of mould.texts) {
        texts[textPlace++] = slot === undefined ? add : wide.texts[row * wideTexts + slot] + add;
      }
      for (const slot of mould.numbers) {
        const problem = slot === undefined ? undefined : wide.problems?.get(row * wideNumbers + slot);
        if (problem) (long.problems ??= new Map()).set(numberPlace, problem);
        numbers[numberPlace++] = slot === undefined ? NaN : numberAt(wide, row * wideNumbers + slot);
      }
      if (cells !== undefined) (long.ragged ??= new Map()).set(longRow, cells);
      lineOffsets[longRow++] = wide.lineOffsets?.[row] ?? row;
    }
  }
  return long;
}

/** Empties `wide` as it goes, so that the table is not held twice. */
export function melt(wide: Block[], moulds: readonly Mould[]): Block[] {
  const long: Block[] = [];
  for (let block = wide.shift(); block; block = wide.shift()) {
    for (let first = 0; first < moulds.length; first += BLOCK_ROWS) {
      const some = moulds.slice(first, first + BLOCK_ROWS);
      const step = Math.floor(BLOCK_ROWS / some.length);
      for (let row = 0; row < block.rows; row += step)
        long.push(meltRows(block, row, Math.min(block.rows, row + step), some));
    }
  }
  return long;
}
