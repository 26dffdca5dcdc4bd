/** Builds dist/: one WebAssembly module per kernel, and the bundled library, command line and workers. */
import { buildKernels } from './build-kernels.js';
import { bundle } from './bundle.js';

await buildKernels('assembly', 'dist/kernels');
await buildKernels('test', '.cache/test-kernels');
await bundle();
if (process.argv.includes('--checked'))
  await buildKernels('assembly', '.cache/checked-kernels', 'asconfig.checked.json');
