/** Builds dist/: one WebAssembly module per kernel, and the bundled library, command line and workers. */
import { buildKernels } from './build-kernels.js';
import { bundle } from './bundle.js';

await Promise.all([buildKernels(), bundle()]);
