import { MODEL_NAMES, MODELS } from '../models/table.js';
import type { FitOptions } from '../models/types.js';

/** Of a fit whose `cost` in the table of models is 1. */
const UNIT_SECONDS = 15e-6;
const PROFILE_FACTOR = 5;

/** A rough guess, good enough to size batches. */
export function secondsPerFit({ model = MODEL_NAMES[0], profile }: FitOptions): number {
  const { cost, parameters } = MODELS[model];
  return UNIT_SECONDS * cost * (profile && parameters.some(({ profiled }) => profiled) ? PROFILE_FACTOR : 1);
}
