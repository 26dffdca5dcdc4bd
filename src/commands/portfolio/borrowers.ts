/** Joins the rows of a book into one obligor for each firm. */
import { currencyIn, trailingUnit } from '../../panel/layout/units.js';
import { groupRows, isPresent, sum } from '../../core/stats/samples.js';
import { InputError } from '../../errors.js';
import { wordsOf } from '../../io/header-key.js';
import { snakeCase } from '../../io/write/index.js';
import { count, listSome, quote } from '../../wording.js';
import { DEFAULT_MATURITY, effectiveMaturity } from './basel.js';
import { noteAlikeFirms, noteLongMaturities } from './book-checks.js';
import { SECTOR, type WordColumn } from './book-columns.js';
import type { Book } from './book.js';
import { OBLIGOR_COLUMNS, type ObligorNumber } from './obligors.js';
import type { LossFlag, Obligor } from './types.js';

/** One firm's loans, combined. A field is undefined if none of them gives it. */
export interface Borrower extends Omit<Obligor, 'pd'> {
  firm: string;
  sector: string;
  maturity: number;
  pd: number | undefined;
  flags: LossFlag[];
  /** The firm's first row in the book. */
  row: number;
}

type Columns = Record<ObligorNumber | 'largeFinancial', Float64Array>;

const LARGE_FINANCIAL: WordColumn = {
  name: 'large_financial',
  words: { 1: 1, true: 1, yes: 1, y: 1, 0: 0, false: 0, no: 0, n: 0 },
  description: '1 or 0',
};

function weightedMean(values: readonly number[], weights: readonly number[]): number {
  const total = sum(weights);
  if (total === 0 || values.every((value) => value === values[0])) return values[0];
  return Math.min(
    sum(values.map((value, at) => value * weights[at])) / total,
    values.reduce((a, b) => Math.max(a, b)),
  );
}

function borrowerOf(book: Book, rows: number[], columns: Columns, sectors: readonly string[]): Borrower {
  function agreed<Value>(name: string, cells: ArrayLike<Value>, isGiven: (value: Value) => boolean): Value | undefined {
    const [first, ...rest] = rows.filter((row) => isGiven(cells[row]));
    const other = rest.find((row) => cells[row] !== cells[first]);
    if (other === undefined) return cells[first];
    const [own, earlier] = [other, first].map((row) => JSON.stringify(cells[row]));
    const cure = 'The rows of a firm are one obligor, so make them agree.';
    throw book.error(other, `${snakeCase(name)} is ${own}, but ${earlier} in ${book.table.where(first)}. ${cure}`);
  }
  const agreedNumber = (name: keyof Columns): number | undefined => agreed(name, columns[name], isPresent);
  const [exposures, lgds, maturities] = [columns.exposure, columns.lgd, columns.maturity].map((cells) =>
    rows.map((row) => cells[row]),
  );
  const losses = exposures.map((exposure, at) => exposure * lgds[at]);
  return {
    firm: book.firms[rows[0]],
    row: rows[0],
    flags: [],
    exposure: sum(exposures),
    lgd: weightedMean(lgds, exposures),
    // Capital is linear in the bounded maturity, so the firm's capital is the sum of its loans'.
    maturity: weightedMean(maturities.map(effectiveMaturity), losses),
    sector: agreed('sector', sectors, (sector) => sector !== '') ?? '',
    pd: agreedNumber('pd'),
    pdThroughCycle: agreedNumber('pdThroughCycle'),
    marketLoading: agreedNumber('marketLoading'),
    sectorLoading: agreedNumber('sectorLoading'),
    largeFinancial: agreedNumber('largeFinancial') === 1,
    sales: agreedNumber('sales'),
  };
}

/**
 * Basel's size bounds are in millions of euros, so a header that names a currency must name euros and state their
 * scale.
 */
function checkSalesInEuros(book: Book): void {
  const header = book.header(OBLIGOR_COLUMNS.sales) ?? '';
  const currency = currencyIn(header) ?? /[$€£¥]/.exec(header)?.[0];
  if (currency === undefined || (/EUR|€/.test(currency) && trailingUnit(wordsOf(header)) !== undefined)) return;
  const cure = "Basel's bounds are in euros, so give millions of euros under the header sales.";
  throw new InputError(`${book.table.name} has ${quote(header)}. ${cure}`, 'ambiguous-unit');
}

/** `respell` gives a firm's name in the scores. Rows whose firms have the same name there are one obligor. */
export async function readBorrowers(
  book: Book,
  lgd: number | undefined,
  respell: (firm: string) => string = (firm) => firm,
): Promise<Borrower[]> {
  const { firms, notes } = book;
  const { sector: sectors, ...basics } = await book.basics(lgd);
  const columns = { ...basics, largeFinancial: await book.words(LARGE_FINANCIAL) } as Columns;
  checkSalesInEuros(book);
  for (const [name, column] of Object.entries(OBLIGOR_COLUMNS))
    columns[name as ObligorNumber] ??= await book.numbers(column);
  book.noteUnused();
  notes.push(...noteLongMaturities(columns.maturity));
  if (!columns.maturity.some(isPresent)) columns.maturity.fill(DEFAULT_MATURITY);
  book.fill(columns.maturity, DEFAULT_MATURITY, `A maturity of ${DEFAULT_MATURITY} years`);
  const groups = [...groupRows(firms.keys(), firms.map(respell)).values()];
  const borrowers = groups.map((rows) => borrowerOf(book, rows, columns, sectors));
  const unplaced = borrowers.filter(({ sector }) => sector === '').map(({ firm }) => firm);
  if (unplaced.length > 0 && book.header(SECTOR) !== undefined)
    notes.push(`There is no sector for ${count(unplaced.length, 'firm')}: ${listSome(unplaced)}.`);
  notes.push(...noteAlikeFirms(borrowers.map(({ firm }) => firm)));
  return borrowers;
}
