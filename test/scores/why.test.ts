import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compareRuns, readPanel, scorePanel, type ScoreChange } from '../../src/index.js';
import { WHY_FACTORS } from '../../src/score/changes/why.js';
import { mainReason } from '../../src/score/changes/reason.js';
import { firmvalue, ROOT } from '../support/cli.js';

const whysOf = (change: ScoreChange) =>
  ['Equity', 'Debt', 'Volatility', 'Return', 'Profit', 'Other'].map((name) => change[`why${name}`] as number);

async function compare(now: object[] | string, before?: object[] | string, options = {}) {
  const notes: string[] = [];
  const changes = await compareRuns(now, before, { log: (note) => notes.push(note), ...options });
  return { changes, notes: notes.join('\n') };
}

const FIRM = {
  ...{ firm: 'A', dd: 2, pd: 0.02, horizon: 1, rate: 0.03, observations: 253 },
  ...{ debtBasis: 'current-liabilities', forecastTier: 'market', driftRule: 'accrued', equityJumps: 'exclude' },
  ...{ equity: 40, debt: 100, forecastSigma: 0.2, forecastReturn: 0.1 },
};
const BEFORE = { ...FIRM, forecastProfit: 0.02, pdForecast: 0.0033401463930765917 };
const AFTER = {
  ...{ ...FIRM, equity: 25, debt: 110, forecastSigma: 0.26, forecastReturn: -0.4, forecastProfit: -0.01 },
  ...{ rate: 0.045, observations: 252, pdForecast: 0.028412985364379327 },
};

// From mpmath at 30 digits, with the forecast written afresh from its tables, by walking all 720 orders.
test.each([
  {
    before: BEFORE,
    after: AFTER,
    parts: [
      0.7419339499792185, 0.1508353158079107, 0.36804526069002563, 0.3341571327589816, 0.562982576404429,
      -0.017122600122137385,
    ],
    reason: 'Equity fell 38%',
  },
  {
    before: { ...FIRM, horizon: 2.5, observations: 12, pdForecast: 0.04383777289537443 },
    after: {
      ...{ ...FIRM, equity: 45, debt: 90, forecastSigma: 0.18, forecastReturn: 0.2, forecastProfit: 0.03 },
      ...{ horizon: 2.5, rate: 0.01, observations: 14, debtBasis: 'borrowings', pdForecast: 0.026938674953019152 },
    },
    parts: [
      -0.13918232892186105, -0.12450030444871188, -0.10714800336238377, -0.014205234100745333, -0.6453858212058898,
      0.5434888360926605,
    ],
    reason: 'Profit is now known',
  },
  {
    before: {
      ...FIRM,
      equity: 100,
      debt: 0,
      forecastSigma: 0.5,
      forecastReturn: 0,
      horizon: 7,
      pdForecast: 0.014253133830604744,
    },
    after: {
      ...FIRM,
      equity: 90,
      debt: 150,
      forecastSigma: 0.3,
      forecastReturn: -0.1,
      horizon: 7,
      pdForecast: 0.09272048576834678,
    },
    parts: [0.04341885177624852, 2.310654616646006, -0.4856855439402591, 0.004224713151505822, 0, 0],
    reason: 'Debt rose from zero',
  },
])('a forecast splits as an independent calculation does: $reason', async ({ before, after, parts, reason }) => {
  const [[change], [back]] = [await compareRuns([after], [before]), await compareRuns([before], [after])];
  expect(whysOf(change)).toEqual(parts.map((part) => expect.closeTo(part, 10)));
  expect(whysOf(back)).toEqual(parts.map((part) => expect.closeTo(-part, 10)));
  expect(change.reason).toBe(reason);
});

test.each([
  [{}, {}],
  [{}, { dividendYield: 0.03, maturity: 3, horizons: [0.5, 2, 7], model: 'barrier' }],
  [{ debtBasis: 'borrowings' }, { method: 'naive' }],
  [{}, { method: 'two-equation' }],
] as const)('the parts of real scores add up, with %o and %o', async (reading, scoring) => {
  const panel = await readPanel(join(ROOT, 'examples/simulated-panel.csv'), reading);
  const before: object[] = [];
  const now: object[] = [];
  for await (const score of scorePanel(panel, { ...scoring, asOf: '2024-09-30' })) before.push(score);
  for await (const score of scorePanel(panel, { ...scoring, asOf: '2024-11-29' })) now.push(score);
  const { changes, notes } = await compare(now, before);
  expect(changes.length).toBeGreaterThanOrEqual(12);
  for (const change of changes) {
    const total = whysOf(change).reduce((a, b) => a + b);
    expect(total).toBeCloseTo(Math.log(change.pdForecast! / change.previousPdForecast!), 12);
  }
  expect(notes).not.toMatch(/could not be split|same way/);
});

test('firms without debt are split, even where equity stands still or the debt is repaid', async () => {
  const records = Array.from({ length: 200 }, (_, day) => {
    const date = new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10);
    const equity = 100 * Math.exp(0.05 * Math.sin(day * day));
    return [
      { firm: 'none', date, equity, debt: 0, rate: 0.03 },
      { firm: 'still', date, equity: 100, debt: 0, rate: 0.03 },
      { firm: 'repays', date, equity, debt: day < 190 ? 80 : 0, rate: 0.03 },
    ];
  }).flat();
  const scores: object[] = [];
  for await (const score of scorePanel(await readPanel({ records }), { every: 'month' })) scores.push(score);
  const { changes } = await compare(scores);
  expect(changes).toHaveLength(3);
  for (const change of changes) {
    const total = whysOf(change).reduce((a, b) => a + b);
    expect(total).toBeCloseTo(Math.log(change.pdForecast! / change.previousPdForecast!), 12);
  }
  expect(changes.find(({ firm }) => firm === 'repays')!.reason).toBe('Debt fell to zero');
});

describe('the parts are empty, and a note says why,', () => {
  test.each([
    [
      'for a trained forecast',
      { forecastTier: 'trained' },
      /has the built-in forecast, and the later a trained forecast/,
    ],
    ['for a PD that its columns do not give', { pdForecast: 0.03 }, /1 move of the forecast could not be split/],
    ['without a column', { forecastSigma: undefined }, /1 move of the forecast could not be split/],
  ])('%s', async (_, edit, note) => {
    const { changes, notes } = await compare([{ ...AFTER, ...edit }], [BEFORE]);
    expect([...whysOf(changes[0]), changes[0].reason]).toEqual(new Array(7).fill(undefined));
    expect(notes).toMatch(note);
  });

  test('for a stored file of an earlier release', async () => {
    const stored = join(ROOT, 'test/fixtures/stored/scores-forecast.csv');
    const same = await compare(stored, stored);
    expect(same.changes.flatMap(whysOf).filter((part) => part !== undefined)).toEqual([]);
    expect(same.notes).not.toContain('same way');
    const { firm, model, method, horizon } = same.changes.find(({ pdForecast }) => pdForecast)!;
    const { notes } = await compare([{ ...AFTER, firm, model, method, horizon }], stored);
    expect(notes).toMatch(/has an earlier release's forecast, and the later the built-in/);
    expect(notes).toMatch(/has .*estimated.*include.*, and the later .*accrued.*exclude/);
  });
});

test.each([
  ['equity', { equity: 32.4 }, 'Equity fell 19%'],
  ['equity', { equity: 0.1 }, 'Equity fell 99.8%'],
  ['debt', { debt: 100.3 }, 'Debt rose 0.3%'],
  ['debt', { debt: 418 }, 'Debt rose 318%'],
  ['debt', { debt: 0 }, 'Debt fell to zero'],
  ['volatility', { forecastSigma: 0.204 }, 'Asset volatility rose from 20% to 20.4%'],
  ['return', { forecastReturn: Math.log(0.7) }, "The past year's return fell from 11% to -30%"],
  [
    'return',
    { forecastReturn: -2, equity: 4 },
    "Equity fell 90%, so the past year's return fell from 11% to -86% or less",
  ],
  ['profit', { forecastProfit: -0.05 }, 'Profit on assets fell from 2% to -5% or less'],
  ['other', { rate: 0.0325, observations: 252 }, 'The rate rose from 3% to 3.25%'],
  ['other', { observations: 10 }, 'The window lost rows'],
  ['other', { debtBasis: 'borrowings' }, "The debt's basis changed from current-liabilities to borrowings"],
])('a move by %s with %o reads: %s', (main, edit, sentence) => {
  // The largest part pulls against the move, and so is not its reason.
  const against = main === 'equity' ? 'debt' : 'equity';
  const parts = WHY_FACTORS.map((name) => (name === main ? 2 : name === against ? -3 : 1));
  expect(mainReason(parts, BEFORE, { ...BEFORE, ...edit })).toBe(sentence);
});

test('a downgrade beside a forecast that fell is put down to the cycle', async () => {
  const before = { ...AFTER, rating: 'B', pdThroughCycle: 0.08 };
  const [{ reason }] = await compareRuns([{ ...BEFORE, rating: 'CCC', pdThroughCycle: 0.09 }], [before]);
  expect(reason).toBe('Equity rose 60%, but the PD through the cycle rose');
});

test('a terminal leads with the reason and the parts of the forecast', () => {
  const input = firmvalue(['score', 'examples/simulated-panel.csv', '--every', 'month']).stdout;
  const { stdout } = firmvalue(['changes', '-', '--format', 'table'], { input });
  expect(stdout).toMatch(
    /^firm .* reason\n.*(?:fell|rose) [^]*Why the forecast moved.*\nfirm +why_equity[^]*Why the distance/,
  );
});

test('threads give the same table', () => {
  const input = firmvalue(['score', 'examples/simulated-panel.csv', '--every', 'day']).stdout;
  const [one, two] = ['1', '2'].map(
    (threads) =>
      firmvalue(['changes', '-', '--all-dates', '--factor', '1.001', '--threads', threads], { input }).stdout,
  );
  expect(one.split('\n').length).toBeGreaterThan(1001);
  expect(two).toBe(one);
});
