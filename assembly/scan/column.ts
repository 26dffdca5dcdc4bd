/** Turns the cells of one column into ids or doubles. */
import { Dictionary, loadPadded } from './dictionary';
import { readNumber, Spelling } from './numbers';

/** Longer numbers are read afresh, even where they repeat. */
const LONGEST_COMPARED: usize = 32;


@inline
function isSameText(start: usize, other: usize, length: usize): bool {
  if (v128.any_true(v128.xor(loadPadded(start, length), loadPadded(other, length)))) return false;
  if (length <= 16) return true;
  return !v128.any_true(v128.xor(loadPadded(start + 16, length - 16), loadPadded(other + 16, length - 16)));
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
    if (!dictionary) return this.values != 0 && !this.takeNumber(row, start, end) ? 1 : 0;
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
    }
    return 0;
  }

  /** Debt repeats down a firm's rows, and the rate down a date's, so a cell is first compared with the one above. */
  private takeNumbers(row: i32, rows: i32, ends: usize, step: usize): i32 {
    let unread = 0;
    let above: usize = 0;
    let aboveLength: usize = LONGEST_COMPARED + 1;
    for (const last = row + rows; row < last; row++, ends += step) {
      const start = load<usize>(ends - 4) + 1;
      const length = load<usize>(ends) - start;
      if (length == aboveLength && length <= LONGEST_COMPARED && isSameText(start, above, length)) {
        const place = this.values + ((<usize>row) << 3);
        store<f64>(place, load<f64>(place - 8));
        store<u8>(this.spellings + row, load<u8>(this.spellings + row - 1));
        this.count(row);
      } else if (this.takeNumber(row, start, start + length)) {
        above = start;
        aboveLength = length;
      } else {
        aboveLength = LONGEST_COMPARED + 1;
        unread++;
      }
    }
    return unread;
  }


  @inline
  private takeNumber(row: i32, start: usize, end: usize): bool {
    const spelling = this.spellings + row;
    const place = this.values + ((<usize>row) << 3);
    const value = readNumber(start, end, this.shift, spelling);
    if (abs(value) <= this.limit || load<u8>(spelling) == Spelling.Missing) {
      store<f64>(place, value);
      this.count(row);
      return true;
    }
    store<u8>(spelling, Spelling.Unread);
    store<usize>(place, start);
    store<usize>(place, end, 4);
    return false;
  }


  @inline
  private count(row: i32): void {
    const counter = this.tally + ((<usize>load<u8>(this.spellings + row)) << 2);
    store<i32>(counter, load<i32>(counter) + 1);
  }
}
