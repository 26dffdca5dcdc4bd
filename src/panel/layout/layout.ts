/** Decides, from a grid's first rows alone, which columns to read and what they mean. */
import { InputError } from '../../errors.js';
import { rowGrid } from '../../tables/formats/values.js';
import type { Grid } from '../../tables/grid.js';
import { LIMITS } from '../../tables/limits.js';
import type { PanelOptions } from '../options.js';
import { listSome, quote } from '../../wording.js';
import { applyLabelledUnits, familiarity, findColumns, hasDatesAcross, type Column } from './header-columns.js';
import { findFrame, rowWidth, type Frame } from '../../tables/header-row.js';
import { isValueRole, recognise } from './headers.js';
import { settleRateColumn } from './rate-column.js';
import { findShape, TICKER, type Group, type Shape } from './shapes.js';
import { KEY_KINDS, type Role } from './vendors.js';

/** The roles that a file offers, and those among them that the user named. */
export interface Offer {
  has(role: Role): boolean;
  isNamed(role: Role): boolean;
  /** A refusal that lists the file's columns. */
  lacks(what: string, cure: string): InputError;
}

/** What a file is read for. */
export interface Purpose {
  /** What the cells of a wide table hold when no header says. */
  impliedRole: Role;
  /** The roles to read, beside the firm. */
  choose(offer: Offer): Role[];
  /** A unit that the user gave, which overrules the file. */
  unitOf(role: Role): number | undefined;
  /** A link table is long whatever it looks like, and any column of it may be a key. */
  keys: 'first' | 'every' | 'any column';
}

export interface Pick extends Omit<Group, 'columns'> {
  /** By position in `Layout.roles`. */
  columns: (Column | undefined)[];
}

export interface Layout extends Omit<Shape, 'groups'> {
  grid: Grid;
  frame: Frame;
  width: number;
  /** The first names the firms. Empty where the headers do. */
  keys: Column[];
  filters: Column[];
  offer: Offer;
  roles: Role[];
  picks: Pick[];
  hasReportDates: boolean;
  /** The user's names that this file has. */
  namesFound: string[];
  /** Headers of the columns that are not read. */
  unused: string[];
}

function bestColumn(grid: Grid, columns: readonly Column[], role: Role): Column | undefined {
  const [best, next] = columns.filter((column) => column.role === role).sort((a, b) => a.rank - b.rank);
  // Beside a market capitalisation, a column called equity is as likely to hold book value.
  const isRivalled =
    role === 'equity' && !best?.namedAs && /^equity\b/i.test(best?.header) && !/value/i.test(best?.header);
  if (!next || (next.rank > best.rank && !isRivalled)) return best;
  const cure = best.header === next.header ? 'Remove or rename one' : `Choose with --column ${role}=NAME`;
  throw new InputError(
    `${grid.name} has two columns for ${role}, ${quote(best.header)} and ${quote(next.header)}. ${cure}.`,
  );
}

/** One key of each kind, the best first. */
function findKeys(columns: readonly Column[], which: Purpose['keys']): Column[] {
  const order = ({ namedAs, kind = 'any' }: Column): number => (namedAs ? -1 : KEY_KINDS.indexOf(kind));
  const keys = columns.filter(({ role }) => role === 'firm').sort((a, b) => order(a) - order(b) || a.rank - b.rank);
  if (which === 'any column') return [...keys, ...columns.filter(({ role, header }) => !role && header !== '')];
  return which === 'first'
    ? keys.slice(0, 1)
    : keys.filter((key, at) => at === 0 || order(key) !== order(keys[at - 1]));
}

/** A balance sheet as it is printed, with an item on each row and a column for each date, turned on its side. */
function turnStatement(grid: Grid, { headerRow, header }: Frame): Grid | undefined {
  const rows = grid.head.slice(headerRow).map(({ cells }) => cells);
  const isItem = ([label]: string[]): boolean => !TICKER.test(label) && isValueRole(recognise(label)?.role ?? 'other');
  if (!hasDatesAcross(header) || grid.head.length >= LIMITS.headRows || !rows.slice(1).some(isItem)) return undefined;
  const turned = header.map((_, index) => rows.map((cells) => cells[index]));
  turned[0][0] = 'period end';
  const titles = grid.head.slice(0, headerRow).map(({ cells }) => cells.slice(0, 1));
  const { name, favoursPoint } = grid;
  return rowGrid({ name, format: `${grid.format}, on its side`, lineWord: 'record', favoursPoint }, [
    ...titles,
    ...turned,
  ]);
}

function offerOf(grid: Grid, { header }: Frame, { description, groups }: Shape): Offer {
  const columns = groups.flatMap((group) => group.columns);
  const roles = new Set(columns.map(({ role }) => role));
  if (groups[0].date !== undefined) roles.add('date');
  const asRead = description ? `, read as ${description}` : '';
  return {
    has: (role) => roles.has(role),
    isNamed: (role) => columns.some((column) => column.role === role && column.namedAs !== undefined),
    lacks: (what, cure) =>
      new InputError(`${grid.name} has no ${what}. Its columns are ${listSome(header, 12)}${asRead}. ${cure}.`),
  };
}

export function findLayout(grid: Grid, purpose: Purpose, options: PanelOptions): Layout {
  const frame = findFrame(grid, familiarity(options));
  const turned = turnStatement(grid, frame);
  if (turned) return findLayout(turned, purpose, options);
  const columns = findColumns(grid, frame, options);
  const { groups, ...shape } =
    purpose.keys === 'any column'
      ? { description: '', groups: [{ columns } as Group] }
      : findShape({ grid, frame, columns, impliedRole: purpose.impliedRole });
  applyLabelledUnits(grid, frame, columns);
  const offer = offerOf(grid, frame, { ...shape, groups });
  const roles = [...new Set(purpose.choose(offer))];
  const picks = groups.map((group) => ({
    ...group,
    columns: roles.map((role) => bestColumn(grid, group.columns, role)),
  }));
  const picked = picks.flatMap((pick) => pick.columns).filter((column) => column !== undefined);
  for (const column of picked) if (column.role === 'rate') settleRateColumn(grid, frame, column);
  for (const column of picked) column.unit = purpose.unitOf(column.role as Role) ?? column.unit;
  const keys = groups[0].firm === undefined ? findKeys(groups[0].columns, purpose.keys) : [];
  const filters = groups.length === 1 ? groups[0].columns.filter(({ role }) => role === 'filter') : [];
  const used = new Set([...picked, ...keys, ...filters].map(({ index }) => index));
  return {
    ...{ ...shape, grid, frame, keys, filters, offer, roles, picks },
    width: rowWidth(grid, frame),
    hasReportDates: columns.some(({ role }) => role === 'report_date'),
    namesFound: columns.flatMap(({ namedAs }) => namedAs ?? []),
    unused: [...new Set(frame.header.filter((header, index) => header !== '' && !used.has(index)))],
  };
}
