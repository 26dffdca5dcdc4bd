import type { FieldColumns } from '../fields.js';
import { mapColumns, type FirmRows, type RowFault } from '../panel.js';
import { compoundOver } from './returns.js';

const enum Fate {
  Kept,
  Skipped,
  Removed,
}

/** A firm's rows while they are joined. Rows are marked as they fall away, and removed once at the end. */
export class Draft {
  /** The shareholder's, each since the last row that has equity. */
  returns: Float64Array | undefined;
  private fates: Uint8Array | undefined;

  constructor(
    readonly days: Int32Array,
    readonly equity: Float64Array,
    readonly faults: RowFault[],
    /** Without dates, `days` is all zero. */
    readonly isDated: boolean,
  ) {}

  /** The day on which a row looks things up. A row without a date takes the latest there is. */
  dayOf(row: number): number {
    return this.isDated ? this.days[row] : Infinity;
  }

  isKept(row: number): boolean {
    return this.fates === undefined || this.fates[row] === Fate.Kept;
  }

  /** The row lacks something that is often lacking. Without dates it stays, and its NaN gives it a status. */
  skip(row: number): void {
    if (this.isDated) this.mark(row, Fate.Skipped);
  }

  /** The row belongs to another firm. */
  remove(row: number): void {
    this.mark(row, Fate.Removed);
  }

  fail(row: number, message: string, source: string): void {
    if (this.isKept(row)) this.faults.push({ day: this.isDated ? this.days[row] : undefined, message, source });
    this.mark(row, Fate.Removed);
  }

  finish(columns: FieldColumns & Pick<FirmRows, 'kept'>): FirmRows {
    const { fates, days, faults } = this;
    const skippedDays: number[] = [];
    fates?.forEach((fate, row) => fate === Fate.Skipped && skippedDays.push(days[row]));
    faults.sort(
      (a, b) =>
        (a.day ?? -Infinity) - (b.day ?? -Infinity) || (a.message < b.message ? -1 : Number(a.message > b.message)),
    );
    if (fates && columns.equityReturn) compoundOver(columns.equityReturn, (row) => fates[row] !== Fate.Kept);
    const rows: FirmRows = { days: this.isDated ? days : undefined, ...columns, skippedDays, faults };
    return fates ? mapColumns(rows, (column) => column.filter((_, row) => fates[row] === Fate.Kept)) : rows;
  }

  private mark(row: number, fate: Fate): void {
    this.fates ??= new Uint8Array(this.days.length);
    this.fates[row] = Math.max(this.fates[row], fate);
  }
}
