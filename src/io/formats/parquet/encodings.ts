/** Parquet's encodings. Each gives what PLAIN would have held: packed little-endian values, or byte strings. */
import { alpDecode } from 'hyparquet/src/alp.js';
import { deltaBinaryUnpack } from 'hyparquet/src/delta.js';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { asBuffer, expect, type Strings } from '../../columnar/vector.js';

export interface Cursor {
  view: DataView;
  offset: number;
}

export function cursorOver({ buffer, byteOffset, byteLength }: Uint8Array): Cursor {
  return { view: new DataView(buffer, byteOffset, byteLength), offset: 0 };
}

/** Up to this width, any value lies within the four bytes from its first. */
const WIDEST_IN_A_WORD = 25;

/** At least `width` bits, after the lowest `skipped` of this byte. It reads no byte that it does not need. */
function readBytewise(view: DataView, byte: number, skipped: number, width: number): number {
  let value = view.getUint8(byte) >>> skipped;
  for (let got = 8 - skipped; got < width; got += 8) value |= view.getUint8(++byte) << got;
  return value;
}

/** Returns the largest value. */
function unpackBits(
  view: DataView,
  start: number,
  width: number,
  values: Int32Array,
  first: number,
  end: number,
): number {
  const mask = width === 32 ? -1 : (1 << width) - 1;
  const lastWord = width > WIDEST_IN_A_WORD ? -1 : view.byteLength - 4;
  let largest = 0;
  for (let at = first, bit = 0; at < end; at++, bit += width) {
    const byte = start + (bit >>> 3);
    const word = byte <= lastWord ? view.getUint32(byte, true) >>> (bit & 7) : readBytewise(view, byte, bit & 7, width);
    const value = (word & mask) >>> 0;
    values[at] = value;
    if (value > largest) largest = value;
  }
  return largest;
}

const NOT_IN_DICTIONARY = 'a cell is not in its dictionary';

/** Decodes the RLE and bit-packing hybrid of levels and dictionary indices. Every value must be below `bound`. */
export function readRuns(bytes: Uint8Array, width: number, values: Int32Array, bound: number): Int32Array {
  expect(bound > 0, NOT_IN_DICTIONARY);
  expect(width <= 32, 'a page has values of an impossible width');
  const cursor = cursorOver(bytes);
  const count = values.length;
  if (width === 0) values.fill(0);
  for (let filled = 0; width > 0 && filled < count;) {
    const header = readVarInt(cursor) >>> 0;
    const length = header & 1 ? 8 * (header >>> 1) : header >>> 1;
    const end = Math.min(count, filled + length);
    if (header & 1) {
      expect(unpackBits(cursor.view, cursor.offset, width, values, filled, end) < bound, NOT_IN_DICTIONARY);
      cursor.offset += (length * width) / 8;
    } else {
      let value = 0;
      for (let bit = 0; bit < width; bit += 8) value |= cursor.view.getUint8(cursor.offset++) << bit;
      expect(value >>> 0 < bound, NOT_IN_DICTIONARY);
      values.fill(value, filled, end);
    }
    filled = end;
  }
  return values;
}

/** Whether the levels are one run of ones, so that no cell is null. */
export function isAllDefined(levels: Uint8Array, count: number): boolean {
  const cursor = cursorOver(levels);
  return readVarInt(cursor) === 2 * count && levels[cursor.offset] === 1;
}

/** Decodes DELTA_BINARY_PACKED. hyparquet trusts the header, so that is checked first. */
function readDeltas<Integers extends Int32Array | BigInt64Array>(cursor: Cursor, values: Integers): Integers {
  const header = { ...cursor };
  const blockSize = readVarInt(header);
  const miniblocks = readVarInt(header);
  const count = readVarInt(header);
  const isSound = blockSize > 0 && miniblocks > 0 && blockSize % (32 * miniblocks) === 0 && count === values.length;
  expect(isSound && miniblocks <= cursor.view.byteLength + 128, 'a page of differences has a wrong header');
  deltaBinaryUnpack(cursor, count, values);
  return values;
}

function transpose(bytes: Uint8Array, count: number, width: number): Uint8Array {
  expect(bytes.length === count * width, 'a page is not as long as its values');
  const joined = new Uint8Array(bytes.length);
  for (let byte = 0; byte < width; byte++) {
    for (let row = 0; row < count; row++) joined[row * width + byte] = bytes[byte * count + row];
  }
  return joined;
}

/** `width` is in bytes. */
export function readFixed(bytes: Uint8Array, count: number, width: number, encoding: string): Uint8Array {
  if (encoding === 'BYTE_STREAM_SPLIT') return transpose(bytes, count, width);
  if (encoding === 'ALP')
    return asBuffer(alpDecode(cursorOver(bytes), count, width === 4 ? 'FLOAT' : 'DOUBLE') as Float64Array);
  if (encoding === 'DELTA_BINARY_PACKED') {
    return asBuffer(readDeltas(cursorOver(bytes), width === 4 ? new Int32Array(count) : new BigInt64Array(count)));
  }
  if (encoding === 'DELTA_BYTE_ARRAY') return readStrings(bytes, count, encoding).bytes;
  expect(encoding === 'PLAIN', `the encoding ${encoding} is not read`);
  return bytes;
}

function plainStrings(bytes: Buffer, count: number): Strings {
  expect(4 * count <= bytes.length, 'a page is shorter than its values');
  const starts = new Int32Array(count);
  const ends = new Int32Array(count);
  const { view } = cursorOver(bytes);
  let at = 0;
  for (let row = 0; row < count; row++) {
    starts[row] = at + 4;
    at += 4 + view.getUint32(at, true);
    expect(at <= bytes.length, 'a text is longer than its page');
    ends[row] = at;
  }
  return { bytes, starts, ends };
}

function boundsOf(lengths: Int32Array, start: number, limit: number): Pick<Strings, 'starts' | 'ends'> {
  const bounds = new Int32Array(lengths.length + 1).fill(start);
  lengths.forEach((length, row) => {
    expect(length >= 0 && bounds[row] + length <= limit, 'a text is longer than its page');
    bounds[row + 1] = bounds[row] + length;
  });
  return { starts: bounds.subarray(0, -1), ends: bounds.subarray(1) };
}

/** In DELTA_BYTE_ARRAY, each text is a prefix of the one before, followed by its own suffix. */
function withPrefixes(prefixes: Int32Array, suffixes: Strings): Strings {
  const lengths = prefixes.map((prefix, row) => prefix + suffixes.ends[row] - suffixes.starts[row]);
  expect(
    prefixes.every((prefix, row) => prefix >= 0 && prefix <= (lengths[row - 1] ?? 0)),
    'a text has a wrong prefix',
  );
  const { starts, ends } = boundsOf(lengths, 0, 2 ** 30);
  const bytes = Buffer.alloc(ends.at(-1) ?? 0);
  prefixes.forEach((prefix, row) => {
    if (prefix > 0) bytes.copyWithin(starts[row], starts[row - 1], starts[row - 1] + prefix);
    suffixes.bytes.copy(bytes, starts[row] + prefix, suffixes.starts[row], suffixes.ends[row]);
  });
  return { bytes, starts, ends };
}

export function readStrings(bytes: Uint8Array, count: number, encoding: string): Strings {
  if (encoding === 'PLAIN') return plainStrings(asBuffer(bytes), count);
  const cursor = cursorOver(bytes);
  const prefixes = encoding === 'DELTA_BYTE_ARRAY' ? readDeltas(cursor, new Int32Array(count)) : undefined;
  expect(prefixes || encoding === 'DELTA_LENGTH_BYTE_ARRAY', `the encoding ${encoding} is not read`);
  const lengths = readDeltas(cursor, new Int32Array(count));
  const strings = { bytes: asBuffer(bytes), ...boundsOf(lengths, cursor.offset, bytes.length) };
  return prefixes ? withPrefixes(prefixes, strings) : strings;
}
