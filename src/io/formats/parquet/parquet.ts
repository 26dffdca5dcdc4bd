/** Parquet. hyparquet reads the footer and the pages' headers, and the pages are decoded straight into typed arrays. */
import { parquetMetadata, parquetSchema } from 'hyparquet/src/metadata.js';
import type { ColumnChunk, FileMetaData, SchemaTree } from 'hyparquet';
import type { Arena } from '../../arena.js';
import { loadCodec, type Unpacker } from '../../columnar/codecs.js';
import { bytesIn, type Columns, type RowGroup } from '../../columnar/file.js';
import { expect, opaqueVector, type Vector } from '../../columnar/vector.js';
import { countRows } from '../../read-cells.js';
import type { OpenFile } from '../held-files.js';
import { readChunk } from './pages.js';
import { readHints, typeOf } from './types.js';

const TAIL_BYTES = 8;

function readFooter(file: OpenFile): FileMetaData {
  const tail = bytesIn(file, file.size - TAIL_BYTES, TAIL_BYTES);
  expect(tail.toString('latin1', 4) === 'PAR1', 'it lacks its footer');
  const length = tail.readUInt32LE(0) + TAIL_BYTES;
  return parquetMetadata(new Uint8Array(bytesIn(file, file.size - length, length)).buffer, { geoparquet: false });
}

function countLeaves({ children, element }: SchemaTree): number {
  return children.reduce((sum, child) => sum + countLeaves(child), element.type ? 1 : 0);
}

export async function readParquet(file: OpenFile): Promise<Columns> {
  const metadata = readFooter(file);
  const groups = metadata.row_groups.map(({ num_rows: count, columns: chunks }): RowGroup => {
    const rows = Number(count);
    return { rows, open: (arena) => (column) => read(chunks, rows, column, arena) };
  });
  expect(countRows(groups) === Number(metadata.num_rows), 'its row groups do not add up');
  const hintsOf = readHints(metadata);
  let leaves = 0;
  const columns = parquetSchema(metadata).children.map((tree) => {
    const { element } = tree;
    expect(typeof element.name === 'string', 'a column has no name');
    const leaf = leaves;
    leaves += countLeaves(tree);
    return { element, leaf, type: typeOf(element, hintsOf(element.name)) };
  });
  const codecs = new Map<string | undefined, Unpacker>();
  for (const { meta_data: chunk } of metadata.row_groups.flatMap((group) => group.columns)) {
    if (!codecs.has(chunk?.codec)) codecs.set(chunk?.codec, await loadCodec(String(chunk?.codec)));
  }

  function read(chunks: ColumnChunk[], rows: number, column: number, arena: Arena): Iterable<Vector> {
    const { element, leaf, type } = columns[column];
    if (!type) return [opaqueVector(rows)];
    const chunk = chunks[leaf].meta_data;
    const isOwn = chunk?.path_in_schema[0] === element.name && chunk.type === element.type;
    expect(chunk && isOwn && Number(chunk.num_values) === rows, 'a row group does not fit the schema');
    // Some writers give 0 for a page that is not there.
    const starts = [chunk.dictionary_page_offset, chunk.data_page_offset].map(Number).filter((start) => start > 0);
    const bytes = bytesIn(file, Math.min(...starts), Number(chunk.total_compressed_size), arena);
    const unpack = codecs.get(chunk.codec) as Unpacker;
    return readChunk(bytes, chunk, { type, arena, unpack, isOptional: element.repetition_type !== 'REQUIRED' });
  }

  const pairs = metadata.key_value_metadata?.map(({ key, value }) => [key, value]) ?? [];
  return { keys: columns.map(({ element }) => element.name), groups, metadata: Object.fromEntries(pairs) };
}
