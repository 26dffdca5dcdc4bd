/** Decodes the planned columns of a table of typed cells, such as a Parquet file, straight into blocks. */
import { Arena } from '../arena.js';
import { NumberWriter, shiftPoint, Spelling, TALLY_WIDTH } from '../cells/numbers.js';
import { damaged } from '../formats/damage.js';
import { newBlock, splitBlock, type Block, type Grid, type Scan, type ScanPlan } from '../grid.js';
import type { Piece } from '../pieces.js';
import { countRows } from '../read-cells.js';
import type { RowGroup } from './file.js';
import { TextIds } from './text-ids.js';
import { countCells, expect, NULL, textAt, type Vector } from './vector.js';

/** Holds the decoded vectors of one row group at a time. */
const scratch = new Arena();

/** Returns whether any row is null. */
function spread(numbers: Float64Array, values: Float64Array, indices: Int32Array): boolean {
  let hasNull = false;
  for (let row = 0; row < numbers.length; row++) {
    if (indices[row] === NULL) hasNull = true;
    numbers[row] = indices[row] === NULL ? NaN : values[indices[row]];
  }
  return hasNull;
}

/** The first row from `row` on whose number is missing or beyond the limit. */
function nextIrregular(numbers: Float64Array, row: number, limit: number): number {
  while (row < numbers.length && Math.abs(numbers[row]) <= limit) row++;
  return row;
}

function shiftAll(numbers: Float64Array, shift: number): void {
  let last = NaN;
  let shifted = NaN;
  for (let row = 0; row < numbers.length; row++) {
    if (numbers[row] !== last) {
      last = numbers[row];
      shifted = shiftPoint(last, shift);
    }
    numbers[row] = shifted;
  }
}

export class ColumnarReader {
  private readonly ids: TextIds[];
  private readonly writer: NumberWriter;

  /** With an arena, the reader overwrites the blocks of the last reader that had it. */
  constructor(
    private readonly plan: ScanPlan,
    private readonly arena?: Arena,
  ) {
    arena?.reuse();
    this.ids = plan.texts.map(() => new TextIds());
    this.writer = new NumberWriter(plan.numbers);
  }

  read(groups: readonly RowGroup[], { name, format }: Pick<Grid, 'name' | 'format'>): Piece {
    const { plan, arena } = this;
    const whole = newBlock(countRows(groups), plan.texts.length, plan.numbers.length, 0, arena);
    try {
      let row = 0;
      for (const group of groups) row = this.decode(group, whole, row);
    } catch (error) {
      throw damaged(name, format, error);
    }
    return { blocks: splitBlock(whole), lines: whole.rows };
  }

  finish(): Omit<Scan, 'blocks'> {
    return { texts: this.ids.map(({ texts }) => texts), tallies: this.writer.tallies };
  }

  /** Fills the block's rows from `start` on, and returns the row after them. */
  private decode(group: RowGroup, block: Block, start: number): number {
    const { plan } = this;
    const end = start + group.rows;
    scratch.reuse();
    const vectorsAt = group.open(scratch);
    [...plan.texts, ...plan.numbers.map(({ index }) => index)].forEach((column, slot) => {
      let row = start;
      for (const vector of vectorsAt(column)) {
        const first = row;
        row += countCells(vector);
        expect(row <= end, 'a column is longer than its rows');
        if (slot < plan.texts.length) this.ids[slot].fill(block.texts[slot].subarray(first, row), vector);
        else this.fillNumbers(block, slot - plan.texts.length, first, row, vector);
      }
      expect(row === end, 'a column is shorter than its rows');
    });
    return end;
  }

  private fillNumbers(block: Block, slot: number, first: number, end: number, vector: Vector): void {
    const { values, indices, toText } = vector;
    if (!(values instanceof Float64Array) || toText) {
      for (let row = first; row < end; row++) {
        const index = indices?.[row - first] ?? row - first;
        const value: unknown = Array.isArray(values) ? values[index] : undefined;
        if (typeof value === 'number') this.writer.writeValue(block, slot, row, value);
        else this.writer.writeText(block, slot, row, textAt(vector, index));
      }
      return;
    }
    const { shift, limit = Infinity } = this.plan.numbers[slot];
    const numbers = block.numbers[slot].subarray(first, end);
    let hasNull = false;
    if (indices) hasNull = spread(numbers, values, indices);
    else numbers.set(values);
    if (shift !== 0) shiftAll(numbers, shift);
    let plain = numbers.length;
    // If a short dictionary has only regular values and no row is null, the rows need no check.
    const isAllRegular =
      !hasNull && shift === 0 && values.length < numbers.length && nextIrregular(values, 0, limit) === values.length;
    const firstIrregular = isAllRegular ? numbers.length : nextIrregular(numbers, 0, limit);
    for (let row = firstIrregular; row < numbers.length; row = nextIrregular(numbers, row + 1, limit)) {
      plain--;
      if (Number.isNaN(numbers[row])) this.writer.tallies[slot * TALLY_WIDTH + Spelling.Missing]++;
      else this.writer.writeValue(block, slot, first + row, numbers[row]);
    }
    this.writer.tallies[slot * TALLY_WIDTH + Spelling.Unmarked] += plain;
  }
}
