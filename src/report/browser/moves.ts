/** The first page's table of the largest moves. */
import * as format from '../format.js';
import { box, note, section, span } from '../markup.js';
import type { Child } from '../page.js';
import { changeText, firmLink, pdText } from '../score-page/cells.js';
import type { FirmScore, Shortlists, View } from '../score-page/types.js';
import { groupedTable, numberColumn, textColumn, type Column } from '../tables.js';
import { chooseMeasure, FORECAST, moveOf, reasonFor, shownCauses, type Measure, type Move } from './move.js';

type Row = Move & { name: string };

function partColumn(measure: Measure, at: number): Column<Row> {
  const cell = ({ parts = [] }: Row): Child => {
    const part = parts[at] ?? NaN;
    const isLargest = part !== 0 && Math.abs(part) === Math.max(...parts.map(Math.abs));
    return span(isLargest ? `part ${part > 0 === measure.isLog ? 'worse' : 'better'}` : 'part', format.signed(3)(part));
  };
  return { title: measure.causes[at].name, cell };
}

export function movesSection(view: View, lists: Shortlists<FirmScore>): Child {
  const [measure, measureChooser] = chooseMeasure(view.comparesForecasts);
  const rowOf = ({ name, previous, detail }: FirmScore): Row[] =>
    previous && detail ? [{ name, ...moveOf(measure, previous, detail) }] : [];
  const groups = Object.entries(lists).map(([title, firms]) => ({ title, rows: firms.flatMap(rowOf) }));
  const rows = groups.flatMap((group) => group.rows);
  if (rows.length === 0) {
    const lack = 'There are no earlier scores to compare with. Give firmvalue report a history, or --previous.';
    return section('Largest moves', note(view.counts.compared === 0 ? lack : 'No score has changed.'));
  }
  const nameCell = ({ name, before, after }: Row): Child => {
    const isUsual = Object.is(after.day, view.day) && Object.is(before.day, view.previousDay);
    return [firmLink(name), !isUsual && box('remark', `${format.date(before.day)} to ${format.date(after.day)}`)];
  };
  const pdColumn = (side: 'before' | 'after', className?: string): Column<Row> =>
    view.comparesForecasts
      ? numberColumn(`Forecast ${side}`, (row) => row[side].pdForecast, format.forecast, className)
      : textColumn(`PD ${side}`, (row) => pdText(row[side]), 'minor');
  const since = Number.isNaN(view.previousDay) ? 'the previous score' : format.date(view.previousDay);
  const isSplit = rows.some(({ parts }) => parts);
  return section(
    'Largest moves, and why',
    box('controls', note(`Since ${since}.`, isSplit && ' The largest part is shaded.'), measureChooser),
    groupedTable(groups, [
      textColumn('Firm', nameCell, 'name'),
      pdColumn('before'),
      pdColumn('after', 'leading'),
      measure === FORECAST && textColumn('Main reason', reasonFor, 'prose'),
      measure === FORECAST && numberColumn('Log change', 'total', format.signed(3), 'total'),
      measure !== FORECAST && numberColumn('Distance', ({ after }) => after.dd, format.distance, 'minor'),
      measure !== FORECAST && textColumn('Change', ({ total }) => changeText(total, 3), 'total'),
      ...shownCauses(measure, rows).map((at) => isSplit && partColumn(measure, at)),
    ]),
    note(isSplit ? measure.remark(view) : measure.lack),
  );
}
