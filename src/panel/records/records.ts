/** A file as a long table: a firm, a date and values on each row, whatever its layout was. */
import { BLOCK_BITS, BLOCK_ROWS, lineOf, where, type Block } from '../../io/grid.js';
import type { FileColumn } from '../layout/header-columns.js';
import type { Layout } from '../layout/layout.js';
import type { KeyKind, Role } from '../layout/vendors.js';

export interface TextField {
  header: string;
  /** Its place among a row's texts. */
  slot: number;
  texts: string[];
}

export interface Key extends TextField {
  kind: KeyKind;
}

export interface DateField extends TextField {
  /** The day of each text, or NO_DAY if it is not a date. */
  days: Int32Array;
}

export interface ValueField extends Omit<FileColumn, 'index' | 'role' | 'rank'> {
  /** Its place among a row's numbers. */
  slot: number;
  /** It was worked out from other columns, before several files were merged. */
  isDerived?: boolean;
}

export interface Records {
  /** If several files are read as one, this is the first file's layout under a name that covers them all. */
  layout: Layout;
  /** The layout of each block's own file, if the rows come from several. */
  blockLayouts?: Layout[];
  blocks: Block[];
  /** The columns of identifiers, of which the first names the firms. */
  keys: Key[];
  /** The date of the price, or the end of the statement's period. */
  date: DateField | undefined;
  dates: Partial<Record<Role, DateField>>;
  labels: Partial<Record<Role, TextField>>;
  values: Partial<Record<Role, ValueField>>;
  /** No row is dropped and no value is missing, so there is nothing to count row by row. */
  isComplete: boolean;
  hasDecimalCommas?: boolean;
  /** What was skipped or assumed, for the notes. */
  remarks: string[];
}

/** A row's address: its block in the high 16 bits, and its index there in the low 16. */
export type RowRef = number;
export const ROW_MASK = BLOCK_ROWS - 1;

/** Replaces the id of the first key in a row that is dropped. */
export const DROPPED = -1;

export function blockOf({ blocks }: Records, ref: RowRef): Block {
  return blocks[ref >>> BLOCK_BITS];
}

export function idAt(records: Records, ref: RowRef, { slot }: TextField): number {
  return blockOf(records, ref).texts[slot][ref & ROW_MASK];
}

export function textAt(records: Records, ref: RowRef, field: TextField): string {
  return field.texts[idAt(records, ref, field)];
}

export function dayAt(records: Records, ref: RowRef, field: DateField): number {
  return field.days[idAt(records, ref, field)];
}

export function numbersAt(records: Records, ref: RowRef): number[] {
  return blockOf(records, ref).numbers.map((column) => column[ref & ROW_MASK]);
}

export function layoutAt({ layout, blockLayouts }: Records, ref: RowRef): Layout {
  return blockLayouts?.[ref >>> BLOCK_BITS] ?? layout;
}

export function valueFields({ values }: Records): [Role, ValueField][] {
  return Object.entries(values) as [Role, ValueField][];
}

export function dropRow(records: Records, ref: RowRef): void {
  blockOf(records, ref).texts[0][ref & ROW_MASK] = DROPPED;
  records.isComplete = false;
}

export function sourceOf(records: Records, ref: RowRef): string {
  return where(layoutAt(records, ref).grid, lineOf(blockOf(records, ref), ref & ROW_MASK));
}
