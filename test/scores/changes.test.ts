import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { compareRuns, type CompareRunsOptions, type ScoreChange } from '../../src/index.js';
import { file, lines } from '../input/support.js';
import { pageOf, textOf } from '../report/pages.js';
import { expectRefusal, startService } from '../server/support.js';
import { firmvalue, parseCsv, scratchFolder } from '../support/cli.js';
import * as kernelSplit from '../../src/core/kernel/model-kernel.js';
import { renderReport } from '../../src/index.js';

const HEADER = 'firm,flags,pd_forecast,rating,sector,date,model,method,horizon,dd,pd';
const night = (date: string, ...rows: string[]) =>
  lines(HEADER, ...rows.map((row) => `${row},${date},merton,kmv,1,2,0.02`));
const MONDAY = night(
  '2025-03-03',
  'calm,,0.002,BBB,x',
  'gone,,0.001,BBB,x',
  'old,,0.001,BBB,y',
  'failed,,0.001,BBB,y',
  'tiny,,0.0002,AA,x',
  'jumps,,0.004,BB,x',
  'crosses,,0.019,B,y',
  'high,,0.05,B,y',
  '007,,0.003,BB,',
);
const TUESDAY = night(
  '2025-03-04',
  'calm,,0.002,BBB,x',
  'old,stale,0.001,BBB,y',
  'failed,,,,y',
  'tiny,,0.0006,A,x',
  'jumps,,0.008,BB,x',
  'crosses,,0.021,B,y',
  'high,,0.04,B,y',
  '7,,0.0029,BB,',
  'born,,0.001,BBB,x',
);
const ALERTS = [
  'jumps jumped',
  'crosses crossed',
  'tiny downgraded',
  'calm',
  'old lost',
  '7',
  'high',
  'failed lost',
  'gone lost',
  'born new',
];

const alertsOf = (changes: ScoreChange[]) => changes.map(({ firm, alerts }) => [firm, ...alerts].join(' '));
const compare = (now: string, before?: string, options: CompareRunsOptions = {}) =>
  compareRuns(file(now), before === undefined ? undefined : file(before), { above: 0.02, ...options });

describe('two runs', () => {
  test('give every firm of either, the largest rise first, however they are given', async () => {
    const sunday = night('2025-03-02', 'calm,,0.5,CCC,x').replace('sector', 'country');
    const listed = compareRuns(
      [sunday, MONDAY, TUESDAY].map((text) => file(text)),
      undefined,
      { above: 0.02 },
    );
    for (const changes of [compare(TUESDAY, MONDAY), compare(sunday + MONDAY + TUESDAY), listed]) {
      expect(alertsOf(await changes)).toEqual(ALERTS);
    }
  });

  test('that are the same raise no alert, and one without rows loses every firm', async () => {
    expect((await compare(TUESDAY + TUESDAY)).flatMap(({ alerts }) => alerts)).toEqual([]);
    expect((await compare(MONDAY + HEADER)).map(({ alerts }) => alerts.join())).toEqual(new Array(9).fill('lost'));
  });

  test('of stress are compared without their shocks', async () => {
    const stressed = (text: string) =>
      `shock,${text.replace(/\n(.+)/g, (_, row) => `\nbase,${row}\ncrash,${row.replace(/0\.0+/, '0.5')}`)}`;
    expect(alertsOf(await compare(MONDAY + stressed(TUESDAY)))).toEqual(ALERTS);
    expect(alertsOf(await compare(stressed(MONDAY) + stressed(TUESDAY)))).toEqual(ALERTS);
  });

  test('rank a firm among its peers', async () => {
    const changes = await compare(TUESDAY, MONDAY, { by: 'sector' });
    expect(changes[0]).toMatchObject({ firm: 'jumps', sector: 'x', peerRank: 0.75, peerMedian: 0.0015 });
    // The stale firm of sector y is no peer.
    expect(changes[1].peerMedian).toBeCloseTo((0.021 + 0.04) / 2, 15);
    expect(changes.filter(({ peerRank }) => peerRank === undefined).map(({ firm }) => firm)).toEqual([
      'old',
      '7',
      'failed',
      'gone',
    ]);
  });

  test('are compared on pd if either has no forecast', async () => {
    const [change] = await compare(
      night('2025-03-04', 'A,,0.001,BBB,x'),
      'firm,model,method,horizon,dd,pd\nA,merton,kmv,1,3,0.005',
    );
    expect(change).toMatchObject({ pd: 0.02, previousPd: 0.005, alerts: ['jumped'] });
  });

  test('pair a maturity that runs down, but not two horizons that were asked for', async () => {
    const at = (date: string, horizon: number) => night(date, 'A,,0.001,BBB,x').replace('kmv,1', `kmv,${horizon}`);
    expect(alertsOf(await compare(at('2025-03-04', 0.996), at('2025-03-03', 1)))).toEqual(['A']);
    expect(alertsOf(await compare(at('2025-03-04', 5), at('2025-03-03', 1)))).toEqual(['A lost', 'A new']);
  });

  test('may have different models', async () => {
    const kou = night('2025-03-04', 'A,,0.001,BBB,x').replace('merton,kmv', 'kou,mle');
    expect(alertsOf(await compare(kou, night('2025-03-03', 'A,,0.001,BBB,x')))).toEqual(['A lost', 'A new']);
  });

  test('are refused in the wrong order, and one alone is no history', async () => {
    await expect(compare(MONDAY, TUESDAY)).rejects.toMatchObject({ code: 'invalid-value', option: 'previous' });
    await expect(compare(TUESDAY + MONDAY)).rejects.toThrow('oldest first');
    await expect(compare(MONDAY)).rejects.toMatchObject({ code: 'missing-option', option: 'previous' });
  });
});

describe('neighbouring files that share no firm are one run', () => {
  const shards = (text: string) =>
    [0, 1].map((shard) =>
      lines(
        HEADER,
        ...text
          .trim()
          .split('\n')
          .slice(1)
          .filter((row) => Number(row >= 'h') === shard),
      ),
    );
  const [monday, tuesday] = [MONDAY, TUESDAY].map(shards);
  const sorted = async (now: string[], before?: string[]) =>
    alertsOf(
      await compareRuns(
        now.map((text) => file(text)),
        before?.map((text) => file(text)),
        { above: 0.02 },
      ),
    ).sort();

  test('on either side, in one list, joined end to end, and beside an empty shard', async () => {
    const sunday = shards(MONDAY.replaceAll('03-03', '03-02').replaceAll('0.0', '0.5'));
    const empty = lines(HEADER);
    for (const found of [
      sorted(tuesday, [...sunday, ...monday]),
      sorted([...sunday, ...sunday, ...monday, ...tuesday]),
      sorted([[...monday, ...tuesday].join('')]),
      sorted([...monday, empty, ...tuesday, empty]),
      sorted([TUESDAY, empty], [MONDAY, empty]),
    ]) {
      expect(await found).toEqual(ALERTS.toSorted());
    }
  });

  test("and a shard that tonight's run lacks loses its firms", async () => {
    expect(await sorted([...monday, tuesday[0]])).toEqual(await sorted([tuesday[0]], [MONDAY]));
    expect(await sorted([...monday, tuesday[0]])).toContain('jumps lost');
  });

  test('in a report too', async () => {
    const page = await renderReport([...monday, ...tuesday].map((text) => file(text)));
    expect(textOf(pageOf(page).scores!.views[0].overview.alerts)).toMatch(/(?<!\d)3 lost/);
  });
});

test.each([
  { lambda: 1e308 },
  { lambda: 1e6 },
  { sigma: 1e308 },
  { sigma: 1e-300 },
  { eta1: 1 + 1e-12 },
  { rate: 1e12 },
])('a row with %o never reaches the kernel', async (absurd) => {
  const terms = { equity: 30, debt: 70, asset: 98, drift: 0.05, rate: 0.03, horizon: 1, dd: 2, pd: 0.02 };
  const row = { firm: 'A', model: 'kou', method: 'mle', sigma: 0.2, lambda: 5, p: 0.3, eta1: 40, eta2: 20, ...terms };
  const split = vi.spyOn(kernelSplit, 'callSplit').mockReturnValue(undefined);
  await compareRuns([{ ...row, ...absurd }], [row]);
  expect(split).not.toHaveBeenCalled();
  await compareRuns([row], [row]);
  expect(split).toHaveBeenCalledOnce();
  split.mockRestore();
});

test('a history passes over a date that few firms have, and a firm that stopped raises no alert', async () => {
  const parts = [
    night('2025-01-31', 'A,,0.002,BBB,x', 'B,,0.002,BBB,x', 'C,,0.002,BBB,x'),
    night('2025-02-28', 'A,,0.003,BBB,x', 'B,,0.002,BBB,x', 'D,,0.2,CCC,x'),
    night('', 'E,,,,x'),
    night('2025-03-12', 'B,,0.03,B,x'),
    night('2025-03-31', 'A,,0.004,BBB,x'),
  ];
  const changes = await compare(HEADER + parts.map((part) => part.slice(HEADER.length)).join(''));
  expect(
    changes.map(({ firm, previousDate, date, alerts }) => [firm, previousDate, date, ...alerts].join(' ')),
  ).toEqual([
    'B 2025-02-28 2025-03-12 crossed jumped downgraded',
    'A 2025-02-28 2025-03-31',
    'C 2025-01-31 2025-01-31',
    'D 2025-02-28 2025-02-28',
    'E  ',
  ]);
});

// From mpmath at 40 digits, by walking all 5,040 orders.
test('a move with dividends splits as an independent calculation does', async () => {
  const header = 'firm,pd,model,method,equity,debt,sigma,drift,rate,horizon,dividend_yield,asset,dd';
  const before = 'A,0.1,merton,kmv,40,100,0.2,0.05,0.03,2,0.02,132.27494395634005,1.1588926135346365';
  const after = 'A,0.7,merton,kmv,25,110,0.26,-0.02,0.045,3,0.07,105.98326237690057,-0.5425065400757234';
  const [change] = await compare(lines(header, after, 'B,0.1,merton,kmv,,,,,,1,,,'), lines(header, before));
  const parts = Object.entries(change).flatMap(([name, part]) => (name.startsWith('part') ? part : []));
  const expected = [
    -0.41686704752695053, -0.08551379025655835, -0.26210015606943726, -0.484926637350276, -0.07098144049406385,
    -0.27135721692723874, -0.10965286498583514,
  ];
  expect(parts).toEqual(expected.map((part) => expect.closeTo(part, 10)));
});

describe('firmvalue changes', () => {
  const monday = join(scratchFolder(), 'monday.csv');
  writeFileSync(monday, MONDAY);

  test('writes the table, and under --strict exits with 1 on an alert other than new', () => {
    const { status, stdout, stderr } = firmvalue(['changes', '-', '--previous', monday, '--above', '2%', '--strict'], {
      input: TUESDAY,
    });
    expect(parseCsv(stdout).map(({ firm, alerts }) => `${firm} ${alerts}`.trim())).toEqual(ALERTS);
    expect([status, stderr]).toEqual([1, expect.stringContaining('3 firms lost: "old", "failed", "gone"')]);
    const input = `${MONDAY}born,,0.001,BBB,x,2025-03-03,merton,kmv,1,2,0.02`;
    expect(firmvalue(['changes', monday, '-', '--strict'], { input }).status).toBe(0);
  });

  test('shows a person the alerts, and then the causes', () => {
    const { stdout } = firmvalue(['changes', '-', '--format', 'table'], { input: MONDAY + TUESDAY });
    expect(stdout).toMatch(/^firm +pd_forecast +previous_pd_forecast.*\njumps .* jumped\n[^]*Why the distance/);
  });
});

test('the service compares rows, and names its own fields in a refusal', async () => {
  const { post } = await startService();
  const [scores, previous] = [parseCsv(TUESDAY), parseCsv(MONDAY)];
  const { changes } = await (await post('/v1/changes', { scores, previous, options: { above: 0.02 } })).json();
  expect(alertsOf(changes)).toEqual(ALERTS);
  await expectRefusal(post('/v1/changes', { scores }), 400, 'previous as rows');
  await expectRefusal(post('/v1/changes', { scores: ['examples/simulated-panel.csv'] }), 400, 'an object for each row');
});
