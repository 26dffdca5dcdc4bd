import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readTable } from '../../src/io/table.js';
import { columnsOf, streamTable } from '../../src/io/write/index.js';
import { scratchFolder } from '../support/cli.js';
import { file, lines } from './support.js';

const folder = scratchFolder();

it.each(['csv', 'csv.gz', 'json', 'jsonl', 'parquet'])(
  'reads back exactly what is written as %s',
  async (extension) => {
    const firms = ['=cmd()', "'+x", '-1', '007', 'A, "B"\nC', '中国', 'Total'];
    const numbers = [-1.5, 8.7367325e-264, 0.1 + 0.2, NaN, 1e21, 5e-324, 123.456];
    const columns = [...columnsOf('text', 'firm'), ...columnsOf('date', 'date'), ...columnsOf('number', 'dd')];
    const output = join(folder, `scores.${extension}`);
    await streamTable(columns, [firms.map((firm, at) => [firm, at === 1 ? undefined : '1970-01-11', numbers[at]])], {
      output,
    });
    const table = await readTable(output);
    expect(await table.text('firm')).toEqual(firms);
    expect([...(await table.dates('date'))]).toEqual([10, NaN, 10, 10, 10, 10, 10]);
    expect([...(await table.numbers('DD'))]).toEqual(numbers);
  },
);

describe('a table', () => {
  it('is found among titles, labels and footers, and knows its lines', async () => {
    const text = lines(
      'Spreads',
      '',
      'Name;Asset Vol;x',
      ';per year;points',
      'A;0,25;1',
      '',
      'B;12,5%;Inf',
      'Total;1;2',
      'Source: us',
    );
    const table = await readTable(file(text));
    expect([table.rowCount, table.find('vol', 'asset_vol'), table.where(1)]).toEqual([2, 'Asset Vol', 'in.csv line 7']);
    expect([...(await table.numbers('asset_vol')), ...(await table.numbers('x'))]).toEqual([0.25, 0.125, 1, Infinity]);
  });

  it.each([
    ['r\n0.01\n-0.02\n', 'r'],
    ['r\n0,01\n-0,02\n', 'r'],
    ['0.01\n-0.02\n', 'column 1'],
  ])('may be the one column %j', async (text, header) => {
    expect([...(await (await readTable(file(text))).numbers(header))]).toEqual([0.01, -0.02]);
  });

  it('may have numbers for headers, text alone, or no rows', async () => {
    expect((await readTable(file('firm,1,3,5\nA,0.1,0.2,0.3\n'))).header).toEqual(['firm', '1', '3', '5']);
    expect(await (await readTable(file('firm,event\nA,\nB,default\n'))).text('event')).toEqual(['', 'default']);
    expect(await (await readTable(file('firm,date\n'))).dates('date')).toHaveLength(0);
  });

  it('may gain keys in later records', async () => {
    const table = await readTable(file('{"a": 1}\n{"a": NaN, "b": "x\\"}"}\n'));
    expect([[...(await table.numbers('a'))], await table.text('b')]).toEqual([
      [1, NaN],
      ['', 'x"}'],
    ]);
  });

  it('keeps its rows in step across blocks', async () => {
    const values = Array.from({ length: 140_000 }, (_, at) => at);
    const table = await readTable(file(`id,x\n${values.map((at) => `k${at % 7},${at}`).join('\n')}`));
    expect((await table.numbers('x')).every((x, at) => x === at)).toBe(true);
    expect([(await table.text('id'))[139_999], table.where(139_999)]).toEqual(['k6', 'in.csv line 140001']);
  });

  it('refuses a bad cell, a short row and an unknown column, by place', async () => {
    const table = await readTable(file(lines('date,x', '2024-01-15,1', 'soon,oops')));
    await expect(table.numbers('x')).rejects.toThrow('in.csv line 3: x is "oops", which is not a number');
    await expect(table.dates('date')).rejects.toThrow('in.csv line 3: date is "soon", which is not a date');
    await expect(table.text('y')).rejects.toThrow('no column "y". Its columns are "date", "x"');
    await expect(readTable(file(lines('a,b,c', '1,2', '1,2,3')))).rejects.toThrow('line 2 has 2 cells');
  });
});

describe('files joined end to end', () => {
  const first = 'firm,date,dd\nDD,2024-01-01,1.5\nfirm,2024-01-01,2.5\n';
  const second = '\ufeffdate,firm,pd,dd\r\n2024-01-02,DD,0.25,3.5\r\n';

  it('are parts of one table, whatever their columns', async () => {
    const table = await readTable(file(first + second + 'firm,date,dd\n' + first));
    expect([table.header, table.starts]).toEqual([
      ['firm', 'date', 'dd', 'pd'],
      [0, 2, 3, 3],
    ]);
    expect(await table.text('firm')).toEqual(['DD', 'firm', 'DD', 'DD', 'firm']);
    expect([...(await table.numbers('dd'))]).toEqual([1.5, 2.5, 3.5, 1.5, 2.5]);
    expect([...(await table.numbers('pd'))]).toEqual([NaN, NaN, 0.25, NaN, NaN]);
    expect([2, 4].map((row) => table.where(row))).toEqual(['in.csv line 5', 'in.csv line 9']);
  });

  it('may start with a file of no rows', async () => {
    expect([...(await (await readTable(file('firm,date,dd\n' + second))).numbers('dd'))]).toEqual([3.5]);
  });

  it('may be a list, or a folder in the order of its names', async () => {
    const nights = join(folder, 'nights');
    mkdirSync(nights);
    Object.entries({ '10.csv': second, '9.csv': first, 'page.html': '<html>' }).forEach(([name, text]) =>
      writeFileSync(join(nights, name), text),
    );
    for (const source of [nights, [file(first), file(second)]]) {
      expect([...(await (await readTable(source)).numbers('dd'))]).toEqual([1.5, 2.5, 3.5]);
    }
  });
});

it('scans a file once, whatever is asked of it', async () => {
  const table = await readTable(file(lines('id,date,n,x,note', '007,20240131,1,0.5,', '8,20240229,2,NA,late')));
  table.parts[0].grid.scan = () => Promise.reject(new Error('a second scan'));
  expect([await table.text('id'), await table.text('note')]).toEqual([
    ['007', '8'],
    ['', 'late'],
  ]);
  const columns = [await table.dates('date'), await table.numbers('n'), await table.numbers('x')];
  expect(columns.flatMap((values) => [...values])).toEqual([19753, 19782, 1, 2, 0.5, NaN]);
});

it.each(['grade,x\nstrong,low\nweak,0.5\n', 'x\nabout 0.1\n0.5\n'])(
  'refuses the first record of %j, which is no row of labels',
  async (text) => {
    await expect((await readTable(file(text))).numbers('x')).rejects.toThrow('in.csv line 2: x is');
  },
);

it('ends on a file whose only cell is padding', async () => {
  expect((await readTable(file('\0'))).header).toEqual([]);
});
