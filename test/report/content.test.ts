import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { general, percent, probability, roughly } from '../../src/report/format.js';
import { lawContent } from '../../src/commands/fit-law/page.js';
import { scoresContent } from '../../src/report/score-page/content.js';
import { stressContent } from '../../src/commands/stress/page.js';
import { deserialise, Packer } from '../../src/report/transport.js';
import { fitStableLaw } from '../../src/core/stable-law/index.js';
import { readTable } from '../../src/io/table.js';
import { readScoreRows } from '../../src/score/files/read-scores.js';
import { parseCsv } from '../support/cli.js';
import { latestScores, partsOf, rowsOf, run, tablesOf, textsOf } from './pages.js';

const HEADER = 'firm,date,horizon,status,dd,pd';

function scores(...lines: string[]) {
  return rowsOf([HEADER, ...lines].join('\n'));
}

const serialise = ({ packer = new Packer(), ...content }) => packer.serialise(content);
const pageOf = (...args) => deserialise(serialise(scoresContent(...args)));
const viewOf = (sources) => pageOf(sources).scores!.views[0];
const figuresOf = (child) => partsOf(child, ({ plot }) => plot);
const shortlistsOf = ({ shortlists }) =>
  Object.fromEntries(Object.entries(shortlists).map(([list, firms]) => [list, firms.map(({ name }) => name)]));

const HISTORY = [
  'A,2024-03-29,1,ok,1,0.16',
  'A,2024-01-31,1,ok,3,0.0013',
  'A,2024-02-29,1,ok,2.5,0.0062',
  'B,2024-02-29,1,ok,4,3e-5',
  'B,2024-03-29,1,ok,4.25,1e-5',
  'FAILED,2024-02-29,1,ok,2,0.023',
  'FAILED,2024-03-29,1,not-converged,,',
  'FREE,2024-02-29,1,ok,9,1e-19',
  'FREE,2024-03-29,1,no-debt,,0',
  'GONE,2023-09-29,1,ok,1,0.16',
  'GONE,2023-10-31,1,ok,-3,0.9987',
  'NEVER,,1,too-few-observations,,',
];

test('typed columns in memory give the page that their file gives', async () => {
  const columns = {
    firm: ['A', 'A', 'FREE', 'NEVER'],
    date: ['2024-01-31', '2024-02-29', '2024-02-29', undefined],
    horizon: 1,
    status: ['ok', 'ok', 'no-debt', 'too-few-observations'],
    dd: Float64Array.of(3, 2.5, Infinity, NaN),
    pd: Float64Array.of(0.0013, 0.0062, 0, NaN),
  };
  const written = await scores(HISTORY[1], HISTORY[2], 'FREE,2024-02-29,1,no-debt,,0', HISTORY[11]);
  const held = await readScoreRows(await readTable({ columns }));
  expect(serialise(scoresContent({ scores: held }))).toBe(serialise(scoresContent({ scores: written })));
});

describe('a history', () => {
  test("compares with each firm's previous date, whatever the order of rows", async () => {
    const latest = latestScores(viewOf({ scores: await scores(...HISTORY) }));
    expect([...latest.keys()]).toEqual(['GONE', 'A', 'B', 'FREE', 'FAILED', 'NEVER']);
    expect(latest.get('A')).toMatchObject({ dd: 1, previous: { dd: 2.5 }, change: -1.5 });
    expect(latest.get('FREE')).toMatchObject({ dd: Infinity, pd: 0, change: NaN, status: 'no-debt' });
  });

  test('keeps a firm whose scores have ended out of the lists and the tiles', async () => {
    const view = viewOf({ scores: await scores(...HISTORY) });
    const { counts, overview } = view;
    expect(shortlistsOf(view)).toEqual({
      charted: [],
      riskiest: ['A', 'B'],
      'Largest falls in distance': ['A'],
      'Other large rises in PD': [],
      'Largest rises in distance': ['B'],
      stale: ['GONE'],
      defaulted: [],
    });
    expect(counts).toMatchObject({ all: 6, scored: 3, stale: 1, 'without a score': 2, 'in default': 0 });
    expect(counts).toMatchObject({ 'at 1% or more': 1, 'newly at 1% or more': 1, riskier: 1, safer: 1 });
    expect(textsOf(overview.tiles, 'value')[2]).toBe('2.63');
    expect(tablesOf(overview.tallies)[1]).toMatchObject([{ Flag: 'stale', Firms: '1' }]);
    expect(tablesOf(overview.alerts)[0][0]).toMatchObject({ Firm: 'FAILED', Alerts: 'lost: not-converged' });
    const { numbers, tips } = figuresOf(overview.charts)[1];
    expect(tips.points.map(({ y }, at) => `${numbers[1 + at][0]} ${y}`)).toEqual([
      '2023-09-29 1',
      '2023-10-31 -3',
      '2024-01-31 3',
      '2024-02-29 3.25',
      '2024-03-29 2.625',
    ]);
  });
});

describe('a previous file', () => {
  test('comes before the history, and names the firms that have left', async () => {
    const previous = await scores('A,2024-03-28,1,ok,1.2,0.12', 'LEFT,2024-03-28,1,ok,5,3e-7');
    const view = viewOf({ scores: await scores(...HISTORY), previous });
    expect(latestScores(view).get('A')).toMatchObject({ previous: { dd: 1.2 }, change: -0.2 });
    expect(latestScores(view).get('B')!.change).toBeNaN();
    expect(tablesOf(view.overview.alerts)[0][0]).toMatchObject({ Firm: 'LEFT', Alerts: 'lost: absent' });
  });

  test('is paired as changes pairs it: across a name that a spreadsheet altered, and not across horizons', async () => {
    const changeOf = async (now: string, before: string) =>
      viewOf({ scores: await scores(now), previous: await scores(before) }).firms[0].change;
    expect(await changeOf('001234,2024-03-29,1,ok,2,0.02', '1234,2024-03-28,1,ok,3,0.001')).toBe(-1);
    expect(await changeOf('A,2024-03-29,1,ok,2,0.02', 'A,2024-03-28,5,ok,1,0.16')).toBeNaN();
  });

  test('is matched by horizon, with a note for one that it lacks', async () => {
    const content = pageOf({
      scores: await scores('A,2024-03-29,1,ok,2,0.02', 'A,2024-03-29,5,ok,1,0.16'),
      previous: await scores('A,2024-03-28,5,ok,1.5,0.07'),
    });
    expect(content.scores!.views.map((view) => latestScores(view).get('A')!.change)).toEqual([NaN, -0.5]);
    expect(content.notes.join()).toContain('lacks 1 of the 2');
  });

  test('is refused if it is the later one', async () => {
    const sources = { scores: await scores('A,2024-03-28,1,ok,2,0.02'), previous: await scores(...HISTORY) };
    expect(() => scoresContent(sources)).toThrow('Give `previous` the earlier file');
  });
});

test("firms' own maturities make one view, and repeated rows are noted", async () => {
  const content = pageOf({ scores: await scores('A,,1,ok,2,0.02', 'B,,2.5,ok,3,0.001', 'B,,2.5,ok,4,3e-5') });
  expect(content.scores!.views.map(({ horizon }) => horizon)).toEqual([NaN]);
  expect(latestScores(content.scores!.views[0]).get('B')).toMatchObject({ horizon: 2.5, dd: 4 });
  expect(content.notes.join()).toContain('1 row left out');
});

test('a rise in PD is listed even when safer firms have moved farther', async () => {
  const safe = Array.from({ length: 9 }, (_, at) => [
    `S${at},2024-01-31,1,ok,20,1e-89`,
    `S${at},2024-02-29,1,ok,15,1e-51`,
  ]);
  const rows = await scores(...safe.flat(), 'R,2024-01-31,1,ok,1,0.16', 'R,2024-02-29,1,ok,0.5,0.31');
  expect(shortlistsOf(viewOf({ scores: rows }))['Other large rises in PD'][0]).toBe('R');
});

test('firms and their moves are ranked by the forecast, whatever the distance says', async () => {
  const lines = [
    'NOISY,2024-01-31,5,1e-7,0.002',
    'NOISY,2024-02-29,1,0.16,0.0019',
    'WORSE,2024-01-31,3,0.001,0.01',
    'WORSE,2024-02-29,3.1,0.001,0.03',
  ];
  const view = viewOf({ scores: await rowsOf(['firm,date,dd,pd,pd_forecast', ...lines].join('\n')) });
  expect(shortlistsOf(view)).toMatchObject({
    riskiest: ['WORSE', 'NOISY'],
    'Largest rises in the forecast': ['WORSE'],
    'Largest falls in the forecast': ['NOISY'],
  });
});

test('in a history, firms that have ended or defaulted are no peers, in the page or in changes', async () => {
  const firms = { A: [0.125, 5], B: [0.375, 5], ENDED: [0.4, 2], BUST: [1, 5] };
  const rows = Object.entries(firms).flatMap(([firm, [pd, months]]) =>
    Array.from(
      { length: months },
      (_, at) => `${firm},2024-0${at + 1}-28,1,0.1,${pd},${pd === 1 ? 'defaulted' : ''},Oil`,
    ),
  );
  const text = ['firm,date,dd,pd,pd_forecast,flags,sector', ...rows].join('\n');
  const peers = { by: 'sector', groups: rows.map(() => 'Oil') };
  expect(viewOf({ scores: await rowsOf(text), peers }).groups).toEqual([{ name: 'Oil', median: 0.25, firms: 2 }]);
  const changes = parseCsv(run(['changes', '-', '--by', 'sector'], text));
  expect(Object.fromEntries(changes.map(({ firm, peer_median }) => [firm, peer_median]))).toEqual({
    A: '0.25',
    B: '0.25',
    ENDED: '',
    BUST: '',
  });
});

test('a stress test is summed up by shock', async () => {
  const lines = [
    'base,A,3,0.001,0.002,BBB',
    'crash,A,2,0.02,0.02,B',
    'base,B,4,0,0.004,BB',
    'crash,B,3,0.001,0.008,BB',
  ];
  const { body } = (await stressContent(await rowsOf(['shock,firm,dd,pd,pd_forecast,rating', ...lines].join('\n'))))!;
  const [shocks, , firms] = tablesOf(body);
  expect(shocks).toMatchObject([
    { Shock: 'base', 'Mean forecast PD': '0.30%', 'At 1% or more': '0' },
    { Shock: 'crash', 'Mean forecast PD': '1.4%', 'At 1% or more': '1', Downgraded: '1' },
  ]);
  expect(firms[0]).toEqual({ Firm: 'A', base: '0.20% BBB', crash: '2.0% B ▼' });
});

test('no rounded figure looks exact', async () => {
  const latest = latestScores(viewOf({ scores: await rowsOf('firm,dd,pd,debt\nA,3,0.001,86077.1\n') }));
  expect([general(latest.get('A')!.debt), roughly(86077.1)]).toEqual(['86,077', '≈86,100']);
  expect([0, 0.003, 0.996, 1].map(percent(0))).toEqual(['0%', '<1%', '>99%', '100%']);
});

test.each([
  [150_000, /not in the table/],
  [300_000, /lack their inputs/],
  [500_000, /no charts through time/],
  [700_000, /only the latest move is explained/],
])('within %i bytes it keeps the riskiest, counts all, and says what it leaves out', async (bytes, omission) => {
  const days = ['01-31', '02-29', '03-29', '04-30', '05-31', '06-28'];
  const lines = Array.from({ length: 2000 }, (_, firm) =>
    days.map((day, at) => `F${firm},2024-${day},1,ok,${(2000 - firm + at) / 100},0.001`),
  );
  const text = serialise(scoresContent({ scores: await scores(...lines.flat()) }, undefined, bytes));
  const { scores: section, omissions } = deserialise(text);
  expect(Buffer.byteLength(text)).toBeLessThan(bytes + 1000);
  expect(omissions[0]).toMatch(omission);
  const [view] = section!.views;
  expect(figuresOf(view.overview.charts)[0].tips.points.reduce((total, { y }) => total + y, 0)).toBe(2000);
  expect(latestScores(view).get('F1999')).toMatchObject({ dd: 0.06, previous: { dd: 0.05 } });
  expect(view.firms.find(({ history }) => history)!.name).toBe('F1999');
});

test("the page's data keeps any text and any number, and holds no <", () => {
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('</script>', '<!--<script>'));
  const number = fc.oneof(fc.integer(), fc.constantFrom(NaN, Infinity, -Infinity, 1e-300));
  fc.assert(
    fc.property(fc.array(fc.oneof(text, number)), (list) => {
      expect(serialise({ list })).not.toContain('<');
      const data = { list, rows: list.map((cell, at) => ({ cell, at, empty: {} })) };
      expect(deserialise(serialise(data))).toEqual(data);
    }),
  );
});

test('a PD is readable at any size, and never rounds to a certainty', () => {
  const pds = [0, 1e-12, 3.24e-5, 1.26e-4, 0.01234, 0.5, 0.9996, 1, NaN];
  expect(pds.map(probability)).toEqual(['0', '1.0e-12', '3.2e-5', '0.013%', '1.23%', '50.0%', '>99.9%', '100%', '–']);
});

test('the curves of a stable fit are those of its law, and the sample follows them', () => {
  const values = Float64Array.from({ length: 2001 }, (_, at) => Math.tan(Math.PI * ((at + 0.5) / 2001 - 0.5)));
  const law = {
    ...fitStableLaw(values, { method: 'mcculloch' }),
    params: { alpha: 1, beta: 0, scale: 1, location: 0 },
  };
  const { body } = lawContent({ sample: { values, notes: [] }, fits: [{ law }], notes: [] });
  const drawn = (name: string) => figuresOf(body).map(({ marks }) => marks.findLast(([mark]) => mark === name)?.[1]);
  const [density, lower, upper] = drawn('line');
  const [, ...tails] = drawn('dot');
  const cauchyTail = (x: number) => Math.atan(1 / x) / Math.PI;
  for (const { x, y } of density) expect(y * Math.PI * (1 + x * x)).toBeCloseTo(1, 2);
  for (const { x, y } of [...lower, ...upper]) expect(y / cauchyTail(x)).toBeCloseTo(1, 2);
  for (const { x, y } of tails.flat()) expect(y).toBeCloseTo(cauchyTail(x), 3);
  for (const bin of drawn('rectY')[0]) {
    expect(bin.y * (bin.to - bin.x)).toBeCloseTo((Math.atan(bin.to) - Math.atan(bin.x)) / Math.PI, 2);
  }
});
