import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { measureCalibration } from '../../src/core/stats/calibration.js';
import { describeDistributions, fitGamma } from '../../src/core/stats/distributions.js';
import { compareScores, validate, type Validation } from '../../src/core/stats/index.js';
import { rank } from '../../src/core/stats/ranking.js';
import { chiSquareTail, kolmogorovTail, twoSidedNormalTail, twoSidedStudentTail } from '../../src/core/stats/tails.js';
import { expectAbsolute, expectRelative, fixture } from '../support/reference.js';
import { numberColumns, R } from './fixtures.js';

const LOW = { riskier: 'low' } as const;
const HIGH = { riskier: 'high' } as const;
const reference = JSON.parse(readFileSync(fixture('reference/validation.json'), 'utf8'));
const data = numberColumns('reference/validation.csv');
const cross = numberColumns('stats/cross-section.csv');

describe('validate', () => {
  test.each(['dd_a', 'dd_b'])('agrees with pROC and R on %s', (column) => {
    const result = validate(data[column], data.default, LOW);
    for (const [field, expected] of Object.entries<number>(reference[column])) {
      expectRelative(result[field as keyof Validation] as number, expected, 1e-8, field);
    }
  });

  test("gives R's p-value of the Wilcoxon test", () => {
    expectRelative(validate(cross.a, cross.default, LOW).wilcoxonP, R.wilcoxonP, 1e-10);
  });

  test.each(['012', '021', '102', '120', '201', '210'])('counts a tie as half in the row order %s', (order) => {
    const take = (values: number[]) => [...order].map((row) => values[Number(row)]);
    const result = validate(take([0.5, 0.9, 0.5]), take([0, 1, 1]), HIGH);
    expect(result).toMatchObject({ auc: 0.75, ks: 0.5, aucLow: NaN, logitStatus: 'separation', logitSlope: NaN });
  });

  test('shows an inverted score below one half', () => {
    const result = validate(data.dd_a, data.default, HIGH);
    expectRelative(result.auc, 1 - reference.dd_a.auc, 1e-12);
    expectRelative(result.aucHigh, 1 - reference.dd_a.aucLow, 1e-12);
    expectRelative(result.wilcoxonZ, reference.dd_a.wilcoxonZ, 1e-12);
  });

  test("gives pROC's AUC and interval on a million rows", () => {
    const labels = new Uint8Array(1e6).map((_, i) => Number((i * 7919) % 1009 < 300));
    const scores = new Float64Array(1e6).map((_, i) => ((i * 104729) % 100003) - 20000 * labels[i]);
    const { aucLow, auc, aucHigh } = validate(scores, labels, LOW);
    [aucLow, auc, aucHigh].forEach((value, at) => expectRelative(value, R.million[at], 1e-12));
  });

  test('agrees with a count of all pairs, and with the areas under its own curves', () => {
    const score = fc.oneof(fc.integer({ min: -4, max: 4 }), fc.constantFrom(Infinity, -Infinity, -0));
    fc.assert(
      fc.property(fc.array(fc.tuple(score, fc.boolean()), { minLength: 2, maxLength: 40 }), (rows) => {
        const [good, bad] = [false, true].map((outcome) => rows.filter((row) => row[1] === outcome).map(([x]) => x));
        fc.pre(good.length > 0 && bad.length > 0);
        const pairs = bad.flatMap((x) => good.map((y): number => (x < y ? 1 : x === y ? 0.5 : 0)));
        const share = (values: number[], limit: number) => values.filter((x) => x <= limit).length / values.length;
        const result = validate(
          rows.map(([x]) => x),
          rows.map(([, outcome]) => outcome),
          LOW,
        );
        const { curve } = result;
        const area = (axis: 'falseAlarmRate' | 'alarmRate') =>
          curve
            .slice(1)
            .reduce((sum, to, at) => sum + ((to[axis] - curve[at][axis]) * (to.hitRate + curve[at].hitRate)) / 2, 0);
        expectAbsolute(result.auc, pairs.reduce((a, b) => a + b) / pairs.length, 1e-14);
        expectAbsolute(result.ks, Math.max(...rows.map(([x]) => Math.abs(share(bad, x) - share(good, x)))), 1e-14);
        expectAbsolute(area('falseAlarmRate'), result.auc, 1e-14);
        expectAbsolute((area('alarmRate') - 0.5) / (good.length / rows.length / 2), result.accuracyRatio, 1e-12);
        for (const { threshold, hitRate } of curve.slice(1)) expect(hitRate).toBe(share(bad, threshold));
      }),
    );
  });

  test('leaves out missing scores, and keeps infinite ones out of the logit alone', () => {
    const result = validate([...data.dd_a, NaN, null, Infinity], [...data.default, 1, 0, 0], LOW);
    expect(result).toMatchObject({ observations: 619, missing: 2 });
    expectRelative(result.auc, (562 * reference.dd_a.auc + 1) / 563, 1e-12);
    expectRelative(result.logitSlope, reference.dd_a.logitSlope, 1e-8);
  });

  test('finds nothing in a constant score', () => {
    expect(validate([2, 2, 2, 2], [0, 1, 0, 1], LOW)).toMatchObject({
      auc: 0.5,
      ks: 0,
      wilcoxonZ: NaN,
      logitStatus: 'collinear',
    });
  });

  test.each([
    [[1, 2], [0, 0], LOW, /no defaults/],
    [[1, 2], [1, 1], LOW, /no survivors/],
    [[1, NaN], [0, 1], LOW, /no defaults/],
    [[1, 2], [0, 2], LOW, /defaulted\[1\] must be 0, 1/],
    [[1, '2'], [0, 1], LOW, /scores\[1\] must be a number/],
    [[1], [0, 1], LOW, /scores must have 2 values/],
    [[1, 2], [0, 1], {}, /riskier must be one of low, high/],
    [[1, 2], [0, 1], undefined, /options must be an object with riskier/],
    [[1, 2], [0, 1], { ...LOW, firm: [] }, /Unknown firm/],
    [[1, 2], [0, 1], { ...LOW, firms: ['a'] }, /firms must have 2 values/],
  ])('refuses %j with %j and %j', (scores, labels, options, message) => {
    expect(() => validate(scores as never, labels, options as never)).toThrow(message);
  });
});

describe('compareScores', () => {
  test("gives pROC's paired test, whichever way each score points", () => {
    expectRelative(compareScores(data.dd_a, data.dd_b, data.default, LOW).pValue, reference.pairedDeLongP, 1e-8);
    const flipped = compareScores(
      data.dd_a,
      data.dd_b.map((x) => -x),
      data.default,
      { riskier: ['low', 'high'] },
    );
    expectRelative(flipped.pValue, reference.pairedDeLongP, 1e-8);
    expectRelative(flipped.difference, reference.dd_a.auc - reference.dd_b.auc, 1e-12);
  });

  test('uses the rows that have both scores', () => {
    const result = compareScores([...data.dd_a, 9, NaN], [...data.dd_b, NaN, 9], [...data.default, 1, 1], LOW);
    expect(result.missing).toBe(2);
    expectRelative(result.pValue, reference.pairedDeLongP, 1e-8);
  });

  test('finds no difference between scores that rank alike', () => {
    expect(compareScores(data.dd_a, data.dd_a.map(Math.exp), data.default, LOW)).toMatchObject({
      difference: 0,
      pValue: 1,
    });
  });
});

describe('resampling whole firms', () => {
  const repeat = (values: number[]) => Array.from({ length: 9 }, () => values).flat();
  const firms = repeat([...data.default.keys()]);

  test('learns nothing from copies of a row, where DeLong would narrow threefold', () => {
    const result = validate(repeat(data.dd_a), repeat(data.default), { ...LOW, firms });
    expect(result.interval).toBe('firm-bootstrap');
    expectRelative(result.aucHigh - result.aucLow, reference.dd_a.aucHigh - reference.dd_a.aucLow, 0.1);
  });

  test('does not depend on the order of rows', () => {
    const [forward, backward] = [(x: number[]) => x, (x: number[]) => x.toReversed()].map((order) =>
      validate(order(repeat(data.dd_a)), order(repeat(data.default)), { ...LOW, firms: order(firms) }),
    );
    expect([backward.aucLow, backward.aucHigh]).toEqual([forward.aucLow, forward.aucHigh]);
  });

  test('gives no interval when one firm holds every default', () => {
    const result = validate([1, 3, 2, 4, 5], [1, 1, 0, 0, 0], { ...LOW, firms: [...'aabbc'] });
    expect(result).toMatchObject({ auc: 5 / 6, aucLow: NaN, aucHigh: NaN });
  });
});

test('tails agree with R however small they are', () => {
  for (const [z, p] of R.normal) expectRelative(twoSidedNormalTail(-z), p, 1e-11);
  for (const [t, degrees, p] of R.student) expectRelative(twoSidedStudentTail(t, degrees), p, 1e-9);
  for (const [x, degrees, p] of R.chiSquare) expectRelative(chiSquareTail(x, degrees), p, 1e-11);
  for (const [x, p] of R.kolmogorov) expectRelative(kolmogorovTail(x), p, 1e-12);
  expect(chiSquareTail(1e-13, 60)).toBe(1);
  expect([50, Infinity, 0, NaN].map(twoSidedNormalTail)).toEqual([0, 0, 1, NaN]);
  expect([1e3, Infinity, 0, NaN].map((t) => twoSidedStudentTail(t, 1e4))).toEqual([0, 0, 1, NaN]);
});

const ranked = (scores: number[], defaulted: number[]) =>
  rank(new Float64Array(scores), new Uint8Array(defaulted), Int32Array.from(scores.keys()), 'low');

test('distributions and their gamma fits agree with R', () => {
  const sample = ranked(cross.a, cross.default);
  const { defaulters, survivors, histogram } = describeDistributions(sample);
  const skewed = fitGamma(
    sample.scores
      .filter((_, row) => !sample.defaulted[row])
      .map((x) => x ** 30)
      .sort(),
  );
  for (const [name, fit] of Object.entries({ defaulters: defaulters.gamma, survivors: survivors.gamma, skewed })) {
    expect(fit.observations).toBe(R.gamma[name].observations);
    expectRelative(fit.shape, R.gamma[name].shape, 1e-10);
    expectRelative(fit.scale, R.gamma[name].scale, 1e-10);
  }
  const { min, lowerQuartile, median, upperQuartile, max, sd } = defaulters;
  [min, lowerQuartile, median, upperQuartile, max].forEach((value, at) =>
    expectRelative(value, R.quartiles[at], 1e-14),
  );
  expectRelative(sd, R.sd, 1e-14);
  expect(histogram.reduce((total, bin) => total + bin.defaulters + bin.survivors, 0)).toBe(200);
  expect(fitGamma(new Float64Array([-1, 0.1, 0.1, 0.1])).shape).toBeNaN();
});

test('calibration keeps equal scores in one bucket', () => {
  const sample = ranked([4, 1, 2, 2, 2, 3], [0, 1, 1, 0, 0, 0]);
  const { brier, buckets } = measureCalibration(sample, new Float64Array([1, 0.5, 0.5, 0.5, 0.25, 0]), 2);
  expect(brier).toBe((0.75 + 0.0625) / 6);
  expect(buckets).toEqual([
    { from: 1, to: 2, observations: 4, defaults: 2, predicted: 0.625, observed: 0.5 },
    { from: 3, to: 4, observations: 2, defaults: 0, predicted: 0.125, observed: 0 },
  ]);
});
