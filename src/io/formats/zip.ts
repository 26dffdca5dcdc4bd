/** The files in a zip archive, each checked against its CRC as it is read. */
import { isUtf8 } from 'node:buffer';
import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { InputError } from '../../errors.js';
import { seekable, type Bytes } from './bytes.js';
import { damaged } from './damage.js';
import { readInto, type OpenFile } from './held-files.js';

export interface Archive {
  /** The files, by their paths. */
  members: Map<string, Bytes>;
  packedSize: number;
  /** The size that the archive declares for all its files, unpacked. */
  size: number;
}

const STORED = 0;
const DEFLATED = 8;
const OPTIONS = { lazyEntries: true, decodeStrings: false, autoClose: false };
const CHUNK_BYTES = 1 << 16;

/** Reads a member when it is asked for, so that an archive on disk is never in memory. */
class FileReader extends yauzl.RandomAccessReader {
  constructor(private readonly file: OpenFile) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.range(start, end), { objectMode: false });
  }

  /** The inherited method would make four streams for each entry of the archive's directory. */
  override read(buffer: Buffer, offset: number, length: number, at: number, done: (error: Error | null) => void): void {
    const fill = async (): Promise<void> => {
      if (readInto(buffer.subarray(offset, offset + length), this.file, at).length < length)
        throw new Error('it ends early');
    };
    fill().then(() => done(null), done);
  }

  private *range(start: number, end: number): Generator<Uint8Array> {
    for (let position = start; position < end; position += CHUNK_BYTES) {
      yield readInto(Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - position)), this.file, position);
    }
  }
}

/** Many programs write UTF-8 names without saying so. */
function pathOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string {
  if (isUtf8(fileNameRaw)) return fileNameRaw.toString().replaceAll('\\', '/');
  return yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
}

function damagedZip(name: string, error: unknown): InputError {
  return damaged(name, /\.xls[xm]$/i.test(name) ? 'xlsx' : 'xlsx or zip', error);
}

function memberOf(archive: string, path: string, zip: ZipFile, entry: Entry): Bytes {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    if (entry.isEncrypted() || ![STORED, DEFLATED].includes(entry.compressionMethod)) {
      const cause = entry.isEncrypted() ? 'has a password' : 'is packed by a method other than deflate';
      throw new InputError(`${archive} ${cause}. Unpack it first.`, 'unreadable-file');
    }
    let checksum = 0;
    try {
      // The stream fails if it unpacks to another size than the one declared.
      const stream: Readable = await zip.openReadStreamPromise(entry);
      for await (const chunk of stream as AsyncIterable<Buffer>) {
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
      if (checksum !== entry.crc32) throw new Error(`the CRC of ${path} fails`);
    } catch (error) {
      throw damagedZip(archive, error);
    }
  }
  return { name: `${archive}/${path}`, size: entry.uncompressedSize, chunks };
}

export async function openZip(bytes: Bytes): Promise<Archive> {
  const file = await seekable(bytes);
  try {
    const zip = await yauzl.fromRandomAccessReaderPromise(new FileReader(file), file.size, OPTIONS);
    const archive: Archive = { members: new Map(), packedSize: file.size, size: 0 };
    for await (const entry of zip.eachEntry()) {
      const path = pathOf(entry);
      if (!path.endsWith('/')) archive.members.set(path, memberOf(bytes.name, path, zip, entry));
      archive.size += entry.uncompressedSize;
    }
    return archive;
  } catch (error) {
    throw damagedZip(bytes.name, error);
  }
}
