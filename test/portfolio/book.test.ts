import { describe, expect, it } from 'vitest';
import { bookLoss, portfolioLoss } from '../../src/index.js';

const file = (text: string) => ({ bytes: Buffer.from(text), name: 'book.csv' });
const read = (text: string, options = {}) => bookLoss(file(text), { scenarios: 512, threads: 1, ...options });

describe('a book as people type it', () => {
  it('takes per cent from a row of units', async () => {
    const { obligors } = await read('firm,exposure,pd,lgd\n,EUR m,%,%\nA,10,0.5,1\nB,20,0.2%,45\n');
    expect(obligors).toMatchObject([
      { exposure: 10, pd: 0.005, lgd: 0.01 },
      { exposure: 20, pd: 0.002, lgd: 0.45 },
    ]);
  });

  it('has one factor for a sector in several spellings', async () => {
    const { levels, notes } = await read(
      'firm,exposure,pd,sector\nA,1,0.1,Energy\nB,1,0.1,ENERGY\nC,1,0.1,Energy.\nD,1,0.1,Ｅｎｅｒｇｙ\nE,1,0.1,Banks\n',
    );
    expect(levels[0].sectors.map(({ sector }) => sector)).toEqual(['Energy', 'Banks']);
    expect(notes.join()).toContain('"ENERGY", "Energy.", "Ｅｎｅｒｇｙ"');
  });

  it('has one obligor for two spellings of a scored firm, and two for two scored firms', async () => {
    const scores = ['000001', 'Ab', 'AB'].map((firm) => ({ firm, pdForecast: 0.01 }));
    const { obligors, notes } = await read('firm,exposure\n000001,1\n1,2\nAb,4\nAB,8\n', { scores });
    expect(obligors.map(({ exposure }) => exposure)).toEqual([3, 4, 8]);
    expect(notes.join()).toMatch(/different firms.*"Ab", "AB"/);
  });

  it.each([
    ['Total,60,0.02\nA,10,0.01\nB,20,0.02\nC,30,0.03', /line 2: "Total" has 60/],
    ['A,10,0.01\nB,20,0.02\nEnergy total,30,0.02\nC,5,0.03', /line 4: "Energy total" has 30/],
    ['A,10,0.01\nSubtotal,10,0.01\nC,5,0.03', /line 3: "Subtotal" has 10/],
    ['A,10,0.01\nB,20,0.02\nWhole portfolio,30,0.02', /line 4: "Whole portfolio" has 30/],
    ['A,10m,1 pct\nB,20,0.02\nC,30,0.03', /line 2, firm "A": exposure is "10m"/],
  ])('refuses %j', async (rows, message) => {
    await expect(read(`firm,exposure,pd\n${rows}\n`)).rejects.toThrow(message);
  });

  it('keeps a firm that is called Total', async () => {
    expect((await read('firm,exposure,pd\nA,10,0.01\nTotal,10,0.01\nB,25,0.02\n')).exposure).toBe(45);
  });

  it.each([
    ['maturity', '36', '60', /over 11 years on 2 rows/],
    ['maturity', '3', '#REF!', /2.5 years is taken for 1 row/],
    ['sector', 'Banks', '#N/A', /no sector for 1 firm: "B"/],
    ['currency', 'USD', 'JPY', /across currency "USD", "JPY"/],
    ['date', '2025-01-31', '2025-02-28', /history of the book/],
  ])('cautions against a %s of %s and %s', async (header, first, second, note) => {
    const { notes } = await read(`firm,exposure,pd,${header}\nA,1,0.1,${first}\nB,1,0.1,${second}\n`);
    expect(notes.join('\n')).toMatch(note);
  });
});

it('takes a plain run after the output of stress for the latest scores', async () => {
  const scores = [
    file('shock,firm,date,pd_forecast\nbase,A,2025-01-02,0.01\ncrash,A,2025-01-02,0.2\n'),
    file('firm,date,pd_forecast\nA,2025-01-03,0.03\n'),
  ];
  expect((await read('firm,exposure\nA,1\n', { scores })).obligors[0].pd).toBe(0.03);
});

it('flags a shortfall that misses a large loan which is too safe to default in any scenario', async () => {
  // That loan alone adds 1e6 * 1e-7 / 0.001 = 100 to the shortfall.
  const book = [{ exposure: 1e6, lgd: 1, pd: 1e-7 }, ...Array(50).fill({ exposure: 1, lgd: 0.5, pd: 0.01 })];
  const options = { levels: [0.999], scenarios: 16_384, threads: 1 };
  expect((await portfolioLoss(book, options)).flags).toEqual(['few-scenarios']);
  expect((await portfolioLoss(book.slice(1), options)).flags).toEqual([]);
});

it('reports its progress, and stops when its signal does', async () => {
  const stop = new AbortController();
  const options = { signal: stop.signal, onProgress: () => stop.abort(new Error('enough')) };
  await expect(bookLoss([{ firm: 'A', exposure: 1, pd: 0.1 }], options)).rejects.toThrow('enough');
});
