import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// This file lies one folder below the package's root both as source and once bundled into dist/.
const ROOT = new URL('../', import.meta.url);

/** The path of a built file, such as `score.worker.js` or `kernels/merton.wasm`. */
export function builtFile(name: string): string {
  return fileURLToPath(new URL(`dist/${name}`, ROOT));
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(new URL('package.json', ROOT), 'utf8')) as { version: string }).version;
}
