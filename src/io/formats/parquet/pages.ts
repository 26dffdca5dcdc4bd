/** Checks and decodes the pages of one flat column in one row group. */
import { crc32 } from 'node:zlib';
import type { ColumnMetaData, PageHeader } from 'hyparquet/src/types.js';
import { parquetHeader } from 'hyparquet/src/column.js';
import type { Arena } from '../../arena.js';
import type { Unpacker } from '../../columnar/codecs.js';
import { asBuffer, countValues, expect, NULL, type Values, type Vector } from '../../columnar/vector.js';
import { cursorOver, isAllDefined, readRuns } from './encodings.js';
import type { ColumnType } from './types.js';

interface StoredColumn {
  isOptional: boolean;
  type: ColumnType;
  unpack: Unpacker;
  arena: Arena;
}

interface DataPage {
  cells: number;
  encoding: string;
  /** The definition levels: a bit for each cell, which is 0 for a null. A required column has none. */
  levels: Uint8Array | undefined;
  values: Uint8Array;
}

/** A version 1 page compresses its levels with its values. Version 2 leaves the levels uncompressed. */
function openPage(header: PageHeader, body: Uint8Array, { isOptional, unpack }: StoredColumn): DataPage {
  const { data_page_header: first, data_page_header_v2: second, uncompressed_page_size: length } = header;
  if (header.type === 'DATA_PAGE' && first) {
    const bytes = unpack(body, length);
    expect(!isOptional || first.definition_level_encoding === 'RLE', 'its nulls are in an encoding that is not read');
    const end = isOptional ? 4 + asBuffer(bytes).readUInt32LE(0) : 0;
    expect(end <= length, 'a page is shorter than its values');
    const levels = isOptional ? bytes.subarray(4, end) : undefined;
    return { cells: first.num_values, encoding: first.encoding, levels, values: bytes.subarray(end) };
  }
  expect(header.type === 'DATA_PAGE_V2' && second, 'a page is of an unknown kind');
  const start = second.repetition_levels_byte_length;
  const end = start + second.definition_levels_byte_length;
  expect(start >= 0 && end >= start && end <= body.length, 'a page is shorter than its values');
  const values = second.is_compressed === false ? body.subarray(end) : unpack(body.subarray(end), length - end);
  const levels = isOptional ? body.subarray(start, end) : undefined;
  return { cells: second.num_values, encoding: second.encoding, levels, values };
}

function decodePage(
  { cells, encoding, levels, values: bytes }: DataPage,
  { type, arena }: StoredColumn,
  dictionary: Values | undefined,
): Vector {
  const defined =
    levels && !isAllDefined(levels, cells) ? readRuns(levels, 1, arena.take(Int32Array, cells), 2) : undefined;
  const count = defined?.reduce((sum, bit) => sum + bit, 0) ?? cells;
  const vector: Vector = { values: new Float64Array(0), toText: type.toText };
  if (count > 0 && encoding.endsWith('_DICTIONARY')) {
    expect(dictionary && bytes.length > 0, 'a page lacks its dictionary');
    vector.values = dictionary;
    vector.indices = readRuns(bytes.subarray(1), bytes[0], arena.take(Int32Array, count), countValues(dictionary));
  } else if (count > 0) {
    vector.values = type.decode(bytes, count, encoding, arena);
  }
  if (!defined || count === cells) return vector;
  const { indices } = vector;
  let next = 0;
  for (let cell = 0; cell < cells; cell++) defined[cell] = defined[cell] ? (indices ? indices[next++] : next++) : NULL;
  return { ...vector, indices: defined };
}

export function* readChunk(bytes: Uint8Array, chunk: ColumnMetaData, column: StoredColumn): Generator<Vector> {
  const { type, unpack } = column;
  const cursor = cursorOver(bytes);
  let dictionary: Values | undefined;
  for (let rowsLeft = Number(chunk.num_values); rowsLeft > 0;) {
    const header = parquetHeader(cursor);
    const { compressed_page_size: size, uncompressed_page_size: length, crc } = header;
    const body = bytes.subarray(cursor.offset, cursor.offset + size);
    cursor.offset += size;
    const isWithin = size >= 0 && body.length === size && length <= Number(chunk.total_uncompressed_size);
    expect(isWithin, 'a page is longer than its column');
    expect(crc === undefined || crc >>> 0 === crc32(body), "a page's checksum fails");
    if (header.type === 'DICTIONARY_PAGE') {
      const count = header.dictionary_page_header?.num_values ?? -1;
      expect(count >= 0 && count <= 8 * length, 'a dictionary is shorter than its values');
      dictionary = type.decode(unpack(body, length), count, 'PLAIN');
    } else if (header.type !== 'INDEX_PAGE') {
      const page = openPage(header, body, column);
      expect(page.cells >= 0 && page.cells <= rowsLeft, 'a column is longer than its rows');
      rowsLeft -= page.cells;
      if (page.cells > 0) yield decodePage(page, column, dictionary);
    }
  }
}
