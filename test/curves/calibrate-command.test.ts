import { describe, expect, test } from 'vitest';
import { firmvalue, parseCsv } from '../support/cli.js';
import { expectAbsolute, fixture } from '../support/reference.js';

const TABLE_15 = fixture('reference/mo-table15-spreads.csv');
const calibrate = (input, ...args) => firmvalue(['calibrate', '-', ...args], { input });

test("Mo's Table 15 gives a row for each point, the same on any number of threads", () => {
  const args = ['calibrate', TABLE_15, '--model', 'merton,cir', '--rate', '1.53%', '--threads'];
  const { status, stdout } = firmvalue([...args, '1']);
  expect(status).toBe(0);
  expect(firmvalue([...args, '3']).stdout).toBe(stdout);
  const rows = parseCsv(stdout);
  expect(rows).toHaveLength(2 * 73);
  expect(rows[0]).toMatchObject({ curve: 'AAA', model: 'merton', status: 'ok', maturity: '1.0', spread: '0.0021' });
  expectAbsolute(+rows[0].rmse, 11.946e-4, 1e-7);
  expectAbsolute(+rows[0].sigma, 0.3145, 1e-4);
});

describe('every layout and unit gives the same curves', () => {
  test.each([
    ['rows, unsorted', 'Issuer,Tenor,Spread\nA,5y,0.0053\nA,6M,0.0021\nB,0.5,0.0172\nB,5,0.0343\nB,10,0.0361\n'],
    ['rows in basis points', 'rating,years,spreadBp\nA,0.5,21\nA,5,53\nB,0.5,172\nB,5,343\nB,10,361\n'],
    ['columns in per cent', ',A,B\n0.5 yr,0.21,1.72\n5 yr,0.53,3.43\n10 yr,-,3.61\n'],
    ['columns in basis points', 'maturity,A,B\n0.5,21,172\n5,53,343\n10,,361\n'],
    ['units in the headers', 'Maturity (months),A (%),B_bps\n6,0.21,172\n60,0.53,343\n120,,361\n'],
    ['units in the cells', 'tenor,A,B\n6m,0.21%,172 bp\n5y,0.53%,343bp\n10y,n/a,361 bps\n'],
    ['decimal commas', 'Laufzeit;A;B\n0,5;0,21;1,72\n5;0,53;3,43\n10;;3,61\n'],
    ['a column for each maturity', 'rating,6M,5Y,10Y\nA,21,53,\nB,172,343,361\n'],
  ])('%s', (_, input) => {
    const rows = parseCsv(calibrate(input, '--model', 'piecewise').stdout);
    expect(rows.map(({ curve, maturity, spread }) => `${curve} ${maturity} ${spread}`)).toEqual([
      'A 0.5 0.0021',
      'A 5.0 0.0053',
      'B 0.5 0.0172',
      'B 5.0 0.0343',
      'B 10.0 0.0361',
    ]);
    expectAbsolute(+rows[1].hazard, (5 * 0.0053 - 0.5 * 0.0021) / 4.5, 1e-15);
  });
});

test('a unit in doubt is asked for', () => {
  const input = 'maturity,AAA\n1,0.08\n3,0.12\n5,0.15\n';
  expect(calibrate(input, '--rate', '2%')).toMatchObject({ status: 2, stderr: expect.stringMatching(/--spread-unit/) });
  expect(parseCsv(calibrate(input, '--rate', '2%', '--spread-unit', 'percent').stdout)[0].spread).toBe('0.0008');
});

test('a curve that cannot be fitted gets a status, and the others their numbers', () => {
  const input = 'maturity,good,short,negative,empty\n1,50,60,-5,\n3,80,,40,\n5,95,,60,\n';
  const { status, stdout, stderr } = calibrate(input, '--rate', '2%', '--summary', '--strict');
  const rows = parseCsv(stdout);
  expect(rows.map((row) => row.status)).toEqual([
    'ok',
    'too-few-observations',
    'invalid-input',
    'too-few-observations',
  ]);
  expect(rows.map((row) => row.rmse !== '')).toEqual([true, false, false, false]);
  expect(stderr).toContain('3 of 4 fits have no numbers');
  expect(status).toBe(1);
});

test('--fix and --bounds reach the models that have the name', () => {
  const options = ['--model', 'barrier,constant', '--fix', 'barrier_ratio=0.5', '--bounds', 'asset=1:1.5', '--summary'];
  const [barrier, constant] = parseCsv(firmvalue(['calibrate', TABLE_15, '--rate', '1.53%', ...options]).stdout);
  expect(barrier).toMatchObject({ barrier_ratio: '0.5', asset: '1.5', at_bound: 'asset', flags: 'at-bound' });
  expect(constant).toMatchObject({ status: 'ok', asset: '', recovery: '0.0' });
});

test('people get the errors, the parameters and the points', () => {
  const { stdout } = firmvalue(['calibrate', TABLE_15, '--rate', '1.53%', '--format', 'table']);
  expect(stdout).toMatch(/^Errors\n.*rmse_bp\nAAA +merton +ok .* 11\.94/);
  expect(stdout).toMatch(/Parameters of merton\n[^]*PD under merton\ncurve +maturity +spread +fitted +pd\n/);
});

const SHORT = 'maturity,spread\n1,0.01\n3,0.012\n5,0.013\n';

test.each([
  [SHORT, ['--model', 'cts', '--rate', '2%'], /3 points, fewer than the 5 free parameters/],
  [SHORT, [], /merton needs the risk-free rate/],
  [SHORT, ['--rate', '2%', '--recovery', '40%'], /--recovery is for intensity models/],
  [SHORT, ['--rate', '2%', '--fix', 'beta=1'], /Unknown beta in --fix/],
  [SHORT, ['--rate', '2%', '--bounds', 'asset=3'], /name=low:high/],
  [SHORT, ['--model', 'piecewise', '--fix', 'hazard=0.1'], /curve under piecewise: piecewise has a hazard for each/],
  ['maturity,spread\n', ['--rate', '2%', '--bounds', 'asset=5:1'], /bounds of asset are 5 and 1/],
  [`${SHORT}5,0.02\n`, ['--rate', '2%'], /line 5: curve has a second spread at maturity 5/],
  [`${SHORT}2030-01-01,0.02\n`, ['--rate', '2%'], /line 5: the maturity is "2030-01-01"/],
  [`${SHORT}7,wide\n`, ['--rate', '2%'], /line 5: spread is "wide"/],
  ['rating,maturity,yield\nA,1,0.03\n', ['--rate', '2%'], /--column spread=NAME/],
  ['maturity,spread\n', ['--rate', '2%'], /has no rows/],
])('wrong usage or input exits with 2: %#', (input, args, message) => {
  const { status, stdout, stderr } = calibrate(input, ...args);
  expect(stderr).toMatch(message);
  expect([status, stdout]).toEqual([2, '']);
});
