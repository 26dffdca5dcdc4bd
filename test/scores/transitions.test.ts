import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { transitionMatrix, type Transitions } from '../../src/index.js';
import { startService } from '../server/support.js';
import { CHROMIUM, launchChromium } from '../support/browser.js';
import { firmvalue, parseCsv, scratchFolder } from '../support/cli.js';

const QUARTERS = [2020, 2021, 2022].flatMap((year) =>
  ['03-31', '06-30', '09-30', '12-30'].map((day) => `${year}-${day}`),
);

/** A rating for each quarter from the first. A dot is no row, a dash a row without a rating, and a star marks it stale. */
const history = (firms: Record<string, string>) =>
  Object.entries(firms).flatMap(([firm, ratings]) =>
    ratings.split(' ').flatMap((rating, at) => {
      const flags = rating.endsWith('*') ? 'stale' : '';
      return rating === '.'
        ? []
        : { firm, date: QUARTERS[at], rating: rating.replace(/[-*]/, ''), flags, sector: firm[0] };
    }),
  );

const SCORES = history({
  steady: 'A A A A A A A A A A A A',
  slides: 'A A A A BB BB BB BBB B B B B',
  leaves: 'A A A A A',
  halts: 'B B B B B B B B* B*',
  fails: 'B B B B CCC CCC CCC CCC CCC',
  marked: '. . . . B B B B D D D D',
  gap: 'B B B B B B BB - BB BB BB BB',
});
const EVENTS = [{ firm: 'fails', date: '2021-12-31' }];
// By hand, from the ends of 2020 and 2021. A firm that left, halted or failed in 2021 is not in the second cohort.
const MOVES = ['A A 2', 'A BBB 1', 'A NR 1', 'BBB B 1', 'BB BB 1', 'B BB 1', 'B D 2', 'B NR 1'];

const movesOf = ({ rows }: Pick<Transitions, 'rows'>) =>
  rows
    .filter(({ count }) => count > 0)
    .map(({ group, from, to, count }) => [group ?? [], from, to, count].flat().join(' '));

test('each cohort ends in a rating, in D or in NR, and the shares add up to 1', async () => {
  const found = await transitionMatrix(SCORES, { events: EVENTS });
  expect(movesOf(found)).toEqual(MOVES);
  expect(found).toMatchObject({ cohorts: ['2020-12-31', '2021-12-31'], notes: [] });
  expect(found.rows.filter(({ from }) => from === 'B').map(({ share }) => share)).toEqual([
    0, 0, 0, 0, 0.25, 0, 0, 0.5, 0.25,
  ]);
});

test('the order of the rows, other horizons and shocks change nothing', async () => {
  const shocked = SCORES.map((row) => ({ ...row, shock: 'crash', rating: 'CCC' }));
  const rows = [...SCORES.toReversed(), ...SCORES].map((row) => ({ ...row, shock: 'base' }));
  expect(movesOf(await transitionMatrix([...rows, ...shocked], { events: EVENTS }))).toEqual(MOVES);
});

test('a longer transition, shorter periods and groups', async () => {
  const twoYears = await transitionMatrix(SCORES, { events: EVENTS, years: 2, by: 'sector' });
  expect(movesOf(twoYears)).toEqual(['f B D 1', 'g B BB 1', 'h B NR 1', 'l A NR 1', 's A A 1', 's A B 1']);
  const slides = history({ slides: 'A A A A BB BB BB BBB' });
  const quarterly = await transitionMatrix(slides, { every: 'quarter', years: 0.5 });
  expect(movesOf(quarterly)).toEqual(['A A 2', 'A BB 2', 'BB BBB 1', 'BB BB 1']);
  expect(quarterly.notes.join()).toMatch(/No default is known.*cohorts overlap/);
});

test('a history that shows some defaults is not taken to show them all', async () => {
  const rows = history({ steady: 'A A A A A A A A', fails: 'B B B B B D* D* D*', halts: 'B B B B B' });
  expect((await transitionMatrix(rows)).notes.join()).toMatch(/failed after its last rating .* not in D/);
  const known = await transitionMatrix(rows, { events: [{ firm: 'halts', date: '2021-12-01' }] });
  expect(known.notes.join()).not.toMatch(/not in D/);
});

test("a night's D on the date of an old price does not bring the default forward", async () => {
  const rows = [
    ...history({ steady: 'A A A A A A A A A A A A', halts: 'B B B B B B B B' }),
    ...history({ halts: '. . . . . . . D*' }),
  ];
  const found = await transitionMatrix(rows, { events: [{ firm: 'halts', date: '2022-05-02' }] });
  expect(movesOf(found)).toEqual(['A A 2', 'B B 1', 'B D 1']);
});

test('a year that has barely begun does not make every firm NR', async () => {
  const found = await transitionMatrix(history({ steady: 'A A A A A A A A A' }));
  expect([found.cohorts, movesOf(found)]).toEqual([['2020-12-31'], ['A A 1']]);
});

test.each([
  [history({ a: 'A', b: '. B' }), {}, /has one date for each firm, up to 2020-06-30, and a transition needs two/],
  [history({ a: '- -' }), {}, /has no ratings: its column rating is empty/],
  [[{ firm: 'a', date: '2020-03-31', dd: 2 }], {}, /has no ratings: it has no column rating/],
  [history({ a: 'A BBB+' }), {}, /rating is "BBB\+"/],
  [history({ a: 'A A A A' }), {}, /from 2020-03-31 to 2020-12-30, so no firm can be followed for 1 year/],
  [SCORES, { years: 0.5 }, /no whole number of years/],
  [SCORES, { by: 'country' }, /no column country/],
])('a refusal names its cause: %#', (scores, options, cause) =>
  expect(transitionMatrix(scores, options)).rejects.toThrow(cause),
);

test('the command writes rows, and shows a person the matrix on a terminal and a page', () => {
  const input = SCORES.map((row) =>
    JSON.stringify(row.firm === 'fails' && row.date > '2021-12' ? { ...row, rating: 'D' } : row),
  ).join('\n');
  const rows = parseCsv(firmvalue(['transitions', '-'], { input }).stdout);
  expect(Object.keys(rows[0])).toEqual(['from', 'to', 'count', 'share']);
  expect(movesOf({ rows: rows as never })).toEqual(MOVES);
  const page = join(scratchFolder(), 'page.html');
  const { stdout } = firmvalue(['transitions', '-', '--format', 'table', '--report', page], { input });
  expect(stdout).toMatch(
    /\nfrom +AAA +AA +A +BBB +BB +B +CCC +D +NR +count\nA +0 +0 +50.0% +25.0% +0 +0 +0 +0 +25.0% +4\n/,
  );
  expect(readFileSync(page, 'utf8')).toContain('Rating transitions');
});

test.skipIf(!CHROMIUM)('the page draws the shares and the counts, and a group stays text', async () => {
  const path = join(scratchFolder(), 'groups.html');
  const input = JSON.stringify(SCORES.map((row) => ({ ...row, sector: '<b>Oil</b>' })));
  firmvalue(['transitions', '-', '--by', 'sector', '--report', path], { input });
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(pathToFileURL(path).href);
  expect(await page.locator('h2').first().textContent()).toBe('<b>Oil</b>: shares');
  const firstRow = (table: number) =>
    page.locator('tbody').nth(table).locator('tr').first().locator('td').allTextContents();
  expect(await firstRow(0)).toEqual('A 0 0 50.0% 25.0% 0 0 0 0 25.0% 4'.split(' '));
  expect(await firstRow(1)).toEqual('A 0 0 2 1 0 0 0 0 1 4'.split(' '));
});

test('the service counts rows, and says how it read them', async () => {
  const { post } = await startService();
  const answer = await (await post('/v1/transitions', { scores: SCORES, events: EVENTS })).json();
  expect(movesOf(answer)).toEqual(MOVES);
  expect(answer.notes[0]).toMatch(new RegExp(`^the scores: .*${SCORES.length} rows`));
});
