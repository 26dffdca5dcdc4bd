import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

function licenceOf(folder: string): string {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (!file) throw new Error(`${folder} has no licence file, so it cannot be bundled.`);
  return readFileSync(join(folder, file), 'utf8').replaceAll('\r', '').trim();
}

/** The notices of the packages that these files come from. Packages with the same text share one copy. */
function notices(files: readonly string[]): string {
  const folders = files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const packages = new Map<string, string[]>();
  for (const folder of [...new Set(folders)].sort()) {
    const licence = licenceOf(folder);
    packages.set(licence, [...(packages.get(licence) ?? []), folder.replace(/^.*node_modules\//, '')]);
  }
  return [...packages].map(([licence, names]) => `${names.join(', ')}:\n\n${licence}`).join('\n\n');
}

/** These bundles are copied into users' pages, so each ends with the licences of the code that it holds. */
export async function bundleForBrowser(entryPoints: Record<string, string>): Promise<void> {
  const { metafile } = await build({
    entryPoints,
    outdir: 'dist',
    bundle: true,
    minify: true,
    target: 'es2022',
    metafile: true,
  });
  for (const [path, { inputs }] of Object.entries(metafile.outputs)) {
    const text = notices(Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0));
    if (text) writeFileSync(path, `/*! Bundled here:\n\n${text.replaceAll('*/', '* /')}\n*/\n`, { flag: 'a' });
  }
}
