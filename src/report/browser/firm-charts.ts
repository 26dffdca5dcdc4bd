/** The charts of one firm: through time, by horizon, and among its peers. */
import { groupBy } from '../../core/stats/samples.js';
import { COLOURS, dateAxis, DISTANCE_AXIS, labelledRule, probabilityAxis, seriesChart, strokeOf } from '../charts.js';
import type { Axis, ChartPoint, ChartSeries } from '../charts.js';
import * as format from '../format.js';
import { thin } from '../numbers.js';
import type { ChartFrame, Child, Key } from '../page.js';
import { leadingPd } from '../score-page/cells.js';
import type { FirmScore, History } from '../score-page/types.js';
import type { Entry } from './views.js';

/** A model's own PD goes far lower, and a longer axis would flatten the forecast. */
const LEAST_PD_BESIDE_FORECAST = 1e-6;
/** A line with at most this many dates gets a dot on each. */
const MOST_DOTS = 14;
const MOST_PEERS = 200;
/** An event this long after the last score still stretches the axis. */
const EVENT_REACH_DAYS = 731;
/** The label stands above the frame, where no line can cross it. */
const EVENT_STYLE = { dy: -16, fontWeight: 600 };
const MEDIAN: Key = { name: 'Median', colour: COLOURS.ink, dash: '3 2' };
export const FORECAST_KEY: Key = { name: 'Forecast', colour: COLOURS.ink };

/** The part of a firm's history to draw. `alike` has the firm under every model at the horizon of `view`. */
export interface Period extends Entry {
  history: History;
  alike: readonly Entry[];
  from: number;
  to: number;
}

interface Line {
  key: Key;
  values: readonly number[];
  text?: format.Format;
}

/** `axisOf` is given the values that are drawn. */
function timeChart(frame: ChartFrame, period: Period, lines: Line[], axisOf: (values: number[]) => Axis): Child {
  const days = period.history.day;
  const { event = NaN } = period.score.words;
  const hasValue = (at: number): boolean => lines.some(({ values }) => !Number.isNaN(values[at]));
  const inPeriod = [...days.keys()].filter((at) => days[at] >= period.from && days[at] <= period.to);
  const shown = inPeriod.slice(Math.max(0, inPeriod.findIndex(hasValue))).toReversed();
  const first = days[shown[shown.length - 1]];
  const last = days[shown[0]];
  const isMarked = event >= first && event <= last + EVENT_REACH_DAYS;
  const end = isMarked ? Math.max(last, event) : last;
  const y = axisOf(lines.flatMap(({ values }) => shown.map((at) => values[at])));
  const series = lines.map(({ key, values, text = y.text }) => ({
    key,
    points: shown.map((at) => ({
      x: days[at],
      y: Number.isFinite(values[at]) ? values[at] : NaN,
      text: text(values[at]),
    })),
    style: { marker: shown.length <= MOST_DOTS },
  }));
  const marks = labelledRule(
    event,
    `Default ${format.date(event)}`,
    event > (first + end) / 2,
    COLOURS.ink,
    EVENT_STYLE,
  );
  return seriesChart({ ...frame, x: dateAxis(first, end), y, series, ...(isMarked && { marks, marginTop: 42 }) });
}

function linesOf({ alike }: Period, field: 'dd' | 'pd'): Line[] {
  return alike.flatMap(({ view, score }) => (score.history ? { key: view.key, values: score.history[field] } : []));
}

export function pdChart(frame: ChartFrame, period: Period): Child {
  const { horizon, hasForecast } = period.view;
  const label = `PD ${Number.isNaN(horizon) ? 'to maturity' : `within ${format.years(horizon)}`}`;
  const lines = linesOf(period, 'pd');
  if (hasForecast) lines.unshift({ key: FORECAST_KEY, values: period.history.pdForecast, text: format.forecast });
  const floor = hasForecast ? LEAST_PD_BESIDE_FORECAST : undefined;
  return timeChart(frame, period, lines, (values) => probabilityAxis(label, values, floor));
}

export function distanceChart(frame: ChartFrame, period: Period): Child {
  return timeChart(frame, period, linesOf(period, 'dd'), () => ({ ...DISTANCE_AXIS, zero: true }));
}

export function assetsChart(period: Period): Child {
  const { name, colour } = period.view.key;
  const lines: Line[] = [
    { key: { name: `Assets, by ${name}`, colour }, values: period.history.asset },
    { key: { name: 'Default point', colour: COLOURS.ink, dash: '5 3' }, values: period.history.debt },
  ];
  const axis: Axis = {
    label: "Value, in the input's money unit",
    text: format.general,
    nice: true,
    tickText: 'compact',
  };
  return timeChart({ title: 'Assets against the default point' }, period, lines, () => axis);
}

/** Nothing without several horizons. */
function termChart(title: string, entries: readonly Entry[], y: Axis, valueOf: (score: FirmScore) => number): Child {
  const drawn = entries.filter(({ view, score }) => Number.isFinite(view.horizon + valueOf(score)));
  if (new Set(drawn.map(({ view }) => view.horizon)).size < 2) return undefined;
  const series = [...groupBy(drawn, ({ view }) => view.key.name).values()].map((own) => ({
    key: own[0].view.key,
    points: own.map(({ view, score }) => ({ x: view.horizon, y: valueOf(score) })),
    style: { marker: true },
  }));
  return seriesChart({ title, x: { label: 'Horizon, years', text: format.years, inset: 10, ticks: 5 }, y, series });
}

/** The forecast is drawn for the model `key`. */
export function termStructures(entries: readonly Entry[], key: Key): Child {
  const spreadOf = ({ detail }: FirmScore): number => format.BASIS_POINTS * (detail?.spread ?? NaN);
  const spreads = entries.map(({ score }) => spreadOf(score)).filter(Number.isFinite);
  const domain = [Math.min(0, ...spreads), Math.max(1, ...spreads)];
  const spreadAxis = { label: 'Model spread, basis points', text: format.fixed(1), nice: true, domain };
  const forecastAxis = { label: 'Forecast PD within the horizon', text: format.forecast, nice: true, zero: true };
  const pds = entries.map(({ score }) => score.pd);
  const own = entries.filter(({ view }) => view.key.name === key.name);
  const forecasts = own.map(({ view, score }) => ({ score, view: { ...view, key: FORECAST_KEY } }));
  return [
    termChart(
      'Forecast term structure',
      forecasts,
      { ...forecastAxis, tickFormat: '~%' },
      ({ pdForecast }) => pdForecast,
    ),
    termChart('PD term structure', entries, probabilityAxis('PD within the horizon', pds), ({ pd }) => pd),
    termChart('Spread term structure', entries, spreadAxis, spreadOf),
  ];
}

export function peersChart({ view, score }: Entry, median: number): Child {
  const { title, field, text } = leadingPd(view.hasForecast);
  const pointOf = (peer: FirmScore): ChartPoint => ({ x: peer.peerRank, y: peer[field], more: peer.name });
  const others = view.firms.filter(
    (peer) => peer.words.group === score.words.group && peer !== score && peer.peerRank >= 0,
  );
  const series: ChartSeries[] = [
    { key: { name: score.name, colour: COLOURS.riskier, shape: 'dot' }, points: [pointOf(score)], style: { r: 5 } },
    { key: { name: 'Peers', colour: COLOURS.muted, shape: 'dot' }, points: thin(others, MOST_PEERS).map(pointOf) },
  ];
  return seriesChart({
    title: 'The firm among its peers',
    caption: false,
    keys: [...series.map(({ key }) => key), MEDIAN],
    x: {
      label: 'Share of the group that is safer',
      text: format.percent(0),
      domain: [0, 1],
      tickFormat: '.0%',
      inset: 6,
    },
    y: { ...probabilityAxis(title, [median, ...[score, ...others].map((peer) => peer[field])]), text },
    series,
    more: 'Firm',
    marks: [['ruleY', [median], { ...strokeOf(MEDIAN), strokeWidth: 1 }]],
  });
}
