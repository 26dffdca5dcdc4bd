import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { bundleForBrowser } from './bundle-browser.js';
import { bundleCommand } from './bundle-command.js';
import { embedKernels } from './embed-kernels.js';

/** Every `NAME.KIND.ts` under src/, as an entry point that is built to `dist/NAME.KIND.js`. */
function entriesOfKind(kind: 'worker' | 'browser'): Record<string, string> {
  const files = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith(`.${kind}.ts`),
  );
  return Object.fromEntries(files.map((file) => [basename(file, '.ts'), join('src', file)]));
}

/** The files of src/lazy stay CommonJS, beside the bundles that import them. */
const keepLazyLoaders: Plugin = {
  name: 'keep-lazy-loaders',
  setup: (builder) =>
    builder.onResolve({ filter: /\/lazy\/.*\.cjs$/ }, ({ path }) => ({ path: `./${basename(path)}`, external: true })),
};

/** Bundles src/ into a flat dist/. Few files start faster than many, and each dynamic import stays a file of its own. */
export async function bundle(): Promise<void> {
  mkdirSync('dist', { recursive: true });
  for (const file of readdirSync('dist')) if (/\.c?js(\.map)?$/.test(file)) rmSync(join('dist', file));
  await Promise.all([
    build({
      entryPoints: {
        index: 'src/index.ts',
        core: 'src/core.ts',
        server: 'src/server/index.ts',
        ...entriesOfKind('worker'),
      },
      outdir: 'dist',
      bundle: true,
      splitting: true,
      format: 'esm',
      platform: 'node',
      target: 'node20',
      packages: 'external',
      sourcemap: true,
      plugins: [embedKernels, keepLazyLoaders],
    }),
    build({ entryPoints: ['src/lazy/*.cts'], outdir: 'dist', outExtension: { '.js': '.cjs' }, sourcemap: true }),
    bundleCommand(),
    bundleForBrowser(entriesOfKind('browser')),
  ]);
}
