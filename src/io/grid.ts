/**
 * A grid is what every file format looks like to the rest of the reader: its first rows as text (the head), and a
 * function that scans chosen columns into blocks of typed arrays.
 */
import { Arena } from './arena.js';
import type { Pieces } from './pieces.js';

export interface HeadRow {
  line: number;
  cells: string[];
}

export interface NumberColumn {
  index: number;
  /** The column's unit as a power of ten. It moves the decimal point, so 4.52 per cent has the bits of 0.0452. */
  shift: number;
  /** For a ratio without a stated unit: a larger number with no percent sign may be in per cent, and is rejected. */
  limit?: number;
  /** Whether a lone letter marks a missing value, as in CRSP. */
  letterCodes?: boolean;
}

export interface ScanPlan {
  /** The first row of data, as a position in the head. */
  firstRow: number;
  /** The number of cells that a row should have. */
  width: number;
  /** The indices of the columns to read as text. */
  texts: number[];
  numbers: NumberColumn[];
}

/** A row is addressed by 16 bits for its block and 16 for its place there. */
export const BLOCK_BITS = 16;
export const BLOCK_ROWS = 1 << BLOCK_BITS;

/** Consecutive rows, as an array for each column of the plan. A slot is an index into `texts` or `numbers`. */
export interface Block {
  rows: number;
  /** Each cell is an id: the index of its text in `Scan.texts[slot]`. */
  texts: Int32Array[];
  /** NaN where missing or unreadable. */
  numbers: Float64Array[];
  /** The `Spelling` of each number that was parsed from text. It is dropped once the decimal mark is known. */
  spellings?: Uint8Array[];
  /** By slot, then by row: what is wrong with a number, as a phrase that follows the column's name. */
  problems?: (Map<number, string> | undefined)[];
  /** By row: the number of cells, where it is not the plan's width. */
  ragged?: Map<number, number>;
  firstLine: number;
  /** Each row's distance from `firstLine`, where rows and lines differ. */
  lineOffsets?: Int32Array;
}

export interface Scan {
  blocks: Block[];
  /** The distinct values of each text column. One may occur twice, as when the file has it with and without quotes. */
  texts: string[][];
  /** The cells of each number column, counted by spelling. */
  tallies: Int32Array;
  /** The last line has no line end. */
  endsAbruptly?: boolean;
  /** The index of each block's file, if the scan was merged from pieces. */
  fileOfBlock?: number[];
}

export interface Grid {
  name: string;
  /** Such as `UTF-8 text with commas`. */
  format: string;
  lineWord: 'line' | 'row' | 'record' | 'CIK';
  /** The first rows that are not empty. */
  head: HeadRow[];
  /** One column of the head below its names, where that is cheaper to get than whole rows. */
  firstCells?(index: number): string[];
  /** The format itself names the columns, and `head[0]` holds the names. */
  isKeyed: boolean;
  /** Whether 1.234 is read as a decimal unless the file shows otherwise. */
  favoursPoint: boolean;
  isEncodingGuessed?: boolean;
  /** The key-value metadata of a Parquet file's footer. */
  metadata?: Record<string, string | undefined>;
  /** The titles of its workbook's other sheets. */
  otherSheets?: string[];
  /** Notes on the files that were skipped in the folders and zips of the same read. */
  notes?: readonly string[];
  /** Set if this is one of several files: its path within its folder or zip, or else its own name. */
  pathAmongOthers?: string;
  scan(plan: ScanPlan): Promise<Scan>;
  /** Undefined where the file can only be read from start to end. */
  pieces?(plan: ScanPlan): Pieces | undefined;
  /** Forgets all but the head's first rows, to save memory where there are many files. */
  shortenHead?(rows: number): void;
  /** Splits a text file before each of these ascending lines, where several files were concatenated. */
  cut?(lines: readonly number[]): AsyncIterable<Grid>;
}

/** Copies a block with every property present. V8 reads rows several times slower from objects of differing shapes. */
export function uniformBlock(block: Block, addedLines: number = 0): Block {
  const { rows, texts, numbers, spellings, problems, ragged, firstLine, lineOffsets } = block;
  return { rows, texts, numbers, spellings, problems, ragged, firstLine: firstLine + addedLines, lineOffsets };
}

/** Without an arena, the block has one buffer to itself. */
export function newBlock(
  rows: number,
  textCount: number,
  numberCount: number,
  firstLine: number,
  arena: Arena = new Arena((rows + 1) * (8 * numberCount + 4 * textCount)),
): Block {
  const numbers = Array.from({ length: numberCount }, () => arena.take(Float64Array, rows));
  const texts = Array.from({ length: textCount }, () => arena.take(Int32Array, rows));
  return uniformBlock({ rows, texts, numbers, firstLine });
}

export function newSpellings({ rows, numbers }: Block): Uint8Array[] {
  const arena = new Arena((rows + 8) * numbers.length);
  return numbers.map(() => arena.take(Uint8Array, rows));
}

function sliceMap<Value>(byRow: Map<number, Value> | undefined, first: number, end: number): typeof byRow {
  const within = [...(byRow ?? [])].filter(([row]) => row >= first && row < end);
  return within.length > 0 ? new Map(within.map(([row, value]) => [row - first, value])) : undefined;
}

/** Views of the rows from `first` up to `end`. */
export function sliceBlock(block: Block, first: number, end: number): Block {
  const problems = block.problems?.map((byRow) => sliceMap(byRow, first, end));
  return {
    rows: end - first,
    texts: block.texts.map((column) => column.subarray(first, end)),
    numbers: block.numbers.map((column) => column.subarray(first, end)),
    spellings: block.spellings?.map((column) => column.subarray(first, end)),
    problems: problems?.some(Boolean) ? problems : undefined,
    ragged: sliceMap(block.ragged, first, end),
    firstLine: block.firstLine + (block.lineOffsets ? 0 : first),
    lineOffsets: block.lineOffsets?.subarray(first, end),
  };
}

/** Splits a block into views of at most BLOCK_ROWS rows. */
export function splitBlock(whole: Block): Block[] {
  const blocks: Block[] = [];
  for (let row = 0; row < whole.rows; row += BLOCK_ROWS)
    blocks.push(sliceBlock(whole, row, Math.min(whole.rows, row + BLOCK_ROWS)));
  return blocks;
}

/** The copy shares no typed array with the view, so it outlives the view's arena or kernel. */
export function copyBlock(view: Block): Block {
  const copy = newBlock(view.rows, view.texts.length, view.numbers.length, view.firstLine);
  const spellings = view.spellings && newSpellings(copy);
  view.texts.forEach((ids, slot) => copy.texts[slot].set(ids));
  view.numbers.forEach((numbers, slot) => copy.numbers[slot].set(numbers));
  view.spellings?.forEach((each, slot) => spellings?.[slot].set(each));
  return { ...copy, spellings, problems: view.problems, ragged: view.ragged, lineOffsets: view.lineOffsets?.slice() };
}

export function addProblem(block: Block, slot: number, row: number, problem: string): void {
  block.problems ??= [];
  block.problems[slot] ??= new Map();
  block.problems[slot].set(row, problem);
}

/** Returns a value's id, and gives a new value the next one. */
export function idIn<Value>(ids: Map<Value, number>, value: Value): number {
  const id = ids.get(value);
  if (id !== undefined) return id;
  ids.set(value, ids.size);
  return ids.size - 1;
}

export function lineOf(block: Pick<Block, 'firstLine' | 'lineOffsets'>, row: number): number {
  return block.firstLine + (block.lineOffsets?.[row] ?? row);
}

export function where(grid: Grid, line: number): string {
  return `${grid.name} ${grid.lineWord} ${line}`;
}
