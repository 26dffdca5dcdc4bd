import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readPanel, type PanelOptions } from '../../src/panel/index.js';
import { firmvalue, scratchFolder } from '../support/cli.js';
import { dump, file, lines } from './support.js';

const scratch = scratchFolder();
let folders = 0;

function folder(files: Record<string, string[]>) {
  const root = join(scratch, String(folders++));
  for (const [path, rows] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), lines(...rows));
  }
  return root;
}

const readFolder = async (files: Record<string, string[]>, options: PanelOptions = {}) =>
  dump(await readPanel(folder(files), { debt: 5, rate: 0, ...options }));

describe('several files are one panel', () => {
  const BOTH = ['A 2024-01-15 1 5 0', 'B 2024-01-15 2 5 0'];

  it('whatever their columns, units and shapes', async () => {
    const found = await readFolder({
      'a.csv': ['firm,date,equity (k)', 'A,2024-01-15,1'],
      'b.csv': ['Market Cap (m);Date;Firm', '0,5;16.01.2024;A', 'Total;;'],
      'c.csv': ['date,B - Market Cap (k)', '2024-01-15,2'],
      'empty.csv': ['firm,date,equity'],
      'README.txt': ['Prices'],
      _SUCCESS: [],
    });
    expect(found).toEqual(['A 2024-01-15 1000 5 0', 'A 2024-01-16 500000 5 0', 'B 2024-01-15 2000 5 0']);
  });

  it.each([
    ['2024-01-15.csv', '2024-01-16.csv'],
    ['2024/01/15.csv', '2024/01/16.csv'],
    ['2024-01-15/prices.csv', '2024-01-16/prices.csv'],
  ])('dated by their paths: %s', async (first, second) => {
    const found = await readFolder({ [first]: ['firm,equity', 'A,1', 'B,2'], [second]: ['firm,equity', 'B,3'] });
    expect(found).toEqual([...BOTH, 'B 2024-01-16 3 5 0']);
  });

  it.each([
    ['file', '2024/A.csv', '2024/B.csv'],
    ['folder', 'A/prices.csv', 'B/prices.csv'],
    ['partition', 'year=2024/ticker=A/part-0.csv', 'year=2024/ticker=B/part-1.csv'],
  ])('with each firm named by its %s', async (_, a, b) => {
    expect(await readFolder({ [a]: ['date,equity', '2024-01-15,1'], [b]: ['date,equity', '2024-01-15,2'] })).toEqual(
      BOTH,
    );
  });

  it('with the date and a kept column in the partitions', async () => {
    const root = folder({ 'date=2024-01-15/sector=Oil%20%26%20gas/0.csv': ['firm,equity', 'A,1', 'B,2'] });
    const panel = await readPanel(root, { debt: 5, rate: 0, keep: ['sector'] });
    expect([dump(panel), panel.rows(0).kept]).toEqual([BOTH, [['Oil & gas']]]);
  });

  it("and one day's file shows the order of another's date", async () => {
    const day = (date: string) => ['firm,date,equity', `A,${date},1`];
    expect(await readFolder({ 'a.csv': day('01/02/2024'), 'b.csv': day('13/02/2024') })).toEqual([
      'A 2024-02-01 1 5 0',
      'A 2024-02-13 1 5 0',
    ]);
  });

  it('with a kept column that is small whole numbers in one file only', async () => {
    const root = folder({
      'A.csv': ['date,equity,ebit', '2024-01-15,1,7'],
      'B.csv': ['date,equity,ebit', '2024-01-15,1,1.125'],
    });
    const panel = await readPanel(root, { debt: 5, rate: 0, keep: ['ebit'] });
    expect([0, 1].map((firm) => panel.rows(firm).kept![0][0])).toEqual([7, 1.125]);
  });

  it.each([
    [['A_2024.csv'], ['A']],
    [
      ['A_2024.csv', 'B-2024.csv'],
      ['A', 'B'],
    ],
    [['A_2023.csv', 'A_2024.csv'], ['A']],
    [['2023/A_2023.csv', '2024/A_2024.csv'], ['A']],
    [['2023/A.csv', '2024/A.csv'], ['A']],
  ])('with a firm named alike whichever of its years are there: %s', async (paths, firms) => {
    const dates = paths.map((path) => `${/\d{4}/.exec(path)}-01-15`);
    const found = await readFolder(
      Object.fromEntries(paths.map((path, at) => [path, ['date,equity', `${dates[at]},1`]])),
    );
    expect(found).toEqual(dates.map((date, at) => `${firms[at] ?? firms[0]} ${date} 1 5 0`));
  });

  it.each(['value', 'VALUE', 'Amount (ones)', '金额', 'Market Cap (basic)'])(
    'with firms named after their files, and not after the header %s',
    async (header) => {
      const files = { 'A.csv': [`date,${header}`, '2024-01-15,1'], 'B.csv': [`date,${header}`, '2024-01-16,2'] };
      expect(await readFolder(files)).toEqual(['A 2024-01-15 1 5 0', 'B 2024-01-16 2 5 0']);
    },
  );

  it('with an unknown header taken for the firm, unless two files start it on one day', async () => {
    const of = (header: string, row: string) => [`date,${header}`, row];
    expect(await readFolder({ 'A.csv': of('Wert', '2024-01-15,1'), 'B.csv': of('Wert', '2024-01-15,2') })).toEqual(
      BOTH,
    );
    expect(await readFolder({ 'old.csv': of('Acme', '2024-01-15,1'), 'new.csv': of('Acme', '2024-01-16,2') })).toEqual([
      'Acme 2024-01-15 1 5 0',
      'Acme 2024-01-16 2 5 0',
    ]);
    const copies = { 'acme.csv': of('Acme', '2024-01-15,1'), 'acme (1).csv': of('Acme', '2024-01-15,1') };
    expect(await readFolder(copies)).toEqual(['Acme 2024-01-15 1 5 0']);
    expect(await readFolder({ 'a.csv': of('VAL', '2024-01-15,1') })).toEqual(['VAL 2024-01-15 1 5 0']);
  });

  it('with debts and rates that are headed value too', async () => {
    const of = (row: string) => ['date,value', row];
    const debt = folder({ 'A.csv': of('2023-06-30,6'), 'B.csv': of('2023-06-30,7') });
    const rate = folder({ 'old.csv': of('2024-01-15,0.01'), 'new.csv': of('2024-01-16,0.02') });
    expect(await readFolder({ 'A.csv': of('2024-01-15,1'), 'B.csv': of('2024-01-16,2') }, { debt, rate })).toEqual([
      'A 2024-01-15 1 6 0.01',
      'B 2024-01-16 2 7 0.02',
    ]);
  });

  it.each(['TW_', ''])('with a code that looks like a year still joined as %s2024', async (prefix) => {
    const rows = ['date,equity', '2024-01-15,1'];
    const debt = file(lines('firm,debt', `${prefix}2002,6`, `${prefix}2024,7`));
    expect(await readFolder({ 'TW_2002.csv': rows, 'TW_2024.csv': rows }, { debt })).toEqual([
      'TW_2002 2024-01-15 1 6 0',
      'TW_2024 2024-01-15 1 7 0',
    ]);
  });

  it("without the debt of another firm whose code is its statements' first year", async () => {
    const debt = folder({ 'HK_2018.csv': ['date,debt', '2018-12-31,6'], 'HK_2019.csv': ['date,debt', '2018-12-31,7'] });
    const found = await readFolder({ 'HK_2019.csv': ['date,equity', '2019-06-14,1'] }, { debt });
    expect(found).toEqual(['HK 2019-06-14 1 7 0']);
  });

  it('with a code that only the middle of a date spells', async () => {
    expect(await readFolder({ 'TW_2001.csv': ['date,equity', '20200102,1'] })).toEqual(['TW_2001 2020-01-02 1 5 0']);
  });

  it('and a fault names its own file', async () => {
    const [a, b] = [lines('date,equity', '2024-01-15,1'), lines('date,equity', '2024-01-15,1', '2024-01-16,x')];
    const panel = await readPanel([file(a, 'A.csv'), file(b, 'B.csv')], { debt: 5, rate: 0 });
    expect([panel.rows(1).faults[0].source, panel.locate('B', 19_737)]).toEqual(['B.csv line 3', 'B.csv line 2']);
  });

  it.each([
    ['one states a unit and one none', 'firm,date,equity (m)', 'B,2024-01-15,2', /no unit, but .*b.csv has a unit/],
    ['one has prices', 'firm,date,price,shares', 'B,2024-01-15,2,3', 'not one table'],
    ['one is no panel', 'name,sector', 'B,oil', /b.csv has no market capitalisation/],
  ])('but not if %s', async (_, header, row, message) => {
    const files = { 'a.csv': ['firm,date,equity', 'A,2024-01-15,1'], 'b.csv': [header, row] };
    await expect(readFolder(files)).rejects.toThrow(message);
  });

  it('but not a Delta table, which keeps its old files', async () => {
    await expect(readFolder({ '_delta_log/0.json': ['{}'], 'a.csv': ['date,equity'] })).rejects.toThrow('Delta');
  });
});

describe('several files of statements', () => {
  const prices = file(lines('firm,date,equity', 'A,2024-06-03,1', 'B,2024-06-03,2'));

  it('each make their default point of what they have, and join by the telling part of their names', async () => {
    const debt = folder({
      'A_balance.csv': [',2023-12-31', 'Current Debt,10', 'Long Term Debt,4'],
      'B_balance.csv': [',2023-12-31,2022-12-31', 'Total Debt,7,6'],
    });
    expect(dump(await readPanel(prices, { debt, rate: 0 }))).toEqual(['A 2024-06-03 1 12 0', 'B 2024-06-03 2 7 0']);
  });

  it('may name their firms in a title', async () => {
    const sheet = (firm: string, debt: number) => [firm, 'Item,2023-12-31', `Total Debt,${debt}`];
    const debt = folder({ '0.csv': sheet('B', 7), '1.csv': sheet('A', 6) });
    expect(dump(await readPanel(prices, { debt, rate: 0 }))).toEqual(['A 2024-06-03 1 6 0', 'B 2024-06-03 2 7 0']);
  });

  it('may have income apart from debt, in the folder that a repeated flag names last', () => {
    const cwd = folder({
      'prices.csv': ['firm,date,equity', 'A,2024-06-03,1.5'],
      'usual.csv': ['firm,date,debt', 'A,2024-01-31,9.5'],
      'own/balance.csv': ['firm,date,debt', 'A,2023-12-31,2.5'],
      'own/income.csv': ['firm,date,net_income', 'A,2023-12-31,0.5'],
    });
    const args = 'score prices.csv --debt usual.csv --debt own --rate absent.csv --rate 1% --dry-run'.split(' ');
    expect(firmvalue(args, { cwd }).stdout).toBe(
      lines('firm,date,equity,debt,rate,net_income', 'A,2024-06-03,1.5,2.5,0.01,0.5'),
    );
  });
});

describe('duplicates: last', () => {
  it('takes the last row in file order, in every file, and counts those that it replaces', async () => {
    const panel = await readPanel(
      [
        file(lines('firm,date,equity', 'A,2024-06-03,1', 'A,2024-06-04,2', 'A,2024-06-03,9', 'A,2024-06-05,4')),
        file(lines('firm,date,equity', 'A,03.06.2024,3', 'A,2024-06-05,4', 'A,13.06.2024,5')),
      ],
      {
        duplicates: 'last',
        debt: file(lines('firm,date,debt', 'A,2023-12-31,8', 'A,2023-12-31,7', 'A,2023-12-31,')),
        rate: file(lines('date,rate', '2024-01-02,0.02', '2024-01-02,0.01')),
      },
    );
    expect(dump(panel)).toEqual(['03 3', '04 2', '05 4', '13 5'].map((row) => `A 2024-06-${row} 7 0.01`));
    expect(panel.notes[0]).toContain('2 conflicting rows replaced');
  });
});

describe('files with one header', () => {
  it('each keep their own row of units and partition', async () => {
    const found = await readFolder({
      'A.csv': ['date,equity (k)', '2024-01-15,1'],
      'B.csv': ['date,equity (k)', ',millions', '2024-01-15,2'],
      'C.csv': ['date,equity (k)', '2024-01-15,3'],
      'firm=D/0.csv': ['date,equity (k)', '2024-01-15,4'],
    });
    expect(found).toEqual(
      ['A 1000', 'B 2000000', 'C 3000', 'D 4000'].map((row) => `${row.replace(' ', ' 2024-01-15 ')} 5 0`),
    );
  });

  it('each have their cells checked', async () => {
    const files = {
      'A.csv': ['date,equity,DGS1', '2024-01-15,1,4.52'],
      'B.csv': ['date,equity,DGS1', '2024-01-15,1,0.0452'],
    };
    await expect(readFolder(files, { rate: undefined })).rejects.toThrow('B.csv: DGS1 is usually in per cent');
  });
});

it('a company with hundreds of classes is their sum', async () => {
  const classes = Array.from({ length: 500 }, (_, at) => `S${at}`);
  const days = Array.from({ length: 28 }, (_, at) => `2024-02-${String(at + 1).padStart(2, '0')}`);
  const prices = lines('firm,date,equity', ...classes.flatMap((name) => days.map((day) => `${name},${day},2`)));
  const links = file(lines('security,company', ...classes.map((name) => `${name},C`)));
  expect(dump(await readPanel(file(prices), { links, debt: 5, rate: 0 }))).toEqual(
    days.map((day) => `S0 ${day} 1000 5 0`),
  );
});

it('reads alike files together as it reads each of them alone', async () => {
  const cell = fc.constantFrom('12.5', '12.5', '7', '1.250', '"1,250.5"', '"12,5"', '', 'NA', 'oops', '1e3');
  const day = fc.record({
    cells: fc.array(cell, { minLength: 1, maxLength: 3 }),
    name: fc.constantFrom('A', 'Ä'),
    isLatin: fc.boolean(),
  });
  const outcome = (sources) => readPanel(sources, { debt: 5, rate: 0 }).then(dump, ({ code }) => code);
  const property = fc.asyncProperty(fc.array(day, { minLength: 2, maxLength: 6 }), async (days) => {
    // An unused column of its own makes each file unlike its neighbours.
    const files = (isAlike) =>
      days.map(({ cells, name, isLatin }, at) => {
        const spare = isAlike ? '' : ',x'.repeat(at);
        const header = `firm,date,equity${spare.replace(/x/g, (_, place) => `note${place}`)}`;
        const text = lines(header, ...cells.map((equity, firm) => `${name}${firm},2024-01-1${at},${equity}${spare}`));
        return file(Buffer.from(text, isLatin ? 'latin1' : 'utf8'), `part${at}.csv`);
      });
    expect(await outcome(files(true))).toEqual(await outcome(files(false)));
  });
  await fc.assert(property, { numRuns: 150 });
});
