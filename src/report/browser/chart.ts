/** Draws a figure with Observable Plot. */
import * as Plot from '@observablehq/plot';
import { areaY, barX, dot, line, link, rect, rectY, ruleX, ruleY, text } from '@observablehq/plot';
import { MILLISECONDS_PER_DAY } from '../../dates.js';
import { legend, type Scale } from '../charts.js';
import * as format from '../format.js';
import { box, element, note } from '../markup.js';
import type { Figure, Point } from '../page.js';
import { table, textColumn } from '../tables.js';
import { fitTables, render } from './render.js';
import { thinTickLabels } from './tick-labels.js';

/** The marks are named one by one, so that the rest of Plot stays out of the page. */
const MARKS = { areaY, barX, dot, line, link, rect, rectY, ruleX, ruleY, text };
/** A longer table of numbers is made when it is opened. */
const MOST_ROWS_AT_ONCE = 50;

const figures = new WeakMap<Element, Figure>();

function scaleOf({ tickText, ...scale }: Scale): Plot.ScaleOptions {
  if (typeof tickText === 'string') return { ...scale, tickFormat: format[tickText] };
  if (tickText) return { ...scale, tickFormat: (tick) => tickText[(scale.ticks as number[]).indexOf(tick)] };
  if (scale.type !== 'utc') return scale;
  const transform = (day: number): Date => new Date(day * MILLISECONDS_PER_DAY);
  return { ...scale, transform, domain: Array.from(scale.domain ?? [], transform) };
}

function tipsOf({ tips, numbers: [titles, ...rows] }: Figure): Plot.Markish {
  const nearest = (tips?.byX ? Plot.pointerX : Plot.pointer)({
    x: (point: Point) => (point.x + (point.to ?? point.x)) / 2,
    y: 'y',
    title: (_: Point, at: number) => rows[at].map((cell, column) => `${titles[column]}: ${cell}`).join('\n'),
  });
  return tips && Plot.tip(tips.points, { ...nearest, fontSize: 12, lineWidth: 40 });
}

function plotOf(figure: Figure, width: number): Element {
  const { title, height = 270, plot, marks } = figure;
  const x = scaleOf(plot.x);
  return Plot.plot({
    width,
    height,
    ariaLabel: title,
    style: { fontSize: '12px', fontFamily: 'inherit', overflow: 'visible' },
    marginLeft: 56,
    marginRight: 20,
    marginBottom: x.type === 'utc' ? 54 : 44,
    ...plot,
    marginTop: Number(plot.marginTop ?? 28),
    x: { labelArrow: 'none', labelAnchor: 'center', labelOffset: 40, tickPadding: 7, ...x },
    y: scaleOf(plot.y),
    marks: [...marks.map(([name, data, options]) => MARKS[name](data, options)), tipsOf(figure)],
  });
}

/**
 * Draws charts at their real width, so that their text keeps its size, and fits the tables. Call it after any change of
 * layout.
 */
export function drawCharts(): void {
  for (const canvas of document.querySelectorAll('.canvas')) {
    const width = canvas.clientWidth;
    if (width === 0 || canvas.firstElementChild?.getAttribute('width') === String(width)) continue;
    canvas.replaceChildren(plotOf(figures.get(canvas) as Figure, width));
    thinTickLabels(canvas);
  }
  fitTables(document);
}

function numbersTable({ title, numbers: [titles, ...rows] }: Figure): HTMLElement {
  const details = render(element('details', {}, element('summary', { 'aria-label': `Numbers: ${title}` }, 'Numbers')));
  const columns = titles.map((name, at) => textColumn(name, (row: string[]) => row[at], at ? '' : 'text'));
  const addTable = (): void => details.append(render(table(rows, columns)));
  if (rows.length <= MOST_ROWS_AT_ONCE) addTable();
  else details.addEventListener('toggle', addTable, { once: true });
  details.addEventListener('toggle', () => fitTables(details));
  return details;
}

/** The chart itself is left to `drawCharts`. */
export function renderFigure(figure: Figure): HTMLElement {
  const { title, caption = title, keys = [], remark } = figure;
  const above = [caption !== false && element('figcaption', {}, caption), keys.length > 0 && legend(keys)];
  const made = render(element('figure', {}, above, box('canvas'), remark && note(remark)));
  figures.set(made.querySelector('.canvas') as Element, figure);
  made.append(numbersTable(figure));
  return made;
}
