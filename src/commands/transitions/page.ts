import { grouped, percent } from '../../report/format.js';
import { conclusion, remarks, section, span } from '../../report/markup.js';
import { cutShort } from '../../report/numbers.js';
import type { Child, PageContent } from '../../report/page.js';
import { numberColumn, table, textColumn } from '../../report/tables.js';
import { describeCohorts, matricesOf, type MatrixRow } from './matrices.js';
import type { Transition, Transitions } from './transitions.js';

const MOST_MATRICES = 100;
const READING =
  "Rows are the rating at the start, and columns the rating at the end. Unchanged ratings are in bold. A firm counts once in each cohort, and the ratings are not an agency's.";

function matrixSection(title: string, rows: readonly MatrixRow[], textOf: (cell: Transition) => string): Child {
  const cellOf = (cell: Transition): Child =>
    span(cell.from === cell.to ? 'leading' : '', cell.count > 0 ? textOf(cell) : '0');
  const ends = rows[0].cells.map(({ to }, at) => textColumn<MatrixRow>(to, ({ cells }) => cellOf(cells[at]), ''));
  return section(title, table(rows, [textColumn('From', 'from'), ...ends, numberColumn('Count', 'total', grouped)]));
}

export function transitionContent(transitions: Transitions, cautions: string[]): PageContent {
  const matrices = matricesOf(transitions);
  const sections = matrices
    .slice(0, MOST_MATRICES)
    .map(({ title, rows }) => [
      matrixSection(`${title}: shares`, rows, ({ share }) => percent(1)(share)),
      matrixSection(`${title}: counts`, rows, ({ count }) => grouped(count)),
    ]);
  return {
    title: 'Rating transitions',
    body: [conclusion(describeCohorts(transitions)), remarks([READING, ...cautions]), sections],
    omissions: cutShort(matrices, MOST_MATRICES, 'groups'),
  };
}
