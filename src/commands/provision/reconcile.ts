/** Why the allowance moved since the previous period. */
import { rowsWhere, sum } from '../../core/stats/samples.js';
import { largestRows } from '../../core/stats/sort-order.js';
import { InputError } from '../../errors.js';
import { readRows, type RowSource } from '../../io/row-source.js';
import { option } from '../../option-names.js';
import { looseName } from '../../panel/join/keys.js';
import { AMOUNT } from '../portfolio/book-columns.js';
import { Book } from '../portfolio/book.js';
import type { LoanTable } from './loan-table.js';
import { LOAN_COLUMNS, readNames, type LoanBook } from './read-loans.js';
import { STAGES, type ProvisionChange } from './types.js';

const COLUMNS = ['loan', 'firm', 'stage', 'provision'];

type PeriodLoans = Pick<LoanTable, 'loan' | 'firm' | 'stage' | 'provision'>;

/** One loan. In a period in which it does not exist, its stage is NaN and its provision 0. */
export interface LoanMove {
  loan: string;
  firm: string;
  previousStage: number;
  stage: number;
  previousProvision: number;
  provision: number;
}

export interface Reconciliation {
  stages: ProvisionChange[];
  total: ProvisionChange;
  /** The loans whose provisions moved most, in either direction. */
  largest(most: number): LoanMove[];
}

async function readPrevious(source: RowSource): Promise<PeriodLoans> {
  const table = await readRows(source, 'the previous provisions', {}, (header) => COLUMNS.includes(header));
  const lacking = COLUMNS.find((name) => table.find(name) === undefined);
  if (lacking !== undefined) {
    const cure = `Give ${option('previous')} an earlier run's row for each loan.`;
    throw new InputError(`${table.name} has no column ${lacking}. ${cure}`, 'missing-column', 'previous');
  }
  const book = await Book.open(table, { ...LOAN_COLUMNS, provision: AMOUNT }, {});
  const numbers = { stage: await book.numbers('stage'), provision: await book.numbers('provision') };
  for (const [name, values] of Object.entries(numbers)) {
    const empty = values.findIndex(Number.isNaN);
    if (empty >= 0) throw book.error(empty, `${name} is empty. Give the file as it was written.`);
  }
  return { loan: await readNames(book), firm: book.firms, ...numbers };
}

/** Each loan's row, by its key. Names are compared loosely, because a spreadsheet may have turned 007 into 7. */
function rowsByKey({ loan, firm }: PeriodLoans, withFirm: boolean): Map<string, number> {
  const rows = new Map<string, number>();
  loan.forEach((name, row) => rows.set(withFirm ? `${name}\n${looseName(firm[row])}` : looseName(name), row));
  return rows;
}

/**
 * Each loan's row in the previous period, or -1. Firms may be renamed, so the firm is part of the key only if loan
 * names repeat.
 */
function matchLoans(now: PeriodLoans, before: PeriodLoans): Int32Array {
  let [own, earlier] = [now, before].map((loans) => rowsByKey(loans, false));
  if (own.size < now.loan.length || earlier.size < before.loan.length)
    [own, earlier] = [now, before].map((loans) => rowsByKey(loans, true));
  const matches = new Int32Array(now.loan.length).fill(-1);
  own.forEach((row, key) => (matches[row] = earlier.get(key) ?? -1));
  return matches;
}

/** Unnamed loans are matched by row, so this refuses a book in which a new or repaid loan has shifted the rows. */
function checkSameRows(book: Book, before: PeriodLoans, matches: Int32Array): void {
  const row = matches.findIndex((old, at) => old >= 0 && looseName(before.firm[old]) !== looseName(book.firms[at]));
  if (row < 0) return;
  const cure = `Name the loans in a column loan, so that ${option('previous')} can follow them.`;
  throw book.error(row, `this row was another firm's in the previous period. ${cure}`);
}

/** The part of the change that a loan's move belongs to. */
function causeOf({ stage, previousStage }: LoanMove): keyof ProvisionChange {
  if (Number.isNaN(previousStage)) return 'changeNew';
  if (Number.isNaN(stage)) return 'changeRepaid';
  return stage === previousStage ? 'changeOther' : 'changeStage';
}

export async function reconcile(book: LoanBook, now: PeriodLoans, previous: RowSource): Promise<Reconciliation> {
  const before = await readPrevious(previous);
  const matches = matchLoans(now, before);
  if (book.header('loan') === undefined) checkSameRows(book, before, matches);
  const isKept = new Uint8Array(before.loan.length);
  for (const match of matches) if (match >= 0) isKept[match] = 1;
  const repaid = rowsWhere(isKept.length, (row) => !isKept[row]);

  /** The book's loans come first, and then the repaid ones. */
  function moveAt(at: number): LoanMove {
    const isRepaid = at >= matches.length;
    const earlier = isRepaid ? repaid[at - matches.length] : matches[at];
    return {
      loan: isRepaid ? before.loan[earlier] : now.loan[at],
      firm: isRepaid ? before.firm[earlier] : now.firm[at],
      previousStage: earlier < 0 ? NaN : before.stage[earlier],
      stage: isRepaid ? NaN : now.stage[at],
      previousProvision: earlier < 0 ? 0 : before.provision[earlier],
      provision: isRepaid ? 0 : now.provision[at],
    };
  }

  const total = { previousProvision: 0, change: 0, changeNew: 0, changeRepaid: 0, changeStage: 0, changeOther: 0 };
  const stages = STAGES.map(() => ({ ...total }));
  function add(stage: number, cause: keyof ProvisionChange, amount: number): void {
    stages[stage - 1].change += amount;
    stages[stage - 1][cause] += amount;
  }
  const sizes = new Float64Array(matches.length + repaid.length).map((_, at) => {
    const move = moveAt(at);
    const { stage, previousStage, provision, previousProvision } = move;
    if (previousStage > 0) stages[previousStage - 1].previousProvision += previousProvision;
    if (previousStage > 0) add(previousStage, causeOf(move), -previousProvision);
    if (stage > 0) add(stage, causeOf(move), provision);
    return Math.abs(provision - previousProvision);
  });
  for (const name of Object.keys(total) as (keyof ProvisionChange)[])
    total[name] = sum(stages.map((each) => each[name]));
  const moved = (rows: number[]): LoanMove[] => rows.filter((at) => sizes[at] > 0).map(moveAt);
  return { stages, total, largest: (most) => moved(largestRows(sizes, most)) };
}
