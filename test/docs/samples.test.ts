/** Runs every sample in the manual, and the example that ends every --help. */
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CLI, commandNames, firmvalue, ROOT, scratchFolder } from '../support/cli.js';

const docs = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' }).filter((file) =>
  file.endsWith('.md'),
);
const PAGES = ['README.md', 'examples/README.md', ...docs.map((file) => `docs/${file}`)];
const read = (page: string) => readFileSync(join(ROOT, page), 'utf8');

// A user's project: the package and Fastify installed, and the command on PATH.
const project = scratchFolder();
const bin = join(project, 'node_modules/.bin');
mkdirSync(bin, { recursive: true });
symlinkSync(ROOT, join(project, 'node_modules/firmvalue'));
symlinkSync(join(ROOT, 'node_modules/fastify'), join(project, 'node_modules/fastify'));
writeFileSync(join(bin, 'firmvalue'), `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`, { mode: 0o755 });

function runInOrder(samples: { language: string; code: string }[]) {
  const cwd = mkdtempSync(join(project, 'page-'));
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  const env = { ...process.env, PATH: `${bin}${delimiter}${process.env.PATH}` };
  for (const { language, code } of samples) {
    writeFileSync(join(cwd, 'sample.mjs'), code);
    const [command, ...args] =
      language === 'js' ? [process.execPath, 'sample.mjs'] : ['bash', '-eo', 'pipefail', '-c', code];
    const { status, stderr } = spawnSync(command, args, {
      cwd,
      env,
      encoding: 'utf8',
      timeout: 150_000,
      maxBuffer: 1 << 28,
    });
    expect(status, `${code}\n${stderr}`).toBe(0);
  }
}

/** Blocks marked `no-run` need what a test lacks, such as a vendor's files. */
function samplesOf(page: string) {
  return Array.from(read(page).matchAll(/^```(sh|js)\n(.*?)^```$/gms), ([, language, code]) => ({ language, code }));
}

describe('the manual', () => {
  it.each(PAGES.filter((page) => samplesOf(page).length > 0))('%s has samples that run', (page) =>
    runInOrder(samplesOf(page)),
  );

  it('links only to files that exist, and the README links to every page', () => {
    const links = (page: string) =>
      Array.from(read(page).matchAll(/\]\((?!https?:|#)([^)#\s]+)[^)]*\)/g), ([, target]) =>
        join(dirname(page), target),
      );
    expect(PAGES.flatMap(links).filter((target) => !existsSync(join(ROOT, target)))).toEqual([]);
    expect(links('README.md')).toEqual(expect.arrayContaining(PAGES.slice(1)));
  });
});

describe('--help', () => {
  /** These run until they are stopped; their own tests start them. */
  const SERVERS = ['serve', 'worker'];

  it.each(['', ...commandNames()])('of firmvalue %s ends with an example that runs', (name) => {
    const [, code] = /\nExamples?:\n((?: {2}.*\n)+)$/.exec(firmvalue([name, '--help'].filter(Boolean)).stdout) ?? [];
    expect(code).toContain(`firmvalue ${name}`);
    if (!SERVERS.includes(name)) runInOrder([{ language: 'sh', code }]);
  });
});
