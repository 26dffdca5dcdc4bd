/** Scans rows of delimited text into row-major arrays: an id for each text, a double for each number. */
import { byteAt, cellEnd, countLineEnds, endOfEmptyCells, mayBeQuoted, nextLine, OPEN_QUOTE, QUOTE } from './cells';
import { STRAY_QUOTE } from './cells';
import { Dictionary } from './dictionary';
import { readNumber, Spelling } from './numbers';

/** Why a scan stopped before its end. The same as in src/input/scan/scanner.ts. */
const enum Stop {
  None,
  OpenQuote,
  StrayQuote,
  LongCell,
}

/** Counters per number column, by Spelling. */
const TALLY_WIDTH = 8;


@final
export class Column {
  /** Its place among a row's texts, or among its numbers. Negative for a column that is passed over. */
  slot: i32 = -1;
  dictionary: Dictionary | null = null;
  shift: i32 = 0;
  /** A number of greater size is left to the host. */
  limit: f64 = 0.0;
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
  textCount: i32 = 0;
  numberCount: i32 = 0;
  /** Where the results go. An unread number's place holds the two addresses that bound its cell. */
  texts: usize = 0;
  numbers: usize = 0;
  shorts: usize = 0;
  spellings: usize = 0;
  tallies: usize = 0;
  lines: usize = 0;
  widths: usize = 0;

  constructor(
    readonly separator: u32,
    readonly longestCell: usize,
    width: i32,
  ) {
    const columns = new StaticArray<Column>(width);
    for (let index = 0; index < width; index++) columns[index] = new Column();
    this.columns = columns;
  }

  /** Passes over blank rows. Returns the start of the first row that it did not take. */
  scan(start: usize, end: usize, mostRows: i32): usize {
    const outcome = this.outcome;
    memory.fill(changetype<usize>(outcome), 0, offsetof<Outcome>());
    while (start < end && outcome.rows < mostRows) {
      const first = byteAt(start);
      let lineEnd = first <= QUOTE || first == this.separator ? endOfEmptyCells(start, this.separator) : 0;
      if (lineEnd == 0) lineEnd = this.takeRow(start, end);
      if (lineEnd == 0) break;
      outcome.lines++;
      start = nextLine(lineEnd, end);
    }
    return start;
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
      if (count < width) this.takeCell(columns[count], row, start, stop);
      count++;
    } while (byteAt(stop) == separator);
    if (count != width) this.takeRagged(row, count, stop);
    store<i32>(this.widths + ((<usize>row) << 2), count);
    store<i32>(this.lines + ((<usize>row) << 2), outcome.lines);
    outcome.lines += innerLines;
    outcome.rows = row + 1;
    return stop;
  }

  private takeRagged(row: i32, count: i32, lineEnd: usize): void {
    this.outcome.raggedRows++;
    for (; count < this.columns.length; count++) this.takeCell(this.columns[count], row, lineEnd, lineEnd);
  }


  @inline
  private takeCell(column: Column, row: i32, start: usize, end: usize): void {
    const slot = column.slot;
    const dictionary = column.dictionary;
    if (dictionary) {
      store<i32>(this.texts + ((<usize>(row * this.textCount + slot)) << 2), dictionary.idOf(start, end - start));
    } else if (slot >= 0) {
      this.takeNumber(column, <usize>(row * this.numberCount + slot), start, end);
    }
  }


  @inline
  private takeNumber(column: Column, cell: usize, start: usize, end: usize): void {
    const spelling = this.spellings + cell;
    const place = this.numbers + (cell << 3);
    const value = readNumber(start, end, column.shift, spelling, this.shorts + (cell << 2));
    if (abs(value) <= column.limit || load<u8>(spelling) == Spelling.Missing) {
      store<f64>(place, value);
      const tally = this.tallies + ((<usize>(column.slot * TALLY_WIDTH + load<u8>(spelling))) << 2);
      store<i32>(tally, load<i32>(tally) + 1);
    } else {
      store<u8>(spelling, Spelling.Unread);
      store<usize>(place, start);
      store<usize>(place, end, 4);
      this.outcome.unreadNumbers++;
    }
  }
}
