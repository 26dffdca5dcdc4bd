/** The tables of all pages. */
import type { Format } from './format.js';
import { box, element } from './markup.js';
import type { ByRow, Child, ColumnHead, PagedTable, Tag } from './page.js';

export interface Column<Row> extends ColumnHead {
  cell(row: Row): Child;
  /** NaN and '' sort last in both directions. */
  sortKey?(row: Row): number | string;
}

/** A column may stand behind its condition. */
export type Columns<Row> = readonly (Column<NoInfer<Row>> | false)[];

/** A function of a row, or the name of a field. */
type Getter<Row, Value> =
  ((row: Row) => Value) | { [Name in keyof Row]-?: Row[Name] extends Value ? Name : never }[keyof Row];

function getter<Row, Value>(get: Getter<Row, Value>): (row: Row) => Value {
  return typeof get === 'function' ? get : (row) => row[get] as Value;
}

export function numberColumn<Row>(
  title: string,
  value: Getter<Row, number | undefined>,
  format: Format,
  className?: string,
): Column<Row> {
  const sortKey = (row: Row): number => getter(value)(row) ?? NaN;
  return { title, cell: (row) => format(sortKey(row)), sortKey, className };
}

export function textColumn<Row>(title: string, cell: Getter<Row, Child>, className: string = 'text'): Column<Row> {
  return { title, cell: getter(cell), className };
}

export function tableRow<Head extends ColumnHead>(columns: readonly Head[], cellOf: (column: Head) => Child): Tag {
  const cells = columns.map((head) => element('td', { class: head.className, 'data-title': head.title }, cellOf(head)));
  return element('tr', {}, cells);
}

/** `titles` replace those of the columns. */
export function tableFrame(columns: readonly ColumnHead[], bodies: Child, titles?: readonly Child[]): Tag {
  const head = columns.map(({ title, className }, at) =>
    element('th', { scope: 'col', class: className }, titles?.[at] ?? title),
  );
  return box('scroller', element('table', {}, element('thead', {}, element('tr', {}, head)), bodies));
}

/** A table whose groups of rows are separated by a rule and an optional title. Empty groups are left out. */
export function groupedTable<Row>(groups: { title?: string; rows: readonly Row[] }[], given: Columns<Row>): Tag {
  const columns = given.filter((column) => !!column);
  const bodies = groups.map(({ title, rows }) => {
    const head = element('th', { scope: 'rowgroup', colspan: columns.length, class: 'group' }, title);
    const lines = rows.map((row) => tableRow(columns, ({ cell }) => cell(row)));
    return rows.length > 0 && element('tbody', {}, title !== undefined && element('tr', {}, head), lines);
  });
  return tableFrame(columns, bodies);
}

export function table<Row>(rows: readonly Row[], columns: Columns<Row>): Tag {
  return groupedTable([{ rows }], columns);
}

/** The page's script works out only the values that it shows. In a page's data they all stand in a list. */
function byRow<Row, Value>(rows: readonly Row[], valueOf: (row: Row) => Value): ByRow<Value> {
  return { at: (row) => valueOf(rows[row]), toJSON: () => rows.map((row) => valueOf(row)) };
}

export function pagedTable<Row>(rows: readonly Row[], given: Columns<Row>, pageRows: number = 15): PagedTable {
  const shown = given.filter((column) => !!column);
  const columns = shown.map(({ cell, sortKey, ...head }) => {
    return { ...head, cells: byRow(rows, cell), sortKeys: sortKey && byRow(rows, sortKey) };
  });
  return { length: rows.length, pageRows, columns };
}

export interface Search<Row> {
  prompt: string;
  /** The texts of a row that are searched. A row whose first text equals the query comes first. */
  texts: Getter<Row, string>[];
  /** Choices among the values that the rows have, by default in the order of the alphabet. */
  filters: [title: string, name: string, values: Getter<Row, string | readonly string[]>, order?: readonly string[]][];
}

/** A searchable table keeps its search, filters, order and page in the address, so a page may show only one. */
export function searchable<Row>(paged: PagedTable, rows: readonly Row[], search: Search<NoInfer<Row>>): PagedTable {
  const filters = search.filters.map(([title, name, values, order]) => {
    return { title, name, order, values: byRow(rows, getter(values)) };
  });
  const texts = search.texts.map((text) => byRow(rows, getter(text)));
  return { ...paged, search: { prompt: search.prompt, texts }, filters };
}
