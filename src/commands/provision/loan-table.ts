/** Each loan's stage and provision, as columns. */
import { groupRows, isPresent } from '../../core/stats/samples.js';
import { option } from '../../option-names.js';
import { checkNoneLacks, type Book } from '../portfolio/book.js';
import { expectedLoss, type Losses, type PdCurve } from './expected-loss.js';
import type { ProvisionSettings } from './options.js';
import type { Loans } from './read-loans.js';
import { LOAN_FLAGS, type LoanFlag, type LoanProvision, type Stage, type StageReason } from './types.js';

/** IFRS 9 presumes a significant increase in credit risk after 30 days past due, and a default after 90. */
const PAST_DUE_DAYS = 30;
const DEFAULT_DAYS = 90;
export const HIGH_RISK = 0.2;
/**
 * This tolerance keeps a PD that equals a bound from crossing it by rounding. In doubles, 3 times 0.003 is over 0.009.
 */
const ROUNDING = 1e-12;
const STAGE_OF_REASON = { '': 1, 'past-due': 2, 'high-risk': 2, 'risk-rose': 2, defaulted: 3 } as const;
const OVERDUE_YEARS = 1 / 12;
const [OVERDUE, EXTRAPOLATED, NO_ORIGINATION, STALE] = LOAN_FLAGS.map((_, at) => 1 << at);
/** The cell for each set of those bits, so that no loan needs a string of its own. */
const FLAG_CELLS = Array.from({ length: 1 << LOAN_FLAGS.length }, (_, bits) =>
  LOAN_FLAGS.filter((_, at) => bits & (1 << at)).join(';'),
);

/** Here every loan has its `stage`. */
export interface LoanTable extends Loans, Record<keyof Losses | 'provision' | 'coverage', Float64Array> {
  reason: StageReason[];
  /** Each loan's flags, joined by semicolons. */
  flags: string[];
}

export function loanAt(table: LoanTable, row: number): LoanProvision {
  return {
    loan: table.loan[row],
    firm: table.firm[row],
    sector: table.sector[row],
    exposure: table.exposure[row],
    stage: table.stage[row] as Stage,
    reason: table.reason[row],
    pd12m: table.pd12m[row],
    pdLifetime: table.pdLifetime[row],
    ecl12m: table.ecl12m[row],
    eclLifetime: table.eclLifetime[row],
    provision: table.provision[row],
    coverage: table.coverage[row],
    flags: (table.flags[row] ? table.flags[row].split(';') : []) as LoanFlag[],
  };
}

function isOver(value: number, bound: number): boolean {
  return value > bound * (1 + ROUNDING);
}

/** The first staging rule that applies to the loan. */
function reasonOf(loans: Loans, row: number, curve: PdCurve | undefined, options: ProvisionSettings): StageReason {
  const oneYearPd = curve?.oneYear ?? NaN;
  const originationPd = loans.originationPd[row];
  if (isPresent(loans.stage[row])) return 'given';
  if (curve?.isDefaulted || loans.daysPastDue[row] > DEFAULT_DAYS) return 'defaulted';
  if (loans.daysPastDue[row] > PAST_DUE_DAYS) return 'past-due';
  if (isOver(oneYearPd, HIGH_RISK)) return 'high-risk';
  const hasRisen = isPresent(originationPd) && !isOver(options.factor * originationPd, oneYearPd);
  return hasRisen && isOver(oneYearPd, options.lowRisk) ? 'risk-rose' : '';
}

/**
 * A loan in stage 3 needs no score, as its PD is 1. Any other is refused if its firm has no curve, or if it runs over a
 * year and the curve does not.
 */
export function provideForLoans(
  book: Book,
  loans: Loans,
  curveOf: (firm: string) => PdCurve | string,
  options: ProvisionSettings,
): LoanTable {
  const table: LoanTable = {
    ...loans,
    reason: book.firms.map(() => ''),
    flags: book.firms.map(() => ''),
    pd12m: book.blanks(),
    pdLifetime: book.blanks(),
    ecl12m: book.blanks(),
    eclLifetime: book.blanks(),
    provision: book.blanks(),
    coverage: book.blanks(),
  };
  const unscored = new Map<string, string>();
  const tooShort = new Map<string, string>();

  function refuse(firms: Map<string, string>, row: number, fault?: string): void {
    if (!firms.has(book.firms[row])) firms.set(book.firms[row], book.describe(row, fault));
  }

  function provide(row: number, found: PdCurve | string): void {
    const reason = reasonOf(loans, row, typeof found === 'string' ? undefined : found, options);
    const stage = reason === 'given' ? loans.stage[row] : STAGE_OF_REASON[reason];
    const years = loans.years[row] > 0 ? loans.years[row] : OVERDUE_YEARS;
    const owed = loans.exposure[row] + loans.commitment[row];
    let flags = (loans.years[row] > 0 ? 0 : OVERDUE) | (isPresent(loans.originationPd[row]) ? 0 : NO_ORIGINATION);
    let losses = { pd12m: 1, pdLifetime: 1, ecl12m: loans.lgd[row] * owed, eclLifetime: loans.lgd[row] * owed };
    if (stage < 3) {
      if (typeof found === 'string') return refuse(unscored, row, found);
      const outlasts = years > found.longest && !found.isDefaulted;
      if (outlasts && years > 1 && found.longest <= 1) return refuse(tooShort, row);
      flags |= (outlasts ? EXTRAPOLATED : 0) | (found.isStale ? STALE : 0);
      losses = expectedLoss(loans, row, years, found);
    }
    table.stage[row] = stage;
    table.reason[row] = reason;
    table.flags[row] = FLAG_CELLS[flags];
    table.pd12m[row] = losses.pd12m;
    table.pdLifetime[row] = losses.pdLifetime;
    table.ecl12m[row] = losses.ecl12m;
    table.eclLifetime[row] = losses.eclLifetime;
    table.provision[row] = stage === 1 && options.standard === 'ifrs9' ? losses.ecl12m : losses.eclLifetime;
    table.coverage[row] = table.provision[row] / owed;
  }

  for (const [firm, rows] of groupRows(book.firms.keys(), book.firms)) {
    const found = curveOf(firm);
    for (const row of rows) provide(row, found);
  }
  const addPds = `Score each, add its PDs in a second file of ${option('scores')}, or give its loans the stage 3 if it is in default.`;
  checkNoneLacks('PD', [...unscored.values()], addPds);
  const addHorizons = `A constant hazard would understate the loss of their longer loans, so score again with ${option('horizons', '1,2,3,4,5')}.`;
  checkNoneLacks('PD beyond one year', [...tooShort.values()], addHorizons);
  return table;
}
