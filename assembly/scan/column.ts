/** Turns the cells of one column into ids or doubles. */
import { QUOTE } from './cells';
import { Dictionary, loadPadded } from './dictionary';
import { readNumber, readShortNumber, Spelling } from './numbers';

/** Longer numbers are read afresh, even where they repeat. */
const LONGEST_COMPARED: usize = 32;


@inline
function isSameText(start: usize, other: usize, length: usize): bool {
  if (v128.any_true(v128.xor(loadPadded(start, length), loadPadded(other, length)))) return false;
  if (length <= 16) return true;
  return !v128.any_true(v128.xor(loadPadded(start + 16, length - 16), loadPadded(other + 16, length - 16)));
}


@inline
function count(tally: usize, spelling: usize): void {
  const counter = tally + ((<usize>load<u8>(spelling)) << 2);
  store<i32>(counter, load<i32>(counter) + 1);
}

/** False for a number that is left to the host. */
@inline
function takeNumber(
  start: usize,
  end: usize,
  shift: i32,
  limit: f64,
  place: usize,
  spelling: usize,
  tally: usize,
): bool {
  const value = readNumber(start, end, shift, spelling);
  if (abs(value) <= limit || load<u8>(spelling) == Spelling.Missing) {
    store<f64>(place, value);
    count(tally, spelling);
    return true;
  }
  store<u8>(spelling, Spelling.Unread);
  store<usize>(place, start);
  store<usize>(place, end, 4);
  return false;
}


@final
export class Column {
  /** Where the results go; 0 for a column that is passed over. An unread number's place holds the bounds of its cell. */
  values: usize = 0;
  /** Of text. */
  dictionary: Dictionary | null = null;
  /** Of numbers: a Spelling for each row, and a counter for each Spelling. */
  spellings: usize = 0;
  tally: usize = 0;
  shift: i32 = 0;
  /** A number of greater size is left to the host. */
  limit: f64 = 0.0;

  /** Returns 1 for a number that is left to the host. */
  @inline
  takeCell(row: i32, start: usize, end: usize): i32 {
    const dictionary = this.dictionary;
    if (!dictionary) {
      if (this.values == 0) return 0;
      const place = this.values + ((<usize>row) << 3);
      return takeNumber(start, end, this.shift, this.limit, place, this.spellings + row, this.tally) ? 0 : 1;
    }
    store<i32>(this.values + ((<usize>row) << 2), dictionary.idOf(start, end - start));
    return 0;
  }

  /**
   * The cells of many rows. `ends` holds the address of the first one's end, after that of the cell before it, and
   * each row's lie `step` bytes on. Returns how many numbers are left to the host.
   */
  takeCells(firstRow: i32, rows: i32, ends: usize, step: usize): i32 {
    const dictionary = this.dictionary;
    if (!dictionary) return this.values == 0 ? 0 : this.takeNumbers(firstRow, rows, ends, step);
    let place = this.values + ((<usize>firstRow) << 2);
    for (const last = place + ((<usize>rows) << 2); place < last; place += 4, ends += step) {
      const start = load<usize>(ends - 4) + 1;
      store<i32>(place, dictionary.idOf(start, load<usize>(ends) - start));
      const predicted = dictionary.takePredicted(ends - 4 + step, step, place + 4, last);
      place += predicted << 2;
      ends += predicted * step;
    }
    return 0;
  }

  /** Debt repeats down a firm's rows, and the rate down a date's, so a cell is first compared with the one above. */
  private takeNumbers(row: i32, rows: i32, ends: usize, step: usize): i32 {
    const shortRows = this.takeShortNumbers(row, rows, ends - 4, step);
    return this.takeAnyNumbers(row + shortRows, rows - shortRows, ends + <usize>shortRows * step, step);
  }

  /** Returns the number of rows before the first cell that `readShortNumber` declines. */
  private takeShortNumbers(row: i32, rows: i32, bounds: usize, step: usize): i32 {
    const shift = this.shift;
    const limit = this.limit;
    const tally = this.tally;
    let place = this.values + ((<usize>row) << 3);
    let spelling = this.spellings + row;
    // No plain row has a quote, so the first cell differs from this.
    let above = i8x16.splat(<i8>QUOTE);
    let value = 0.0;
    for (const last = spelling + rows; spelling < last; spelling++, place += 8, bounds += step) {
      const start = load<usize>(bounds) + 1;
      const end = load<usize>(bounds, 4);
      const text = v128.load(end - 16);
      // The separator before the cell is compared too, so the lengths must agree.
      if (<usize>(clz(i8x16.bitmask(i8x16.eq(text, above)) ^ 0xffff) - 16) > end - start) {
        store<u8>(spelling, load<u8>(spelling - 1));
      } else {
        value = readShortNumber(start, end, shift, spelling);
        if (!(abs(value) <= limit)) break;
        above = text;
      }
      store<f64>(place, value);
      count(tally, spelling);
    }
    return <i32>(spelling - this.spellings) - row;
  }

  private takeAnyNumbers(row: i32, rows: i32, ends: usize, step: usize): i32 {
    const shift = this.shift;
    const limit = this.limit;
    const tally = this.tally;
    let place = this.values + ((<usize>row) << 3);
    let spelling = this.spellings + row;
    let unread = 0;
    let above: usize = 0;
    let aboveLength: usize = LONGEST_COMPARED + 1;
    for (const last = spelling + rows; spelling < last; spelling++, place += 8, ends += step) {
      const start = load<usize>(ends - 4) + 1;
      const length = load<usize>(ends) - start;
      if (length == aboveLength && length <= LONGEST_COMPARED && isSameText(start, above, length)) {
        store<f64>(place, load<f64>(place - 8));
        store<u8>(spelling, load<u8>(spelling - 1));
        count(tally, spelling);
      } else if (takeNumber(start, start + length, shift, limit, place, spelling, tally)) {
        above = start;
        aboveLength = length;
      } else {
        aboveLength = LONGEST_COMPARED + 1;
        unread++;
      }
    }
    return unread;
  }
}
