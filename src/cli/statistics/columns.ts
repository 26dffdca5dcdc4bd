/** Finding and reading the columns that validate, zscore and regress share. */
import { InvalidArgumentError, type Command } from 'commander';
import { formatDate } from '../../dates.js';
import { InputError } from '../../errors.js';
import { isMissing } from '../../tables/cells/text.js';
import { recognise } from '../../panel/layout/headers.js';
import { KEY_KINDS, type Role } from '../../panel/layout/vendors.js';
import { readTable, type Table } from '../../tables/table.js';
import { say } from '../log.js';
import { oneOf } from '../arguments.js';
import { fileOptions, type FileFlags } from '../input-options.js';

export interface ColumnFlags extends FileFlags {
  /** The headers that the user gave each role. */
  column?: Record<string, string[]>;
}

/** A column such as `period` or `time` may only count the rows. */
const DATE_LIKE = /(?:\d\D*){4}/;
const LABEL_WORDS = new Map(
  Object.entries({ true: 1, yes: 1, y: 1, t: 1, false: 0, no: 0, n: 0, f: 0, '': NaN, na: NaN }),
);

export function addColumnOption(command: Command, roles: readonly string[]): Command {
  const collect = (text: string, earlier: Record<string, string[]> = {}): Record<string, string[]> => {
    const parts = /^([^=]+)=(.+)$/s.exec(text);
    if (!parts) throw new InvalidArgumentError('Write role=name, as in firm=Ticker.');
    const role = oneOf(roles)(parts[1].trim().toLowerCase().replaceAll('-', '_'));
    return { ...earlier, [role]: [...(earlier[role] ?? []), parts[2]] };
  };
  return command.option('--column <role=name>', `name a column; repeatable. Roles: ${roles.join(', ')}`, collect);
}

export function printNotes(notes: readonly string[]): void {
  for (const note of notes) say(`note: ${note}`);
}

export async function openTable(path: string, flags: FileFlags): Promise<Table> {
  const table = await readTable(path, fileOptions(flags));
  for (const note of table.notes) say(note);
  return table;
}

export function checkHasRows({ name, rowCount }: Table): void {
  if (rowCount === 0) throw new InputError(`${name} has no rows. Give a file with data below its header.`);
}

/** A misspelt --column must not silently leave the role to another column. */
export function checkNamedColumns(flags: ColumnFlags, tables: readonly (Table | undefined)[]): void {
  for (const [role, headers] of Object.entries(flags.column ?? {})) {
    const absent = headers.find((header) => !tables.some((table) => table?.find(header)));
    if (absent !== undefined)
      throw new InputError(`No file has the column of --column ${role}=${absent}. Check its spelling.`);
  }
}

export function findRole(table: Table, flags: ColumnFlags, role: string, usual: readonly string[]): string | undefined {
  return table.find(...(flags.column?.[role] ?? []), ...usual);
}

/** The headers that `score` would read in one of these roles, in its order of preference. */
export function knownHeaders({ header }: Table, ...roles: Role[]): string[] {
  return header
    .flatMap((name) => {
      const field = recognise(name);
      return field && roles.includes(field.role)
        ? { name, kind: KEY_KINDS.indexOf(field.kind ?? 'any'), rank: field.rank }
        : [];
    })
    .sort((a, b) => a.kind - b.kind || a.rank - b.rank)
    .map(({ name }) => name);
}

/** Where two files are joined, an identifier that both have is preferred. */
export function findFirm(table: Table, flags: ColumnFlags, partner?: Table): string | undefined {
  const known = knownHeaders(table, 'firm');
  return findRole(table, flags, 'firm', [...known.filter((header) => partner?.find(header)), ...known]);
}

export async function findDate(
  table: Table,
  flags: ColumnFlags,
  preferred: readonly string[] = [],
): Promise<string | undefined> {
  const named = findRole(table, flags, 'date', [...preferred, 'date']);
  if (named !== undefined) return named;
  for (const header of knownHeaders(table, 'date', 'period_end')) {
    if (DATE_LIKE.test((await table.text(header)).find((cell) => !isMissing(cell)) ?? '')) return header;
  }
  return undefined;
}

export function required(table: Table, found: string | undefined, name: string, cure: string): string {
  if (found !== undefined) return found;
  throw new InputError(`${table.name} has no column ${name}; it has ${table.header.join(', ')}. ${cure}`);
}

export function requiredRole(table: Table, found: string | undefined, role: string): string {
  return required(table, found, role, `Name it with --column ${role}=NAME.`);
}

export function namedColumn(table: Table, name: string, option: string): string {
  return required(table, table.find(name), name, `Give ${option} one of those.`);
}

/** 1 for a default, 0 for a survivor, NaN where the cell is missing. */
export async function readLabels(table: Table, column: string): Promise<Float64Array> {
  const cells = await table.text(column);
  const inWords = cells.some((cell) => !Number.isNaN(LABEL_WORDS.get(cell.toLowerCase()) ?? NaN));
  const labels = inWords
    ? new Float64Array(
        cells.map((cell) => LABEL_WORDS.get(cell.toLowerCase()) ?? (/^[01]$/.test(cell) ? Number(cell) : -1)),
      )
    : await table.numbers(column);
  const bad = labels.findIndex((label) => label !== 0 && label !== 1 && !Number.isNaN(label));
  if (bad < 0) return labels;
  throw new InputError(
    `${table.where(bad)}: ${column} is ${JSON.stringify(cells[bad])}. Write 1 or true for a default, and 0 or false for a survivor.`,
  );
}

export function dateCell(day: number): string | undefined {
  return Number.isNaN(day) ? undefined : formatDate(day);
}
