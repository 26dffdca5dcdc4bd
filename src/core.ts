/** `firmvalue/core`: all that needs no Node module and no file, and so runs in a browser and in any bundle. */
export { InputError, type ErrorCode } from './errors.js';
export * from './core/curves/index.js';
export * from './core/models/index.js';
export * from './core/stable-law/index.js';
export { fit, solveSnapshot, type Fit, type ModelFit, type Series, type Snapshot } from './core/forecast/fit.js';
export type { DebtBasis } from './debt-basis.js';
export type { ImpliedRating } from './core/forecast/ratings.js';
