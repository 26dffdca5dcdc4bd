/** `firmvalue/core`: all that needs no Node module and no file, and so runs in a browser and in any bundle. */
export type { ErrorCode } from './error-codes.js';
export { InputError } from './errors.js';
export * from './curves/index.js';
export * from './models/index.js';
export * from './stable-law/index.js';
export { fit, solveSnapshot, type Fit, type ModelFit, type Series, type Snapshot } from './forecast/fit.js';
export type { ImpliedRating } from './forecast/ratings.js';
