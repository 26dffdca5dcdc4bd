/** The charts of the series of one group and horizon. */
import type { Bucket } from '../../core/stats/calibration.js';
import { COLOURS, legend, probabilityAxis, seriesChart } from '../../report/charts.js';
import * as format from '../../report/format.js';
import { box, element } from '../../report/markup.js';
import { thin } from '../../report/numbers.js';
import type { Child, Key, Mark } from '../../report/page.js';
import type { Measured } from './types.js';

export type Drawn = Measured & { key: Key };

const SHARE = { text: format.percent(1), domain: [0, 1], grid: true, ticks: 5, tickFormat: '.0%' };
/** The charts of a row share one legend. */
const WITHOUT_LEGEND = { height: 320, keys: [] };
/** No sample can test a smaller PD, and a longer axis would crowd those that it can. */
const LEAST_MEAN_PD = 1e-6;

const POWER_CURVES = {
  falseAlarmRate: { title: 'ROC curve', label: 'Survivors flagged', remark: 'The diagonal is a random ranking.' },
  alarmRate: {
    title: 'CAP curve',
    label: 'All scores flagged, riskiest first',
    remark: 'The upper dotted line is a perfect ranking.',
  },
};

function guide(...points: [x: number, y: number][]): Mark {
  return ['line', points, { stroke: COLOURS.muted, strokeWidth: 1, strokeDasharray: '2 3' }];
}

function powerChart(all: readonly Drawn[], x: keyof typeof POWER_CURVES, corners: number): Child {
  const { label, ...frame } = POWER_CURVES[x];
  const [{ defaults, observations }] = all;
  const series = all.map(({ key, statistics }) => ({
    key,
    points: thin(statistics.validation.curve, corners).map((corner) => ({
      x: corner[x],
      y: corner.hitRate,
      more: format.general(corner.threshold),
    })),
  }));
  return seriesChart({
    ...frame,
    ...WITHOUT_LEGEND,
    x: { label, ...SHARE },
    y: { label: 'Defaulters caught', ...SHARE },
    series,
    more: 'Threshold',
    marks: [guide([0, 0], [1, 1]), ...(x === 'alarmRate' ? [guide([0, 0], [defaults / observations, 1], [1, 1])] : [])],
  });
}

function calibrationChart(all: readonly Drawn[]): Child {
  const bucketsOf = ({ statistics }: Drawn): Bucket[] =>
    statistics.calibration.buckets.filter(({ predicted }) => !Number.isNaN(predicted));
  const pds = all.flatMap(bucketsOf).map(({ predicted }) => predicted);
  if (pds.length === 0) return undefined;
  const leastRates = all.flatMap(bucketsOf).map(({ observations }) => 0.5 / observations);
  const x = probabilityAxis('Mean PD', pds, LEAST_MEAN_PD);
  const y = probabilityAxis('Default rate', leastRates);
  const corner = Math.max(x.domain[0], y.domain[0]);
  const series = all.map((one) => ({
    key: one.key,
    points: bucketsOf(one).map(({ predicted, observed, observations }) => {
      return { x: predicted, y: observed, more: format.grouped(observations) };
    }),
    style: { strokeWidth: 1.3, marker: true },
  }));
  const isFitted = all.some(({ statistics }) => statistics.pdSource === 'logit');
  return seriesChart({
    title: 'Calibration',
    remark: `A point is a bucket of scores; above the dotted line, its PD is too low.${isFitted ? ' A score without PDs for this horizon takes them from a logit fitted to this sample.' : ''}`,
    ...WITHOUT_LEGEND,
    x,
    y: { ...y, insetBottom: 8, tickText: y.tickText.with(-1, 'none') },
    series,
    more: 'Scores',
    marks: [guide([corner, corner], [1, 1])],
  });
}

const OUTCOME_KEYS: Key[] = [
  { name: 'Survivors', colour: COLOURS.pale, shape: 'area' },
  { name: 'Defaulters', colour: COLOURS.riskier },
];

function outcomesChart({ name, score, statistics: { distributions } }: Drawn): Child {
  const { histogram, defaulters, survivors } = distributions;
  if (histogram.length === 0) return undefined;
  const series = (['survivors', 'defaulters'] as const).map((outcome, at) => ({
    key: OUTCOME_KEYS[at],
    points: histogram.map((bin) => ({
      x: bin.from,
      to: bin.to,
      y: bin[outcome] / distributions[outcome].observations,
    })),
  }));
  return seriesChart({
    title: name,
    remark: `Median ${format.general(defaulters.median)} for defaulters, ${format.general(survivors.median)} for survivors.`,
    ...WITHOUT_LEGEND,
    height: 200,
    x: { label: score === 'dd' ? 'Distance to default' : score, text: format.general },
    y: { label: 'Share of the group', text: format.percent(1), ticks: 4, tickText: 'roundProbability' },
    series,
  });
}

/** The ROC and CAP curves are drawn through at most so many `corners`. */
export function cohortCharts(all: readonly Drawn[], corners: number): Child {
  const curves = [powerChart(all, 'falseAlarmRate', corners), powerChart(all, 'alarmRate', corners)];
  return [
    legend(all.map(({ key }) => key)),
    box('grid thirds', curves, calibrationChart(all)),
    element('h3', {}, 'Scores of defaulters and of survivors'),
    legend(OUTCOME_KEYS),
    box('grid thirds', all.map(outcomesChart)),
  ];
}
