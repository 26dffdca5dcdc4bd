/** Tells long tables from the wide ones, and reduces each to groups of columns that make one firm's row. */
import { basename } from 'node:path';
import { InputError } from '../../errors.js';
import { isPlainlyDate } from '../cells/dates.js';
import { isMissing } from '../cells/text.js';
import type { Grid } from '../grid.js';
import { quote } from '../wording.js';
import { hasDatesAcross, isDateColumn, type Column } from './columns.js';
import { isValue, mostly, sampleColumn, type Frame } from './header-row.js';
import { isKnownHeader, isValueRole } from './headers.js';
import { unitOfCell } from './units.js';
import type { Role } from './vendors.js';

/** Without `firm`, the table's key column names the firm; without `date`, the group's date column gives the date. */
export interface Group {
  firm?: string;
  date?: string;
  columns: Column[];
}

export interface Shape {
  /** Empty for a long table. */
  description: string;
  groups: Group[];
  /** The one firm's name is a makeshift, which another file need not share. */
  isAnonymous?: boolean;
}

interface Sheet {
  grid: Grid;
  frame: Frame;
  columns: Column[];
  /** What the cells of a wide table hold when no header says. */
  impliedRole: Role;
}

const FIRM_LABEL = /^(?:tickers?|security|symbols?|firm|company|name|code)\W*$/i;
/** Rows above and below the header that may name firms. */
const REACH = 6;

function holdsValues({ role }: Column): boolean {
  return role !== undefined && isValueRole(role);
}

/** Each firm takes the nearest date column on its left, as Bloomberg may repeat the dates for every security. */
function groupByFirm(columns: readonly Column[]): Group[] {
  const dates = columns.filter(isDateColumn);
  const groups = new Map<string, Group>();
  for (const column of columns) {
    const { firm, index } = column;
    if (firm === undefined || !holdsValues(column)) continue;
    const date = dates.findLast((each) => each.index < index) ?? dates[0];
    const group = groups.get(firm) ?? { firm, columns: [date] };
    groups.set(firm, group);
    group.columns.push(column);
  }
  return [...groups.values()];
}

function byDateColumns({ frame, columns, impliedRole }: Sheet): Shape | undefined {
  if (!hasDatesAcross(frame.header)) return undefined;
  const dated = columns.filter(({ header }) => isPlainlyDate(header));
  const keys = columns.filter(({ role }) => role === 'firm');
  if (keys.length === 0) keys.push(Object.assign(columns[0], { role: 'firm' }));
  const groups = dated.map((column) => ({
    date: column.header,
    columns: [...keys, Object.assign(column, { role: impliedRole })],
  }));
  return { description: 'a column for each date', groups };
}

/** Tickers such as LOW and RF are also known headers, but are few among many. */
function byFirmColumns({ grid, frame, columns, impliedRole }: Sheet): Shape | undefined {
  const others = columns.filter(
    (column) => !isDateColumn(column) && !isMissing(column.header.replace(/^NAN?$/, 'ticker')),
  );
  const known = others.filter(({ role }) => role !== undefined);
  const isChance =
    4 * known.length <= others.length && known.every(({ header, namedAs }) => /^[A-Z]{1,4}$/.test(header) && !namedAs);
  const isText = ({ index }: Column): boolean =>
    mostly(sampleColumn(grid, frame, index).slice(0, 3), (cell) => !isValue(cell));
  if (others.length === 0 || !isChance || others.some(isText)) return undefined;
  const date = columns.find(isDateColumn) as Column;
  const groups = others.map(({ index, header }) => {
    columns[index] = { index, header: impliedRole, role: impliedRole, rank: 0 };
    return { firm: header, columns: [date, columns[index]] };
  });
  return {
    description: 'a column for each firm',
    groups,
    isAnonymous: others.length === 1 && /[a-z]/.test(others[0].header),
  };
}

/** A label covers the columns up to the next one. */
function labelsOver(cells: readonly string[], columns: readonly Column[]): (string | undefined)[] {
  let label: string | undefined;
  return columns.map(({ index }) => {
    if (cells[index] && !FIRM_LABEL.test(cells[index])) label = cells[index];
    return label;
  });
}

/** A second header row that names the firms, as Bloomberg and yfinance write. */
function byFirmRow({ grid, frame, columns }: Sheet): Shape | undefined {
  const values = columns.filter(holdsValues);
  const repeats = new Set(values.map(({ header }) => header)).size < values.length;
  const nearby = grid.head.slice(Math.max(0, frame.headerRow - REACH), frame.firstRow);
  for (const { cells } of nearby.filter((row) => row !== grid.head[frame.headerRow]).reverse()) {
    const labels = labelsOver(cells, columns);
    const names = values.map(({ index }) => labels[index] ?? '');
    const isDistinct = new Set(values.map(({ header }, at) => `${names[at]}\n${header}`)).size === values.length;
    const isTitles = mostly(
      names,
      (name) => (isKnownHeader(name) || unitOfCell(name) !== undefined) && !/^[A-Z]{1,4}$/.test(name),
    );
    const isNamed = FIRM_LABEL.test(cells[0]) || names.every((name) => / Equity$/i.test(name));
    if (names.length === 0 || names.includes('') || !isDistinct || isTitles || !(repeats || isNamed)) continue;
    values.forEach((column, at) => (column.firm = names[at]));
    return { description: 'a group of columns for each firm', groups: groupByFirm(columns) };
  }
  if (!repeats) return undefined;
  throw new InputError(
    `${grid.name} repeats its headers, as in ${quote(values[0].header)}, and no row names the firm of each. ` +
      'Put each firm above its first column, or give each column a name of its own.',
  );
}

function nameFromFile(name: string): string {
  return /^(?:standard input|the data|\/dev\/.*)$/.test(name) ? 'firm' : basename(name).replace(/\.\w+(?:\.gz)?$/i, '');
}

export function findShape(sheet: Sheet): Shape {
  const { grid, columns } = sheet;
  const isDated = columns.some(isDateColumn);
  const wide = isDated ? undefined : byDateColumns(sheet);
  if (wide) return wide;
  const hasKey = columns.some(({ role }) => role === 'firm');
  if (isDated && !hasKey && columns.some(({ firm }) => firm !== undefined)) {
    return { description: 'a column for each firm and field', groups: groupByFirm(columns) };
  }
  const byColumns = isDated ? (byFirmColumns(sheet) ?? (hasKey ? undefined : byFirmRow(sheet))) : undefined;
  if (byColumns) return byColumns;
  if (hasKey) return { description: '', groups: [{ columns }] };
  return { description: 'one firm', groups: [{ firm: nameFromFile(grid.name), columns }], isAnonymous: true };
}
