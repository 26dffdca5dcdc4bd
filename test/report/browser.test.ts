import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { CHROMIUM, launchChromium } from '../support/browser.js';
import { ROOT, scratchFolder } from '../support/cli.js';
import { sharedFile } from '../support/optional.js';
import { EVENTS, PANEL, run } from './pages.js';

const REAL_PANEL = sharedFile('data/us_financials_daily.csv');
const MARKUP = '</script><b>x';
const AWKWARD = "=1+1 <!--<script> #a&view=%41 'é中";
const PHONE = 360;

const folder = scratchFolder();
const file = (name: string) => join(folder, name);

function renamed(path: string) {
  return readFileSync(join(ROOT, path), 'utf8').replaceAll('SIM01', MARKUP).replaceAll('SIM04', AWKWARD);
}

/** The pairs of labels in one chart that lie over each other. It runs in the page. */
function overlappingLabels() {
  return [...document.querySelectorAll('.canvas svg')].flatMap((chart) => {
    const labels = [...chart.querySelectorAll('text')].map((label) => ({
      text: label.textContent,
      box: label.getBoundingClientRect(),
    }));
    const overlap = (a: DOMRect, b: DOMRect) =>
      Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0 &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
    return labels.flatMap((one, at) =>
      labels
        .slice(0, at)
        .filter(({ box }) => overlap(box, one.box))
        .map(({ text }) => `${text} / ${one.text}`),
    );
  });
}

describe.skipIf(!CHROMIUM)('in Chromium', () => {
  let browser: Browser;
  let page: Page;
  /** Console messages, errors, and requests for anything but the page. */
  let troubles: string[];

  async function open(name: string, width = 1280) {
    const address = pathToFileURL(file(name)).href;
    troubles = [];
    page = await browser.newPage({ viewport: { width, height: 800 } });
    page.on('console', (message) => troubles.push(message.text()));
    page.on('pageerror', (error) => troubles.push(String(error.stack)));
    page.on('request', (request) => request.url() !== address && troubles.push(request.url()));
    await page.goto(address);
  }

  const column = (at: number) => page.locator(`#all-firms td:nth-child(${at})`).allInnerTexts();
  const listedFirms = () => page.locator('#all-firms a').allTextContents();
  const sortBy = (title: string) => page.locator('#all-firms').getByRole('button', { name: title }).click();
  const chartTitles = () =>
    page.locator('.canvas > svg').evaluateAll((charts) => charts.map(({ ariaLabel }) => ariaLabel));

  async function openFirm(name: string) {
    await page.getByRole('searchbox').fill(name);
    await page.locator('#all-firms').getByRole('link', { name, exact: true }).click();
    await page.getByRole('heading', { name, level: 1 }).waitFor();
  }

  async function expectTidy() {
    expect(await page.evaluate(overlappingLabels)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
    expect(await page.locator('main').innerText()).not.toMatch(/NaN|undefined|null|Infinity/);
  }

  beforeAll(async () => {
    writeFileSync(file('events.csv'), renamed(EVENTS));
    const options = ['--every', 'month', '--model', 'merton,barrier', '--horizon', '1,5'];
    const scores = run(['score', '-', ...options], renamed(PANEL));
    run(['report', '-', '--events', file('events.csv'), '--output', file('scores.html')], scores);
    browser = await launchChromium();
  });

  afterEach(async () => {
    await page.close();
    expect(troubles).toEqual([]);
  });

  afterAll(() => browser?.close());

  test('the table sorts and searches, and is as it was after a visit to a firm', async () => {
    await open('scores.html');
    const distances = async () =>
      (await column(4)).map((text) => Number(text.replace('−', '-').replace('∞', 'Infinity')));
    await sortBy('Firm');
    expect((await listedFirms()).slice(-3)).toEqual(['SIM10', 'SIM11', 'SIM12']);
    await sortBy('Distance');
    await sortBy('Distance');
    const falling = await distances();
    expect(falling).toHaveLength(12);
    expect(falling).toEqual(falling.toSorted((a, b) => b - a));

    await page.getByRole('searchbox').fill('DEFAULT');
    expect((await listedFirms()).sort()).toEqual([MARKUP, 'SIM02']);
    await openFirm('SIM05');
    expect(await chartTitles()).toEqual(
      expect.arrayContaining([
        'Default probability',
        'Assets against the default point',
        'From the previous distance to the latest',
        'PD term structure',
      ]),
    );
    await page.goBack();
    await page.getByRole('searchbox').waitFor();
    expect(await listedFirms()).toEqual(['SIM05']);
  });

  test.each([MARKUP, AWKWARD])('the name %s stays text, and its address survives a reload', async (name) => {
    await open('scores.html');
    await openFirm(name);
    await page.getByLabel('Model', { exact: true }).selectOption('barrier (mle)');
    await page.getByText('barrier (mle), 1 year').waitFor();
    await page.reload();
    expect(await page.locator('h1').textContent()).toBe(name);
    expect(await page.locator('header p').textContent()).toContain('barrier (mle)');
    expect(await page.locator('b').count()).toBe(0);
    expect(await page.locator('script').count()).toBe(2);
  });

  test.each([1280, PHONE])('at %i pixels nothing overlaps or overflows, and the default is marked', async (width) => {
    await open('scores.html', width);
    expect(await chartTitles()).toEqual(
      expect.arrayContaining(['Distribution of distance to default', 'ROC curve', 'CAP curve', 'Calibration']),
    );
    await expectTidy();
    await openFirm(MARKUP);
    expect(await page.locator('svg[aria-label="Default probability"]').textContent()).toContain('Default 2025-07-01');
    await expectTidy();
    expect((await page.pdf()).subarray(0, 4).toString()).toBe('%PDF');
  });

  test("a day's small moves, from --previous, are as readable", async () => {
    run(['score', PANEL, '--as-of', '2025-12-30', '--output', file('yesterday.csv')]);
    run(['report', '-', '--previous', file('yesterday.csv'), '--output', file('day.html')], run(['score', PANEL]));
    await open('day.html', PHONE);
    expect(await page.locator('main').innerText()).toContain('since 2025-12-30');
    await openFirm('SIM04');
    expect(await chartTitles()).toEqual(['From the previous distance to the latest']);
    await expectTidy();
  });

  test('firms without debt, without numbers or without dates have a page too', async () => {
    const panel = 'firm,equity,equity_vol,debt,rate\nFREE,10,0.3,0,0.03\nBAD,-1,0.3,5,0.03\nSAFE,1e4,0.1,1,0.03\n';
    run(['score', '-', '--method', 'two-equation', '--report', file('odd.html')], panel);
    await open('odd.html');
    expect(await column(2)).toEqual(['<1e-300', '0', '–']);
    for (const [firm, words] of [
      ['FREE', 'no-debt'],
      ['BAD', 'equity is -1'],
    ]) {
      await expectTidy();
      await openFirm(firm);
      expect(await page.locator('main').innerText()).toContain(words);
      await expectTidy();
      await page.getByRole('link', { name: 'All firms' }).click();
    }
  });

  test.each([
    ['validate examples/simulated-cross-section.csv --label default', 'ROC curve'],
    ['calibrate examples/made-up-spreads.csv --model merton,piecewise --rate 3%', 'BBB'],
    [`fit-law ${PANEL} --firm SIM05 --prices --method mle,mcculloch`, 'Density over the histogram'],
    [`fit-law ${PANEL} --firm SIM05 --prices --garch`, 'Lower tail'],
  ])('%s --report draws its charts', async (command, title) => {
    run([...command.split(' '), '--report', file('other.html')]);
    await open('other.html', PHONE);
    expect(await chartTitles()).toContain(title);
    await expectTidy();
  });

  test('50,000 firms take under 10 MB, all can be found, and the page says what it leaves out', async () => {
    const rows = Array.from({ length: 50_000 }, (_, firm) =>
      ['02', '03'].map(
        (day) =>
          `Simulated company ${firm},2025-06-${day},${100 + firm / Number(day)},0.${41 + (firm % 50)},${9000 + firm},0.04`,
      ),
    );
    const panel = ['firm,date,equity,equity_vol,debt,rate', ...rows.flat()].join('\n');
    run(
      ['score', '-', '--method', 'two-equation', '--output', file('large.csv'), '--report', file('large.html')],
      panel,
    );
    expect(statSync(file('large.html')).size).toBeLessThan(10e6);
    await open('large.html');
    expect(await page.locator('.notice').innerText()).toMatch(/Left out.* of the 50,000 firms/);
    expect(await page.locator('*').count()).toBeLessThan(3000);
    await sortBy('Firm');
    await page.getByRole('button', { name: 'Next' }).click();
    expect(await page.getByRole('status').innerText()).toBe('51–100 of 50,000');
    expect((await listedFirms())[0]).toBe('Simulated company 50');
    await openFirm('Simulated company 49999');
  });

  test.skipIf(!REAL_PANEL)("Lehman's slide is on the first page of a history that goes on long after", async () => {
    run(['score', REAL_PANEL!, '--every', 'month', '--report', file('real.html')]);
    await open('real.html');
    expect(await chartTitles()).toContain('PD of LEH');
    await expectTidy();
    await openFirm('LEH');
    await expectTidy();
  });
});
