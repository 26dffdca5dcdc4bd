/** Builds what src/cli/launch.ts starts. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { build, type Plugin } from 'esbuild';
import { licenceComment } from './licences.js';

const FOR_NODE = { bundle: true, platform: 'node', target: 'node20' } as const;

const OWN_FILE = { 'import.meta.filename': '__filename', 'import.meta.dirname': '__dirname' };

/** Commander loads this costly module for commands that are programs of their own, of which there are none here. */
const withoutChildProcesses: Plugin = {
  name: 'without-child-processes',
  setup(builder) {
    builder.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      importer.includes('commander') ? { path, namespace: 'unused' } : undefined,
    );
    builder.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
  },
};

/** esbuild leaves regular expressions unescaped, and one wide character makes V8 decode and hold the whole as UTF-16. */
function toAscii(code: string): string {
  return code.replace(/[\u0080-\uffff]/g, (wide) => `\\u${wide.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export async function bundleCommand(): Promise<void> {
  const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as Record<string, object>;
  // Commander, which every run needs, is a development dependency and so goes into the bundle.
  const external = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  const { outputFiles, metafile } = await build({
    ...FOR_NODE,
    entryPoints: ['src/cli/main.ts'],
    format: 'cjs',
    external,
    define: { 'import.meta.url': 'moduleUrl' },
    legalComments: 'none',
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    plugins: [withoutChildProcesses],
    metafile: true,
    write: false,
  });
  // A script that starts from bytecode cannot use import(), so the launcher lends it its own.
  const body = outputFiles[0].text.replaceAll(/\bimport\("/g, 'importModule("');
  const licences = licenceComment(Object.keys(metafile.inputs));
  writeFileSync(
    'dist/cli.script.js',
    toAscii(`(function (require, moduleUrl, importModule) {\n${body}})\n${licences}`),
  );
  await build({
    ...FOR_NODE,
    entryPoints: ['src/cli/launch.ts'],
    format: 'cjs',
    outfile: 'dist/cli.cjs',
    define: OWN_FILE,
  });
}

/** V8 compiles a function when it first runs, so the bytecode is taken after scoring the example. Needs the kernels. */
export function saveBytecode(): void {
  const recorder = `
    process.argv = [process.execPath, 'firmvalue', 'score', 'examples/simulated-panel.csv'];
    const { script } = require('./dist/cli.cjs');
    process.once('beforeExit', () => require('node:fs').writeFileSync('dist/cli.bytecode', script.createCachedData()));`;
  execFileSync(process.execPath, ['--eval', recorder], { stdio: 'pipe' });
}
