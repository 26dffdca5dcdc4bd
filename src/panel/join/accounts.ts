/** Net income, total assets and total liabilities on each row: joined from statements, or from the panel's columns. */
import { toCalendar } from '../../dates.js';
import { lastDayInForce } from '../../statement-dates.js';
import { STATEMENT_FIELDS, type FieldName } from '../fields.js';
import type { IncomeSpan } from '../layout/vendors.js';
import type { ValueField } from '../records/records.js';
import { trailingIncome, type IncomeFigure } from './income.js';
import type { Statements } from './statements.js';

const SPAN_NAMES: Record<IncomeSpan, string> = {
  year: '',
  quarter: ' summed over four quarters',
  'year-to-date': ' turned from the year to date into four quarters',
  period: ' summed over the periods of a year',
};
/** Rows this many days apart are separate periods. Closer rows with an equal figure merely repeat it. */
const SHORTEST_PERIOD = 80;
/** A figure that is dated by its announcement may lie this many days off a regular quarterly schedule. */
const ANNOUNCEMENT_TOLERANCE_DAYS = 45;
/** A debt column with this share of blanks is taken to be filled only at the ends of periods. */
const SPARSE = 0.6;

export function describeSpan(field: ValueField | undefined): string {
  return SPAN_NAMES[field?.incomeSpan ?? 'year'];
}

/** The optional fields that the statements have. */
export function joinAccounts(debt: Statements): Partial<Record<FieldName, Statements>> {
  const joined: Partial<Record<FieldName, Statements>> = {};
  for (const { name, role } of STATEMENT_FIELDS) {
    const field = debt.records.values[role];
    if (!field) continue;
    joined[name] = debt.item({
      noun: role,
      valueOf: (numbers) => numbers[field.slot],
      restate: (statements) => trailingIncome(statements, field.incomeSpan ?? 'year'),
    });
  }
  return joined;
}

/** Fills each blank with the last value, until a statement of that date would expire. */
export function carryStatements(values: Float64Array, days: Int32Array): Float64Array {
  let expiry = -Infinity;
  let known = 0;
  for (let row = 1; row < values.length; row++) {
    if (!Number.isNaN(values[row])) {
      known = row;
      continue;
    }
    if (known === row - 1) expiry = lastDayInForce(days[known]);
    if (days[row] <= expiry) values[row] = values[known];
  }
  return values;
}

export function isSparse(values: Float64Array): boolean {
  let first = -1;
  let blanks = 0;
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) blanks += Number(first >= 0);
    else if (first < 0) first = row;
  }
  return blanks >= Math.max(2, SPARSE * (values.length - first));
}

function isAtQuarterEnd({ period }: IncomeFigure): boolean {
  const { month, dayOfMonth } = toCalendar(period + 3);
  return month % 3 === 1 && dayOfMonth <= 12;
}

/**
 * Converts income in the panel's own column to trailing twelve months, in place. Each new figure starts a period.
 * Year-to-date figures are usable only if they are dated at quarters' ends.
 */
function ownIncome(values: Float64Array, days: Int32Array, span: IncomeSpan): void {
  const reports: (IncomeFigure & { row: number })[] = [];
  values.forEach((value, row) => {
    const isRepeated = value === values[row - 1] && days[row] - days[row - 1] < SHORTEST_PERIOD;
    if (!Number.isNaN(value) && !isRepeated) reports.push({ period: days[row], from: days[row], value, row });
  });
  const placed = span === 'year-to-date' ? reports.filter(isAtQuarterEnd) : reports;
  values.fill(NaN);
  if (placed.length < reports.length - 1) return;
  for (const { row, value } of trailingIncome(placed, span, ANNOUNCEMENT_TOLERANCE_DAYS)) values[row] = value;
}

/** Prepares an accounting item from the panel's own column. It changes `values` in place. */
export function ownAccount(
  values: Float64Array,
  days: Int32Array | undefined,
  { incomeSpan = 'year' }: ValueField,
): Float64Array {
  if (!days) return incomeSpan === 'year' || incomeSpan === 'period' ? values : values.fill(NaN);
  if (incomeSpan !== 'year') ownIncome(values, days, incomeSpan);
  return carryStatements(values, days);
}
