/** The solvers that all models share, on problems whose answers are known in closed form. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { testKernel } from '../support/kernel.js';
import { expectAbsolute, expectRelative } from '../support/reference.js';

let residual: (x: number) => number;
let term: (index: number, x: number, y: number) => number;
const kernel = testKernel('solvers', {
  'solvers.kernel': { residual: (x: number) => residual(x), term: (i: number, x: number, y: number) => term(i, x, y) },
});

const view = (pointer: number, count: number) =>
  new Float64Array((kernel.memory as unknown as WebAssembly.Memory).buffer, pointer, count);

function write(values: number[]) {
  const pointer = kernel.allocate(values.length);
  view(pointer, values.length).set(values);
  return pointer;
}

describe('the root finder', () => {
  it.each([
    ['a smooth function', (x: number) => x * x - 2, Math.SQRT2, 15],
    ['a steep one', (x: number) => Math.exp(100 * x) - 7, Math.log(7) / 100, 25],
    ['a flat one', (x: number) => (x - 0.3) ** 9, 0.3, 70],
    ['a jump', (x: number) => (x < 0.7 ? -1 : 1), 0.7, 55],
    ['an infinite end', (x: number) => Math.log(x) + 1, Math.exp(-1), 15],
    ['a root at an end', (x: number) => x - 2, 2, 2],
  ])('solves %s, from either end, in few calls', (_, f, root, mostCalls) => {
    for (const [from, to] of [
      [0, 2],
      [2, 0],
    ]) {
      let calls = 0;
      residual = (x) => (calls++, f(x));
      expectAbsolute(kernel.rootBetween(from, to, 1e-14), root, 3e-14);
      expect(calls).toBeLessThanOrEqual(mostCalls);
    }
  });

  it.each([
    ['no change of sign', (x: number) => x * x + 1],
    ['a hole at the root', (x: number) => (Math.abs(x - 0.5) < 0.1 ? NaN : x - 0.5)],
  ])('gives NaN for %s', (_, f) => {
    residual = f;
    expect([kernel.rootBetween(0, 2, 1e-14), kernel.risingRoot(0, 0.1, 1e-14)]).toEqual([NaN, NaN]);
  });

  it.each([-1e9, 0, 3, 1e9])('brackets a root at %d', (root) => {
    residual = (x) => Math.asinh(x - root);
    expectAbsolute(kernel.risingRoot(0, 0.1, 1e-12), root, 2e-12 + 1e-15 * Math.abs(root));
  });
});

describe('the maximiser', () => {
  function maximize(count: number, start: number[], lower = [-5, -5], upper = [5, 5]) {
    const out = write([0, 0, 0, 0, 0]);
    if (!kernel.maximize(count, write(start), write(lower), write(upper), out)) return undefined;
    const [x, y, variance, low, high] = view(out, 5);
    return { x, y, variance, low, high };
  }

  const SAMPLE = Array.from({ length: 200 }, (_, i) => 1 + 2 * Math.sin(i * i));
  const MEAN = SAMPLE.reduce((sum, x) => sum + x) / 200;
  const squaresAbout = (centre: number) => SAMPLE.reduce((sum, x) => sum + (x - centre) ** 2, 0) / 200;
  const normal = (i: number, mean: number, logSd: number) => -logSd - 0.5 * ((SAMPLE[i] - mean) / Math.exp(logSd)) ** 2;

  it.each([
    [0, 0],
    [-4, 3],
    [9, -2],
  ])("finds a normal sample's mean, spread, error and interval from (%d, %d)", (...start) => {
    term = normal;
    const { x, y, variance, low, high } = maximize(200, start)!;
    expectAbsolute(x, MEAN, 1e-6);
    expectAbsolute(y, 0.5 * Math.log(squaresAbout(MEAN)), 1e-6);
    // The curvature is taken up to 1e-5 below the peak, where the log variance is within 2 sqrt(1e-5 / 200) of its own.
    expectRelative(variance, squaresAbout(MEAN) / 200, 4.5e-4);
    const halfWidth = Math.sqrt(squaresAbout(MEAN) * Math.expm1(3.841458820694124 / 200));
    expectAbsolute(low, MEAN - halfWidth, 2e-4);
    expectAbsolute(high, MEAN + halfWidth, 2e-4);
  });

  it('stops on a bound, with the other coordinate at its best there', () => {
    term = normal;
    const { x, y, high } = maximize(200, [0, 0], [-5, -5], [0.5, 5])!;
    expect([x, high]).toEqual([0.5, 0.5]);
    expectAbsolute(y, 0.5 * Math.log(squaresAbout(0.5)), 1e-6);
  });

  it("follows Rosenbrock's valley", () => {
    term = (i, x, y) => -(i === 0 ? 100 * (y - x * x) ** 2 : (1 - x) ** 2);
    const { x, y } = maximize(2, [-1.2, 1])!;
    expectAbsolute(x, 1, 1e-3);
    expectAbsolute(y, 1, 2e-3);
  });

  it('steps back from where there is no value, and fails if it starts there', () => {
    term = (i, x, y) => (x > MEAN + 0.05 ? NaN : normal(i, x, y));
    expectAbsolute(maximize(200, [-4, 0])!.x, MEAN, 1e-6);
    expect(maximize(200, [4, 0])).toBeUndefined();
  });

  it('gives no error, and the whole box as the interval, for a coordinate that has no effect', () => {
    term = (i, _, y) => normal(i, MEAN, y);
    expect(maximize(200, [1, 0])).toMatchObject({ variance: NaN, low: -5, high: 5 });
  });
});

describe('the linear algebra', () => {
  const SIZE = 4;
  const vector = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: SIZE, maxLength: SIZE });
  const dot = (a: number[], b: ArrayLike<number>) => a.reduce((sum, x, i) => sum + x * b[i], 0);
  const positiveDefinite = fc
    .array(vector, { minLength: SIZE, maxLength: SIZE })
    .map((rows) => rows.map((a, i) => rows.map((b, j) => dot(a, b) + Number(i === j))));

  it('solves positive definite systems, and declines others', () => {
    const property = fc.property(positiveDefinite, vector, (matrix, solution) => {
      const sides = write(matrix.map((row) => dot(row, solution)));
      expect(kernel.solveSymmetric(write(matrix.flat()), sides)).toBe(1);
      view(sides, SIZE).forEach((x, i) => expectAbsolute(x, solution[i], 1e-10));
    });
    fc.assert(property);
    expect(kernel.solveSymmetric(write([1, 2, 2, 1]), write([1, 1]))).toBe(0);
  });

  it('takes the step in a box that meets the Karush-Kuhn-Tucker conditions', () => {
    const property = fc.property(
      positiveDefinite,
      vector,
      fc.constantFrom(0.01, 0.1, 1),
      (matrix, gradient, radius) => {
        const pointer = write(gradient);
        const gain = kernel.stepInBox(write(matrix.flat()), pointer, radius);
        const step = [...view(pointer, SIZE)];
        const slopes = matrix.map((row, i) => gradient[i] - dot(row, step));
        step.forEach((move, i) => expectAbsolute(Math.min(Math.max(move + slopes[i], -radius), radius), move, 1e-10));
        expectAbsolute(gain, 0.5 * (dot(step, gradient) + dot(step, slopes)), 1e-10);
      },
    );
    fc.assert(property, { numRuns: 500 });
  });
});
