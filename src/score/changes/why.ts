/**
 * Splits a move in the forecast among its causes. The built-in forecast is recomputed for every mix of old and new
 * inputs. A factor's part is its Shapley value: its effect on the log of the PD, averaged over all orders of change.
 * The report runs this file and split.ts in the browser, so neither may import a Node module.
 */
import { builtInCurve } from '../../core/forecast/built-in.js';
import { cumulativePd } from '../../core/forecast/curve.js';
import { forecastInputs, type ForecastBasis, type ForecastInputs } from '../../core/forecast/inputs.js';
import { callMixAssets, callShapley, type ScoredFirm } from '../../core/kernel/model-kernel.js';
import { Cause } from '../../core/kernel/protocol.js';
import { DEBT_BASES, type DebtBasis } from '../../debt-basis.js';
import { hasFlag, isDefaulted } from '../files/flags.js';
import type { ScoreRow } from '../files/read-scores.js';

/** The causes of a move in the forecast. `other` stands for the rate, the window's rows, the debt's basis and the horizon. */
export const WHY_FACTORS = ['equity', 'debt', 'volatility', 'return', 'profit', 'other'] as const;
export type WhyFactor = (typeof WHY_FACTORS)[number];

/** The columns of a score that explain its forecast. */
export interface ForecastFacts {
  equity: number;
  debt: number;
  forecastSigma: number;
  forecastReturn: number;
  /** NaN without accounts. */
  forecastProfit: number;
  rate: number;
  /** Infinite for a snapshot, which is solved from one row. */
  observations: number;
  horizon: number;
  debtBasis: string;
}

/** A mix is a set of factors that have changed, with a bit for each. */
const [EQUITY, DEBT, VOLATILITY, RETURN, PROFIT, OTHER] = WHY_FACTORS.map((_, at) => 1 << at);
/** A row whose PD cannot be reproduced within this relative error was not made by the built-in forecast. */
const TOLERANCE = 5e-4;

export function forecastFacts({ rows, row }: ScoreRow): ForecastFacts {
  return {
    equity: rows.equity[row],
    debt: rows.debt[row],
    forecastSigma: rows.forecastSigma[row],
    forecastReturn: rows.forecastReturn[row],
    forecastProfit: rows.forecastProfit[row],
    rate: rows.rate[row],
    observations: hasFlag(rows, row, 'snapshot') ? Infinity : rows.observations[row],
    horizon: rows.horizon[row],
    debtBasis: rows.debtBasis[row],
  };
}

/** Whether the row claims a built-in forecast, and has the columns that it is made from. */
function isExplained({ rows, row }: ScoreRow): boolean {
  if (rows.forecastTier[row] === 'trained' || isDefaulted(rows, row)) return false;
  const isKnown = Number.isFinite(rows.forecastReturn[row] + rows.equity[row] + rows.debt[row] + rows.horizon[row]);
  return isKnown && rows.pdForecast[row] > 0 && DEBT_BASES.includes(rows.debtBasis[row] as DebtBasis);
}

/** The firm as the forecast's own fit sees it: Merton's at maturity 1, without dividends. */
function mertonFirm({ equity, debt, forecastSigma, rate }: ForecastFacts): ScoredFirm {
  return { parameters: [forecastSigma], score: [equity, debt, equity + debt, rate, rate, 1, 0, NaN] };
}

/** The forecast's inputs for one mix. The caller adds the return and the profit, which play no part in the distance. */
function marketInputs(before: ForecastFacts, after: ForecastFacts, mix: number, assets: Float64Array): ForecastInputs {
  const { equity } = mix & EQUITY ? after : before;
  const { debt } = mix & DEBT ? after : before;
  const { forecastSigma: assetVol } = mix & VOLATILITY ? after : before;
  const { rate, observations, debtBasis } = mix & OTHER ? after : before;
  // Equity, debt and volatility have the same bits here as in the kernel's `Cause`.
  const asset = assets[(mix & (EQUITY | DEBT | VOLATILITY)) | (rate === before.rate ? 0 : 1 << Cause.Rate)];
  const ddRiskNeutral = debt > 0 && assetVol > 0 ? (Math.log(asset / debt) + rate) / assetVol - assetVol / 2 : Infinity;
  const basis = { equity, debt, assetVol, ddRiskNeutral, observations, equityVol: NaN, equityChange: NaN, years: NaN };
  return forecastInputs(basis as ForecastBasis, debtBasis as DebtBasis);
}

function changedFactors(before: ForecastFacts, after: ForecastFacts): number {
  const bit = (earlier: unknown, later: unknown, factor: number): number => (Object.is(earlier, later) ? 0 : factor);
  return (
    bit(before.equity, after.equity, EQUITY) |
    bit(before.debt, after.debt, DEBT) |
    bit(before.forecastSigma, after.forecastSigma, VOLATILITY) |
    bit(before.forecastReturn, after.forecastReturn, RETURN) |
    bit(before.forecastProfit, after.forecastProfit, PROFIT) |
    bit(before.rate, after.rate, OTHER) |
    bit(before.observations, after.observations, OTHER) |
    bit(before.horizon, after.horizon, OTHER) |
    bit(before.debtBasis, after.debtBasis, OTHER)
  );
}

/** The log of the PD for every mix of the factors in `whole`. Other mixes get 0. */
function logPds(before: ForecastFacts, after: ForecastFacts, whole: number): number[] {
  const assets = callMixAssets('merton', mertonFirm(before), mertonFirm(after));
  const known: ForecastInputs[] = [];
  const values = new Array<number>(whole + 1).fill(0);
  for (let mix = 0; mix <= whole; mix++) {
    if (mix & ~whole) continue;
    const inputs = (known[mix & ~(RETURN | PROFIT)] ??= marketInputs(before, after, mix, assets));
    inputs.return = (mix & RETURN ? after : before).forecastReturn;
    const { horizon } = mix & OTHER ? after : before;
    const curve = builtInCurve(inputs, (mix & PROFIT ? after : before).forecastProfit, horizon);
    values[mix] = Math.log(cumulativePd(curve, horizon));
  }
  return values;
}

/**
 * Splits the log of the later forecast over the earlier among `WHY_FACTORS`, for any two rows of a firm. The result is
 * undefined unless both rows pass `isExplained` and their inputs reproduce their forecasts.
 */
export function splitForecast(previous: ScoreRow, latest: ScoreRow): number[] | undefined {
  if (!isExplained(previous) || !isExplained(latest)) return undefined;
  const before = forecastFacts(previous);
  const after = forecastFacts(latest);
  // If no input differs, any move comes from rounding in the file, and is put down to `other`.
  const whole = changedFactors(before, after) || OTHER;
  const values = logPds(before, after, whole);
  const first = Math.log(previous.rows.pdForecast[previous.row]);
  const last = Math.log(latest.rows.pdForecast[latest.row]);
  const misfit = Math.max(Math.abs(values[0] - first), Math.abs(values[whole] - last));
  if (!(misfit < TOLERANCE) || !values.every(Number.isFinite)) return undefined;
  values[0] = first;
  values[whole] = last;
  return callShapley('merton', values, WHY_FACTORS.length);
}
