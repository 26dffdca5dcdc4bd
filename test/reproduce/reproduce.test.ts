import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compare, printWrong } from '../../src/commands/reproduce/comparison.js';
import { PDS, SPREADS } from '../../src/commands/reproduce/mo-ratings.js';
import { failureNotes, summarise } from '../../src/commands/reproduce/sampling.js';
import { PAPER_TABLES } from '../../src/commands/reproduce/tables.js';
import { firmvalue, parseCsv } from '../support/cli.js';
import { expectAbsolute, expectRelative, fixture } from '../support/reference.js';

async function compute(name, options = {}) {
  const { comparisons } = await PAPER_TABLES[name].compute({ seed: 1, threads: 1, ...options });
  const label = (one) => `${one.case}: ${one.quantity}`;
  return {
    count: comparisons.length,
    computed: (wanted) => comparisons.find((one) => label(one) === wanted)?.computed,
    withVerdict: (verdict) => comparisons.filter((one) => one.verdict === verdict).map(label),
  };
}

test('a verdict follows the numbers, whatever is known of the print', () => {
  const figure = { case: 'A', quantity: 'pd', printed: 1, tolerance: 0.1 };
  const known = printWrong('A misprint.');
  expect(compare({ ...figure, computed: 1.05 }, known)).toEqual({ ...figure, computed: 1.05, verdict: 'agrees' });
  expect(compare({ ...figure, computed: 2 }, known)).toMatchObject(known);
  expect(compare({ ...figure, computed: 2 }).verdict).toBe('differs');
  expect(compare({ ...figure, computed: NaN }, known).verdict).toBe('differs');
});

test('the tolerances are four standard errors, and failed fits are counted apart', () => {
  // A uniform law has sd 1/sqrt(12), density 1 and kurtosis 1.8.
  const values = [...Array.from({ length: 800 }, (_, at) => (at + 0.5) / 800), NaN];
  const sd = 12 ** -0.5;
  for (const [statistic, spread] of Object.entries({ mean: sd, median: 0.5, sd: (sd * Math.sqrt(0.8)) / 2 })) {
    expectRelative(summarise(statistic, values, { count: 800, sd }).tolerance, (4 * spread) / 20, 0.005, statistic);
  }
  expectRelative(summarise('mean', values, { count: 800, sd: 7 * sd }).tolerance, sd, 0.005);
  expect(failureNotes('mle', values)).toEqual(['mle: 1 of 801 fits failed and are left out.']);
});

test.each([
  ['15-spreads', 'spread', SPREADS],
  ['20-cts-pd', 'pd', PDS.cts],
  ['21-merton-pd', 'pd', PDS.merton],
])('the printed figures are those of the reference table %s', (name, column, figures) => {
  const rows = parseCsv(readFileSync(fixture(`reference/mo-table${name}.csv`), 'utf8'));
  expect(
    Object.values(figures)
      .flat()
      .map((figure) => (figure / 100).toFixed(4)),
  ).toEqual(rows.map((row) => row[column]));
});

describe('the tables that need no simulation', () => {
  test.each([
    ['shih-4', 12, []],
    ['mo-14', 30, []],
    ['mo-18', 20, ['AAA: aae', 'AAA: ape', 'AAA: rmse', 'AA: ape']],
    ['mo-19', 20, []],
    ['mo-21', 73, ['BBB, 7y: pd']],
  ])('%s agrees but for its misprints', async (name, count, misprints) => {
    const table = await compute(name);
    expect([table.count, table.withVerdict('print-wrong'), table.withVerdict('differs')]).toEqual([
      count,
      misprints,
      [],
    ]);
  });

  test('mo-20 is wrong for AAA and AA, and the missing correction explains it', async () => {
    const { computed, withVerdict } = await compute('mo-20');
    expect(withVerdict('differs')).toEqual([]);
    expect(withVerdict('print-wrong').filter((label) => /^AAA?\b/.test(label))).toHaveLength(32);
    expect(withVerdict('agrees').filter((label) => label.endsWith('at the printed m'))).toHaveLength(30);
    expectAbsolute(computed('AAA, 30y: pd'), 46.05, 0.005);
    expectAbsolute(computed('AA: m of Table 16'), -0.0441, 0.00005);
  });
});

test('shih-2 agrees with an independent simulation of 5000 paths', async () => {
  // The mean and sd of sigma, by two-equation, proxy, kmv and mle.
  const independent = {
    3000: [0.2965, 0.0255, 0.2915, 0.0262, 0.2987, 0.0133, 0.2987, 0.0133],
    5000: [0.2901, 0.0493, 0.281, 0.0513, 0.2987, 0.0146, 0.2987, 0.0145],
    7000: [0.2731, 0.0785, 0.254, 0.0837, 0.2986, 0.0185, 0.2986, 0.0183],
  };
  const { computed, withVerdict } = await compute('shih-2');
  for (const [debt, figures] of Object.entries(independent)) {
    ['two-equation', 'proxy', 'kmv', 'mle'].forEach((method, at) => {
      const [mean, sd] = figures.slice(2 * at);
      const allowed = 4 * sd * Math.sqrt(2 / 5000);
      expectAbsolute(computed(`debt ${debt}, ${method}: mean of sigma`), mean, allowed, `${method} at ${debt}`);
      expectAbsolute(computed(`debt ${debt}, ${method}: sd of sigma`), sd, allowed, `sd of ${method} at ${debt}`);
    });
  }
  expect(withVerdict('print-wrong')).toContain('debt 7000, mle: mean of sigma');
  expect(withVerdict('differs')).toEqual([]);
});

test('mo-8 finds the S0 location by every method, and the bias of density matching', async () => {
  const { computed, withVerdict } = await compute('mo-8', { paths: 16 });
  for (const method of ['mcculloch (MC)', 'kogon-williams (CFE)', 'mle (MLE)', 'indirect (IndIn)']) {
    expectAbsolute(computed(`${method}: mean of alpha`), 1.2, 0.07, method);
    expectAbsolute(computed(`${method}: mean of location`), 0.5 * Math.tan(0.6 * Math.PI), 0.06, method);
  }
  expectAbsolute(computed('density-matching (IndIn): mean of alpha'), 1.102, 0.03);
  expect(withVerdict('print-wrong')).toEqual(['mle (MLE): mean of location']);
});

describe('the command', () => {
  test('a simulation depends on its seed, and not on the threads', () => {
    const run = (...args) => firmvalue(['reproduce', 'shih-2', '--paths', '2030', ...args]).stdout;
    const alone = run('--threads', '1');
    expect(parseCsv(alone)).toHaveLength(99);
    expect(run('--threads', '3')).toBe(alone);
    expect(run('--seed', '2')).not.toBe(alone);
  });

  test('without a name it computes every table that it lists', () => {
    const tables = (...args) => [
      ...new Set(parseCsv(firmvalue(['reproduce', ...args]).stdout).map((row) => row.table)),
    ];
    const names = ['shih-2', 'shih-4', 'mo-8', 'mo-9', 'mo-14', 'mo-18', 'mo-19', 'mo-20', 'mo-21'];
    expect(tables('--list')).toEqual(names);
    expect(tables('--paths', '8', '--threads', '2')).toEqual(names);
  });

  test('people get the reason as a footnote', () => {
    const { stdout } = firmvalue(['reproduce', 'mo-21', '--format', 'table']);
    expect(stdout).toMatch(/BBB, 7y +pd +31\.1 +32\.09\d* +0\.02 +print-wrong \[1\]\n[^]*\n\[1\] A misprint/);
  });

  test('an unknown name exits with 2 and the names', () => {
    expect(firmvalue(['reproduce', 'su-2'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/shih-2, shih-4/),
    });
  });
});
