/** What a user must be told when a trained model is applied. */
import { count } from '../../wording.js';
import { describeSettings, storedSettings, type FitSettings } from '../models/settings.js';
import { columnKey, partsOf } from './covariates.js';
import type { ForecastModel, ScoreKind } from './model.js';

/** The columns of a score that change with its horizon, and those that change with its model or method too. */
const BY_HORIZON = /^(dd|pd|spread)(riskneutral|firstpassage|empirical|forecast)?(low|high)?$/;
const BY_MODEL = /^(asset|assetvol|drift|sigma)$/;
const BY_DRIFT = /^(dd|pd|drift)(low|high|empirical)?$/;
const INPUTS = /^forecast/;
const CURE = 'Score as it was trained, or train it again.';

export function reads({ covariates }: ForecastModel, columns: RegExp): boolean {
  return covariates.some(({ name }) => partsOf(name).some((part) => columns.test(columnKey(part))));
}

function differs<Value>(trained: Value | undefined, used: Value | undefined): boolean {
  return trained !== undefined && used !== undefined && trained !== used;
}

/** Warns if the covariates come from another kind of score than the one that trained the model. */
export function noteKinds(model: ForecastModel, used: ScoreKind): string[] {
  const { trainedOn = {} } = model;
  const isOtherModel = differs(trainedOn.model, used.model) || differs(trainedOn.method, used.method);
  if (!isOtherModel && !differs(trainedOn.horizon, used.horizon)) return [];
  if (!reads(model, BY_HORIZON) && !(isOtherModel && reads(model, BY_MODEL))) return [];
  const describe = ({ model: name, method, horizon }: ScoreKind): string =>
    [name ?? 'a model', method, horizon && `at horizon ${horizon}`].filter(Boolean).join(' ');
  const given = `${describe(used)}, which mean something else`;
  return [`The forecast was trained on scores of ${describe(trainedOn)}, but is given those of ${given}. ${CURE}`];
}

/** Warns if the covariates were made under other settings than those that trained the model. */
export function noteSettings(model: ForecastModel, used: FitSettings): string[] {
  const trained = storedSettings(model.trainedOn);
  const isOtherDrift = trained.drift !== used.drift && reads(model, BY_DRIFT);
  const isOtherSteps =
    trained.equityJumps !== used.equityJumps && [BY_HORIZON, BY_MODEL, INPUTS].some((each) => reads(model, each));
  if (!isOtherDrift && !isOtherSteps) return [];
  const [then, now] = [trained, used].map(describeSettings);
  return [`The forecast was trained on scores with ${then}, but is given scores with ${now}. ${CURE}`];
}

export function noteRepeatedYears(years: number, horizon: number): string[] {
  return horizon > years ? [`The forecast covers ${count(years, 'year')}. Each later year repeats the last.`] : [];
}

/** The message of a row that has no forecast. */
export function describeMissing(covariates: readonly string[]): string {
  return `No forecast: the row lacks ${covariates.join(', ')}.`;
}
