/** From a book of loans and its firms' scores to the allowance. */
import { numberFirmsInOrder } from '../../core/stats/samples.js';
import { formatDate, parseIsoDate } from '../../dates.js';
import { readRows, type RowSource } from '../../io/row-source.js';
import { option } from '../../option-names.js';
import { checkNamedColumns } from '../../panel/table-roles.js';
import { count, listSome } from '../../wording.js';
import type { Context } from '../definition.js';
import { Book } from '../portfolio/book.js';
import { openPds, readScorePds, STALE_DAYS } from '../portfolio/score-pds.js';
import { checkWeights, fillOriginationPds, weighScenarios } from './firm-curves.js';
import { provideForLoans, type LoanTable } from './loan-table.js';
import type { ProvisionSettings } from './options.js';
import { LOAN_COLUMNS, readLoans } from './read-loans.js';
import { reconcile, type Reconciliation } from './reconcile.js';
import { LOAN_FLAGS, STAGES, type LoanFlag, type ProvisionChange, type ProvisionTotals } from './types.js';
import type { BookProvision } from './types.js';

export interface Provisions extends Pick<BookProvision, 'stages' | 'sectors'> {
  loans: LoanTable;
  total: ProvisionTotals & Partial<ProvisionChange>;
  largestMoves?: Reconciliation['largest'];
  standard: ProvisionSettings['standard'];
  /** The reporting date as a day, or NaN. */
  asOf: number;
  /** How the book was read. */
  notes: string[];
  /** Where the PDs came from, and cautions. */
  remarks: string[];
}

const FLAG_NOTES: Record<LoanFlag, string> = {
  overdue: 'The maturity has passed, so one month is assumed to remain,',
  extrapolated: "The PDs are extrapolated beyond the scores' longest horizon, at the last hazard rate,",
  'no-origination': `A rise in risk since origination cannot be tested without an origination_pd, or a score in ${option('origination')} by the origination_date. It is not tested`,
  stale: "The firm's score is stale, or over a month older than the others',",
};

function describeFlags({ loan, flags }: LoanTable): string[] {
  return LOAN_FLAGS.flatMap((flag) => {
    const names = loan.filter((_, row) => flags[row].includes(flag));
    return names.length === 0 ? [] : `${FLAG_NOTES[flag]} for ${count(names.length, 'loan')}: ${listSome(names)}.`;
  });
}

/** `groupOf` gives a row's group, counted from 0. */
function totalsBy(table: LoanTable, groups: number, groupOf: (row: number) => number): ProvisionTotals[] {
  const empty = { loans: 0, exposure: 0, commitment: 0, ecl12m: 0, eclLifetime: 0, provision: 0 };
  const totals = Array.from({ length: groups }, () => ({ ...empty }));
  for (let row = 0; row < table.loan.length; row++) {
    const total = totals[groupOf(row)];
    total.loans++;
    total.exposure += table.exposure[row];
    total.commitment += table.commitment[row];
    total.ecl12m += table.ecl12m[row];
    total.eclLifetime += table.eclLifetime[row];
    total.provision += table.provision[row];
  }
  return totals.map(({ commitment, ...total }) => ({
    ...total,
    coverage: total.provision / (total.exposure + commitment),
  }));
}

export async function provide(source: RowSource, options: ProvisionSettings, context: Context): Promise<Provisions> {
  const weights = checkWeights(options.weights);
  const table = await readRows(source, 'the book', options);
  const scored = await openPds(options.scores, options.pd);
  checkNamedColumns(options, [table, scored]);
  const scores = await readScorePds(scored, table, options);
  const book = await Book.open(table, LOAN_COLUMNS, options, scores.link);
  const scenarios = weighScenarios(scores, weights);
  const asOf = parseIsoDate(options.asOf ?? '') ?? scores.latestDay;
  const terms = await readLoans(book, asOf, options);
  await fillOriginationPds(book, terms.originationPd, options);
  book.noteUnused();
  const loans = provideForLoans(book, terms, scenarios.curveOf, options);
  const moves = options.previous === undefined ? undefined : await reconcile(book, loans, options.previous);

  const notes = [...book.notes, ...(scored.parts[0].grid.notes ?? [])];
  const cautions = [...scenarios.cautions(), ...describeFlags(loans)];
  if (asOf - scores.latestDay > STALE_DAYS)
    cautions.push(`The scores end on ${formatDate(scores.latestDay)}, over a month before the reporting date.`);
  context.note([...notes, scenarios.description], 'log');
  context.note(cautions);
  const { firms: sectors, firmOfRow: sectorOfRow } = numberFirmsInOrder(loans.sector);
  const bySector = totalsBy(loans, sectors.size, (row) => sectorOfRow[row]);
  const byStage = totalsBy(loans, STAGES.length, (row) => loans.stage[row] - 1);
  return {
    loans,
    stages: STAGES.map((stage, at) => ({ stage, ...byStage[at], ...moves?.stages[at] })),
    sectors: Array.from(sectors, ([sector, at]) => ({ sector, ...bySector[at] })),
    total: { ...totalsBy(loans, 1, () => 0)[0], ...moves?.total },
    largestMoves: moves?.largest,
    standard: options.standard,
    asOf,
    notes,
    remarks: [scenarios.description, ...cautions],
  };
}
