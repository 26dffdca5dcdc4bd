export { InputError } from './errors.js';
export * from './curves/index.js';
export * from './engine/index.js';
export * from './panel/index.js';
export * from './models/index.js';
export * from './run/index.js';
export * from './scores/index.js';
export * from './stable-law/index.js';
export * from './stats/index.js';
