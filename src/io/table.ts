import { NO_DAY } from '../dates.js';
import { InputError, type ErrorCode } from '../errors.js';
import { count, listSome, quote } from '../wording.js';
import { parseDates } from './cells/dates.js';
import { isMissing } from './cells/text.js';
import { withHeldFiles } from './formats/held-files.js';
import { openSources } from './formats/open.js';
import { otherCauses, withOtherCauses } from './formats/sheets.js';
import { idIn } from './grid.js';
import { checkSource, type FileOptions, type Sources } from './options.js';
import { decode, describeParts, indexOfHeader, TablePart, type Coded } from './table-part.js';

export interface TableOptions extends FileOptions {
  /** Receives the notes on how each file was read, a line at a time. */
  log?(line: string): void;
  /** If this is given, files are read from last to first, and reading stops once it returns true. */
  isEnough?(file: readonly TablePart[]): Promise<boolean>;
}

const MOST_FILES_DESCRIBED = 3;

/**
 * A plain table, whose columns are found whatever their case and spacing. Several files, or one file that repeats its
 * header, are the parts of one table. A column is empty in a part that lacks it.
 */
export class Table {
  readonly header: string[];
  readonly rowCount: number;
  /** The first row of each part. */
  readonly starts: number[] = [];

  constructor(
    /** The file, for messages. */
    readonly name: string,
    readonly parts: readonly TablePart[],
    /** How the files were read, a line each. */
    readonly notes: string[],
    readonly options: FileOptions,
  ) {
    this.header = [...parts[0].header];
    this.rowCount = 0;
    for (const { header, rowCount } of parts) {
      this.header.push(...header.filter((name) => indexOfHeader(this.header, name) < 0));
      this.starts.push(this.rowCount);
      this.rowCount += rowCount;
    }
  }

  /** The header of the first of these columns that the table has. */
  find(...names: string[]): string | undefined {
    return this.header[names.map((name) => indexOfHeader(this.header, name)).find((index) => index >= 0) ?? -1];
  }

  /** Names the place of a row, which counts from 0, as in `scores.csv line 12`. */
  where(row: number): string {
    const at = this.starts.findLastIndex((start) => start <= row);
    return this.parts[at].where(row - this.starts[at]);
  }

  /** The error for a fault in a row. It begins with the row's place. */
  error(row: number, fault: string, code: ErrorCode = 'invalid-cell', option?: string): InputError {
    return new InputError(`${this.where(row)}: ${fault}`, code, option);
  }

  /** The distinct texts of a column, and which of them each row holds. */
  async coded(column: string): Promise<Coded> {
    const name = this.require(column);
    const known = new Map<string, number>();
    const ids = new Int32Array(this.rowCount);
    for (const [at, part] of this.parts.entries()) {
      const own = (await part.text(name)) ?? { texts: [''], ids: new Int32Array(part.rowCount) };
      const newIds = new Int32Array(own.texts.length).fill(-1);
      const start = this.starts[at];
      for (let row = 0; row < part.rowCount; row++) {
        const id = own.ids[row];
        if (newIds[id] < 0) newIds[id] = idIn(known, own.texts[id]);
        ids[start + row] = newIds[id];
      }
    }
    return { texts: [...known.keys()], ids };
  }

  /** The cells are trimmed, and an empty one is ''. */
  async text(column: string): Promise<string[]> {
    const { texts, ids } = await this.coded(column);
    const cells = new Array<string>(ids.length);
    for (let row = 0; row < ids.length; row++) cells[row] = texts[ids[row]];
    return cells;
  }

  /** A missing value is NaN. A cell that is not a number throws, naming its line and the row's `labelOf`. */
  async numbers(column: string, labelOf?: (row: number) => string): Promise<Float64Array> {
    const name = this.require(column);
    const values = new Float64Array(this.rowCount).fill(NaN);
    for (const [at, part] of this.parts.entries()) {
      const start = this.starts[at];
      values.set((await part.numbers(name, labelOf && ((row) => labelOf(start + row)))) ?? [], start);
    }
    return values;
  }

  /** Returns days since 1970-01-01, with NaN for a missing value. A cell that is not a date throws, naming its line. */
  async dates(column: string): Promise<Float64Array> {
    const { texts, ids } = await this.coded(column);
    const { days } = parseDates(texts, `${this.name} column ${this.find(column)}`, this.options);
    const bad = texts.findIndex((text, id) => days[id] === NO_DAY && !isMissing(text));
    const dayOfText = Float64Array.from(days, (day) => (day === NO_DAY ? NaN : day));
    if (bad < 0) return decode(ids, dayOfText);
    const cause = `${this.find(column)} is ${quote(texts[bad])}, which is not a date`;
    throw new InputError(`${this.where(ids.indexOf(bad))}: ${cause}. Write it as YYYY-MM-DD.`, 'invalid-cell');
  }

  private require(column: string): string {
    const found = this.find(column);
    if (found !== undefined) return found;
    throw new InputError(
      `${this.name} has no column ${quote(column)}. Its columns are ${listSome(this.header, 30)}.${otherCauses(this.parts[0].grid)}`,
      'missing-column',
    );
  }
}

/** Reads the columns that `wants` picks, by default all, in one pass. Any other costs a pass when it is asked for. */
export async function readTable(
  sources: Sources,
  options: TableOptions = {},
  wants: (header: string) => boolean = () => true,
): Promise<Table> {
  for (const source of [sources].flat()) checkSource('source', source);
  const files: TablePart[][] = [];
  const passedOver = await withHeldFiles(async (held) => {
    const opened = await openSources(sources, options, false, (grid) => new TablePart(grid, options), held);
    for (const whole of options.isEnough ? opened.toReversed() : opened) {
      files.push(await whole.read(wants).catch((error) => Promise.reject(withOtherCauses(error, whole.grid))));
      if (files.length < opened.length && (await options.isEnough?.(files[files.length - 1]))) break;
    }
    return opened[0].grid.notes ?? [];
  });
  if (options.isEnough) files.reverse();
  const [[{ name: first }]] = files;
  const name = files.length > 1 ? `${first} and ${count(files.length - 1, 'more file')}` : first;
  const table = new Table(name, files.flat(), [], options);
  if (files.length > MOST_FILES_DESCRIBED) table.notes.push(`${name}: ${count(table.rowCount, 'row')}`);
  else table.notes.push(...files.map(describeParts));
  table.notes.push(...passedOver);
  for (const note of table.notes) options.log?.(note);
  return table;
}
