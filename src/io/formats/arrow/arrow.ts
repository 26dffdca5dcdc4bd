/** Arrow IPC, as a file (Feather 2) or a stream. It is read a record batch at a time, and only the columns asked for. */
import { Type, type Batch, type DataType, type Field, type Schema } from '@uwdata/flechette';
import { createTable } from '@uwdata/flechette/src/decode/table-from-ipc.js';
import { Arena } from '../../arena.js';
import { loadCodec, type Unpacker } from '../../columnar/codecs.js';
import { bytesIn, checkRowCounts, type Columns, type RowGroup } from '../../columnar/file.js';
import { cellTexts, expect, type Vector } from '../../columnar/vector.js';
import { readInto, type OpenFile } from '../held-files.js';
import { readMessages, type Message, type RecordBatch } from './messages.js';
import { vectorOf, type Dictionaries } from './vectors.js';

const CODECS = ['LZ4_FRAME', 'ZSTD'];
const NOT_PACKED = -1;

/**
 * Hides dictionaries and decimal scales from flechette, which would decode a dictionary's texts again for every batch,
 * and raise ten to a scale however large it is.
 */
function asStored(field: Field): Field {
  const type = field.type as DataType & { children?: Field[] };
  if (type.typeId === Type.Dictionary) return { ...field, type: type.indices };
  return { ...field, type: { ...type, scale: 0, children: type.children?.map(asStored) } as never };
}

function buffersOf(batch: Batch<unknown>): ArrayBufferView[] {
  const { validity, offsets, values, children = [], data = [] } = batch as Batch<unknown> & { data?: Uint8Array[] };
  return [validity, offsets, values, ...data, ...children.flatMap(buffersOf)].filter((buffer) => buffer?.byteLength);
}

/** Has flechette make its array views over an empty body, and fills a column's buffers only when it is asked for. */
function openBatch(
  file: OpenFile,
  schema: Schema,
  message: Message,
  unpackers: Unpacker[],
  arena: Arena,
): (column: number) => Batch<unknown> {
  const record = message.content as RecordBatch;
  const unpack = record.compression && unpackers[record.compression.codec];
  const fillers = new Map<number, (target: Uint8Array) => void>();
  let bodyLength = 0;
  const regions = record.regions.map(({ offset, length: size }) => {
    expect(offset >= 0 && size >= 0 && offset + size <= message.length, 'a buffer lies outside its batch');
    const skipped = unpack && size > 0 ? 8 : 0;
    const start = message.start + offset + skipped;
    const unpacked = skipped ? Number(bytesIn(file, start - 8, 8).readBigInt64LE(0)) : NOT_PACKED;
    const region = { offset: bodyLength, length: unpacked === NOT_PACKED ? size - skipped : unpacked };
    expect(region.length >= 0, 'a buffer has an impossible length');
    fillers.set(region.offset, (target) => {
      if (unpack && unpacked !== NOT_PACKED) target.set(unpack(bytesIn(file, start, size - 8, arena), unpacked));
      else readInto(target.subarray(0, region.length), file, start);
    });
    bodyLength += 8 * Math.ceil(region.length / 8);
    return region;
  });
  expect(bodyLength < 2 ** 31, 'a record batch is over the limit of 2 GB');
  expect(
    record.variadic?.every((count) => count <= regions.length),
    'a batch does not fit the schema',
  );
  const body = arena.take(Uint8Array, bodyLength);
  const table = createTable({
    schema: { ...schema, fields: schema.fields.map(asStored) },
    dictionaries: [],
    records: [{ ...record, regions, body, compression: null }],
  } as never);
  return (column) => {
    const [batch] = table.getChildAt(column).data;
    expect(batch?.length === record.length, 'a column is not as long as its batch');
    for (const { byteOffset } of buffersOf(batch)) {
      fillers.get(byteOffset - body.byteOffset)?.(body.subarray(byteOffset - body.byteOffset));
    }
    return batch;
  };
}

function dictionaryIn({ type }: Field): (DataType & { typeId: typeof Type.Dictionary }) | undefined {
  if (type.typeId === Type.RunEndEncoded) return dictionaryIn(type.children[1]);
  return type.typeId === Type.Dictionary ? type : undefined;
}

export async function readArrow(file: OpenFile): Promise<Columns> {
  const { schema, messages } = readMessages(file);
  const unpackers: Unpacker[] = [];
  const groups: RowGroup[] = [];
  let dictionaries: Dictionaries = new Map();

  /** A dictionary is decoded on first use. A delta dictionary appends its values to the earlier ones. */
  function addDictionary(id: number, message: Message, isAdded: boolean): void {
    const type = schema.fields.map(dictionaryIn).find((each) => each?.id === id)?.dictionary;
    // A dictionary that no top-level column uses belongs to a nested one, which is not read.
    if (!type) return;
    const field = { name: 'values', type, nullable: true, metadata: new Map() };
    const earlier = isAdded ? dictionaries.get(id) : undefined;
    let vector: Vector | undefined;
    const decode = (): Vector => {
      const batch = openBatch(file, { ...schema, fields: [field] }, message, unpackers, new Arena())(0);
      const own = vectorOf(batch, field, new Map(), new Arena());
      return earlier ? { values: [...cellTexts(earlier()), ...cellTexts(own)] } : own;
    };
    dictionaries = new Map(dictionaries).set(id, () => (vector ??= decode()));
  }

  function opener(message: Message, known: Dictionaries): RowGroup['open'] {
    return (arena) => {
      const columnAt = openBatch(file, schema, message, unpackers, arena);
      return (column) => [vectorOf(columnAt(column), schema.fields[column], known, arena)];
    };
  }

  for (const message of messages) {
    const { content } = message;
    const record = 'id' in content ? content.data : content;
    expect(record && 'nodes' in record, 'it has more than one schema');
    expect(message.start + message.length <= file.size, 'it points beyond its end');
    const rows = record.length ?? 0;
    checkRowCounts([{ rows }], file);
    const codec = record.compression?.codec;
    if (codec !== undefined) unpackers[codec] ??= await loadCodec(CODECS[codec]);
    if (!('id' in content)) groups.push({ rows, open: opener(message, dictionaries) });
    else if (rows > 0) addDictionary(content.id, { ...message, content: record }, content.isDelta);
  }
  return { keys: schema.fields.map(({ name }) => name ?? ''), groups };
}
