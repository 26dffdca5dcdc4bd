import type { Series } from '../models/types.js';

function medianStep(time: ArrayLike<number>): number {
  const steps = Float64Array.from({ length: time.length - 1 }, (_, row) => time[row + 1] - time[row]);
  return steps.sort()[steps.length >> 1];
}

/**
 * The log-returns of implied assets, as one sample. A step in the debt is borrowing, and a long gap has more variance
 * than a usual step: both would pass for fat tails, so the first is left out and the second is scaled down.
 */
export function assetReturns(assets: Float64Array, { debt, time }: Series, keepsDebtChanges: boolean): Float64Array {
  const usualStep = time ? medianStep(time) : NaN;
  const returns: number[] = [];
  for (let row = 1; row < assets.length; row++) {
    if (!keepsDebtChanges && typeof debt !== 'number' && debt[row] !== debt[row - 1]) continue;
    const scale = time ? Math.sqrt(usualStep / (time[row] - time[row - 1])) : 1;
    returns.push(scale * Math.log(assets[row] / assets[row - 1]));
  }
  return Float64Array.from(returns);
}
