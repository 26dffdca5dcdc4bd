import { ByteWriter, ParquetWriter, type SchemaElement } from 'hyparquet-writer';
import { parseIsoDate } from '../../dates.js';
import { isEmpty, type Cell, type Column, type Row } from './cells.js';

/** Groups of one size, whatever the chunks were, keep the file's bytes independent of batches and threads. */
const ROWS_PER_GROUP = 50_000;

const PARQUET_TYPES: Record<Column['type'], Partial<SchemaElement>> = {
  text: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
  number: { type: 'DOUBLE' },
  integer: { type: 'INT64' },
  date: { type: 'INT32', converted_type: 'DATE' },
  boolean: { type: 'BOOLEAN' },
};

function parquetValue(cell: Cell, type: Column['type']): unknown {
  if (isEmpty(cell)) return null;
  if (type === 'date') return parseIsoDate(String(cell));
  if (type === 'integer') return BigInt(cell as number);
  // As in the text formats, there is no negative zero.
  return type === 'text' ? String(cell) : cell === 0 ? 0 : cell;
}

export async function* encodeParquet(
  columns: readonly Column[],
  chunks: AsyncIterable<readonly Row[]>,
): AsyncGenerator<Uint8Array> {
  const schema: SchemaElement[] = [
    { name: 'root', num_children: columns.length },
    ...columns.map(({ name, type }): SchemaElement => ({ name, repetition_type: 'OPTIONAL', ...PARQUET_TYPES[type] })),
  ];
  const bytes = new ByteWriter();
  const file = new ParquetWriter({ writer: bytes, schema });
  let group: Row[] = [];

  async function writeGroup(): Promise<void> {
    const columnData = columns.map(({ name, type }, at) => ({
      name,
      data: group.map((row) => parquetValue(row[at], type)),
    }));
    await file.write({ columnData, rowGroupSize: ROWS_PER_GROUP });
    group = [];
  }

  for await (const rows of chunks) {
    for (const row of rows) {
      if (group.push(row) < ROWS_PER_GROUP) continue;
      await writeGroup();
      yield new Uint8Array(bytes.getBuffer());
      bytes.index = 0;
    }
  }
  await writeGroup();
  await file.finish();
  yield bytes.getBytes();
}
