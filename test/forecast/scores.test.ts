import { describe, expect, it } from 'vitest';
import { applyForecast, fitForecast, type ScorePanelOptions } from '../../src/index.js';
import { firmRows, market, scoresOf, seriesOf, weekdays } from '../engine/panels.js';
import { expectRelative } from '../support/reference.js';
import { forecastByHand } from './by-hand.js';
import { EVENTS, PLAIN, ROWS as HISTORY } from './hazard-data.js';

const DATES = weekdays('2022-01-03', '2023-07-03');
const ROWS = market(3, DATES).map((row, at) => ({
  ...row,
  debt: Number(row.debt) + 5 * Math.floor((at % DATES.length) / 63),
}));

describe('the built-in forecast of a panel', () => {
  it('takes the return from the last row a year or more before the end of a longer window', async () => {
    const rows = firmRows('A', DATES);
    const [score] = await scoresOf(rows, { window: '2y' });
    const expected = forecastByHand(seriesOf(rows), score, DATES.indexOf('2022-07-01'), 367 / 365.25, 1);
    expectRelative(score.pdForecast, expected, 1e-10);
    expect(score.forecastTier).toBe('market');
  });

  it('gives a daily history the drift and the rating of its lone dates, through a merger and moving rates', async () => {
    const rows = ROWS.map((row, at) => ({
      ...row,
      equity: Number(row.equity) * (row.firm === 'F001' && row.date! >= '2022-04-01' ? 1.6 : 1),
      rate: 0.03 + 0.01 * Math.sin(at / 9),
    }));
    const history = await scoresOf(rows, { every: 'day', from: '2023-03-01' });
    for (const asOf of ['2023-03-15', '2023-05-15']) {
      for (const alone of await scoresOf(rows, { asOf })) {
        const found = history.find(({ firm, date }) => firm === alone.firm && date === asOf)!;
        expect(found.flags).toEqual(alone.firm === 'F001' && asOf < '2023-04' ? ['equity-jump'] : []);
        for (const name of ['assetVol', 'dd', 'pdThroughCycle'] as const)
          expectRelative(found[name], alone[name]!, 1e-6, name);
      }
    }
  });

  it('flags a window that is shorter than its frequency usually needs', async () => {
    const flagsOf = async (rows: number) =>
      (await scoresOf(firmRows('A', DATES.slice(0, rows)), { minObservations: 10 }))[0].flags;
    expect([await flagsOf(9), await flagsOf(49), await flagsOf(50)]).toEqual([[], ['short-window'], []]);
  });

  it.each([undefined, 'month', 'week'] as const)('is the same under mle as under kmv, every %s', async (every) => {
    const forecasts = async (method: 'kmv' | 'mle') =>
      (await scoresOf(ROWS, { method, every })).map(({ pdForecast, pdThroughCycle }) => [pdForecast, pdThroughCycle]);
    expect(await forecasts('mle')).toEqual(await forecasts('kmv'));
  });

  it.each<ScorePanelOptions>([
    { maturity: 2 },
    { runDown: true },
    { dividendYield: 0.05 },
    { method: 'mle' },
    { method: ['mle', 'kmv'], drift: 'rate' },
    { debtChanges: 'include' },
    { fixed: { sigma: 0.5 } },
  ])('is the same on every day of a history under %j', async (options) => {
    const history = { every: 'day', from: '2023-03-01', horizons: [1, 3] } as const;
    const keyOf = ({ firm, date, horizon }: { firm: string; date?: string; horizon?: number }) =>
      `${firm} ${date} ${horizon}`;
    const plain = new Map((await scoresOf(ROWS, history)).map((score) => [keyOf(score), score.pdForecast!]));
    const scores = await scoresOf(ROWS, { ...history, ...options });
    expect(scores.length).toBeGreaterThanOrEqual(plain.size);
    for (const score of scores) expectRelative(score.pdForecast, plain.get(keyOf(score))!, 1e-6);
    const [alone] = await scoresOf(ROWS, { asOf: '2023-05-15' });
    expectRelative(plain.get(keyOf(alone)), alone.pdForecast!, 1e-6);
  });

  it('flags a lone row', async () => {
    const [score] = await scoresOf([{ firm: 'A', equity: 3, equity_vol: 0.8, debt: 10, rate: 0.05 }], {
      forecastInputs: true,
    });
    expect(score).toMatchObject({ flags: ['snapshot'], rating: 'B', forecastReturn: 0 });
    expectRelative(Number(score.forecastStrain), (0.6 * 10) / 13, 1e-14);
  });

  it('is graded by max_pd_forecast', async () => {
    const scores = await scoresOf(ROWS);
    const middle = scores.map(({ pdForecast }) => pdForecast!).sort((a, b) => a - b)[1];
    const graded = await scoresOf(ROWS, {
      grades: [
        { grade: 'good', max_pd_forecast: middle },
        { grade: 'bad', max_pd_forecast: 1 },
      ],
    });
    expect(graded.map(({ grade }) => grade)).toEqual(
      scores.map(({ pdForecast }) => (pdForecast! <= middle ? 'good' : 'bad')),
    );
  });

  it('can be turned off', async () => {
    const [score] = await scoresOf(ROWS, { forecast: 'none' });
    expect(Object.keys(score).filter((name) => /forecast|rating/i.test(name))).toEqual([]);
  });

  it.each<[ScorePanelOptions, RegExp]>([
    [{ forecast: 'none', cds: true }, /`cds` is made from the forecast/],
    [{ recovery: 0.3 }, /Add `cds`/],
    [{ forecast: 'none', grades: [{ grade: 'A', max_pd_forecast: 1 }] }, /grades pd_forecast/],
    [{ forecast: 'absent.json' }, /absent.json: there is no such file/],
  ])('refuses %j', (options, message) => expect(scoresOf(ROWS, options)).rejects.toThrow(message));
});

describe('a trained forecast of a panel', () => {
  const history = HISTORY.map(({ profit, ...row }) => ({
    ...row,
    horizon: 1,
    forecast_profit: profit,
    debt: 1 + profit,
    equity: 1,
  }));
  const model = fitForecast(history, EVENTS, { ...PLAIN, x: ['dd', 'debt/equity'] });

  it('takes the covariates of every horizon at the one that trained it', async () => {
    const plain = await scoresOf(ROWS);
    const scores = await scoresOf(ROWS, { forecast: model, horizons: [3, 5], cds: true });
    scores.forEach((score, at) => {
      expectRelative(score.pdForecast, applyForecast(model, plain[at >> 1], score.horizon), 1e-12);
      expect(score.forecastTier).toBe('trained');
    });
  });

  it('warns of scores of another kind, and of years beyond its last', async () => {
    const notes: string[] = [];
    await scoresOf(ROWS, { forecast: model, maturity: 6, onNote: (note) => notes.push(note) });
    expect(notes).toEqual([
      expect.stringMatching(/trained on .*horizon 1.*horizon 6/),
      expect.stringMatching(/covers 5 years/),
    ]);
  });

  it('names a missing covariate, or fills and flags it', async () => {
    const options = { ...PLAIN, x: ['dd', 'forecast_profit'] };
    const [lacking] = await scoresOf(ROWS, { forecast: fitForecast(history, EVENTS, options) });
    expect(lacking).toMatchObject({
      status: 'ok',
      flags: ['no-forecast'],
      message: 'No forecast: the row lacks forecast_profit.',
    });
    expect(lacking).not.toHaveProperty('pdForecast');
    const filling = fitForecast(history, EVENTS, { ...options, fill: 'median' });
    const [filled] = await scoresOf(ROWS, { forecast: filling });
    expect(filled.flags).toEqual(['filled']);
    expect(filled.pdForecast).toBe(
      applyForecast(filling, { dd: filled.dd, forecastProfit: filling.covariates[1].median }),
    );
  });

  it('refuses a covariate that is nowhere', () =>
    expect(scoresOf(ROWS, { forecast: fitForecast(HISTORY, EVENTS, PLAIN) })).rejects.toThrow(/"profit" is not among/));
});
