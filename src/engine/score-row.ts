/** The columns of a score table, and how each is read from a score. */
import type { Forecast } from '../forecast/forecast.js';
import { INPUT_COLUMNS, type ForecastInputs } from '../forecast/inputs.js';
import { MODELS, type ParameterEntry } from '../models/table.js';
import type { Fit, Risk, Status } from '../models/types.js';
import { withFlags } from '../option-names.js';
import type { Cell, Column } from '../tables/write/index.js';
import { DIAGNOSTIC_FIELDS, type Diagnostics } from '../stats/diagnostics.js';
import type { Estimator } from './estimators.js';
import type { Plan } from './plan.js';

/** What one row is made from. `fit`, `risk` and `lastRow` are undefined where the status gives no numbers. */
export interface Score {
  firm: string;
  date: string | undefined;
  estimator: Estimator;
  horizon: number;
  status: Status;
  flags: string;
  /** They follow the others. */
  forecastFlags: string;
  observations: number;
  message: string | undefined;
  lastRow: { equity: number; debt: number; rate: number } | undefined;
  fit: Fit | undefined;
  risk: Risk | undefined;
  /** Those of the built-in forecast. */
  inputs: ForecastInputs | undefined;
  forecast: Forecast | undefined;
  pdForecast: number;
  rated: { pdEmpirical: number; grade: string } | undefined;
  diagnostics: Diagnostics | undefined;
}

/** Named in camel case, as the library's fields are. */
export interface ScoreColumn extends Column {
  read(score: Score): Cell;
  /** An option has called for it, so even a short table shows it. */
  isAsked?: boolean;
}

function text(name: string, read: ScoreColumn['read']): ScoreColumn {
  return { name, type: 'text', read };
}

function number(name: string, read: ScoreColumn['read']): ScoreColumn {
  return { name, type: 'number', read };
}

function asked(column: ScoreColumn): ScoreColumn {
  return { ...column, isAsked: true };
}

const LEADING: readonly ScoreColumn[] = [
  text('firm', (score) => score.firm),
  { name: 'date', type: 'date', read: (score) => score.date },
  text('model', (score) => score.estimator.model),
  text('method', (score) => score.estimator.method),
  number('horizon', (score) => score.horizon),
  text('status', (score) => score.status),
  text('flags', ({ flags, forecastFlags }) =>
    flags && forecastFlags ? `${flags};${forecastFlags}` : flags || forecastFlags,
  ),
  { name: 'observations', type: 'integer', read: (score) => score.observations },
  number('equity', (score) => score.lastRow?.equity),
  number('debt', (score) => score.lastRow?.debt),
  number('rate', (score) => score.lastRow?.rate),
  number('asset', (score) => score.fit?.asset),
  number('assetVol', (score) => score.fit?.assetVol),
  number('drift', (score) => score.fit?.drift),
  number('dd', (score) => score.risk?.dd),
  number('pd', (score) => score.risk?.pd),
  number('ddRiskNeutral', (score) => score.risk?.ddRiskNeutral),
  number('pdRiskNeutral', (score) => score.risk?.pdRiskNeutral),
  number('spread', (score) => score.risk?.spread),
  number('logLikelihood', (score) => score.fit?.logLikelihood),
];

function standardError(name: string): ScoreColumn {
  return number(`${name}Se`, (score) => score.fit?.standardErrors?.[name]);
}

function parameterColumns({ name, setting, profiled }: ParameterEntry, { profile }: Estimator): ScoreColumn[] {
  const value = number(name, (score) => score.fit?.params[name]);
  if (setting) return [value];
  if (!profiled || !profile) return [value, standardError(name)];
  const low = number(`${name}Low`, (score) => score.fit?.intervals?.[name]?.low);
  const high = number(`${name}High`, (score) => score.fit?.intervals?.[name]?.high);
  return [asked(value), standardError(name), asked(low), asked(high)];
}

const INTERVAL_ENDS = ['ddLow', 'ddHigh', 'ddRiskNeutralLow', 'ddRiskNeutralHigh'] as const;

function resultColumns({ estimators, rating, diagnostics, intervals, hasDividendYield }: Plan): ScoreColumn[] {
  const columns = [standardError('drift'), number('aic', (score) => score.fit?.aic)];
  if (estimators.some(({ model }) => MODELS[model].firstPassage)) {
    columns.push(number('pdFirstPassage', (score) => score.risk?.pdFirstPassage));
  }
  if (hasDividendYield) columns.push(number('dividendYield', (score) => score.fit && (score.fit.dividendYield ?? 0)));
  for (const name of intervals ? INTERVAL_ENDS : []) columns.push(asked(number(name, (score) => score.risk?.[name])));
  if (rating?.maps) columns.push(asked(number('pdEmpirical', (score) => score.rated?.pdEmpirical)));
  if (rating?.grades) columns.push(asked(text('grade', (score) => score.rated?.grade)));
  for (const name of diagnostics ? DIAGNOSTIC_FIELDS : [])
    columns.push(asked(number(name, (score) => score.diagnostics?.[name])));
  return columns;
}

function forecastColumns({ hasForecast, forecastInputs, cds }: Plan): ScoreColumn[] {
  const results = [
    number('pdForecast', (score) => score.pdForecast),
    text('rating', (score) => score.forecast?.rating),
    text('forecastTier', (score) => score.forecast?.tier),
  ];
  const inputs = [...INPUT_COLUMNS.values()].map((input) =>
    asked(number(`forecast${input[0].toUpperCase()}${input.slice(1)}`, (score) => score.inputs?.[input])),
  );
  return [
    ...(hasForecast ? results : []),
    ...(forecastInputs ? inputs : []),
    ...(cds ? [asked(number('cdsSpread', (score) => score.forecast?.cdsSpread))] : []),
  ];
}

/** They follow from the options alone, so that all shards of a run have one header. Models share a parameter's column. */
export function scoreColumns(plan: Plan): ScoreColumn[] {
  const parameters = plan.estimators.flatMap((estimator) =>
    MODELS[estimator.model].parameters.flatMap((parameter) => parameterColumns(parameter, estimator)),
  );
  return [
    ...LEADING,
    ...new Map(parameters.map((column) => [column.name, column])).values(),
    ...resultColumns(plan),
    ...forecastColumns(plan),
    text('message', (score) => score.message && withFlags(score.message)),
  ];
}
