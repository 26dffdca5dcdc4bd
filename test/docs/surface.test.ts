/** Users' programs are written against these names. A line may be added to the pinned file, but never changed or removed. */
import Fastify from 'fastify';
import { expect, it } from 'vitest';
import * as library from '../../src/index.js';
import * as server from '../../src/server/index.js';
import { commandNames, firmvalue } from '../support/cli.js';

const PANEL = 'examples/simulated-panel.csv';
const SECTION = 'examples/simulated-cross-section.csv';
const TABLES = [
  `score ${PANEL} --dry-run`,
  `score ${PANEL}`,
  `score ${PANEL} --as-of 2024-01-05 --model all --profile --diagnostics`,
  `score ${PANEL} --pd-map test/fixtures/stored/pd-map-1.json --grades examples/made-up-grades.csv`,
  'price --model barrier --asset 100 --debt 70 --rate 0 --sigma 0.2 --barrier-ratio 0.5',
  'simulate --firms 1 --days 1',
  `validate ${SECTION} --label default`,
  'calibrate examples/made-up-spreads.csv --model merton --rate 3%',
  `fit-law ${SECTION} --column return`,
  'zscore examples/simulated-statements.csv',
  `regress ${SECTION} --y return --x beta`,
  `regress ${SECTION} --y default --x dd --logit`,
  'reproduce mo-14',
];

async function routes() {
  const app = Fastify();
  const found: string[] = [];
  app.addHook('onRoute', ({ method, url }) => void found.push(`route ${method} ${url}`));
  await app.register(server.firmvaluePlugin);
  await app.close();
  return found.sort();
}

it('keeps its exports, flags, routes and output columns', async () => {
  const flags = (command: string) =>
    Array.from(
      firmvalue([command, '--help']).stdout.matchAll(/^ {2}((?:-\w, )?--[\w-]+)/gm),
      ([, flag]) => `flag ${command} ${flag}`,
    );
  const columns = (line: string) => {
    const { status, stdout, stderr } = firmvalue(line.split(' '));
    expect(status, stderr).toBe(0);
    return `columns of ${line}\n  ${stdout.split('\n')[0]}`;
  };
  const surface = [
    ...Object.keys(library)
      .map((name) => `export firmvalue ${name}`)
      .sort(),
    ...Object.keys(library.stableLaw).map((name) => `export firmvalue stableLaw.${name}`),
    ...Object.keys(server)
      .map((name) => `export firmvalue/server ${name}`)
      .sort(),
    ...commandNames().flatMap(flags),
    ...(await routes()),
    ...TABLES.map(columns),
  ];
  await expect(`${surface.join('\n')}\n`).toMatchFileSnapshot('../fixtures/surface.txt');
});
