/** Scans rows of delimited text into columns: an id for each text, a double for each number. */
import { byteAt, cellEnd, countLineEnds, endOfEmptyCells, mayBeQuoted, nextLine, OPEN_QUOTE, QUOTE } from './cells';
import { STRAY_QUOTE } from './cells';
import { Column } from './column';
import { PlainRows, stretchEnd } from './plain-rows';

/** Why a scan stopped before its end. The same as in src/io/scan/scanner.ts. */
const enum Stop {
  None,
  OpenQuote,
  StrayQuote,
  LongCell,
}

/** The host reads these by position. */
@final
export class Outcome {
  rows: i32 = 0;
  lines: i32 = 0;
  raggedRows: i32 = 0;
  unreadNumbers: i32 = 0;
  stop: Stop = Stop.None;
}


@final
export class Scanner {
  readonly columns: StaticArray<Column>;
  readonly outcome: Outcome = new Outcome();
  private readonly plainRows: PlainRows;
  /** Where each row's line and count of cells go. */
  lines: usize = 0;
  widths: usize = 0;

  constructor(
    readonly separator: u32,
    readonly longestCell: usize,
    width: i32,
    readonly mostRows: i32,
  ) {
    const columns = new StaticArray<Column>(width);
    for (let index = 0; index < width; index++) columns[index] = new Column();
    this.columns = columns;
    this.plainRows = new PlainRows(separator, width);
  }

  /** Passes over blank rows. Returns the start of the first row that it did not take. */
  scan(start: usize, end: usize): usize {
    const outcome = this.outcome;
    memory.fill(changetype<usize>(outcome), 0, offsetof<Outcome>());
    while (start < end && outcome.rows < this.mostRows && outcome.stop == Stop.None) {
      const until = stretchEnd(start, end);
      const rows = this.plainRows.index(start, until);
      if (rows > 0 && rows <= this.mostRows - outcome.rows) {
        this.takeByColumns(rows);
        start = until;
      } else {
        start = this.takeByRows(start, until, end);
      }
    }
    return start;
  }

  private takeByColumns(rows: i32): void {
    const outcome = this.outcome;
    const plainRows = this.plainRows;
    for (let index = 0; index < this.columns.length; index++) {
      const ends = plainRows.ends + ((<usize>index) << 2);
      outcome.unreadNumbers += this.columns[index].takeCells(outcome.rows, rows, ends, plainRows.rowBytes);
    }
    const widths = this.widths + ((<usize>outcome.rows) << 2);
    const lines = this.lines + ((<usize>outcome.rows) << 2);
    for (let row = 0, width = this.columns.length, line = outcome.lines; row < rows; row++) {
      store<i32>(widths + ((<usize>row) << 2), width);
      store<i32>(lines + ((<usize>row) << 2), line + row);
    }
    outcome.rows += rows;
    outcome.lines += rows;
  }

  /** At least one row, and those that start before `until`. */
  private takeByRows(start: usize, until: usize, end: usize): usize {
    const outcome = this.outcome;
    do {
      const first = byteAt(start);
      let lineEnd = first <= QUOTE || first == this.separator ? endOfEmptyCells(start, this.separator) : 0;
      if (lineEnd == 0) lineEnd = this.takeRow(start, end);
      if (lineEnd == 0) break;
      outcome.lines++;
      start = nextLine(lineEnd, end);
    } while (start < until && outcome.rows < this.mostRows);
    return start;
  }


  @inline
  private endRow(cells: i32, line: i32): void {
    const place = (<usize>this.outcome.rows) << 2;
    this.outcome.rows++;
    store<i32>(this.widths + place, cells);
    store<i32>(this.lines + place, line);
  }

  /** The row's line end, or 0 with the reason in `outcome.stop`. */
  @inline
  private takeRow(start: usize, end: usize): usize {
    const outcome = this.outcome;
    const row = outcome.rows;
    const separator = this.separator;
    const columns = this.columns;
    const width = columns.length;
    let innerLines = 0;
    let count = 0;
    let stop = start - 1;
    do {
      start = stop + 1;
      // Empty cells beyond the header's width are no fault.
      const lineEnd = count >= width ? endOfEmptyCells(start, separator) : 0;
      stop = lineEnd != 0 ? lineEnd : cellEnd(start, end, separator);
      if (lineEnd != 0) break;
      if (stop <= STRAY_QUOTE || stop - start > this.longestCell) {
        outcome.stop = stop == OPEN_QUOTE ? Stop.OpenQuote : stop == STRAY_QUOTE ? Stop.StrayQuote : Stop.LongCell;
        return 0;
      }
      if (mayBeQuoted(start)) innerLines += countLineEnds(start, stop);
      if (count < width) outcome.unreadNumbers += columns[count].takeCell(row, start, stop);
      count++;
    } while (byteAt(stop) == separator);
    if (count != width) this.takeRagged(row, count, stop);
    this.endRow(count, outcome.lines);
    outcome.lines += innerLines;
    return stop;
  }

  private takeRagged(row: i32, count: i32, lineEnd: usize): void {
    this.outcome.raggedRows++;
    for (; count < this.columns.length; count++) this.columns[count].takeCell(row, lineEnd, lineEnd);
  }
}
