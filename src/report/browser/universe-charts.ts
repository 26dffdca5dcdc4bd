import * as Plot from '@observablehq/plot';
import { counted, grouped } from '../numbers.js';
import { WATCH, type Bin, type Quartiles, type Summary } from '../score-page/types.js';
import { across, axis, COLOURS, figure, hover, type Key } from './chart.js';
import type { Child } from './dom.js';
import * as format from './format.js';
import { timeOf, timeScale } from './time-charts.js';

const DISTANCE = 'Distance to default';

export function distributionChart({ histogram, compared }: Summary): Child {
  if (histogram.length === 0) return undefined;
  const [low, high] = [histogram[0].from, histogram[histogram.length - 1].to];
  const outline = [{ from: low, previous: 0 }, ...histogram, { from: high, previous: 0 }];
  const keys: Key[] = [
    { name: 'Latest', colour: COLOURS.pale, shape: 'area' },
    { name: 'Previous', colour: COLOURS.ink, dash: '3 2' },
  ];
  const watch = low < WATCH.dd && WATCH.dd < high ? [WATCH.dd] : [];
  const title = ({ from, to, firms }: Bin): string =>
    `${format.distance(from)} to ${format.distance(to)}: ${counted(firms, 'firm')}`;
  const tallest = Math.max(...histogram.flatMap(({ firms, previous }) => [firms, previous]));
  const rows = histogram.map(({ from, to, firms, previous }) => [
    `${format.distance(from)} to ${format.distance(to)}`,
    grouped(firms),
    grouped(previous),
  ]);
  const numbers = { titles: ['Distance', 'Firms', ...(compared > 0 ? ['Previous'] : [])], rows };
  const remark = 'Lower is riskier. The end bars also hold any firms beyond them; firms without debt are left out.';
  return figure(
    { title: 'Distribution of distance to default', keys: compared > 0 ? keys : [], remark, numbers },
    () => ({
      x: across(DISTANCE),
      y: axis('Firms', { grid: true, domain: [0, 1.12 * tallest], ticks: Math.min(5, tallest), tickFormat: grouped }),
      marks: [
        Plot.rectY(histogram, {
          x1: 'from',
          x2: 'to',
          y: 'firms',
          fill: COLOURS.pale,
          insetLeft: 0.5,
          insetRight: 0.5,
        }),
        compared > 0
          ? Plot.line(outline, {
              x: 'from',
              y: 'previous',
              curve: 'step-after',
              stroke: COLOURS.ink,
              strokeWidth: 1,
              strokeDasharray: '3 2',
            })
          : null,
        Plot.ruleY([0]),
        Plot.ruleX(watch, { stroke: COLOURS.riskier }),
        Plot.text(watch, {
          x: (dd) => dd,
          text: () => `Model PD ${format.roundProbability(WATCH.pd)}`,
          frameAnchor: 'top',
          ...(WATCH.dd > (low + high) / 2 ? { textAnchor: 'end', dx: -4 } : { textAnchor: 'start', dx: 4 }),
        }),
        hover(histogram, { x: ({ from, to }) => (from + to) / 2, y: ({ firms }) => firms, title }, Plot.pointerX),
      ],
    }),
  );
}

export function quartilesChart({ quartiles, firms }: Summary): Child {
  if (quartiles.length < 2 || firms < 2) return undefined;
  const keys: Key[] = [
    { name: 'Median', colour: COLOURS.safer },
    { name: 'Middle half of firms', colour: COLOURS.pale, shape: 'area' },
  ];
  const x = ({ day }: Quartiles): Date => timeOf(day);
  const title = ({ day, lower, median, upper }: Quartiles): string =>
    `${format.date(day)}\nMedian ${format.distance(median)}\nMiddle half ${format.distance(lower)} to ${format.distance(upper)}`;
  const rows = quartiles.map(({ day, lower, median, upper }) => [
    format.date(day),
    ...[lower, median, upper].map(format.distance),
  ]);
  const numbers = { titles: ['Date', 'Lower quartile', 'Median', 'Upper quartile'], rows };
  return figure({ title: 'The universe through time', keys, numbers }, (width) => ({
    marginBottom: 54,
    x: timeScale(quartiles[0].day, quartiles[quartiles.length - 1].day, width),
    y: axis(DISTANCE, { grid: true, nice: true }),
    marks: [
      Plot.areaY(quartiles, { x, y1: 'lower', y2: 'upper', fill: COLOURS.pale }),
      Plot.ruleY([0], { stroke: COLOURS.muted }),
      Plot.line(quartiles, { x, y: 'median', stroke: COLOURS.safer }),
      hover(quartiles, { x, y: ({ median }) => median, title }, Plot.pointerX),
    ],
  }));
}
