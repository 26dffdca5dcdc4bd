/** Gives each column of a header its role and unit, from the vendors' table, the user's overrides and the cells. */
import { isPlainlyDate } from '../../io/cells/dates.js';
import { partitionsOf } from '../../io/formats/members.js';
import { remembered } from '../../remember.js';
import type { Grid } from '../../io/grid.js';
import type { PanelOptions } from '../options.js';
import { findFrame, isValue, mostly, sampleColumn, type Frame } from '../../io/header-row.js';
import { isRatio, isValueRole, recognise, splitCombined, unitSuits, type KnownHeader } from './headers.js';
import { headerKey, wordsOf } from '../../io/header-key.js';
import { trailingUnit, unitOfCell } from './units.js';
import type { Role } from './vendors.js';

export interface FileColumn extends Omit<KnownHeader, 'role' | 'statedUnit'> {
  index: number;
  header: string;
  /** Undefined for a column that is not recognised. */
  role: Role | undefined;
  /** The name that the user gave for it. */
  namedAs?: string;
  /** In a wide table, the firm whose column it is. */
  firm?: string;
  /** The unit is the vendor's usual one, which neither the file nor the user has confirmed. */
  isUnitAssumed?: boolean;
  /** The header, a row of units or a title says that its amounts are in US dollars. */
  isInDollars?: boolean;
  /** The value of a column that only the file's path holds: a partition, or the date in its name. */
  constant?: string;
  /** Its cells are never a fault of their row: what cannot be read counts as missing. */
  isOptional?: boolean;
  /** A part of the debt that its vendor leaves blank where the firm has none. */
  isZeroIfBlank?: boolean;
  /** It was made from XBRL facts, so it is of the whole company, and a blank is an item that the filing lacks. */
  isFromFacts?: boolean;
  /** The cells themselves say that they are in per cent. */
  hasPercentSigns?: boolean;
  /** Set on a date column that holds quarters, so that 1 to 4 are not read as months. */
  datePart?: 'quarter';
  /** A kept column that is read as numbers. */
  isNumeric?: boolean;
  /** Set on a kept column that is also read in another role, so that the scan takes it only once. */
  sameAs?: FileColumn;
}

/** A table in its grid, while its columns are being recognised. */
export interface Sheet {
  grid: Grid;
  frame: Frame;
  columns: FileColumn[];
}

const NAMED_RANK = -1;
const UNKNOWN: Partial<KnownHeader> & { rank: number } = { rank: 1e6 };
/** These words show that a user-named column holds borrowings and not liabilities. */
const BORROWINGS = /borrow|loans?\b|借款|(?:short ?term|current|financial|bearing) ?debt|debt ?(?:due|current)/;

/** The user's names for columns, by their `headerKey`. */
type Names = Map<string, { role: Role; name: string }>;

function namesOf({ columns = {} }: PanelOptions): Names {
  const pairs = Object.entries(columns).flatMap(([role, names]) =>
    [names].flat().map((name) => ({ role: role as Role, name })),
  );
  return new Map(pairs.map((pair) => [headerKey(pair.name), pair]));
}

/** This is cached, because a folder may have thousands of files with the same headers. */
const columnOfTitle = remembered((header: string): FileColumn => {
  const { statedUnit, unit, role, ...field } = recognise(header) ?? UNKNOWN;
  const isUnitAssumed = statedUnit === undefined && unit !== undefined;
  return { ...field, role, index: 0, header, firm: undefined, isUnitAssumed, unit: statedUnit ?? unit };
});

function describe(header: string, index: number, names: Names, maySplit: boolean): FileColumn {
  const { field: title = header, firm } = (maySplit && splitCombined(header)) || {};
  const column = { ...columnOfTitle(title), index, firm };
  const named = names.size > 0 && (names.get(headerKey(header)) ?? names.get(headerKey(title)));
  if (!named) return column;
  const { role, name } = named;
  // The unit of a vendor's prices says nothing of a yield under the same header.
  const unit =
    (isRatio(role) === isRatio(column.role) ? column.unit : undefined) ?? trailingUnit(wordsOf(title).slice(1));
  return {
    ...column,
    role,
    rank: NAMED_RANK,
    namedAs: name,
    basis: column.basis ?? (!column.role && BORROWINGS.test(wordsOf(title).join(' ')) ? 'borrowings' : undefined),
    unit: unitSuits(unit, role) || role === column.role ? unit : undefined,
  };
}

export function hasValues({ role }: FileColumn): boolean {
  return isValueRole(role);
}

export function isDateColumn({ role }: FileColumn): boolean {
  return role === 'date' || role === 'period_end';
}

/** The first cells of a column that hold anything. */
export function sample(
  { grid, frame }: Omit<Sheet, 'columns'>,
  { index, constant }: FileColumn,
  rows?: number,
): string[] {
  return constant === undefined ? sampleColumn(grid, frame, index, rows) : [constant];
}

export function withRole(columns: readonly FileColumn[], role: Role): FileColumn[] {
  return columns.filter((column) => column.role === role);
}

/** A field's name may stand over only the first of its firms, as when merged cells are saved as text. */
function inheritHeaders({ head }: Grid, { headerRow, firstRow }: Frame, columns: FileColumn[]): void {
  const firms = head.slice(headerRow + 1, firstRow)[0]?.cells ?? [];
  for (let index = 1; index < firms.length; index++) {
    if (columns[index]?.header || !isValueRole(columns[index - 1]?.role) || !firms[index] || !firms[index - 1])
      continue;
    if ([index - 1, index].some((at) => unitOfCell(firms[at]) === undefined))
      columns[index] = { ...columns[index - 1], index };
  }
}

export function findColumns(grid: Grid, frame: Frame, options: PanelOptions): Sheet {
  const names = namesOf(options);
  let columns = frame.header.map((header, index) => describe(header, index, names, false));
  const isPlain = columns.some((column) => hasValues(column) && column.index > 0 && !splitCombined(column.header));
  if (!isPlain) columns = frame.header.map((header, index) => describe(header, index, names, true));
  inheritHeaders(grid, frame, columns);
  const has = (name: string): boolean => frame.header.some((header) => headerKey(header) === headerKey(name));
  for (const column of columns) if (column.beside && !column.namedAs && !has(column.beside)) column.role = undefined;
  for (const [key, constant] of partitionsOf(grid.name)) {
    const column = describe(key, -1, names, false);
    const isOutranked = column.role !== undefined && columns.some(({ role }) => role === column.role);
    if (!has(key) && !hasValues(column) && (!isOutranked || column.namedAs)) columns.push({ ...column, constant });
  }
  return { grid, frame, columns };
}

/** Finds the row that is most like a header. Vendors' codes score above plain titles, as they also fix the unit. */
export function findHeader(grid: Grid, options: PanelOptions): Frame {
  const names = namesOf(options);
  return findFrame(grid, (cells) => {
    // A header has no date, or has dates for most of its columns.
    if (cells.some(isPlainlyDate)) return hasDatesAcross(cells) ? 1 : 0;
    const known = cells
      .filter((cell) => !cell.startsWith('#'))
      .map((cell, index) => describe(cell, index, names, true))
      .filter(({ role }) => role);
    // A row of numbers is a header only beside a date column, where the numbers name the firms of a wide table.
    if (mostly(cells, isValue)) return Number(known.some(isDateColumn));
    // A row with values gets no bonus for vendors' codes, because it may be data that names an item by its code.
    if (cells.some(isValue)) return known.length;
    return known.length + known.filter(({ unit }) => unit !== undefined).length / 2;
  });
}

export function hasDatesAcross(header: readonly string[], least: number = 2): boolean {
  const first = header.findIndex(isPlainlyDate);
  // Amounts such as 20230103 can pass for dates, but not a whole row of them.
  const isDate = (cell: string): boolean => cell === '' || isPlainlyDate(cell);
  return first > 0 && header.length >= first + least && header.slice(first).every(isDate);
}
