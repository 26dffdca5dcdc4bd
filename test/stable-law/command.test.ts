import { expect, test } from 'vitest';
import { formatDate } from '../../src/dates.js';
import { fitStableGarch, fitStableLaw, stableLaw } from '../../src/index.js';
import { firmvalue, parseCsv } from '../support/cli.js';
import { expectAbsolute } from '../support/reference.js';

const returns = stableLaw.sample(300, { alpha: 1.6, beta: -0.3, scale: 0.01, seed: 1 });
const prices = [100];
for (const value of returns) prices.push(prices.at(-1)! * Math.exp(value));
const day = (row: number) => formatDate(19_000 + row);
const priceRows = prices.map((price, row) => `${day(row)},${price},${1000 + row}`);
const priceFile = ['Date,Close,Volume', ...priceRows].join('\n');

function fitLaw(input: string, ...args: string[]) {
  const { status, stdout, stderr } = firmvalue(['fit-law', '-', ...args], { input });
  return { status, stdout, stderr, rows: parseCsv(stdout) };
}

test('--method all fits a bare column of numbers as the library does', () => {
  const { rows, stderr } = fitLaw(returns.join('\n'), '--method', 'all');
  expect(rows.map(({ method }) => method)).toEqual([
    'mle',
    'mcculloch',
    'kogon-williams',
    'indirect',
    'density-matching',
  ]);
  for (const row of rows) {
    const { params, ks, ad } = fitStableLaw(returns, { method: row.method as 'mle' });
    expect([row.alpha, row.location, row.ks, row.ad].map(Number)).toEqual([params.alpha, params.location, ks, ad]);
  }
  expect(rows[0]).toMatchObject({ status: 'ok', observations: '300', ks_p: '' });
  expect(stderr).toMatch(/density-matching is biased/);
});

test('--prices takes log returns between --from and --to, in date order', () => {
  const newestFirst = ['Date,Close,Volume', ...priceRows.toReversed()].join('\n');
  const { rows } = fitLaw(newestFirst, '--prices', '--from', day(50), '--to', day(250), '--bootstrap', '9');
  const expected = fitStableLaw(returns.slice(50, 250), { bootstrap: 9 });
  expect(rows[0].observations).toBe('200');
  expectAbsolute(Number(rows[0].beta), expected.params.beta, 1e-5);
  expectAbsolute(Number(rows[0].alpha_se), expected.standardErrors!.alpha!, 1e-5);
  expect(Number(rows[0].ks_p)).toBe(expected.pValues!.ks);
});

test('--garch adds the filter, for one firm of a panel', () => {
  const panel = ['firm,date,x,y', ...[...returns].flatMap((x, row) => [`A,${day(row)},1,2`, `B,${day(row)},0,${x}`])];
  const args = [panel.join('\n'), '--garch', '--column', 'y'] as const;
  const { params, law } = fitStableGarch(returns);
  expect(fitLaw(...args, '--firm', 'B').rows[0]).toMatchObject({
    b1: String(params.b1),
    alpha: String(law.params.alpha),
  });
  expect(fitLaw(...args).stderr).toMatch(/repeats the date.*--firm/);
});

test('a table for people has its sections, and prices taken for returns get a warning', () => {
  const { stdout, stderr } = fitLaw(priceFile, '--column', 'close', '--format', 'table');
  expect(stdout).toMatch(/Stable law \(S0\).*Standard errors.*Goodness of fit/s);
  expect(stderr).toMatch(/If these are prices, give --prices/);
});

test.each([
  ['x\n1\n2\n3', [], /too small/],
  [`x\n${'1\n'.repeat(20)}`, [], /constant/],
  [priceFile, [], /Choose one with --column, or give --prices/],
  [priceFile, ['--column', 'open'], /no column open/],
  [priceFile, ['--prices', '--from', '2040-01-01'], /Widen the range/],
  [`x\n${returns.join('\n')}`, ['--prices'], /line \d+: x is -.*leave out --prices/],
  ['x\n1\n2', ['--to', '2020-01-01'], /need dates/],
])('bad input %# ends with one clear message', (input, args, message) => {
  const { status, stdout, stderr } = fitLaw(input, ...args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(message);
});
