import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatDate } from '../../src/dates.js';
import { readPanel } from '../../src/panel/index.js';
import { firmRowsOf, type FirmRows } from '../../src/panel/panel.js';
import { file, lines } from './support.js';

const MONEY = ['100', '250.5', '90'];
const RATIO = ['0.02', '0.03'];
/** The values that each column may hold. */
const COLUMNS = {
  equity: [...MONEY, '-4', '0'],
  debt: [...MONEY, '0'],
  rate: RATIO,
  maturity: ['1', '2'],
  equity_vol: RATIO,
  return: [...RATIO, '-1'],
  dividend_yield: RATIO,
  net_income: MONEY,
  niq: MONEY,
  total_assets: MONEY,
  shares: ['10', '12'],
  currency: ['USD', 'USD', 'USD', 'EUR'],
  debt_basis: ['borrowings', 'total-debt'],
};
const OPTIONAL = Object.keys(COLUMNS).slice(3) as (keyof typeof COLUMNS)[];

const panels = fc.tuple(fc.subarray(OPTIONAL, { maxLength: 2 }), fc.boolean()).chain(([optional, hasBlanks]) => {
  const names = ['equity', 'debt', 'rate', ...optional] as const;
  const cells = names.map((name) => fc.constantFrom(...COLUMNS[name], ...(hasBlanks && name !== 'debt' ? [''] : [])));
  return fc.array(fc.tuple(...cells), { minLength: 6, maxLength: 12 }).map((rows) => {
    const dated = rows.map((row, at) => [at < 3 ? 'A' : 'B', formatDate(19_723 + at), ...row].join());
    return lines(['firm', 'date', ...names].join(), ...dated);
  });
});

function filled(rows: FirmRows) {
  return Object.fromEntries(Object.entries(rows).filter(([, value]) => value !== undefined && value.length > 0));
}

it('gives a firm the same rows in a batch as alone, though a tidy batch skips the join', async () => {
  await fc.assert(
    fc.asyncProperty(panels, fc.constantFrom({}, { rate: 0.01 }), async (text, options) => {
      const panel = await readPanel(file(text), options);
      const [batch] = panel.batches([0, 1]);
      for (const firm of [0, 1]) expect(filled(firmRowsOf(batch, firm))).toEqual(filled(panel.rows(firm)));
    }),
    { numRuns: 400 },
  );
});
