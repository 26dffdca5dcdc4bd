import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fitForecast, forecastScores, trainScores, transitionMatrix, validateScores } from '../../src/index.js';
import { firmRows, scoresOf, toCsv, weekdays } from '../engine/panels.js';
import { firmvalue, parseCsv, scratchFolder } from '../support/cli.js';
import { fixture } from '../support/reference.js';
import * as hazard from './hazard-data.js';

const scratch = scratchFolder();
const DATES = weekdays('2023-01-02', '2023-12-29');
/** B's prices stop before it files, and C is merged. */
const ROWS = [...firmRows('007', DATES), ...firmRows('B', DATES.slice(0, 200)), ...firmRows('C', DATES)];
const EVENTS = [
  { firm: '7', date: '2023-11-30', type: 'bankruptcy' },
  { firm: 'B', date: '2023-10-20', type: 'default' },
  { firm: 'C', date: '2023-06-30', type: 'merger' },
];
const defaulted = (scores) => scores.filter(({ rating }) => rating === 'D').map(({ firm, date }) => `${firm} ${date}`);

it('rates a firm D from the day of its default on, and changes nothing before', async () => {
  const options = {
    every: 'month',
    horizons: [1, 3],
    cds: true,
    grades: [{ grade: 'good', max_pd_forecast: 0.9 }, { grade: 'bad' }],
  } as const;
  const [plain, marked] = [await scoresOf(ROWS, options), await scoresOf(ROWS, { ...options, events: EVENTS })];
  expect(new Set(defaulted(marked))).toEqual(new Set(['007 2023-11-30', '007 2023-12-29']));
  const state = {
    rating: 'D',
    pdForecast: 1,
    pdThroughCycle: 1,
    flags: ['defaulted'],
    grade: 'bad',
    cdsSpread: undefined,
  };
  marked.forEach((score, at) => expect(score).toEqual({ ...plain[at], ...(score.rating === 'D' && state) }));
});

it('knows on the as-of date of a default that came after the last price', async () => {
  expect(defaulted(await scoresOf(ROWS, { events: EVENTS }))).toEqual(['007 2023-12-29', 'B 2023-10-06']);
  expect(defaulted(await scoresOf(ROWS, { events: EVENTS, asOf: '2023-10-19' }))).toEqual([]);
});

it('leaves such rows out of a validation, and keeps them in default under a trained model', async () => {
  const nights = [
    ...(await scoresOf(ROWS, { events: EVENTS, asOf: '2023-06-30' })),
    ...(await scoresOf(ROWS, { events: EVENTS })),
  ];
  const { series } = await validateScores(nights, {
    events: EVENTS,
    score: 'pd_forecast',
    outcomesUntil: '2025-01-01',
  });
  expect(series[0]).toMatchObject({ observations: 4, defaults: 2 });
  const rows = await forecastScores(
    nights.map((row) => ({ ...row, profit: 0 })),
    { forecast: fixture('stored/forecast-1.json') },
  );
  expect(defaulted(rows.rows ?? rows)).toEqual(['007 2023-12-29', 'B 2023-10-06']);
});

it('takes the events as a file, also under a shock', () => {
  const events = join(scratch, 'events.csv');
  writeFileSync(events, toCsv(EVENTS as never));
  const { stdout, stderr } = firmvalue(['stress', '-', '--events', events, '--shock', 'equity=+50%'], {
    input: toCsv(ROWS),
  });
  expect(parseCsv(stdout).map(({ rating }) => rating === 'D')).toEqual([true, true, true, true, false, false]);
  expect(stderr).toContain('the panel has 2 of its 2 defaulted firms');
});

it("takes the D of a table's own scale for no default", async () => {
  const graded = hazard.ROWS.map((row, at) => ({ ...row, rating: 'ABCDE'[at % 5] }));
  const options = { ...hazard.PLAIN, events: hazard.EVENTS };
  const results = async (rows) => [
    (await trainScores(rows, options)).model.years,
    fitForecast(rows, hazard.EVENTS, hazard.PLAIN).years,
    (await validateScores(rows, { events: hazard.EVENTS, score: 'dd' })).series[0].observations,
    (await forecastScores(rows, { forecast: fixture('stored/forecast-1.json') })).rows.map((row) => row.pdForecast),
  ];
  expect(await results(graded)).toEqual(await results(hazard.ROWS));
});

const MARKS = [{ rating: 'D', forecastTier: 'market' }, { flags: ['stale', 'defaulted'] }];

describe.each(MARKS)('a row with %j is in default', (mark) => {
  const row = (firm: string, date: string, dd: number) => ({ firm, date, dd, profit: 0, rating: 'B' });
  const scores = [row('A', '2020-12-31', 1), row('B', '2020-12-31', 2), row('C', '2020-12-31', 3)];
  const options = { events: [{ firm: 'B', date: '2021-06-30' }], outcomesUntil: '2023-01-01' };

  it('in a validation, which says so where no event confirms it', async () => {
    const { series, notes } = await validateScores([...scores, { ...row('E', '2020-12-31', 0), ...mark }], options);
    expect(series[0]).toMatchObject({ observations: 3, afterEvent: 1, statistics: { validation: { auc: 0.5 } } });
    expect(notes.at(-1)).toMatch(/no default for 1 firm with the rating D or the flag defaulted: E/);
  });

  it('and does not replace the score that was known on its date', async () => {
    const { series } = await validateScores([...scores, { ...row('B', '2020-12-31', -9), ...mark }], options);
    expect(series[0]).toMatchObject({ observations: 3, statistics: { validation: { auc: 0.5 } } });
  });

  it('under a trained model', async () => {
    const { rows } = await forecastScores([{ ...scores[0], ...mark }], { forecast: fixture('stored/forecast-1.json') });
    expect(rows[0].pdForecast).toBe(1);
  });

  it('in training', async () => {
    const rows = [{ ...row('halted', '2012-12-31', -9), ...mark }, ...hazard.ROWS];
    const { model } = await trainScores(rows, { ...hazard.PLAIN, events: hazard.EVENTS });
    for (const { years } of [model, fitForecast(rows, hazard.EVENTS, hazard.PLAIN)]) {
      expect(years[0].default.rows).toBe(hazard.EXPECTED.withExits.years[0].default.rows);
    }
  });

  it('in a transition', async () => {
    const { rows } = await transitionMatrix([scores[0], { ...row('A', '2021-12-31', 0), ...mark }]);
    expect(rows.filter(({ count }) => count > 0)).toEqual([{ from: 'B', to: 'D', count: 1, share: 1 }]);
  });
});
