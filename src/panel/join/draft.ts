import { compareTexts } from '../../wording.js';
import type { FieldColumns } from '../fields.js';
import type { Role } from '../layout/vendors.js';
import { mapColumns, sliceRows, type FirmRows, type RowFault } from '../panel.js';
import { sourceOf, type Records } from '../records/records.js';
import type { SourceRows } from '../records/series.js';
import { compoundOver } from './returns.js';

const enum RowState {
  Kept = 0,
  Skipped,
  Removed,
}

function rowsOf(states: Uint8Array, state: RowState): number[] {
  const rows: number[] = [];
  for (let row = 0; row < states.length; row++) if (states[row] === state) rows.push(row);
  return rows;
}

/** Usually only the first rows, before any statement, are dropped. Then the rest is a view and needs no copy. */
function keptRows(rows: FirmRows, states: Uint8Array): FirmRows {
  const first = 1 + Math.max(states.lastIndexOf(RowState.Skipped), states.lastIndexOf(RowState.Removed));
  if (!states.subarray(0, first).includes(RowState.Kept)) return sliceRows(rows, first, states.length);
  const kept = rowsOf(states, RowState.Kept);
  return mapColumns(rows, (column) => {
    const selected = column.slice(0, kept.length);
    for (let at = 0; at < kept.length; at++) selected[at] = column[kept[at]];
    return selected;
  });
}

/** A firm's rows during the join. Unusable rows are only marked, and `finish` removes them all at once. */
export class Draft {
  /** Without dates, `days` is all zero. */
  readonly days: Int32Array;
  readonly isDated: boolean;
  readonly equity: Float64Array;
  readonly faults: RowFault[];
  /** The shareholder's return on each row, since the last row that has equity. */
  returns: Float64Array | undefined;
  debtMarks: Int32Array | undefined;
  /** The rows on which the share count jumps about a hundredfold or more, each with the previous row's equity. */
  readonly scaleErrors: { row: number; equityBefore: number; message: string; source: string }[] = [];
  private states: Uint8Array | undefined;

  constructor(
    readonly panel: Records,
    readonly security: number,
    readonly series: SourceRows,
  ) {
    this.days = series.days;
    this.isDated = panel.date !== undefined;
    this.equity = this.column('equity') ?? this.filled(0);
    this.faults = series.faults;
  }

  /** The panel's own column. CRSP marks a midpoint by a negative sign, and a missing figure by zero. */
  column(role: Role): Float64Array | undefined {
    const field = this.panel.values[role];
    const column = field && this.series.columns[field.slot];
    if (column && field.isCrsp && role !== 'return')
      for (let row = 0; row < column.length; row++) column[row] = Math.abs(column[row]) || NaN;
    return column;
  }

  /** A new column with this value on every row. */
  filled(value: number): Float64Array {
    return this.series.arena.take(Float64Array, this.days.length).fill(value);
  }

  sourceOf(row: number): string {
    return sourceOf(this.panel, this.series.refs()[row]);
  }

  /** Leaves out a row for a routine gap, which is not a fault. An undated row stays, and its NaN gives it a status. */
  skip(row: number): void {
    if (this.isDated) this.mark(row, RowState.Skipped);
  }

  /** Adds to the marks that the rows have. */
  markDebt(first: number, end: number, marks: number): void {
    if (marks === 0) return;
    this.debtMarks ??= new Int32Array(this.days.length);
    for (let row = first; row < end; row++) this.debtMarks[row] |= marks;
  }

  /** Leaves out a row silently, because it is summed into another share class. */
  remove(row: number): void {
    this.mark(row, RowState.Removed);
  }

  fail(row: number, message: string, source: string): void {
    if (!this.states?.[row]) this.faults.push({ day: this.isDated ? this.days[row] : undefined, message, source });
    this.mark(row, RowState.Removed);
  }

  finish(columns: FieldColumns & Pick<FirmRows, 'kept'>): FirmRows {
    const { states, days, faults } = this;
    if (faults.length > 1)
      faults.sort((a, b) => (a.day ?? -Infinity) - (b.day ?? -Infinity) || compareTexts(a.message, b.message));
    if (states && columns.equityReturn) compoundOver(columns.equityReturn, (row) => states[row] !== RowState.Kept);
    // `columns` is extended in place, because copying its properties would cost a tenth as much as a fit.
    const rows = columns as FirmRows;
    rows.days = this.isDated ? days : undefined;
    rows.skippedDays = states ? rowsOf(states, RowState.Skipped).map((row) => days[row]) : [];
    rows.faults = faults;
    if (this.debtMarks) rows.debtMarks = this.debtMarks;
    return states ? keptRows(rows, states) : rows;
  }

  private mark(row: number, state: RowState): void {
    this.states ??= new Uint8Array(this.days.length);
    this.states[row] = Math.max(this.states[row], state);
  }
}
