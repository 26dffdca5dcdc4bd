/** The rows that an open market holds of one firm, in arrays with room to grow. */
import { countUpTo } from '../../dates.js';
import { FIELDS } from '../../panel/fields.js';
import { mapColumns, type FirmRows, type RowColumn } from '../../panel/panel.js';
import { ANNUAL, countGaps, FrequencyCounter, isSurelyDense, type Frequency } from '../frequency.js';
import type { Plan } from '../plan.js';
import { leastMonthsOf, windowStart } from '../windows.js';

export type DatedRows = FirmRows & { days: Int32Array };

/** A summary of the dropped rows: the counts of their gaps, which decide the frequency, and the day of the last one. */
export interface Dropped {
  gaps: number[];
  lastDay: number;
}

/** The least room that is kept for new rows. Old rows are dropped only when the room is used up. */
const SPARE_ROWS = 16;
/**
 * Extra days are kept, because a corrected price can show that a stock had stopped trading, which moves its window
 * back.
 */
const SPARE_DAYS = 21;

const ROW_COLUMNS = ['days', 'debtMarks', ...FIELDS.map(({ name }) => name)] as const;

function withRoom(column: RowColumn, first: number, end: number, room: number, isOwn: boolean): RowColumn {
  if (Array.isArray(column)) return column.slice(first, end);
  const size = end - first + room;
  // Moving the rows within their array spares the garbage collector.
  if (isOwn && size - room / 2 <= column.length && column.length <= size + room)
    return column.copyWithin(0, first, end);
  const copy = column instanceof Int32Array ? new Int32Array(size) : new Float64Array(size);
  copy.set(column.subarray(first, end));
  return copy;
}

function insertRow(column: RowColumn, row: number, length: number): void {
  if (Array.isArray(column)) {
    column.splice(row, 0, column[row - 1] ?? '');
    return;
  }
  if (row < length) column.copyWithin(row + 1, row, length);
  column[row] = row > 0 ? column[row - 1] : NaN;
}

export class HeldRows {
  length: number;

  /** The rows are copied, without those that no window of the plan can reach. */
  constructor(
    public rows: DatedRows,
    plan: Plan,
    public dropped?: Dropped,
  ) {
    this.length = rows.days.length;
    this.makeRoom(plan, false);
  }

  /** The last row on or before a day, or -1. */
  rowOn(day: number): number {
    return countUpTo(this.rows.days, day, 0, this.length) - 1;
  }

  /** Whether the plan's window lies within the rows that are held. */
  serves(plan: Plan): boolean {
    const end = this.rowOn(plan.asOf ?? Infinity) + 1;
    return !this.dropped || (end > 0 && this.windowStart(plan, end, this.frequencyAt(end)) > this.dropped.lastDay);
  }

  /** Finds or inserts the row of a day. A new row starts as a copy of the row before it, if there is one. */
  rowFor(day: number, plan: Plan): number {
    this.forget(day);
    if (this.rows.days[this.rowOn(day)] === day) return this.rowOn(day);
    if (this.length === this.rows.days.length) this.makeRoom(plan);
    const row = this.rowOn(day) + 1;
    const { rows } = this;
    for (const name of ROW_COLUMNS) if (rows[name]) insertRow(rows[name], row, this.length);
    rows.kept?.forEach((column) => insertRow(column, row, this.length));
    rows.days[row] = day;
    this.length++;
    return row;
  }

  /** Forgets that a day was skipped or faulty. */
  forget(day: number): void {
    const { rows } = this;
    if (rows.skippedDays.length > 0) rows.skippedDays = rows.skippedDays.filter((skipped) => skipped !== day);
    if (rows.faults.length > 0) rows.faults = rows.faults.filter((fault) => fault.day !== day);
  }

  private frequencyAt(end: number): Frequency {
    return new FrequencyCounter(this.rows.days, 0, this.dropped?.gaps).upTo(end - 1);
  }

  private windowStart(plan: Plan, end: number, frequency: Frequency): number {
    const { days } = this.rows;
    const leastMonths = Math.max(...plan.estimators.map(leastMonthsOf));
    return windowStart(days, 0, end, days[end - 1], Math.max(leastMonths, frequency.windowMonths), plan.window);
  }

  private firstReachedDay(plan: Plan): number {
    const { days, equity } = this.rows;
    // The window of a stock that has stopped trading ends on its last price change. The last row is ignored here,
    // because an update may still replace it.
    let end = this.rowOn(plan.asOf ?? Infinity);
    while (end > 1 && equity[end - 1] === equity[end - 2]) end--;
    if (end < 1) return -Infinity;
    const gaps = countGaps(days, 0, end - 1, this.dropped?.gaps);
    return this.windowStart(plan, end, isSurelyDense(gaps) ? this.frequencyAt(end) : ANNUAL) - SPARE_DAYS;
  }

  private makeRoom(plan: Plan, isOwn: boolean = true): void {
    const { days, skippedDays, faults } = this.rows;
    const firstDay = this.firstReachedDay(plan);
    const first = this.rowOn(firstDay - 1) + 1;
    if (first > 0) this.dropped = { gaps: countGaps(days, 0, first, this.dropped?.gaps), lastDay: days[first - 1] };
    const room = SPARE_ROWS + ((this.length - first) >> 5);
    this.rows = mapColumns(this.rows, (column) => withRoom(column, first, this.length, room, isOwn));
    this.rows.skippedDays = skippedDays.filter((day) => day >= firstDay);
    this.rows.faults = faults.filter(({ day = Infinity }) => day >= firstDay);
    this.length -= first;
  }
}
