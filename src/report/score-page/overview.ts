/** The tiles, charts and tallies that sum up all the firms of a view. */
import { countInBins, quantile } from '../../core/stats/samples.js';
import { isDefaulted } from '../../score/files/flags.js';
import { COLOURS, dateAxis, DISTANCE_AXIS, labelledRule, seriesChart, type ChartSeries } from '../charts.js';
import * as format from '../format.js';
import { box, countLink, joined, note, section, tile } from '../markup.js';
import { tally, thin } from '../numbers.js';
import type { Child, Key, Point } from '../page.js';
import { table, textColumn } from '../tables.js';
import { changeText, leadingPd } from './cells.js';
import { previousOf, type Standings } from './standings.js';
import type { List, View } from './types.js';
import { flagsOf, isCurrent, WATCH } from './views.js';

const BIN_WIDTHS = [0.25, 0.5, 1, 2, 5, 10, 20, 50, 100];
const MOST_BINS = 40;
/** The histogram reaches this many interquartile ranges beyond the quartiles, and its end bins hold the rest. */
const FENCE = 3;
const QUARTILE_DATES = { least: 24, most: 300, timesFirms: 1_000_000 };
const LATEST: Key = { name: 'Latest', colour: COLOURS.pale, shape: 'area' };
const PREVIOUS: Key = { name: 'Previous', colour: COLOURS.ink, dash: '3 2' };
const MEDIAN: Key = { name: 'Median', colour: COLOURS.safer };
const MIDDLE_HALF: Key = { name: 'Middle half of firms', colour: COLOURS.pale, shape: 'area' };

const MEANINGS = new Map(
  Object.entries({
    ok: 'Scored',
    'no-debt': 'No debt, so a model PD of 0',
    'too-few-observations': 'Too short a history: no score',
    'invalid-input': 'Faulty data: no score',
    'not-converged': 'The fit failed: no score',
    stale: 'The last price is old',
    'rows-skipped': 'Rows without equity or debt were skipped',
    'debt-incomplete': 'A blank part of the debt was taken from the statement before, or as zero',
    gap: 'Dates are missing from the window',
    'flat-prices': 'The price often does not move',
    'equity-jump': 'An extreme move in equity; check the data',
    'split-suspected': 'Price times shares is far from the filed public float, as after a split that is not yet filed',
    'implausible-leverage': 'Debt is over 200 times equity',
    'returns-ignored': 'The returns do not follow the market capitalisation, and were not used',
    'rate-bias': 'The estimated drift leaves out interest on the debt, which moves the distance by over 1',
    snapshot: 'The forecast rests on a single row',
    'short-window': 'The window has fewer rows than its frequency usually needs',
    defaulted: 'The firm is in default: its forecast is 100%, and its rating D',
    'no-forecast': 'The fit behind the forecast failed',
    filled: 'A missing covariate of the forecast took its median',
    'at-bound': 'A parameter is at the end of its range',
    unidentified: 'The data do not determine the distance to default, or a parameter',
    'negative-spread': 'The barrier pays creditors more than riskless debt at this horizon',
  }),
);

function sortedFinite(values: readonly number[]): Float64Array {
  return Float64Array.from(values.filter(Number.isFinite)).sort();
}

function tiles({ view, firms }: Standings, counts: View['counts']): Child {
  const median = (field: 'dd' | 'change'): number =>
    quantile(sortedFinite(firms.filter(isCurrent).map((firm) => firm[field])), 0.5);
  const count = (list: List, after?: string): Child => countLink(counts[list], { show: list }, after);
  const others = (['in default', 'stale', 'without a score'] as const).filter((list) => counts[list] > 0);
  const isCompared = counts.compared > 0;
  return box(
    'tiles',
    tile(
      'Firms scored',
      count('scored'),
      others.length > 0 ? joined(others.map((list) => count(list, ` ${list}`))) : 'all of them',
    ),
    tile(
      `${leadingPd(view.hasForecast).title} of ${format.roundProbability(WATCH.pd)} or more`,
      count('at 1% or more'),
      isCompared
        ? count('newly at 1% or more', ' new since last time')
        : `${format.percent(0)(counts['at 1% or more'] / counts.scored)} of those scored`,
    ),
    tile(
      'Median distance',
      format.distance(median('dd')),
      isCompared && ['median change ', changeText(median('change'))],
    ),
    isCompared && tile('Became riskier', count('riskier'), count('safer', ' became safer')),
  );
}

function binEdges(now: Float64Array, before: Float64Array): number[] {
  const all = Float64Array.from([...now, ...before]).sort();
  const [least, lower, upper, most] = [0, 0.25, 0.75, 1].map((p) => quantile(all, p));
  const reach = FENCE * Math.max(upper - lower, 1);
  const low = Math.max(least, lower - reach);
  const high = Math.min(most, upper + reach);
  const wanted = (high - low) / Math.min(MOST_BINS, 10 + Math.sqrt(now.length));
  const width = BIN_WIDTHS.find((one) => one >= wanted) ?? wanted;
  const first = Math.floor(low / width);
  return Array.from({ length: Math.floor(high / width) - first + 2 }, (_, at) => (first + at) * width);
}

function distributionChart({ firms }: Standings, isCompared: boolean): Child {
  const now = sortedFinite(firms.filter(isCurrent).map(({ dd }) => dd));
  const before = sortedFinite(firms.filter(isCurrent).map((firm) => previousOf('dd', firm)));
  if (now.length === 0) return undefined;
  const edges = binEdges(now, before);
  const binsOf = (distances: Float64Array): Point[] =>
    countInBins(distances, edges).map((y, at) => ({ x: edges[at], to: edges[at + 1], y }));
  const series: ChartSeries[] = [{ key: LATEST, points: binsOf(now) }];
  if (isCompared) series.push({ key: PREVIOUS, points: binsOf(before), style: { strokeWidth: 1 } });
  const tallest = Math.max(...series.flatMap(({ points }) => points.map(({ y }) => y)));
  const place = (WATCH.dd - edges[0]) / (edges[edges.length - 1] - edges[0]);
  const label = `Model PD ${format.roundProbability(WATCH.pd)}`;
  return seriesChart({
    title: 'Distribution of distance to default',
    remark: 'Lower is riskier. The end bars also hold any firms beyond them; firms without debt are left out.',
    keys: isCompared ? [LATEST, PREVIOUS] : [],
    x: { ...DISTANCE_AXIS, nice: false },
    y: {
      label: 'Firms',
      text: format.grouped,
      domain: [0, 1.12 * tallest],
      ticks: Math.min(5, tallest),
      tickText: 'grouped',
    },
    series,
    marks: place > 0 && place < 1 ? labelledRule(WATCH.dd, label, place > 0.5, COLOURS.riskier) : [],
  });
}

/** On each date a firm counts with its last score, until its scores end or it defaults. */
function quartilesChart({ view: { rows }, firms }: Standings): Child {
  if (firms.length < 2 || firms.every(({ track }) => track.length === 1)) return undefined;
  const { least, most, timesFirms } = QUARTILE_DATES;
  const dates = Math.max(least, Math.min(most, Math.floor(timesFirms / firms.length)));
  const reached = new Int32Array(firms.length).fill(-1);
  const points = thin([...sortedFinite([...new Set(rows.day)])], dates).flatMap((day) => {
    const distances = firms.map(({ track, row, isStale }, at) => {
      while (reached[at] + 1 < track.length && !(rows.day[track[reached[at] + 1]] > day)) reached[at]++;
      if (reached[at] < 0 || (isStale && rows.day[row] < day)) return NaN;
      return isDefaulted(rows, track[reached[at]]) ? NaN : rows.dd[track[reached[at]]];
    });
    const sorted = sortedFinite(distances);
    const [lower, median, upper] = [0.25, 0.5, 0.75].map((p) => quantile(sorted, p));
    const more = `${format.distance(lower)} to ${format.distance(upper)}`;
    return sorted.length > 0 ? { x: day, y: median, lower, upper, more } : [];
  });
  if (points.length < 2) return undefined;
  return seriesChart({
    title: 'The universe through time',
    keys: [MEDIAN, MIDDLE_HALF],
    x: dateAxis(points[0].x, points[points.length - 1].x),
    y: DISTANCE_AXIS,
    series: [{ key: MEDIAN, points }],
    more: MIDDLE_HALF.name,
    marks: [
      ['areaY', points, { x: 'x', y1: 'lower', y2: 'upper', fill: MIDDLE_HALF.colour }],
      ['ruleY', [0], { stroke: COLOURS.muted }],
    ],
  });
}

function tallyTable(title: string, names: readonly string[]): Child {
  if (names.length === 0) return note(`No firm has a ${title.toLowerCase()}.`);
  return table(tally(names), [
    textColumn(title, 'name'),
    textColumn('Firms', ({ name, count }) => countLink(count, { flag: name }), ''),
    textColumn('Meaning', ({ name }) => MEANINGS.get(name), 'prose'),
  ]);
}

export function overviewOf(standings: Standings, counts: View['counts']): Omit<View['overview'], 'alerts'> {
  const statuses = standings.firms.map(({ rows, row }) => rows.status[row]).filter(Boolean);
  const tallies = [tallyTable('Status', statuses), tallyTable('Flag', standings.firms.flatMap(flagsOf))];
  return {
    tiles: tiles(standings, counts),
    charts: box('grid', distributionChart(standings, counts.compared > 0), quartilesChart(standings)),
    tallies: section('Status and flags', box('grid', tallies)),
  };
}
