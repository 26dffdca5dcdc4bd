/** Each file is opened once and read as it was then, even if another takes its name meanwhile. */
import { closeSync, fstatSync, openSync, readSync, type Stats } from 'node:fs';
import { InputError } from '../../errors.js';

/** One version of a regular file. It is plain data, so a worker thread can read from a copy of it. */
export interface OpenFile {
  path: string;
  size: number;
  version: string;
  /** All the bytes of a small file. */
  content?: Uint8Array;
  /** If both this and `content` are absent, each read opens the path again and checks the version. */
  descriptor?: number;
}

const SMALL_BYTES = 1 << 20;
/** A folder may hold more files than there are descriptors, and more bytes than there is memory. */
const MOST_DESCRIPTORS = 100;
const MOST_HELD_BYTES = 8 << 20;

const FILE_ERRORS: Record<string, string> = {
  ENOENT: 'there is no such file. Check the path',
  EACCES: 'permission is denied',
};

export function unreadable(name: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const { code = '', message } = error as NodeJS.ErrnoException;
  const isPattern = code === 'ENOENT' && name.includes('*');
  const cause = isPattern ? 'no file has that name. Name the files, or their folder' : (FILE_ERRORS[code] ?? message);
  return new InputError(`Cannot read ${name}: ${cause}.`, 'unreadable-file');
}

/** Renaming or removing a file changes none of these, and writing to it does. */
function versionOf({ ino, size, mtimeMs }: Stats): string {
  return `${ino} ${size} ${mtimeMs}`;
}

/** Fills as much of `target` as the file has from `position` on. A file that was written to meanwhile is refused. */
export function readInto(target: Uint8Array, file: OpenFile, position: number): Uint8Array {
  const wanted = target.subarray(0, Math.max(0, file.size - position));
  if (file.content) {
    wanted.set(file.content.subarray(position, position + wanted.length));
    return wanted;
  }
  let descriptor = file.descriptor;
  try {
    descriptor ??= openSync(file.path, 'r');
    let filled = 0;
    for (let got = -1; got !== 0 && filled < wanted.length; filled += got) {
      got = readSync(descriptor, wanted, filled, wanted.length - filled, position + filled);
    }
    if (filled === wanted.length && versionOf(fstatSync(descriptor)) === file.version) return wanted;
    throw new InputError(`${file.path} changed while it was read. Try again once it is complete.`, 'unreadable-file');
  } catch (error) {
    throw unreadable(file.path, error);
  } finally {
    if (descriptor !== undefined && descriptor !== file.descriptor) closeSync(descriptor);
  }
}

/** The files that are open for one read, which `withHeldFiles` makes and ends. */
export class HeldFiles {
  /** These run when the read is over. */
  readonly closers: (() => void)[] = [];
  private heldBytes = 0;
  /** Once MOST_HELD_BYTES are held, a small file keeps its content only until the next file is opened. */
  private transient: OpenFile | undefined;

  open(path: string): OpenFile {
    if (this.transient) this.transient.content = undefined;
    const descriptor = openSync(path, 'r');
    const stats = fstatSync(descriptor);
    const file: OpenFile = { path, size: stats.size, version: versionOf(stats), descriptor };
    const release = (): void => {
      file.descriptor = undefined;
      closeSync(descriptor);
    };
    if (file.size > SMALL_BYTES && this.closers.length < MOST_DESCRIPTORS) {
      this.closers.push(release);
      return file;
    }
    try {
      if (file.size <= SMALL_BYTES) file.content = readInto(Buffer.allocUnsafeSlow(file.size), file, 0);
    } finally {
      release();
    }
    this.heldBytes += file.content?.length ?? 0;
    if (this.heldBytes > MOST_HELD_BYTES) this.transient = file;
    return file;
  }
}

export async function withHeldFiles<Result>(read: (held: HeldFiles) => Promise<Result>): Promise<Result> {
  const held = new HeldFiles();
  try {
    return await read(held);
  } finally {
    for (const close of held.closers) close();
  }
}
