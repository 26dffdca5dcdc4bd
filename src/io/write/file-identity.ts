import { fstatSync, readlinkSync, realpathSync, statSync, type BigIntStats } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

export const STANDARD_OUTPUT = 1;
const MOST_LINKS = 40;

function unlessFailing<Value>(find: () => Value): Value | undefined {
  try {
    return find();
  } catch {
    return undefined;
  }
}

/** Takes a path or a descriptor, and returns undefined if stat fails. Windows' file numbers need 64 bits. */
export function statOf(file: string | number): BigIntStats | undefined {
  const exact = { bigint: true } as const;
  return unlessFailing(() => (typeof file === 'number' ? fstatSync(file, exact) : statSync(file, exact)));
}

/** Where a write to this path lands once links are followed, even if no file is there yet. */
export function realPath(path: string): string {
  for (let links = 0; links < MOST_LINKS; links++) {
    const folder = unlessFailing(() => realpathSync.native(dirname(path))) ?? resolve(dirname(path));
    path = join(folder, basename(path));
    const target = unlessFailing(() => readlinkSync(path));
    if (target === undefined) break;
    path = resolve(folder, target);
  }
  return path;
}

/**
 * A key that is equal for all names of one file, even one that does not exist yet. It is undefined for devices and
 * pipes, which have no content to lose.
 */
export function fileIdentity(file: string | number): string | undefined {
  const found = statOf(file);
  if (found && !found.isFile()) return undefined;
  // Some network file systems give every file the number 0.
  if (found?.ino) return `${found.dev}:${found.ino}`;
  return typeof file === 'string' ? realPath(file) : undefined;
}
