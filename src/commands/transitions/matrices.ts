/** The transitions as a person reads them, on a terminal and on the page. */
import { groupBy, sum } from '../../core/stats/samples.js';
import { columnsOf, renderTable } from '../../io/write/index.js';
import { percent } from '../../report/format.js';
import { count, printable } from '../../wording.js';
import { ENDS, type Transition, type Transitions } from './transitions.js';

export interface MatrixRow {
  from: string;
  total: number;
  /** One cell for each rating at the end. */
  cells: Transition[];
}

export function matricesOf({ rows }: Transitions): { title: string; rows: MatrixRow[] }[] {
  const totalOf = (cells: Transition[]): number => sum(cells.map((cell) => cell.count));
  return [...groupBy(rows, ({ group }) => group)].map(([group, own]) => ({
    title: group === undefined ? 'All firms' : group || 'The blank group',
    rows: [...groupBy(own, ({ from }) => from)].map(([from, cells]) => ({ from, total: totalOf(cells), cells })),
  }));
}

export function describeCohorts({ years, cohorts }: Transitions): string {
  const starts = cohorts.length > 1 ? `from ${cohorts[0]} to ${cohorts.at(-1)}` : `on ${cohorts[0]}`;
  return `Where each rating stood ${count(years, 'year')} later, in ${count(cohorts.length, 'cohort')} formed ${starts}. D is in default, and NR no longer rated.`;
}

export async function* view(transitions: Transitions): AsyncGenerator<string> {
  yield `${describeCohorts(transitions)}\n`;
  const columns = [...columnsOf('text', 'from'), ...columnsOf('number', ...ENDS, 'count')];
  const textOf = ({ share }: Transition): string => (share > 0 ? percent(1)(share) : '0');
  for (const { title, rows } of matricesOf(transitions)) {
    const lines = rows.map(({ from, cells, total }) => [from, ...cells.map(textOf), total]);
    yield `\n${printable(title)}\n${await renderTable(columns, lines)}`;
  }
}
