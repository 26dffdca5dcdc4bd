/** Reads a table that has a row for each firm, date and item as if each item had a column. */
import { parseNumber } from '../../io/cells/numbers.js';
import { valueGrid, type Description } from '../../io/formats/values.js';
import type { Grid } from '../../io/grid.js';
import { headerKey, wordsOf } from '../../io/header-key.js';
import { quote } from '../../wording.js';
import { findDates, findPeriodEnd } from '../layout/date-columns.js';
import type { FileColumn } from '../layout/header-columns.js';
import { findLayout, type Layout } from '../layout/layout.js';
import type { Purpose } from '../layout/purposes.js';
import { unitOfCell } from '../layout/units.js';
import type { PanelOptions } from '../options.js';
import { badCell, headed, readEntries, UNIT_HEADERS, XBRL_TAG, type Entry, type ItemTable } from './entries.js';
import { FilerTable } from './filers.js';
import { addFacts } from './flattened-facts.js';
import { pivot } from './pivot.js';

/** Each item's unit, as the row under a header would state it. */
function unitRow(table: ItemTable, entries: readonly Entry[], column: FileColumn | undefined): Map<string, string> {
  const inHeader = wordsOf(table.value.header).slice(1).join(' ');
  const units = new Map<string, string>();
  for (const entry of entries) {
    const cell = entry.cells[column?.index ?? -1] ?? '';
    const unit = unitOfCell(cell) === undefined ? inHeader : cell;
    const earlier = units.get(entry.item) ?? unit;
    if (column && unit !== earlier && unitOfCell(unit) !== unitOfCell(earlier)) {
      throw badCell(table, entry, column, `but ${quote(entry.item)} has another unit on earlier rows`);
    }
    units.set(entry.item, earlier);
  }
  return units;
}

/** Items that differ only in case and spacing are one, as headers are. */
function unifyItemNames(entries: readonly Entry[]): Entry[] {
  const spellings = new Map(entries.map(({ item }) => [headerKey(item), item]));
  return entries.map((entry) => ({ ...entry, item: spellings.get(headerKey(entry.item)) as string }));
}

function withRowFor(what: string, { name, format, lineWord, favoursPoint, notes, pathAmongOthers }: Grid): Description {
  return { name, format: `${format}, a row for each ${what}`, lineWord, favoursPoint, notes, pathAmongOthers };
}

function layoutOfItems(table: ItemTable, entries: readonly Entry[], purpose: Purpose, options: PanelOptions): Layout {
  const { grid, frame, columns, item, value } = table;
  const unit = headed(columns, UNIT_HEADERS);
  const others = columns.filter((column) => column.index >= 0 && ![item, value, unit].includes(column));
  // An unrecognised column may hold the item's code, so it is not used to tell one statement from another.
  const keys = others.filter(({ role }) => role && role !== 'other' && role !== 'link_start');
  const currencies = entries.flatMap((entry) => {
    const code = unit && /^[A-Z]{3}\b/.exec(entry.cells[unit.index])?.[0];
    return code && !keys.some(({ role }) => role === 'currency') ? { ...entry, item: 'currency', value: code } : [];
  });
  const keyOf = ({ cells }: Entry): string => keys.map(({ index }) => cells[index]).join('\n');
  const rows = pivot([...entries, ...currencies], keyOf);
  // Messages name one line for a statement, so it takes the line of a figure that may be at fault.
  const doubtful = entries.filter((entry) => Number.isNaN(Number(entry.value)) && !parseNumber(entry.value));
  const doubtfulLines = new Map(doubtful.map((entry) => [keyOf(entry), entry.line]));
  const units = unitRow(table, entries, unit);
  const items = [...units.keys(), ...(currencies.length > 0 ? ['currency'] : [])];
  const header = [...others.map(({ index }) => frame.header[index]), ...items];
  const hasUnits = [...units.values()].some(Boolean);
  const top = [
    ...grid.head.slice(0, frame.headerRow).map(({ cells }) => cells),
    header,
    ...(hasUnits ? [header.map((name) => units.get(name))] : []),
  ];
  const cell = (row: number, column: number): unknown => {
    if (row < top.length) return top[row][column];
    const { cells, values } = rows[row - top.length];
    return column < others.length ? cells[others[column].index] : values.get(header[column]);
  };
  const lines = Int32Array.from([...top.keys(), ...rows.map((row) => doubtfulLines.get(keyOf(row)) ?? row.line)]);
  const pivoted = valueGrid({ ...withRowFor('item', grid), rowCount: lines.length, lines, cell }, header.length);
  return findLayout(pivoted, { header, headerRow: frame.headerRow, firstRow: top.length }, purpose, options);
}

export async function readItemTable(table: ItemTable, purpose: Purpose, options: PanelOptions): Promise<Layout> {
  const { grid, frame, columns, item, value } = table;
  const entries = await readEntries(table, options);
  const others = { grid, frame, columns: columns.filter((column) => column !== item && column !== value) };
  findPeriodEnd(others);
  findDates(others, purpose.isOfStatements);
  const areFacts = purpose.isOfStatements && entries.some((entry) => XBRL_TAG.test(entry.item));
  if (!areFacts) return layoutOfItems(table, unifyItemNames(entries), purpose, options);
  const filers = new FilerTable(purpose, options);
  return filers.toLayout(withRowFor('XBRL fact', grid), await addFacts(table, entries, filers, options));
}
