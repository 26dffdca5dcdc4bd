import type { DebtBasis } from '../debt-basis.js';
import { FIELDS, type FieldColumns, type FieldName } from './fields.js';

/** A row that could not be used, and is left out of the firm's rows. It invalidates only the windows that reach its date. */
export interface RowFault {
  /** Days since 1970-01-01; undefined where the date itself is unreadable, which invalidates every window. */
  day: number | undefined;
  /** Names the date and the column but no file or line, so that output does not depend on the order of rows. */
  message: string;
  /** File and line, for standard error. */
  source: string;
  /** The kind of a fault that later data may end. `no-statement` says that nothing gives the firm any debt. */
  kind?: 'no-statement';
}

/** A column of the user's own, with a value for each row. */
export type KeptColumn = Float64Array | string[];

export interface KeptField {
  /** As the user gave it. */
  name: string;
  type: 'number' | 'integer' | 'text';
}

/** The columns that have a value for each row. */
interface RowColumns extends FieldColumns {
  /** Days since 1970-01-01. Undefined for a panel without dates. */
  days: Int32Array | undefined;
  /** The columns that are carried into the scores. */
  kept?: KeptColumn[];
  /** See debt-marks.ts. Absent where no row has any. */
  debtMarks?: Int32Array;
}

/** The rows that a firm had in the file, and that are left out. */
export interface Omissions {
  /** The dates, in ascending order, of the rows that lack equity or precede the first published statement. */
  skippedDays: number[];
  faults: RowFault[];
}

/** One firm's usable rows: joined, in one money unit, by rising date, duplicates collapsed. */
export interface FirmRows extends RowColumns, Omissions {}

/** The rows of some firms, firm after firm. Those of firm i run from `offsets[i]` up to `offsets[i + 1]`. */
export interface FirmBatch extends RowColumns {
  names: string[];
  offsets: Int32Array;
  omissions: Omissions[];
}

/** `Kept` names the columns that it carries into the scores. */
export interface Panel<Kept extends string = string> {
  /** In output order. */
  firms: readonly string[];
  /** The last date of any firm. Undefined for a panel without dates. */
  lastDay: number | undefined;
  /** The fields that every firm's rows have. */
  fields: readonly FieldName[];
  /** What the debt is made of, on the rows that are not marked otherwise. */
  debtBasis: DebtBasis;
  /** Whether a column states each row's basis, or its files differ in theirs. */
  hasMixedBases: boolean;
  /** The files state that one unit of its money is one US dollar. */
  isInDollars: boolean;
  /** Equity was converted to single currency units from a unit that its header or its vendor implied. */
  isRescaled: boolean;
  /** Some firms are the sum of several securities. */
  sumsClasses: boolean;
  /** What `FirmRows.kept` holds. */
  kept: readonly (KeptField & { name: Kept })[];
  /** How each file was read, a line each, for standard error. */
  notes: string[];
  /** The rows of `firms[index]`, assembled on demand so that a whole market is held in memory only once. */
  rows(index: number): FirmRows;
  /** The rows of the firms at these positions, a batch at a time. Each batch overwrites the arrays of the one before. */
  batches(indices: readonly number[]): Iterable<FirmBatch>;
  /** File and line of a firm's row on a day. Undefined if there is none, or if a panel without dates has several. */
  locate(firm: string, day: number | undefined): string | undefined;
}

/** What a run must know of a panel beside its rows. */
export type PanelFacts = Pick<Panel, 'lastDay' | 'fields' | 'kept' | 'debtBasis' | 'isInDollars' | 'isRescaled'>;

export function factsOf({ lastDay, fields, kept, debtBasis, isInDollars, isRescaled }: PanelFacts): PanelFacts {
  return { lastDay, fields, kept, debtBasis, isInDollars, isRescaled };
}

export type RowColumn = Int32Array | KeptColumn;

/** The same rows, with `change` applied to each array that has a value for each row. */
export function mapColumns<Rows extends RowColumns>(rows: Rows, change: (column: RowColumn) => RowColumn): Rows {
  const changed: RowColumns = { ...rows };
  for (const { name } of FIELDS) if (rows[name]) changed[name] = change(rows[name]) as Float64Array;
  if (rows.days) changed.days = change(rows.days) as Int32Array;
  if (rows.kept) changed.kept = rows.kept.map(change) as KeptColumn[];
  if (rows.debtMarks) changed.debtMarks = change(rows.debtMarks) as Int32Array;
  return changed as Rows;
}

/** Takes a range of rows. Columns of numbers become views, and columns of text are copied. */
export function sliceRows<Rows extends RowColumns>(rows: Rows, first: number, end: number): Rows {
  if (first === 0 && end >= rows.equity.length) return rows;
  return mapColumns(rows, (column) => (Array.isArray(column) ? column.slice(first, end) : column.subarray(first, end)));
}

/** Takes the firms from `first` up to `end`. If that is a single firm, `rows` may choose a range of its rows. */
export function sliceFirms(batch: FirmBatch, first: number, end: number, rows?: readonly [number, number]): FirmBatch {
  const offsets = rows ? Int32Array.from(rows) : batch.offsets.subarray(first, end + 1);
  return {
    ...sliceRows(batch, offsets[0], offsets[end - first]),
    names: batch.names.slice(first, end),
    offsets: offsets.map((offset) => offset - offsets[0]),
    omissions: batch.omissions.slice(first, end),
  };
}

/** Views of one firm's rows. */
export function firmRowsOf(batch: FirmBatch, firm: number): FirmRows {
  const { days, kept, debtMarks, offsets } = batch;
  const fields = Object.fromEntries(FIELDS.map(({ name }) => [name, batch[name]])) as FieldColumns;
  return {
    ...sliceRows({ ...fields, days, kept, debtMarks }, offsets[firm], offsets[firm + 1]),
    ...batch.omissions[firm],
  };
}
