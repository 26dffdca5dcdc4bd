/** From a table to one series of returns. */
import { formatDate } from '../../dates.js';
import { dayRange } from '../../core/options/kinds.js';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { spellingsOf } from '../../panel/join/keys.js';
import { findDate, findFirm, namedColumn } from '../../panel/table-roles.js';
import type { Table } from '../../io/table.js';
import type { FitLawOptions as Options } from './command.js';

export interface ReturnSample {
  column: string;
  /** Oldest first where there are dates, else in the file's order. */
  values: Float64Array;
  /** Notes on how the sample was made. */
  notes: string[];
}

const PRICE_HEADERS = ['adj close', 'adjusted close', 'adjusted', 'close', 'price', 'last', 'px_last', 'equity'];
const RETURN_HEADERS = ['return', 'returns', 'log_return', 'ret'];

async function chooseColumn(table: Table, options: Options, taken: readonly (string | undefined)[]): Promise<string> {
  if (options.column !== undefined) return namedColumn(table, options.column, 'column');
  const usual = table.find(...(options.prices ? PRICE_HEADERS : RETURN_HEADERS));
  if (usual !== undefined) return usual;
  // A column without a header holds the row numbers that R and pandas write.
  const others = table.header.filter((header) => header !== '' && !taken.includes(header));
  if (others.length === 1) return others[0];
  const numeric: string[] = [];
  for (const header of others) {
    const values = await table.numbers(header).catch(() => undefined);
    if (values?.some(Number.isFinite)) numeric.push(header);
  }
  if (numeric.length === 1) return numeric[0];
  const cure = options.prices || !table.find(...PRICE_HEADERS) ? '' : `, or give ${option('prices')}`;
  throw new InputError(
    `${table.name} has the columns ${table.header.join(', ')}. Choose one with ${option('column')}${cure}.`,
    'ambiguous-column',
    'column',
  );
}

async function rowsOfFirm(table: Table, column: string | undefined, options: Options): Promise<number[]> {
  const rows = Array.from({ length: table.rowCount }, (_, row) => row);
  if (options.firm === undefined) return rows;
  if (column === undefined)
    throw new InputError(
      `${table.name} has no column of firms. Leave out ${option('firm')}.`,
      'missing-column',
      'firm',
    );
  const firms = await table.text(column);
  const firm = spellingsOf(firms)(options.firm);
  if (firm !== undefined) return rows.filter((row) => firms[row] === firm);
  throw new InputError(
    `${table.name} has no ${column} ${options.firm}. Give ${option('firm')} one that it has, such as ${firms[0]}.`,
    'invalid-value',
    'firm',
  );
}

/**
 * The rows within the chosen dates, oldest first. Prices and GARCH need a time series, so they refuse a repeated date.
 */
function inDateOrder(table: Table, rows: readonly number[], dates: Float64Array, options: Options): number[] {
  const [from = -Infinity, to = Infinity] = dayRange(options, 'from', 'to');
  const undated = rows.find((row) => Number.isNaN(dates[row]));
  if (undated !== undefined)
    throw new InputError(`${table.where(undated)} has no date. Add it, or remove the row.`, 'invalid-cell');
  const chosen = rows.filter((row) => dates[row] >= from && dates[row] <= to).sort((a, b) => dates[a] - dates[b]);
  if (chosen.length === 0)
    throw new InputError(
      `${table.name} has no values from ${option('from')} to ${option('to')}. Widen the range.`,
      'no-data',
    );
  const repeated = chosen.find((row, at) => at > 0 && dates[row] === dates[chosen[at - 1]]);
  if (repeated === undefined || !(options.prices || options.garch)) return chosen;
  throw new InputError(
    `${table.where(repeated)} repeats the date ${formatDate(dates[repeated])}. Choose one series with ${option('firm')}, or remove the row. ` +
      `For several values a day, give ${option('dateColumn', 'none')} to keep the file's order.`,
    'invalid-cell',
  );
}

function checkValues(table: Table, column: string, rows: number[], values: Float64Array, { prices }: Options): void {
  const bad = rows.find((row) => !Number.isFinite(values[row]) || (prices && values[row] <= 0));
  if (bad === undefined) return;
  const cure = prices
    ? `Prices must be finite and above 0; for returns, leave out ${option('prices')}`
    : 'Correct it, or leave the cell empty';
  throw table.error(bad, `${column} is ${values[bad]}. ${cure}.`);
}

async function findDates(table: Table, { dateColumn, from, to }: Options): Promise<string | undefined> {
  if (dateColumn !== undefined && dateColumn !== 'none') return namedColumn(table, dateColumn, 'dateColumn');
  const found = dateColumn === 'none' ? undefined : await findDate(table);
  if (found !== undefined || (from ?? to) === undefined) return found;
  throw new InputError(
    `${option('from')} and ${option('to')} need dates, and ${table.name} has ${table.header.join(', ')}. Name them with ${option('dateColumn')}.`,
    'missing-column',
    'dateColumn',
  );
}

export async function readSample(table: Table, options: Options): Promise<ReturnSample> {
  const dateColumn = await findDates(table, options);
  const firmColumn = findFirm(table);
  const column = await chooseColumn(table, options, [dateColumn, firmColumn]);
  const cells = await table.numbers(column);
  const dates = dateColumn === undefined ? undefined : await table.dates(dateColumn);
  const ofFirm = await rowsOfFirm(table, firmColumn, options);
  const filled = ofFirm.filter((row) => !Number.isNaN(cells[row]));
  if (filled.length === 0)
    throw new InputError(`${column} in ${table.name} is empty. Choose another with ${option('column')}.`, 'no-data');
  const rows = dates ? inDateOrder(table, filled, dates, options) : filled;
  checkValues(table, column, rows, cells, options);

  const levels = Float64Array.from(rows, (row) => cells[row]);
  const values = options.prices ? levels.slice(1).map((price, at) => Math.log(price / levels[at])) : levels;
  const span = dates
    ? `from ${formatDate(dates[rows[0]])} to ${formatDate(dates[rows[rows.length - 1]])}`
    : "in the file's order";
  const notes = [`The sample is ${values.length} ${options.prices ? 'log returns' : 'values'} of ${column}, ${span}.`];
  if (filled.length < ofFirm.length)
    notes.push(`Rows without a value were left out: ${ofFirm.length - filled.length}.`);
  if (!options.prices && levels.every((level) => level > 0))
    notes.push(`Every value is positive. If these are prices, give ${option('prices')}.`);
  return { column, values, notes };
}
