import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openMarket, readPanel } from '../../src/index.js';
import { scratchFolder } from '../support/cli.js';
import { fixture } from '../support/reference.js';
import { allScores, rowsOf, scoresOf, withMarket } from './support.js';

const folder = scratchFolder();
const path = join(folder, 'market.parquet');
const save = (records, options = {}) => withMarket({ records }, options, (market) => market.save(path));

it('holds about a window of rows, however many days have passed', async () => {
  await withMarket({ records: rowsOf('A', 0, 260) }, {}, async (market) => {
    for (const row of rowsOf('A', 260, 1300, {})) await market.update([row]);
    await market.save(path);
  });
  const { length } = (await readPanel(path)).rows(0).equity;
  expect(length).toBeGreaterThan(261);
  expect(length).toBeLessThan(310);
});

it('does not apply the units again to what it saved', async () => {
  const options = { equityUnit: 'millions', debtUnit: 'thousands', rateUnit: 'percent' };
  const rows = rowsOf('A', 0, 301, { debt: 120_000, rate: 3 });
  await save(rows.slice(0, -1), options);
  expect(await withMarket(path, options, (market) => market.update(rows.slice(-1)))).toEqual(
    await scoresOf(rows, options),
  );
});

it('keeps names that look like numbers, and firms whose rows had faults', async () => {
  const rows = ['007', '7', 'NA', 'Ünï, "Co"'].flatMap((firm) => rowsOf(firm, 0, 100));
  rows[50].equity = 'n/a?';
  const before = await withMarket(
    { records: rows },
    {},
    async (market) => (await market.save(path), allScores(market)),
  );
  expect(before).toHaveLength(4);
  expect(await withMarket({ bytes: readFileSync(path) }, {}, allScores)).toEqual(before);
});

it('refuses a window that needs rows which were dropped', async () => {
  await save(rowsOf('A', 0, 800));
  await expect(openMarket(path, { window: '2y' })).rejects.toThrow(/saved without the rows of "A"/);
  expect(await withMarket(path, { window: '6m' }, allScores)).toEqual(
    await scoresOf(rowsOf('A', 0, 800), { window: '6m' }),
  );
});

it('refuses a newer version, and leaves the old file where a save fails', async () => {
  await save(rowsOf('A', 0, 100));
  const bytes = readFileSync(path, 'latin1');
  await withMarket(path, {}, async (market) => {
    await expect(market.save(join(folder, 'market.csv'))).rejects.toThrow(/Parquet/);
    await expect(market.save(join(folder, 'absent', 'market.parquet'))).rejects.toThrow(/absent/);
  });
  expect(readdirSync(folder)).toEqual(['market.parquet']);
  writeFileSync(path, bytes.replace('"version":1', '"version":2'), 'latin1');
  await expect(openMarket(path)).rejects.toMatchObject({ code: 'newer-version' });
});

it('opens a stored market of version 1 whole', async () => {
  const panel = 'examples/simulated-panel.csv';
  const options = { debtBasis: 'borrowings' };
  expect(await withMarket(fixture('stored/market-1.parquet'), {}, allScores)).toEqual(
    await withMarket(panel, options, allScores),
  );
});

it.each(['with', 'without'])('ends the fault of a missing debt in a file %s the kinds of its faults', async (form) => {
  const options = { debt: { records: [{ firm: 'B', debt: 120 }] }, rate: 0.03 };
  await save([...rowsOf('A', 0, 100, {}), ...rowsOf('B', 0, 100, {})], options);
  const kind = ',"kind":"no-statement"';
  const bytes = readFileSync(path, 'latin1');
  expect(bytes).toContain(kind);
  if (form === 'without') writeFileSync(path, bytes.replace(kind, ' '.repeat(kind.length)), 'latin1');
  await withMarket(path, options, async (market) => {
    expect(market.score('A')[0].message).toContain('debt is missing');
    expect(await market.update(rowsOf('A', 0, 100, { debt: 70 }))).toMatchObject([{ status: 'ok', debt: 70 }]);
  });
});
