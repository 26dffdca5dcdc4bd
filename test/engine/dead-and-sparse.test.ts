import { describe, expect, test } from 'vitest';
import { fit } from '../../src/index.js';
import { firmvalue } from '../support/cli.js';
import { expectRelative } from '../support/reference.js';
import { firmRows, scoresOf, seriesOf, toCsv, weekdays, type PanelRow } from './panels.js';

const DATES = weekdays('2022-01-03', '2023-12-29');

describe('a dead stock', () => {
  const LAST_MOVE = 400;
  const living = firmRows('A', DATES.slice(0, LAST_MOVE + 1));
  const padded = DATES.map((date, row) => ({ ...living[Math.min(row, LAST_MOVE)], date }));

  test('is scored as if its rows had stopped', async () => {
    const options = { asOf: DATES.at(-1), model: ['merton', 'barrier'] } as const;
    const found = await scoresOf(padded, options);
    expect(found).toEqual(await scoresOf(living, options));
    expect(found[0]).toMatchObject({ status: 'ok', date: DATES[LAST_MOVE], flags: ['stale'] });
  });

  test('is known from the tenth repeat, and keeps its dates in a history', async () => {
    const history = await scoresOf(padded, { every: 'day', from: DATES[LAST_MOVE] });
    expect(history.map(({ date }) => date)).toEqual(DATES.slice(LAST_MOVE));
    expect(history.map(({ flags }) => flags.includes('stale'))).toEqual(history.map((_, repeats) => repeats >= 10));
    expect(history[9].dd).not.toBe(history[0].dd);
    for (const { dd, pdForecast } of history.slice(10))
      expect([dd, pdForecast]).toEqual([history[0].dd, history[0].pdForecast]);
  });

  test('that trades again is fitted whole', async () => {
    const [score] = await scoresOf(padded.with(-1, { ...padded.at(-1)!, equity: Number(living.at(-1)!.equity) + 1 }));
    expect(score).toMatchObject({ date: DATES.at(-1), flags: ['flat-prices'] });
  });
});

test('annual rows take five years by the calendar, and need four', async () => {
  const dates = ['2013-12-31', '2014-12-31', '2015-12-31', '2016-09-30', '2018-12-31', '2019-12-31'];
  const rows = firmRows('A', dates);
  const history = await scoresOf(rows, { every: 'year' });
  expect(history.map(({ status }) => status === 'ok')).toEqual([false, false, false, true, true, true]);
  expect(history[5]).toMatchObject({ observations: 5, flags: expect.not.arrayContaining(['gap']) });
  const time = dates.slice(1).map((date) => Date.parse(date) / 86_400_000 / 365.25);
  expectRelative(history[5].assetVol, fit({ ...seriesOf(rows.slice(1)), time }).assetVol, 1e-9);
});

describe('a run without numbers', () => {
  const year = firmRows('A', DATES.slice(0, 100));
  const said = (rows: PanelRow[], ...args: string[]) =>
    firmvalue(['score', '-', ...args], { input: toCsv(rows) }).stderr.match(/^No row has numbers.*/m)?.[0];

  test.each<[string, PanelRow[], RegExp]>([
    [
      'short histories',
      [...year.slice(0, 20), ...firmRows('B', DATES.slice(0, 30))],
      /"B".* 30 of the 50 .*--min-observations 30\./,
    ],
    ['lone rows', year.slice(0, 1), /equity_vol column with --method two-equation/],
    ['conflicts', [...year, { ...year[50], equity: 1 }], /--duplicates last/],
    ['constant equity', year.map((row) => ({ ...row, equity: 5 })), /equity is constant.*--column equity=NAME/],
  ])('names the cause and the cure of %s', (_, rows, expected) => expect(said(rows)).toMatch(expected));

  test('is cured as it says, and is then silent', () => {
    expect(said(year.slice(0, 30), '--min-observations', '30')).toBeUndefined();
  });
});
