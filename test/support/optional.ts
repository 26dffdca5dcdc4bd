import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ROOT } from './cli.js';

export function notice(missing: string) {
  process.stderr.write(`notice: ${missing} was not found, so the tests that need it are skipped.\n`);
  return undefined;
}

/** The path of a file in ../shared, which holds data that may not ship; undefined, with a notice, without it. */
export function sharedFile(name: string) {
  const path = join(ROOT, '../shared', name);
  return existsSync(path) ? path : notice(`../shared/${name}`);
}

/** The path of a program on PATH; undefined, with a notice, without it. */
export function program(...names: string[]) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync) ?? notice(names[0]);
}
