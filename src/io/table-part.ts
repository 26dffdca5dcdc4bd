/** The rows under one header, read in one scan. */
import { InputError } from '../errors.js';
import { count, quote } from '../wording.js';
import { parseNumber, WHOLE } from './cells/numbers.js';
import { isFootnote, isMissing, isTotalLabel } from './cells/text.js';
import { lineOf, where, type Block, type Grid, type Scan } from './grid.js';
import { headerKey } from './header-key.js';
import { frameOf, isValue, rowWidth, sampleColumn, type Frame } from './header-row.js';
import type { FileOptions } from './options.js';
import { allowShortRows, raggedError, readAsOneBlock } from './read-cells.js';

/** A dictionary-encoded column: each row's id is an index into `texts`. */
export interface Coded {
  texts: string[];
  ids: Int32Array;
}

interface Numbers {
  values: Float64Array;
  /** For each row whose cell is not a number, the reason. */
  problems?: Map<number, string>;
}

const PLAIN_DECIMAL = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/;

/** Finds the exact header, or else one that differs only in case, spaces and punctuation. Returns -1 for none. */
export function indexOfHeader(header: readonly string[], name: string): number {
  const exact = header.indexOf(name);
  return exact >= 0 ? exact : header.findIndex((other) => headerKey(other) === headerKey(name));
}

/** Gives each row the value of its text. */
export function decode(ids: Int32Array, valueOfText: Float64Array): Float64Array {
  const values = new Float64Array(ids.length);
  for (let row = 0; row < ids.length; row++) values[row] = valueOfText[ids[row]];
  return values;
}

export class TablePart {
  readonly name: string;
  readonly header: readonly string[];
  rowCount = 0;
  /** The number of rows at the end that are left out. */
  footers = 0;
  private lines: Pick<Block, 'firstLine' | 'lineOffsets'> = { firstLine: 0 };
  private readonly width: number;
  private readonly textColumns = new Map<number, Coded>();
  private readonly numberColumns = new Map<number, Numbers>();

  constructor(
    readonly grid: Grid,
    private readonly options: FileOptions,
    readonly frame: Frame = frameOf(grid),
  ) {
    this.name = grid.name;
    this.header = frame.header;
    this.width = rowWidth(grid, frame);
  }

  /** Reads the wanted columns. Returns this part, or a part for each header if the file repeats its header. */
  async read(wants: (header: string) => boolean, mayCut: boolean = true): Promise<TablePart[]> {
    // The first two columns are always read, because footers and repeated headers are found by them.
    const wanted = [...Array(this.width).keys()].filter((index) => index < 2 || wants(this.header[index] ?? ''));
    const numbers = wanted.filter((index) => index > 0 && this.showsFractions(index));
    const texts = wanted.filter((index) => !numbers.includes(index));
    const scan = await this.scan(texts, numbers);
    this.lines = scan.blocks[0];
    const headerLines = mayCut ? this.repeatedHeaders().map((row) => lineOf(this.lines, row)) : [];
    if (headerLines.length === 0 || !this.grid.cut) return [this.trimAndCheckRows(scan)];
    const parts: TablePart[] = [];
    for await (const grid of this.grid.cut(headerLines)) {
      parts.push(...(await new TablePart(grid, this.options).read(wants, false)));
    }
    return parts;
  }

  has(column: string): boolean {
    return indexOfHeader(this.header, column) >= 0;
  }

  /** Whether the scan took the column for numbers, from the fractions in its first cells. */
  holdsFractions(column: string): boolean {
    return !this.textColumns.has(this.indexOf(column)) && this.showsFractions(this.indexOf(column));
  }

  where(row: number): string {
    return where(this.grid, lineOf(this.lines, row));
  }

  /** Undefined where the part lacks the column. */
  async text(column: string): Promise<Coded | undefined> {
    const index = this.indexOf(column);
    if (index >= 0 && !this.textColumns.has(index)) await this.scan([index], []);
    const found = this.textColumns.get(index);
    return found && { texts: found.texts, ids: found.ids.subarray(0, this.rowCount) };
  }

  async numbers(column: string, labelOf?: (row: number) => string): Promise<Float64Array | undefined> {
    const index = this.indexOf(column);
    if (index < 0) return undefined;
    const found = this.scannedNumbers(index);
    if (!found) return this.scan([], [index]).then(() => this.numbers(column, labelOf));
    const bad = [...(found.problems?.keys() ?? [])].reduce((a, b) => Math.min(a, b), Infinity);
    if (bad >= this.rowCount) return found.values.subarray(0, this.rowCount);
    const place = `${this.where(bad)}${labelOf ? `, ${labelOf(bad)}` : ''}`;
    const cause = `${this.header[index]} ${found.problems?.get(bad)}`;
    throw new InputError(`${place}: ${cause}. Correct or empty the cell.`, 'invalid-cell');
  }

  /**
   * The rows that were skipped as labels or footers. A label row has its `text` in this column, and a footer has its
   * `value` there if the column has been read.
   */
  leftOut(column: string): { where: string; label: string; text: string; value: number }[] {
    const { grid, frame } = this;
    const labels = grid.head.slice(frame.headerRow + 1, frame.firstRow);
    const index = this.indexOf(column);
    const rows = labels.map(({ line, cells }) => ({
      where: where(grid, line),
      label: cells[0],
      text: cells[index] ?? '',
      value: NaN,
    }));
    const values = this.scannedNumbers(index)?.values;
    for (let row = this.rowCount; row < this.rowCount + this.footers; row++) {
      rows.push({ where: this.where(row), label: String(this.cell(row, 0)), text: '', value: values?.[row] ?? NaN });
    }
    return rows;
  }

  /** Whether the column's first cells are numbers, and not all whole. Whole numbers may be names or dates. */
  private showsFractions(index: number): boolean {
    const sample = sampleColumn(this.grid, this.frame, index, Infinity);
    return (
      sample.some((cell) => /[.,]\d*[1-9]/.test(cell)) &&
      sample.every((cell) => PLAIN_DECIMAL.test(cell) || parseNumber(cell))
    );
  }

  private indexOf(column: string): number {
    const index = indexOfHeader(this.header, column);
    if (index < 0 || this.header.lastIndexOf(this.header[index]) === index) return index;
    const cause = `${this.name} has two columns called ${quote(this.header[index])}`;
    throw new InputError(`${cause}. Remove or rename one.`, 'ambiguous-column');
  }

  private async scan(texts: number[], numbers: number[]): Promise<Scan> {
    const { grid, frame, width, options } = this;
    const plan = { firstRow: frame.firstRow, width, texts, numbers: numbers.map((index) => ({ index, shift: 0 })) };
    const scan = await readAsOneBlock(grid, plan, options);
    const [{ texts: ids, numbers: values, problems = [] }] = scan.blocks;
    texts.forEach((index, slot) => this.textColumns.set(index, { texts: scan.texts[slot], ids: ids[slot] }));
    numbers.forEach((index, slot) => this.numberColumns.set(index, { values: values[slot], problems: problems[slot] }));
    return scan;
  }

  /** A column that was scanned as text needs no second scan, if no cell's decimal mark is ambiguous. */
  private scannedNumbers(index: number): Numbers | undefined {
    if (this.numberColumns.has(index)) return this.numberColumns.get(index);
    const coded = this.textColumns.get(index);
    const plain = this.grid.favoursPoint && this.options.decimal !== 'comma' ? PLAIN_DECIMAL : WHOLE;
    if (!coded?.texts.every((text) => plain.test(text) || isMissing(text))) return undefined;
    const numbers = Float64Array.from(coded.texts, (text) => (plain.test(text) ? Number(text) : NaN));
    return { values: decode(coded.ids, numbers) };
  }

  /** What a scanned cell holds: its text, a number, or undefined for a word among numbers. */
  private cell(row: number, index: number): string | number | undefined {
    const coded = this.textColumns.get(index);
    const numbers = this.numberColumns.get(index);
    return coded ? coded.texts[coded.ids[row]] : numbers?.problems?.has(row) ? undefined : (numbers?.values[row] ?? '');
  }

  private holdsWord(row: number, index: number): boolean {
    const cell = this.cell(row, index);
    return typeof cell === 'string' ? !isMissing(cell) && !parseNumber(cell) : cell === undefined;
  }

  /**
   * A row is a repeated header if it holds no number or date, except those in the first header, and two of its cells
   * are names from that header or words in a column of numbers.
   */
  private isHeader(row: number): boolean {
    const cells = [...this.textColumns.keys(), ...this.numberColumns.keys()].map((index) => this.cell(row, index));
    const isName = (cell: unknown): boolean => cell !== '' && this.header.includes(String(cell));
    if (cells.some((cell) => isValue(String(cell)) && !isName(cell))) return false;
    return cells.filter((cell) => cell === undefined || isName(cell)).length >= Math.min(2, cells.length);
  }

  /** The rows that repeat the header. Two columns are searched, because a later file may have a new first column. */
  private repeatedHeaders(): number[] {
    const rows = new Set<number>();
    for (const { texts, ids } of [0, 1].flatMap((index) => this.textColumns.get(index) ?? [])) {
      const isName = texts.map((text) => text !== '' && this.header.includes(text));
      if (!isName.includes(true)) continue;
      for (let row = 0; row < ids.length; row++) if (isName[ids[row]] && this.isHeader(row)) rows.add(row);
    }
    return [...rows].sort((a, b) => a - b);
  }

  private isFooter({ blocks: [{ rows, ragged }], endsAbruptly }: Scan, row: number): boolean {
    const label = String(this.cell(row, 0));
    const isCut = endsAbruptly && row === rows - 1 && isValue(label);
    if (ragged?.get(row) === 1) return !isCut;
    return isFootnote(label) || label === '```' || (isTotalLabel(label) && !this.holdsWord(row, 1));
  }

  /** Leaves out footers, and refuses rows of the wrong length. */
  private trimAndCheckRows(scan: Scan): this {
    const { grid, width } = this;
    const [block] = scan.blocks;
    this.rowCount = block.rows;
    while (!grid.isKeyed && this.rowCount > 0 && this.isFooter(scan, this.rowCount - 1)) this.rowCount--;
    this.footers = block.rows - this.rowCount;
    allowShortRows(scan.blocks, width, width - 1);
    const [ragged = Infinity] = block.ragged?.keys() ?? [];
    if (ragged < this.rowCount) throw raggedError(grid, scan, width, block, ragged);
    return this;
  }
}

/** Says in one line how a file was read. */
export function describeParts(parts: readonly TablePart[]): string {
  const [{ name, grid }] = parts;
  const rows = parts.reduce((sum, { rowCount }) => sum + rowCount, 0);
  const skipped = parts.reduce((sum, { footers, frame }) => sum + Math.max(0, footers + frame.firstRow - 1), 0);
  const headers = parts.length > 1 ? ` under ${parts.length} headers` : '';
  const remark = skipped > 0 ? `; ${count(skipped, 'title, label or footer row')} skipped` : '';
  return `${name}: ${grid.format}, ${count(rows, 'row')}${headers}${remark}`;
}
