/** The columns that a provision needs of a book, beyond those of every book. */
import { closedInterval } from '../../checks.js';
import { isPresent } from '../../core/stats/samples.js';
import { DAYS_PER_YEAR, formatDate } from '../../dates.js';
import { InputError } from '../../errors.js';
import { isPlainlyDate } from '../../io/cells/dates.js';
import { shiftPoint } from '../../io/cells/numbers.js';
import { isFormulaError, isMissing } from '../../io/cells/text.js';
import { option } from '../../option-names.js';
import { statedUnits } from '../../panel/layout/stated-units.js';
import { requiredRole } from '../../panel/table-roles.js';
import { count, quote } from '../../wording.js';
import { CURRENCY_HEADERS, noteLongMaturities } from '../portfolio/book-checks.js';
import { AMOUNT, OBLIGOR_COLUMNS, SHARE, type BookColumn } from '../portfolio/book-columns.js';
import type { Book } from '../portfolio/book.js';
import { Amortisation, LONGEST_YEARS, type Terms } from './expected-loss.js';
import { STAGES } from './types.js';

export const DEFAULT_CCF = 0.4;

export const LOAN_COLUMNS = {
  loan: { aliases: ['loanid', 'loanno', 'loannumber', 'facility', 'facilityid'] },
  firm: {},
  exposure: OBLIGOR_COLUMNS.exposure,
  maturity: {
    ...OBLIGOR_COLUMNS.maturity,
    ...closedInterval(0, LONGEST_YEARS),
    description: `the years left, from 0 (past its date) to ${LONGEST_YEARS}`,
  },
  maturity_date: { aliases: ['enddate', 'expirydate'] },
  interest_rate: {
    aliases: ['effectiveinterestrate', 'eir', 'rate'],
    accepts: (x) => x >= -0.1 && x < 1,
    description: 'a rate from -0.1 to under 1',
    unit: 'share',
  },
  amortisation: {
    aliases: ['amortization', 'repayment', 'repaymenttype'],
    words: { bullet: Amortisation.Bullet, linear: Amortisation.Linear, annuity: Amortisation.Annuity },
    description: 'bullet, linear or annuity',
  },
  undrawn: { ...AMOUNT, aliases: ['undrawnamount', 'undrawncommitment'] },
  ccf: { ...SHARE, aliases: ['creditconversionfactor'] },
  lgd: OBLIGOR_COLUMNS.lgd,
  sector: OBLIGOR_COLUMNS.sector,
  origination_pd: { ...SHARE, aliases: ['pdatorigination', 'initialpd'] },
  origination_date: { aliases: ['startdate'] },
  days_past_due: {
    ...AMOUNT,
    aliases: ['dpd', 'pastduedays', 'daysoverdue', 'overduedays', 'daysinarrears', 'arrearsdays', 'daysdelinquent'],
  },
  stage: {
    aliases: ['ifrs9stage'],
    words: Object.fromEntries(STAGES.flatMap((stage) => ['', 's', 'stage'].map((word) => [`${word}${stage}`, stage]))),
    description: '1, 2 or 3',
  },
} satisfies Record<string, BookColumn>;

export type LoanRole = keyof typeof LOAN_COLUMNS;
export type LoanBook = Book<LoanRole>;

/** A value for each row of the book. */
export interface Loans extends Terms, Record<'loan' | 'firm' | 'sector', string[]> {
  /** The years left, which are 0 or less for a loan that is past its maturity date. */
  years: Float64Array;
  daysPastDue: Float64Array;
  /** This and `stage` are NaN where the book gives no value. */
  originationPd: Float64Array;
  stage: Float64Array;
}

/** Two firms may use the same loan name. One firm may not, because that loan would be provided for twice. */
export async function readNames(book: LoanBook): Promise<string[]> {
  const header = book.header('loan');
  if (header === undefined) return book.firms.map((_, row) => String(row + 1));
  const { texts, ids } = await book.table.coded(header);
  const names = book.firms.map((_, row) => texts[ids[row]] || String(row + 1));
  if (texts.length === names.length) return names;
  const rows = new Map<string, number>();
  for (const [row, name] of names.entries()) {
    const key = `${name}\n${book.firms[row]}`;
    const earlier = rows.get(key);
    rows.set(key, row);
    if (earlier === undefined) continue;
    const cure = 'Remove one row, or give each loan its own name.';
    throw book.error(row, `${header} ${quote(name)} is also in ${book.table.where(earlier)}. ${cure}`);
  }
  return names;
}

/** Whether the column holds dates. Many books put the maturity date under the header `maturity`. */
function holdsDates({ table }: Book, header: string): boolean {
  const [{ grid, header: headers }] = table.parts;
  const cells = grid.head.map((row) => row.cells[headers.indexOf(header)] ?? '');
  return isPlainlyDate(cells.findLast((cell) => !isMissing(cell)) ?? '');
}

async function readYears(book: LoanBook, asOf: number): Promise<Float64Array> {
  const { table, notes } = book;
  const header = book.header('maturity');
  const isDated = header !== undefined && holdsDates(book, header);
  const dateHeader = isDated ? header : book.header('maturity_date');
  const named = requiredRole(table, header ?? dateHeader, 'maturity');
  const years = isDated ? book.blanks() : await book.numbers('maturity');
  const days = dateHeader === undefined ? book.blanks() : await table.dates(dateHeader);
  notes.push(...noteLongMaturities(years));
  let both = 0;
  for (let row = 0; row < years.length; row++) {
    if (isPresent(years[row])) {
      if (isPresent(days[row])) both++;
      continue;
    }
    if (!isPresent(days[row])) throw book.error(row, `${named} is empty. Give the years left, or the maturity date.`);
    if (!isPresent(asOf)) {
      const message = `The scores have no date from which to count ${dateHeader}. Add ${option('asOf', 'DATE')}.`;
      throw new InputError(message, 'missing-option', 'asOf');
    }
    years[row] = (days[row] - asOf) / DAYS_PER_YEAR;
    if (Math.abs(years[row]) <= LONGEST_YEARS) continue;
    const cure = 'Give the date by which it is expected to end.';
    throw book.error(row, `${dateHeader} is ${formatDate(days[row])}, over ${LONGEST_YEARS} years away. ${cure}`);
  }
  if (both > 0)
    notes.push(`${header} is taken for the years left on ${count(both, 'row')} that also have ${dateHeader}.`);
  return years;
}

/**
 * A blank in this column means zero, which lowers the provision, so a failed spreadsheet formula must not be read as
 * one.
 */
async function readStrictly(book: LoanBook, role: LoanRole): Promise<Float64Array> {
  const values = await book.numbers(role);
  const header = book.header(role);
  if (header === undefined || !values.includes(NaN)) return values;
  const { texts, ids } = await book.table.coded(header);
  const failed = texts.findIndex(isFormulaError);
  if (failed < 0) return values;
  throw book.error(ids.indexOf(failed), `${header} is ${quote(texts[failed])}. Correct the formula, or write 0.`);
}

/** Converts undrawn amounts to the exposure's money unit, if both headers state one. */
async function readCommitments(book: LoanBook, ccf: number = DEFAULT_CCF): Promise<Float64Array> {
  const undrawn = await readStrictly(book, 'undrawn');
  const ccfs = await book.numbers('ccf');
  const header = book.header('undrawn');
  if (header === undefined) return undrawn.fill(0);
  const [own, drawn] = [header, book.header('exposure') ?? ''].map((each) => statedUnits(book.table, each));
  const needed = ccfs.map((share, row) => (undrawn[row] > 0 ? share : 0));
  book.fill(needed, ccf, `A ccf of ${ccf}`, 'ccf');
  return needed.map(
    (share, row) => share * shiftPoint(undrawn[row] || 0, (own[row] ?? NaN) - (drawn[row] ?? NaN) || 0),
  );
}

/** An allowance is booked as one sum, which several currencies would make meaningless. */
async function checkOneCurrency(book: LoanBook): Promise<void> {
  const header = book.table.find(...CURRENCY_HEADERS);
  if (header === undefined) return;
  const { texts, ids } = await book.table.coded(header);
  const codes = texts.map((text) => (isMissing(text) ? '' : text.toUpperCase()));
  const first = codes.find(Boolean);
  const row = ids.findIndex((id) => codes[id] !== '' && codes[id] !== first);
  if (row < 0) return;
  const cause = `${header} is ${quote(texts[ids[row]])}, but other loans have ${quote(String(first))}`;
  const cure = 'Convert the amounts to one currency. If they are in one already, remove or rename that column.';
  throw book.error(row, `${cause}. ${cure}`);
}

/** `asOf` is a day, or NaN if none is known. */
export async function readLoans(book: LoanBook, asOf: number, options: { lgd?: number; ccf?: number }): Promise<Loans> {
  await checkOneCurrency(book);
  return {
    ...(await book.basics(options.lgd)),
    firm: book.firms,
    loan: await readNames(book),
    years: await readYears(book, asOf),
    commitment: await readCommitments(book, options.ccf),
    rate: book.fill(await book.numbers('interest_rate'), 0, 'An interest_rate of 0, which leaves losses undiscounted,'),
    amortisation: book.fill(await book.numbers('amortisation'), Amortisation.Bullet, 'The amortisation bullet'),
    daysPastDue: book.fill(await readStrictly(book, 'days_past_due'), 0, 'A days_past_due of 0'),
    originationPd: await book.numbers('origination_pd'),
    stage: await book.numbers('stage'),
  };
}
