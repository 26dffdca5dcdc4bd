/** The charts of all pages. Each is described once, and from that come its drawing, legend, tips and table of numbers. */
import type * as Plot from '@observablehq/plot';
import * as format from './format.js';
import { box, element, span } from './markup.js';
import type { ChartFrame, Figure, Key, Mark, Point, Tag } from './page.js';

/** Okabe and Ito's colours, which stay distinct under every common colour blindness. */
const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
/** Lines differ in pattern too, for grey printers. */
const DASHES = ['', '7 3', '2 2', '9 3 2 3', '4 4', '12 3'];
export const COLOURS = { safer: PALETTE[0], riskier: PALETTE[1], ink: '#1c2530', muted: '#66717e', pale: '#c5d3e0' };
const LEAST_PD = 1e-12;
/** Over fewer days than this, Plot would mark hours. */
const FEW_DAYS = 20;
/** More digits would only make a page larger. */
const DRAWN_DIGITS = 7;

export function seriesKey(name: string, at: number): Key {
  return { name, colour: PALETTE[at % PALETTE.length], dash: DASHES[at % DASHES.length] };
}

export function strokeOf({ colour, dash }: Key): Plot.MarkOptions {
  return { stroke: colour, strokeDasharray: dash || undefined, strokeWidth: 1.8 };
}

/** A small drawing of one line, which is too plain to need Plot. */
export function glyph(width: number, height: number, d: string, { colour, dash }: Omit<Key, 'name'>): Tag {
  const line = element('path', { d, fill: 'none', stroke: colour, 'stroke-width': 1.7, 'stroke-dasharray': dash });
  return element('svg', { width, height, class: 'glyph', 'aria-hidden': 'true' }, line);
}

export function legend(keys: readonly Key[]): Tag {
  const swatch = (key: Key): Tag =>
    key.shape
      ? element('span', { class: key.shape, style: `background:${key.colour}` })
      : glyph(26, 10, 'M0 5H26', key);
  return box('legend', ...keys.map((key) => span('key', swatch(key), key.name)));
}

/** A scale of the type `utc` is given days. */
export interface Scale extends Plot.ScaleOptions {
  /** The name of the ticks' format, or a text for each of the `ticks`. */
  tickText?: 'compact' | 'general' | 'grouped' | 'roundProbability' | string[];
}

export interface Axis extends Scale {
  label: string;
  /** For the tips and the table. */
  text: format.Format;
}

export const DISTANCE_AXIS: Axis = { label: 'Distance to default', text: format.distance, nice: true };

export function dateAxis(from: number, to: number): Axis {
  const ticks = to - from < FEW_DAYS ? { ticks: 'day' as const } : { tickSpacing: 90 };
  return { label: 'Date', text: format.date, type: 'utc', domain: [from, to], ...ticks, labelOffset: 51, inset: 6 };
}

/** A log axis up to 1, over whole powers of ten that cover the values. Values below `floor` are drawn at the floor. */
export function probabilityAxis(
  label: string,
  values: readonly number[],
  floor: number = LEAST_PD,
): Axis & { domain: number[]; tickText: string[] } {
  const least = values.reduce((low, pd) => (pd < low ? pd : low), 0.1);
  const decades = -Math.floor(Math.log10(Math.max(least, floor)));
  const step = decades > 7 ? 2 : 1;
  const ticks = Array.from({ length: Math.ceil(decades / step) + 1 }, (_, at) => Number(`1e-${at * step}`));
  const tickText = ticks.map((pd) => (pd === floor && least < pd ? '≤' : '') + format.roundProbability(pd));
  const domain = [ticks[ticks.length - 1], 1];
  return { label, text: format.probability, type: 'log', domain, clamp: true, ticks, tickText, grid: true };
}

/** A vertical rule, with its label on the side that has more room. */
export function labelledRule(
  x: number,
  text: string,
  isRightOfCentre: boolean,
  colour: string,
  style?: object,
): Mark[] {
  const side = isRightOfCentre ? { textAnchor: 'end', dx: -4 } : { textAnchor: 'start', dx: 4 };
  return [
    ['ruleX', [x], { stroke: colour }],
    ['text', [{ x, text }], { x: 'x', text: 'text', frameAnchor: 'top', ...side, ...style }],
  ];
}

export interface ChartPoint extends Point {
  /** Replaces the text that the axis gives `y`. */
  text?: string;
  /** The point's text in the chart's column `more`. */
  more?: string;
}

export interface ChartSeries {
  key: Key;
  points: readonly ChartPoint[];
  style?: Plot.LineOptions & Plot.DotOptions;
}

export interface Chart extends ChartFrame {
  x: Axis;
  y: Axis;
  /** The first is drawn on top. The legend has their keys, unless `keys` is given. */
  series: readonly ChartSeries[];
  /** The title of a further column in the tips and the table. */
  more?: string;
  /** Rules and bands, which are drawn under the lines. */
  marks?: Mark[];
  marginTop?: number;
}

function drawnPoint({ x, y, to }: Point): Point {
  const rounded = (value: number): number => format.significant(value, DRAWN_DIGITS);
  return { x: rounded(x), y: rounded(y), to: to && rounded(to) };
}

/** A line over bins is drawn in steps. */
function seriesMarks({ key, points: exact, style }: ChartSeries): Mark[] {
  const points = exact.map(drawnPoint);
  const bars: Mark = ['rectY', points, { x1: 'x', x2: 'to', y: 'y', fill: key.colour, insetLeft: 0.5 }];
  if (key.shape === 'area') return [bars, ['ruleY', [0]]];
  if (key.shape === 'dot') return [['dot', points, { x: 'x', y: 'y', r: 2.5, fill: key.colour, ...style }]];
  const line = { x: 'x', y: 'y', ...strokeOf(key), ...style };
  const end = points.at(-1)?.to;
  if (end === undefined) return [['line', points, line]];
  return [['line', [{ x: points[0].x, y: 0 }, ...points, { x: end, y: 0 }], { ...line, curve: 'step-after' }]];
}

function scaleOf(axis: Axis): object {
  return { ...axis, text: undefined, label: axis.type === 'log' ? `${axis.label}, log scale` : axis.label };
}

/** Series on the same x share the rows of the table, and the tips. Otherwise each point has its own. */
export function seriesChart({ x, y, series, more, marks = [], marginTop, ...frame }: Chart): Figure {
  const first = series[0].points;
  const byX = series.every(
    ({ points }) => points.length === first.length && points.every((point, at) => point.x === first[at].x),
  );
  const xCell = ({ x: from, to }: Point): string =>
    to === undefined ? x.text(from) : `${x.text(from)} to ${x.text(to)}`;
  const withMore = (cell: string, further: string | undefined): string[] =>
    further === undefined ? [cell] : [cell, further];
  const yCells = (point: ChartPoint): string[] => withMore(point.text ?? y.text(point.y), point.more);
  const numbers = byX
    ? [
        [x.label, ...series.flatMap(({ key }) => withMore(key.name, more))],
        ...first.map((point, at) => [xCell(point), ...series.flatMap(({ points }) => yCells(points[at]))]),
      ]
    : [
        ['Line', x.label, ...withMore(y.label, more)],
        ...series.flatMap(({ key, points }) => points.map((point) => [key.name, xCell(point), ...yCells(point)])),
      ];
  const bars = series.filter(({ key }) => key.shape === 'area');
  const others = series.filter(({ key }) => key.shape !== 'area').toReversed();
  return {
    keys: series.map(({ key }) => key),
    ...frame,
    plot: { x: scaleOf(x), y: { labelArrow: 'none', grid: true, ...scaleOf(y) }, marginTop },
    marks: [...bars.flatMap(seriesMarks), ...marks, ...others.flatMap(seriesMarks)],
    numbers,
    tips: { points: (byX ? first : series.flatMap(({ points }) => points)).map(drawnPoint), byX },
  };
}

/** A name is written in full above its bars, wrapped into lines that fit a phone. */
const NAME_LINE = /\S.{0,35}(?=\s|$)|\S.{0,35}/gu;
const LINE_HEIGHT = 14;
const BARS_HEIGHT = 16;

/** A share for each name. */
interface Bars {
  key: Key;
  shares: readonly number[];
  /** Replaces the colour of the key. */
  colourOf?(at: number): string;
}

export function barChart(frame: ChartFrame, names: readonly string[], x: Axis, bars: readonly Bars[]): Figure {
  // The vertical scale is in pixels from the top.
  let height = 0;
  const labels = names.map((name) => {
    const lines = name.match(NAME_LINE) ?? [];
    height += 6 + LINE_HEIGHT * lines.length + BARS_HEIGHT;
    return { text: lines.join('\n'), top: height - BARS_HEIGHT };
  });
  const rects = bars.flatMap(({ key, shares, colourOf }, bar) =>
    labels.map(({ top }, at) => ({
      share: shares[at] || 0,
      top: top + (bar * BARS_HEIGHT) / bars.length,
      bottom: top + ((bar + 1) * BARS_HEIGHT) / bars.length,
      colour: colourOf?.(at) ?? key.colour,
    })),
  );
  const domain = [0, Math.max(0, ...rects.map(({ share }) => share).filter(Number.isFinite)) || 1];
  const above = { frameAnchor: 'left', lineAnchor: 'bottom', lineHeight: LINE_HEIGHT / 12, dx: 2, dy: -4 };
  return {
    ...frame,
    height: height + 52,
    plot: {
      marginLeft: 12,
      marginTop: 4,
      x: { label: x.label, domain, tickText: 'roundProbability', nice: true, grid: true, tickSpacing: 110 },
      y: { domain: [height + 4, 0], axis: false },
    },
    marks: [
      ['rect', rects, { x1: 0, x2: 'share', y1: 'top', y2: 'bottom', fill: 'colour' }],
      ['text', labels, { text: 'text', y: 'top', ...above }],
    ],
    numbers: [
      ['Name', ...bars.map(({ key }) => key.name)],
      ...names.map((name, at) => [name, ...bars.map(({ shares }) => x.text(shares[at]))]),
    ],
  };
}

/** Each part's share of some `amount` of a book, beside its share of the exposure. */
export function sharesChart(
  title: string,
  amount: string,
  parts: readonly { name: string; amount: number; exposure: number }[],
): Figure {
  const keys: Key[] = [
    { name: `Share of ${amount}`, colour: COLOURS.riskier, shape: 'area' },
    { name: 'Share of exposure', colour: COLOURS.pale, shape: 'area' },
  ];
  const names = parts.map(({ name }) => name);
  return barChart({ title, keys }, names, { label: 'Share of the book', text: format.percent(1) }, [
    { key: keys[0], shares: parts.map((part) => part.amount) },
    { key: keys[1], shares: parts.map((part) => part.exposure) },
  ]);
}
