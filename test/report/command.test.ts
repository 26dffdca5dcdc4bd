import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { commandLine } from '../../src/cli/page.js';
import { validateRows } from '../../src/commands/report/validation.js';
import { parseIsoDate } from '../../src/dates.js';
import { packageVersion } from '../../src/package-files.js';
import { firmvalue, parseCsv, ROOT, scratchFolder } from '../support/cli.js';
import { EVENTS, latestScores, pageIn, PANEL, rowsOf, run, tablesOf } from './pages.js';

const folder = scratchFolder();
const file = (name: string) => join(folder, name);
const SCORE = ['score', PANEL, '--every', 'quarter', '--method', 'kmv,naive', '--horizon', '0.5,1'];
const [SCORES, PAGE] = [file('scores.csv'), file('page.html')];

beforeAll(() => {
  run([...SCORE, '--output', SCORES]);
  run(['report', SCORES, '--output', PAGE]);
});

test('the page holds the scores of the file, and opens on one year', () => {
  const section = pageIn(PAGE).scores!;
  const latest = latestScores(section.views[section.mainView]);
  const rows = parseCsv(readFileSync(SCORES, 'utf8')).filter(
    ({ date, method, horizon, status }) =>
      date === '2025-12-31' && method === 'kmv' && horizon === '1.0' && status === 'ok',
  );
  expect(rows.length).toBeGreaterThan(5);
  for (const { firm, dd, pd } of rows) {
    const score = latest.get(firm)!;
    expect(score.dd).toBeCloseTo(Number(dd), 3);
    expect(score.pd / Number(pd)).toBeCloseTo(1, 2);
  }
});

test.each(['json', 'jsonl', 'parquet', 'csv.gz'])(
  '%s gives the same page, by report and by score --report',
  (ending) => {
    run([...SCORE, '--output', file(`scores.${ending}`), '--report', file('direct.html')]);
    run(['report', file(`scores.${ending}`), '--output', file('later.html')]);
    expect(pageIn(file('direct.html')).scores).toEqual(pageIn(PAGE).scores);
    expect(pageIn(file('later.html')).scores).toEqual(pageIn(PAGE).scores);
  },
);

test('--report leaves standard output as it was, and report works in a pipe', () => {
  const table = [...SCORE, '--format', 'table'];
  expect(run([...table, '--report', file('table.html')])).toBe(run(table));
  writeFileSync(file('piped.html'), run(['report', '-'], readFileSync(SCORES, 'utf8')));
  for (const name of ['table.html', 'piped.html']) expect(pageIn(file(name)).scores).toEqual(pageIn(PAGE).scores);
});

test('the page records what made it, but no password', () => {
  expect(pageIn(PAGE).provenance).toMatchObject({
    version: packageVersion(),
    command: `firmvalue report ${SCORES} --output ${PAGE}`,
    inputs: [{ name: SCORES, file: { bytes: readFileSync(SCORES).length } }],
  });
  expect(commandLine(['score', 'my file.csv', '--queue=redis://me:p@ss@queue.invalid:6379/2?password=x'])).toBe(
    "firmvalue score 'my file.csv' --queue=redis://queue.invalid:6379/2",
  );
});

test('--events adds what validate finds', async () => {
  run(['report', SCORES, '--events', EVENTS, '--output', file('events.html')]);
  const expected = parseCsv(run(['validate', SCORES, '--events', EVENTS, '--report', file('validation.html')]));
  const forecast = parseCsv(run(['validate', SCORES, '--events', EVENTS, '--score', 'pd_forecast']))[0];
  const events = parseCsv(readFileSync(join(ROOT, EVENTS), 'utf8')).map(({ firm, date }) => [firm, parseIsoDate(date)]);
  const { series } = validateRows(
    await rowsOf(readFileSync(SCORES, 'utf8')),
    new Map(events),
    parseIsoDate('2025-12-31')!,
  );
  const aucs = [forecast, ...expected].map(({ auc }) => Number(auc));
  expect(series.map(({ statistics }) => statistics!.validation.auc)).toEqual(aucs);
  const summary = (name: string) => tablesOf(pageIn(file(name)).body)[0];
  expect(summary('events.html').map(({ AUC }) => AUC)).toEqual(aucs.map((auc) => auc.toFixed(3)));
  expect(summary('validation.html').map(({ AUC }) => AUC)).toEqual(aucs.slice(1).map((auc) => auc.toFixed(3)));
  run(['report', SCORES, '--events', EVENTS, '--outcomes-until', '2027-12-31', '--output', file('later.html')]);
  const counted = (name: string) => Number(summary(name)[0].Scores);
  expect(counted('later.html')).toBeGreaterThan(counted('events.html'));
});

test.each([
  [['report', PANEL], /has no column dd\. Give the output of firmvalue score/],
  [['report', SCORES, '--output', SCORES], /would replace the file given as scores/],
  [['report', '-', '--previous', '-'], /Standard input can be read once/],
  [['score', PANEL, '--output', SCORES, '--report', SCORES], /would replace the file given as --output/],
  [['score', PANEL, '--report', file('absent/page.html')], /does not exist/],
  [['score', PANEL, '--report', '-'], /needs a file/],
  [['score', PANEL, '--dry-run', '--report', file('dry.html')], /cannot be used with/],
])('%j is refused before anything is written', (args, message) => {
  const before = readFileSync(SCORES, 'utf8');
  const { status, stdout, stderr } = firmvalue(args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(message);
  expect(readFileSync(SCORES, 'utf8')).toBe(before);
  expect(existsSync(file('dry.html'))).toBe(false);
});

test("the chart library is in the page's script alone, with its licence", () => {
  const scripts = readdirSync(join(ROOT, 'dist')).filter((name) => /\.c?js$/.test(name));
  const withPlot = scripts.filter((name) =>
    readFileSync(join(ROOT, 'dist', name), 'utf8').includes('@observablehq/plot'),
  );
  expect(withPlot).toEqual(['report.browser.js']);
  expect(readFileSync(PAGE, 'utf8')).toMatch(/@observablehq\/plot:\s+Copyright [^\n]*Observable/);
});
