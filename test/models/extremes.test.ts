/** Firms far beyond the ordinary get finite numbers or a refusal. The expected values are mpmath's, at 60 digits. */
import { expect, it } from 'vitest';
import { fit, InputError, price, type ModelName } from '../../src/index.js';
import { expectRelative } from '../support/reference.js';

const FIRM = { asset: 0.9, debt: 1, rate: 0.03, maturity: 10 };

it("gives Merton's spread where the debt's value underflows", () => {
  expectRelative(price('merton', { sigma: 30 }, FIRM).spread, 112.89882604125988, 1e-13);
});

it.each([
  [-4, -20, 10, -19.86933524396908],
  [4, -20, 10, -52.85869072843712],
  [0.5, -20, 100, -63.21994635066578],
  [0.99, -400, 100, -297.2396792773756],
])('gives the CEV distance at beta %d and drift %d, where survival underflows', (beta, drift, maturity, dd) => {
  expectRelative(price('cev', { sigma: 3, beta }, { ...FIRM, drift, maturity }).dd, dd, 1e-11);
});

const MODELS: [ModelName, (sigma: number) => Record<string, number>][] = [
  ['merton', (sigma) => ({ sigma })],
  ['barrier', (sigma) => ({ sigma, barrierRatio: 1e-7 })],
  ['cev', (sigma) => ({ sigma, beta: -2 })],
  ['cev', (sigma) => ({ sigma, beta: 1 })],
  ['cev', (sigma) => ({ sigma, beta: 3 })],
  ['kou', (sigma) => ({ sigma, lambda: 3, p: 0.4, eta1: 15, eta2: 10 })],
  ['stable', (sigma) => ({ sigma, alpha: 1.7 })],
  ['cts', (c) => ({ c, alpha: 0.8, lambdaPlus: 10, lambdaMinus: 5 })],
];

it.each(MODELS)('prices in finite numbers or refuses, under %s', (model, paramsOf) => {
  const cases = [0.001, 0.3, 30].flatMap((sigma) =>
    [1e-6, 0.9, 1e7].flatMap((asset) => [-20, 5].map((drift) => ({ sigma, firm: { ...FIRM, asset, drift } }))),
  );
  const priced = cases.filter(({ sigma, firm }) => {
    try {
      const values = price(model, paramsOf(sigma), firm);
      expect(Object.entries(values).filter(([, value]) => !Number.isFinite(value))).toEqual([]);
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return false;
    }
  });
  expect(priced.length).toBeGreaterThanOrEqual(12);
});

it.each(['merton', 'barrier', 'cev', 'kou', 'stable', 'cts'] as const)(
  'fits in finite numbers or fails, under %s',
  (model) => {
    const collapsing = Array.from({ length: 120 }, (_, day) => 100 * Math.exp(-0.1 * day + 0.05 * Math.sin(day * day)));
    const wild = collapsing.map((_, day) => Math.exp(2 * Math.sin(day * day)));
    for (const equity of [collapsing, wild]) {
      const { status, horizons } = fit({ equity, debt: 1, rate: 0.03 }, { model, horizons: [10] });
      const isFinite = horizons !== undefined && Object.values(horizons[0]).every(Number.isFinite);
      expect(isFinite).toBe(status === 'ok');
    }
  },
);
