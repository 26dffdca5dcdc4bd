/** A table with a row for each XBRL fact, which is read as the SEC's own file is. */
import { DAYS_PER_YEAR, NO_DAY } from '../../dates.js';
import { InputError } from '../../errors.js';
import { parseDates } from '../../io/cells/dates.js';
import { shiftPoint } from '../../io/cells/numbers.js';
import { isMissing } from '../../io/cells/text.js';
import { valueGrid } from '../../io/formats/values.js';
import { wordsOf } from '../../io/header-key.js';
import { readAsOneBlock } from '../../io/read-cells.js';
import { option } from '../../option-names.js';
import { remembered } from '../../remember.js';
import { isDateColumn, type FileColumn } from '../layout/header-columns.js';
import { currencyIn, trailingUnit, unitOfCell, unitOfTitle } from '../layout/units.js';
import type { Role } from '../layout/vendors.js';
import type { PanelOptions } from '../options.js';
import { badCell, headed, UNIT_HEADERS, type Entry, type ItemTable } from './entries.js';
import type { Fact } from './facts.js';
import type { FilerTable } from './filers.js';

function cellOf({ cells }: Entry, column: FileColumn | undefined): string {
  return column?.constant ?? cells[column?.index ?? -1] ?? '';
}

/** The values are parsed together, because their decimal mark is decided by all of them. */
async function numbersIn(table: ItemTable, entries: readonly Entry[], options: PanelOptions): Promise<Float64Array> {
  const { name, format, lineWord, favoursPoint } = table.grid;
  const lines = Int32Array.from(entries, ({ line }) => line);
  const rows = { keys: [table.value.header], rowCount: lines.length, lines, cell: (row: number) => entries[row].value };
  const plan = { firstRow: 1, width: 1, texts: [], numbers: [{ index: 0, shift: 0 }] };
  const grid = valueGrid({ name, format, lineWord, favoursPoint, ...rows });
  const [numbers] = (await readAsOneBlock(grid, plan, options)).blocks[0].numbers;
  const bad = numbers.findIndex((number) => !Number.isFinite(number));
  if (bad >= 0) throw badCell(table, entries[bad], table.value, 'which is not a number');
  return numbers;
}

/** The power of ten that a row's unit, the values' header or a title states. */
function scaleOf({ grid, frame, value }: ItemTable, unit: string): number {
  if (/^(?:shares|pure)$/i.test(unit)) return 0;
  const titles = grid.head.slice(0, frame.headerRow).flatMap(({ cells }) => cells);
  return unitOfCell(unit) ?? trailingUnit(wordsOf(value.header)) ?? titles.map(unitOfTitle).find(Boolean) ?? 0;
}

async function factsOf(table: ItemTable, entries: readonly Entry[], options: PanelOptions): Promise<Fact[]> {
  const { grid, columns } = table;
  const withRole = (role: Role): FileColumn | undefined => columns.find((column) => column.role === role);
  const named = columns.find((column) => isDateColumn(column) && column.namedAs);
  const end = named ?? withRole('link_end') ?? withRole('period_end') ?? withRole('date');
  if (!end) {
    const cure = `Name it with ${option('columns.date', 'NAME')}`;
    throw new InputError(`${grid.name} has no column for the end of each fact's period. ${cure}.`, 'missing-column');
  }
  /** A blank gives undefined, but every fact needs its end. */
  function daysIn(column: FileColumn | undefined): (number | undefined)[] {
    if (!column) return [];
    const texts = entries.map((entry) => cellOf(entry, column));
    return Array.from(parseDates(texts, `${grid.name} column ${column.header}`, options).days, (day, at) => {
      if (day !== NO_DAY) return day;
      if (column === end || !isMissing(texts[at])) throw badCell(table, entries[at], column, 'which is not a date');
      return undefined;
    });
  }
  const ends = daysIn(end) as number[];
  const starts = daysIn(withRole('link_start') ?? headed(columns, ['periodstart']));
  const filingDays = daysIn(withRole('report_date'));
  const numbers = await numbersIn(table, entries, options);
  const units = headed(columns, UNIT_HEADERS) ?? withRole('currency');
  const forms = headed(columns, ['form']);
  // The SEC's Financial Statement Data Sets give a period's length in place of its start.
  const quarters = headed(columns, ['qtrs']);
  const unitOf = remembered((text: string) => ({ unit: currencyIn(text) ?? text, scale: scaleOf(table, text) }));
  return entries.map((entry, at) => {
    const { unit, scale } = unitOf(cellOf(entry, units));
    const length = Math.round((Number(cellOf(entry, quarters)) * DAYS_PER_YEAR) / 4);
    const start = starts[at] ?? (length > 0 ? ends[at] - length : undefined);
    const value = shiftPoint(numbers[at], scale);
    return { item: entry.item, value, start, end: ends[at], filed: filingDays[at], unit, form: cellOf(entry, forms) };
  });
}

/** Gives each firm's facts to `filers`, and returns the headers of the firms' identifiers. */
export async function addFacts(
  table: ItemTable,
  all: Entry[],
  filers: FilerTable,
  options: PanelOptions,
): Promise<string[]> {
  const { columns, item } = table;
  // A figure of one segment or subsidiary is not the firm's.
  const parts = ['segments', 'coreg'].flatMap((key) => headed(columns, [key]) ?? []);
  const entries = all.filter(
    (entry) => filers.tags.has(entry.item) && parts.every((part) => isMissing(cellOf(entry, part))),
  );
  const facts = await factsOf(table, entries, options);
  const keys = columns.filter((column) => column.role === 'firm' && column !== item);
  // A firm is known by its CIK where there is one, as its name and ticker may change.
  const main = keys.find(({ namedAs }) => namedAs) ?? keys.find(({ kind }) => kind === 'cik') ?? keys[0];
  const firms = new Map(all.map((last) => [cellOf(last, main), { last, own: [] as Fact[] }]));
  entries.forEach((entry, at) => firms.get(cellOf(entry, main))?.own.push(facts[at]));
  for (const { last, own } of firms.values()) {
    const identifiers = keys.map((key) => cellOf(last, key));
    filers.add(identifiers, last.line, own);
  }
  return keys.map(({ header }) => header);
}
