import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { zscore } from '../../src/index.js';
import { readPanel } from '../../src/panel/index.js';
import { file, lines, read } from './support.js';

const GIVEN = { debt: 5, rate: 0 };

describe('a count of shares that moves a hundredfold', () => {
  const message = 'shares on 2024-01-03 go from 62550 to 62.55 while the price does not follow: check their unit';

  it('is a fault of its row, in the panel or in a file of counts', async () => {
    const prices = file(lines('date,price,shares', '2024-01-02,2,62550', '2024-01-03,2.1,62.55'));
    const shares = file(lines('date,shares', '2023-12-01,62550', '2023-12-02,', '2024-01-03,62.55'), 'counts.csv');
    const faults = async (options: object) => (await readPanel(prices, { ...GIVEN, ...options })).rows(0).faults;
    expect(await faults({})).toMatchObject([{ message, source: 'in.csv line 3' }]);
    expect(await faults({ shares })).toMatchObject([{ message, source: 'counts.csv line 4' }]);
    const twice = file(lines('date,shares', '2023-12-01,62550', '2024-01-03,62.55', '2024-01-03,62.55'), 'twice.csv');
    expect(await faults({ shares: twice })).toMatchObject([{ message, source: expect.stringMatching(/line [34]$/) }]);
  });

  it.each([
    ['spoils the rows until it moves back', [1e6, 1e3, 1e3, 1e6, 1e6], ['01', '05']],
    ['spoils every later row if it lasts', [1e6, 1e9, 1e9, 1e9], ['01']],
    ['leaves the later rows if the debt shows the earlier count to be wrong', [1e3, 1e6, 1e6], ['01', '03']],
  ])('%s', async (_, counts, sound) => {
    const prices = lines('date,price,shares', ...counts.map((count, at) => `2024-01-0${at + 1},2,${count}`));
    const rows = (await read(prices, { debt: 1e6, debtUnit: 'ones', rate: 0 })).filter((row) => !row.includes('fault'));
    expect(rows.map((row) => row.slice(11, 13))).toEqual(sound);
  });

  it('is a reverse split if the price follows', async () => {
    const prices = lines('date,price,shares', '2024-01-02,0.01,50000', '2024-01-03,9,50');
    expect(await read(prices, GIVEN)).toEqual(['in 2024-01-02 500 5 0', 'in 2024-01-03 450 5 0']);
  });
});

it("Compustat's price is that of qunit shares", async () => {
  const rows = ['1,2024-01-02,4000,1000,30', '1,2024-01-03,5,1,30', '2,2024-01-02,6,,30'];
  expect(await read(lines('gvkey,datadate,prccd,qunit,cshoc', ...rows), GIVEN)).toEqual([
    '1 2024-01-02 120 5 0',
    '1 2024-01-03 150 5 0',
    '2 2024-01-02 180 5 0',
  ]);
});

describe('debt that is absurd beside equity', () => {
  const panel = (header: string, ...debts: number[]) =>
    lines(`firm,equity,equity_vol,${header}`, ...debts.map((debt, firm) => `F${firm},2e9,0.3,${debt}`));

  it.each([
    ['too low', [800, 900, 700]],
    ['too high', [8e12, 9e12, 7e12]],
    ['too low, among firms without any', [0, 0, 0, 0, 800]],
  ])('is refused where it is %s', async (_, debts) => {
    await expect(read(panel('debt', ...debts), { rate: 0 })).rejects.toThrow(/typically .* times equity.*`debtUnit`/);
  });

  it('is read where it is one firm of several, or the user gave its unit', async () => {
    expect(await read(panel('debt', 800, 1e9, 2e9), { rate: 0 })).toHaveLength(3);
    expect(await read(panel('debt', 800), { rate: 0, debtUnit: 'ones' })).toEqual(['F0 2000000000 800 0 0.3']);
  });
});

describe('a unit in brackets', () => {
  const readWith = (equity: string, debt: string, options = {}) =>
    read(lines(`date,${equity},${debt}`, '2024-01-02,3,2'), { rate: 0, columns: { equity, debt }, ...options });

  it.each([
    ['시가총액(억원)', '부채(백만원)', '300000000 2000000'],
    ['時価総額（百万円）', '負債（千円）', '3000000 2000'],
    ['Value (Rs. Cr)', 'Loans (Rs lakh)', '30000000 200000'],
    ['Valor (R$ milhões)', 'Dívida (R$ mil)', '3000000 2000'],
    ['总市值(人民币万元)', '负债(新台幣千元)', '30000 2000'],
    ['Vốn hóa (tỷ đồng)', 'Nợ (tỷ đồng)', '3 2'],
  ])('is read in %s and %s', async (equity, debt, amounts) => {
    expect(await readWith(equity, debt)).toEqual([`in 2024-01-02 ${amounts} 0`]);
  });

  it.each([
    ['单位：万元', '30000 20000'],
    ['單位:新台幣千元', '3000 2000'],
    ['(단위: 백만원)', '3000000 2000000'],
    ['Figures in Rs. Crores', '30000000 20000000'],
  ])('may stand in the title %s', async (title, amounts) => {
    expect(await read(lines(title, 'date,equity,debt', '2024-01-02,3,2'), { rate: 0 })).toEqual([
      `in 2024-01-02 ${amounts} 0`,
    ]);
  });

  it('is refused where it names two currencies', async () => {
    await expect(readWith('Market cap (USD m)', 'Debt (MEUR)')).rejects.toThrow('two currencies');
    expect(await readWith('Market cap (EUR m)', 'Debt (MEUR)')).toEqual(['in 2024-01-02 3000000 2000000 0']);
  });

  it('is refused where it is unknown and not shared, until it is given', async () => {
    const headers = ['Vốn hóa (tỷ đồng)', 'Nợ (triệu đồng)'] as const;
    await expect(readWith(...headers)).rejects.toThrow(/tỷ đồng.*`equityUnit`/);
    await expect(readWith(...headers, { equityUnit: 'billions' })).rejects.toThrow(/triệu đồng.*`debtUnit`/);
    expect(await readWith(...headers, { equityUnit: 'billions', debtUnit: 'millions' })).toEqual([
      'in 2024-01-02 3000000000 2000000 0',
    ]);
  });
});

it.each([
  ['Market cap (£m)', '12', 12e6],
  ["Market cap £'000", '12', 12e3],
  ['Market cap (¥bn)', '12', 12e9],
  ['Market cap', '£1234', 1234],
  ['Market cap', '¥ 1234', 1234],
  ['Market cap', '€\u00a01.234,5', 1234.5],
  ['Market cap (M€)', '1\u00a0234,5\u00a0€', 1234.5e6],
])('%s of %s is read from Windows-1252, whichever code page is guessed', async (header, cell, equity) => {
  const bytes = iconv.encode(lines(`date;${header}`, `2024-01-02;${cell}`), 'windows-1252');
  expect(await read(file(bytes), GIVEN)).toEqual([`in 2024-01-02 ${equity} 5 0`]);
});

it("a lone column's unknown unit is not taken for part of a firm's name", async () => {
  const debt = file(lines('date,debt', '2023-01-02,5'));
  const equity = (header: string) => read(lines(`date,${header}`, '2024-01-02,3'), { debt, rate: 0 });
  await expect(equity('Market cap (Rm)')).rejects.toThrow(/Market cap \(Rm\).*`equityUnit`/);
  expect(await equity('Apple (AAPL)')).toEqual(['Apple (AAPL) 2024-01-02 3 5 0']);
});

it('a maturity in months is not taken for years', async () => {
  const text = lines('date,equity,Term (months)', '2024-01-02,3,24');
  await expect(read(text, { ...GIVEN, columns: { maturity: 'Term (months)' } })).rejects.toThrow('not in years');
});

describe('the market value in zscore', () => {
  const ITEMS = 'firm,total_assets,total_liabilities,working_capital,retained_earnings,ebit,sales';
  const zOf = async (...rows: string[]) => (await zscore(file(lines(...rows)))).rows[0].z;
  const zWith = (headers: string, cells: string) => zOf(`${ITEMS},${headers}`, `A.L,100,50,10,10,10,90,${cells}`);
  // Altman's weights, with a market value of 70.
  const Z = 1.2 * 0.1 + 1.4 * 0.1 + 3.3 * 0.1 + 0.6 * (70 / 50) + 0.9;

  it.each([
    ['prccd,qunit,cshoc,curcdd', '7000,1000,10,BRL'],
    ['Close (GBp),shares', '700,10'],
    ['close,shares,currency', '700,10,GBX'],
    ['close (ones),shares', '7,10'],
  ])('is made of %s', async (headers, cells) => expect(await zWith(headers, cells)).toBeCloseTo(Z, 12));

  it('takes its unit from a row of units', async () => {
    const rows = [`${ITEMS},market_cap`, `${',thousands'.repeat(6)},millions`, 'A,100,50,10,10,10,90,0.07'];
    expect(await zOf(...rows)).toBeCloseTo(Z, 12);
  });

  it.each([
    ['close,shares', '700,10', 'Put (pence) after close'],
    ['market_cap', '7e7', 'typically 7.1e-7 times market_cap'],
    ['market_cap (USD),interest_expense (EUR m)', '70,1', 'two currencies'],
  ])('is refused under %s', (headers, cells, message) => expect(zWith(headers, cells)).rejects.toThrow(message));
});

it('a dividend yield of 0.27 is refused, unless its header or its cells give a unit', async () => {
  const yields = async (header: string, cell: string) => {
    const text = lines(`firm,date,equity,${header}`, `A,2024-01-02,9,${cell}`, 'B,2024-01-02,9,0', 'C,2024-01-02,9,0');
    return [...((await readPanel(file(text), GIVEN)).rows(0).dividendYield ?? [])];
  };
  await expect(yields('dividendYield', '0.27')).rejects.toThrow(/dividendYield is typically 0.27.*Put \(%\)/);
  expect(await yields('dividendYield (%)', '0.27')).toEqual([0.0027]);
  expect(await yields('dividendYield', '27%')).toEqual([0.27]);
  expect(await yields('dividendYield', '0.12')).toEqual([0.12]);
});

it("total liabilities that equal total assets are refused, but a bank's are not", async () => {
  const sheet = (total: number) =>
    lines('firm,date,equity,Total Liabilities,Total Assets', `A,2023-03-31,9,${total},100`);
  const prices = lines('firm,date,equity', 'A,2024-01-02,9');
  await expect(read(sheet(100), { rate: 0 })).rejects.toThrow('includes equity');
  await expect(read(prices, { rate: 0, debt: file(sheet(100)) })).rejects.toThrow('includes equity');
  await expect(zscore(file(sheet(100)))).rejects.toThrow('includes equity');
  expect(await read(prices, { rate: 0, debt: file(sheet(98)) })).toEqual(['A 2024-01-02 9 98 0']);
});

it('an unknown field over several firms is named, with its cure', async () => {
  const text = lines(',A US Equity,B US Equity', 'Dates,MY_CAP,MY_CAP', '2024-01-02,7,8');
  await expect(read(text, GIVEN)).rejects.toThrow(/"MY_CAP".*`columns.equity: MY_CAP`/);
  expect(await read(text, { ...GIVEN, columns: { equity: 'MY_CAP' } })).toEqual([
    'A US Equity 2024-01-02 7 5 0',
    'B US Equity 2024-01-02 8 5 0',
  ]);
});

// Apple's and Abbott's, with one and two leading zeros, and Microsoft's.
it.each([
  ['037833100 002824100 594918104', '37833100 2824100 594918104'],
  ['03783310 00282410 59491810', '37833100.0 2824100.0 594918104.0'],
  ['37833100 2824100 594918104', '03783310 00282410 59491810'],
  ['3783310 282410 59491810', '037833100 002824100 594918104'],
])('the CUSIPs %s join %s', async (own, other) => {
  const debt = file(lines('cusip,debt', ...other.split(' ').map((cusip, at) => `${cusip},${at + 1}`)));
  const prices = lines('cusip,date,equity', ...own.split(' ').map((cusip) => `${cusip},2024-01-02,9`));
  const expected = own.split(' ').map((cusip, at) => `${cusip} 2024-01-02 9 ${at + 1} 0`);
  expect(await read(prices, { debt, rate: 0 })).toEqual(expected.sort());
});

it('a number whose last digit does not check is not taken for a longer CUSIP', async () => {
  const debt = file(lines('cusip,debt', '37833101,1', '594918104,2'));
  const prices = lines('cusip,date,equity', '03783310,2024-01-02,9', '59491810,2024-01-02,9');
  expect(await read(prices, { debt, rate: 0 })).toContain(
    '03783310 always fault: debt is missing: the firm has no statement',
  );
});
