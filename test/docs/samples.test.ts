/** Runs every sample in the manual, and the example that ends every --help. */
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { commandNames, firmvalue, ROOT } from '../support/cli.js';
import { read, runInOrder, samplesOf } from './run-samples.js';

const docs = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' }).filter((file) =>
  file.endsWith('.md'),
);
const PAGES = ['README.md', 'CHANGELOG.md', 'examples/README.md', ...docs.map((file) => `docs/${file}`)];

describe('the manual', () => {
  it.each(PAGES.filter((page) => samplesOf(page).length > 0))('%s has samples that run', (page) => {
    runInOrder(samplesOf(page));
  });

  it('links only to files that exist, and the README links to every page', () => {
    const links = (page: string) =>
      Array.from(read(page).matchAll(/\]\((?!https?:|#)([^)#\s]+)[^)]*\)/g), ([, target]) =>
        join(dirname(page), target),
      );
    expect(PAGES.flatMap(links).filter((target) => !existsSync(join(ROOT, target)))).toEqual([]);
    expect(links('README.md')).toEqual(expect.arrayContaining(PAGES.slice(1)));
  });

  it('links only to headings that exist', () => {
    const anchorsOf = (page: string) =>
      Array.from(read(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    const broken = PAGES.flatMap((page) =>
      Array.from(read(page).matchAll(/\]\((?!https?:)([^)#]*)#([^)]+)\)/g))
        .filter(([, target, anchor]) => !anchorsOf(target ? join(dirname(page), target) : page).includes(anchor))
        .map(([link]) => `${page}: ${link}`),
    );
    expect(broken).toEqual([]);
  });

  const shownOn = (page: string) => samplesOf(page, ['text'])[0].code;

  it('shows the table that the example prints', () => {
    const code = `${JSON.parse(read('package.json')).scripts.example} --format table`;
    expect(firmvalue(code.split(' ').slice(2)).stdout).toBe(shownOn('README.md'));
  });

  it('shows the table that the first steps print', () => {
    const page = 'docs/first-steps.md';
    expect(runInOrder(samplesOf(page).slice(0, 2))).toBe(shownOn(page));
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
