/** Turns income as vendors report it into that of the last four quarters. */
import { addMonths, DAYS_PER_YEAR, toCalendar } from '../../dates.js';
import type { IncomeSpan } from '../layout/vendors.js';

export interface Report {
  /** The period's end, and the first day on which the figure is known. */
  period: number;
  from: number;
  value: number;
}

/** Years of 52 weeks end their quarters on varying days. */
const DAYS_ADRIFT = 20;
const DAYS_PER_MONTH = DAYS_PER_YEAR / 12;

function monthsPerPeriod(reports: readonly Report[]): number | undefined {
  const periods = [...new Set(reports.map(({ period }) => period))].sort((a, b) => a - b);
  const gaps = periods.slice(1).map((period, at) => Math.round((period - periods[at]) / DAYS_PER_MONTH));
  const median = gaps.sort((a, b) => a - b)[(gaps.length - 1) >> 1];
  return [3, 6, 12].find((months) => months === median);
}

/**
 * `reports` rise by `from`. Each takes the earlier periods as they were known then, and is left out if one is absent,
 * so that the last whole year stays in force. Figures to date count from January, as those of China do.
 */
export function yearsIncome<Each extends Report>(
  reports: Each[],
  span: IncomeSpan,
  daysAdrift: number = DAYS_ADRIFT,
): Each[] {
  if (span === 'year') return reports;
  const step = span === 'quarter' ? 3 : monthsPerPeriod(reports);
  return reports.flatMap((report) => {
    const before = (months: number): number => {
      const period = addMonths(report.period, -months);
      const isIt = (other: Report): boolean =>
        other.from <= report.from && Math.abs(other.period - period) <= daysAdrift;
      return reports.findLast(isIt)?.value ?? NaN;
    };
    let { value } = report;
    if (!Number.isFinite(report.period)) return span === 'period' ? report : [];
    if (span === 'year-to-date') {
      const { month } = toCalendar(report.period - DAYS_ADRIFT);
      if (month < 12) value += before(month) - before(12);
    } else if (step === undefined) return [];
    else for (let months = step; months < 12; months += step) value += before(months);
    return Number.isNaN(value) ? [] : { ...report, value };
  });
}
