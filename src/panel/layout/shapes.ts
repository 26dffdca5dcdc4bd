/** Tells long tables from the wide ones, and reduces each to groups of columns that make one firm's row. */
import { basename } from 'node:path';
import { InputError } from '../../errors.js';
import { isPlainlyDate } from '../../io/cells/dates.js';
import { option } from '../../option-names.js';
import { quote } from '../../wording.js';
import {
  hasDatesAcross,
  hasValues,
  isDateColumn,
  sample,
  withRole,
  type FileColumn,
  type Sheet,
} from './header-columns.js';
import { isValue, mostly } from '../../io/header-row.js';
import { isKnownHeader, splitCombined, unitSuits } from './headers.js';
import { isValueHeader } from './stated-units.js';
import { trailingUnit, unitOfCell, unknownUnit } from './units.js';
import { wordsOf } from '../../io/header-key.js';
import type { Role } from './vendors.js';

/** The columns that make one firm's row. `firm` and `date` are set if the headers give them, and not a column. */
export interface Group {
  firm?: string;
  /** Other names of that firm, by which files may be joined. */
  aliases?: string[];
  date?: string;
  columns: FileColumn[];
}

export interface Shape {
  /** Empty for a table with a row for each firm and date. */
  description: string;
  groups: Group[];
  /** The file has one firm and no identifier, so the name is made up and other files need not share it. */
  isAnonymous?: boolean;
}

export const TICKER = /^[A-Z]{1,4}$/;
const FIRM_LABEL = /^(?:tickers?|security|symbols?|firm|company|name|code)\W*$/i;
const NO_FIRM = /^(?:|#ERROR|Unnamed: \d+|[Rr]emarks?|[Nn]otes?|[Cc]omments?|备注)$/;
const CODE = /^\d{4,6}\.[A-Z]{2}$|^\d{6}$| Equity$/;
/** Rows above and below the header that may name firms. */
const REACH = 6;
/** Tickers such as NI and AT are not counted as headers, because no file is read for these items alone. */
const INCIDENTAL: readonly Role[] = ['net_income', 'total_assets', 'currency'];

/** Each firm takes the nearest date column on its left, as Bloomberg may repeat the dates for every security. */
function groupByFirm(columns: readonly FileColumn[]): Group[] {
  const dates = columns.filter(isDateColumn);
  const parts = columns.filter(isDatePart);
  const groups = new Map<string, Group>();
  for (const column of columns) {
    const { firm, index } = column;
    if (firm === undefined || !hasValues(column)) continue;
    const date = dates.findLast((each) => each.index < index) ?? dates[0];
    const group = groups.get(firm) ?? { firm, columns: [date, ...parts] };
    groups.set(firm, group);
    group.columns.push(column);
  }
  return [...groups.values()];
}

function byDateColumns({ frame, columns }: Sheet, impliedRole: Role): Shape | undefined {
  if (!hasDatesAcross(frame.header)) return undefined;
  const dated = columns.filter(({ header }) => isPlainlyDate(header));
  const keys = withRole(columns, 'firm');
  if (keys.length === 0) keys.push(Object.assign(columns[0], { role: 'firm' }));
  const groups = dated.map((column) => ({
    date: column.header,
    columns: [...keys, Object.assign(column, { role: impliedRole, header: impliedRole })],
  }));
  return { description: 'a column for each date', groups };
}

/** Whether the headers name firms. Tickers such as LOW and MV are known headers too, and are allowed if they are few. */
function areFirms(columns: readonly FileColumn[]): boolean {
  const known = columns.filter(({ role, header }) => role && !(TICKER.test(header) && INCIDENTAL.includes(role)));
  const share = known.every(({ role }) => role === 'other') ? 1 / 2 : 1 / 4;
  return (
    known.length <= share * columns.length && known.every(({ header, namedAs }) => TICKER.test(header) && !namedAs)
  );
}

function isDatePart({ role }: FileColumn): boolean {
  return role === 'year' || role === 'month';
}

function byFirmColumns(sheet: Sheet, impliedRole: Role): Shape | undefined {
  const { grid, columns } = sheet;
  const inFile = columns.filter(({ constant, header }) => constant === undefined && !NO_FIRM.test(header));
  const others = inFile.filter((column) => !isDateColumn(column) && !isDatePart(column));
  const isText = (column: FileColumn): boolean => mostly(sample(sheet, column, 3), (cell) => !isValue(cell));
  if (others.length === 0 || !areFirms(others) || others.some(isText)) return undefined;
  // A known header with something unknown in brackets is a field, and not a firm.
  const only = others.length === 1 ? others[0].header : '';
  const isField =
    unknownUnit(only) !== undefined &&
    isKnownHeader(only.replace(/[([（].*/, '')) &&
    !TICKER.test(only.split(/[ (]/)[0]);
  // A wrong guess of the encoding may have swallowed the unit.
  if (isField && grid.isEncodingGuessed) return undefined;
  const names = others.map(({ header }) => header).sort();
  const repeated = names.find((name, at) => name === names[at + 1]);
  if (repeated !== undefined) {
    throw new InputError(
      `${grid.name} has several columns called ${quote(repeated)}, which is not a known field. Say what it holds, ` +
        `as with ${option(`columns.${impliedRole}`, repeated)}. If it is a firm, remove or rename one.`,
      'ambiguous-column',
      'columns',
    );
  }
  // Files of rates under one such header are parts of one series, whatever they are called.
  const isNameless = impliedRole !== 'rate' && (isField || (isValueHeader(only) && !TICKER.test(only)));
  for (const { index, header } of others) {
    const firm = isNameless ? nameFromFile(grid.name) : header;
    const stated = /[(%]/.test(header) ? trailingUnit(wordsOf(header)) : undefined;
    const unit = unitSuits(stated, impliedRole) ? stated : undefined;
    columns[index] = { index, header: isField ? header : impliedRole, role: impliedRole, rank: 0, unit, firm };
  }
  const isAnonymous = isNameless || /[a-z]/.test(only);
  return { description: 'a column for each firm', groups: groupByFirm(columns), isAnonymous };
}

/** The firm of each column. A label covers the columns after it, or else before it, up to the next label. */
function labelsOver(cells: readonly string[], values: readonly FileColumn[]): string[] {
  const labels = cells.map((cell) => (FIRM_LABEL.test(cell) ? '' : cell));
  const follows = labels.slice(0, values[0].index + 1).some(Boolean);
  if (follows) for (let at = 1; at <= values[values.length - 1].index; at++) labels[at] ||= labels[at - 1];
  else for (let at = labels.length - 2; at >= 0; at--) labels[at] ||= labels[at + 1];
  return values.map(({ index }) => labels[index] ?? '');
}

function isTitle(label: string): boolean {
  return (isKnownHeader(label) || unitOfCell(label) !== undefined) && !TICKER.test(label);
}

/** A second header row that names the firms, as Bloomberg and yfinance write. */
function byFirmRow({ grid, frame, columns }: Sheet): Shape | undefined {
  const values = columns.filter(hasValues);
  if (values.length === 0) return undefined;
  const repeats = new Set(values.map(({ header }) => header)).size < values.length;
  const nearby = grid.head.slice(Math.max(0, frame.headerRow - REACH), frame.firstRow);
  for (const { cells } of nearby.filter((row) => row !== grid.head[frame.headerRow]).reverse()) {
    const firms = labelsOver(cells, values);
    const isDistinct = new Set(values.map(({ header }, at) => `${firms[at]}\n${header}`)).size === values.length;
    const isNamed = FIRM_LABEL.test(cells[0]) || firms.every((firm) => / Equity$/i.test(firm));
    if (firms.includes('') || !isDistinct || mostly(firms, isTitle) || !(repeats || isNamed)) continue;
    values.forEach((column, at) => (column.firm = firms[at]));
    return { description: 'a group of columns for each firm', groups: groupByFirm(columns) };
  }
  if (!repeats) return undefined;
  throw new InputError(
    `${grid.name} repeats its headers, as in ${quote(values[0].header)}, and no row names the firm of each. ` +
      'Put each firm above its first column, or give each column a name of its own.',
    'ambiguous-column',
  );
}

export function nameFromFile(name: string): string {
  return /^(?:standard input|the data|\/dev\/.*)$/.test(name) ? 'firm' : basename(name).replace(/\.\w+(?:\.gz)?$/i, '');
}

/** Takes further names for the firms from the rows around the header. Exchange codes become the main names. */
function addAliases({ grid, frame }: Sheet, groups: Group[]): void {
  const firsts = groups.map(({ columns }) => columns.find(hasValues) as FileColumn);
  const areCodes = (names: readonly string[]): boolean => names.every((name) => CODE.test(name));
  for (const { cells } of grid.head.slice(Math.max(0, frame.headerRow - REACH), frame.firstRow)) {
    const names = firsts.map(({ index }) => splitCombined(cells[index] ?? '')?.firm ?? cells[index] ?? '');
    const firms = groups.map(({ firm = '' }) => firm);
    const isNew = new Set(names).size === names.length && names.some((name, at) => name !== firms[at]);
    if (!isNew || names.includes('') || mostly(names, isTitle) || mostly(names, isPlainlyDate)) continue;
    const [main, other] = areCodes(names) && !areCodes(firms) ? [names, firms] : [firms, names];
    groups.forEach((group, at) =>
      Object.assign(group, { firm: main[at], aliases: [...(group.aliases ?? []), other[at]] }),
    );
  }
}

/** `impliedRole` is what the cells of a wide table hold when no header says. */
export function findShape(sheet: Sheet, impliedRole: Role): Shape {
  const { grid, columns } = sheet;
  const hasKey = columns.some(({ role }) => role === 'firm');
  const long: Shape = {
    description: '',
    groups: [{ columns, firm: hasKey ? undefined : nameFromFile(grid.name) }],
    isAnonymous: !hasKey,
  };
  if (!columns.some(isDateColumn)) return byDateColumns(sheet, impliedRole) ?? long;
  const wide: Shape | undefined =
    !hasKey && columns.some((column) => column.firm !== undefined && hasValues(column))
      ? { description: 'a column for each firm and field', groups: groupByFirm(columns) }
      : (byFirmColumns(sheet, impliedRole) ?? (hasKey ? undefined : byFirmRow(sheet)));
  if (wide && !wide.isAnonymous) addAliases(sheet, wide.groups);
  return wide ?? long;
}
