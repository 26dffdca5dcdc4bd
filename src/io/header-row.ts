/** Finds the header among titles and export details, and the label rows between it and the data. */
import { isPlainlyDate } from './cells/dates.js';
import { parseNumber } from './cells/numbers.js';
import { isMissing } from './cells/text.js';
import type { Grid } from './grid.js';

/** Where a table lies in its grid. */
export interface Frame {
  /** This and `firstRow`, the first row of data, are indices into the grid's head. */
  headerRow: number;
  firstRow: number;
  /** The header's cells, without any empty ones at its end. */
  header: string[];
}

/** Only this many cells of a row are examined, however wide it is. */
const CELLS_JUDGED = 64;
const MOST_LABEL_ROWS = 4;
const SAMPLE_ROWS = 20;
const USUAL_NUMBER = /^-?\d+(?:\.\d+)?$/;

export function isValue(cell: string): boolean {
  return USUAL_NUMBER.test(cell) || (/\d/.test(cell) && (isPlainlyDate(cell) || parseNumber(cell) !== undefined));
}

function isWord(cell: string): boolean {
  return !isValue(cell) && !isMissing(cell) && (!/inf|[^ -~]/i.test(cell) || parseNumber(cell) === undefined);
}

/** Counts the filled cells. The first always counts, because pandas leaves the header of its index empty. */
function countFilled(cells: readonly string[]): number {
  return cells.reduce((count, cell, at) => (cell !== '' || at === 0 ? count + 1 : count), 0);
}

/** A label row has no values, and has words where the rows below have values. */
function isLabelRow(cells: readonly string[], below: readonly string[][]): boolean {
  const judged = cells.slice(0, CELLS_JUDGED);
  if (judged.some(isValue)) return false;
  const overValues = judged.filter((_, at) => below.some((row) => isValue(row[at] ?? '')));
  return overValues.some(isWord);
}

function findFirstRow({ head }: Grid, headerRow: number): number {
  let row = headerRow + 1;
  const below = (): string[][] => head.slice(row + 1, row + SAMPLE_ROWS).map(({ cells }) => cells);
  while (row < head.length && row <= headerRow + MOST_LABEL_ROWS && isLabelRow(head[row].cells, below())) row++;
  return row;
}

function findHeaderRow({ head }: Grid, headerScore: (cells: string[]) => number): number {
  const broadest = head.reduce(
    (most, { cells }) => (cells.length > most ? Math.max(most, countFilled(cells)) : most),
    0,
  );
  let best = { row: 0, merits: [-1] };
  let valueRows = 0;
  for (let row = 0; row < head.length && valueRows < SAMPLE_ROWS; row++) {
    const { cells, line } = head[row];
    if (2 * countFilled(cells) <= broadest) continue;
    const judged = cells.slice(0, CELLS_JUDGED);
    const isAllWords = judged.every((cell) => cell === '' || isWord(cell));
    if (!isAllWords) valueRows++;
    const isAboveNext = head[row + 1]?.line === line + 1;
    const known = headerScore(judged);
    if (known < best.merits[0]) continue;
    const merits = [known, Number(isAllWords), countFilled(cells), new Set(judged).size, Number(isAboveNext)];
    const differing = merits.findIndex((merit, at) => merit !== best.merits[at]);
    if (merits[differing] > best.merits[differing]) best = { row, merits };
  }
  return best.row;
}

/** `headerScore` rates a row by the headers that the caller knows. The earliest of the best rows is the header. */
export function findFrame(grid: Grid, headerScore: (cells: string[]) => number = () => 0): Frame {
  const headerRow = grid.isKeyed ? 0 : findHeaderRow(grid, headerScore);
  const { cells } = grid.head[headerRow];
  const header = cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);
  return { headerRow, firstRow: grid.isKeyed ? 1 : findFirstRow(grid, headerRow), header };
}

/** The first cells of a column that hold anything. */
export function sampleColumn(grid: Grid, { firstRow }: Frame, index: number, rows: number = SAMPLE_ROWS): string[] {
  const cells =
    grid.firstCells?.(index).slice(0, rows) ??
    grid.head.slice(firstRow, firstRow + rows).map((row) => row.cells[index] ?? '');
  return cells.filter((cell) => !isMissing(cell));
}

export function mostly(cells: readonly string[], test: (cell: string) => boolean): boolean {
  return 2 * cells.filter(test).length > cells.length;
}

/** Whether there is a header with rows of values under it, as there is not in prose, a script or a log. */
export function holdsTable(grid: Grid): boolean {
  if (grid.head.length === 0) return false;
  const { header, firstRow } = findFrame(grid);
  const rows = grid.head.slice(firstRow, firstRow + SAMPLE_ROWS);
  const records = rows.filter(({ cells }) => cells.length >= header.length && cells.some(isValue));
  return header.length > 1 && !isValue(header[0]) && 2 * records.length > rows.length;
}

/**
 * The number of cells that a row should have. Unnamed columns at the end count too, if they hold data or if Datastream
 * wrote #ERROR above them.
 */
export function rowWidth(grid: Grid, frame: Frame): number {
  const { cells } = grid.head[frame.headerRow];
  const above = grid.head[frame.headerRow - 1]?.cells ?? [];
  const isFilled = (_: string, index: number): boolean =>
    index < frame.header.length || above[index] === '#ERROR' || sampleColumn(grid, frame, index).length > 1;
  return Math.max(1, cells.findLastIndex(isFilled) + 1);
}

function sharesNames(cells: readonly string[], header: readonly string[]): boolean {
  const shared = cells.filter((cell) => cell !== '' && header.includes(cell) && !isValue(cell));
  return shared.length > Math.max(1, cells.length / 2);
}

/** A row with a first cell and one word among its numbers is a faulty record. It must not be skipped as labels. */
function isFaultyRecord({ head }: Grid, row: number, firstRow: number): boolean {
  const { cells } = head[row];
  const words = cells.filter((cell, at) => !isMissing(cell) && isValue(head[firstRow]?.cells[at] ?? ''));
  return cells[0] !== '' && words.length === 1 && (words[0] !== cells[0] || /\d[.,]\d/.test(words[0]));
}

function firstRecord(grid: Grid, { headerRow, firstRow }: Frame): number {
  for (let row = headerRow + 1; row < firstRow; row++) if (isFaultyRecord(grid, row, firstRow)) return row;
  // A row of units may hold only dashes.
  const { cells = [] } = grid.head[firstRow] ?? {};
  return cells[0] === '' && cells.every(isMissing) ? firstRow + 1 : firstRow;
}

/** The frame of a plain table, which may be several files concatenated. Bare values get `column 1`, `column 2`... */
export function frameOf(grid: Grid): Frame {
  const frame = findFrame(grid);
  const { header, headerRow } = frame;
  if (grid.isKeyed) return frame;
  // In concatenated files, an earlier header must not pass for a title, nor a later one for a row of labels.
  const first = grid.head.findIndex(({ cells }) => sharesNames(cells, header));
  if (first >= 0 && first < headerRow) return frameOf({ ...grid, head: grid.head.slice(0, headerRow) });
  const { cells: next = [] } = grid.head[headerRow + 1] ?? {};
  if (header.includes(next[0]) && sharesNames(next, header)) return { ...frame, firstRow: headerRow + 1 };
  const hasDateOrDecimals = header.some((cell) => isPlainlyDate(cell) || /\d[.,]\d{3}/.test(cell));
  if (!header.every(isValue) || (header.length > 1 && !hasDateOrDecimals))
    return { ...frame, firstRow: firstRecord(grid, frame) };
  return { headerRow, firstRow: headerRow, header: header.map((_, index) => `column ${index + 1}`) };
}
