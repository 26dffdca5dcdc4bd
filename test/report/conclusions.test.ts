/** The sentences that open the pages of `validate` and `train`. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { validateScores } from '../../src/commands/validate/command.js';
import { scratchFolder } from '../support/cli.js';
import { pageIn, run, tablesOf, textsOf } from './pages.js';

const folder = scratchFolder();

/** 100 firms, of which the 14 with the lowest distances default. */
function firms(sector: string, pd: number, sign = 1) {
  return Array.from({ length: 100 }, (_, at) => ({
    firm: sector + at,
    sector,
    default: Number(at < 14),
    dd: sign * at,
    pd,
  }));
}

test('a validation gives the ranking and the level of each group, the worst news first', async () => {
  const rows = [...firms('fair', 0.14), ...firms('low', 0.02), ...firms('upside', 0.14, -1)];
  rows.slice(0, 14).forEach((row) => (row.pd = 0.15));
  const { conclusion } = await validateScores(rows, { label: 'default', by: 'sector' });
  expect(conclusion.split('\n')).toEqual([
    expect.stringMatching(/group upside, dd is reversed, and ranks defaulters as the safer firms \(AUC 0\.00/),
    expect.stringMatching(
      /group low, pd is 7 times too low on average \(2\.0% against a default rate of 14%\).*; dd ranks defaulters as the riskier/,
    ),
    expect.stringMatching(/group fair, dd ranks defaulters as the riskier firms \(AUC 1\.00.*; pd is about right/),
  ]);
});

test('a wrong level is named even where another PD is right', async () => {
  const rows = firms('x', 0).map((row, at) => ({ ...row, pd: (100 - at) / 2525, pd_forecast: (100 - at) / 360 }));
  const { conclusion } = await validateScores(rows, { label: 'default', score: ['pd_forecast', 'pd'] });
  expect(conclusion).toMatch(/^For default within 1 year, pd is 7 times too low.*pd_forecast is about right/);
});

test('a training that ranks like the built-in forecast, with a far better level, is no tie', () => {
  const [panel, events, history, page] = ['panel.csv', 'events.csv', 'history.csv', 'page.html'].map((name) =>
    join(folder, name),
  );
  run(['simulate', '--firms', '300', '--days', '1300', '--events', events, '--output', panel]);
  const scores = run(['score', panel, '--every', 'quarter', '--forecast-inputs']).split('\n');
  const column = scores[0].split(',').indexOf('pd_forecast');
  const lowered = (line: string) =>
    line.split(',').map((cell, at) => (at === column && Number(cell) ? Number(cell) / 100 : cell));
  writeFileSync(history, scores.map((line) => lowered(line).join()).join('\n'));
  run(['train', history, '--events', events, '--years', '1', '--report', page]);
  const { body } = pageIn(page);
  const [own, builtIn] = tablesOf(body)[0].map((row) => row['Brier skill']);
  expect(Number(own)).toBeGreaterThan(Number(builtIn.replace('−', '-')) + 0.05);
  expect(textsOf(body, 'conclusion')[0]).toContain(`its PDs are more accurate (Brier skill ${own} against ${builtIn})`);
});
