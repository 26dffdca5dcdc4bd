import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseFitBody } from '../../src/server/fit-body.js';

const LIST = `[${Array.from({ length: 40 }, (_, at) => 30 + Math.sin(at))}]`;

function withPlainLists(value: unknown): unknown {
  if (value instanceof Float64Array) return Array.from(value);
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, withPlainLists(each)]));
}

function expectSameAsJson(text: string) {
  const parse = () => withPlainLists(parseFitBody(Buffer.from(text)));
  let expected: unknown;
  try {
    expected = JSON.parse(text);
  } catch (error) {
    return expect(parse).toThrow((error as Error).message);
  }
  expect(parse()).toEqual(expected);
}

it("reads the columns in the kernel, with or without Python's spaces", () => {
  const debt = Float64Array.from({ length: 40 }, (_, at) => 70 + at / 7);
  const text = `{"series":{"equity":${LIST},"debt":[${debt.join(', ')}]},"options":{"horizons":[1,2]}}`;
  expect(parseFitBody(Buffer.from(text))).toEqual({
    series: { equity: Float64Array.from(JSON.parse(LIST)), debt },
    options: { horizons: [1, 2] },
  });
});

it.each([
  ['alone', LIST],
  ['in text', `{"series":{"equity":"${LIST}"}}`],
  ['as a key', `{"series":{${LIST}:1}}`],
  ['among the options', `{"series":{"equity":${LIST}},"options":{"horizons":${LIST}}}`],
  ['in a list', `{"series":{"equity":[${LIST}]}}`],
  ['in a list that stands for the series', `{"series":[${LIST}]}`],
  ['that stands for the series', `{"series":${LIST}}`],
  ['under a repeated key', `{"series":{"equity":${LIST},"equity":[1]}}`],
  ['under __proto__', `{"series":{"__proto__":${LIST}}}`],
  ['beside other scripts', `{"é":"株","series":{"equity":${LIST}}}`],
  ['cut short', `{"series":{"equity":${LIST.slice(0, -1)}`],
  ['of the greatest length', `{"series":{"equity":[${'1,'.repeat(32_755)}11]}}`],
])('agrees with JSON.parse on a list %s', (_, text) => expectSameAsJson(text));

it('agrees with JSON.parse on any spelling of a number, right or wrong', () => {
  const cell = fc.oneof(
    fc.double().map(String),
    fc.double({ min: 0.01, max: 1e13 }).map(String),
    fc.stringMatching(/^-?\d{1,21}(\.\d{1,21})?$/),
    fc.stringMatching(/^[-+ .e0-9,\][n]{0,6}$/),
  );
  const property = fc.property(cell, (text) => {
    expectSameAsJson(`{"series":{"equity":[${text},${LIST.slice(1)},"debt":${LIST.slice(0, -1)},${text}]}}`);
  });
  fc.assert(property, { numRuns: 3000, seed: 1 });
});
