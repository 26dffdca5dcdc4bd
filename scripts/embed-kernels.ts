import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Plugin } from 'esbuild';

const KERNELS = 'dist/kernels';

const DECODER = `
  import binaries from 'embedded:kernels';
  export function kernelBinary(name) {
    const text = atob(binaries[name]);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    return bytes;
  }`;

/** As JSON, which a source map does not repeat. */
function binaries(): string {
  const encoded = readdirSync(KERNELS).map((file) => [
    basename(file, '.wasm'),
    readFileSync(join(KERNELS, file), 'base64'),
  ]);
  return JSON.stringify(Object.fromEntries(encoded));
}

/** Puts the kernels inside the JavaScript, so that users' bundlers carry them along with no file to find. */
export const embedKernels: Plugin = {
  name: 'embed-kernels',
  setup(builder) {
    builder.onLoad({ filter: /src.kernel.binaries\.ts$/ }, () => ({ contents: DECODER }));
    builder.onResolve({ filter: /^embedded:kernels$/ }, () => ({ path: 'kernels', namespace: 'embedded' }));
    builder.onLoad({ filter: /./, namespace: 'embedded' }, () => ({ contents: binaries(), loader: 'json' }));
  },
};
