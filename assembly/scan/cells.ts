/**
 * Finds the cells of delimited text (RFC 4180, with any line end and with spaces around quotes).
 * The text must end with a line end, and 16 bytes before and beyond it must be readable.
 */

export const SPACE: u32 = 0x20;
export const QUOTE: u32 = 0x22;
export const ZERO: u32 = 0x30;
export const POINT: u32 = 0x2e;
export const COMMA: u32 = 0x2c;
export const MINUS: u32 = 0x2d;
const TAB: u32 = 0x09;
export const LINE_FEED: u32 = 0x0a;
export const RETURN: u32 = 0x0d;
const DOS_END_OF_FILE: u32 = 0x1a;
export const LINE_FEEDS = memory.data<u32>([0x0a0a0a0a, 0x0a0a0a0a, 0x0a0a0a0a, 0x0a0a0a0a], 16);
export const RETURNS = memory.data<u32>([0x0d0d0d0d, 0x0d0d0d0d, 0x0d0d0d0d, 0x0d0d0d0d], 16);

/** What `cellEnd` gives in place of an address. */
export const OPEN_QUOTE: usize = 1;
export const STRAY_QUOTE: usize = 2;


@inline
export function byteAt(address: usize): u32 {
  return load<u8>(address);
}


@inline
function isLineEnd(byte: u32): bool {
  return byte == LINE_FEED || byte == RETURN;
}

/** The start of the next line, given the address of a line end. */
@inline
export function nextLine(lineEnd: usize, end: usize): usize {
  return lineEnd + 1 < end && load<u16>(lineEnd) == (RETURN | (LINE_FEED << 8)) ? lineEnd + 2 : lineEnd + 1;
}

/** A bit for each byte that ends a cell. */
@inline
function endsAmong(bytes: v128, separators: v128): i32 {
  const lineEnds = v128.or(i8x16.eq(bytes, v128.load(LINE_FEEDS)), i8x16.eq(bytes, v128.load(RETURNS)));
  return i8x16.bitmask(v128.or(i8x16.eq(bytes, separators), lineEnds));
}


@inline
function plainCellEnd(start: usize, separator: u32): usize {
  const separators = i8x16.splat(<i8>separator);
  let at = start;
  let found = endsAmong(v128.load(at), separators);
  while (found == 0) found = endsAmong(v128.load((at += 16)), separators);
  return at + ctz(found);
}

/** For a cell that may start with spaces or a quote. */
function quotedCellEnd(start: usize, end: usize, separator: u32): usize {
  while (byteAt(start) == SPACE) start++;
  if (byteAt(start) != QUOTE) return plainCellEnd(start, separator);
  let spansLines = false;
  for (let at = start + 1; at < end; at++) {
    const byte = byteAt(at);
    if (byte != QUOTE) {
      if (isLineEnd(byte)) spansLines = true;
    } else if (byteAt(++at) != QUOTE) {
      while (byteAt(at) == SPACE && separator != SPACE) at++;
      if (byteAt(at) == separator || isLineEnd(byteAt(at))) return at;
      // Within one line this is a name such as "ABC" Corp. Across lines, a quote has swallowed rows.
      return spansLines ? STRAY_QUOTE : plainCellEnd(at, separator);
    }
  }
  return OPEN_QUOTE;
}


@inline
export function mayBeQuoted(start: usize): bool {
  return (byteAt(start) | (SPACE ^ QUOTE)) == QUOTE;
}

/** The address of the separator or line end after the cell; else OPEN_QUOTE or STRAY_QUOTE. */
@inline
export function cellEnd(start: usize, end: usize, separator: u32): usize {
  return mayBeQuoted(start) ? quotedCellEnd(start, end, separator) : plainCellEnd(start, separator);
}

export function countLineEnds(start: usize, end: usize): i32 {
  let count = 0;
  for (let at = start; at < end; at++) {
    if (!isLineEnd(byteAt(at))) continue;
    at = nextLine(at, end) - 1;
    count++;
  }
  return count;
}

/** The line end, where only empty cells stand before it; else 0. */
export function endOfEmptyCells(start: usize, separator: u32): usize {
  let at = start;
  for (; !isLineEnd(byteAt(at)); at++) {
    const byte = byteAt(at);
    if (byte == QUOTE && byteAt(at + 1) == QUOTE && byteAt(at + 2) != QUOTE) at++;
    else if (byte != separator && byte != SPACE && byte != TAB && byte != DOS_END_OF_FILE) return 0;
  }
  return at;
}
