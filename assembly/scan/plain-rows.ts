/**
 * Finds all the cells in a stretch of text at once, so that each column can be read in a loop of its own. It serves
 * rows with no quote, of the header's width and with one kind of line end, and declines any other stretch.
 */
import { byteAt, endOfEmptyCells, LINE_FEED, LINE_FEEDS, QUOTE, RETURN, RETURNS, SPACE } from './cells';

/** The text and its index stay in the first cache. No cell in a stretch can be over the limit of length. */
const STRETCH_BYTES: usize = 1 << 13;
const QUOTES = memory.data<u32>([0x22222222, 0x22222222, 0x22222222, 0x22222222], 16);

/** Just after the last line feed within reach; `start` if there is none. */
export function stretchEnd(start: usize, end: usize): usize {
  let until = min(start + STRETCH_BYTES, end);
  while (until > start && byteAt(until - 1) != LINE_FEED) until--;
  return until;
}


@inline
function maskOf(low: v128, high: v128): u32 {
  return i8x16.bitmask(low) | (i8x16.bitmask(high) << 16);
}


@inline
function lineEndsAmong(bytes: v128): v128 {
  return v128.or(i8x16.eq(bytes, v128.load(LINE_FEEDS)), i8x16.eq(bytes, v128.load(RETURNS)));
}


@final
export class PlainRows {
  /** The address of each separator and line end, after one for the byte before the stretch. */
  readonly ends: usize = heap.alloc((STRETCH_BYTES + 64) << 2) + 4;
  /** Of one row's addresses in `ends`. CR LF takes two. */
  rowBytes: usize = 0;

  constructor(
    private readonly separator: u32,
    private readonly width: i32,
  ) {}

  /** The number of rows from `start` up to `until`, or 0 where they are not plain. */
  index(start: usize, until: usize): i32 {
    if (this.separator == SPACE || until < start + 2) return 0;
    const separators = i8x16.splat(<i8>this.separator);
    const quotes = v128.load(QUOTES);
    let place = this.ends;
    let lineEnds = 0;
    store<usize>(place - 4, start - 1);
    for (let at = start; at < until; at += 32) {
      const low = v128.load(at);
      const high = v128.load(at, 16);
      if (v128.any_true(v128.or(i8x16.eq(low, quotes), i8x16.eq(high, quotes)))) return 0;
      const left = u32(until - at);
      const within = left >= 32 ? u32.MAX_VALUE : ~(u32.MAX_VALUE << left);
      const lines = maskOf(lineEndsAmong(low), lineEndsAmong(high)) & within;
      let found = (maskOf(i8x16.eq(low, separators), i8x16.eq(high, separators)) & within) | lines;
      lineEnds += popcnt(lines);
      const next = place + ((<usize>popcnt(found)) << 2);
      // Six at a time, and any surplus is overwritten: a loop that ran once for each would be mispredicted.
      do {
        store<usize>(place, at + ctz(found));
        store<usize>(place, at + ctz((found &= found - 1)), 4);
        store<usize>(place, at + ctz((found &= found - 1)), 8);
        store<usize>(place, at + ctz((found &= found - 1)), 12);
        store<usize>(place, at + ctz((found &= found - 1)), 16);
        store<usize>(place, at + ctz((found &= found - 1)), 20);
        place += 24;
      } while ((found &= found - 1) != 0);
      place = next;
    }
    return this.countRows(place, lineEnds, byteAt(until - 2) == RETURN ? 2 : 1);
  }

  /** If every row ends where it should, and there are no other line ends, every row has the header's width. */
  private countRows(last: usize, lineEnds: i32, endBytes: i32): i32 {
    const rowBytes = (this.rowBytes = (<usize>(this.width + endBytes - 1)) << 2);
    const rows = lineEnds / endBytes;
    if (rows * endBytes != lineEnds || <u64>rows * rowBytes != last - this.ends) return 0;
    for (let row = this.ends; row < last; row += rowBytes) {
      const lineEnd = load<usize>(row + ((<usize>(this.width - 1)) << 2));
      if (endBytes == 1 ? byteAt(lineEnd) != LINE_FEED : load<u16>(lineEnd) != (RETURN | (LINE_FEED << 8))) return 0;
      const start = load<usize>(row - 4) + 1;
      const first = byteAt(start);
      if ((first <= QUOTE || first == this.separator) && endOfEmptyCells(start, this.separator) != 0) return 0;
    }
    return rows;
  }
}
