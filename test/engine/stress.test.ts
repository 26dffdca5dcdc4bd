import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fitForecast, price, readPanel, scorePanel, stressPanel } from '../../src/index.js';
import { parameterNames } from '../../src/core/models/parameters.js';
import { firmvalue, parseCsv, scratchFolder } from '../support/cli.js';
import { collect, firmRows, market, toCsv, weekdays } from './panels.js';

const folder = scratchFolder();
const DATES = weekdays('2024-01-01', '2024-06-28');
const ROWS = market(3, DATES).map((row) => ({ ...row, sector: row.firm === 'F000' ? 'Retail' : 'Banks' }));
const PANEL = written('panel.csv', toCsv(ROWS));
const ALL = { shock: 'all', equity: -0.3, debt: 0.1, vol: 0.5, rate: 0.02 };

function written(name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

async function stressed(shocks, options = {}, records = ROWS.slice(0, DATES.length), reading = {}) {
  return collect(stressPanel(await readPanel({ records }, reading), shocks, { threads: 1, ...options }));
}

function paramsOf(row) {
  return Object.fromEntries(parameterNames(row.model).map((name) => [name, row[name]]));
}

describe('a shock', () => {
  it('gives the figures of an independent calculation', async () => {
    // By SciPy: Hull's two equations, then Black-Scholes inverted at 1.5 times that volatility.
    const firm = { firm: 'A', equity: 3, equity_vol: 0.8, debt: 10, rate: 0.05 };
    const [, row] = await stressed([ALL], {}, [firm]);
    expect(row).toMatchObject({ shock: 'all', equity: expect.closeTo(2.1, 12), debt: 11, rate: 0.07, drift: 0.07 });
    expect(row.asset).toBeCloseTo(11.5212896456, 8);
    expect(row.dd).toBeCloseTo(0.2059739852, 8);
    // The forecast's own firm is inverted at the base rate.
    expect(row.pdForecast).toBeCloseTo(0.070418984061, 9);
  });

  it.each(['merton', 'barrier', 'cev', 'kou', 'stable', 'cts'])(
    'under %s prices the shocked equity, and raises the risk',
    async (model) => {
      const shocks = [ALL, 'equity=-20%', 'debt=+20%', 'vol=+20%'];
      const [base, all, ...singles] = await stressed(shocks, { model, drift: 'rate' });
      const valued = price(model, paramsOf(all), { asset: all.asset, debt: all.debt, rate: 0.05, maturity: 1 });
      expect(valued.equity / base.equity).toBeCloseTo(0.7, 9);
      expect(all.dd).toBeCloseTo(valued.dd, 9);
      const local = model === 'cev' ? (all.asset / base.asset) ** (base.beta - 1) : 1;
      expect(all.assetVol / base.assetVol).toBeCloseTo(1.5 * local, 9);
      for (const row of singles) {
        expect(row.dd).toBeLessThan(base.dd);
        expect(row.pdForecast).toBeGreaterThan(base.pdForecast);
      }
    },
  );

  it('to the rate raises the forecast by the interest on the debt, and leaves one without accounts alone', async () => {
    const firm = ROWS.slice(0, DATES.length);
    const [base, row] = await stressed(['rate=+200bp'], {}, firm);
    expect([row.pdForecast, row.pdThroughCycle]).toEqual([base.pdForecast, base.pdThroughCycle]);
    const [before, after] = await stressed(
      ['rate=+200bp'],
      {},
      firm.map((day) => ({ ...day, net_income: 9, total_assets: 500 })),
    );
    expect(after.forecastProfit).toBeCloseTo((9 - 0.02 * base.debt) / 500, 14);
    expect(after.pdForecast).toBeGreaterThan(before.pdForecast);
  });

  it('joins the return of a firm without debt whose equity never moved', async () => {
    const still = DATES.filter((_, day) => day % 5 === 0).map((date) => ({
      firm: 'A',
      date,
      equity: 9,
      debt: 0,
      rate: 0.03,
    }));
    const [base, row] = await stressed(['equity=-30%'], { forecastInputs: true }, still);
    expect(base).toMatchObject({ status: 'no-debt', forecastReturn: 0 });
    expect(row.forecastReturn).toBeCloseTo(Math.log(0.7), 14);
  });

  it.each(['kou', 'cts'])('scales the whole variance of %s, jumps included', async (model) => {
    const [base, row] = await stressed(['vol=+50%'], { model });
    const [refit] = await stressed([], { model, fixed: paramsOf(row), breakEven: 0.5 });
    expect(refit.assetVol / base.assetVol).toBeCloseTo(1.5, 9);
  });

  it.each([
    { model: 'all' },
    { method: 'all', horizons: [0.5, 3], maturity: 2, dividendYield: 0.03 },
    { intervals: true, drift: 'accrued', cds: true, forecastInputs: true },
    { every: 'month', from: '2024-05-01', runDown: true, drift: 0.04 },
  ])('of nothing gives the base, and one of almost nothing almost that: %j', async (options) => {
    const tiny = { shock: 'tiny', equity: 1e-11, debt: 1e-11, vol: 1e-11, rate: 1e-13 };
    const rows = await stressed([{ shock: 'zero', equity: 0 }, tiny], options);
    const plain = await collect(scorePanel(await readPanel({ records: ROWS.slice(0, DATES.length) }), options));
    const named = (shock: string) =>
      rows.filter((row) => row.shock === shock).map((row) => ({ ...row, shock: undefined }));
    expect(named('base')).toEqual(plain);
    expect(named('zero')).toEqual(plain);
    const near = (value) =>
      typeof value === 'number' ? expect.toSatisfy((x) => Math.abs(x - value) <= 1e-6 * Math.abs(value)) : value;
    expect(named('tiny')).toEqual(
      plain.map((row) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name, near(value)]))),
    );
  });

  it('moves the forecast under mle as under kmv', async () => {
    const forecasts = async (method: string) =>
      (await stressed([ALL], { method })).map(({ pdForecast, pdThroughCycle }) => [pdForecast, pdThroughCycle]);
    expect(await forecasts('mle')).toEqual(await forecasts('kmv'));
  });

  it('holds an estimated drift, and moves the inputs of the forecast', async () => {
    const [base, row] = await stressed([ALL], { forecastInputs: true });
    expect(row.drift).toBe(base.drift);
    expect(row.forecastReturn).toBeCloseTo(base.forecastReturn + Math.log(0.7), 12);
    const equityVol = ({ forecastStrain, equity, debt }) => forecastStrain * (1 + equity / debt);
    expect(equityVol(row)).toBeCloseTo(1.5 * equityVol(base), 12);
  });

  it('may clear the debt, and leaves a firm without numbers as it is', async () => {
    const rows = await stressed(['repaid:debt=-100%'], {}, [
      ...firmRows('A', DATES),
      ...firmRows('B', DATES.slice(-3)),
    ]);
    expect(rows[1]).toMatchObject({ status: 'no-debt', debt: 0, pd: 0, asset: rows[0].equity });
    expect(rows[3]).toEqual({ ...rows[2], shock: 'repaid' });
  });
});

describe('a table of shocks', () => {
  it('lets a sector replace the changes for all, and a firm those of its sector', async () => {
    const file = written(
      'shocks.csv',
      'shock,equity,rate,sector,firm\ncrash,-50%,,,F002\ncrash,-0.25,,Banks,\ncrash,-10%,+100bp,,\none,-10%,,,F001\none,-10%,,,TYPO\n',
    );
    const notes: string[] = [];
    const rows = await stressed(file, { onNote: (note) => notes.push(note) }, ROWS, { keep: ['sector'] });
    const shares = rows.map(({ equity }, at) => Number((equity / rows[at - (at % 3)].equity).toFixed(9)));
    expect(shares).toEqual([1, 0.9, 1, 1, 0.75, 0.9, 1, 0.5, 1]);
    expect(rows.filter(({ shock }) => shock === 'crash').map(({ rate }) => rate)).toEqual([0.04, 0.04, 0.04]);
    expect(notes).toEqual([
      expect.stringMatching(/only where the row has accounts/),
      expect.stringMatching(/"TYPO" match no firm/),
    ]);
  });

  const LONE = [{ firm: '000001', equity: 100, equity_vol: 0.4, debt: 100, rate: 0, sector: 'Energy' }];
  const fromText = (text: string) => stressed({ bytes: Buffer.from(text) }, {}, LONE, { keep: ['sector'] });

  it.each([
    'shock,equity (%),rate (bp)\nc,-0.5,12.5\n',
    'shock,equity,rate\n,%,%\nc,-0.5,0.125\n',
    'shock;equity;rate\nc;−0,5 %;+12,5bp\n',
    'shock,firm,equity,rate,Remarks\nc,1,-0.5%,12.5bp,agreed\n',
    'shock,sector,equity,rate\nc,,-0.5%,\nC,ENERGY,,12.5bp\n',
  ])('reads %j', async (text) => {
    expect((await fromText(text)).slice(1)).toMatchObject([{ shock: 'c', equity: 99.5, rate: 0.00125 }]);
  });

  it.each([
    ['shock,equity,vol\nc,#REF!,50%\n', /line 2: equity is "#REF!"/],
    ['shock,equity\nc,-30%\nAverage,-10%\n', /line 3: "Average" reads as a total/],
    ['shock,equity,rate\nb,-10 pct,+50bp\nc,-1%,1%\n', /line 2: "b" reads as a row of labels/],
    ['shock,debt (USD m)\nc,2\n', /is an amount/],
    ['shock,vol,volatility\nc,1%,2%\n', /shocked twice/],
  ])('refuses the file %j', async (text, message) => {
    await expect(fromText(text)).rejects.toThrow(message);
  });

  it.each([
    [[], /no shock/],
    [['a:rate=0.25'], /which is 25%/],
    [['a:equity=-100%'], /above -100%/],
    [['a:equity=-30'], /-3000%/],
    [['a:rate=2'], /200%/],
    [['a:price=-1%'], /"price" cannot be shocked/],
    [['base:vol=1%'], /without a shock/],
    [['a:vol=1%', 'a:debt=1%'], /given twice/],
    [[{ shock: 'a', vol: 'high' }], /vol is "high"/],
    [[{ shock: 'a', vol: 0.1, sector: 'Banks' }], /"sector".*`keep`/],
  ])('refuses %j', async (shocks, message) => {
    await expect(stressed(shocks)).rejects.toThrow(message);
  });
});

describe('the break-even', () => {
  it('is the fall that gives the PD, at each horizon and after each shock', async () => {
    const options = { horizons: [1, 3], breakEven: 0.05 };
    const rows = await stressed(['more:debt=+20%'], options);
    for (const { shock, horizon, equityFall } of rows) {
      const again = { shock: 'fall', equity: -equityFall, debt: shock === 'base' ? 0 : 0.2 };
      const [, fallen] = await stressed([again], { horizons: [horizon] });
      expect(fallen.pdForecast).toBeCloseTo(0.05, 9);
    }
  });

  it("follows a trained model, which reads the row's own distance", async () => {
    const rows = Array.from({ length: 200 }, (_, at) => ({ firm: `T${at}`, date: '2020-01-01', dd: at / 20 - 2 }));
    const events = rows
      .filter((_, at) => at < 90 && at % (1 + (at >> 4)) === 0)
      .map(({ firm }) => ({ firm, date: '2020-06-01' }));
    const forecast = fitForecast(rows, events, { x: ['dd'], years: 1, outcomesUntil: '2021-12-31' });
    const [{ equityFall }] = await stressed([], { forecast, model: 'stable', breakEven: 0.3 });
    const [, fallen] = await stressed([{ shock: 'fall', equity: -equityFall }], { forecast, model: 'stable' });
    expect(equityFall).toBeGreaterThan(0);
    expect(fallen).toMatchObject({ forecastTier: 'trained', pdForecast: expect.closeTo(0.3, 9) });
  });

  it('is 0 for a PD that is met already, and absent for one that no fall gives', async () => {
    expect((await stressed([], { breakEven: 1e-6 }))[0].equityFall).toBe(0);
    expect((await stressed([], { breakEven: 0.9 }))[0]).not.toHaveProperty('equityFall');
    await expect(stressed([], { breakEven: 0.1, forecast: 'none' })).rejects.toMatchObject({ option: 'breakEven' });
  });
});

it('firmvalue stress writes the columns of score after shock, whatever the threads', () => {
  const args = ['stress', PANEL, '--shock', 'crash:equity=-30%,vol=+50%', '--shock', 'hike:rate=+200bp,debt=+10%'];
  const { stdout, status } = firmvalue(args);
  const [header, ...lines] = firmvalue(['score', PANEL]).stdout.trimEnd().split('\n');
  expect(status).toBe(0);
  expect(stdout.split('\n').filter((line) => /^(shock|base),/.test(line))).toEqual([
    `shock,${header}`,
    ...lines.map((line) => `base,${line}`),
  ]);
  expect(
    parseCsv(stdout)
      .slice(0, 3)
      .map(({ shock, rate }) => `${shock} ${rate}`),
  ).toEqual(['base 0.03', 'crash 0.03', 'hike 0.05']);
  expect(firmvalue([...args, '--threads', '2', '--batch-size', '1']).stdout).toBe(stdout);
});

describe('--max-age', () => {
  // The panel ends on Monday 1 July; FRIDAY is one weekday behind, and THURSDAY two.
  const ends = { MONDAY: '2024-07-01', FRIDAY: '2024-06-28', THURSDAY: '2024-06-27' };
  const rows = Object.entries(ends).flatMap(([firm, last]) => firmRows(firm, weekdays('2024-01-01', last)));
  const file = written('late.csv', toCsv(rows));

  it.each([
    [[], [], 0],
    [['--max-age', '2'], [], 0],
    [['--max-age', '1'], ['THURSDAY'], 1],
    [['--max-age', '0'], ['FRIDAY', 'THURSDAY'], 1],
    [['--max-age', '1', '--every', 'day', '--from', '2024-06-25'], ['THURSDAY'], 1],
  ])('%j flags %j', (flags, stale, exitCode) => {
    const { stdout, stderr, status } = firmvalue(['score', file, '--strict', ...flags]);
    expect(
      parseCsv(stdout)
        .flatMap(({ firm, flags }) => (flags.includes('stale') ? firm : []))
        .sort(),
    ).toEqual(stale);
    expect(stderr).toContain('2 firms have no row on 2024-07-01: "FRIDAY", "THURSDAY".');
    expect(status).toBe(exitCode);
  });
});
