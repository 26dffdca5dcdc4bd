/** Which files of a folder or an archive are tables, and what their paths say of them. */
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { unescape } from 'node:querystring';
import { InputError } from '../../errors.js';
import { unreadable } from './held-files.js';

/** What systems and jobs leave behind, such as `_SUCCESS` and Excel's lock files. */
const HIDDEN_OR_TEMPORARY = /^(?:\.|~\$|_[^.=]*$|Thumbs\.db$|desktop\.ini$)/i;
/** Documentation and scripts that come with data. CSMAR describes each table in a file marked [DES]. */
export const DOCUMENTATION =
  /(?:^|\/)(?:read_?me|licen[cs]e)[^/]*$|\[DES\][^/]*$|\.(?:md|pdf|docx?|rtf|html?|png|jpe?g|svg|log|py|ipynb|r|do|sas|sql|sh|ya?ml|toml|crc|md5|sha\d*)$/i;
/** Delta, Hudi and Iceberg tables keep the files of old versions beside the current ones. */
const VERSIONED = /(?:^|\/)(?:_delta_log\/|\.hoodie\/|metadata\/[^/]+\.metadata\.json$)/;

/** The first hidden or temporary file or folder on a path. It is never read, as it may be stale or partial. */
export function hiddenPartOf(path: string): string | undefined {
  const names = path.split('/');
  const at = names.findIndex((name) => HIDDEN_OR_TEMPORARY.test(name));
  return at < 0 ? undefined : names.slice(0, at + 1).join('/');
}

/** Sorts paths by name, with part-2 before part-10. */
export function sortMembers(container: string, paths: readonly string[]): string[] {
  if (paths.some((path) => VERSIONED.test(path))) {
    throw new InputError(
      `${container} is a Delta, Iceberg or Hudi table, which holds old versions too. Export the current one as Parquet.`,
      'unreadable-file',
    );
  }
  // A collator takes milliseconds to make, which a run without a folder should not pay.
  return paths.toSorted(new Intl.Collator('en', { numeric: true }).compare);
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Lists the files under a folder, relative to it. A folder that several links lead to is entered once. */
export function filesUnder(folder: string, entered: Set<string> = new Set()): string[] {
  try {
    const real = realpathSync(folder);
    if (entered.has(real)) return [];
    entered.add(real);
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name);
      return !entry.isFile() && isFolder(path)
        ? filesUnder(path, entered).map((inner) => `${entry.name}/${inner}`)
        : entry.name;
    });
  } catch (error) {
    throw unreadable(folder, error);
  }
}

/** The columns that a Hive-partitioned folder keeps in its paths, as in `firm=ACME/part-0.parquet`. */
export function partitionsOf(path: string): Map<string, string> {
  const folders = [...path.matchAll(/(?<=^|[/\\])([^=/\\]+)=(?:__HIVE_DEFAULT_PARTITION__|([^/\\]*))(?=[/\\])/g)];
  return new Map(folders.map(([, key, value = '']) => [unescape(key), unescape(value)]));
}
