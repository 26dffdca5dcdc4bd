import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../errors.js';
import { checkSource, type Source } from './options.js';

/** One source, a folder, or a list of either. */
export type Sources = Source | readonly Source[];

const TABLE_FILE = /^[^._~].*\.(?:csv|tsv|txt|xlsx|parquet|arrow|feather|json|jsonl|ndjson)(?:\.gz)?$/i;

function filesIn(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => TABLE_FILE.test(name));
  if (names.length === 0)
    throw new InputError(`${folder} holds no table. Name a file, or a folder of them.`, 'no-data');
  return names.sort(new Intl.Collator('en', { numeric: true }).compare).map((name) => join(folder, name));
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** A folder stands for its tables, in the order of their names. */
export function listSources(sources: Sources): Source[] {
  const list = [sources].flat();
  if (list.length === 0) throw new InputError('The list of sources is empty. Give at least one.', 'no-data');
  return list.flatMap((source): Source[] => {
    checkSource('source', source);
    return typeof source === 'string' && isFolder(source) ? filesIn(source) : [source];
  });
}
