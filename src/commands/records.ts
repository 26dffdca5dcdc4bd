/** Results as records, and their two presentations: whole for programs, and in narrow titled tables for people. */
import { isEmpty } from '../io/write/cells.js';
import { renderTable, snakeCase, type Cell, type Column, type Row } from '../io/write/index.js';

/** The type of each field that is written, in order, under its name in the library. */
export type Fields = Record<string, Column['type']>;

export interface Records {
  fields: Fields;
  records: readonly object[];
}

/** `names` are separated by spaces. */
export function fieldsOf(type: Column['type'], names: string): Fields {
  return Object.fromEntries(names.split(' ').map((name) => [name, type]));
}

/** A list, such as the flags, is one cell. */
function cellOf(record: object, name: string): Cell {
  const value = (record as Record<string, Cell | string[]>)[name];
  return Array.isArray(value) ? value.join(';') : value;
}

/** `only` chooses and orders the columns. Its names are separated by spaces, and any that `fields` lacks is a number. */
export function tabulate({ fields, records }: Records, only?: string): { columns: Column[]; chunks: [Row[]] } {
  const names = only?.split(' ') ?? Object.keys(fields);
  return {
    columns: names.map((name) => ({ name: snakeCase(name), type: fields[name] ?? 'number' })),
    chunks: [records.map((record) => names.map((name) => cellOf(record, name)))],
  };
}

/** Plain objects with the names and the nulls that a JSON table has. */
export function toJson(table: Records): object[] {
  const { columns, chunks } = tabulate(table);
  return chunks[0].map((row) =>
    Object.fromEntries(columns.map(({ name }, at) => [name, isEmpty(row[at]) ? null : row[at]])),
  );
}

/** `names` are separated by spaces, and are by default all the fields. */
export type TitledTable = [title: string, table: Records, names?: string];

/** Tables without records are left out, and so are fields that are empty throughout. */
export async function* renderTables(tables: readonly TitledTable[]): AsyncGenerator<string> {
  for (const [at, [title, table, names]] of tables.filter(([, { records }]) => records.length > 0).entries()) {
    const filled = (names?.split(' ') ?? Object.keys(table.fields)).filter((name) =>
      table.records.some((record) => !isEmpty(cellOf(record, name))),
    );
    const { columns, chunks } = tabulate(table, filled.join(' '));
    yield `${at > 0 ? '\n' : ''}${title}\n${await renderTable(columns, chunks[0])}`;
  }
}
