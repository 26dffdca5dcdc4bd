/** Builds what src/cli/launch.ts starts. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { build, type Plugin } from 'esbuild';
import { licenceComment } from './licences.js';

const FOR_NODE = { bundle: true, platform: 'node', target: 'node20' } as const;

const OWN_FILE = { 'import.meta.filename': '__filename', 'import.meta.dirname': '__dirname' };

/** Replaces the modules whose import matches with empty ones. */
function leaveOut(filter: RegExp, importedBy: RegExp): Plugin {
  return {
    name: 'leave-out',
    setup(builder) {
      builder.onResolve({ filter }, ({ importer, path }) =>
        importedBy.test(importer) ? { path, namespace: 'left-out' } : undefined,
      );
      builder.onLoad({ filter: /./, namespace: 'left-out' }, () => ({ contents: '' }));
    },
  };
}

function onlyCommands(names: string): Plugin {
  const kept = new RegExp(`/(${names})\\.ts$`);
  return {
    name: 'only-commands',
    setup: (builder) =>
      builder.onLoad({ filter: /cli.commands./ }, ({ path }) => (kept.test(path) ? undefined : { contents: '' })),
  };
}

/** esbuild leaves regular expressions unescaped, and one wide character makes V8 decode and hold the whole as UTF-16. */
function toAscii(code: string): string {
  return code.replace(/[\u0080-\uffff]/g, (wide) => `\\u${wide.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

async function bundleScript(name: string, commands: string): Promise<void> {
  const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as Record<string, object>;
  const packages = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  const { outputFiles, metafile } = await build({
    ...FOR_NODE,
    entryPoints: ['src/cli/main.ts'],
    format: 'cjs',
    // What every run needs goes into the bundle: the loader, and Commander as a development dependency.
    external: packages.filter((name) => name !== '@assemblyscript/loader'),
    define: { 'import.meta.url': 'moduleUrl' },
    legalComments: 'none',
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    // Commander loads this costly module for commands that are programs of their own, of which there are none here.
    plugins: [leaveOut(/^node:child_process$/, /commander/), onlyCommands(commands)],
    metafile: true,
    write: false,
  });
  // A script that starts from bytecode cannot use import(), so the launcher lends it its own.
  const body = outputFiles[0].text.replaceAll(/\bimport\("/g, 'importModule("');
  const licences = licenceComment(Object.keys(metafile.inputs));
  writeFileSync(
    `dist/${name}.script.js`,
    toAscii(`(function (require, moduleUrl, importModule) {\n${body}})\n${licences}`),
  );
}

export async function bundleCommand(): Promise<void> {
  await Promise.all([bundleScript('cli', '.*'), bundleScript('score', 'score')]);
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
    process.once('exit', () => require('node:fs').writeFileSync('dist/score.bytecode', script.createCachedData()));`;
  execFileSync(process.execPath, ['--eval', recorder], { stdio: 'pipe' });
}
