import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { formatDate } from '../../src/dates.js';
import { readPanel, type Panel } from '../../src/panel/index.js';
import { firmvalue, ROOT, scratchFolder } from '../support/cli.js';

const folder = scratchFolder();
const [FIRMS, DAYS] = [1000, 300];
/** Makes the file large enough for two threads, with few rows. */
const REMARK = 'x'.repeat(200);
const DATES = Array.from({ length: DAYS }, (_, day) => formatDate(19_000 + day));

function write(name: string, order: 'firm' | 'date', remark: string, lastRow = '') {
  const rows = Array.from({ length: FIRMS * DAYS }, (_, at) => {
    const [firm, day] = order === 'firm' ? [Math.floor(at / DAYS), at % DAYS] : [at % FIRMS, Math.floor(at / FIRMS)];
    return `F${1000 + firm},${DATES[day]},${firm}.${day}1,${firm % 100 === 0 ? -day : day},0.03,${remark}\n`;
  });
  const path = join(folder, name);
  writeFileSync(path, `firm,date,equity,debt,rate,remark\n${rows.join('')}${lastRow}`);
  return path;
}

function digest(columnsOf: (firm: number) => ArrayLike<number>[]) {
  const hash = createHash('sha256');
  for (let firm = 0; firm < FIRMS; firm++) for (const column of columnsOf(firm)) hash.update(Float64Array.from(column));
  return hash.digest('hex');
}

const EXPECTED = digest((firm) => [
  DATES.map((_, day) => 19_000 + day),
  DATES.map((_, day) => Number(`${firm}.${day}1`)),
  DATES.map((_, day) => (firm % 100 === 0 ? 0 - day : day)),
]);

function digestOf(panel: Panel) {
  return digest((firm) => {
    const { days, equity, debt } = panel.rows(firm);
    return [days!, equity, debt];
  });
}

it.each(['firm', 'date'] as const)(
  'rows by %s are read alike on any threads, and a fault keeps its line',
  async (order) => {
    const path = write('plain.csv', order, REMARK, 'G,2024-01-15,oops,1,0.03,\n');
    for (const threads of [1, 2]) {
      const panel = await readPanel(path, { threads });
      expect(digestOf(panel)).toBe(EXPECTED);
      expect(panel.rows(FIRMS).faults[0].source).toBe(`${path} line ${FIRMS * DAYS + 2}`);
    }
  },
);

it('line ends inside quotes do not mislead the threads', async () => {
  const path = write('quoted.csv', 'firm', `"${REMARK}\nF1000,2022-01-08,9,9,0.03,"""`);
  expect(digestOf(await readPanel(path, { threads: 2 }))).toBe(EXPECTED);
});

it('gzip is read in pieces', async () => {
  const bytes = gzipSync(readFileSync(write('short.csv', 'date', 'x')), { level: 1 });
  expect(digestOf(await readPanel({ bytes }))).toBe(EXPECTED);
});

it('standard input may be plain or gzipped', () => {
  const path = join(ROOT, 'examples/simulated-panel.csv');
  const { stdout } = firmvalue(['score', path]);
  expect(stdout).toContain(',ok,');
  for (const input of [readFileSync(path), gzipSync(readFileSync(path))]) {
    expect(firmvalue(['score', '-'], { input }).stdout).toBe(stdout);
  }
});
