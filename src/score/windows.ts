/** Cuts the window of rows that is fitted for each date of a batch. */
import { WindowSlot, FlagBit } from '../core/kernel/protocol.js';
import { endOfTrading } from '../core/models/dead-stock.js';
import { MODELS, QUARTERLY_METHOD_MONTHS } from '../core/models/table.js';
import type { Status } from '../core/models/types.js';
import { countUpTo, DAYS_PER_YEAR, formatDate } from '../dates.js';
import { option } from '../option-names.js';
import { INCOMPLETE, SPLIT_SUSPECTED } from '../panel/debt-marks.js';
import type { FirmBatch, RowFault } from '../panel/panel.js';
import { monthsBefore, overAMonthAfter, PERIOD_END, weekdaysAfter } from './calendar.js';
import { DAILY, FrequencyCounter, periodInDays } from './frequency.js';
import type { Estimator } from './estimators.js';
import type { Schedule, WindowLength } from './options.js';

/** The dates that a batch scores of one firm. */
export interface FirmDates {
  /** Rising. Undefined in a panel without dates, where every row is scored. */
  days: number[] | undefined;
  /** False if more of the firm follows in the next batch. */
  isLast: boolean;
  /** The gaps of rows that an open market has dropped, by `countGaps`. */
  earlierGaps?: readonly number[];
}

/** Why a window is not fitted. */
export interface WindowFailure {
  status: Status;
  message: string;
  /** A row that the fit refused has no source yet. */
  fault?: Omit<RowFault, 'source'> & Partial<RowFault>;
}

/** The message of a firm that has no row to score. `settleScores` adds the dates. */
export const NO_ROWS = 'No row has both equity and debt';

/** The rows behind one score. They are counted from the start of the batch, and -1 stands for none. */
export class FirmWindow {
  /** The date that the score shows. */
  day: number | undefined;
  /** The last row up to that date, which supplies the kept columns. */
  keptRow = -1;
  lastRow = -1;
  observations = 0;
  frequency = DAILY;
  /** The `FlagBit`s, except those that depend on the run's as-of date. */
  flags = 0;
  /** The first as-of dates on which the score is stale, has rows skipped, and is older than `maxAge` allows. */
  staleFrom: number | undefined;
  skippedFrom: number | undefined;
  overdueFrom: number | undefined;
  failure: WindowFailure | undefined;
  /** False where this method skips a date that the batch has only because another method solves every row. */
  isScored = true;

  constructor(readonly firm: number) {}

  setRows({ debtMarks }: FirmBatch, first: number, end: number): void {
    this.observations = end - first;
    if (end === first) return;
    this.lastRow = end - 1;
    const marks = debtMarks?.[end - 1] ?? 0;
    if (marks & INCOMPLETE) this.flags |= FlagBit.DebtIncomplete;
    if (marks & SPLIT_SUSPECTED) this.flags |= FlagBit.SplitSuspected;
  }
}

export interface WindowRule {
  /** Each row is solved by itself. */
  byRow: boolean;
  /** A method may need a longer window than the frequency's own. */
  leastMonths: number;
  /** The windows of one firm may share their work. */
  mayShare: boolean;
}

/** A firm with more rows would need over 100 MB for the sums that its windows share. */
const MOST_SHARED_ROWS = 50_000;
const SHORTEST_YEAR = 365;

function failureOf(fault: RowFault): WindowFailure {
  return { status: 'invalid-input', message: fault.message, fault };
}

function faultBetween(faults: readonly RowFault[], firstDay: number, lastDay: number): WindowFailure | undefined {
  const fault = faults.find(({ day }) => day === undefined || (day >= firstDay && day <= lastDay));
  return fault && failureOf(fault);
}

/** The window's last row at least a year before its end, or else its first. */
function rowAYearBefore(days: Int32Array, first: number, last: number): number {
  // The usual window is a year long, and needs no calendar.
  if (last === first || days[last] - days[first + 1] < SHORTEST_YEAR) return first;
  return Math.max(first, countUpTo(days, monthsBefore(days[last], 12), first, last) - 1);
}

export function leastMonthsOf({ model, method }: Estimator): number {
  return MODELS[model].quarterlyMethods?.includes(method) ? QUARTERLY_METHOD_MONTHS : 0;
}

/** The first day of a window that ends on `lastDay`, among the rows from `start` up to `end`. It has `months` unless a `length` is given. */
export function windowStart(
  days: Int32Array,
  start: number,
  end: number,
  lastDay: number,
  months: number,
  length: WindowLength | undefined,
): number {
  if (!length) return monthsBefore(lastDay, months);
  if (length.unit === 'rows') return end - start >= length.count ? days[end - length.count] : -Infinity;
  return length.unit === 'months' ? monthsBefore(lastDay, length.count) : lastDay - length.count;
}

/**
 * Gives the window the rows that lead up to its `keptRow`, and returns its last day. For a stock that has stopped
 * trading, that is its last price change.
 */
function takeRows(window: FirmWindow, day: number, batch: FirmBatch, schedule: Schedule, rule: WindowRule): number {
  const { firm, frequency } = window;
  const { every, maxAge, periodsPerYear, minObservations = frequency.minObservations } = schedule;
  const { faults, skippedDays } = batch.omissions[firm];
  const days = batch.days as Int32Array;
  const start = batch.offsets[firm];
  const known = Math.max(start, window.keptRow + 1);
  const end = frequency === DAILY ? endOfTrading(batch.equity, start, known) : known;
  const lastDay = end < known ? days[end - 1] : day;
  const months = Math.max(rule.leastMonths, frequency.windowMonths);
  const firstDay = windowStart(days, start, end, lastDay, months, schedule.window);
  window.setRows(batch, countUpTo(days, firstDay - 1, start, end), end);
  window.failure = faultBetween(faults, firstDay, day) ?? shortage(window.observations, minObservations, lastDay);
  if (end < known) window.flags |= FlagBit.Stale;
  if (window.observations < frequency.minObservations && !window.failure) window.flags |= FlagBit.ShortWindow;
  // A history keeps its own dates, so that no firm has two rows on one.
  if (!every) window.day = lastDay;

  // A score in a history stands for the end of its period, so nothing later can flag it.
  const due = every ? PERIOD_END[every](day) : Infinity;
  // Without `maxAge`, a score is stale once its last row is over a month and over two periods old.
  const twoPeriods = Math.floor(2 * periodInDays(frequency, periodsPerYear));
  const stale =
    maxAge === undefined ? Math.max(day + twoPeriods + 1, overAMonthAfter(day)) : weekdaysAfter(day, maxAge);
  if (stale <= due) window.staleFrom = stale;
  const skipped = skippedDays.at(countUpTo(skippedDays, firstDay - 1));
  if (skipped !== undefined && skipped <= due) window.skippedFrom = skipped;
  return lastDay;
}

function shortage(rows: number, needed: number, day: number): WindowFailure | undefined {
  if (rows >= needed) return undefined;
  const message = `The window ending ${formatDate(day)} has ${rows} of the ${needed} rows needed (${option('minObservations')}).`;
  return { status: 'too-few-observations', message };
}

function datedWindows(
  batch: FirmBatch,
  firm: number,
  { days: dates = [], isLast, earlierGaps }: FirmDates,
  schedule: Schedule,
  rule: WindowRule,
): FirmWindow[] {
  const days = batch.days as Int32Array;
  const start = batch.offsets[firm];
  const frequencies = new FrequencyCounter(days, start, earlierGaps);
  return dates.map((day, at) => {
    const window = new FirmWindow(firm);
    const isLastDay = isLast && at === dates.length - 1;
    window.isScored = rule.byRow || schedule.every !== undefined || isLastDay;
    if (!window.isScored) return window;
    const known = countUpTo(days, day, start, batch.offsets[firm + 1]);
    window.day = day;
    window.keptRow = known > start ? known - 1 : -1;
    window.lastRow = window.keptRow;
    let lastDay = day;
    if (rule.byRow) {
      window.failure = faultBetween(batch.omissions[firm].faults, day, day);
      if (!window.failure) window.setRows(batch, known - 1, known);
    } else {
      window.frequency = frequencies.upTo(known - 1);
      lastDay = takeRows(window, day, batch, schedule, rule);
    }
    // A firm's last date in a history may be fresh for its own period, and yet overdue.
    if (isLastDay && schedule.maxAge !== undefined) {
      window.overdueFrom = weekdaysAfter(lastDay, schedule.maxAge);
      window.staleFrom = Math.min(window.staleFrom ?? Infinity, window.overdueFrom);
    }
    return window;
  });
}

function emptyWindow(firm: number, fault: RowFault | undefined): FirmWindow {
  const window = new FirmWindow(firm);
  window.failure = fault ? failureOf(fault) : { status: 'too-few-observations', message: NO_ROWS };
  return window;
}

/** In a panel without dates, each row is a window, and each faulty row is one without rows. */
function rowWindows(batch: FirmBatch, firm: number, { isLast }: FirmDates): FirmWindow[] {
  const { offsets, omissions } = batch;
  const solved = Array.from({ length: offsets[firm + 1] - offsets[firm] }, (_, at) => {
    const window = new FirmWindow(firm);
    window.keptRow = offsets[firm] + at;
    window.setRows(batch, window.keptRow, window.keptRow + 1);
    return window;
  });
  return isLast ? solved.concat(omissions[firm].faults.map((fault) => emptyWindow(firm, fault))) : solved;
}

/** The windows as the kernel takes them, by `WindowSlot`. One with a failure has no rows there. */
function tableOf(windows: FirmWindow[], batch: FirmBatch, schedule: Schedule, { mayShare }: WindowRule): Float64Array {
  const { days, offsets } = batch;
  const table = new Float64Array(windows.length * WindowSlot.Count);
  windows.forEach(({ firm, lastRow, observations, frequency, failure }, window) => {
    if (failure || observations === 0) return;
    const at = window * WindowSlot.Count;
    const first = lastRow + 1 - observations;
    const since = days ? rowAYearBefore(days, first, lastRow) : first;
    const firmRows = offsets[firm + 1] - offsets[firm];
    table[at + WindowSlot.FirstRow] = first;
    table[at + WindowSlot.Rows] = observations;
    table[at + WindowSlot.ChangeRow] = since;
    table[at + WindowSlot.ChangeYears] = days ? (days[lastRow] - days[since]) / DAYS_PER_YEAR : 0;
    table[at + WindowSlot.Frequency] = frequency.periodsPerYear;
    table[at + WindowSlot.PeriodsPerYear] = schedule.periodsPerYear ?? 0;
    table[at + WindowSlot.FirmFirstRow] = offsets[firm];
    table[at + WindowSlot.FirmRows] = mayShare && frequency === DAILY && firmRows <= MOST_SHARED_ROWS ? firmRows : 0;
  });
  return table;
}

/**
 * Makes a window for each date of each firm, and one for a firm without any date. The count is the same under every
 * rule.
 */
export function cutWindows(
  batch: FirmBatch,
  dates: readonly FirmDates[],
  schedule: Schedule,
  rule: WindowRule,
): { windows: FirmWindow[]; table: Float64Array } {
  const windows: FirmWindow[] = [];
  dates.forEach((own, firm) => {
    const found = own.days ? datedWindows(batch, firm, own, schedule, rule) : rowWindows(batch, firm, own);
    for (const window of found) windows.push(window);
    if (found.length > 0) return;
    const undatedFault = batch.omissions[firm].faults.find(({ day }) => day === undefined);
    windows.push(emptyWindow(firm, undatedFault));
  });
  return { windows, table: tableOf(windows, batch, schedule, rule) };
}
