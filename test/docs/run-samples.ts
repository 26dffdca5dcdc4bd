import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'vitest';
import { CLI, ROOT, scratchFolder } from '../support/cli.js';

/** Each ends with the file that a sample is written to. */
export const INTERPRETERS: Record<string, string[]> = {
  js: [process.execPath, 'sample.mjs'],
  sh: ['bash', '-eo', 'pipefail', 'sample.sh'],
  python: [process.env.PYTHON ?? 'python3', 'sample.py'],
  r: ['Rscript', 'sample.R'],
};

export const read = (page: string) => readFileSync(join(ROOT, page), 'utf8');

// A user's project: the package and Fastify installed, and the command on PATH.
const project = scratchFolder();
const bin = join(project, 'node_modules/.bin');
mkdirSync(bin, { recursive: true });
symlinkSync(ROOT, join(project, 'node_modules/firmvalue'));
symlinkSync(join(ROOT, 'node_modules/fastify'), join(project, 'node_modules/fastify'));
writeFileSync(join(bin, 'firmvalue'), `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`, { mode: 0o755 });

/** Gives what the last sample printed. */
export function runInOrder(samples: { language: string; code: string }[]) {
  const cwd = mkdtempSync(join(project, 'page-'));
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  const env = { ...process.env, PATH: `${bin}${delimiter}${process.env.PATH}` };
  let printed = '';
  for (const { language, code } of samples) {
    const [command, ...args] = INTERPRETERS[language];
    writeFileSync(join(cwd, args.at(-1)!), code);
    const { status, stdout, stderr } = spawnSync(command, args, {
      cwd,
      env,
      encoding: 'utf8',
      timeout: 150_000,
      maxBuffer: 1 << 28,
    });
    expect(status, `${code}\n${stderr}`).toBe(0);
    printed = stdout;
  }
  return printed;
}

/** Blocks marked `no-run` need what a test lacks, such as a vendor's files. */
export function samplesOf(page: string, languages = ['sh', 'js']) {
  const blocks = read(page).matchAll(/^```(\w+)\n(.*?)^```$/gms);
  return Array.from(blocks, ([, language, code]) => ({ language, code })).filter(({ language }) =>
    languages.includes(language),
  );
}
