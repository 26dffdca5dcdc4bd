/** The last release, to be timed beside the code in hand. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Library from '../src/index.js';
import { ROOT } from './measure.js';

const COMMIT = '6010ff2';

/** With its own dependencies, which need not be today's. */
function buildFromGit(folder: string): void {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const archive = execFileSync('git', ['archive', COMMIT], { cwd: ROOT, maxBuffer: 2 ** 30 });
  execFileSync('tar', ['-x'], { cwd: folder, input: archive });
  execFileSync('npm', ['ci', '--ignore-scripts'], { cwd: folder });
  execFileSync('npm', ['run', 'build'], { cwd: folder });
}

/** The built checkout at FIRMVALUE_RELEASED, or else one built once from git. Undefined, with a notice, if that fails. */
export async function releasedLibrary(): Promise<typeof Library | undefined> {
  const given = process.env.FIRMVALUE_RELEASED;
  const folder = given ? resolve(given) : join(ROOT, '.cache', `release-${COMMIT}`);
  const entry = join(folder, 'dist/index.js');
  try {
    if (!given && !existsSync(entry)) buildFromGit(folder);
    return (await import(pathToFileURL(entry).href)) as typeof Library;
  } catch (error) {
    const cause = (error as Error).message.split('\n')[0];
    process.stderr.write(`notice: release ${COMMIT} is not available, so its ratios are left out (${cause}).\n`);
    return undefined;
  }
}
