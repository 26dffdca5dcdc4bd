/** A firm's move between two dates. The page splits it by the code that `changes` runs, so the two always agree. */
import { PROFIT_BOUNDS, RETURN_BOUNDS } from '../../core/forecast/inputs.js';
import { reasonOf } from '../../score/changes/reason.js';
import { FACTORS, splitChange, type Factor } from '../../score/changes/split.js';
import { splitForecast, WHY_FACTORS, type WhyFactor } from '../../score/changes/why.js';
import type { ScoreRow, ScoreRows } from '../../score/files/read-scores.js';
import * as format from '../format.js';
import type { Child } from '../page.js';
import type { DatedScore, View } from '../score-page/types.js';
import { choice } from './address.js';
import { kernelBinary } from './page-data.js';

export interface Move {
  before: DatedScore;
  after: DatedScore;
  /** They come in the order of the measure's causes, and add up to `total`. */
  parts: number[] | undefined;
  total: number;
}

interface ShownCause {
  name: string;
  /** The input, as it stands on a date. */
  text(score: DatedScore): string;
  /** It is shown only where it has had an effect. */
  isRare?: boolean;
}

/** What a move is measured in. */
export interface Measure {
  name: string;
  noun: string;
  value(score: DatedScore): number;
  text: format.Format;
  /**
   * If true, the parts add up to the change in the log of the value, and a rise means more risk. If false, a fall does.
   */
  isLog: boolean;
  causes: ShownCause[];
  split(before: ScoreRow, after: ScoreRow): number[] | undefined;
  remark(view: View): string;
  /** The sentence that explains why a move has no parts. */
  lack: string;
}

const CAUSES: Record<Factor, ShownCause> = {
  equity: { name: 'Equity', text: ({ equity }) => format.general(equity) },
  debt: { name: 'Debt', text: ({ debt }) => format.general(debt) },
  volatility: { name: 'Volatility', text: ({ assetVol }) => format.percent(1)(assetVol) },
  drift: { name: 'Drift', text: ({ drift }) => format.percent(1)(drift) },
  rate: { name: 'Rate', text: ({ rate }) => format.percent(2)(rate) },
  maturity: { name: 'Maturity', text: () => format.MISSING, isRare: true },
  dividends: { name: 'Dividends', text: ({ dividendYield }) => format.percent(2)(dividendYield), isRare: true },
};

/** Marks an input that was clipped to its bound with ≤ or ≥. */
function bounded(value: number, [low, high]: readonly number[], shown: number = value): string {
  return `${value <= low ? '≤' : value >= high ? '≥' : ''}${format.percent(1)(shown)}`;
}

const FORECAST_CAUSES: Record<WhyFactor, ShownCause> = {
  equity: CAUSES.equity,
  debt: CAUSES.debt,
  volatility: { name: 'Volatility', text: ({ forecastSigma }) => format.percent(1)(forecastSigma) },
  return: {
    name: "Year's return",
    text: ({ forecastReturn }) => bounded(forecastReturn, RETURN_BOUNDS, Math.expm1(forecastReturn)),
  },
  profit: { name: 'Profit', text: ({ forecastProfit }) => bounded(forecastProfit, PROFIT_BOUNDS), isRare: true },
  other: { name: 'Other', text: ({ rate }) => `rate ${format.percent(2)(rate)}` },
};

export const FORECAST: Measure = {
  name: 'Forecast PD',
  noun: 'forecast',
  value: ({ pdForecast }) => pdForecast,
  text: format.forecast,
  isLog: true,
  causes: WHY_FACTORS.map((factor) => FORECAST_CAUSES[factor]),
  split: splitForecast,
  remark: () =>
    "The parts add up to the log of the later forecast over the earlier, so +0.693 doubles it. A fall in the share price counts under equity, and again under the year's return. " +
    "Profit is net income over assets. Other covers the rate, the window's rows and the debt's basis.",
  lack: 'Only the built-in forecast is split, between two scores that have its inputs and are not in default.',
};

const DISTANCE: Measure = {
  name: 'Distance to default',
  noun: 'distance',
  value: ({ dd }) => dd,
  text: format.fixed(3),
  isLog: false,
  causes: FACTORS.map((factor) => CAUSES[factor]),
  split: splitChange,
  remark: ({ parameters, hasForecast }) =>
    'The parts add up to the change in the distance. Volatility and drift, where estimated, also move with the share price.' +
    (parameters.length > 1 ? ` Here volatility stands for all the model's parameters: ${parameters.join(', ')}.` : '') +
    (hasForecast ? ' The forecast takes no account of the drift, so the two can move opposite ways.' : ''),
  lack: 'A distance is split only where both scores can be reproduced from their inputs, and every mix of those inputs has a finite distance.',
};

/** The forecast, unless there is none or the reader asks for the distance. */
export function chooseMeasure(hasForecast: boolean): [Measure, control: Child] {
  const measures = hasForecast ? [FORECAST, DISTANCE] : [DISTANCE];
  const nouns = measures.map(({ noun }) => noun);
  const [at, control] = choice('Explain the', 'explain', nouns);
  return [measures[at], control];
}

/** Whether the browser can run the kernels. One that cannot still shows the rest of the page. */
export const CAN_SPLIT = typeof WebAssembly === 'object' && WebAssembly.validate(kernelBinary('merton'));

/** A score in the shape that `changes` reads. */
function asRow({ words, ...numbers }: DatedScore): ScoreRow {
  const columns = Object.fromEntries(Object.entries({ ...words, ...numbers }).map(([name, cell]) => [name, [cell]]));
  return { rows: { ...columns, parameters: columns } as unknown as ScoreRows, row: 0 };
}

export function moveOf({ split, value, isLog }: Measure, before: DatedScore, after: DatedScore): Move {
  const total = isLog ? Math.log(value(after) / value(before)) : value(after) - value(before);
  const parts = CAN_SPLIT ? split(asRow(before), asRow(after)) : undefined;
  return { before, after, parts, total: Number.isFinite(total) ? total : NaN };
}

/** The places of the causes to show for these moves. */
export function shownCauses({ causes }: Measure, moves: readonly Move[]): number[] {
  return [...causes.keys()].filter((at) => !causes[at].isRare || moves.some(({ parts }) => parts?.[at]));
}

/** The main reason for a move in the forecast. */
export function reasonFor({ before, after, parts }: Move): string {
  return reasonOf(asRow(before), asRow(after), parts);
}
