/** A sample beside the stable laws fitted to it, and beside the normal law of its mean and variance. */
import { stableLaw, type StableLawFit, type StableLawParams } from '../../core/stable-law/index.js';
import { countBelow, mean, quantile, variance } from '../../core/stats/samples.js';
import { COLOURS, probabilityAxis, seriesChart, seriesKey, type ChartSeries } from '../../report/charts.js';
import { counted, general } from '../../report/format.js';
import { box, section } from '../../report/markup.js';
import type { Child, Key, Point } from '../../report/page.js';

/** The histogram reaches this many interquartile ranges from the median. The tail plots show the rest. */
const REACH = 4;
const MOST_BINS = 80;
const DENSITY_POINTS = 240;
const TAIL_POINTS = 60;
/** Each point of a sample's tail has about this many times more values beyond it than the one before. */
const RANK_GROWTH = 1.05;
const BARS: Key = { name: 'Sample', colour: COLOURS.pale, shape: 'area' };
const DOTS: Key = { name: 'Sample', colour: COLOURS.ink, shape: 'dot' };
const NORMAL: Key = { name: 'normal', colour: COLOURS.muted, dash: '1 3' };

interface Law {
  key: Key;
  params: StableLawParams;
}

function steps(from: number, to: number, count: number): number[] {
  return Array.from({ length: count + 1 }, (_, at) => from + ((to - from) * at) / count);
}

/** The bins' heights are densities. */
function histogram(sorted: Float64Array): Required<Point>[] {
  const [least, lower, median, upper, most] = [0, 0.25, 0.5, 0.75, 1].map((p) => quantile(sorted, p));
  const reach = REACH * (upper - lower) || Infinity;
  const count = Math.min(MOST_BINS, Math.ceil(1.5 * Math.sqrt(sorted.length)));
  const edges = steps(Math.max(least, median - reach), Math.min(most, median + reach), count);
  const below = edges.map((edge, at) =>
    at === count && most <= median + reach ? sorted.length : countBelow(sorted, edge),
  );
  return edges.slice(1).map((to, at) => {
    return { x: edges[at], to, y: (below[at + 1] - below[at]) / sorted.length / (to - edges[at]) };
  });
}

/** A law's tail is clipped at the frame, so that it does not run along the edge. */
function lawSeries(
  laws: readonly Law[],
  xs: number[],
  yOf: (x: number, params: StableLawParams) => number,
): ChartSeries[] {
  return laws.map(({ key, params }) => ({
    key,
    points: xs.map((x) => ({ x, y: yOf(x, params) })),
    style: { clip: true },
  }));
}

function densityChart(sorted: Float64Array, laws: readonly Law[]): Child {
  const bins = histogram(sorted);
  const values = steps(bins[0].x, bins[bins.length - 1].to, DENSITY_POINTS);
  return seriesChart({
    title: 'Density over the histogram',
    remark: 'The centre of the sample. The tail plots show the values beyond it.',
    height: 320,
    x: { label: 'Value', text: general, tickSpacing: 110 },
    y: { label: 'Density', text: general },
    series: [{ key: BARS, points: bins }, ...lawSeries(laws, values, stableLaw.pdf)],
  });
}

/**
 * The chance of lying farther from the median, in the outer quarter of the sample. Every extreme value is drawn, and
 * points are thinned towards the centre.
 */
function tailChart(sorted: Float64Array, laws: readonly Law[], side: -1 | 1): Child {
  const median = quantile(sorted, 0.5);
  const points: Point[] = [];
  for (let rank = 1; rank <= sorted.length / 4; rank = Math.max(rank + 1, Math.floor(rank * RANK_GROWTH))) {
    const gap = side * (sorted[side < 0 ? rank - 1 : sorted.length - rank] - median);
    if (gap > 0) points.push({ x: gap, y: rank / sorted.length });
  }
  if (points.length < 2) return undefined;
  const gaps = steps(Math.log(points[points.length - 1].x), Math.log(points[0].x), TAIL_POINTS).map(Math.exp);
  const tails = lawSeries(laws, gaps, (gap, params) => stableLaw[side < 0 ? 'cdf' : 'sf'](median + side * gap, params));
  const label = `Distance ${side < 0 ? 'below' : 'above'} the median`;
  return seriesChart({
    title: side < 0 ? 'Lower tail' : 'Upper tail',
    height: 300,
    x: { label, text: general, type: 'log', grid: true, inset: 6, tickFormat: '~g' },
    y: { ...probabilityAxis('Chance of lying farther out', [0.5 / sorted.length]), clamp: false },
    series: [{ key: DOTS, points }, ...tails],
  });
}

export function sampleSection(name: string, values: Float64Array, fits: readonly StableLawFit[]): Child {
  const sorted = values.toSorted();
  const laws: Law[] = fits.map(({ method, params }, at) => ({ key: seriesKey(`stable, ${method}`, at), params }));
  const normal = { alpha: 2, beta: 0, scale: Math.sqrt(variance(values) / 2), location: mean(values) };
  if (normal.scale > 0 && normal.scale < Infinity) laws.push({ key: NORMAL, params: normal });
  const tails = box('grid', tailChart(sorted, laws, -1), tailChart(sorted, laws, 1));
  return section(`${name}: ${counted(values.length, 'value')}`, densityChart(sorted, laws), tails);
}
