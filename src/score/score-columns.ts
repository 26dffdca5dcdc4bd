/** The table of score columns: their names, types and order, which runs have them, and how each is read from the fits. */
import { cumulativePd } from '../core/forecast/curve.js';
import type { INPUT_NAMES } from '../core/forecast/inputs.js';
import { EstimateSlot, FitSlot, Outcome, PriceSlot } from '../core/kernel/protocol.js';
import { valueOnRow } from '../core/models/fit-failure.js';
import { estimateSlot, priceSlot } from '../core/models/fits.js';
import { MODEL_NAMES, MODELS, type ModelName, type ParameterEntry } from '../core/models/table.js';
import { DIAGNOSTIC_FIELDS } from '../core/stats/diagnostics.js';
import { camelCase } from '../io/carry.js';
import { headerKey } from '../io/header-key.js';
import { snakeCase, type Cell, type Column } from '../io/write/cells.js';
import type { Cells, ColumnChunk } from '../io/write/chunks.js';
import { withFlags } from '../option-names.js';
import type { KeptField } from '../panel/panel.js';
import { oncePer } from '../remember.js';
import { mapAndGrade } from './grading/grading.js';
import type { Plan } from './plan.js';
import { debtBasisOf, type BatchScores } from './scores.js';
import { readRisk } from '../core/models/risk.js';
import { formatDate } from '../dates.js';

/** A column of scores. Its name is in camel case, as the library's fields are. */
export interface ScoreColumn extends Column {
  /**
   * Gives a cell for each window. Valuation 0 is at the debt's maturity, and valuations 1 and up are at the horizons.
   */
  read(scores: BatchScores, valuation: number): Cells;
  /** Whether an option asked for the column. The terminal's short table shows such columns too. */
  isAsked?: boolean;
}

type Input = (typeof INPUT_NAMES)[number];
export type InputName = `forecast${Capitalize<Input>}`;

/** A plan, or as much of one as is known. */
type ColumnChoice = Omit<Partial<Plan>, 'estimators'> & { estimators: { model: ModelName; profile?: boolean }[] };

type Reader = ScoreColumn['read'];
type CellReader<Value> = (scores: BatchScores, window: number, valuation: number) => Value;

/** The valuations that each window has a row for. */
export function valuationsOf({ horizons }: { horizons?: readonly number[] }): number[] {
  return horizons?.map((_, at) => at + 1) ?? [0];
}

export function eachNumber(
  cellOf: CellReader<number | undefined>,
): (scores: BatchScores, valuation: number) => Float64Array {
  return (scores, valuation) => {
    const cells = new Float64Array(scores.windows.length);
    for (let window = 0; window < cells.length; window++) cells[window] = cellOf(scores, window, valuation) ?? NaN;
    return cells;
  };
}

function text(name: string, cellOf: CellReader<Cell>): ScoreColumn {
  const read: Reader = (scores, valuation) => scores.windows.map((_, window) => cellOf(scores, window, valuation));
  return { name, type: 'text', read };
}

/** The same in every window. */
function constant(name: string, cellOf: (scores: BatchScores) => Cell): ScoreColumn {
  return { name, type: 'text', read: (scores) => new Array(scores.windows.length).fill(cellOf(scores)) };
}

function number(name: string, cellOf: CellReader<number | undefined>): ScoreColumn {
  return { name, type: 'number', read: eachNumber(cellOf) };
}

function ofFit(name: string, slot: FitSlot): ScoreColumn {
  return { name, type: 'number', read: ({ fits }) => fits.column(slot) };
}

function ofValuation(name: string, slot: PriceSlot): ScoreColumn {
  return { name, type: 'number', read: ({ fits }, valuation) => fits.column(priceSlot(valuation, slot)) };
}

/** Empty under a model that lacks the parameter. */
function ofParameter(name: string, parameter: string, slot: EstimateSlot): ScoreColumn {
  const read: Reader = ({ fits }) => {
    const at = MODELS[fits.request.model].parameters.findIndex((entry) => entry.name === parameter);
    return at < 0 ? new Float64Array(fits.count).fill(NaN) : fits.column(estimateSlot(at, slot));
  };
  return { name, type: 'number', read };
}

function ofInput(input: Input): ScoreColumn {
  return number(camelCase(`forecast_${input}`), ({ forecast }, window) => forecast?.inputs[window]?.[input]);
}

function asked(column: ScoreColumn): ScoreColumn {
  return { ...column, isAsked: true };
}

function horizonOf({ plan, rows, windows }: BatchScores, window: number, valuation: number): number {
  if (valuation > 0) return (plan.horizons as number[])[valuation - 1];
  return valueOnRow(rows.maturity, windows[window].lastRow) ?? 1;
}

function forecastPd(scores: BatchScores, window: number, valuation: number): number {
  const forecast = scores.forecast?.forecasts[window];
  return forecast && scores.plan.hasForecast ? cumulativePd(forecast.curve, horizonOf(scores, window, valuation)) : NaN;
}

export const forecastPds = eachNumber(forecastPd);

function graded(scores: BatchScores, window: number, valuation: number): ReturnType<typeof mapAndGrade> | undefined {
  const { plan, fits } = scores;
  if (!plan.grading || !fits.hasNumbers(window)) return undefined;
  const { model, method } = fits.request;
  const risk = readRisk(fits.record(window), priceSlot(valuation, 0));
  const horizon = horizonOf(scores, window, valuation);
  return mapAndGrade(plan.grading, {
    ...risk,
    pdForecast: forecastPd(scores, window, valuation),
    pdThroughCycle: scores.forecast?.forecasts[window]?.pdThroughCycle,
    model,
    method,
    horizon,
  });
}

/** The flags as `FlagBit`s. `settleScores` turns them into text once the run's as-of date is known. */
const FLAG_BITS = eachNumber(({ plan, windows, fits, forecast }, window, valuation) => {
  const bits = plan.hasForecast ? (forecast?.flags[window] ?? 0) : 0;
  return windows[window].flags | fits.flags(window, valuation) | bits;
});

/** Programs read these by position, so nothing may come between them. */
const LEADING: readonly ScoreColumn[] = [
  text('firm', ({ firms, windows }, window) => firms.names[windows[window].firm]),
  {
    name: 'date',
    type: 'date',
    read: ({ windows }) => windows.map(({ day }) => (day === undefined ? day : formatDate(day))),
  },
  constant('model', ({ fits }) => fits.request.model),
  constant('method', ({ fits }) => fits.request.method),
  number('horizon', horizonOf),
  text(
    'status',
    ({ fits, failures }, window) =>
      failures[window]?.status ?? (fits.get(window, FitSlot.Outcome) === Outcome.NoDebt ? 'no-debt' : 'ok'),
  ),
  { name: 'flags', type: 'text', read: FLAG_BITS },
  { name: 'observations', type: 'integer', read: eachNumber(({ windows }, at) => windows[at].observations) },
  ofFit('equity', FitSlot.Equity),
  ofFit('debt', FitSlot.Debt),
  ofFit('rate', FitSlot.Rate),
  ofFit('asset', FitSlot.Asset),
  ofFit('assetVol', FitSlot.AssetVol),
  ofFit('drift', FitSlot.Drift),
  ofValuation('dd', PriceSlot.Dd),
  ofValuation('pd', PriceSlot.Pd),
  ofValuation('ddRiskNeutral', PriceSlot.DdRiskNeutral),
  ofValuation('pdRiskNeutral', PriceSlot.PdRiskNeutral),
  ofValuation('spread', PriceSlot.Spread),
  ofFit('logLikelihood', FitSlot.LogLikelihood),
];

function columnsOfParameter({ name, setting, profiled }: ParameterEntry, profile?: boolean): ScoreColumn[] {
  const value = ofParameter(name, name, EstimateSlot.Value);
  if (setting) return [value];
  const error = ofParameter(`${name}Se`, name, EstimateSlot.Error);
  if (!profiled || !profile) return [value, error];
  const ends = [ofParameter(`${name}Low`, name, EstimateSlot.Low), ofParameter(`${name}High`, name, EstimateSlot.High)];
  return [asked(value), error, ...ends.map(asked)];
}

/** Models share a parameter's column. */
function parameterColumns({ estimators }: ColumnChoice): ScoreColumn[] {
  const columns = estimators.flatMap(({ model, profile }) =>
    MODELS[model].parameters.flatMap((parameter) => columnsOfParameter(parameter, profile)),
  );
  return [...new Map(columns.map((column) => [column.name, column])).values()];
}

function dividendYieldOf({ fits }: BatchScores, window: number): number {
  return fits.hasNumbers(window) ? fits.get(window, FitSlot.DividendYield) || 0 : NaN;
}

const SHOCK = constant('shock', ({ shock }) => shock);
const PD_EMPIRICAL = number('pdEmpirical', (...cell) => graded(...cell)?.pdEmpirical);
const GRADE = text('grade', (...cell) => graded(...cell)?.grade);
const INTERVALS = [
  ofValuation('ddLow', PriceSlot.DdLow),
  ofValuation('ddHigh', PriceSlot.DdHigh),
  ofValuation('ddRiskNeutralLow', PriceSlot.DdRiskNeutralLow),
  ofValuation('ddRiskNeutralHigh', PriceSlot.DdRiskNeutralHigh),
];
const DIAGNOSTICS = DIAGNOSTIC_FIELDS.map((name) => number(name, ({ diagnostics }, at) => diagnostics?.[at]?.[name]));
const RATING = text('rating', ({ forecast }, window) => forecast?.forecasts[window]?.rating);
const TIER = text('forecastTier', ({ forecast }, window) => forecast?.forecasts[window]?.tier);
const THROUGH_CYCLE = number('pdThroughCycle', ({ forecast }, window) => forecast?.forecasts[window]?.pdThroughCycle);
const CDS_SPREAD = number('cdsSpread', ({ forecast }, window) => forecast?.forecasts[window]?.cdsSpread);
const EQUITY_FALL = number('equityFall', ({ equityFalls }, window, valuation) => equityFalls?.[valuation]?.[window]);
const SETTINGS = [
  constant('driftRule', ({ plan }) => String(plan.drift)),
  constant('equityJumps', ({ plan }) => plan.equityJumps),
];

/** Columns that come together are included if the run calls for them, or if one of them `isGiven`. */
function chooseColumns(run: ColumnChoice, isGiven: (column: ScoreColumn) => boolean): ScoreColumn[] {
  const when = (isCalledFor: unknown, ...group: ScoreColumn[]): ScoreColumn[] =>
    isCalledFor || group.some(isGiven) ? group : [];
  const ifAsked: typeof when = (isAsked, ...group) => when(isAsked, ...group.map(asked));
  const { estimators, stress, grading, hasForecast, forecastInputs } = run;
  const hasFirstPassage = estimators.some(({ model }) => MODELS[model].firstPassage);
  const hasPriors = estimators.some(({ model }) => model !== 'merton');
  return [
    ...ifAsked(stress, SHOCK),
    ...LEADING,
    ...parameterColumns(run),
    ofFit('driftSe', FitSlot.DriftError),
    number('aic', ({ fits }, window) => fits.aic(window)),
    ...when(hasFirstPassage, ofValuation('pdFirstPassage', PriceSlot.PdFirstPassage)),
    ...when(hasPriors, ofFit('priorShare', FitSlot.PriorShare)),
    ...when(run.hasDividendYield, number('dividendYield', dividendYieldOf)),
    ...ifAsked(run.intervals, ...INTERVALS),
    ...ifAsked(grading?.maps, PD_EMPIRICAL),
    ...ifAsked(grading?.grades, GRADE),
    ...ifAsked(run.diagnostics, ...DIAGNOSTICS),
    ...when(hasForecast, number('pdForecast', forecastPd), RATING, TIER),
    ...when(hasForecast, THROUGH_CYCLE, text('debtBasis', debtBasisOf)),
    // `changes` explains a move from the volatility, the return and the profit, so every forecast has those.
    ...when(hasForecast || forecastInputs, ofInput('sigma')),
    ...ifAsked(forecastInputs, ofInput('cushion'), ofInput('leverage')),
    ...ifAsked(forecastInputs, ofInput('distance'), ofInput('strain')),
    ...when(hasForecast || forecastInputs, ofInput('return'), ofInput('profit')),
    ...ifAsked(run.cds, CDS_SPREAD),
    ...ifAsked(stress?.breakEven, EQUITY_FALL),
    ...when(run.equityJumps, ...SETTINGS),
    text('message', ({ failures, forecastMessages }, at) => failures[at]?.message ?? forecastMessages?.[at]),
  ];
}

/** The library's name for each kept column. A name that is taken gets `input_` before it. */
export function keptNames(kept: readonly KeptField[], taken: readonly Column[]): string[] {
  const keys = new Set(taken.map(({ name }) => headerKey(name)));
  return kept.map(({ name }) => {
    let header = name;
    while (keys.has(headerKey(header))) header = `input_${header}`;
    keys.add(headerKey(header));
    return headerOf(camelCase(header)) === header ? camelCase(header) : header;
  });
}

/** A run's columns. They do not depend on the firms, so all shards of a run have the same header. */
export const scoreColumns = oncePer((run: ColumnChoice): readonly ScoreColumn[] => {
  const columns = chooseColumns(run, () => false);
  const { kept = [] } = run;
  const names = keptNames(kept, columns);
  const carried = kept.map(({ type }, at) => {
    const cellOf: CellReader<Cell> = ({ firms, windows }, window) => firms.kept?.[at][windows[window].keptRow];
    const textOf: CellReader<Cell> = (...cell) => cellOf(...cell) || undefined;
    return asked(
      type === 'text' ? text(names[at], textOf) : { ...number(names[at], cellOf as CellReader<number>), type },
    );
  });
  // The message stays last.
  return columns.toSpliced(-1, 0, ...carried);
});

/** The position of a run's column, or -1. */
export function placeOf(run: ColumnChoice, name: string): number {
  return scoreColumns(run).findIndex((column) => column.name === name);
}

/** The columns of the run that gave rows with these fields and models. */
export function scoreColumnsAmong(fields: ReadonlySet<string>, models: readonly ModelName[]): ScoreColumn[] {
  const profile = models.some((model) =>
    MODELS[model].parameters.some(({ name }) => fields.has(`${name}Low`) || fields.has(`${name}High`)),
  );
  return chooseColumns({ estimators: models.map((model) => ({ model, profile })) }, ({ name }) => fields.has(name));
}

/** A field's name in a file. One that is not in camel case is a user's own, and stays as it is. */
export function headerOf(name: string): string {
  return /^[a-z][a-zA-Z\d]*$/.test(name) ? snakeCase(name) : name;
}

/** The columns under the names that a file gives them. */
export function fileColumns(columns: readonly Column[]): Column[] {
  return columns.map(({ name, type }) => ({ name: headerOf(name), type }));
}

/** Rewrites the messages for a file, where options are named by their command-line flags. */
export function spelledForFile({ length, cells }: ColumnChunk): ColumnChunk {
  const messages = cells.at(-1) as (string | undefined)[];
  const spelled = messages.map((message) => message && withFlags(message));
  return { length, cells: cells.with(-1, spelled) };
}

/** Every column that any run can have, by its header. */
export function knownScoreColumns(): Map<string, ScoreColumn> {
  const columns = chooseColumns({ estimators: MODEL_NAMES.map((model) => ({ model, profile: true })) }, () => true);
  return new Map(columns.map((column) => [headerOf(column.name), column]));
}
