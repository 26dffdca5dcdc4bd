import { appendFileSync, readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { licenceComment } from './licences.js';

const COMMAND = 'dist/cli.cjs';

/** The command is one CommonJS file, because Node starts that faster than a graph of modules. */
export async function bundleCommand(): Promise<void> {
  const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as Record<string, object>;
  const packages = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  const { metafile } = await build({
    entryPoints: ['src/cli/main.ts'],
    outfile: COMMAND,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    // What every run needs goes into the bundle: the loader, and Commander as a development dependency.
    external: packages.filter((name) => name !== '@assemblyscript/loader'),
    banner: { js: "'use strict';const moduleUrl = require('node:url').pathToFileURL(__filename).href;" },
    define: { 'import.meta.url': 'moduleUrl' },
    sourcemap: 'external',
    legalComments: 'none',
    metafile: true,
  });
  appendFileSync(COMMAND, `${licenceComment(Object.keys(metafile.inputs))}//# sourceMappingURL=cli.cjs.map\n`);
}
