/** What is left of exp after its first terms, divided so that each is smooth through zero. */
import { EXP_SERIES } from './coefficients';
import { expPair } from './exp-log';
import { firstLane, lanes, ONE, twelveTerms } from './vector';

/** The range of `EXP_SERIES`. */
const SERIES_REACH: usize = memory.data<f64>([0.3465]);

/** (exp(x) - 1)/x in both lanes, within 2e-15 relative. */
@inline
export function expRatioPair(x: v128): v128 {
  const series = twelveTerms(EXP_SERIES, x);
  const isNear = f64x2.lt(f64x2.abs(x), lanes(SERIES_REACH));
  if (i64x2.all_true(isNear)) return series;
  return v128.bitselect(series, f64x2.div(f64x2.sub(expPair(x), lanes(ONE)), x), isNear);
}

/** (exp(x) - 1)/x. */
export function expRatio(x: f64): f64 {
  return firstLane(expRatioPair(f64x2.splat(x)));
}

const EXCESS_SERIES: usize = memory.data<f64>([
  1.0 / 2.0,
  1.0 / 6.0,
  1.0 / 24.0,
  1.0 / 120.0,
  1.0 / 720.0,
  1.0 / 5040.0,
  1.0 / 40320.0,
  1.0 / 362880.0,
  1.0 / 3628800.0,
  1.0 / 39916800.0,
  1.0 / 479001600.0,
  1.0 / 6227020800.0,
]);

/** (exp(x) - 1 - x)/x^2 in both lanes, within 1e-14 relative. */
@inline
export function expExcessPair(x: v128): v128 {
  const series = twelveTerms(EXCESS_SERIES, x);
  const isNear = f64x2.lt(f64x2.abs(x), lanes(SERIES_REACH));
  if (i64x2.all_true(isNear)) return series;
  return v128.bitselect(series, f64x2.div(f64x2.sub(f64x2.sub(expPair(x), lanes(ONE)), x), f64x2.mul(x, x)), isNear);
}

/** (exp(x) - 1 - x)/x^2. */
export function expExcess(x: f64): f64 {
  return firstLane(expExcessPair(f64x2.splat(x)));
}
