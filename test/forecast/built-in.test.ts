import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cumulativePd } from '../../src/core/forecast/curve.js';
import type { DebtBasis } from '../../src/debt-basis.js';
import { builtInForecast } from '../../src/core/forecast/forecast.js';
import { forecastInputs, type ForecastBasis } from '../../src/core/forecast/inputs.js';
import { impliedRating } from '../../src/core/forecast/ratings.js';
import { cdsSpread, createEngine, fit, simulate, solveSnapshot, type FitOptions } from '../../src/index.js';
import { collect, firmRows, seriesOf, weekdays } from '../engine/panels.js';
import { expectAbsolute, expectRelative } from '../support/reference.js';
import { forecastByHand, throughCycleByHand } from './by-hand.js';

const CHECK: ForecastBasis = {
  ...{ observations: 253, ddRiskNeutral: 3, equity: 7, debt: 7, equityLevel: 7, levelDistance: 3 },
  ...{ assetVol: 0.2, equityVol: 0.4, equityChange: -0.2, years: 1 },
};
const forecastOf = (basis: ForecastBasis, terms = {}, debtBasis: DebtBasis = 'current-liabilities') =>
  builtInForecast(basis, forecastInputs(basis, debtBasis), { years: 5, ...terms });
const pdOf = (basis: ForecastBasis, horizon: number, debtBasis?: DebtBasis) =>
  cumulativePd(forecastOf(basis, { years: horizon }, debtBasis).curve, horizon);

describe('the built-in curve', () => {
  const withProfit = [0.18477, 0.94018, 1.72001, 2.49295, 3.18149];
  it.each<[Partial<ForecastBasis>, number[], DebtBasis?]>([
    [{}, [0.25056, 1.01218, 1.75049, 2.46427, 3.11537]],
    [{ netIncome: -2, totalAssets: 100 }, withProfit],
    [{ netIncome: -2, totalLiabilities: 93 }, withProfit],
    [{ netIncome: -2, totalAssets: 0, totalLiabilities: 93 }, withProfit],
    [{ observations: 12 }, [0.92797, 2.43884, 3.87432, 5.22466, 6.43398], 'borrowings'],
    [{ debt: 0, ddRiskNeutral: Infinity, assetVol: 0.9 }, [0.13266, 0.58193, 1.09244, 1.56564, 2.04825]],
  ])('gives the published check with %j', (change, percents, debtBasis) => {
    percents.forEach((percent, at) =>
      expectAbsolute(100 * pdOf({ ...CHECK, ...change }, at + 1, debtBasis), percent, 5e-6),
    );
  });

  it('keeps to the first tier where income has nothing to be divided by', () => {
    expect(forecastOf({ ...CHECK, netIncome: -2 }).tier).toBe('market');
  });

  it('gives its spread by the first tier', () => {
    const cds = { riskPremium: 0.15, recovery: 0.4, rate: 0.03 };
    const forecast = forecastOf({ ...CHECK, netIncome: 50, totalAssets: 100 }, { cds });
    // By SciPy: norm.cdf(norm.ppf(pd) + 0.15 sqrt(h)) of the check's PDs.
    const shifted = [0, 0.003950033810974, 0.01744333523297, 0.03226958004401, 0.0478454010704, 0.06317041763746];
    const hazards = shifted.slice(1).map((q, year) => Math.log((1 - shifted[year]) / (1 - q)));
    const { parSpread } = cdsSpread({ times: [1, 2, 3, 4, 5], hazards, rate: 0.03, recovery: 0.4 }, { maturity: 5 });
    expect(forecast.tier).toBe('accounts');
    expectRelative(forecast.cdsSpread, parSpread, 1e-9);
  });

  it('rates by the higher of the forecast and the PD through the cycle', () => {
    // The grade is 6.076 - 0.623 x 2.726 = 4.38 at a distance of 3, and 2.31 at one of 10.
    expect(forecastOf(CHECK).rating).toBe('BB');
    expect(forecastOf({ ...CHECK, levelDistance: 10 }).rating).toBe('BBB');
    expect(forecastOf({ ...CHECK, levelDistance: 10, ddRiskNeutral: 10 }).rating).toBe('A');
  });

  it('gives a bound to the better grade', () => {
    const bounds = [0.00014, 0.00032, 0.00084, 0.0028, 0.0128, 0.0875];
    expect(bounds.map((pd) => impliedRating(pd, 0)).join()).toBe('AAA,AA,A,BBB,BB,B');
    expect(bounds.map((pd) => impliedRating(0, pd * 1.0001)).join()).toBe('AA,A,BBB,BB,B,CCC');
  });

  it('rises with the horizon, and stays under 47.5% in a year', () => {
    const real = (min: number, max: number) => fc.double({ min, max, noNaN: true });
    const changes = fc.record({
      ddRiskNeutral: real(-50, 50),
      debt: real(0, 1e9),
      assetVol: real(0.001, 9),
      netIncome: real(-99, 99),
      equityChange: real(-9, 9),
    });
    fc.assert(
      fc.property(changes, real(0.01, 8), real(0.01, 30), (change, horizon, more) => {
        const basis = { ...CHECK, ...change, totalAssets: 100 };
        expect(pdOf(basis, horizon + more)).toBeGreaterThan(pdOf(basis, horizon));
        expect(pdOf(basis, 1)).toBeLessThan(0.475);
      }),
    );
  });
});

describe('fit', () => {
  const ROWS = firmRows('A', weekdays('2022-01-03', '2023-03-31'));
  const SERIES = seriesOf(ROWS);
  const plain = fit(SERIES, { horizons: [0.5, 1, 3, 7] });

  it('forecasts from the last 252 steps of a longer series, at the maturity and each horizon', () => {
    const byHand = (horizon: number) => forecastByHand(SERIES, plain, SERIES.equity.length - 253, 1, horizon);
    expectRelative(plain.pdForecast, byHand(1), 1e-10);
    for (const { horizon, pdForecast } of plain.horizons!) expectRelative(pdForecast, byHand(horizon), 1e-10);
    expectRelative(fit({ ...SERIES, maturity: 3 }).pdForecast, byHand(3), 1e-10);
  });

  it.each([undefined, 1e6, 1e9])('rates through the cycle by the average equity, with %s dollars a unit', (usd) => {
    const found = fit(SERIES, { usd });
    expectRelative(found.pdThroughCycle, throughCycleByHand(SERIES, plain.assetVol, usd), 1e-10);
    expect(found.pdForecast).toBe(plain.pdForecast);
  });

  it.each([
    ['borrowings', 0.59],
    ['total-debt', 0.31],
    ['total-liabilities', -0.17],
  ] as const)('allows for a debt of %s', (debtBasis, shift) => {
    const found = fit(SERIES, { debtBasis });
    const intensity = (pd: number) => -Math.log1p(-pd) - 0.0001;
    expectRelative(intensity(found.pdForecast), intensity(plain.pdForecast) * Math.exp(shift), 1e-10);
    expectRelative(found.pdThroughCycle, plain.pdThroughCycle! * Math.exp(shift), 1e-12);
  });

  it.each<FitOptions>([
    { model: 'barrier' },
    { method: 'mle' },
    { drift: 0.2 },
    { fixed: { sigma: 0.9 } },
    { debtChanges: 'include' },
  ])('gives the same forecast under %j', (options) => {
    const stepped = { ...SERIES, debt: SERIES.debt.map((debt, row) => debt + 30 * Math.floor(row / 63)) };
    const { pdForecast, pdThroughCycle, rating } = fit(stepped);
    expect(fit(stepped, options)).toMatchObject({ pdForecast, pdThroughCycle, rating });
    expect(fit({ ...stepped, dividendYield: 0.08 }, options)).toMatchObject({ pdForecast, pdThroughCycle, rating });
  });

  it('gives the same forecast under mle as under kmv, from firms without debt to failed ones', () => {
    const integer = (min: number, max: number) => fc.integer({ min, max });
    const debts = fc.constantFrom(0, 0.01, 1, 30, 1e4);
    fc.assert(
      fc.property(debts, integer(5, 300), integer(2, 60), integer(0, 1e6), (debt, vol, steps, seed) => {
        const equity = simulate('merton', { sigma: vol / 100 }, { asset: 1, drift: 0, paths: 1, steps, seed }).assets;
        const series = { equity, debt, rate: 0.03 };
        const { pdForecast, pdThroughCycle, rating } = fit(series);
        expect(pdForecast).toBeGreaterThan(0);
        expect(fit(series, { method: 'mle' })).toMatchObject({ pdForecast, pdThroughCycle, rating });
      }),
      { numRuns: 300 },
    );
  });

  it('gives no forecast where mle has an answer and kmv has none', () => {
    const equity = simulate('merton', { sigma: 1 }, { asset: 1, drift: 0, paths: 1, steps: 2, seed: 105 }).assets;
    const series = { equity, debt: 1e9, rate: [0.03, 0.032, 0.034] };
    expect(fit(series).status).toBe('not-converged');
    const flags = expect.arrayContaining(['no-forecast']);
    expect(fit(series, { method: 'mle' })).toMatchObject({ status: 'ok', pdForecast: NaN, flags });
  });

  it('does not take a share issue for a return', () => {
    const issued = SERIES.equity.map((equity, row) => (row < 200 ? equity / 2 : equity));
    const equityReturn = SERIES.equity.map((equity, row) => equity / SERIES.equity[row - 1] - 1);
    const restated = fit({ ...SERIES, debt: 0, equity: issued, equityReturn });
    expectRelative(restated.pdForecast, fit({ ...SERIES, debt: 0 }).pdForecast, 1e-12);
    const sized = { usd: 1e6 };
    const level = fit({ ...SERIES, debt: 0, equity: issued, equityReturn }, sized).pdThroughCycle;
    expectRelative(level, fit({ ...SERIES, debt: 0 }, sized).pdThroughCycle!, 1e-12);
  });

  it('gives a firm without debt 1 to 5 basis points, and a failed fit nothing', () => {
    for (const equity of [SERIES.equity, SERIES.equity.map(() => 5)]) {
      const { status, pdForecast } = fit({ equity, debt: 0, rate: 0.03 });
      expect([status, pdForecast > 1e-4 && pdForecast < 5e-4]).toEqual(['no-debt', true]);
    }
    const failed = fit({ ...SERIES, debt: -1 });
    expect([failed.pdForecast, failed.rating, failed.flags]).toEqual([NaN, undefined, []]);
  });

  it('flags a row whose own model fits where Merton does not', () => {
    const found = fit({ equity: [5, 5, 5, 5], debt: 9, rate: 0.03, equityVol: 0.3 }, { method: 'two-equation' });
    expect(found).toMatchObject({ status: 'ok', pdForecast: NaN });
    expect(found.flags).toContain('no-forecast');
  });

  it('takes the accounts of the last row, on any thread', async () => {
    const firm = {
      ...SERIES,
      netIncome: SERIES.equity.map((_, row, all) => (row === all.length - 1 ? -3 : NaN)),
      totalAssets: 100,
    };
    const found = fit(firm);
    expect([found.forecastTier, found.rating]).toEqual(['accounts', plain.rating]);
    const intensity = (pd: number) => -Math.log1p(-pd) - 0.0001;
    expectRelative(intensity(found.pdForecast) / intensity(plain.pdForecast), Math.exp(-0.702 + 19.109 * 0.03), 1e-10);
    const engine = createEngine({ threads: 1 });
    const [scored] = await collect(engine.score([{ id: 1, ...firm }])).finally(() => engine.close());
    expect(scored.pdForecast).toBe(found.pdForecast);
    expect(fit({ ...SERIES, netIncome: [1] }).message).toMatch(/netIncome has 1 values/);
  });
});

it('forecasts a snapshot from its two-equation distance at maturity 1', () => {
  const firm = { equity: 3, equityVol: 0.8, debt: 10, rate: 0.05, maturity: 1 };
  const { ddRiskNeutral, pdForecast, flags } = solveSnapshot(firm);
  // Hull's example.
  expectAbsolute(ddRiskNeutral, 1.1408, 1e-4);
  const distance = Math.sqrt(20 * Math.log(1 + ddRiskNeutral ** 2 / 20));
  expectRelative(
    pdForecast,
    -Math.expm1(-Math.exp(-3.417 - 1.008 * distance + 0.451 * Math.log(10 / 3)) - 0.0001),
    1e-12,
  );
  expect(flags).toEqual(['snapshot']);
  expect(solveSnapshot({ ...firm, maturity: 4 }, { horizons: [1] }).horizons![0].pdForecast).toBe(pdForecast);
});
