import { ACCOUNTS_TIER, MARKET_TIER } from './built-in-coefficients.js';
import type { ForecastCurve } from './curve.js';
import type { ForecastInputs } from './inputs.js';

export const BUILT_IN_YEARS: number = MARKET_TIER.length;

/** The curve of the second tier if `profit` is a number, or else of the first. It stops after `years`, to save time. */
export function builtInCurve(inputs: ForecastInputs, profit: number, years: number = BUILT_IN_YEARS): ForecastCurve {
  const defaults: number[] = [];
  for (let year = 0; year < years && year < BUILT_IN_YEARS; year++) {
    const market = MARKET_TIER[year];
    const accounts = ACCOUNTS_TIER[year];
    const fromMarket =
      market.constant +
      market.distance * inputs.distance +
      market.strain * inputs.strain +
      market.return * inputs.return;
    defaults.push(Math.exp(fromMarket + (Number.isNaN(profit) ? 0 : accounts.constant + accounts.profit * profit)));
  }
  return { defaults };
}
