/** The inputs of the built-in forecast, and the facts about a firm that they come from. */
import { BASIS_SHIFTS, type DebtBasis } from '../../debt-basis.js';

/** NaN or absent where unknown. */
export interface Accounts {
  /** The net income of a whole year. */
  netIncome?: number;
  totalAssets?: number;
  totalLiabilities?: number;
}

/** All that the inputs are made from. A stress test changes these, and takes the inputs again. */
export interface ForecastBasis extends Accounts {
  /** On the last row. */
  equity: number;
  debt: number;
  /** These are Merton's at maturity 1, by kmv or by the two equations. The distance is infinite without debt. */
  ddRiskNeutral: number;
  assetVol: number;
  /** The geometric mean of the window's equity, and the distance on the last row at that equity. */
  equityLevel: number;
  levelDistance: number;
  /** The window's rows; infinite for a lone row with a given volatility, which is trusted in full. */
  observations: number;
  /** Annual. This and the change leave out steps that are known not to be returns. */
  equityVol: number;
  /** The log change in equity since the last row at least a year before the end, or else since the first row. */
  equityChange: number;
  /** The time over which that change is measured. */
  years: number;
}

export interface ForecastInputs {
  sigma: number;
  cushion: number;
  leverage: number;
  return: number;
  /** NaN without accounts. */
  profit: number;
  /** The built-in forecast does not use these two, but trained models may. */
  distance: number;
  strain: number;
  /** The weight, from 0 to 1, of the first year's coefficients for windows of many rows. */
  denseWeight: number;
  /** What the debt's basis adds to the log of the intensity. */
  shift: number;
}

/** The inputs that a score may have as columns, each with the prefix `forecast_`. */
export const INPUT_NAMES = ['sigma', 'cushion', 'leverage', 'distance', 'strain', 'return', 'profit'] as const;

/** Debt counts as at least a twentieth of equity, at which the assets are 21 times the debt. */
const LOG_MOST_COVER = Math.log(21);

export const RETURN_BOUNDS = [-2, 1] as const;
export const PROFIT_BOUNDS = [-0.05, 0.05] as const;
/** The distance is shrunk more in windows with fewer rows than this. Beyond it the row count makes no difference. */
export const TRUSTED_ROWS = 22;

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

function profitOf({ equity, netIncome = NaN, totalAssets = NaN, totalLiabilities = NaN }: ForecastBasis): number {
  const assets = totalAssets > 0 ? totalAssets : totalLiabilities >= 0 ? equity + totalLiabilities : NaN;
  return Number.isFinite(netIncome + assets) ? netIncome / assets : NaN;
}

/** Treats the distance as Student's t and maps it to a normal scale, which shrinks it more in a window of few rows. */
function shrunkDistance(distance: number, observations: number): number {
  const bounded = clamp(distance, 0, 30);
  const freedom = clamp(observations - 2, 1, TRUSTED_ROWS - 2);
  return Math.sqrt(freedom * Math.log1p((bounded * bounded) / freedom));
}

/** The forecast caps the distance, because a firm without debt today may borrow and fail. */
function highestDistance({ assetVol }: ForecastBasis): number {
  // A firm without debt has a fit even if its equity never moves, and its volatility is then unusable.
  return assetVol > 0 ? LOG_MOST_COVER / assetVol - assetVol / 2 : Infinity;
}

/** The distance as the forecast uses it. */
export function cushionOf(distance: number, basis: ForecastBasis): number {
  return shrunkDistance(Math.min(distance, highestDistance(basis)), basis.observations);
}

/** The bounds are part of the fitted model. */
export function forecastInputs(basis: ForecastBasis, debtBasis: DebtBasis): ForecastInputs {
  const { equity, debt, observations, ddRiskNeutral } = basis;
  const distance = shrunkDistance(ddRiskNeutral, observations);
  return {
    sigma: basis.assetVol,
    cushion: ddRiskNeutral <= highestDistance(basis) ? distance : cushionOf(ddRiskNeutral, basis),
    leverage: Math.log(clamp(debt / equity, 0.2, 20)),
    return: clamp(basis.equityChange / Math.max(basis.years, 1), RETURN_BOUNDS[0], RETURN_BOUNDS[1]),
    profit: clamp(profitOf(basis), PROFIT_BOUNDS[0], PROFIT_BOUNDS[1]),
    distance,
    strain: debt === 0 ? 0 : Math.min(basis.equityVol, 0.6) / (1 + equity / debt),
    denseWeight: clamp((observations - 6) / 16, 0, 1),
    shift: BASIS_SHIFTS[debtBasis],
  };
}
