/** Draws a paged table, and lets the reader sort, search and filter it. Rows are known by their positions. */
import { remembered } from '../../remember.js';
import { grouped } from '../format.js';
import { box, chooser, element, span, type Choices } from '../markup.js';
import type { Child, PagedTable } from '../page.js';
import { tableFrame, tableRow } from '../tables.js';
import { chosen, remember } from './address.js';
import { fill, fitTables, render } from './render.js';

function sorted<Row>(rows: readonly Row[], keyOf: (row: Row) => number | string | undefined, direction: number): Row[] {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const keyed = rows.map((row) => ({ row, key: keyOf(row) ?? '' }));
  const isBlank = ({ key }: (typeof keyed)[number]): boolean => key === '' || Number.isNaN(key);
  const filled = keyed.filter((one) => !isBlank(one));
  filled.sort(
    ({ key: a }, { key: b }) => direction * (typeof a === 'string' ? compare(a, String(b)) : a - Number(b) || 0),
  );
  return [...filled, ...keyed.filter(isBlank)].map(({ row }) => row);
}

function matching({ search, filters = [] }: PagedTable, rows: number[], state: Choices): number[] {
  const set = filters.filter(({ name }) => state[name]);
  const kept = rows.filter((row) => set.every(({ name, values }) => [values.at(row)].flat().includes(state[name])));
  const query = state.search.trim().toLowerCase();
  if (!search || !query) return kept;
  const found = kept.filter((row) => search.texts.some((texts) => texts.at(row)?.toLowerCase().includes(query)));
  return [...new Set([...found.filter((row) => search.texts[0].at(row)?.toLowerCase() === query), ...found])];
}

function toolsOf({ search, filters = [] }: PagedTable, rows: number[], state: Choices): Child {
  const choosers = filters.map(({ title, name, values, order }) => {
    // A value from an old link is offered even if no row has it now, so that the empty table is explained.
    const found = new Set([state[name], ...rows.flatMap((row) => values.at(row) ?? [])]);
    const offered = ['', ...sorted([...found].filter(Boolean), (value) => order?.indexOf(value) ?? value, 1)];
    return chooser(title, name, offered, offered.indexOf(state[name]), offered.with(0, 'Any'));
  });
  const prompt = { placeholder: search?.prompt, 'aria-label': search?.prompt };
  const input = search && element('input', { type: 'search', name: 'search', value: state.search, ...prompt });
  const position = element('span', { role: search && 'status' });
  const pager = span('pager', position, element('button', {}, 'Previous'), element('button', {}, 'Next'));
  return box('tools', input, choosers, pager);
}

export function renderPagedTable(table: PagedTable): HTMLElement {
  const { columns, search, filters = [], pageRows } = table;
  const rows = [...Array(table.length).keys()];
  const names = ['search', 'sort', 'order', 'page', ...filters.map(({ name }) => name)];
  const state: Choices = Object.fromEntries(names.map((name) => [name, search ? chosen(name) : '']));
  const titles = columns.map(({ title, sortKeys }) => sortKeys && element('button', {}, title));
  const root = render(box('browser', toolsOf(table, rows, state), tableFrame(columns, element('tbody', {}), titles)));
  const [position, back, forward] = root.querySelectorAll<HTMLButtonElement>('.pager > *');
  const heads = root.querySelectorAll('th');
  const [rising, falling] = [1, -1].map((direction) =>
    remembered((at: number) => sorted(rows, (row) => columns[at]?.sortKeys?.at(row), direction)),
  );
  let page = 1;

  function show(): void {
    const isRising = state.order === 'ascending';
    const sort = columns.findIndex(({ title }) => title === state.sort);
    const matches = matching(table, sort < 0 ? rows : (isRising ? rising : falling)(sort), state);
    const { length } = matches;
    page = Math.max(1, Math.min(parseInt(state.page) || 1, Math.ceil(length / pageRows)));
    const first = (page - 1) * pageRows;
    const last = Math.min(first + pageRows, length);
    const lines = matches.slice(first, last).map((row) => tableRow(columns, ({ cells }) => cells.at(row)));
    fill(root.querySelector('tbody') as Element, lines);
    fill(position, length === 0 ? 'No match' : `${grouped(first + 1)}–${grouped(last)} of ${grouped(length)}`);
    heads.forEach((head, at) => (head.ariaSort = at !== sort ? null : isRising ? 'ascending' : 'descending'));
    Object.assign(back, { disabled: first === 0, hidden: length <= pageRows });
    Object.assign(forward, { disabled: last === length, hidden: length <= pageRows });
    position.hidden = !search && length <= pageRows;
    root.className = filters.some(({ name }) => state[name]) ? 'browser filtered' : 'browser';
    fitTables(root);
  }

  function change(choices: Choices): void {
    Object.assign(state, { page: '' }, choices);
    if (search) remember(state);
    show();
  }

  function turn(pages: number, used: HTMLButtonElement, other: HTMLButtonElement): void {
    change({ page: String(page + pages) });
    // A button that has just been disabled would drop the focus.
    if (used.disabled) other.focus();
  }

  back.onclick = () => turn(-1, back, forward);
  forward.onclick = () => turn(1, forward, back);
  for (const control of root.querySelectorAll<HTMLInputElement>('[name]'))
    control.addEventListener(control.type === 'search' ? 'input' : 'change', () =>
      change({ [control.name]: control.value }),
    );
  columns.forEach(({ title, risesFirst }, at) =>
    heads[at].querySelector('button')?.addEventListener('click', () => {
      const isRising = state.sort === title ? state.order !== 'ascending' : risesFirst;
      change({ sort: title, order: isRising ? 'ascending' : 'descending' });
    }),
  );
  show();
  return root;
}
