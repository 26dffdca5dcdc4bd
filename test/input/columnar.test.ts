import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { tableFromArrays, tableToIPC, utf8 } from '@uwdata/flechette';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { formatDate } from '../../src/dates.js';
import { InputError } from '../../src/errors.js';
import { readPanel } from '../../src/panel/index.js';
import type { Source } from '../../src/io/options.js';
import { readTable } from '../../src/io/table.js';
import { ROOT } from '../support/cli.js';
import { dump, file, read } from './support.js';

const FOLDER = join(ROOT, 'test/fixtures/columnar');
const namesOf = (kind: string) => readdirSync(FOLDER).filter((name) => name.startsWith(`${kind}-`));
const bytesOf = (name: string) => readFileSync(join(FOLDER, name));
const NUMBERS = ['equity', 'debt', 'rate'];

function expectedCells(name: string) {
  const [header, ...rows] = Papa.parse<string[]>(bytesOf(name).toString(), { skipEmptyLines: true }).data;
  const cell = (text: string, column: string) => (NUMBERS.includes(column) ? Number(text || NaN) : text);
  return Object.fromEntries(header.map((column, at) => [column, rows.map((row) => cell(row[at], column))]));
}

async function cellsOf(source: Source, columns: string[]) {
  const table = await readTable(source);
  const cells: Record<string, unknown[]> = {};
  for (const column of columns.filter((name) => table.find(name))) {
    cells[column] = NUMBERS.includes(column) ? [...(await table.numbers(column))] : await table.text(column);
  }
  return cells;
}

const TABLE = expectedCells('table.csv');
const tableOf = (source: Source) => cellsOf(source, Object.keys(TABLE));

describe('Parquet and Arrow', () => {
  it.each(namesOf('table'))('%s has the cells of the CSV file', async (name) => {
    expect(await tableOf(join(FOLDER, name))).toEqual(TABLE);
  });

  it.each(['table-polars-zstd.parquet', 'table-polars-lz4.arrow'])('%s is the same panel, with units', async (name) => {
    const options = { equityUnit: 'millions', debtUnit: 'thousands' } as const;
    const expected = await read(bytesOf('table.csv').toString(), options);
    expect(expected.length).toBeGreaterThan(90);
    expect(await read(file(gzipSync(bytesOf(name))), options)).toEqual(expected);
  });

  it.each(namesOf('dates'))('%s has the days of its periods and zones', async (name) => {
    const expected = expectedCells('dates.csv');
    const table = await readTable(join(FOLDER, name));
    const found: Record<string, string[]> = {};
    for (const column of table.header) found[column] = Array.from(await table.dates(column), formatDate);
    expect(Object.keys(found).length).toBeGreaterThanOrEqual(4);
    expect(expected).toMatchObject(found);
  });

  it.each(namesOf('table').filter((name) => name.endsWith('.arrows')))('%s needs no end mark', async (name) => {
    expect(await tableOf(file(bytesOf(name).subarray(0, -8)))).toEqual(TABLE);
  });

  it('one long batch is read, and a row keeps its number', async () => {
    const rows = Array.from({ length: 300_000 }, (_, row) => row);
    const columns = {
      firm: rows.map((row) => `F${100_000 + Math.floor(row / 3)}`),
      date: rows.map((row) => `2024-01-0${1 + (row % 3)}`),
      equity: rows.map((row) => (row === 299_998 ? null : row + 0.5)),
    };
    const bytes = tableToIPC(tableFromArrays(columns, { types: { firm: utf8() } }), { format: 'file' })!;
    const panel = await readPanel(file(bytes, 'in.arrow'), { debt: 1, rate: 0 });
    expect(dump({ ...panel, firms: ['last'], rows: () => panel.rows(99_999) })).toEqual([
      'last 2024-01-01 299997.5 1 0',
      'last 2024-01-03 299999.5 1 0',
      'last 2024-01-02 skipped',
    ]);
    expect(panel.locate('F199999', 19_725)).toBe('in.arrow row 300000');
  });
});

describe('a Parquet file for each day', () => {
  /** Each row is a group of its own, so that the first rows lie in several. */
  function day(date: string, rates: number[], rateHeader = 'rate') {
    const columnData = [
      { name: 'firm', type: 'STRING', data: rates.map((_, at) => 'AB'[at]) },
      { name: 'date', type: 'STRING', data: rates.map(() => date) },
      { name: 'equity', type: 'DOUBLE', data: rates.map((_, at) => 10 + at) },
      { name: rateHeader, type: 'DOUBLE', data: rates },
    ] as const;
    const bytes = parquetWriteBuffer({ columnData: [...columnData], rowGroupSize: 1 });
    return file(new Uint8Array(bytes), `prices ${rates.length}.parquet`);
  }

  it('may be empty, or spell its dates in another way than the first', async () => {
    const days = [day('2024-01-12', [0.01, 0.02]), day('2024-01-13', []), day('15/01/2024', [0.03])];
    expect(dump(await readPanel(days, { debt: 5 }))).toEqual([
      'A 2024-01-12 10 5 0.01',
      'A 2024-01-15 10 5 0.03',
      'B 2024-01-12 11 5 0.02',
    ]);
  });

  it('has its own cells checked', async () => {
    const days = [day('2024-01-12', [4.52], 'DGS1'), day('2024-01-15', [0.05, 0.0452], 'DGS1')];
    await expect(readPanel(days, { debt: 5 })).rejects.toThrow(/prices 2.parquet: DGS1 .* 0.0452 look like decimals/);
  });
});

describe('damage', () => {
  const refusal = (source: Source) =>
    tableOf(source).then(
      () => undefined,
      (error: unknown) => error,
    );

  it('in a footer is refused', async () => {
    await expect(readPanel(join(FOLDER, 'damaged.parquet'))).rejects.toMatchObject({ code: 'malformed-file' });
  });

  it.each(['table-pyarrow-checksums.parquet', 'table-polars-lz4.arrow'])(
    'to a number in %s fails a checksum',
    async (name) => {
      const bytes = bytesOf(name);
      const at = bytes.indexOf(new Uint8Array(Float64Array.of(TABLE.equity[2] as number).buffer).subarray(0, 5));
      expect(at).toBeGreaterThan(0);
      bytes[at] ^= 1;
      await expect(tableOf(file(bytes))).rejects.toThrow(/checksum fails/);
    },
  );

  it.each(namesOf('table'))('by cutting %s short is refused', async (name) => {
    const bytes = bytesOf(name);
    for (const length of [bytes.length >> 1, bytes.length - 12, bytes.length - 1]) {
      expect(await refusal(file(bytes.subarray(0, length)))).toMatchObject({ code: 'malformed-file' });
    }
  });

  const runs = Number(process.env.FUZZ_RUNS ?? 60);
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0x80, 0xff, ...Buffer.from('",\r\n')));

  it.each(['table.csv', ...namesOf('table'), ...namesOf('dates')])(
    'anywhere in %s ends in cells or a refusal',
    async (name) => {
      const sound = bytesOf(name);
      const change = fc.tuple(fc.noBias(fc.nat(sound.length - 1)), byte, fc.integer({ min: 1, max: 5 }));
      const property = fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 3 }), async (changes) => {
        const bytes = Buffer.from(sound);
        for (const [at, value, length] of changes) bytes.fill(value, at, Math.min(bytes.length, at + length));
        const asLaterFile = await readPanel([file(sound), file(bytes)]).then(
          () => undefined,
          (error) => error,
        );
        for (const error of [await refusal(file(bytes)), asLaterFile])
          if (error !== undefined) expect(error).toBeInstanceOf(InputError);
      });
      const before = process.resourceUsage().maxRSS;
      await fc.assert(property, { numRuns: runs });
      expect((process.resourceUsage().maxRSS - before) / 1024).toBeLessThan(500);
    },
  );
});
