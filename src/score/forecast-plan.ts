/** The forecast's part of a plan: what its options may be, and where a trained model finds its covariates. */
import { InputError } from '../errors.js';
import { BUILT_IN_YEARS } from '../core/forecast/built-in.js';
import { findColumn, partsOf, resolveCovariate } from '../core/forecast/covariates.js';
import { CDS_YEARS } from '../core/forecast/forecast.js';
import { noteKinds, noteRepeatedYears, noteSettings } from '../core/forecast/model-notes.js';
import type { ForecastModel } from '../core/forecast/model.js';
import { settingsOf } from '../core/models/settings.js';
import { option } from '../option-names.js';
import type { ScoreRun } from './grading/grading.js';
import { oncePer } from '../remember.js';
import type { ScoreOptions } from './options.js';
import type { Plan } from './plan.js';
import { headerOf, knownScoreColumns, scoreColumns, type ScoreColumn } from './score-columns.js';

export function checkForecastOptions({ forecast, cds, riskPremium, recovery }: ScoreOptions): void {
  if (cds && forecast === 'none') {
    const message = `${option('cds')} is made from the forecast, which ${option('forecast', 'none')} turns off. Leave out one of them.`;
    throw new InputError(message, 'conflicting-options', 'cds');
  }
  if (cds || (riskPremium ?? recovery) === undefined) return;
  const name = riskPremium === undefined ? 'recovery' : 'riskPremium';
  throw new InputError(
    `${option(name)} applies only to the indicative CDS spread. Add ${option('cds')}.`,
    'missing-option',
    name,
  );
}

/**
 * Reads the trained model that the options name, and adds the input columns that it needs to `keep`. Its covariates
 * then reach the scores just as they did in training, and a bad model is refused before the panel is read.
 */
export async function keepCovariates<Options extends object>(
  options: Options & Pick<ScoreOptions, 'forecast'> & { keep?: readonly string[] },
): Promise<Options> {
  const { forecast: source = 'builtin' } = options;
  if (source === 'builtin' || source === 'none') return options;
  const forecast = await (await import('./files/read-model.js')).readForecastModel(source);
  const ofScores = [...knownScoreColumns().keys()];
  const keep = [...(options.keep ?? [])];
  for (const part of forecast.covariates.flatMap(({ name }) => (findColumn(name, keep) ? [] : partsOf(name)))) {
    const unprefixed = part.replace(/^input_?/, '');
    const column = findColumn(unprefixed, ofScores) ? unprefixed : part;
    if (!findColumn(part, ofScores) && !findColumn(column, keep)) keep.push(column);
  }
  return { ...options, forecast, ...(keep.length > 0 && { keep }) };
}

/** The columns that a covariate may read, by their headers in a file. */
const covariateSources = oncePer((plan: Plan): Map<string, ScoreColumn> => {
  const columns = scoreColumns({ ...plan, forecastInputs: true });
  return new Map(
    columns.filter(({ name }) => name !== 'date' && name !== 'flags').map((column) => [headerOf(column.name), column]),
  );
});

/** For each covariate its column, or its numerator and denominator. */
export function covariateColumns(plan: Plan, { covariates }: ForecastModel): ScoreColumn[][] {
  const sources = covariateSources(plan);
  const cure = `Score as the model was trained, and name any column of the panel in ${option('keep')}.`;
  return covariates.map(({ name }) =>
    resolveCovariate(name, [...sources.keys()], cure).map((column) => sources.get(column) as ScoreColumn),
  );
}

/** Returns cautions for the user, and throws if the run lacks a covariate. `maturity` is undefined where it varies. */
export function noteForecast(plan: Plan, runs: readonly ScoreRun[], maturity: number | undefined): string[] {
  const { hasForecast, forecastModel: model } = plan;
  if (!hasForecast) return [];
  const horizons = runs.map(({ horizon = 0 }) => horizon);
  const longest = horizons.reduce((a, b) => Math.max(a, b), plan.cds ? CDS_YEARS : 0);
  if (!model) return noteRepeatedYears(BUILT_IN_YEARS, longest);
  covariateColumns(plan, model);
  const trained = model.trainedOn?.horizon;
  const horizon = trained !== undefined && [maturity, ...horizons].includes(trained) ? trained : runs[0].horizon;
  const kinds = runs.flatMap((run) => noteKinds(model, { ...run, horizon }));
  return [
    ...new Set(kinds),
    ...noteSettings(model, settingsOf(plan)),
    ...noteRepeatedYears(model.years.length, longest),
  ];
}
