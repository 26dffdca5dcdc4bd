import { appendFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { licenceComment } from './licences.js';

/** A page holds the kernels of its own models among its data. */
const kernelsOfPage: Plugin = {
  name: 'kernels-of-page',
  setup: (builder) =>
    builder.onResolve({ filter: /^\.\/binaries\.js$/ }, () => ({ path: resolve('src/report/browser/page-data.ts') })),
};

/** These bundles are copied into users' pages, so each ends with the licences of the code that it holds. */
export async function bundleForBrowser(entryPoints: Record<string, string>): Promise<void> {
  const { metafile } = await build({
    entryPoints,
    outdir: 'dist',
    bundle: true,
    minify: true,
    target: 'es2022',
    plugins: [kernelsOfPage],
    metafile: true,
  });
  for (const [path, { inputs }] of Object.entries(metafile.outputs)) {
    appendFileSync(path, licenceComment(Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0)));
  }
}
