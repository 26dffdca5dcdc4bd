/** When a financial statement counts, in every command that joins one. Dates are days since 1970-01-01. */
import { addMonths } from './dates.js';
import { remembered } from './remember.js';

export const MONTHS_CARRIED = 18;

/** A report date that is missing, or that errs by lying before the period's end, gives way to the lag. */
export function firstDayInForce(periodEnd: number, reported: number, lag: number): number {
  return reported >= periodEnd ? reported : periodEnd + lag;
}

/** Counted from the day after, so that a period which ends with its month also expires with one. */
export const lastDayInForce = remembered((periodEnd: number): number => {
  return Number.isFinite(periodEnd) ? addMonths(periodEnd + 1, MONTHS_CARRIED) - 1 : Infinity;
});
