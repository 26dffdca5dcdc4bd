/** A trained forecast, and its curve for one row. */
import { checkChoice, checkSwitch, checkText, FINITE, NOT_NEGATIVE, POSITIVE, wholeNumber } from '../../checks.js';
import { SETTING_SHAPES } from '../models/settings.js';
import { listOf, numberIn, optional, record, type Shaped } from '../shapes.js';
import type { ForecastCurve } from './curve.js';
import { clamp } from './inputs.js';

export const MODEL_FORMAT = 'firmvalue-forecast';
export const MODEL_VERSION = 1;
export const CONSTANT_TERM = 'constant';

const COUNT = numberIn(wholeNumber(0));
const NUMBER = numberIn(FINITE);

const COVARIATE = {
  /** A column, or a ratio of two such as `ebit/total_assets`. */
  name: checkText,
  /** Values are clipped to these. Absent where there is no bound. */
  low: optional(NUMBER),
  high: optional(NUMBER),
  /** Of the training rows. */
  median: NUMBER,
};
export type Covariate = Shaped<typeof COVARIATE>;

const FIT = {
  rows: COUNT,
  firms: COUNT,
  /** The rows that had the event, and their firms. */
  events: COUNT,
  eventFirms: COUNT,
  logLikelihood: NUMBER,
  /** The constant, then one for each covariate, in the covariates' own units. Too few exits give the constant alone. */
  coefficients: listOf(NUMBER),
  /** Clustered by firm. Absent from a penalised fit. */
  errors: optional(listOf(numberIn(NOT_NEGATIVE))),
  /** Whether the slopes were shrunk because the covariates almost separate the outcomes. */
  penalised: optional(checkSwitch),
};
/** One year's regression for one outcome. */
export type HazardFit = Shaped<typeof FIT>;

const YEAR = { year: COUNT, default: record<HazardFit>(FIT), exit: optional(record<HazardFit>(FIT)) };
/** `exit` is absent where no firm exited. */
export type HazardYear = Shaped<typeof YEAR>;

const KIND = {
  model: optional(checkText),
  method: optional(checkText),
  horizon: optional(numberIn(POSITIVE)),
  ...SETTING_SHAPES,
};
/** The kind of scores that a model was trained on. A covariate such as `dd` means something else under another kind. */
export type ScoreKind = Shaped<typeof KIND>;

export const MODEL = {
  format: (): typeof MODEL_FORMAT => MODEL_FORMAT,
  version: (): typeof MODEL_VERSION => MODEL_VERSION,
  /** YYYY-MM-DD. The model knows nothing later. */
  outcomesUntil: checkText,
  trainedOn: optional(record<ScoreKind>(KIND)),
  covariates: listOf(record<Covariate>(COVARIATE)),
  /** Whether a missing covariate takes its median when the model is applied. */
  fill: optional((path, value) => checkChoice(path, value, ['median'] as const)),
  years: listOf(record<HazardYear>(YEAR), 1),
  /** The rows that a missing covariate kept out of training. */
  leftOut: COUNT,
  /** What a user of the model should know. */
  notes: listOf(checkText),
};
/** Plain data, which is saved as JSON. */
export type ForecastModel = Shaped<typeof MODEL>;

/** From a row's cells, of which blank ones are left out. */
export function scoreKind(model: unknown, method: unknown, horizon: unknown): ScoreKind {
  return {
    ...(typeof model === 'string' && model !== '' && { model }),
    ...(typeof method === 'string' && method !== '' && { method }),
    ...(typeof horizon === 'number' && horizon > 0 && { horizon }),
  };
}

export interface RowCurve {
  /** Undefined if a covariate is missing and the model does not fill it. */
  curve: ForecastCurve | undefined;
  /** The covariates that the row lacks. */
  missing: string[];
}

/** This cap keeps the intensities finite. Default is certain far below it. */
const HIGHEST_LOG_INTENSITY = 600;

function intensity(fit: HazardFit | undefined, values: readonly number[]): number {
  if (!fit) return 0;
  const { coefficients } = fit;
  let sum = coefficients[0];
  for (let term = 1; term < coefficients.length; term++) sum += coefficients[term] * values[term - 1];
  return Math.exp(Math.min(sum, HIGHEST_LOG_INTENSITY));
}

/** `valueOf` gives the row's covariate by its position in the model, with NaN for a blank. */
export function modelCurve({ covariates, fill, years }: ForecastModel, valueOf: (at: number) => number): RowCurve {
  const missing: string[] = [];
  const values = covariates.map(({ name, low = -Infinity, high = Infinity, median }, at) => {
    // An infinite value counts as missing unless a bound takes its place.
    const value = clamp(valueOf(at), low, high);
    if (Number.isFinite(value)) return value;
    missing.push(name);
    return median;
  });
  if (missing.length > 0 && !fill) return { curve: undefined, missing };
  const defaults = years.map((year) => intensity(year.default, values));
  return { curve: { defaults, exits: years.map((year) => intensity(year.exit, values)) }, missing };
}

export interface Coefficient {
  year: number;
  outcome: 'default' | 'exit';
  term: string;
  coefficient: number;
  /** Clustered by firm. NaN in a penalised fit. */
  error: number;
  rows: number;
  firms: number;
  events: number;
}

/** A model's coefficients as the rows of a table. */
export function forecastCoefficients({ covariates, years }: ForecastModel): Coefficient[] {
  const terms = [CONSTANT_TERM, ...covariates.map(({ name }) => name)];
  return years.flatMap(({ year, ...fits }) =>
    (['default', 'exit'] as const).flatMap((outcome) => {
      const fit = fits[outcome];
      if (!fit) return [];
      const { rows, firms, events } = fit;
      return fit.coefficients.map((coefficient, at) => {
        return { year, outcome, term: terms[at], coefficient, error: fit.errors?.[at] ?? NaN, rows, firms, events };
      });
    }),
  );
}
