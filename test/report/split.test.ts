import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MODEL_NAMES, MODELS } from '../../src/core/models/table.js';
import * as format from '../../src/report/format.js';
import { shorten } from '../../src/report/numbers.js';
import { FACTORS, splitChange } from '../../src/score/changes/split.js';
import { viewsOf } from '../../src/report/score-page/views.js';
import { PANEL, rowsOf, run } from './pages.js';

const HEADER = 'firm,pd,model,method,horizon,equity,debt,sigma,drift,rate,asset,dd';
const SNAPSHOTS = 'firm,equity,equity_vol,debt,rate,maturity\n';

function sum(values: number[]) {
  return values.reduce((a, b) => a + b, 0);
}

function byFactor(parts: number[] | undefined) {
  return parts && Object.fromEntries(parts.map((part, at) => [FACTORS[at], part]));
}

async function splitFirstTwo(csv: string) {
  const rows = await rowsOf(csv);
  return byFactor(splitChange({ rows, row: 0 }, { rows, row: 1 }));
}

function splitLines(...lines: string[]) {
  return splitFirstTwo([HEADER, ...lines.map((line) => `A,0.1,${line}`)].join('\n'));
}

// Assets, distances and parts are from mpmath at 40 digits, by walking all 120 orders.
const REFERENCES = [
  {
    name: 'at the maturity',
    before: 'merton,kmv,1,40,100,0.2,0.05,0.03,136.63582573199835,1.7107449710013425',
    after: 'merton,kmv,1,25,110,0.26,-0.02,0.045,125.8371413327488,0.31041606160642804',
    parts: [
      -0.5631153024218435, -0.11562676778116877, -0.36388926984684605, -0.3096153846153846, -0.04808218472967164, 0, 0,
    ],
  },
  {
    name: 'at 5 years, with a maturity of 2.5 that the rows do not name',
    before: 'merton,kmv,5,40,100,0.2,0.05,0.03,130.2823330420773,0.9269255370083616',
    after: 'merton,kmv,5,25,110,0.26,-0.02,0.045,112.25910759810444,-0.4277266169424334',
    parts: [
      -0.30276514718697806, -0.06188249514575308, -0.24792230590587863, -0.6923210468797426, -0.04976115883244269, 0, 0,
    ],
  },
];

describe.each(REFERENCES)('Merton $name', ({ before, after, parts }) => {
  test('matches an independent calculation, and the reverse move has the opposite parts', async () => {
    const [forward, backward] = [await splitLines(before, after), await splitLines(after, before)];
    FACTORS.forEach((factor, at) => {
      expect(forward![factor]).toBeCloseTo(parts[at], 9);
      expect(backward![factor]).toBeCloseTo(-parts[at], 9);
    });
  });

  test('is not split if a distance, a parameter or the model is not what made the row', async () => {
    expect(await splitLines(before, after.replace(/[^,]*$/, '0.5'))).toBeUndefined();
    expect(await splitLines(before, after.replace(',0.26,', ',,'))).toBeUndefined();
    expect(await splitLines(before.replace('merton', 'mine'), after.replace('merton', 'mine'))).toBeUndefined();
  });
});

test('the naive method takes assets as equity plus debt, so the rate has no part', async () => {
  const line = (equity: number, rate: number) =>
    `merton,naive,1,${equity},100,0.2,0.06,${rate},${equity + 100},${(Math.log(1 + equity / 100) + 0.04) / 0.2}`;
  const parts = (await splitLines(line(50, 0.01), line(20, 0.05)))!;
  expect(parts.equity).toBeCloseTo(Math.log(1.2 / 1.5) / 0.2, 12);
  expect(parts.rate).toBe(0);
});

test('a drift that is the rate counts under the rate, and a changed maturity has its own part', async () => {
  const scores = run(
    ['score', '-', '--method', 'two-equation'],
    `${SNAPSHOTS}A,30,0.6,100,0.02,1\nB,30,0.6,100,0.05,3\n`,
  );
  const parts = (await splitFirstTwo(scores))!;
  expect([parts.equity, parts.debt, parts.drift]).toEqual([0, 0, 0]);
  expect(parts.rate).not.toBe(0);
  expect(parts.maturity).toBeLessThan(-0.5);
});

test('every model and method gives its own scores again, with parts that add up', async () => {
  const options = ['--model', 'all', '--method', 'all', '--maturity', '2', '--horizon', '1,5', '--threads', '1'];
  options.push('--dividend-yield', '3%');
  const rows = await rowsOf(run(['score', PANEL, '--every', 'month', '--from', '2025-11-01', ...options]));
  const split = new Set<string>();
  for (const { model, method, tracks } of viewsOf(rows)) {
    for (const [firm, [before, after]] of tracks) {
      const change = rows.dd[after] - rows.dd[before];
      if (!Number.isFinite(change)) continue;
      const parts = byFactor(splitChange({ rows, row: before }, { rows, row: after }));
      expect(parts, `${firm} under ${model} ${method}`).toBeDefined();
      expect(sum(Object.values(parts!))).toBeCloseTo(change, 10);
      expect(parts!.maturity).toBe(0);
      split.add(`${model} ${method}`);
    }
  }
  // The example is too short for the methods that work on quarter-ends.
  const expected = MODEL_NAMES.flatMap((model) =>
    MODELS[model].methods
      .filter((method) => !MODELS[model].quarterlyMethods?.includes(method))
      .map((method) => `${model} ${method}`),
  );
  expect([...split]).toEqual(expect.arrayContaining(expected));
});

test('a number that is shortened for a page is shown as the number itself would be', () => {
  expect([format.forecast(shorten(0.2248)), format.distance(shorten(1.23496))]).toEqual(['22%', '1.23']);
  const near = (digits: number, power: number, miss: number) => digits * 10 ** power * (1 + miss * Math.SQRT2 * 1e-7);
  const value = fc
    .tuple(
      fc.integer({ min: 1, max: 20_000 }),
      fc.integer({ min: -9, max: 5 }),
      fc.integer({ min: -300, max: 300 }).filter(Boolean),
    )
    .map((parts) => near(...parts));
  const texts = [format.distance, format.signed(3), format.percent(0), format.percent(1), format.general];
  fc.assert(
    fc.property(value, (x) => {
      for (const text of x < 1 ? [...texts, format.forecast, format.probability] : texts)
        expect(text(shorten(x))).toBe(text(x));
      expect(format.general(shorten(-x, 0))).toBe(format.general(-x));
    }),
    { seed: 1, numRuns: 3000 },
  );
  for (const pd of [0.99996, 0.0099996, 0.000099996])
    expect(format.probability(shorten(pd))).toBe(format.probability(pd));
});

test('billions are shown in words, not by an exponent', () => {
  expect([9.956e10, -1.2e12].map(format.general)).toEqual(['99.56B', '−1.2T']);
});
