/**
 * The built-in forecast for every window of a batch, in `fit` and in the scoring of a panel. It rests on a fit that is
 * called its basis: Merton's at maturity 1. Of the user's options, only `equityJumps` affects that fit.
 */
import type { DebtBasis } from '../../debt-basis.js';
import type { BatchRows } from '../kernel/fit-call.js';
import { FitSlot, FlagBit, PriceSlot, RequestSlot } from '../kernel/protocol.js';
import { valueOnRow } from '../models/fit-failure.js';
import { toFitRequest } from '../models/fit-request.js';
import { fitWindows, type WindowTable } from '../models/fit-windows.js';
import { priceSlot, type Fits } from '../models/fits.js';
import { SNAPSHOT_METHOD } from '../models/table.js';
import type { Numbers } from '../models/types.js';
import { builtInForecast, type CdsRule, type Forecast } from './forecast.js';
import { forecastInputs, type Accounts, type ForecastBasis, type ForecastInputs } from './inputs.js';

/** Each list is indexed by window. A window whose own fit or basis has no numbers has no inputs and no forecast. */
export interface Forecasts {
  inputs: (ForecastInputs | undefined)[];
  forecasts: (Forecast | undefined)[];
  /** The `FlagBit`s that concern the forecast. */
  flags: number[];
}

export interface ForecastRequest {
  /** The curves reach at least this far, and as far as each window's maturity. */
  years: number;
  usd?: number;
  cds?: CdsRule;
  debtBasisOf(window: number): DebtBasis;
  /** The shock to each window's rate. The basis keeps the old rate, and the extra interest comes off net income. */
  rateChanges?: readonly (number | undefined)[];
}

export interface RowsWithAccounts extends BatchRows, Partial<Record<keyof Accounts, number | Numbers>> {}

/**
 * Fits the basis of each window's forecast, unless one of the `known` fits already holds it. Merton's `mle` solves `kmv`
 * first and keeps the few numbers that a forecast reads. `takesMle` says whether those will do.
 */
export function fitBasis(
  rows: BatchRows,
  windows: WindowTable,
  known: readonly Fits[],
  { areSnapshots, takesMle }: { areSnapshots: boolean; takesMle: boolean },
): Fits {
  const method = areSnapshots ? SNAPSHOT_METHOD : 'kmv';
  const holdsBasis = ({ request }: Fits): boolean =>
    request.slots[RequestSlot.Basis] === 1 &&
    (request.method === 'mle' && takesMle ? 'kmv' : request.method) === method;
  const isPlain = (rows.maturity ?? 1) === 1 && !rows.runsDown && rows.dividendYield === undefined;
  const same = isPlain ? known.find(holdsBasis) : undefined;
  if (same) return same;
  const request = toFitRequest({ method, drift: 'rate', equityJumps: known[0].request.options.equityJumps });
  const { equity, debt, rate, days, time, equityReturn } = rows;
  const equityVol = areSnapshots ? rows.equityVol : undefined;
  return fitWindows(request, { equity, debt, rate, days, time, equityReturn, equityVol }, windows);
}

function numberOn(column: number | Numbers | undefined, row: number): number {
  const value = valueOnRow(column ?? undefined, row);
  return typeof value === 'number' ? value : NaN;
}

/** Undefined where the basis could not be fitted. */
function readBasis(fits: Fits, window: number, rows: RowsWithAccounts): ForecastBasis | undefined {
  const isMle = fits.request.method === 'mle';
  const ddRiskNeutral = fits.get(window, isMle ? FitSlot.KmvDistance : priceSlot(0, PriceSlot.DdRiskNeutral));
  if (Number.isNaN(ddRiskNeutral)) return undefined;
  const row = fits.get(window, FitSlot.LastRow);
  const isSnapshot = fits.request.method === SNAPSHOT_METHOD;
  return {
    equity: fits.get(window, FitSlot.Equity),
    debt: fits.get(window, FitSlot.Debt),
    ddRiskNeutral,
    assetVol: fits.get(window, isMle ? FitSlot.KmvVol : FitSlot.AssetVol),
    equityLevel: fits.get(window, FitSlot.EquityLevel),
    levelDistance: fits.get(window, FitSlot.LevelDistance),
    observations: isSnapshot ? Infinity : fits.get(window, FitSlot.Rows),
    equityVol: isSnapshot ? fits.get(window, FitSlot.GivenEquityVol) : fits.get(window, FitSlot.EquityVol),
    // A firm without debt has a fit even where its equity series is too short or too flat to give a change.
    equityChange: fits.get(window, FitSlot.EquityChange) || 0,
    years: fits.get(window, FitSlot.ChangeYears) || 0,
    netIncome: numberOn(rows.netIncome, row),
    totalAssets: numberOn(rows.totalAssets, row),
    totalLiabilities: numberOn(rows.totalLiabilities, row),
  };
}

/** `own` are the fits of the user's model, and `basis` those of `fitBasis`. */
export function forecastFits(own: Fits, basis: Fits, rows: RowsWithAccounts, request: ForecastRequest): Forecasts {
  const found: Forecasts = { inputs: [], forecasts: [], flags: [] };
  for (let window = 0; window < own.count; window++) {
    const facts = own.hasNumbers(window) ? readBasis(basis, window, rows) : undefined;
    if (facts?.netIncome !== undefined) facts.netIncome -= (request.rateChanges?.[window] ?? 0) * facts.debt;
    const inputs = facts && forecastInputs(facts, request.debtBasisOf(window));
    const years = Math.max(request.years, own.get(window, FitSlot.Maturity));
    const cds = request.cds && { ...request.cds, rate: own.get(window, FitSlot.Rate) };
    const lack = !facts && own.hasNumbers(window) ? FlagBit.NoForecast : 0;
    found.inputs.push(inputs);
    found.forecasts.push(inputs && builtInForecast(facts, inputs, { years, usd: request.usd, cds }));
    found.flags.push(facts?.observations === Infinity ? FlagBit.Snapshot : lack);
  }
  return found;
}
