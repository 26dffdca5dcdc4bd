/** One window's record as the object that the library returns. The library's `Fit` adds the forecast. */
import type { BatchRows } from '../kernel/fit-call.js';
import { EstimateSlot, FitSlot, FlagBit, Outcome } from '../kernel/protocol.js';
import { explainFailure, type RowLabel } from './fit-failure.js';
import { estimateSlot, priceSlot, type Fits } from './fits.js';
import { flagsOf } from './flags.js';
import { readRisk } from './risk.js';
import { MODELS } from './table.js';
import type { Flag, Params, Risk, Status } from './types.js';

/** Unless `status` is `ok` or `no-debt`, every number is NaN, `params` and `assets` are empty, and `message` says why. */
export interface StructuralFit extends Risk {
  status: Status;
  message?: string;
  flags: Flag[];
  params: Params;
  drift: number;
  /** The `estimated` drift less the `accrued` one, where the first was asked for. */
  driftBias?: number;
  /** On the last row. */
  asset: number;
  /** Annual standard deviation of log assets on the last row, jumps included; the scale sigma in the stable model. */
  assetVol: number;
  /** The annual volatility of equity's restated log-returns, and their sum over the last year. NaN and 0 for a lone row. */
  equityVol: number;
  equityChange: number;
  /** On the last row, if the series has any. */
  dividendYield?: number;
  /** The log-likelihood of the equity series, without any penalty. */
  logLikelihood?: number;
  /** Akaike's criterion: lower is better among models fitted to the same rows. */
  aic?: number;
  /** How much of the estimate comes from the prior, from 0 to 1. Absent in a fit without one. */
  priorShare?: number;
  /** By parameter, and for `drift`. Absent for a parameter that is fixed, on a bound or not identified. */
  standardErrors?: Params;
  intervals?: Record<string, { low: number; high: number }>;
  horizons?: (Risk & { horizon: number })[];
  /** The implied asset value on every row, up to the one on which a `stale` fit ends. */
  assets: Float64Array;
  /** The log-returns that were fitted, one fewer than `assets`: without borrowing, share issues and the like. */
  assetReturns: Float64Array;
}

const NO_ASSETS = new Float64Array(0);

export function failedFit(status: Exclude<Status, 'ok'>, message: string, flags: Flag[] = []): StructuralFit {
  return {
    status,
    message,
    flags,
    params: {},
    drift: NaN,
    asset: NaN,
    assetVol: NaN,
    equityVol: NaN,
    equityChange: NaN,
    dd: NaN,
    pd: NaN,
    ddRiskNeutral: NaN,
    pdRiskNeutral: NaN,
    spread: NaN,
    assets: NO_ASSETS,
    assetReturns: NO_ASSETS,
  };
}

/** Adds the parameters, and whatever the method knows of their uncertainty. */
function addEstimates(fit: StructuralFit, fits: Fits): void {
  const { records: record, request } = fits;
  const errors: Params = {};
  MODELS[request.model].parameters.forEach(({ name }, parameter) => {
    const at = estimateSlot(parameter, 0);
    if (!Number.isNaN(record[at + EstimateSlot.Value])) fit.params[name] = record[at + EstimateSlot.Value];
    if (!Number.isNaN(record[at + EstimateSlot.Error])) errors[name] = record[at + EstimateSlot.Error];
    if (Number.isNaN(record[at + EstimateSlot.Low])) return;
    fit.intervals ??= {};
    fit.intervals[name] = { low: record[at + EstimateSlot.Low], high: record[at + EstimateSlot.High] };
  });
  if (!Number.isNaN(record[FitSlot.DriftError])) errors.drift = record[FitSlot.DriftError];
  if (!Number.isNaN(record[FitSlot.PriorShare])) fit.priorShare = record[FitSlot.PriorShare];
  if (Number.isNaN(record[FitSlot.LogLikelihood])) return;
  fit.logLikelihood = record[FitSlot.LogLikelihood];
  fit.aic = fits.aic(0);
  fit.standardErrors = errors;
}

/** `fits` has one window. `otherFlags` are the `FlagBit`s that the caller has found. */
export function readFit(fits: Fits, rows: BatchRows, label: RowLabel, otherFlags: number): StructuralFit {
  let flags = otherFlags | fits.flags(0, 0);
  if (!fits.hasNumbers(0)) {
    const { status, message } = explainFailure(fits, 0, rows, label);
    return failedFit(status, message, flagsOf(flags));
  }
  const { records: record, request, paths } = fits;
  const horizons = request.options.horizons?.map((horizon, at) => {
    flags |= fits.flags(0, at + 1) & FlagBit.NegativeSpread;
    return { horizon, ...readRisk(record, priceSlot(at + 1, 0)) };
  });
  const fit: StructuralFit = {
    status: record[FitSlot.Outcome] === Outcome.NoDebt ? 'no-debt' : 'ok',
    flags: flagsOf(flags),
    params: {},
    drift: record[FitSlot.Drift],
    asset: record[FitSlot.Asset],
    assetVol: record[FitSlot.AssetVol],
    equityVol: record[FitSlot.EquityVol],
    equityChange: record[FitSlot.EquityChange],
    ...readRisk(record, priceSlot(0, 0)),
    assets: paths[0]?.assets ?? NO_ASSETS,
    assetReturns: paths[0]?.returns ?? NO_ASSETS,
  };
  if (!Number.isNaN(record[FitSlot.DividendYield])) fit.dividendYield = record[FitSlot.DividendYield];
  if (!Number.isNaN(record[FitSlot.DriftBias])) fit.driftBias = record[FitSlot.DriftBias];
  if (horizons) fit.horizons = horizons;
  addEstimates(fit, fits);
  return fit;
}
