/** `fit` and `solveSnapshot` as the library gives them: a batch of one window, with the built-in forecast. */
import { POSITIVE, show } from '../../checks.js';
import { TRADING_DAYS_PER_YEAR } from '../../dates.js';
import { FitSlot, FlagBit, WindowSlot } from '../kernel/protocol.js';
import { tradedRows } from '../models/dead-stock.js';
import { shapeFault, type RowLabel } from '../models/fit-failure.js';
import { toFitRequest, type FitRequest } from '../models/fit-request.js';
import { firstRows, fitWindows, type WindowTable } from '../models/fit-windows.js';
import { failedFit, readFit, type StructuralFit } from '../models/read-fit.js';
import type * as Models from '../models/types.js';
import { cumulativePd } from './curve.js';
import { USUAL_BASIS } from '../../debt-basis.js';
import { fitBasis, forecastFits } from './forecast-fits.js';
import type { ForecastTier } from './forecast.js';
import type { Accounts } from './inputs.js';
import type { ImpliedRating } from './ratings.js';

/** The forecast uses the accounts if the last row has a year's `netIncome`, and `totalAssets` or `totalLiabilities`. */
export interface Series extends Models.EquitySeries, Partial<Record<keyof Accounts, number | Models.Numbers>> {}

export interface Snapshot extends Models.Debt, Accounts {
  equity: number;
  equityVol: number;
  dividendYield?: number;
}

export interface Fit extends StructuralFit {
  /** The chance of default within the last row's maturity, by the built-in forecast. NaN where there is none. */
  pdForecast: number;
  /** The long-run one-year default rate of firms that agencies would rate like this one. */
  pdThroughCycle?: number;
  /** The rating band of the higher of `pdThroughCycle` and the one-year forecast. It is not an agency's rating. */
  rating?: ImpliedRating;
  forecastTier?: ForecastTier;
  horizons?: (Models.Risk & { horizon: number; pdForecast: number })[];
}

/** A fit whose model is known at compile time, so that its parameters are typed. */
export type ModelFit<Model extends Models.ModelName> = Omit<Fit, 'params'> & {
  params: Models.Params & Models.ModelParams<Model>;
};

/** Times that are a year apart but for rounding. */
const ALMOST_A_YEAR = 1 - 1e-9;

/** The first `count` rows. Equity's change runs from the last row at least a year before the end, or else from the first. */
function windowOf({ time }: Series, count: number): WindowTable {
  const last = count - 1;
  let since = time ? last : Math.max(0, last - TRADING_DAYS_PER_YEAR);
  while (time && since > 0 && time[last] - time[since] < ALMOST_A_YEAR) since--;
  const window = firstRows(count);
  window[WindowSlot.ChangeRow] = since;
  window[WindowSlot.ChangeYears] = time ? time[last] - time[since] : (last - since) / TRADING_DAYS_PER_YEAR;
  return window;
}

/** Only the documented fields, as a caller's object may have others of its own. */
function rowsOf(series: Series): Series {
  const { equity, debt, rate, maturity, time, equityVol, equityReturn, dividendYield } = series;
  return { equity, debt, rate, maturity, time, equityVol, equityReturn, dividendYield, ...accountsOf(series) };
}

function accountsOf({ netIncome, totalAssets, totalLiabilities }: Series | Snapshot): Pick<Series, keyof Accounts> {
  return { netIncome, totalAssets, totalLiabilities };
}

function withoutNumbers(status: 'invalid-input' | 'too-few-observations', message: string): Fit {
  return { ...failedFit(status, message), pdForecast: NaN } as Fit;
}

function fitOne(request: FitRequest, series: Series, label: RowLabel): Fit {
  const fault = shapeFault(series);
  if (fault) return withoutNumbers('invalid-input', fault);
  if (series.equity.length === 0)
    return withoutNumbers('too-few-observations', 'equity is empty; give a value for each row.');

  const rows = rowsOf(series);
  const count = tradedRows(series);
  const window = windowOf(series, count);
  const fits = fitWindows(request, rows, window, true);
  const areSnapshots = count === 1 && rows.equityVol !== undefined;
  const basis = fits.hasNumbers(0) ? fitBasis(rows, window, [fits], { areSnapshots, takesMle: true }) : fits;
  const { horizons = [], usd, debtBasis = USUAL_BASIS } = request.options;
  const years = horizons.reduce((a, b) => Math.max(a, b), 0);
  const { forecasts, flags } = forecastFits(fits, basis, rows, { years, usd, debtBasisOf: () => debtBasis });
  const [forecast] = forecasts;

  const result = readFit(fits, rows, label, flags[0] | (count < series.equity.length ? FlagBit.Stale : 0)) as Fit;
  const pdWithin = (horizon: number): number => (forecast ? cumulativePd(forecast.curve, horizon) : NaN);
  result.pdForecast = pdWithin(fits.get(0, FitSlot.Maturity));
  for (const risk of result.horizons ?? []) risk.pdForecast = pdWithin(risk.horizon);
  if (!forecast) return result;
  result.pdThroughCycle = forecast.pdThroughCycle;
  result.rating = forecast.rating;
  result.forecastTier = forecast.tier;
  return result;
}

/** Estimates a model from a firm's equity series. A wrong option throws; bad data gives a status. */
export function fit<Model extends Models.ModelName>(
  series: Series,
  options: Models.FitOptions & { model: Model },
): ModelFit<Model>;
/** Estimates a model from a firm's equity series, by default Merton's. */
export function fit(series: Series, options?: Models.FitOptions): Fit;
export function fit(series: Series, options: Models.FitOptions = {}): Fit {
  return fitOne(toFitRequest(options), series, (row) => `at index ${row}`);
}

/** Merton's two equations on one day's equity and its volatility. The drift is the rate, unless one is given. */
export function solveSnapshot(
  firm: Snapshot,
  options: Pick<Models.FitOptions, 'drift' | 'horizons' | 'debtBasis' | 'usd'> = {},
): Fit {
  const request = toFitRequest({ ...options, model: 'merton', method: 'two-equation' });
  const equityVol = firm?.equityVol;
  if (typeof equityVol !== 'number' || !POSITIVE.accepts(equityVol)) {
    return withoutNumbers('invalid-input', `equityVol is ${show(equityVol)}; it must be ${POSITIVE.description}.`);
  }
  const { equity, debt, rate, maturity, dividendYield } = firm;
  const row = { equity: [equity], debt, rate, maturity, equityVol, dividendYield, ...accountsOf(firm) };
  return fitOne(request, row, () => 'in the snapshot');
}
