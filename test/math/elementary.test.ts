import { expect, it } from 'vitest';
import { testKernel } from '../support/kernel.js';
import { expectRelative, referenceCases } from '../support/reference.js';

const math = testKernel('math');

it.each(
  Object.entries({
    exp: 3e-16,
    log: 5e-16,
    millsRatio: 1e-15,
    normalCdf: 2e-13,
    logNormalCdf: 2e-14,
    millsDifference: 2e-11,
    logGamma: 1e-13,
    normalQuantileOfLog: 1e-14,
  }),
)('%s matches mpmath within %d', (name, tolerance) => {
  const cases = referenceCases('elementary').filter(({ fn }) => fn === name);
  expect(cases.length).toBeGreaterThan(10);
  for (const { args, expect: expected } of cases)
    expectRelative(math[name](...args), expected, tolerance, `${name}(${args})`);
});

it('exp saturates, and keeps NaN', () => {
  expect([-1e9, -Infinity, 1e9, NaN, 0].map((x) => math.exp(x))).toEqual([0, 0, Infinity, NaN, 1]);
});

it('the generator gives the known outputs of xoshiro256++', () => {
  expect([0, 1, 2, 3].map((index) => math.xoshiro(index))).toEqual([
    41943041n,
    58720359n,
    3588806011781223n,
    3591011842654386n,
  ]);
});
