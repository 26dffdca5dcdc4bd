import { ByteWriter, ParquetWriter, type SchemaElement } from 'hyparquet-writer';
import type { Column } from './cells.js';

const PARQUET_TYPES: Record<Column['type'], Partial<SchemaElement>> = {
  text: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
  number: { type: 'DOUBLE' },
  integer: { type: 'INT64' },
  date: { type: 'INT32', converted_type: 'DATE' },
  boolean: { type: 'BOOLEAN' },
};

/**
 * Each group has a list of typed values for each column, and becomes a row group. `metadata` goes into the footer,
 * and marks a file that is only ever read whole. It has NaN in place of nulls and no statistics, which saves time.
 */
export async function* encodeGroups(
  columns: readonly Column[],
  groups: Iterable<ArrayLike<unknown>[]> | AsyncIterable<ArrayLike<unknown>[]>,
  metadata?: Record<string, string>,
): AsyncGenerator<Uint8Array> {
  const repetition_type = metadata ? 'REQUIRED' : 'OPTIONAL';
  const schema: SchemaElement[] = [
    { name: 'root', num_children: columns.length },
    ...columns.map(({ name, type }): SchemaElement => ({ name, repetition_type, ...PARQUET_TYPES[type] })),
  ];
  const bytes = new ByteWriter();
  const kvMetadata = metadata && Object.entries(metadata).map(([key, value]) => ({ key, value }));
  const file = new ParquetWriter({ writer: bytes, schema, kvMetadata, statistics: !metadata });
  for await (const cells of groups) {
    const columnData = columns.map(({ name }, at) => ({ name, data: cells[at] as unknown[] }));
    await file.write({ columnData, rowGroupSize: cells[0].length });
    yield new Uint8Array(bytes.getBuffer());
    bytes.index = 0;
  }
  await file.finish();
  yield bytes.getBytes();
}
