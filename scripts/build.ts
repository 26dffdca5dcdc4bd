/** Builds dist/: one WebAssembly module per kernel, and the bundled library, command line and workers. */
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { buildKernels } from './build-kernels.js';
import { bundle } from './bundle.js';

await buildKernels('assembly', 'dist/kernels');
await buildKernels('test', '.cache/test-kernels');
await bundle();
// tsc writes the declarations afterwards, but never removes those of deleted sources.
for (const file of existsSync('dist/types') ? readdirSync('dist/types', { recursive: true, encoding: 'utf8' }) : []) {
  const source = `src/${file.replace(/\.d(\.c?ts)$/, '$1')}`;
  if (!existsSync(source)) rmSync(`dist/types/${file}`, { recursive: true, force: true });
}
if (process.argv.includes('--checked'))
  await buildKernels('assembly', '.cache/checked-kernels', 'asconfig.checked.json');
