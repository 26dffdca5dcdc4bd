import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { dateDay, float64, tableFromArrays, tableToIPC, utf8 } from '@uwdata/flechette';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, it } from 'vitest';
import { formatDate } from '../../src/dates.js';
import { LIMITS } from '../../src/io/limits.js';
import { rowsOf } from '../../src/io/write/chunks.js';
import { readPanel, type PanelOptions } from '../../src/panel/index.js';
import type { ScoreOptions } from '../../src/score/options.js';
import { openRunner } from '../../src/score/runners.js';
import { openJob, runJob, type OpenJob } from '../../src/score/scoring.js';
import { scratchFolder } from '../support/cli.js';
import { fixture } from '../support/reference.js';

// About 500 rows to a piece.
Object.assign(LIMITS, { pieceBytes: 14_000 });

const folder = scratchFolder();
type Row = { firm: string; day: number; equity: number | string | null; debt: number | null };
type FileFormat = 'csv' | 'parquet' | 'arrow';
interface Options {
  reading?: PanelOptions;
  scoring?: ScoreOptions;
  threads?: number;
}

const [FIRST_DAY, FIRMS, ROWS_PER_PIECE] = [19_723, 400, 500];

/** The firms are numbered, so their order in the file is not that of their names. Some end early. */
function market(): Row[] {
  return Array.from({ length: FIRMS }, (_, firm) =>
    Array.from({ length: 12 - (firm % 7 === 3 ? 5 : 0) }, (_, week) => ({
      firm: `F${firm}`,
      day: FIRST_DAY + 14 * week,
      equity: Math.round(1e4 * Math.exp(Math.sin(firm + week * week) / 10)) / 100,
      debt: 50 + firm + 5 * Math.floor(week / 6),
    })),
  ).flat();
}

function write(rows: Row[], format: FileFormat) {
  const path = join(folder, `panel.${format}`);
  const [firm, debt] = [rows.map((row) => row.firm), rows.map((row) => row.debt)];
  const equity = rows.map((row) => (typeof row.equity === 'string' ? null : row.equity));
  const date = rows.map((row) => new Date(row.day * 86_400_000));
  if (format === 'csv') {
    const lines = rows.map((row) => `${row.firm},${formatDate(row.day)},${row.equity ?? ''},${row.debt ?? ''}\n`);
    writeFileSync(path, `firm,date,equity,debt\n${lines.join('')}`);
  } else if (format === 'parquet') {
    const columnData = [
      { name: 'firm', data: firm },
      { name: 'date', data: date },
      { name: 'equity', data: equity, type: 'DOUBLE' as const },
      { name: 'debt', data: debt, type: 'DOUBLE' as const },
    ];
    writeFileSync(path, new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: ROWS_PER_PIECE })));
  } else {
    const types = { firm: utf8(), date: dateDay(), equity: float64(), debt: float64() };
    const table = tableFromArrays({ firm, date, equity, debt }, { types, maxBatchRows: ROWS_PER_PIECE / 4 });
    writeFileSync(path, tableToIPC(table, { format: 'file' })!);
  }
  return path;
}

/** All that the command prints. */
async function outputOf(job: OpenJob, notes: string[]) {
  const { summary, tables } = runJob(job, await openRunner({ threads: 1 }, () => {}), {});
  const rows = [];
  for await (const table of tables) rows.push(...rowsOf(table));
  const faults = summary.faults.map(
    ({ firm, day, message, source }) => `${source ?? job.panel.locate(firm, day)}: ${firm}: ${message}`,
  );
  return {
    notes: [...notes, ...job.notes, ...summary.notes()],
    rows,
    text: rows.join('\n'),
    faults,
    counts: summary.counts,
  };
}

/** Holds a file that streams equal to the same file read whole, and says whether it did stream. */
async function compare(source: string, options: Options = {}) {
  const reading = { rate: 0.03, ...options.reading };
  const scoring = { minObservations: 5, ...options.scoring };
  const job = await openJob(source, { ...reading, ...scoring, threads: options.threads ?? 1 });
  const panel = await readPanel(source, reading);
  const expected = await outputOf(await openJob(panel, scoring), panel.notes);
  expect(await outputOf(job, [])).toEqual(expected);
  return { ...expected, isStreamed: job.streamed.length > 0, heldBack: job.panel.firms.length };
}

function companion(name: string, header: string, lines: string[]) {
  writeFileSync(join(folder, name), `${header}\n${lines.join('\n')}\n`);
  return join(folder, name);
}

const statements = () =>
  companion(
    'debt.csv',
    'firm,date,debt,total_assets,net_income,sector',
    Array.from({ length: FIRMS }, (_, firm) => firm)
      .filter((firm) => firm % 37 !== 5)
      .flatMap((firm) => [
        `F${firm},${firm % 11 === 0 ? '2023-10-31' : '2023-06-30'},${60 + firm},500,${firm % 9},S${firm % 4}`,
        `F${firm},2023-12-31,${70 + firm},520,${(firm % 9) - 3},S${firm % 4}`,
      ]),
  );
const rates = () => companion('rates.csv', 'date,rate', ['2023-12-01,0.05', '2024-03-01,0.045']);

describe('a file that streams', () => {
  it.each(['csv', 'parquet', 'arrow'] as const)('serves %s with joined files, on two threads', async (format) => {
    const reading = { debt: statements(), rate: rates(), keep: ['sector'] };
    const found = await compare(write(market(), format), { reading, threads: 2 });
    expect(found.isStreamed).toBe(true);
    expect(found.heldBack).toBeLessThan(0.7 * FIRMS);
    expect(found.counts).toEqual({ ok: 389, 'invalid-input': 11 });
    expect(found.notes.join('\n')).toMatch(/rows of the panel skipped[^]*11 firms without debt/);
  });

  it('is scored on two threads although a joined file is damaged in a column that is not read', async () => {
    const debt = ['2023-03-31', '2023-06-30'].map((date) => {
      const data = Array.from({ length: FIRMS }, (_, firm) => firm);
      const columnData = [
        { name: 'firm', data: data.map((firm) => `F${firm}`) },
        { name: 'date', data: data.map(() => date) },
        { name: 'debt', data },
        { name: 'remark', data: data.map((firm) => `remark ${firm}`) },
      ];
      return { name: 'debt.parquet', bytes: Buffer.from(parquetWriteBuffer({ columnData, codec: 'UNCOMPRESSED' })) };
    });
    const { bytes } = debt[1];
    // This is the length of a text.
    bytes.writeInt32LE(1e9, bytes.indexOf('remark 5') - 4);
    await expect(readPanel(write(market(), 'csv'), { debt: debt[1], rate: 0 })).rejects.toThrow(/damaged/);
    const { counts, isStreamed } = await compare(write(market(), 'csv'), { reading: { debt }, threads: 2 });
    expect(isStreamed).toBe(true);
    expect(counts).toEqual({ ok: FIRMS - 1, 'no-debt': 1 });
  });

  it('takes its PD map from a pipe, which can be read only once', async () => {
    const map = fixture('stored/pd-map-1.json');
    const pipe = join(folder, 'map.pipe');
    execFileSync('mkfifo', [pipe]);
    const source = write(market(), 'csv');
    const options = { rate: 0.03, minObservations: 5, threads: 1 };
    const [job] = await Promise.all([openJob(source, { ...options, pdMap: pipe }), writeFile(pipe, readFileSync(map))]);
    expect(job.streamed.length).toBeGreaterThan(0);
    expect(await outputOf(job, [])).toEqual(await outputOf(await openJob(source, { ...options, pdMap: map }), []));
  });

  it('flags the others as stale when the latest date shows only in the last rows, or in the middle', async () => {
    for (const firm of [`F${FIRMS - 1}`, 'F250']) {
      const rows = market();
      const last = rows.findLastIndex((row) => row.firm === firm);
      rows.splice(last + 1, 0, { ...rows[last], day: FIRST_DAY + 400 });
      const { isStreamed, text } = await compare(write(rows, 'csv'));
      expect([isStreamed, text.match(/stale/g)?.length]).toEqual([true, FIRMS - 1]);
    }
  });

  it('is read whole when a firm returns in the last rows, or the rows are by date', async () => {
    const rows = market();
    const late = Array.from({ length: 6 }, (_, day) => ({ ...rows[2000], day: FIRST_DAY + 200 + day }));
    expect((await compare(write([...rows, ...late], 'csv'))).isStreamed).toBe(false);
    expect(
      (
        await compare(
          write(
            rows.toSorted((a, b) => a.day - b.day),
            'parquet',
          ),
        )
      ).isStreamed,
    ).toBe(false);
  });

  it('places each fault on its line', async () => {
    const rows = market().map((row, at) => (at % 500 === 250 ? { ...row, equity: at % 1000 === 250 ? -1 : 'x' } : row));
    const path = write(rows, 'csv');
    const { isStreamed, faults } = await compare(path);
    const lines = faults.map((fault) => Number(fault.replace(`${path} line `, '').split(':')[0])).sort((a, b) => a - b);
    expect([isStreamed, lines]).toEqual([true, Array.from({ length: 9 }, (_, at) => 252 + 500 * at)]);
  });

  it.each([
    [
      'day and month are told apart only later',
      (text: string) =>
        text.replace(/(\d{4})-(\d\d)-(\d\d)/g, (_, y, m, d, at) => `${at > 60_000 ? d : Math.min(12, d)}/${m}/${y}`),
    ],
    [
      'a later piece has decimal commas',
      (text: string) => text.replaceAll(',', ';').replace(/\./g, (point, at) => (at > 30_000 ? ',' : point)),
    ],
    ['a later piece has a foreign name', (text: string) => text.replaceAll('F300,', 'Société,')],
    ['a quote spans pieces', (text: string) => text.replace('F100,', `"F100${'\n'.repeat(20_000)}",`)],
    ['it has a footer', (text: string) => `${text}Source: a vendor,,,\n`],
  ])('agrees where %s', async (_, change) => {
    const lines = market().map((row) => `${row.firm},${formatDate(row.day)},${row.equity},${row.debt}\n`);
    const path = join(folder, 'changed.csv');
    writeFileSync(path, change(`firm,date,equity,debt\n${lines.join('')}`), 'latin1');
    expect((await compare(path)).text).not.toBe('');
  });

  it('is refused as it is when read whole', async () => {
    const reading = { rate: 0.03, debt: companion('others.csv', 'firm,debt', ['G1,5', 'G2,6']) };
    await expect(openJob(write(market(), 'csv'), reading)).rejects.toThrow(/No firm is in both files: .*panel\.csv/);
  });

  it('equals the file read whole, whatever is done to the rows', async () => {
    const edits: Record<string, (rows: Row[], at: number) => unknown> = {
      blankEquity: (rows, at) => (rows[at].equity = null),
      blankDebt: (rows, at) => (rows[at].debt = null),
      unreadable: (rows, at) => (rows[at].equity = 'oops'),
      negative: (rows, at) => (rows[at].equity = -3),
      repeat: (rows, at) => rows.splice(at, 0, { ...rows[at] }),
      conflict: (rows, at) => rows.splice(at, 0, { ...rows[at], equity: 1 }),
      later: (rows, at) => (rows[at].day += 300),
      earlier: (rows, at) => (rows[at].day -= 30),
      remove: (rows, at) => rows.splice(at, 30),
      moveToEnd: (rows, at) => rows.push(...rows.splice(at, 5)),
    };
    const place = fc.oneof(fc.noBias(fc.nat(4000)), fc.nat(20));
    const changes = fc.array(fc.tuple(fc.constantFrom(...Object.keys(edits)), place), { maxLength: 8 });
    const options = fc.record({
      reading: fc.constantFrom(
        {},
        { debt: statements() },
        { rate: rates(), equityUnit: 'thousands', debtUnit: 'ones' as const },
      ),
      scoring: fc.constantFrom(
        {},
        { asOf: '2024-04-01' },
        { horizons: [1, 3], maxAge: 5 },
        { shard: { index: 2, count: 3 } },
        { minObservations: 99 },
      ),
    });
    let served = 0;
    const property = fc.asyncProperty(
      fc.constantFrom('csv', 'parquet', 'arrow'),
      changes,
      options,
      async (format, list, given) => {
        const rows = market();
        for (const [edit, fromEnd] of list) edits[edit](rows, rows.length - 1 - fromEnd);
        served += Number((await compare(write(rows, format), given as Options)).isStreamed);
      },
    );
    const numRuns = Number(process.env.FUZZ_RUNS ?? 30);
    await fc.assert(property, { numRuns });
    expect(served).toBeGreaterThan(numRuns / 2);
    expect(served).toBeLessThan(numRuns);
  });
});
