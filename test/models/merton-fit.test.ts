import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadKernel } from '../../src/core/kernel/kernel.js';
import { fit, impliedAsset, price, simulate, solveSnapshot, type EquitySeries } from '../../src/core.js';
import { simulatedSeries } from '../support/model-checks.js';
import { expectAbsolute, expectRelative, referenceCases } from '../support/reference.js';
import { TEXTBOOK_SETTINGS } from '../../src/core/models/settings.js';

const CASES = referenceCases('merton-series');
const FIRM = { asset: 100, debt: 70, rate: 0.03, maturity: 1, drift: 0.05 };
const YEAR = simulatedSeries('merton', { sigma: 0.25 }, FIRM, 252, 1);
const METHODS = ['kmv', 'mle', 'two-equation', 'proxy', 'naive'] as const;

const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
const logReturns = (values: ArrayLike<number>) =>
  Array.from(values)
    .slice(1)
    .map((value, i) => Math.log(value / values[i]));
function deviation(values: number[], lost = 1) {
  const centre = mean(values);
  return Math.sqrt((mean(values.map((value) => (value - centre) ** 2)) * values.length) / (values.length - lost));
}
const withValue = (values: ArrayLike<number>, row: number, value: unknown) =>
  Array.from(values).with(row, value as number);

describe('kmv and mle', () => {
  it('match the reference values under both treatments of debt changes', () => {
    for (const { series, expect: expected } of CASES) {
      for (const debtChanges of ['exclude', 'include'] as const) {
        for (const method of ['kmv', 'mle'] as const) {
          const found = fit(series, { method, debtChanges, ...TEXTBOOK_SETTINGS });
          const { sigma, asset, drift, logLikelihood } = expected[debtChanges][method];
          expectRelative(found.params.sigma, sigma, 1e-6, `${method} sigma`);
          expectRelative(found.asset, asset, 1e-6, 'asset');
          expectAbsolute(found.drift, drift, 1e-6, 'drift');
          expectAbsolute(found.logLikelihood, logLikelihood, 1e-3, 'log-likelihood');
        }
      }
    }
  });

  it('return assets that price the equity on every row', () => {
    const { series } = CASES[1];
    const { assets, params } = fit(series);
    expect(assets).toHaveLength(series.equity.length);
    assets.forEach((asset, row) => {
      const firm = { asset, debt: series.debt[row], rate: series.rate[row], maturity: series.maturity };
      expectRelative(price('merton', params, firm).equity, series.equity[row], 1e-9);
    });
  });

  it('satisfy their definitions from safe firms to failed ones, with the maturity running down', () => {
    const integer = (min: number, max: number) => fc.integer({ min, max });
    fc.assert(
      fc.property(integer(-60, 30), integer(5, 250), integer(0, 1e6), integer(20, 120), (size, vol, seed, steps) => {
        const equity = simulate(
          'merton',
          { sigma: vol / 100 },
          { asset: 10 ** (size / 10), drift: 0, paths: 1, steps, seed },
        ).assets;
        const maturity = equity.map((_, row) => 1 + (steps - row) / 252);
        const series = { equity, debt: 1, rate: 0.02, maturity };
        const kmv = fit(series);
        const assets = equity.map((value, row) =>
          impliedAsset('merton', kmv.params, { ...series, equity: value, maturity: maturity[row] }),
        );
        expectRelative(deviation(logReturns(assets), 0) * Math.sqrt(252), kmv.params.sigma, 1e-7, 'the fixed point');
        const mle = fit(series, { method: 'mle' });
        for (const sigma of [kmv.params.sigma, mle.params.sigma * 0.999, mle.params.sigma * 1.001]) {
          expect(fit(series, { fixed: { sigma } }).logLikelihood).toBeLessThan(mle.logLikelihood! + 1e-6);
        }
      }),
      { numRuns: 400 },
    );
  });

  it.each([
    { steps: 23, debt: 1e3, sigma: 5, seed: 291 },
    { steps: 2, debt: 1e6, sigma: 8, seed: 78 },
  ])('mle is not drawn to a lower peak of the likelihood near kmv: %j', ({ steps, debt, sigma, seed }) => {
    const equity = simulate('merton', { sigma }, { asset: 1, drift: 0, paths: 1, steps, seed }).assets;
    const series = { equity, debt, rate: equity.map((_, row) => 0.03 + 0.002 * (row % 3)) };
    const grid = Array.from({ length: 160 }, (_, at) => fit(series, { fixed: { sigma: 10 ** (1 - at / 20) } }));
    const highest = Math.max(...grid.map(({ logLikelihood }) => logLikelihood ?? -Infinity));
    expectAbsolute(fit(series, { method: 'mle' }).logLikelihood, highest, 0.1);
  });

  it.each(['kmv', 'mle'] as const)('%s has standard errors that match the spread over simulated firms', (method) => {
    const firm = { ...FIRM, debt: 90, maturity: 2 };
    const fits = Array.from({ length: 1500 }, (_, seed) =>
      fit(simulatedSeries('merton', { sigma: 0.25 }, firm, 252, seed), { method }),
    );
    const typicalError = (name: string) =>
      Math.sqrt(mean(fits.map(({ standardErrors }) => standardErrors![name] ** 2)));
    expectRelative(typicalError('sigma'), deviation(fits.map(({ params }) => params.sigma)), 0.08);
    expectRelative(typicalError('drift'), deviation(fits.map(({ drift }) => drift)), 0.08);
  });

  it('mle takes its standard error from the curvature of the likelihood', () => {
    const { series } = CASES[1];
    const { params, standardErrors } = fit(series, { method: 'mle' });
    const step = 1e-3 * params.sigma;
    const [low, middle, high] = [-step, 0, step].map(
      (shift) => fit(series, { fixed: { sigma: params.sigma + shift } }).logLikelihood!,
    );
    expectRelative(standardErrors!.sigma, step / Math.sqrt(2 * middle - low - high), 1e-3);
  });
});

describe('the methods that use the volatility of equity', () => {
  const equity = YEAR.equity[252];
  const equityVol = deviation(logReturns(YEAR.equity)) * Math.sqrt(252);

  it('two-equation solves the last row, and drifts at the rate', () => {
    const found = fit(YEAR, { method: 'two-equation' });
    expectRelative(found.assetVol, solveSnapshot({ ...FIRM, equity, equityVol }).assetVol, 1e-10);
    expect(found.drift).toBe(0.03);
  });

  it('proxy takes book assets and matches the volatility of equity', () => {
    const { asset, params, drift } = fit(YEAR, { method: 'proxy' });
    expectRelative(asset, equity + 70, 1e-14);
    expectRelative(params.sigma * asset * price('merton', params, { ...FIRM, asset }).delta, equityVol * equity, 1e-11);
    expectAbsolute(drift, Math.log(asset / (YEAR.equity[0] + 70)), 1e-12);
  });

  it('naive follows Bharath and Shumway', () => {
    const sigma = (equity * equityVol + 70 * (0.05 + 0.25 * equityVol)) / (equity + 70);
    const drift = equity / YEAR.equity[0] - 1;
    expectRelative(
      fit(YEAR, { method: 'naive' }).dd,
      (Math.log((equity + 70) / 70) + drift - sigma ** 2 / 2) / sigma,
      1e-11,
    );
  });
});

describe('fit', () => {
  it.each(METHODS)('%s does not depend on the money unit', (method) => {
    const { series } = CASES[1];
    const scale = (values: number[]) => values.map((value) => value * 1e6);
    const [plain, scaled] = [series, { ...series, equity: scale(series.equity), debt: scale(series.debt) }].map(
      (rows) => fit(rows, { method }),
    );
    expectRelative(scaled.assetVol, plain.assetVol, 1e-11);
    expectRelative(scaled.pd, plain.pd, 1e-10);
  });

  it('gives each horizon and drift the price of the fitted firm', () => {
    const found = fit(YEAR, { horizons: [0.5, 5], drift: 0.1 });
    for (const { horizon, pd, spread } of found.horizons!) {
      const expected = price('merton', found.params, { ...FIRM, asset: found.asset, maturity: horizon, drift: 0.1 });
      expectRelative(pd, expected.pd, 1e-11);
      expectRelative(spread, expected.spread, 1e-11);
    }
    expect(found.horizons).toHaveLength(2);
    expect(fit(YEAR, { drift: 'rate' }).pd).toBe(found.pdRiskNeutral);
  });

  it.each<[Partial<EquitySeries>, string, RegExp]>([
    [{ equity: withValue(YEAR.equity, 7, 0) }, 'invalid-input', /equity is 0 at index 7/],
    [{ equity: withValue(YEAR.equity, 8, -1) }, 'invalid-input', /equity is -1 at index 8/],
    [{ equity: withValue(YEAR.equity, 252, NaN) }, 'invalid-input', /equity .*NaN at index 252/],
    [{ equity: withValue(YEAR.equity, 251, Infinity) }, 'invalid-input', /equity is Infinity/],
    [{ debt: withValue(YEAR.equity, 100, null) }, 'invalid-input', /debt is null at index 100/],
    [{ debt: [1, 2] }, 'invalid-input', /debt has 2 values and equity has 253/],
    [{ debt: undefined }, 'invalid-input', /debt is missing/],
    [{ rate: 3.5 }, 'invalid-input', /rate is 3.5; .*decimal/],
    [{ rate: withValue(new Float64Array(253), 3, NaN) }, 'invalid-input', /rate .* at index 3/],
    [{ maturity: 0 }, 'invalid-input', /maturity is 0/],
    [
      {
        time: withValue(
          YEAR.equity.map((_, row) => row),
          9,
          8,
        ),
      },
      'invalid-input',
      /time is 8 at index 9.*duplicates/,
    ],
    [{ equity: new Float64Array(253).fill(5) }, 'invalid-input', /constant/],
    [{ equity: [] }, 'too-few-observations', /empty/],
    [{ equity: [1, 2] }, 'too-few-observations', /at least 3 rows/],
  ])('gives bad data a status and its cause (%#)', (change, status, message) => {
    for (const method of METHODS) {
      const found = fit({ ...YEAR, ...change }, { method });
      expect(found).toMatchObject({ status, pd: NaN, assetVol: NaN, params: {} });
      expect(found.message).toMatch(message);
    }
  });

  it('throws on a wrong option, by name', () => {
    expect(() => fit(YEAR, { method: 'equivalent-vol' })).toThrow(/method of merton must be one of kmv/);
    expect(() => fit(YEAR, { debtchanges: 'include' } as never)).toThrow(/Unknown debtchanges/);
    expect(() => fit(YEAR, { fixed: { sigma: 0 } })).toThrow(/sigma must be/);
  });

  it('takes assets as equity where there is no debt', () => {
    const volatility = deviation(logReturns(YEAR.equity), 0) * Math.sqrt(252);
    const none = fit({ ...YEAR, debt: 0 });
    expect(none).toMatchObject({ status: 'no-debt', pd: 0, dd: Infinity, asset: YEAR.equity[252] });
    expectRelative(none.assetVol, volatility, 1e-10);
    const later = fit({ ...YEAR, debt: YEAR.equity.map((_, row) => (row < 100 ? 0 : 70)) });
    expect(later.status).toBe('ok');
    expectRelative(later.assets[99], YEAR.equity[99], 1e-13);
  });

  it('flags stale prices, jumps and implausible leverage', () => {
    expect(fit(YEAR).flags).toEqual([]);
    expect(
      fit({ ...YEAR, equity: YEAR.equity.map((_, row) => YEAR.equity[row - Number(row % 3 === 2)]) }).flags,
    ).toEqual(['flat-prices']);
    expect(fit({ ...YEAR, equity: YEAR.equity.map((value, row) => (row < 99 ? value : value / 2)) }).flags).toEqual([
      'equity-jump',
    ]);
    expect(fit({ ...YEAR, debt: 70_000 }).flags).toEqual(['implausible-leverage']);
  });

  it('never traps, and never calls NaN ok, on arbitrary doubles', () => {
    const wild = fc.oneof(fc.double(), fc.double({ min: 0, noNaN: true }), fc.integer({ min: 1, max: 99 }));
    fc.assert(
      fc.property(
        fc.array(wild.map(Math.abs), { maxLength: 7 }),
        wild,
        wild,
        fc.constantFrom(...METHODS),
        (equity, debt, maturity, method) => {
          const found = fit({ equity, debt, rate: 0.01, maturity }, { method });
          if (found.status === 'ok') expect(found.pd >= 0 && found.pd <= 1 && found.assetVol > 0).toBe(true);
          else if (found.status !== 'no-debt') expect(found.message).toBeTruthy();
        },
      ),
      { numRuns: 5000 },
    );
  });

  it('recovers sigma from 100,000 rows', () => {
    const series = simulatedSeries('merton', { sigma: 0.1 }, { ...FIRM, drift: 0.01 }, 99_999, 3);
    for (const method of ['kmv', 'mle'] as const)
      expectRelative(fit(series, { method, ...TEXTBOOK_SETTINGS }).assetVol, 0.1, 0.01);
  });

  it('keeps its memory flat over a million fits', () => {
    const short = { ...YEAR, equity: YEAR.equity.subarray(0, 12) };
    const size = () => loadKernel('merton').exports.memory.buffer.byteLength;
    fit(short);
    const before = size();
    for (let count = 0; count < 1e6; count++) fit(short);
    expect(size()).toBe(before);
  });
});
