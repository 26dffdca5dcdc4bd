/** A row that could not be used, and is left out of the firm's rows. It invalidates only the windows that reach its date. */
export interface RowFault {
  /** Days since 1970-01-01; undefined where the date itself is unreadable, which invalidates every window. */
  day: number | undefined;
  /** Names the date and the column but no file or line, so that output does not depend on the order of rows. */
  message: string;
  /** File and line, for standard error. */
  source: string;
}

/** One firm's usable rows: joined, in one money unit, by rising date, duplicates collapsed. */
export interface FirmRows {
  /** Days since 1970-01-01. Undefined for a panel without dates. */
  days: Int32Array | undefined;
  equity: Float64Array;
  /** The default point. NaN where it is missing. */
  debt: Float64Array;
  /** Blank rates are carried forward. NaN before the first known one. */
  rate: Float64Array;
  maturity?: Float64Array;
  equityVol?: Float64Array;
  /** Rising dates of the rows left out for want of equity or of a published statement. */
  skippedDays: number[];
  faults: RowFault[];
}

export interface Panel {
  /** In output order. */
  firms: readonly string[];
  /** The last date of any firm. Undefined for a panel without dates. */
  lastDay: number | undefined;
  hasEquityVol: boolean;
  /** How each file was read, a line each, for standard error. */
  notes: string[];
  /** The rows of `firms[index]`, assembled on demand so that a whole market is held in memory only once. */
  rows(index: number): FirmRows;
  /** File and line of a firm's row on a day. Undefined if there is none, or if a panel without dates has several. */
  locate(firm: string, day: number | undefined): string | undefined;
}
