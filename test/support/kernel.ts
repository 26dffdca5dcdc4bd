import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './cli.js';

/** The exports of a `test/**\/NAME.kernel.ts`, which opens internal routines of assembly/ to tests. */
export function testKernel(name: string, imports: WebAssembly.Imports = {}) {
  const module = new WebAssembly.Module(readFileSync(join(ROOT, `.cache/test-kernels/${name}.wasm`)));
  return new WebAssembly.Instance(module, imports).exports as Record<string, (...args: number[]) => number>;
}
