import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { stableLaw } from '../../src/index.js';
import { expectAbsolute, expectRelative, fixture, referenceCases } from '../support/reference.js';

const { pdf, cdf, sf, quantile, sample } = stableLaw;
const between = (low: number, high: number) =>
  fc.integer({ min: 0, max: 1e6 }).map((i) => low + ((high - low) * i) / 1e6);
const laws = fc.record({
  alpha: fc.oneof(between(0.5, 2), fc.constantFrom(1, 1 - 1e-9, 1 + 1e-13, 2)),
  beta: fc.oneof(between(-1, 1), fc.constantFrom(-1, 0, 1e-9, 1)),
});

describe('single points', () => {
  const edges = readFileSync(fixture('stable-law-edges.jsonl'), 'utf8').trim().split('\n');
  test.each([
    ['the reference cases', referenceCases('stable-law')],
    [
      'mpmath near alpha 1 and 2, at small alpha, near zeta, and in far and light tails',
      edges.map((line) => JSON.parse(line)),
    ],
  ])('agree with %s', (_, cases) => {
    expect(cases.length).toBeGreaterThan(200);
    for (const { alpha, beta, x, expect: expected } of cases) {
      for (const name of Object.keys(expected) as ('pdf' | 'cdf' | 'sf')[]) {
        expectRelative(stableLaw[name](x, { alpha, beta }), expected[name], 1e-9, `${name} at ${[alpha, beta, x]}`);
      }
    }
  });

  test('the density is right just beside zeta, with alpha near 1', () => {
    expectRelative(pdf(-0.015, { alpha: 1.025, beta: 0 }), 0.315039783358, 1e-11);
  });

  test('the far tail is not 0', () => {
    expectRelative(sf(1000, { alpha: 1.5, beta: 0 }), 6.30814962873e-6, 1e-11);
    expectRelative(cdf(-1000, { alpha: 1.5, beta: 0 }), 6.30814962873e-6, 1e-11);
  });

  test.each([0, 1e-300, 1e-20, 0.3, 7, 1e6, 1e20, 1e100])("alpha 1 and beta 0 give Cauchy's law at %d", (x) => {
    for (const beta of [0, 1e-14]) {
      expectRelative(pdf(x, { alpha: 1, beta }), 1 / (Math.PI * (1 + x * x)), 1e-10);
      expectRelative(sf(x, { alpha: 1, beta }), Math.atan2(1, x) / Math.PI, 1e-10);
    }
  });

  test.each([0.002, 0.1, 1, 50, 1e9])("alpha 1/2 and beta 1 give Lévy's law in S1, at %d", (x) => {
    const density = Math.sqrt(2 / (2 * Math.PI)) * Math.exp(-1 / x) * x ** -1.5;
    expectRelative(pdf(x, { alpha: 0.5, beta: 1, scale: 2, parameterization: 'S1' }), density, 1e-10);
  });

  test.each([
    [1.2, 0.5 * 3 * Math.tan(0.6 * Math.PI)],
    [0.7, 0.5 * 3 * Math.tan(0.35 * Math.PI)],
    [1, (2 / Math.PI) * 0.5 * 3 * Math.log(3)],
  ])('S1 is S0 shifted, at alpha %d', (alpha, shift) => {
    const s0 = { alpha, beta: 0.5, scale: 3, location: 2 + shift };
    const s1 = { ...s0, location: 2, parameterization: 'S1' } as const;
    for (const law of [pdf, cdf, sf, quantile]) expectRelative(law(0.3, s1), law(0.3, s0), 1e-11);
    expectRelative(sample(1, { ...s1, seed: 1 })[0], sample(1, { ...s0, seed: 1 })[0], 1e-11);
  });

  test('the density is the slope of the smaller tail', () => {
    fc.assert(
      fc.property(laws, between(0.001, 0.999), (law, level) => {
        const x = quantile(level, law);
        const slope = (cdf(x + 1e-5 * Math.hypot(1, x), law) - cdf(x - 1e-5 * Math.hypot(1, x), law)) / 2e-5;
        expectRelative(pdf(x, law) * Math.hypot(1, x), slope, 1e-6);
      }),
    );
  });

  test('a series gives a series, and infinite points give the limits', () => {
    for (const alpha of [0.6, 1, 2]) {
      expect([...cdf([-Infinity, Infinity], { alpha, beta: 0.3 })]).toEqual([0, 1]);
      expect([...pdf([-Infinity, Infinity], { alpha, beta: 0.3 })]).toEqual([0, 0]);
    }
  });
});

describe('quantile', () => {
  test('inverts the cdf, far into the tail', () => {
    fc.assert(
      fc.property(laws, between(-100, -0.001), (law, exponent) => {
        expectRelative(cdf(quantile(10 ** exponent, law), law), 10 ** exponent, 1e-9);
      }),
    );
  });

  test('knows the normal and Cauchy laws, and the ends of the support', () => {
    expectRelative(quantile(0.975, { alpha: 2, beta: 0 }), Math.SQRT2 * 1.959963984540054, 1e-13);
    expectRelative(quantile(0.75, { alpha: 1, beta: 0, scale: 2, location: 1 }), 3, 1e-13);
    expect([...quantile([0, 1], { alpha: 0.5, beta: 1 })]).toEqual([-1, Infinity]);
    expect([...quantile([0, 1], { alpha: 1.5, beta: 1 })]).toEqual([-Infinity, Infinity]);
    expect(quantile(1e-300, { alpha: 0.5, beta: 0 })).toBe(-Infinity);
  });
});

describe('sample', () => {
  test.each([
    [0.4, 0.6],
    [0.8, 1],
    [1, 0],
    [1, -0.7],
    [1 + 1e-12, 0.5],
    [1.5, -1],
    [2, 0.5],
  ])('has the characteristic function of alpha %d, beta %d', (alpha, beta) => {
    const draws = sample(100_000, { alpha, beta, seed: 7 });
    for (const u of [0.3, 1.7]) {
      const skew =
        Math.abs(alpha - 1) < 1e-9
          ? (-2 / Math.PI) * u * Math.log(u)
          : Math.tan((Math.PI * alpha) / 2) * (u ** alpha - u);
      for (const part of [Math.cos, Math.sin]) {
        const mean = draws.reduce((sum, x) => sum + part(u * x), 0) / draws.length;
        expectAbsolute(mean, Math.exp(-(u ** alpha)) * part(beta * skew), 4 / Math.sqrt(2 * draws.length));
      }
    }
  });

  test('repeats with a seed, and only then', () => {
    const law = { alpha: 1.5, beta: 0 };
    expect(sample(5, law, { seed: 3 })).toEqual(sample(5, { ...law, seed: 3 }));
    expect(sample(5, law, { seed: 3 })).not.toEqual(sample(5, law, { seed: 4 }));
    expect(sample(5, law)).not.toEqual(sample(5, law));
  });
});

test('a wrong argument is named', () => {
  const law = { alpha: 1.5, beta: 0 };
  expect(() => pdf(0, { ...law, alpha: 0 })).toThrow(/alpha must be/);
  expect(() => pdf(0, { ...law, beta: NaN })).toThrow(/beta must be/);
  expect(() => cdf(0, { ...law, scale: -1 })).toThrow(/scale must be/);
  expect(() => cdf(0, { ...law, sigma: 1 } as never)).toThrow(/Unknown sigma/);
  expect(() => cdf(0, { ...law, parameterization: 's2' } as never)).toThrow(/parameterization must be/);
  expect(() => sf([0, NaN], law)).toThrow(/x\[1\] must be/);
  expect(() => quantile(1.1, law)).toThrow(/probability must be/);
  expect(() => sample(2.5, law)).toThrow(/count must be/);
});
