export { survival, zeroCouponPrice } from './bonds.js';
export { calibrateSpreads } from './calibrate.js';
export { bootstrapHazards, cdsSpread } from './cds.js';
export type * from './types.js';
