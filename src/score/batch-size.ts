/** How many dates go into a batch. The size depends only on the plan, so a run is always cut into the same batches. */
import { MODEL_NAMES, MODELS, takesPriors } from '../core/models/table.js';
import type { FitOptions } from '../core/models/types.js';
import type { Plan } from './plan.js';

/** The target duration of a local batch: long enough to dwarf its overhead, and short enough for the calling thread to help. */
export const BATCH_SECONDS = 0.02;

/** The duration of a fit whose `cost` in the table of models is 1. */
const UNIT_SECONDS = 15e-6;
const PROFILE_FACTOR = 5;
/** A fit without priors is slower, because its likelihood is maximised from several starting points. */
const NO_PRIORS_FACTOR = 5;
const DIAGNOSTICS_SECONDS = 0.005;
/** The cost of each row for a further horizon or shock. Counting it bounds a batch's output as well as its time. */
const ROW_SECONDS = 10e-6;

/** A rough guess, good enough to size batches. */
export function secondsPerFit({ model = MODEL_NAMES[0], method, penalty, profile }: FitOptions): number {
  const { cost, parameters } = MODELS[model];
  const starts = penalty === false && takesPriors({ model, method }) ? NO_PRIORS_FACTOR : 1;
  return UNIT_SECONDS * cost * starts * (profile && parameters.some(({ profiled }) => profiled) ? PROFILE_FACTOR : 1);
}

export function scoresPerDate({ estimators, stress }: Plan): number {
  const unshocked = estimators.reduce((sum, { horizons }) => sum + (horizons?.length ?? 1), 0);
  return unshocked * (1 + (stress?.names.length ?? 0));
}

export function secondsPerDate(plan: Plan): number {
  const extra = plan.diagnostics ? DIAGNOSTICS_SECONDS : 0;
  const fitting = plan.estimators.reduce((sum, estimator) => sum + secondsPerFit(estimator) + extra, 0);
  return fitting + (scoresPerDate(plan) - plan.estimators.length) * ROW_SECONDS;
}

/** The size of a batch that takes about this long. */
export function batchSizeFor(plan: Plan, seconds: number): number {
  return Math.max(1, Math.floor(seconds / secondsPerDate(plan)));
}
