/** The one shape in which Parquet and Arrow hand over their cells. */
import { cleanText, NESTED } from '../cells/text.js';

/** Texts in UTF-8, each from its start up to its end. */
export interface Strings {
  bytes: Buffer;
  starts: Int32Array;
  ends: Int32Array;
}

/** Plain numbers, texts, or whatever else a cell can hold, already as text or as a number. */
export type Values = Float64Array | Strings | readonly (string | number)[];

export const NULL = -1;

/** Consecutive cells of one column. */
export interface Vector {
  values: Values;
  /** Each cell's index in `values`, or NULL. If it is absent, `values` are the cells themselves. */
  indices?: Int32Array;
  /** Formats a value, in a column whose numbers stand for dates. */
  toText?: (value: number) => string;
}

export function isStrings(values: Values): values is Strings {
  return 'starts' in values;
}

export function countValues(values: Values): number {
  return isStrings(values) ? values.starts.length : values.length;
}

export function countCells({ values, indices }: Vector): number {
  return indices?.length ?? countValues(values);
}

/** The value as text, in the form that a CSV file would hold. */
export function textAt({ values, toText = String }: Vector, index: number): string {
  if (index === NULL) return '';
  if (isStrings(values)) return cleanText(values.bytes.toString('utf8', values.starts[index], values.ends[index]));
  const value = values[index];
  return typeof value === 'number' ? toText(value) : cleanText(value);
}

export function cellTexts(vector: Vector, most: number = Infinity): string[] {
  const length = Math.min(most, countCells(vector));
  return Array.from({ length }, (_, cell) => textAt(vector, vector.indices?.[cell] ?? cell));
}

/** Stands in for a column of lists, intervals or the like, which is never decoded. */
export function opaqueVector(cells: number): Vector {
  return { values: [NESTED], indices: new Int32Array(cells) };
}

export function asBuffer({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

/** Whatever is thrown while a file is decoded is reported as damage, with this message as the cause. */
export function expect(isSound: unknown, fault: string): asserts isSound {
  if (!isSound) throw new Error(fault);
}
