/** Finds the messages of an Arrow file or stream without reading their bodies. flechette decodes them. */
import type { ArrowData, Schema } from '@uwdata/flechette';
import { decodeBlocks } from '@uwdata/flechette/src/decode/block.js';
import { decodeMessage } from '@uwdata/flechette/src/decode/message.js';
import { decodeSchema } from '@uwdata/flechette/src/decode/schema.js';
import { readInt16, readInt64, readObject } from '@uwdata/flechette/src/util/read.js';
import { bytesIn } from '../../columnar/file.js';
import { expect } from '../../columnar/vector.js';
import type { OpenFile } from '../held-files.js';

export type RecordBatch = NonNullable<ArrowData['records']>[number];
type DictionaryBatch = NonNullable<ArrowData['dictionaries']>[number];

export interface Message {
  content: Schema | RecordBatch | DictionaryBatch;
  /** Where the body lies in the file. */
  start: number;
  length: number;
}

const MAGIC = 'ARROW1';
const CONTINUATION = -1;
/** Valid metadata is read about once, so far more reads than that show damage. */
const MOST_READS_PER_BYTE = 50;

/** Throws on a read out of bounds. flechette would take it for zero, and a damaged length could fill the memory. */
function guarded(bytes: Uint8Array): Uint8Array {
  let reads = MOST_READS_PER_BYTE * bytes.length;
  return new Proxy(bytes, {
    get(_, key) {
      if (key === 'subarray') return (start: number, end: number) => bytes.subarray(start, end);
      const value = bytes[key as never];
      expect(value !== undefined && reads-- > 0, 'its structure is broken');
      return value;
    },
  });
}

/** Returns undefined at the end-of-stream marker. */
export function messageAt(file: OpenFile, at: number): Message | undefined {
  if (bytesIn(file, at, 4).readInt32LE(0) === CONTINUATION) at += 4;
  const headLength = bytesIn(file, at, 4).readInt32LE(0);
  if (headLength === 0) return undefined;
  const head = guarded(bytesIn(file, at + 4, headLength));
  const length = readObject(head, 0)(10, readInt64, 0);
  // The decoder slices the header and then the body, but uses only the body's length. So a stub replaces the body.
  const parts = [head, { byteLength: length }];
  const framed = Object.assign([...bytesIn(file, at, 4)], { subarray: () => parts.shift() });
  const { content } = decodeMessage(framed as never, 0);
  expect(content && length >= 0, 'a message is of an unknown kind');
  return { content, start: at + 4 + headLength, length };
}

/** The end-of-stream marker is optional. */
function readStream(file: OpenFile): [schema: Message['content'] | undefined, messages: Message[]] {
  const messages: Message[] = [];
  let end = 0;
  for (let message = messageAt(file, 0); message; message = end === file.size ? undefined : messageAt(file, end)) {
    messages.push(message);
    end = message.start + message.length;
  }
  expect(file.size - end <= 8, 'more follows the end of its stream');
  return [messages.shift()?.content, messages];
}

/** The numbers 4 to 10 are the vtable offsets of the footer's fields in Arrow's File.fbs. */
function readFooter(file: OpenFile): [schema: Schema, messages: Message[]] {
  const tailStart = file.size - 4 - MAGIC.length;
  const tail = bytesIn(file, tailStart, 4 + MAGIC.length);
  expect(tail.toString('latin1', 4) === MAGIC, 'it lacks its footer');
  const field = readObject(guarded(bytesIn(file, tailStart - tail.readInt32LE(0), tail.readInt32LE(0))), 0);
  const offsets = [8, 10].flatMap((place) => field(place, decodeBlocks, [])).map(({ offset }) => offset);
  expect(new Set(offsets).size === offsets.length, 'its footer lists a batch twice');
  const messages = offsets.map((offset) => {
    const message = messageAt(file, offset);
    expect(message, 'its footer points to no batch');
    return message;
  });
  return [field(6, (bytes, at) => decodeSchema(bytes, at, field(4, readInt16, 0) as never)), messages];
}

/** Reads either the file format or the stream format. Each batch comes after the dictionaries that it uses. */
export function readMessages(file: OpenFile): { schema: Schema; messages: Message[] } {
  const isFile = bytesIn(file, 0, MAGIC.length).toString('latin1') === MAGIC;
  const [schema, messages] = isFile ? readFooter(file) : readStream(file);
  expect(schema && 'fields' in schema, 'it has no schema');
  expect(!schema.endianness, 'its numbers are big-endian');
  return { schema, messages };
}
