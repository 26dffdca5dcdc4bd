/** Writes a table that was read, with new columns after its own. */
import { isInputError } from '../../errors.js';
import type { Table } from '../../tables/table.js';
import { writeTable, type Cell, type Column, type OutputOptions } from '../../tables/write/index.js';
import { dateCell } from './columns.js';

export interface FilledColumn extends Column {
  cells: ArrayLike<Cell>;
}

/** A code such as 007, or one with more digits than a double holds, would be changed by being read as a number. */
const CODE = /^(0\d+|\d{16,})$/;

async function copyColumn(table: Table, name: string): Promise<FilledColumn> {
  const text = await table.text(name);
  const numbers = await table.numbers(name).catch((error: unknown) => {
    if (isInputError(error)) return undefined;
    throw error;
  });
  const isNumeric =
    numbers?.some(Number.isFinite) &&
    !numbers.some((value) => Math.abs(value) === Infinity) &&
    !text.some((cell) => CODE.test(cell));
  return numbers && isNumeric ? { name, type: 'number', cells: numbers } : { name, type: 'text', cells: text };
}

/** A new column replaces an old one of its name. The firm stays text, and the date is written as YYYY-MM-DD. */
export async function writeExtended(
  table: Table,
  keys: { firm?: string; date?: string },
  added: readonly FilledColumn[],
  options: OutputOptions,
): Promise<void> {
  const replaced = added.map(({ name }) => table.find(name));
  const columns: FilledColumn[] = [];
  for (const name of table.header.filter((header) => header !== '' && !replaced.includes(header))) {
    if (name === keys.firm) columns.push({ name, type: 'text', cells: await table.text(name) });
    else if (name === keys.date)
      columns.push({ name, type: 'date', cells: Array.from(await table.dates(name), dateCell) });
    else columns.push(await copyColumn(table, name));
  }
  columns.push(...added);
  const rows = Array.from({ length: table.rowCount }, (_, row) => columns.map(({ cells }) => cells[row]));
  await writeTable(columns, rows, options);
}
