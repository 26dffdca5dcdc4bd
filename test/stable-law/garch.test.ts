import { expect, test } from 'vitest';
import { fitStableGarch, stableLaw } from '../../src/index.js';
import { expectAbsolute, expectRelative } from '../support/reference.js';

const TRUTH = { c: 0.001, a: 0.5, b: -0.2, a0: 2e-6, a1: 0.02, b1: 0.88 };

function simulateSeries(count: number, seed: number, { c, a, b, a0, a1, b1 } = TRUTH) {
  let [value, shock, squaredScale] = [0, 0, a0 / (1 - b1)];
  return stableLaw.sample(count, { alpha: 1.8, beta: 0, seed }).map((innovation) => {
    squaredScale = a0 + a1 * shock ** 2 + b1 * squaredScale;
    const next = Math.sqrt(squaredScale) * innovation;
    [value, shock] = [c + a * value + b * shock + next, next];
    return value;
  });
}

test('recovers the parameters of a long series', () => {
  const { params, law, flags, lyapunov } = fitStableGarch(simulateSeries(20_000, 1));
  for (const [name, tolerance] of Object.entries({ c: 2e-4, a: 0.04, b: 0.04, a0: 4e-7, a1: 0.003, b1: 0.015 })) {
    expectAbsolute(params[name as 'c'], TRUTH[name as 'c'], tolerance, name);
  }
  expectAbsolute(law.params.alpha, 1.8, 0.03);
  expectAbsolute(law.params.scale, 1, 1e-5);
  expect(flags).toEqual([]);
  expect(lyapunov).toBeLessThan(0);
});

test.each([1, -1])('its parameters, scales and innovations give back the series, times %d', (sign) => {
  const series = simulateSeries(500, 2).map((y) => sign * y);
  const { params, scales, innovations } = fitStableGarch(series, { method: 'kogon-williams' });
  const { c, a, b, a0, a1, b1 } = params;
  const shocks = scales.map((scale, t) => scale * innovations[t]);
  expect(shocks).toHaveLength(499);
  for (let t = 1; t < shocks.length; t++) {
    expectAbsolute(c + a * series[t] + b * shocks[t - 1] + shocks[t], series[t + 1], 1e-14);
    expectRelative(a0 + a1 * shocks[t - 1] ** 2 + b1 * scales[t - 1] ** 2, scales[t] ** 2, 1e-12);
  }
});

test('flags a and b where the series has no autocorrelation', () => {
  expect(fitStableGarch(simulateSeries(2000, 3, { ...TRUTH, a: 0, b: 0 })).flags).toContain('unidentified');
});

test.each([0, 700, 1440])('finds no maximum where 60 values from index %d are zero', (start) => {
  const fit = fitStableGarch(simulateSeries(1500, 1).fill(0, start, start + 60));
  expect(fit).toMatchObject({ status: 'not-converged', params: { b1: NaN } });
  expect(Math.floor((Number(/index (\d+)/.exec(fit.message!)![1]) - start) / 61)).toBe(0);
});

test('flags a scale that falls to nothing on values that are nearly equal', () => {
  const series = simulateSeries(1500, 1).map((y, t) => (t < 1440 ? y : 1e-9 * y));
  expect(fitStableGarch(series, { method: 'kogon-williams' }).flags).toContain('at-bound');
});

test('bears a short run of zeros', () => {
  const { params } = fitStableGarch(simulateSeries(1500, 1).fill(0, 700, 710), { method: 'kogon-williams' });
  expectAbsolute(params.b1, TRUTH.b1, 0.03);
});

test('refuses a short or constant series', () => {
  expect(() => fitStableGarch(simulateSeries(50, 1))).toThrow(/series is too small.*at least 100/);
  expect(() => fitStableGarch(Array(200).fill(1))).toThrow(/series is constant/);
});
