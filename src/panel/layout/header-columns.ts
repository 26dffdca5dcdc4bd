/** Gives each column of a header its role and unit, from the vendors' table, the user's overrides and the cells. */
import { isPlainlyDate } from '../../tables/cells/dates.js';
import type { Grid } from '../../tables/grid.js';
import type { PanelOptions } from '../options.js';
import { isValue, mostly, sampleColumn, type Frame } from '../../tables/header-row.js';
import { isRatio, isValueRole, recognise, splitCombined, unitSuits, type Field } from './headers.js';
import { headerKey } from '../../tables/header-key.js';
import { trailingUnit, unitOfCell, unitOfTitle } from './units.js';
import { wordsOf } from '../../tables/header-key.js';
import type { Role } from './vendors.js';

export interface Column extends Omit<Field, 'role' | 'statedUnit'> {
  index: number;
  header: string;
  /** Undefined for a column that is not recognised. */
  role: Role | undefined;
  /** The name that the user gave for it. */
  namedAs?: string;
  /** In a wide table, the firm whose column it is. */
  firm?: string;
}

const NAMED_RANK = -1;
const LAST_RANK = 1e6;
/** What stands over the dates in wide sheets from Datastream, yfinance and pandas. */
const CORNER = /^(?:|name|code|ticker|price|field)$/i;
/** Datastream's years, and its dates where a sheet has lost their format. */
const BARE_DATE = /^(?:(?:19|20)\d\d|[2-5]\d{4})$/;

type Names = Map<string, { role: Role; name: string }>;

function namesOf({ columns = {} }: PanelOptions): Names {
  const pairs = Object.entries(columns).flatMap(([role, names]) =>
    [names].flat().map((name) => ({ role: role as Role, name })),
  );
  return new Map(pairs.map((pair) => [headerKey(pair.name), pair]));
}

function describe(header: string, index: number, names: Names, maySplit: boolean): Column {
  const combined = maySplit ? splitCombined(header) : undefined;
  const title = combined?.field ?? header;
  const { statedUnit, ...field } = recognise(title) ?? { role: undefined, rank: LAST_RANK, statedUnit: undefined };
  const column: Column = { ...field, index, header: title, firm: combined?.firm };
  column.unit = statedUnit ?? column.unit;
  const named = names.get(headerKey(header)) ?? names.get(headerKey(title));
  if (!named) return column;
  const { role, name } = named;
  // The unit of a vendor's prices says nothing of a yield under the same header.
  const unit =
    (isRatio(role) === isRatio(field.role) ? column.unit : undefined) ?? trailingUnit(wordsOf(title).slice(1));
  return { ...column, role, rank: NAMED_RANK, namedAs: name, unit: unitSuits(unit, role) ? unit : undefined };
}

export function hasValues({ role }: Column): boolean {
  return role !== undefined && isValueRole(role);
}

export function isDateColumn({ role }: Column): boolean {
  return role === 'date' || role === 'period_end';
}

/** Where no header says "date", the one column that is full of dates is taken. */
function findDates(grid: Grid, frame: Frame, columns: Column[]): void {
  if (columns.some(isDateColumn)) return;
  const isSnapshot = columns.some(({ role }) => role === 'equity_vol');
  const found = columns.filter(({ index, header, role }) => {
    const isCorner = index === 0 && CORNER.test(header);
    if (!isCorner && (role !== undefined || isSnapshot)) return false;
    const isDate = (cell: string): boolean =>
      isPlainlyDate(cell) || (isCorner && /^name$/i.test(header) && BARE_DATE.test(cell));
    return mostly(sampleColumn(grid, frame, index), isDate);
  });
  // Eight-digit amounts can pass for dates, so of several only a leading column is believed.
  if (found.length === 1 || found[0]?.index === 0) Object.assign(found[0], { role: 'date', kind: undefined });
}

/** A row of units counts for more than the vendor's habit, and a title for less. */
export function applyLabelledUnits(grid: Grid, frame: Frame, columns: readonly Column[]): void {
  const labels = grid.head.slice(frame.headerRow + 1, frame.firstRow);
  const titles = grid.head.slice(0, frame.headerRow).flatMap(({ cells }) => cells.slice(0, 8));
  const titleUnit = titles.map(unitOfTitle).find((unit) => unit !== undefined);
  for (const column of columns) {
    const { role, index } = column;
    if (role === undefined || !isValueRole(role)) continue;
    const units = labels.map(({ cells }) => unitOfCell(cells[index] ?? ''));
    const isMoney = role !== 'price' && role !== 'shares' && unitSuits(titleUnit, role);
    column.unit =
      units.find((unit) => unit !== undefined && unitSuits(unit, role)) ??
      column.unit ??
      (isMoney ? titleUnit : undefined);
  }
}

export function findColumns(grid: Grid, frame: Frame, options: PanelOptions): Column[] {
  const names = namesOf(options);
  let columns = frame.header.map((header, index) => describe(header, index, names, false));
  const isPlain = columns.some((column) => hasValues(column) && column.index > 0 && !splitCombined(column.header));
  if (!isPlain) columns = frame.header.map((header, index) => describe(header, index, names, true));
  findDates(grid, frame, columns);
  return columns;
}

/** How much a row looks like a header. Vendors' codes count for more than titles, because they fix the unit. */
export function familiarity(options: PanelOptions): (cells: string[]) => number {
  const names = namesOf(options);
  return (cells) => {
    // A header has no date, or has dates for most of its columns.
    if (cells.some(isPlainlyDate)) return hasDatesAcross(cells) ? 1 : 0;
    const known = cells.map((cell, index) => describe(cell, index, names, true)).filter(({ role }) => role);
    // Numbers may name the firms of a wide table. Otherwise they follow the label of a row.
    if (mostly(cells, isValue)) return Number(known.some(isDateColumn));
    return known.length + known.filter(({ unit }) => unit !== undefined).length / 2;
  };
}

export function hasDatesAcross(header: readonly string[]): boolean {
  const first = header.findIndex(isPlainlyDate);
  // Amounts such as 20230103 can pass for dates, but not a whole row of them.
  return (
    first > 0 && header.length > first + 1 && header.slice(first).every((cell) => cell === '' || isPlainlyDate(cell))
  );
}
