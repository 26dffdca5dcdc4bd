import { binary, bool, dateDay, float64, int64, tableFromColumns, tableToIPC, utf8 } from '@uwdata/flechette';
import { Column as ArrowColumn, columnFromArray, type Batch, type DataType } from '@uwdata/flechette';
import { MILLISECONDS_PER_DAY } from '../../dates.js';
import { remembered } from '../../remember.js';
import type { Column } from './cells.js';

const ARROW_TYPES: Record<Column['type'], () => DataType> = {
  text: utf8,
  number: float64,
  integer: int64,
  date: dateDay,
  boolean: bool,
};

function toBatch(values: unknown[], { type }: Column): Batch<unknown> {
  if (type === 'text') {
    // Arrow lays out text just as it does bytes, so each distinct text need be encoded only once.
    const encoded = remembered((text: string) => Buffer.from(text));
    return columnFromArray(
      values.map((text) => text && encoded(text as string)),
      binary(),
    ).data[0];
  }
  const cells = type === 'date' ? values.map((day) => day && (day as number) * MILLISECONDS_PER_DAY) : values;
  return columnFromArray(cells, ARROW_TYPES[type]()).data[0];
}

/** Writes an Arrow IPC file, which is also Feather 2. Its footer lists the batches, so all are held until the end. */
export async function* encodeGroups(
  columns: readonly Column[],
  groups: AsyncIterable<unknown[][]>,
): AsyncGenerator<Uint8Array> {
  const batches = columns.map((): Batch<unknown>[] => []);
  for await (const cells of groups) columns.forEach((column, at) => batches[at].push(toBatch(cells[at], column)));
  const named = columns.map(({ name, type }, at) => [name, new ArrowColumn(batches[at], ARROW_TYPES[type]())]);
  yield tableToIPC(tableFromColumns(named as [string, ArrowColumn<unknown>][]), { format: 'file' }) as Uint8Array;
}
