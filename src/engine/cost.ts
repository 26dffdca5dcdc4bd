import { MODEL_NAMES, MODELS, takesPriors } from '../models/table.js';
import type { FitOptions } from '../models/types.js';
import type { Plan } from './plan.js';

/** Of a fit whose `cost` in the table of models is 1. */
const UNIT_SECONDS = 15e-6;
const PROFILE_FACTOR = 5;
/** Without its priors a model is climbed from several starts. */
const PLAIN_FACTOR = 5;
const DIAGNOSTICS_SECONDS = 0.005;
const SHOCK_SECONDS = 5e-6;

/** A rough guess, good enough to size batches. */
export function secondsPerFit({ model = MODEL_NAMES[0], method, penalty, profile }: FitOptions): number {
  const { cost, parameters } = MODELS[model];
  const starts = penalty === false && takesPriors({ model, method }) ? PLAIN_FACTOR : 1;
  return UNIT_SECONDS * cost * starts * (profile && parameters.some(({ profiled }) => profiled) ? PROFILE_FACTOR : 1);
}

/** The size of a batch that takes about this long. It comes from the plan alone, so a run's batches never vary. */
export function batchSizeFor(plan: Plan, seconds: number): number {
  const extra = plan.diagnostics ? DIAGNOSTICS_SECONDS : 0;
  const fitting = plan.estimators.reduce((sum, estimator) => sum + secondsPerFit(estimator) + extra, 0);
  const rows = plan.estimators.length * (plan.stress?.names.length ?? 0);
  return Math.ceil(seconds / (fitting + rows * SHOCK_SECONDS));
}
