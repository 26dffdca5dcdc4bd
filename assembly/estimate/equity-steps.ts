/** Share issues, buy-backs and mergers move the market cap, and are no returns. The shareholder's return tells them apart. */
import { copyOf } from '../math/vector';
import { Observations } from './observations';

/** Ordinary dividends and vendors' rounding stay within this, so a window without a real step keeps its numbers. */
const LEAST_STEP: f64 = 0.02;
/** A mismatch below the first is under half of a move above the second, in logs too. */
const SMALL_MISMATCH: f64 = 4e-4;
const CLEAR_MOVE: f64 = 1e-3;

/** One plus the shareholder's return over a step. NaN if it is missing, as are CRSP's codes of -66 and below. */
@inline
export function growthOver(series: Observations, step: i32): f64 {
  const returns = series.equityReturn;
  const growth = returns ? 1.0 + returns[step + 1] : NaN;
  return growth > 0.0 && growth < Infinity ? growth : NaN;
}

/** Counts that prove, for nearly every column of true returns, what `returnsMatch` would need medians for. */
@final
export class Agreement {
  known: i32 = 0;
  close: i32 = 0;
  moving: i32 = 0;


  @inline
  add(series: Observations, step: i32): void {
    const before = series.equity[step];
    const now = series.equity[step + 1];
    const growth = growthOver(series, step);
    if (isNaN(growth)) return;
    this.known++;
    this.close += <i32>(abs(growth * before - now) < SMALL_MISMATCH * now);
    this.moving += <i32>(abs(now - before) > CLEAR_MOVE * before);
  }
}

export function provesMatch(known: i32, close: i32, moving: i32): bool {
  return known == 0 || 2 * min(close, moving) > known;
}

function median(values: Float64Array): f64 {
  values.sort();
  return 0.5 * (values[(values.length - 1) >> 1] + values[values.length >> 1]);
}

/** False for a column in per cent or of something else: its median mismatch is over half of the cap's median move. */
function returnsMatch(series: Observations): bool {
  const counts = new Agreement();
  for (let step = 0; step < series.rows - 1; step++) counts.add(series, step);
  if (provesMatch(counts.known, counts.close, counts.moving)) return true;
  const mismatches = new Float64Array(counts.known);
  const moves = new Float64Array(counts.known);
  for (let step = 0, at = 0; step < series.rows - 1; step++) {
    const growth = growthOver(series, step);
    if (isNaN(growth)) continue;
    const move = Math.log(series.equity[step + 1] / series.equity[step]);
    mismatches[at] = abs(Math.log(growth) - move);
    moves[at++] = abs(move);
  }
  return median(mismatches) <= 0.5 * median(moves);
}

/** Makes a step's return start from `opening`, and not from the equity of the row before. */
export function restateStep(series: Observations, step: i32, opening: f64): void {
  if (series.restatedSteps++ == 0) series.opening = copyOf(series.equity, series.rows);
  series.opening[step] = opening;
}

/** Starts each step that is no return from the equity that the shareholder's return implies. */
export function restateSteps(series: Observations): void {
  for (let step = 0; series.equityReturn && step < series.rows - 1; step++) {
    const implied = series.equity[step + 1] / growthOver(series, step);
    const isFar = abs(implied - series.equity[step]) > LEAST_STEP * series.equity[step];
    if (isFar && implied < Infinity) restateStep(series, step, implied);
  }
}

/** Restates the steps, or drops returns that do not match the market cap. False if it drops them. */
export function applyReturns(series: Observations): bool {
  if (!series.equityReturn) return true;
  const isMatch = returnsMatch(series);
  if (isMatch) restateSteps(series);
  else series.equityReturn = null;
  return isMatch;
}
