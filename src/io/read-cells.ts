/** Scans a grid and resolves its decimal marks and ragged rows, for both plain tables and panels. */
import { InputError } from '../errors.js';
import { count } from '../wording.js';
import { resolveDecimalMarks } from './cells/decimal-mark.js';
import { addProblem, lineOf, newBlock, where, type Block, type Grid, type Scan, type ScanPlan } from './grid.js';
import type { FileOptions } from './options.js';

/** Some exports omit the empty cells at a row's end. If this share of rows is short, the file is taken to be one. */
const LEAST_SHORT_SHARE = 0.1;

export interface ScannedCells extends Scan {
  hasDecimalCommas: boolean;
}

export async function readCells(grid: Grid, plan: ScanPlan, options: FileOptions): Promise<ScannedCells> {
  const scan = await grid.scan(plan);
  return { ...scan, hasDecimalCommas: resolveDecimalMarks(grid, plan, scan, options.decimal) };
}

export function countRows(blocks: readonly { rows: number }[]): number {
  return blocks.reduce((sum, { rows }) => sum + rows, 0);
}

/** If short rows are common in the file, accepts those that have at least `needed` cells. */
export function allowShortRows(blocks: readonly Block[], width: number, needed: number): void {
  const isHarmless = (cells: number): boolean => cells >= needed && cells < width;
  const short = blocks.reduce((sum, { ragged }) => sum + [...(ragged?.values() ?? [])].filter(isHarmless).length, 0);
  if (short < Math.max(2, LEAST_SHORT_SHARE * countRows(blocks))) return;
  for (const block of blocks) {
    const left = [...(block.ragged ?? [])].filter(([, cells]) => !isHarmless(cells));
    block.ragged = left.length > 0 ? new Map(left) : undefined;
  }
}

/** Reads all the rows into one block, however many there are, for callers that address them by their number alone. */
export async function readAsOneBlock(grid: Grid, plan: ScanPlan, options: FileOptions): Promise<Scan> {
  const scan = await readCells(grid, plan, options);
  const whole = newBlock(countRows(scan.blocks), plan.texts.length, plan.numbers.length, 0);
  whole.lineOffsets = new Int32Array(whole.rows);
  let start = 0;
  for (const block of scan.blocks) {
    block.texts.forEach((ids, slot) => whole.texts[slot].set(ids, start));
    block.numbers.forEach((numbers, slot) => whole.numbers[slot].set(numbers, start));
    block.problems?.forEach((byRow, slot) => byRow?.forEach((text, row) => addProblem(whole, slot, start + row, text)));
    block.ragged?.forEach((cells, row) => (whole.ragged ??= new Map()).set(start + row, cells));
    for (let row = 0; row < block.rows; row++) whole.lineOffsets[start + row] = lineOf(block, row);
    start += block.rows;
  }
  return { ...scan, blocks: [whole] };
}

export function raggedPhrase(cells: number, width: number): string {
  return `has ${count(cells, 'cell')} where the header has ${width}`;
}

export function raggedError(
  grid: Grid,
  scan: Pick<Scan, 'blocks' | 'endsAbruptly'>,
  width: number,
  block: Block,
  row: number,
): InputError {
  const cells = block.ragged?.get(row) ?? width;
  const isCut = scan.endsAbruptly && block === scan.blocks.at(-1) && row === block.rows - 1 && cells < width;
  const cure = isCut
    ? 'The file seems truncated: fetch it again'
    : 'Mend the row, and quote any cell that holds the separator';
  return new InputError(`${where(grid, lineOf(block, row))} ${raggedPhrase(cells, width)}. ${cure}.`, 'malformed-file');
}
