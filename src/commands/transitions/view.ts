import { columnsOf, renderTable } from '../../io/write/index.js';
import { percent } from '../../report/format.js';
import { printable } from '../../wording.js';
import { describeCohorts, matricesOf } from './matrices.js';
import { ENDS, type Transitions } from './transitions.js';

export async function* view(transitions: Transitions): AsyncGenerator<string> {
  yield `${describeCohorts(transitions)}\n`;
  const columns = [...columnsOf('text', 'from'), ...columnsOf('number', ...ENDS, 'count')];
  for (const { title, rows } of matricesOf(transitions)) {
    const lines = rows.map(({ from, cells, total }) => [
      from,
      ...cells.map(({ share }) => (share > 0 ? percent(1)(share) : '0')),
      total,
    ]);
    yield `\n${printable(title)}\n${await renderTable(columns, lines)}`;
  }
}
