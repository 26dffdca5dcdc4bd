import { appendFileSync } from 'node:fs';
import { build } from 'esbuild';
import { licenceComment } from './licences.js';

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
    appendFileSync(path, licenceComment(Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0)));
  }
}
