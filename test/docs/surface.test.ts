/** Users' programs are written against the names of the release. More may join them; none may go. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import Fastify from 'fastify';
import { expect, it } from 'vitest';
import * as library from '../../src/index.js';
import * as server from '../../src/server/index.js';
import { collect, firmRows, weekdays } from '../engine/panels.js';
import { commandNames, firmvalue } from '../support/cli.js';
import { fixture } from '../support/reference.js';

const RELEASED = readFileSync(fixture('stored/surface-0.1.txt'), 'utf8');

function missing(kind: string, present: string[]) {
  const released = RELEASED.split('\n').filter((line) => line.startsWith(`${kind} `));
  expect(released.length).toBeGreaterThan(0);
  return released.filter((line) => !present.includes(line.slice(kind.length + 1)));
}

it('is held to the list that the release wrote', () => {
  expect(createHash('sha256').update(RELEASED).digest('hex')).toBe(
    '4f2bbef19309084193a48056b5be22706aed0c58b51c5b94f2c86a07363f735e',
  );
});

it('keeps its exports', () => {
  const present = [
    ...Object.keys(library).map((name) => `firmvalue ${name}`),
    ...Object.keys(library.stableLaw).map((name) => `firmvalue stableLaw.${name}`),
    ...Object.keys(server).map((name) => `firmvalue/server ${name}`),
  ];
  expect(missing('export', present)).toEqual([]);
});

it('keeps its commands and their flags', () => {
  const present = commandNames().flatMap((command) =>
    [...firmvalue([command, '--help']).stdout.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].flatMap(([both, long]) => [
      `${command} ${both.trim()}`,
      `${command} ${long}`,
    ]),
  );
  expect(missing('flag', present)).toEqual([]);
});

it('takes null for the options of scorePanel that took it', async () => {
  const panel = await library.readPanel({ records: firmRows('A', weekdays('2024-01-01', '2024-04-30')) });
  const nulls: object = { debtChanges: null, drift: null, penalty: null, profile: null, signal: null };
  const scores = await collect(library.scorePanel(panel, nulls));
  expect(scores).toMatchObject([{ status: 'ok' }]);
  expect(scores).toEqual(await collect(library.scorePanel(panel)));
});

it('keeps its routes', async () => {
  const app = Fastify();
  const present: string[] = [];
  app.addHook('onRoute', ({ method, url }) => void present.push(`${method} ${url}`));
  await app.register(server.firmvaluePlugin);
  await app.close();
  expect(missing('route', present)).toEqual([]);
});

const TABLES = Array.from(RELEASED.matchAll(/^columns of (.*)\n {2}(.*)$/gm), ([, line, header]) => [line, header]);

it.each(TABLES)('keeps, in their order, the columns of %s', (line, header) => {
  const { status, stdout, stderr } = firmvalue(line.split(' '));
  expect(status, stderr).toBe(0);
  const [released, present] = [header.split(','), stdout.split('\n', 1)[0].split(',')];
  expect(present.filter((name) => released.includes(name))).toEqual(released);
  // Programs may read the common columns of a score by position.
  const fixed = line.startsWith('score') ? released.indexOf('log_likelihood') + 1 : 0;
  expect(present.slice(0, fixed)).toEqual(released.slice(0, fixed));
});
