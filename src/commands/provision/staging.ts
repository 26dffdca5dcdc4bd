/** The rules that put a loan in a stage. */
import { isPresent } from '../../core/stats/samples.js';
import type { FirmCurve } from './firm-curves.js';
import type { Loans } from './read-loans.js';
import type { StageReason } from './types.js';

/** IFRS 9 presumes a significant increase in credit risk after 30 days past due, and a default after 90. */
const PAST_DUE_DAYS = 30;
const DEFAULT_DAYS = 90;
export const HIGH_RISK = 0.2;
/**
 * This tolerance keeps a PD that equals a bound from crossing it by rounding. In doubles, 3 times 0.003 is over 0.009.
 */
const ROUNDING = 1e-12;

export const STAGE_OF_REASON = { '': 1, 'past-due': 2, 'high-risk': 2, 'risk-rose': 2, defaulted: 3 } as const;

type Bounds = Record<'factor' | 'lowRisk', number>;

function isOver(value: number, bound: number): boolean {
  return value > bound * (1 + ROUNDING);
}

/** The first staging rule that applies to the loan. */
export function reasonOf(loans: Loans, row: number, firm: FirmCurve, { factor, lowRisk }: Bounds): StageReason {
  const oneYearPd = firm.curve?.oneYear ?? NaN;
  const originationPd = loans.originationPd[row];
  if (isPresent(loans.stage[row])) return 'given';
  if (firm.isDefaulted || loans.daysPastDue[row] > DEFAULT_DAYS) return 'defaulted';
  if (loans.daysPastDue[row] > PAST_DUE_DAYS) return 'past-due';
  if (isOver(oneYearPd, HIGH_RISK)) return 'high-risk';
  const hasRisen = isPresent(originationPd) && !isOver(factor * originationPd, oneYearPd);
  return hasRisen && isOver(oneYearPd, lowRisk) ? 'risk-rose' : '';
}
