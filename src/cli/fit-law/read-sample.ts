/** From a table to one series of returns. */
import { formatDate } from '../../dates.js';
import { InputError } from '../../errors.js';
import type { Table } from '../../tables/table.js';
import { findDate, findFirm, namedColumn } from '../statistics/columns.js';

export interface SampleFlags {
  column?: string;
  dateColumn?: string;
  firm?: string;
  from?: number;
  to?: number;
  prices?: boolean;
  garch?: boolean;
}

export interface Sample {
  column: string;
  /** Oldest first where there are dates, else in the file's order. */
  values: Float64Array;
  /** How it was made, for standard error. */
  notes: string[];
}

const PRICE_HEADERS = ['adj close', 'adjusted close', 'adjusted', 'close', 'price', 'last', 'px_last', 'equity'];
const RETURN_HEADERS = ['return', 'returns', 'log_return', 'ret'];

async function holdsNumbers(table: Table, column: string): Promise<boolean> {
  return table.numbers(column).then(
    (values) => values.some(Number.isFinite),
    () => false,
  );
}

async function chooseColumn(table: Table, flags: SampleFlags, taken: readonly (string | undefined)[]): Promise<string> {
  if (flags.column !== undefined) return namedColumn(table, flags.column, '--column');
  const usual = table.find(...(flags.prices ? PRICE_HEADERS : RETURN_HEADERS));
  if (usual !== undefined) return usual;
  // A column without a header holds the row numbers that R and pandas write.
  const others = table.header.filter((header) => header !== '' && !taken.includes(header));
  if (others.length === 1) return others[0];
  const numeric: string[] = [];
  for (const header of others) if (await holdsNumbers(table, header)) numeric.push(header);
  if (numeric.length === 1) return numeric[0];
  const cure = flags.prices || !table.find(...PRICE_HEADERS) ? '' : ', or give --prices';
  throw new InputError(`${table.name} has the columns ${table.header.join(', ')}. Choose one with --column${cure}.`);
}

async function rowsOfFirm(table: Table, column: string | undefined, flags: SampleFlags): Promise<number[]> {
  const rows = Array.from({ length: table.rowCount }, (_, row) => row);
  if (flags.firm === undefined) return rows;
  if (column === undefined) throw new InputError(`${table.name} has no column of firms. Leave out --firm.`);
  const firms = await table.text(column);
  if (firms.includes(flags.firm)) return rows.filter((row) => firms[row] === flags.firm);
  throw new InputError(
    `${table.name} has no ${column} ${flags.firm}. Give --firm one that it has, such as ${firms[0]}.`,
  );
}

/** The rows from --from to --to, oldest first. A series in time must have one row a date. */
function inDateOrder(table: Table, rows: readonly number[], dates: Float64Array, flags: SampleFlags): number[] {
  const { from = -Infinity, to = Infinity } = flags;
  const undated = rows.find((row) => Number.isNaN(dates[row]));
  if (undated !== undefined) throw new InputError(`${table.where(undated)} has no date. Add it, or remove the row.`);
  const chosen = rows.filter((row) => dates[row] >= from && dates[row] <= to).sort((a, b) => dates[a] - dates[b]);
  if (chosen.length === 0) throw new InputError(`${table.name} has no values from --from to --to. Widen the range.`);
  const repeated = chosen.find((row, at) => at > 0 && dates[row] === dates[chosen[at - 1]]);
  if (repeated === undefined || !(flags.prices || flags.garch)) return chosen;
  throw new InputError(
    `${table.where(repeated)} repeats the date ${formatDate(dates[repeated])}. Choose one series with --firm, or remove the row. ` +
      "For several values a day, give --date-column none to keep the file's order.",
  );
}

function checkValues(
  table: Table,
  column: string,
  rows: readonly number[],
  values: Float64Array,
  arePrices: boolean,
): void {
  const bad = rows.find((row) => !Number.isFinite(values[row]) || (arePrices && values[row] <= 0));
  if (bad === undefined) return;
  const cure = arePrices
    ? 'Prices must be finite and above 0; for returns, leave out --prices'
    : 'Correct it, or leave the cell empty';
  throw new InputError(`${table.where(bad)}: ${column} is ${values[bad]}. ${cure}.`);
}

async function findDates(table: Table, { dateColumn, from, to }: SampleFlags): Promise<string | undefined> {
  if (dateColumn !== undefined && dateColumn !== 'none') return namedColumn(table, dateColumn, '--date-column');
  const found = dateColumn === 'none' ? undefined : await findDate(table, {});
  if (found !== undefined || (from ?? to) === undefined) return found;
  throw new InputError(
    `--from and --to need dates, and ${table.name} has ${table.header.join(', ')}. Name them with --date-column.`,
  );
}

export async function readSample(table: Table, flags: SampleFlags): Promise<Sample> {
  const dateColumn = await findDates(table, flags);
  const firmColumn = findFirm(table, {});
  const column = await chooseColumn(table, flags, [dateColumn, firmColumn]);
  const cells = await table.numbers(column);
  const dates = dateColumn === undefined ? undefined : await table.dates(dateColumn);
  const ofFirm = await rowsOfFirm(table, firmColumn, flags);
  const filled = ofFirm.filter((row) => !Number.isNaN(cells[row]));
  if (filled.length === 0) throw new InputError(`${column} in ${table.name} is empty. Choose another with --column.`);
  const rows = dates ? inDateOrder(table, filled, dates, flags) : filled;
  checkValues(table, column, rows, cells, flags.prices === true);

  const levels = Float64Array.from(rows, (row) => cells[row]);
  const values = flags.prices ? levels.slice(1).map((price, at) => Math.log(price / levels[at])) : levels;
  const span = dates
    ? `from ${formatDate(dates[rows[0]])} to ${formatDate(dates[rows[rows.length - 1]])}`
    : "in the file's order";
  const notes = [`The sample is ${values.length} ${flags.prices ? 'log returns' : 'values'} of ${column}, ${span}.`];
  if (filled.length < ofFirm.length)
    notes.push(`Rows without a value were left out: ${ofFirm.length - filled.length}.`);
  if (!flags.prices && levels.every((level) => level > 0))
    notes.push('Every value is positive. If these are prices, give --prices.');
  return { column, values, notes };
}
