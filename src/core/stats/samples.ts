/** Checks and small summaries of columns of numbers. */
import { wrongValue } from '../../checks.js';
import { InputError } from '../../errors.js';

/** A column of numbers, in which NaN, null and undefined are missing values. */
export type Numbers = ArrayLike<number | null | undefined>;
/** 1 or true for a default, 0 or false for a survivor. */
export type Labels = ArrayLike<number | boolean>;

function checkColumn(name: string, values: unknown, length?: number): void {
  if (!Array.isArray(values) && !ArrayBuffer.isView(values)) throw wrongValue(name, 'an array', values);
  const found = (values as unknown[]).length;
  if (length === undefined || found === length) return;
  throw new InputError(
    `${name} must have ${length} values, one for each row, but has ${found}.`,
    'invalid-value',
    name,
  );
}

export function checkNumbers(name: string, values: Numbers, length?: number): Float64Array {
  checkColumn(name, values, length);
  if (values instanceof Float64Array) return values;
  const numbers = new Float64Array(values.length);
  for (let row = 0; row < numbers.length; row++) {
    const value = values[row] ?? NaN;
    if (typeof value !== 'number') throw wrongValue(`${name}[${row}]`, 'a number', value);
    numbers[row] = value;
  }
  return numbers;
}

export function checkLabels(name: string, values: Labels): Uint8Array {
  checkColumn(name, values);
  const labels = new Uint8Array(values.length);
  for (let row = 0; row < labels.length; row++) {
    const value = values[row];
    if (value === 1 || value === true) labels[row] = 1;
    else if (value !== 0 && value !== false) throw wrongValue(`${name}[${row}]`, '0, 1, true or false', value);
  }
  return labels;
}

/** Numbers the firms from 0, in the order in which they first appear. */
export function numberFirmsInOrder<Name>(names: ArrayLike<Name>): { firms: Map<Name, number>; firmOfRow: Int32Array } {
  const firms = new Map<Name, number>();
  const firmOfRow = new Int32Array(names.length);
  for (let row = 0; row < names.length; row++) {
    const name = names[row];
    // A firm's rows mostly stand together.
    firmOfRow[row] = row > 0 && name === names[row - 1] ? firmOfRow[row - 1] : (firms.get(name) ?? firms.size);
    if (firmOfRow[row] === firms.size) firms.set(name, firms.size);
  }
  return { firms, firmOfRow };
}

/** A number for each row's firm. They follow the order of the names, so that the order of rows does not matter. */
export function numberFirms(names: ArrayLike<string | number>, length: number): Int32Array {
  checkColumn('firms', names, length);
  const { firms, firmOfRow } = numberFirmsInOrder(names);
  const numbers = new Int32Array(firms.size);
  [...firms.keys()].sort().forEach((name, number) => (numbers[firms.get(name) as number] = number));
  return pick(numbers, firmOfRow);
}

/** Those of the first `length` rows that pass the test. It is several times as fast as a typed array's `filter`. */
export function rowsWhere(length: number, test: (row: number) => boolean): Int32Array {
  const rows = new Int32Array(length);
  let count = 0;
  for (let row = 0; row < length; row++) if (test(row)) rows[count++] = row;
  return rows.subarray(0, count);
}

export function isPresent(value: number): boolean {
  return !Number.isNaN(value);
}

/** The rows under each label, in their given order. */
export function groupRows(rows: Iterable<number>, labels: readonly string[]): Map<string, number[]> {
  return groupBy(rows, (row) => labels[row]);
}

/** The items under each key, in their given order. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function pick<Column extends Float64Array | Int32Array | Uint8Array>(
  values: Column,
  rows: ArrayLike<number>,
): Column {
  const picked = new (values.constructor as new (length: number) => Column)(rows.length);
  for (let index = 0; index < rows.length; index++) picked[index] = values[rows[index]];
  return picked;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The sample variance, with the divisor n - 1. It is NaN for fewer than two values. */
export function variance(values: ArrayLike<number>): number {
  const centre = mean(values);
  let squares = 0;
  for (let index = 0; index < values.length; index++) squares += (values[index] - centre) ** 2;
  return values.length < 2 ? NaN : squares / (values.length - 1);
}

/** Interpolated as by default in R and NumPy. NaN for no values. */
export function quantile(sorted: ArrayLike<number>, probability: number): number {
  const position = probability * (sorted.length - 1);
  const below = sorted[Math.floor(position)];
  return below + (position % 1) * (sorted[Math.ceil(position)] - below);
}

/** How many of the rising values lie below `value`. */
export function countBelow(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How many of the rising values lie from each edge up to the next. The end bins also count all that lie beyond them. */
export function countInBins(sorted: ArrayLike<number>, edges: readonly number[]): number[] {
  const below = [0, ...edges.slice(1, -1).map((edge) => countBelow(sorted, edge)), sorted.length];
  return below.slice(1).map((count, at) => count - below[at]);
}
