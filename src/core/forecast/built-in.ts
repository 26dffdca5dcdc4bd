/**
 * The built-in forecast: the log of the default intensity in each year ahead, as a sum of its inputs. A firm whose
 * profit is known adds the last two terms. docs/training.md names the US and Indian panels that they were fitted to.
 */
import type { ForecastCurve } from './curve.js';
import type { ForecastInputs } from './inputs.js';

type YearTerms = Record<'constant' | 'cushion' | 'leverage' | 'return' | 'accounts' | 'profit', number>;

/** The first year has two sets of coefficients, which are blended by the window's rows. This set is for many rows. */
const DENSE_YEAR: YearTerms = {
  constant: -3.417,
  cushion: -1.008,
  leverage: 0.451,
  return: -0.681,
  accounts: -0.702,
  profit: -19.109,
};

/** The coefficients of each year ahead. The first year's are for windows of few rows, such as annual ones. */
const YEARS: readonly YearTerms[] = [
  { constant: -3.721, cushion: -0.515, leverage: 0.609, return: -0.424, accounts: -0.276, profit: -9.548 },
  { constant: -3.295, cushion: -0.583, leverage: 0.354, return: 0, accounts: -0.264, profit: -12.75 },
  { constant: -3.496, cushion: -0.518, leverage: 0.253, return: 0, accounts: -0.147, profit: -10.095 },
  { constant: -3.809, cushion: -0.413, leverage: 0.278, return: 0, accounts: -0.116, profit: -9.834 },
  { constant: -4.056, cushion: -0.354, leverage: 0.207, return: 0, accounts: -0.008, profit: -3.262 },
];

/** This is added to every year's intensity, because no panel is large enough to show a smaller default rate. */
const BACKGROUND_INTENSITY = 1e-4;

export const BUILT_IN_YEARS: number = YEARS.length;

function logIntensity(terms: YearTerms, inputs: ForecastInputs, profit: number): number {
  const market =
    terms.constant + terms.cushion * inputs.cushion + terms.leverage * inputs.leverage + terms.return * inputs.return;
  return market + inputs.shift + (Number.isNaN(profit) ? 0 : terms.accounts + terms.profit * profit);
}

/** The curve of the tier `accounts` if `profit` is a number, or else of `market`. It stops after `years`, to save time. */
export function builtInCurve(inputs: ForecastInputs, profit: number, years: number): ForecastCurve {
  const { denseWeight } = inputs;
  const first =
    denseWeight * logIntensity(DENSE_YEAR, inputs, profit) + (1 - denseWeight) * logIntensity(YEARS[0], inputs, profit);
  const defaults = [Math.exp(first) + BACKGROUND_INTENSITY];
  for (let year = 1; year < years && year < BUILT_IN_YEARS; year++) {
    defaults.push(Math.exp(logIntensity(YEARS[year], inputs, profit)) + BACKGROUND_INTENSITY);
  }
  return { defaults };
}
