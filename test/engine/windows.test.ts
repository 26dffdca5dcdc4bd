import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fit, solveSnapshot, type PanelScore, type Series } from '../../src/index.js';
import { expectRelative } from '../support/reference.js';
import { everyDays, firmRows, monthEnds, scoresOf, seriesOf, weekdays, type PanelRow } from './panels.js';

const TWO_YEARS = firmRows('A', weekdays('2022-01-03', '2023-12-29'));
const ONE_YEAR = TWO_YEARS.filter(({ date }) => date! >= '2023-01-02');

function between(rows: PanelRow[], first: string, last: string) {
  return rows.filter(({ date }) => date! >= first && date! <= last);
}

function changed(rows: PanelRow[], date: string, change: Partial<PanelRow>) {
  return rows.map((row) => (row.date === date ? { ...row, ...change } : row));
}

/** Times from each step's length, given the days between its rows. */
function timesOf(rows: PanelRow[], step: (days: number, date: string) => number) {
  let time = 0;
  return rows.map(({ date }, at) =>
    at === 0 ? 0 : (time += step((Date.parse(date!) - Date.parse(rows[at - 1].date!)) / 86_400_000, date!)),
  );
}

function expectFitOf(score: PanelScore, rows: PanelRow[], extra: Partial<Series> = {}) {
  const expected = fit({ ...seriesOf(rows), ...extra });
  expect(score).toMatchObject({ status: 'ok', observations: rows.length, date: rows.at(-1)!.date });
  expectRelative(score.assetVol, expected.assetVol, 1e-9);
  expectRelative(score.dd, expected.dd, 1e-8);
}

describe('the window', () => {
  test('reaches back a year from the last row on or before the as-of date, both ends included', async () => {
    const [score] = await scoresOf(TWO_YEARS, { asOf: '2023-06-15' });
    expectFitOf(score, between(TWO_YEARS, '2022-06-15', '2023-06-15'));
    const [onSunday] = await scoresOf(TWO_YEARS, { asOf: '2023-06-18' });
    expectFitOf(onSunday, between(TWO_YEARS, '2022-06-16', '2023-06-16'));
    expect(onSunday.flags).toEqual([]);
  });

  test.each([
    ['18m', '2022-06-29'],
    ['1.5y', '2022-06-29'],
    ['2q', '2023-06-29'],
    ['26w', '2023-06-30'],
    ['100d', '2023-09-20'],
    [60, '2023-10-09'],
  ])('of %s begins on %s', async (window, first) => {
    expectFitOf((await scoresOf(TWO_YEARS, { window }))[0], between(TWO_YEARS, first, '2023-12-29'));
  });

  test.each([
    ['daily', weekdays('2010-01-01', '2023-12-29'), 262, 252, 50],
    ['weekly', everyDays('2010-01-01', '2023-12-29', 7), 53, 52, 26],
    ['monthly', monthEnds('2010-01-01', '2023-12-31'), 37, 12, 12],
    ['quarterly', monthEnds('2010-01-01', '2023-12-31').filter((_, at) => at % 3 === 2), 21, 4, 8],
  ])('of %s rows has its own length, step and minimum', async (_, dates, length, perYear, minimum) => {
    const rows = firmRows('A', dates);
    const [score] = await scoresOf(rows);
    expectFitOf(score, rows.slice(-length), { time: timesOf(rows.slice(-length), () => 1 / perYear) });
    expect(score.flags).toEqual([]);
    expect((await scoresOf(rows.slice(-minimum)))[0].status).toBe('ok');
    const [short] = await scoresOf(rows.slice(1 - minimum));
    expect(short).toMatchObject({ status: 'too-few-observations', observations: minimum - 1 });
    expect(short.dd).toBeUndefined();
    expect((await scoresOf(rows.slice(1 - minimum), { minObservations: 5 }))[0].status).toBe('ok');
  });

  test('takes its frequency from no row after the as-of date', async () => {
    const rows = firmRows('A', [...monthEnds('2018-01-01', '2021-12-31'), ...weekdays('2022-01-03', '2023-12-29')]);
    const early = between(rows, '2018-12-31', '2021-12-31');
    expectFitOf((await scoresOf(rows, { asOf: '2021-12-31' }))[0], early, { time: timesOf(early, () => 1 / 12) });
  });
});

describe('time steps', () => {
  test('follow periodsPerYear', async () => {
    const [score] = await scoresOf(ONE_YEAR, { periodsPerYear: 250 });
    expectFitOf(score, ONE_YEAR, { time: timesOf(ONE_YEAR, () => 1 / 250) });
  });

  test('count a gap of over 10 days by the calendar, and one of 10 as a day', async () => {
    const without = (last: string) => ONE_YEAR.filter(({ date }) => date! < '2023-03-07' || date! > last);
    const [tenDays] = await scoresOf(without('2023-03-15'));
    expectFitOf(tenDays, without('2023-03-15'));
    expect(tenDays.flags).toEqual([]);
    const rows = without('2023-03-16');
    const [elevenDays] = await scoresOf(rows);
    expectFitOf(elevenDays, rows, { time: timesOf(rows, (days) => (days === 11 ? 11 / 365.25 : 1 / 252)) });
    expect(elevenDays.flags).toEqual(['gap']);
  });

  test('count a missing month by the calendar', async () => {
    const rows = firmRows('A', monthEnds('2021-01-01', '2023-12-31')).filter(({ date }) => date !== '2022-06-30');
    const [score] = await scoresOf(rows);
    expectFitOf(score, rows, { time: timesOf(rows, (days) => (days === 61 ? 61 / 365.25 : 1 / 12)) });
    expect(score.flags).toEqual(['gap']);
  });

  test('are weekdays over 261 where under 90% of weekdays have a row', async () => {
    const rows = ONE_YEAR.filter(({ date }) => new Date(date!).getUTCDay() !== 3);
    const [score] = await scoresOf(rows);
    expectFitOf(score, rows, { time: timesOf(rows, (days) => (days === 2 ? 2 : 1) / 261) });
    expect(score.flags).toEqual(['gap']);
  });

  test('go by the calendar where monthly rows give way to daily ones', async () => {
    const rows = firmRows('A', [...monthEnds('2021-01-01', '2023-10-31'), ...weekdays('2023-11-01', '2023-11-20')]);
    const [score] = await scoresOf(rows);
    expectFitOf(score, rows, { time: timesOf(rows, (days) => days / 365.25) });
    expect(score.flags).toEqual(['gap']);
  });
});

describe('maturity', () => {
  test('is the option, else the column, and is the default horizon', async () => {
    const rows = ONE_YEAR.map((row, at) => ({ ...row, maturity: at < 100 ? 3 : 2 }));
    const [fromColumn] = await scoresOf(rows);
    expectFitOf(fromColumn, rows, { maturity: rows.map(({ maturity }) => maturity) });
    const [fromOption] = await scoresOf(rows, { maturity: 5 });
    expectFitOf(fromOption, rows, { maturity: 5 });
    expect([fromColumn.horizon, fromOption.horizon]).toEqual([2, 5]);
  });

  test('runs down to its value on the last row', async () => {
    const maturity = ONE_YEAR.map((_, at) => 2 + (ONE_YEAR.length - 1 - at) / 252);
    expectFitOf((await scoresOf(ONE_YEAR, { maturity: 2, runDown: true }))[0], ONE_YEAR, { maturity });
  });

  test('that runs down leaves the intervals empty, and a note says why', async () => {
    const notes: string[] = [];
    const [score] = await scoresOf(ONE_YEAR, { runDown: true, intervals: true, onNote: (note) => notes.push(note) });
    expect(score.ddLow).toBeUndefined();
    expect(notes.join()).toMatch(/intervals are empty.*runDown/);
  });

  test('stays as it is under other horizons', async () => {
    const scores = await scoresOf(ONE_YEAR, { horizons: [1, 5], drift: 0.07 });
    const { asset, assetVol } = fit(seriesOf(ONE_YEAR));
    expect(scores.map(({ horizon }) => horizon)).toEqual([1, 5]);
    for (const { horizon, dd, debt } of scores) {
      const distance = Math.log(asset / Number(debt)) + (0.07 - assetVol ** 2 / 2) * horizon!;
      expectRelative(dd, distance / (assetVol * Math.sqrt(horizon!)), 1e-10);
    }
  });
});

describe('a history', () => {
  test.each([
    ['year', '2022-01-01', ['2022-12-30', '2023-11-15']],
    ['quarter', '2023-03-31', ['2023-03-31', '2023-06-30', '2023-09-29', '2023-11-15']],
    ['month', '2023-09-01', ['2023-09-29', '2023-10-31', '2023-11-15']],
    ['week', '2023-11-01', ['2023-11-03', '2023-11-10', '2023-11-15']],
    ['day', '2023-11-11', ['2023-11-13', '2023-11-14', '2023-11-15']],
  ] as const)('scores the last row of every %s', async (every, from, dates) => {
    const scores = await scoresOf(TWO_YEARS, { every, from, asOf: '2023-11-15' });
    expect(scores.map(({ date }) => date)).toEqual(dates);
    expect(scores.flatMap(({ flags }) => flags)).toEqual([]);
  });

  test('gives on each date exactly what a panel that ends there gives', async () => {
    const dropped = fc.uniqueArray(fc.nat(TWO_YEARS.length), { maxLength: 120, size: 'max' });
    const property = fc.asyncProperty(dropped, fc.nat(380), async (gone, pick) => {
      const rows = TWO_YEARS.filter((_, at) => !gone.includes(at));
      const history = await scoresOf(rows, { every: 'day' });
      const earlier = rows.slice(0, pick + 11);
      expect(history[pick + 10]).toEqual((await scoresOf(earlier, { every: 'day' })).at(-1));
      const [lone] = await scoresOf(earlier);
      // A history of a few days is fitted window by window; a long one shares its inversions.
      expect(await scoresOf(earlier, { every: 'day', from: lone.date })).toEqual([lone]);
      const { status, flags, observations, dd } = history[pick + 10];
      expect({ status, flags, observations }).toEqual({
        status: lone.status,
        flags: lone.flags,
        observations: lone.observations,
      });
      expect(Math.abs((dd ?? 0) - (lone.dd ?? 0))).toBeLessThan(1e-7);
    });
    await fc.assert(property, { numRuns: 15 });
  });
});

describe('troubled firms', () => {
  test('are stale over a month and over two periods before the as-of date', async () => {
    const flagsOn = async (rows: PanelRow[], asOf: string) => (await scoresOf(rows, { asOf }))[0].flags;
    expect(await flagsOn(ONE_YEAR, '2024-01-29')).toEqual([]);
    expect(await flagsOn(ONE_YEAR, '2024-01-30')).toEqual(['stale']);
    const monthly = firmRows('A', monthEnds('2021-01-01', '2023-12-31'));
    expect(await flagsOn(monthly, '2024-02-28')).toEqual([]);
    expect(await flagsOn(monthly, '2024-03-05')).toEqual(['stale']);
  });

  test('are flagged for a skipped row only in the windows that hold it', async () => {
    const scores = await scoresOf(changed(TWO_YEARS, '2022-06-15', { equity: '' }), { every: 'year' });
    expect(scores.map(({ flags }) => flags)).toEqual([['rows-skipped'], []]);
  });

  test.each([{ equity: -1 }, { equity: 'abc' }, { debt: -5 }])('lose only the windows that hold %o', async (change) => {
    const scores = await scoresOf(changed(TWO_YEARS, '2022-06-15', change), { every: 'year' });
    expect(scores.map(({ status }) => status)).toEqual(['invalid-input', 'ok']);
    expect(scores[0].message).toContain('2022-06-15');
    expect(scores[0].message).toContain(Object.keys(change)[0]);
    expect(scores[0].pd).toBeUndefined();
  });

  test('are not scored on the day before a faulty last row', async () => {
    const [score] = await scoresOf([...ONE_YEAR, { ...ONE_YEAR.at(-1)!, equity: 1 }]);
    expect(score).toMatchObject({ status: 'invalid-input', date: '2023-12-29' });
  });

  test('get a row even with nothing before the as-of date', async () => {
    const late = firmRows('B', weekdays('2023-06-01', '2023-12-29'));
    const scores = await scoresOf([...TWO_YEARS, ...late], { asOf: '2023-01-31', horizons: [1, 2] });
    expect(scores.map(({ firm, horizon, status }) => `${firm} ${horizon} ${status}`)).toEqual([
      'A 1 ok',
      'A 2 ok',
      'B 1 too-few-observations',
      'B 2 too-few-observations',
    ]);
  });

  test('have PD 0 without debt, and no numbers when the debt is missing', async () => {
    const free = ONE_YEAR.map((row) => ({ ...row, debt: 0 }));
    const unknown = ONE_YEAR.map((row) => ({ ...row, firm: 'B', debt: '' }));
    expect(await scoresOf([...free, ...unknown])).toMatchObject([
      { status: 'no-debt', pd: 0, dd: Infinity },
      { status: 'invalid-input' },
    ]);
  });
});

describe('rows with an equity volatility', () => {
  const rows = ONE_YEAR.map((row, at) => ({ ...row, equity_vol: (300 + at) / 1000 }));
  const solved = ({ equity, debt, equity_vol }: PanelRow) =>
    solveSnapshot({ equity: +equity, debt: +debt, equityVol: +equity_vol!, rate: 0.03, maturity: 1 });

  test('are each solved by the two equations', async () => {
    const scores = await scoresOf(rows, { method: 'two-equation' });
    expect(scores.map(({ date, dd }) => [date, dd])).toEqual(rows.map((row) => [row.date, solved(row).dd]));
  });

  test('stay in date order beside a method that fits a window', async () => {
    const scores = await scoresOf(rows, { method: ['kmv', 'two-equation'] });
    expect(scores).toHaveLength(rows.length + 1);
    expect(scores.slice(-3).map(({ date, method }) => `${date} ${method}`)).toEqual([
      '2023-12-28 two-equation',
      '2023-12-29 kmv',
      '2023-12-29 two-equation',
    ]);
  });

  test('need no dates, but then allow no history', async () => {
    const undated = [
      { firm: 'A', equity: 1, debt: 100, rate: 0.03, equity_vol: 3 },
      { firm: 'B', equity: 1, debt: 100, rate: 0.03, equity_vol: '' },
    ];
    const [first, second] = await scoresOf(undated);
    expectRelative(first.asset, 13.0507381958, 1e-10);
    expect([first.method, second.status]).toEqual(['two-equation', 'invalid-input']);
    await expect(scoresOf(undated, { method: 'kmv' })).rejects.toThrow(/kmv needs a history/);
    await expect(scoresOf(undated, { every: 'year' })).rejects.toThrow(/`every` needs dates/);
  });
});

test.each(['day', 'week', 'month'])(
  'a history of every %s gives what each date gives alone, as debt and rates move',
  async (every) => {
    const rows = TWO_YEARS.map((row, at) => ({
      ...row,
      equity: Number(row.equity) * (at > 300 ? 0.3 : 1),
      debt: Number(row.debt) * (1 + 0.2 * Math.floor(at / 63)),
      rate: 0.01 + at / 10_000,
    }));
    const history = await scoresOf(rows, { every, from: '2022-06-01' });
    const sample = history.filter((_, at) => at % Math.ceil(history.length / 15) === 0);
    expect(sample.length).toBeGreaterThan(8);
    for (const score of sample) {
      const [alone] = await scoresOf(rows, { asOf: score.date });
      expect(score.flags).toEqual(alone.flags);
      for (const name of ['assetVol', 'drift', 'dd', 'pdForecast']) expectRelative(score[name], alone[name], 1e-7);
    }
  },
);
