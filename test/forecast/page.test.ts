import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import command from '../../src/commands/train/command.js';
import { libraryFunction } from '../../src/commands/definition.js';
import { judgeOutOfSample } from '../../src/commands/train/out-of-sample.js';
import { probability } from '../../src/report/format.js';
import { pageIn, tablesOf, textOf, textsOf } from '../report/pages.js';
import { CHROMIUM, launchChromium } from '../support/browser.js';
import { firmvalue, parseCsv, scratchFolder } from '../support/cli.js';
import { fixture } from '../support/reference.js';

const MARKUP = '<b>profit';
const folder = scratchFolder();
const [TABLE, PAGE, WALK] = ['table.csv', 'page.html', 'walk.csv'].map((name) => join(folder, name));
const EVENTS = ['--events', fixture('reference/hazard-events.csv')];
writeFileSync(TABLE, readFileSync(fixture('reference/hazard.csv'), 'utf8').replace('profit', MARKUP));

function train(...args: string[]) {
  const { status, stderr } = firmvalue(['train', TABLE, ...EVENTS, '--x', `dd,${MARKUP}`, '--report', PAGE, ...args]);
  expect(status, stderr).toBe(0);
  return pageIn(PAGE).body;
}

/** The series that the page shows, before they are rounded. */
async function seriesOutOfSample(horizons: number[]) {
  const options = { events: EVENTS[1], x: ['dd', MARKUP], outcomesUntil: '2019-06-30', from: '2013-01-01', horizons };
  const judge = libraryFunction({ ...command, returns: judgeOutOfSample });
  return (await judge(TABLE, { ...options, walkForward: 'year' })).validation.series;
}

describe('train --report', () => {
  it('gives the AUC that validate finds among the walk’s rows whose year has run out', async () => {
    const known = ['--outcomes-until', '2019-06-30'];
    const page = train(...known, '--walk-forward', 'year', '--from', '2013-01-01', '-o', WALK);
    const { stdout } = firmvalue([
      'validate',
      WALK,
      ...EVENTS,
      ...known,
      '--score',
      'pd_forecast',
      '--until',
      '2018-06-30',
    ]);
    const auc = Number(parseCsv(stdout)[0].auc);
    expect((await seriesOutOfSample([1]))[0].statistics.validation.auc).toBe(auc);
    expect(tablesOf(page)[0][0].AUC).toBe(auc.toFixed(3));
    expect(textsOf(page, 'conclusion')[0]).toMatch(
      new RegExp(`^Out of sample from 2013-01-01: .*AUC ${auc.toFixed(2)}`),
    );
  });

  it('judges each horizon on its own rows', async () => {
    const known = ['--outcomes-until', '2019-06-30'];
    const page = train(...known, '--walk-forward', 'year', '--from', '2013-01-01', '--horizon', '1,3', '-o', WALK);
    const judged = ['--score', 'pd_forecast', '--horizon', '3', '--until', '2016-06-30'];
    const [own] = parseCsv(firmvalue(['validate', WALK, ...EVENTS, ...known, ...judged]).stdout);
    expect(tablesOf(page)[1][0]['Mean PD']).toBe(probability(Number(own.mean_pd)));
    const [, shown] = await seriesOutOfSample([1, 3]);
    expect([shown.observations, shown.defaults, shown.statistics.calibration.meanPd]).toEqual(
      [own.observations, own.defaults, own.mean_pd].map(Number),
    );
  });

  it('says so where nothing can be tested', () => {
    const page = train('--outcomes-until', '2010-12-31');
    expect(textsOf(page, 'conclusion')[0]).toMatch(/could not be tested out of sample/);
    expect(textOf(page)).not.toContain('Validation');
  });

  it.skipIf(!CHROMIUM)('draws itself on a phone, with a test that it chose and names as text', async () => {
    train();
    const browser = await launchChromium();
    try {
      const page = await browser.newPage({ viewport: { width: 360, height: 800 } });
      const errors: unknown[] = [];
      page.on('pageerror', (error) => errors.push(error));
      await page.goto(pathToFileURL(PAGE).href);
      const captions = await page.locator('figure:has(.canvas svg) figcaption').allInnerTexts();
      expect(captions).toEqual(expect.arrayContaining(['ROC curve', 'Calibration', 'dd', MARKUP]));
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
      expect(errors).toEqual([]);
    } finally {
      await browser.close();
    }
  });
});
