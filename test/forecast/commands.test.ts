import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { applyForecast, fitForecast, forecastScores, parseForecast, trainScores } from '../../src/index.js';
import { firmvalue, parseCsv, scratchFolder } from '../support/cli.js';
import { expectRelative, fixture } from '../support/reference.js';
import { EVENTS, EXPECTED, PLAIN, ROWS } from './hazard-data.js';

const folder = scratchFolder();
const [TABLE, MODEL] = [fixture('reference/hazard.csv'), fixture('stored/forecast-1.json')];
const TRAIN = ['train', TABLE, '--events', fixture('reference/hazard-events.csv'), '--x', 'dd,profit'];
const UNTIL = ['--outcomes-until', EXPECTED.outcomesUntil];

function run(args: string[], input?: string) {
  const { status, stdout, stderr } = firmvalue(args, { input });
  expect(status, stderr).toBe(0);
  return { rows: parseCsv(stdout), stderr };
}

describe('train', () => {
  it('writes the coefficients and errors of statsmodels, and saves the model', () => {
    const saved = join(folder, 'model.json');
    const { rows } = run([...TRAIN, ...UNTIL, '--no-clip', '--save', saved]);
    expect(Object.keys(rows[0]).join()).toBe('year,outcome,term,coefficient,error,rows,firms,events');
    expect(rows).toHaveLength(30);
    for (const row of rows) {
      const wanted = EXPECTED.withExits.years[Number(row.year) - 1][row.outcome];
      const term = EXPECTED.terms.indexOf(row.term);
      expectRelative(Number(row.coefficient), wanted.coefficients[term], 1e-7);
      expectRelative(Number(row.error), wanted.clusteredErrors[term], 1e-7);
      expect([row.rows, row.firms, row.events].map(Number)).toEqual([wanted.rows, wanted.firms, wanted.events]);
    }
    expect(parseForecast(readFileSync(saved, 'utf8'))).toEqual(fitForecast(ROWS, EVENTS, PLAIN));
  });

  it('takes --clip and --no-clip together, in either order', () => {
    const saved = join(folder, 'clipped.json');
    for (const flags of [
      ['--no-clip', '--clip', 'dd=-1,5'],
      ['--clip', 'dd=-1,5', '--no-clip'],
    ]) {
      run([...TRAIN, ...flags, '--save', saved]);
      const [dd, profit] = parseForecast(readFileSync(saved, 'utf8')).covariates;
      expect([dd.low, dd.high, profit.low]).toEqual([-1, 5, undefined]);
    }
  });

  it('walks forward: each row gets the model of the last cut, which validate can judge', () => {
    const output = join(folder, 'walk.csv');
    run([...TRAIN, ...UNTIL, '--walk-forward', 'year', '--from', '2014-06-30', '--horizon', '1,3', '-o', output]);
    const rows = parseCsv(readFileSync(output, 'utf8'));
    expect(rows).toHaveLength(2 * ROWS.filter(({ date }) => date >= '2014-06-30').length);
    const model = fitForecast(ROWS, EVENTS, { x: PLAIN.x, outcomesUntil: '2016-06-30' });
    const some = rows.filter(({ date }) => date === '2016-12-31');
    expect(some.length).toBeGreaterThan(100);
    for (const { dd, profit, horizon, pd_forecast } of some) {
      expectRelative(
        Number(pd_forecast),
        applyForecast(model, { dd: Number(dd), profit: Number(profit) }, Number(horizon)),
        1e-9,
      );
    }
    const judged = run([
      'validate',
      output,
      '--events',
      TRAIN[3],
      '--score',
      'pd_forecast',
      '--horizon',
      '1,3',
      '--resamples',
      '100',
    ]);
    expect(judged.rows.map(({ auc }) => Number(auc) > 0.6)).toEqual([true, true]);
  });

  it('leaks nothing: no row or event after a cut changes its forecasts', async () => {
    const cut = '2015-12-31';
    const options = { x: PLAIN.x, walkForward: 'year', from: '2013-12-31', horizons: [1, 3], fill: 'median' } as const;
    const upToCut = async (rows: object[], events: object[]) =>
      (await trainScores(rows, { ...options, events })).rows!.filter(({ date }) => String(date) <= cut);
    const rows = ROWS.map((row, at) => (row.date > cut ? { ...row, dd: (at % 50) - 25, profit: row.profit * 9 } : row));
    const later = ROWS.filter((_, at) => at % 40 === 0).map(({ firm }, at) => ({
      firm,
      date: at % 2 ? '2016-01-01' : '2018-02-02',
      type: 'default',
    }));
    const before = await upToCut(ROWS, EVENTS);
    expect(before.at(-1)).toMatchObject({ pdForecast: expect.any(Number) });
    expect(await upToCut(rows, [...EVENTS.filter(({ date }) => date <= cut), ...later])).toEqual(before);
    expect(await upToCut(ROWS, [...EVENTS, ...later.map((event) => ({ ...event, date: cut }))])).not.toEqual(before);
  });

  it.each([
    [['--walk-forward', 'year'], /Add --from DATE/],
    [['--horizon', '3'], /Add --walk-forward year/],
    [['--walk-forward', 'year', '--from', '2009-01-01'], /At the cut of 2009-01-01: No row .* A later --from/],
    [['--x', 'dd,firm'], /line 2.*firm/],
    [['--clip', 'dd=5'], /Write name=low,high/],
  ])('refuses %j', (flags, message) => {
    const { status, stderr } = firmvalue([...TRAIN, ...flags]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

describe('forecast', () => {
  it('fills nothing in for a firm that could not be scored', async () => {
    const table = [
      { firm: 'A', status: 'ok', dd: 2, profit: null },
      { firm: 'B', status: 'not-converged', dd: null, profit: 0.1 },
    ];
    const { rows } = await forecastScores(table, { forecast: MODEL, fill: 'median' });
    expect(rows.map(({ flags, pdForecast }) => [flags, pdForecast])).toEqual([
      ['filled', expect.any(Number)],
      ['no-forecast', undefined],
    ]);
  });

  it('gives the PDs of statsmodels', async () => {
    const { predictions } = EXPECTED.withExits;
    const wanted = predictions.flatMap(({ cumulativePd }: { cumulativePd: number[] }) => [
      cumulativePd[0],
      cumulativePd[4],
    ]);
    const table = predictions.map(({ firm, date, dd, profit }: Record<string, unknown>) => ({
      firm,
      date,
      dd,
      profit,
    }));
    writeFileSync(join(folder, 'rows.json'), JSON.stringify(table));
    const { rows } = run(['forecast', join(folder, 'rows.json'), '--forecast', MODEL, '--horizon', '1,5']);
    expect(Object.keys(rows[0]).join()).toBe('firm,date,dd,profit,horizon,pd_forecast');
    const fromLibrary = await forecastScores(table, { forecast: MODEL, horizons: [1, 5] });
    wanted.forEach((pd: number, at: number) => {
      expectRelative(Number(rows[at].pd_forecast), pd, 1e-7);
      expectRelative(Number(fromLibrary.rows[at].pdForecast), pd, 1e-7);
    });
  });

  it('keeps the shocks of a stress test apart, in any order, and drops their break-even', async () => {
    const row = { firm: 'A', date: '2020-12-31', profit: 0, equityFall: 0.5 };
    const [base, crash] = [
      { ...row, shock: 'base', dd: 5 },
      { ...row, shock: 'crash', dd: 1 },
    ];
    const table = [1, 2].flatMap((horizon) => [
      { ...base, horizon },
      { ...crash, horizon },
    ]);
    const { rows } = await forecastScores(table, { forecast: MODEL });
    const model = parseForecast(readFileSync(MODEL, 'utf8'));
    expect(rows.map(({ pdForecast }) => pdForecast)).toEqual(rows.map((one) => applyForecast(model, one, one.horizon)));
    expect(rows[0]).not.toHaveProperty('equityFall');
  });

  it("drops a grade that stood beside an earlier forecast, and keeps a table's own", async () => {
    const row = { dd: 2, profit: 0, grade: 'strong' };
    const { rows, notes } = await forecastScores([{ ...row, pdForecast: 0.0001 }], { forecast: MODEL });
    expect(rows[0]).not.toHaveProperty('grade');
    expect(notes.join()).toMatch(/grade is left out/);
    expect((await forecastScores([row], { forecast: MODEL })).rows[0].grade).toBe('strong');
  });

  it('writes many horizons without holding their rows', () => {
    const extra = Array.from({ length: 40 }, (_, at) => `x${at}`);
    const table = `dd,profit,${extra}\n${`2,0.5,${extra.map(() => 1)}\n`.repeat(2000)}`;
    const horizons = Array.from({ length: 100 }, (_, at) => at + 1).join();
    const args = ['forecast', '-', '--forecast', MODEL, '--horizon', horizons, '-o', join(folder, 'many.csv')];
    expect(firmvalue(args, { input: table, env: { NODE_OPTIONS: '--max-old-space-size=64' } }).status).toBe(0);
    expect(readFileSync(join(folder, 'many.csv'), 'utf8').split('\n')).toHaveLength(200_002);
  });

  it('replaces an earlier forecast whole, takes all horizons from one row, and names what a row lacks', () => {
    const input = [
      'firm,date,horizon,flags,dd,profit,pd_forecast,rating,forecast_tier,cds_spread',
      'A,2020-12-31,1,gap,2,0,0.5,AAA,market,0.1',
      'A,2020-12-31,2,gap,9,0,0.5,AAA,market,0.1',
      'B,2020-12-31,1,,2,,0.5,AAA,market,0.1',
    ].join('\n');
    const { rows, stderr } = run(['forecast', '-', '--forecast', MODEL], input);
    const pd = applyForecast(parseForecast(readFileSync(MODEL, 'utf8')), { dd: 2, profit: 0 }, 2);
    expect(rows[1]).toMatchObject({
      dd: '9',
      pd_forecast: String(pd),
      rating: 'B',
      forecast_tier: 'trained',
      flags: 'gap',
    });
    expect(rows[1]).not.toHaveProperty('cds_spread');
    expect(rows[2]).toMatchObject({
      pd_forecast: '',
      rating: '',
      flags: 'no-forecast',
      message: 'No forecast: the row lacks profit.',
    });
    expect(stderr).toContain('For want of "profit", 1 row of 3 got no forecast.');
    expect(run(['forecast', '-', '--forecast', MODEL, '--fill', 'median'], input).rows[2].flags).toBe('filled');
  });
});
