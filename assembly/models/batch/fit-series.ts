/** One window's fit, from its rows to its record. */
import { FitSlot, FlagBit, Outcome, RequestSlot } from '../../../src/core/kernel/protocol';
import { Dividends } from '../../estimate/dividends';
import { EquityMoves, publishEquityVol } from '../../estimate/equity-moves';
import { applyReturns } from '../../estimate/equity-steps';
import { Estimate } from '../../estimate/estimate';
import { Observations } from '../../estimate/observations';
import { Window } from '../../estimate/window';
import { copyVector, Vector, viewOf } from '../../math/vector';
import { kmvDriftBias } from '../merton/start';
import { createModel } from '../registry';
import { publishFit } from '../valuer';
import { logVolatilityError } from './intervals';

/**
 * Restates the steps that are not true returns, and records the statistics of equity that need no model. Returns its
 * `FlagBit`s.
 */
function inspectEquity(series: Observations, changeRow: i32, request: Vector, record: Vector): i32 {
  const last = series.rows - 1;
  let flags = applyReturns(series) ? 0 : FlagBit.ReturnsIgnored;
  const moves = new EquityMoves(series);
  flags |= moves.flags(0, last, series.flatSteps);
  if (flags & FlagBit.EquityJump && request[RequestSlot.IncludeEquityJumps] == 0.0) moves.dropJumps();
  record[FitSlot.Years] = series.time[last] - series.time[0];
  publishEquityVol(moves.total, moves.squares, <f64>last, record[FitSlot.Years], record);
  record[FitSlot.EquityChange] = series.logChange(changeRow, last);
  record[FitSlot.EquityLevel] = series.equity[last] * Math.exp(-moves.later / <f64>series.rows);
  return flags;
}

function publishPath(window: Window, dividends: Dividends | null, lastAsset: f64, path: Vector): void {
  const rows = window.series.rows;
  const assets = window.assets();
  for (let row = 0; dividends && row < rows; row++) assets[row] += dividends.setAside[row];
  assets[rows - 1] = lastAsset;
  copyVector(path, assets, rows);
  copyVector(viewOf(path, rows), window.stepReturns(), rows - 1);
  copyVector(viewOf(path, 2 * rows), window.series.time, rows);
}

/**
 * Returns an `Outcome`. `path`, unless it is null, receives three runs as long as the rows: the assets, the steps'
 * returns, and the times.
 */
export function fitSeries(
  parameters: Vector,
  request: Vector,
  series: Observations,
  changeRow: i32,
  record: Vector,
  path: Vector | null,
): i32 {
  const check = series.check();
  if (check != Outcome.Ok) return check;
  const flags = inspectEquity(series, changeRow, request, record);
  const yields = series.dividendYield;
  const dividends = yields ? new Dividends(series, yields) : null;

  const model = createModel(parameters);
  const window = new Window(series, request[RequestSlot.IncludeDebtChanges] != 0.0);
  const estimate = new Estimate(request, record);
  const outcome = model.fit(window, estimate);
  record[FitSlot.RowsNeeded] = <f64>estimate.rowsNeeded;
  record[FitSlot.Flags] = <f64>(outcome == Outcome.Ok ? flags | estimate.flags : flags);
  if (outcome != Outcome.Ok) return outcome;

  if (estimate.wantsDrift && !isNaN(estimate.drift) && isNaN(estimate.driftBias)) {
    estimate.driftBias = kmvDriftBias(series, window.includesDebtChanges);
    if (isNaN(estimate.driftBias) && request[RequestSlot.Accrued] != 0.0) return Outcome.NoConvergence;
  }
  if (dividends) estimate.drift += dividends.payout / window.lastAsset();
  publishFit(model, estimate, window.points.x[window.linkCount], window.lastTerms);
  if (dividends) record[FitSlot.Asset] += dividends.setAside[series.rows - 1];
  if (dividends) record[FitSlot.DividendYield] = dividends.lastYield;
  if (request[RequestSlot.Intervals] != 0.0)
    record[FitSlot.LogVolError] = logVolatilityError(series, window.stepReturns(), record);
  if (path) publishPath(window, dividends, record[FitSlot.Asset], path);
  return Outcome.Ok;
}
