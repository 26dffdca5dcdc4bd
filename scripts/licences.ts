import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

function licenceOf(packageFolder: string): string {
  // The loader is published from the compiler's repository, and only the compiler's package has their licence file.
  const folder = packageFolder.replace('@assemblyscript/loader', 'assemblyscript');
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (!file) throw new Error(`${folder} has no licence file, so it cannot be bundled.`);
  return readFileSync(join(folder, file), 'utf8').replaceAll('\r', '').trim();
}

/** The notices of the packages that these files come from. Packages with the same text share one copy. */
export function notices(files: readonly string[]): string {
  const folders = files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const packages = new Map<string, string[]>();
  for (const folder of [...new Set(folders)].sort()) {
    const licence = licenceOf(folder);
    packages.set(licence, [...(packages.get(licence) ?? []), folder.replace(/^.*node_modules\//, '')]);
  }
  return [...packages].map(([licence, names]) => `${names.join(', ')}:\n\n${licence}`).join('\n\n');
}

/** A comment to end a bundle of these files with; empty if none of them is from a package. */
export function licenceComment(files: readonly string[]): string {
  const text = notices(files);
  return text && `/*! Bundled here:\n\n${text.replaceAll('*/', '* /')}\n*/\n`;
}
