import { InputError } from '../errors.js';
import { isPlainlyDate, NO_DAY, parseDates } from './cells/dates.js';
import { numbersOf } from './cells/short-decimals.js';
import { isFootnote, isMissing, isTotalLabel } from './cells/text.js';
import { openSource } from './formats/open.js';
import { lineOf, where, type Block, type Grid, type ScanPlan } from './grid.js';
import { findFrame, isValue, rowWidth, type Frame } from './header-row.js';
import { headerKey } from './header-key.js';
import { checkFileOptions, checkSource, type FileOptions, type Source } from './options.js';
import { countRows, excuseShortRows, raggedError, readCells, type Cells } from './read-cells.js';
import { count, listSome, quote } from '../wording.js';

/** Any table. Columns are named in any case and spacing, and each is read only when asked for. */
export interface Table {
  /** The file, for messages. */
  name: string;
  header: readonly string[];
  rowCount: number;
  /** How the file was read, a line each, for standard error. */
  notes: string[];
  /** The header of the first of these columns that the table has. */
  find(...names: string[]): string | undefined;
  /** Trimmed; '' for an empty cell. */
  text(column: string): Promise<string[]>;
  /** NaN for a missing value. A cell that is no number is refused, by line. */
  numbers(column: string): Promise<Float64Array>;
  /** Days since 1970-01-01; NaN for a missing value. A cell that is no date is refused, by line. */
  dates(column: string): Promise<Float64Array>;
  /** Such as `scores.csv line 12`, for a row counted from 0. */
  where(row: number): string;
}

type Lines = Pick<Block, 'rows' | 'firstLine' | 'lineOffsets'>;

/** A file of bare values gets the headers `column 1`, `column 2`... */
function frameOf(grid: Grid): Frame {
  const frame = findFrame(grid);
  const { header, headerRow } = frame;
  const hasDateOrDecimals = header.some((cell) => isPlainlyDate(cell) || /\d[.,]\d{3}/.test(cell));
  if (grid.isKeyed || !header.every(isValue) || (header.length > 1 && !hasDateOrDecimals)) return frame;
  return { headerRow, firstRow: headerRow, header: header.map((_, index) => `column ${index + 1}`) };
}

function locate<Run extends Lines>(runs: readonly Run[], row: number): [Run, number] {
  let at = 0;
  while (at < runs.length - 1 && row >= runs[at].rows) row -= runs[at++].rows;
  return [runs[at], row];
}

/** `survey` holds the first column as text and, if there is one, the second as numbers. */
function isFooter(survey: Cells, row: number): boolean {
  const [block, place] = locate(survey.blocks, row);
  const label = survey.texts[0][block.texts[place]];
  const isCut = survey.endsAbruptly && row === countRows(survey.blocks) - 1 && isValue(label);
  if (block.ragged?.get(place) === 1) return !isCut;
  return isFootnote(label) || label === '```' || (isTotalLabel(label) && !block.problems?.has(place));
}

class GridTable implements Table {
  readonly name: string;
  readonly header: readonly string[];
  readonly notes: string[] = [];
  rowCount = 0;
  private lines: Lines[] = [];
  private readonly width: number;

  constructor(
    private readonly grid: Grid,
    private readonly frame: Frame,
    private readonly options: FileOptions,
  ) {
    this.name = grid.name;
    this.header = frame.header;
    this.width = rowWidth(grid, frame);
  }

  /** Counts the rows, leaves out footers and refuses rows of the wrong length. */
  async survey(): Promise<void> {
    const { grid, width } = this;
    const numbers = width > 1 && !grid.isKeyed ? [{ index: 1, shift: 0 }] : [];
    const survey = await this.read({ texts: [0], numbers }, { decimal: 'point' });
    const rows = (this.rowCount = countRows(survey.blocks));
    while (!grid.isKeyed && this.rowCount > 0 && isFooter(survey, this.rowCount - 1)) this.rowCount--;
    excuseShortRows(survey.blocks, width, width - 1);
    this.lines = survey.blocks.map(({ rows, firstLine, lineOffsets }) => ({ rows, firstLine, lineOffsets }));
    const ragged = this.findRow(survey.blocks, (block) => block.ragged);
    if (ragged !== undefined) throw raggedError(grid, survey, width, ...locate(survey.blocks, ragged));
    const skipped = rows - this.rowCount + this.frame.firstRow - 1;
    const others = skipped > 0 ? `; ${count(skipped, 'title, label or footer row')} skipped` : '';
    this.notes.push(`${grid.name}: ${grid.format}, ${count(this.rowCount, 'row')}${others}`);
  }

  find(...names: string[]): string | undefined {
    return this.header[names.map((name) => this.indexOf(name)).find((index) => index >= 0) ?? -1];
  }

  where(row: number): string {
    return where(this.grid, lineOf(...locate(this.lines, row)));
  }

  async text(column: string): Promise<string[]> {
    const { texts, ids } = await this.readTexts(column);
    return Array.from(ids, (id) => texts[id]);
  }

  async numbers(column: string): Promise<Float64Array> {
    const { blocks } = await this.read({ texts: [], numbers: [{ index: this.require(column), shift: 0 }] });
    const bad = this.findRow(blocks, (block) => block.problems);
    if (bad === undefined) return this.join(new Float64Array(this.rowCount), blocks.map(numbersOf));
    const [block, row] = locate(blocks, bad);
    throw new InputError(
      `${this.where(bad)}: ${this.find(column)} ${block.problems?.get(row)}. Correct or empty the cell.`,
    );
  }

  async dates(column: string): Promise<Float64Array> {
    const { texts, ids } = await this.readTexts(column);
    const { days } = parseDates(texts, `${this.name} column ${this.find(column)}`, this.options.dateOrder);
    return Float64Array.from(ids, (id, row) => {
      if (days[id] !== NO_DAY) return days[id];
      if (isMissing(texts[id])) return NaN;
      const cause = `${this.find(column)} is ${quote(texts[id])}, which is not a date`;
      throw new InputError(`${this.where(row)}: ${cause}. Write it as YYYY-MM-DD.`);
    });
  }

  private indexOf(name: string): number {
    const exact = this.header.indexOf(name);
    return exact >= 0 ? exact : this.header.findIndex((header) => headerKey(header) === headerKey(name));
  }

  private require(column: string): number {
    const index = this.indexOf(column);
    if (index < 0) {
      throw new InputError(
        `${this.name} has no column ${quote(column)}. Its columns are ${listSome(this.header, 30)}.`,
      );
    }
    if (this.header.lastIndexOf(this.header[index]) === index) return index;
    throw new InputError(`${this.name} has two columns called ${quote(this.header[index])}. Remove or rename one.`);
  }

  private read(columns: Pick<ScanPlan, 'texts' | 'numbers'>, options: FileOptions = this.options): Promise<Cells> {
    return readCells(this.grid, { firstRow: this.frame.firstRow, width: this.width, ...columns }, options);
  }

  private async readTexts(column: string): Promise<{ texts: string[]; ids: Int32Array }> {
    const { blocks, texts } = await this.read({ texts: [this.require(column)], numbers: [] });
    return {
      texts: texts[0],
      ids: this.join(
        new Int32Array(this.rowCount),
        blocks.map((block) => block.texts),
      ),
    };
  }

  private join<Values extends Int32Array | Float64Array>(whole: Values, parts: readonly Values[]): Values {
    let filled = 0;
    for (const part of parts) {
      whole.set(part.subarray(0, whole.length - filled), filled);
      filled = Math.min(whole.length, filled + part.length);
    }
    return whole;
  }

  /** The first row above the footers that `marks` has. */
  private findRow(
    blocks: readonly Block[],
    marks: (block: Block) => Map<number, unknown> | undefined,
  ): number | undefined {
    const at = blocks.findIndex(marks);
    if (at < 0) return undefined;
    const row =
      countRows(blocks.slice(0, at)) + [...(marks(blocks[at])?.keys() ?? [])].reduce((a, b) => Math.min(a, b));
    return row < this.rowCount ? row : undefined;
  }
}

export async function readTable(source: Source, options: FileOptions = {}): Promise<Table> {
  checkSource('source', source);
  checkFileOptions(options);
  const table = await openSource(source, options, false, (grid) => new GridTable(grid, frameOf(grid), options));
  await table.survey();
  return table;
}
