/** The bytes of a source, unpacked, as a stream that can be started again. */
import { createReadStream, statSync } from 'node:fs';
import { InputError } from '../../errors.js';
import { asBuffer } from '../columnar/vector.js';
import { formatBytes, LIMITS } from '../limits.js';
import { damaged } from './damage.js';
import { readInto, unreadable, type HeldFiles, type OpenFile } from './held-files.js';

export interface Bytes {
  name: string;
  /** Set if the bytes are those of an uncompressed regular file, so that any range can be read. */
  file?: OpenFile;
  /** Set if the size is known before the bytes are read. */
  size?: number;
  /** Reads from the start. A pipe buffers its chunks for the next pass, unless this pass is the last. */
  chunks(isLastPass?: boolean): AsyncIterable<Uint8Array>;
}

const FIRST_CHUNK_BYTES = 1 << 16;
const CHUNK_BYTES = 1 << 20;
const SNIFFED_BYTES = 4096;

export function bytesOfFile(file: OpenFile): Bytes {
  const { path: name, size } = file;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (let position = 0; position < size;) {
      const length = Math.min(size - position, position === 0 ? FIRST_CHUNK_BYTES : CHUNK_BYTES);
      yield file.content?.subarray(position, position + length) ?? readInto(Buffer.allocUnsafe(length), file, position);
      position += length;
    }
  }
  return { name, file, size, chunks };
}

function ofPipe(name: string, pipe: AsyncIterable<Uint8Array>): Bytes {
  const iterator = pipe[Symbol.asyncIterator]();
  const kept = new Map<number, Promise<IteratorResult<Uint8Array>>>();
  const fail = (error: unknown): never => {
    throw unreadable(name, error);
  };
  async function* chunks(isLastPass?: boolean): AsyncGenerator<Uint8Array> {
    for (let index = 0; ; index++) {
      const next = kept.get(index) ?? iterator.next().catch(fail);
      if (isLastPass) kept.delete(index);
      else kept.set(index, next);
      const { done, value } = await next;
      if (done) return;
      yield value;
    }
  }
  return { name, chunks };
}

export function bytesInMemory(name: string, bytes: Uint8Array): Bytes {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) yield bytes.subarray(start, start + CHUNK_BYTES);
  }
  return { name, chunks };
}

export function bytesAt(path: string, held: HeldFiles): Bytes {
  if (path === '-') return ofPipe('standard input', process.stdin);
  try {
    if (statSync(path).isFile()) return bytesOfFile(held.open(path));
  } catch (error) {
    throw unreadable(path, error);
  }
  const pipe = createReadStream(path);
  held.closers.push(() => pipe.destroy());
  return ofPipe(path, pipe);
}

/** The first bytes, until `isEnough` or the end. */
export async function peek(
  bytes: Bytes,
  isEnough: (chunk: Uint8Array, total: number) => boolean,
): Promise<{ start: Buffer; isWhole: boolean }> {
  const content = bytes.file?.content;
  if (content && content.length <= FIRST_CHUNK_BYTES) return { start: asBuffer(content), isWhole: true };
  const chunks: Uint8Array[] = [];
  let total = 0;
  for await (const chunk of bytes.chunks()) {
    chunks.push(chunk);
    total += chunk.length;
    if (isEnough(chunk, total)) return { start: Buffer.concat(chunks), isWhole: false };
  }
  return { start: Buffer.concat(chunks), isWhole: true };
}

export async function readWhole(bytes: Bytes): Promise<Buffer> {
  const limit = LIMITS.wholeBytes;
  const read = (bytes.size ?? 0) > limit ? undefined : await peek(bytes, (_, total) => total > limit);
  if (read?.isWhole) return read.start;
  throw new InputError(
    `${bytes.name} is over ${formatBytes(limit)}, the limit for its format. Save it as CSV.`,
    'too-large',
  );
}

/** A pipe or a compressed file cannot seek, so it is read into memory. */
export async function seekable(bytes: Bytes): Promise<OpenFile> {
  if (bytes.file) return bytes.file;
  const content = await readWhole(bytes);
  return { path: bytes.name, size: content.length, version: '', content };
}

function gunzipped(packed: Bytes, limit: number): Bytes {
  const { name } = packed;
  async function* chunks(isLastPass?: boolean): AsyncGenerator<Uint8Array> {
    const [{ createGunzip }, { pipeline, Readable }] = await Promise.all([import('node:zlib'), import('node:stream')]);
    const gunzip = createGunzip({ chunkSize: CHUNK_BYTES, highWaterMark: 4 * CHUNK_BYTES } as object);
    // A failure destroys `gunzip`, and so is thrown by the loop below.
    pipeline(Readable.from(packed.chunks(isLastPass), { objectMode: false }), gunzip, () => {});
    let total = 0;
    try {
      for await (const chunk of gunzip as AsyncIterable<Buffer>) {
        total += chunk.length;
        const isBomb = total > LIMITS.gzipRatioFrom && total > LIMITS.gzipRatio * gunzip.bytesWritten;
        if (total > limit || isBomb) {
          const bound = isBomb ? `${LIMITS.gzipRatio} times its size` : formatBytes(limit);
          throw new InputError(`${name} unpacks to over ${bound}, which is the limit. Unpack it first.`, 'too-large');
        }
        yield chunk;
      }
    } catch (error) {
      throw damaged(name, 'gzip', error);
    }
  }
  return { name, chunks };
}

/** Unpacks the bytes if they are gzipped. `start` holds enough of them to show their format. */
export async function unpack(packed: Bytes, limit: number): Promise<{ bytes: Bytes; start: Buffer }> {
  const sniff = async (bytes: Bytes): Promise<Buffer> =>
    (await peek(bytes, (_, total) => total >= SNIFFED_BYTES)).start.subarray(0, SNIFFED_BYTES);
  const start = await sniff(packed);
  if (start.toString('hex', 0, 2) !== '1f8b') return { bytes: packed, start };
  const bytes = gunzipped(packed, limit);
  return { bytes, start: await sniff(bytes) };
}
