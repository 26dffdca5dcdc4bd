/** Where bytes go: standard output, or a file that appears whole or not at all. */
import { rmSync, writeFileSync } from 'node:fs';
import { open, rename, stat, type FileHandle } from 'node:fs/promises';
import { constants } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../errors.js';
import { printableLines } from '../../wording.js';
import { fileIdentity, realPath, STANDARD_OUTPUT, statOf } from './file-identity.js';

export type Content = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

const HELD_OPEN = 'it is protected, or open in another program, such as Excel. Close it there, or choose another name';

const CAUSES: Record<string, string> = {
  ENOENT: 'its folder does not exist. Create the folder first',
  EISDIR: 'it is a folder. Name a file',
  EACCES: 'permission is denied. Choose another place',
  EPERM: HELD_OPEN,
  EBUSY: HELD_OPEN,
  EROFS: 'the disk is read-only. Choose another place',
  EFBIG: 'the file has reached its size limit. Raise the limit (ulimit -f) or choose another place',
  ENOSPC: 'the disk is full. Free some space or choose another place',
  EDQUOT: 'the disk quota is used up. Free some space or choose another place',
};

/** Turns the failure of one file operation, and never that of the content's source, into a message for the user. */
function explainFailure(path: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    throw new InputError(`Cannot write ${path}: ${CAUSES[error.code ?? ''] ?? error.message}.`, 'unwritable-file');
  };
}

/** Each piece is made while the one before is being written. */
async function fill(file: FileHandle, content: Content, path: string): Promise<void> {
  let writing = Promise.resolve();
  for await (const piece of content) {
    await writing;
    // Unlike write, writeFile goes on after a short write.
    writing = file.writeFile(piece).catch(explainFailure(path));
    // A failure is handled here for now, and thrown when the write is awaited.
    writing.catch(() => {});
  }
  await writing;
}

/** Removes the file if the process ends. Returns a function that cancels this. */
async function removeOnExit(path: string): Promise<() => void> {
  const { onExit, signals } = await import('signal-exit');
  // Node ignores this signal, so that a file over its size limit fails with an error that can be explained.
  if (signals.includes('SIGXFSZ')) signals.splice(signals.indexOf('SIGXFSZ'), 1);
  return onExit((_, signal) => {
    rmSync(path, { force: true });
    // signal-exit raises the signal again, but that does not end process 1 of a container.
    if (signal && process.pid === 1) setImmediate(() => process.exit(128 + constants.signals[signal]));
  });
}

/** Writes beside the target and renames, so that a killed run or a full disk leaves the previous file as it was. */
async function replaceFile(path: string, content: Content, mode: number | undefined): Promise<void> {
  const fail = explainFailure(path);
  const target = realPath(path);
  const suffix = Math.random().toString(36).slice(2);
  const partial = join(dirname(target), `.${basename(target).slice(0, 50)}.${suffix}.partial`);
  // This comes before the file is created, or a signal just after its creation would leave it behind.
  const cancelRemoval = await removeOnExit(partial);
  let file: FileHandle | undefined;
  try {
    file = await open(partial, 'wx').catch(fail);
    try {
      if (mode !== undefined) await file.chmod(mode).catch(fail);
      await fill(file, content, path);
      await file.sync().catch(fail);
    } finally {
      await file.close().catch(fail);
    }
    await rename(partial, target).catch(fail);
  } finally {
    if (file) rmSync(partial, { force: true });
    cancelRemoval();
  }
}

/** Rejects unless the whole piece was written. If the reader has gone, as after `| head`, the piece is dropped. */
async function writeStandardOutput(piece: string | Uint8Array): Promise<void> {
  // On a file, process.stdout ignores a short write. writeFileSync goes on, and so reports a full disk.
  if (statOf(STANDARD_OUTPUT)?.isFile()) return writeFileSync(STANDARD_OUTPUT, piece);
  const shown = process.stdout.isTTY ? printableLines(Buffer.from(piece).toString()) : piece;
  const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) => {
    // eslint-disable-next-line no-restricted-syntax
    process.stdout.write(shown, resolve);
  });
  if (error && error.code !== 'EPIPE') throw error;
}

async function print(content: Content): Promise<void> {
  for await (const piece of content) await writeStandardOutput(piece).catch(explainFailure('to standard output'));
}

async function writeFile(path: string, content: Content): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  // The path may be standard output, as in `--output /dev/stdout >> log`. A rename would replace the log.
  if (existing?.isFile() && fileIdentity(path) === fileIdentity(STANDARD_OUTPUT)) return print(content);
  if (!existing || existing.isFile()) return replaceFile(path, content, existing?.mode);
  // A device or a named pipe, such as /dev/null, must not be replaced.
  const file = await open(path, 'w').catch(explainFailure(path));
  return fill(file, content, path).finally(() => file.close());
}

async function* gzip(content: Content): AsyncGenerator<Uint8Array> {
  const [{ pipeline }, { createGzip }] = await Promise.all([import('node:stream'), import('node:zlib')]);
  // A failure destroys the stream, and so reaches its reader without the callback.
  yield* pipeline(content, createGzip(), () => {});
}

/** Writes to a file, gzipped if its name ends in .gz, or without one to standard output. */
export async function writeOutput(path: string | undefined, content: Content): Promise<void> {
  if (path === undefined || path === '-') return print(content);
  return writeFile(path, /\.gz$/i.test(path) ? gzip(content) : content);
}
