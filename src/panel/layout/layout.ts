/** Decides, from a grid's first rows alone, which columns to read and what they mean. */
import { InputError } from '../../errors.js';
import type { Grid } from '../../io/grid.js';
import { isValue, rowWidth, type Frame } from '../../io/header-row.js';
import { option } from '../../option-names.js';
import { listSome, quote } from '../../wording.js';
import type { Filer } from '../items/filers.js';
import type { ColumnRole, PanelOptions } from '../options.js';
import { applyLabelledUnits, checkColumns, inferTraits } from './conventions.js';
import { dateByName, findDates, findPeriodEnd, hasBars, isPlainDateColumn } from './date-columns.js';
import { findColumns, findHeader, hasValues, withRole, type FileColumn } from './header-columns.js';
import { findKept } from './kept-columns.js';
import { givenUnit, type Purpose } from './purposes.js';
import { findShape, nameFromFile, type Group, type Shape } from './shapes.js';
import { transposeIfSideways } from './sideways.js';
import { KEY_KINDS, type Role } from './vendors.js';

export interface Layout extends Omit<Shape, 'groups'> {
  grid: Grid;
  frame: Frame;
  width: number;
  /** The columns of identifiers, of which the first names the firms. It is empty if the headers name the firms. */
  keys: FileColumn[];
  filters: FileColumn[];
  roles: Role[];
  /** The groups, each with only the columns to read. A long table has one, and a wide one has one per firm or date. */
  selections: Group[];
  hasReportDates: boolean;
  /** The rows are price bars, with an open and a close, so each may cover a week or a month. */
  hasBars: boolean;
  /** The user's names that this file has. */
  namesFound: string[];
  /** Headers of the columns that are not read. */
  unused: string[];
  warnings: string[];
  /** If the rows were made from XBRL facts, the other details of each firm, under each of its identifiers. */
  filers?: ReadonlyMap<string, Filer>;
  /** All the file's columns, if its header alone showed what they hold. Then `shareLayout` can use it again. */
  plainColumns?: FileColumn[];
}

function ranked(columns: readonly FileColumn[], role: Role): FileColumn[] {
  return withRole(columns, role).sort((a, b) => a.rank - b.rank);
}

function bestColumn(grid: Grid, columns: readonly FileColumn[], role: Role): FileColumn | undefined {
  const [best, next] = ranked(columns, role);
  // Beside a market capitalisation, a column called equity is as likely to hold book value.
  const isAmbiguous =
    role === 'equity' && !best?.namedAs && /^equity\b/i.test(best?.header) && !/value/i.test(best?.header);
  if (!next || (next.rank > best.rank && !isAmbiguous)) return best;
  const cause = `${grid.name} has two columns for ${role}, ${quote(best.header)} and ${quote(next.header)}`;
  const cure =
    best.header === next.header ? 'Remove or rename one' : `Choose with ${option(`columns.${role}`, 'NAME')}`;
  throw new InputError(`${cause}. ${cure}.`, 'ambiguous-column');
}

/** An optional role is not read if two columns claim it alike. */
function optionalColumn(columns: readonly FileColumn[], role: Role): FileColumn | undefined {
  const [best, next] = ranked(columns, role);
  return best && next?.rank !== best.rank ? Object.assign(best, { isOptional: true }) : undefined;
}

/** One key of each kind, the best first. */
function findKeys(columns: readonly FileColumn[], which: Purpose['keys']): FileColumn[] {
  const order = ({ namedAs, kind = 'any' }: FileColumn): number => (namedAs ? -1 : KEY_KINDS.indexOf(kind));
  const keys = ranked(columns, 'firm').sort((a, b) => order(a) - order(b));
  if (which === 'any column') return [...keys, ...columns.filter(({ role, header }) => !role && header !== '')];
  return keys.filter((key, at) => at === 0 || (which === 'every' && order(key) !== order(keys[at - 1])));
}

/** Makes the error for a missing column, which lists the columns that the file has. */
export function lacks(file: { grid: Grid; frame: Frame; description: string }, what: string, cure: string): InputError {
  const asRead = file.description ? `, read as ${file.description}` : '';
  const message = `${file.grid.name} has no ${what}. Its columns are ${listSome(file.frame.header, 12)}${asRead}. ${cure}.`;
  return new InputError(message, 'missing-column');
}

/** Narrows each group to a column for each role that the purpose wants and the group has. */
function selectColumns(file: Pick<Layout, 'grid' | 'frame'> & Shape, purpose: Purpose): Group[] {
  const { grid, groups } = file;
  const columns = groups.flatMap((group) => group.columns);
  const roles = new Set(columns.map(({ role }) => role));
  if (groups[0].date !== undefined) roles.add('date');
  const has = (role: Role): boolean => roles.has(role);
  const { needed, optional = [] } = purpose.choose({
    has,
    isNamed: (role) => columns.some((column) => column.role === role && column.namedAs !== undefined),
    lacks: (what, cure) => lacks(file, what, cure),
  });
  const required = new Set([...needed, ...(['year', 'month'] as const).filter(has)]);
  const wanted = [...new Set([...required, ...optional.filter(has)])];
  const choose = (among: FileColumn[], role: Role): FileColumn | undefined =>
    required.has(role) ? bestColumn(grid, among, role) : optionalColumn(among, role);
  return groups.map((group) => ({
    ...group,
    aliases: purpose.keys === 'every' ? group.aliases : undefined,
    columns: wanted.flatMap((role) => choose(group.columns, role) ?? []),
  }));
}

export function findLayout(source: Grid, sourceFrame: Frame, purpose: Purpose, options: PanelOptions): Layout {
  const { impliedRole, isOfStatements, keep = [] } = purpose;
  const mayBeUndated = isOfStatements && !options.columns?.[impliedRole as ColumnRole];
  const transposed = transposeIfSideways(source, sourceFrame, mayBeUndated ? impliedRole : undefined);
  const grid = transposed?.grid ?? source;
  const frame = transposed ? findHeader(grid, options) : sourceFrame;
  const sheet = findColumns(grid, frame, options);
  const { columns } = sheet;
  const isDatedByHeader = columns.some(isPlainDateColumn) && withRole(columns, 'report_date').length === 0;
  const isOfLinks = purpose.keys === 'any column';
  if (!isOfLinks) findPeriodEnd(sheet);
  const warnings = findDates(sheet, isOfStatements);
  if (!isOfLinks) dateByName(sheet);
  const { groups, ...shape }: Shape = isOfLinks
    ? { description: '', groups: [{ columns }] }
    : findShape(sheet, impliedRole);
  if (shape.isAnonymous) groups[0].aliases = transposed?.captions;
  applyLabelledUnits(sheet);

  const selections = selectColumns({ grid, frame, groups, ...shape }, purpose);
  const selected = selections.flatMap((selection) => selection.columns);
  for (const column of selected) {
    const unit = givenUnit(column.role as Role, options) ?? purpose.unit;
    if (unit !== undefined) Object.assign(column, { unit, isUnitAssumed: false });
  }
  inferTraits(sheet, selected, transposed?.captions !== undefined);
  const keys = groups[0].firm === undefined ? findKeys(groups[0].columns, purpose.keys) : [];
  const filters = groups.length === 1 ? withRole(groups[0].columns, 'filter') : [];
  const read = new Set([...selected, ...keys, ...filters]);
  for (const name of new Set(keep)) {
    findKept(sheet, groups, read, name).forEach((column, at) => column && selections[at].columns.push(column));
  }

  const chosen = selections.flatMap((selection) => selection.columns);
  const roles = new Set(chosen.map(({ role }) => role as Role));
  const used = new Set([...read, ...chosen].map(({ index }) => index));
  const width = Math.max(rowWidth(grid, frame), columns.findLastIndex(hasValues) + 1);
  const isBare = !transposed && frame.firstRow === 1 && width === frame.header.length && width === columns.length;
  return {
    ...shape,
    grid,
    frame,
    width,
    keys,
    filters,
    roles: groups[0].date === undefined ? [...roles] : ['date', ...roles],
    selections,
    hasReportDates: columns.some(({ role }) => role === 'report_date'),
    hasBars: hasBars(frame),
    namesFound: columns.flatMap(({ namedAs }) => namedAs ?? []),
    unused: [...new Set(frame.header.filter((header, index) => header !== '' && !used.has(index)))],
    warnings: [...warnings, ...checkColumns(sheet, selected)],
    plainColumns: isBare && isDatedByHeader && !shape.description && keep.length === 0 ? columns : undefined,
  };
}

/**
 * Gives a file the layout of another, if it has the same header with data right below it, and no partition in its path.
 * This spares thousands of alike files their recognition. Each still has its own cells checked.
 */
export function shareLayout(other: Layout, grid: Grid): Layout | undefined {
  const { frame, plainColumns: columns, selections, isAnonymous } = other;
  const [{ cells: header }, first] = grid.head;
  const isSame = header.length === frame.header.length && header.every((cell, at) => cell === frame.header[at]);
  const hasData = first !== undefined && (grid.isKeyed || first.cells.some(isValue));
  if (!columns || !isSame || !hasData || grid.name.includes('=')) return undefined;
  const selection = { ...selections[0], firm: isAnonymous ? nameFromFile(grid.name) : undefined };
  return {
    ...other,
    grid,
    selections: [selection],
    warnings: checkColumns({ grid, frame, columns }, selection.columns),
  };
}
