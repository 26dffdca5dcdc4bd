/**
 * The textbook drift holds the debt's face still and discounts it at each day's rate. So it counts a change of rates
 * as a return, and misses the interest that the debt earns: for a bank, several deviations of its assets.
 * The accrued drift values both ends of a step at the later row's debt, rate and maturity, and lets the debt earn
 * interest. That shifts ln e at the start of each step, and this file finds how far x moves there.
 */
import { Points } from '../../estimate/points';
import { Window } from '../../estimate/window';
import { HALF, lanes, loadPair, multiplyAdd, ONE, splatOnce, sumLanes, Vector } from '../../math/vector';
import { ImpliedPath, WILD_STEP } from './implied-path';
import { mertonAt } from './merton';

/** Up to this shift, two terms of Taylor's series leave an error under 5e-9 of dx/dln e. Few days' shifts are larger. */
export const SMALL_SHIFT: f64 = 3e-3;
const QUICK_PASSES: i32 = 4;

/**
 * How far x moves when ln e does by `shift`, to the second order. `q` is dx/dln e, and `slope` is dx/dln sigma over s^2,
 * which is -h/s. The second derivative is q (1 - q (1 + h/s)).
 */
@inline
export function moveOfX(shift: v128, q: v128, slope: v128): v128 {
  const secondTerm = f64x2.mul(f64x2.sub(lanes(ONE), f64x2.mul(q, f64x2.sub(lanes(ONE), slope))), lanes(HALF));
  return f64x2.mul(f64x2.mul(q, shift), multiplyAdd(secondTerm, shift, lanes(ONE)));
}

/**
 * The textbook drift less the accrued one, for a window that has been fitted. NaN if an inversion fails.
 * At each point, `elasticity` is dx/dln e, and dx/dln sigma is `slope` plus `change` times `bend`.
 */
export function driftBias(
  window: Window,
  sigma: f64,
  elasticity: Vector,
  slope: Vector,
  bend: Vector,
  change: f64,
): f64 {
  const points = window.points;
  const logDebt = window.logDiscountedDebt;
  const maturity = f64x2.splat(window.lastTerms.maturity);
  const inverseVariance = splatOnce(1.0 / (sigma * sigma * window.lastTerms.maturity));
  const limit = splatOnce(SMALL_SHIFT);
  const changes = splatOnce(change);
  let total = f64x2.splat(0.0);
  let others = total;
  for (let link = 0, count = window.linkCount; link < count; link += 2) {
    const weight = loadPair(window.weight, link);
    const debtMove = f64x2.sub(loadPair(logDebt, link + 1), loadPair(logDebt, link));
    const shift = f64x2.sub(f64x2.mul(loadPair(points.rate, link), loadPair(window.step, link)), debtMove);
    const isSmall = v128.and(
      f64x2.le(f64x2.abs(shift), limit),
      v128.and(
        f64x2.eq(loadPair(points.maturity, link), maturity),
        f64x2.eq(loadPair(points.maturity, link + 1), maturity),
      ),
    );
    const sigmaSlope = multiplyAdd(loadPair(bend, link), changes, loadPair(slope, link));
    const move = moveOfX(shift, loadPair(elasticity, link), f64x2.mul(sigmaSlope, inverseVariance));
    total = multiplyAdd(f64x2.add(v128.and(move, isSmall), debtMove), weight, total);
    others = f64x2.add(others, v128.andnot(weight, isSmall));
  }
  const otherCount = <i32>sumLanes(others);
  const otherMoves = otherCount > 0 ? movesByInversion(window, sigma, otherCount) : 0.0;
  return (sumLanes(total) + otherMoves) / window.years - window.lastTerms.rate;
}

/** The sum of the moves of x on the `count` links that Taylor's series does not serve. */
function movesByInversion(window: Window, sigma: f64, count: i32): f64 {
  const fitted = window.points;
  const logDebt = window.logDiscountedDebt;
  const maturity = window.lastTerms.maturity;
  const starts = new Points(count);
  let total = 0.0;
  for (let link = 0, point = 0; point < count; link++) {
    const shift = fitted.rate[link] * window.step[link] - (logDebt[link + 1] - logDebt[link]);
    const isSmall =
      abs(shift) <= SMALL_SHIFT && fitted.maturity[link] == maturity && fitted.maturity[link + 1] == maturity;
    if (isSmall || window.weight[link] == 0.0) continue;
    starts.put(point, fitted.equity[link] * Math.exp(shift), 1.0, 0.0, fitted.maturity[link + 1]);
    starts.x[point++] = fitted.x[link];
    total -= fitted.x[link];
  }
  starts.pad();
  const isSettled = new ImpliedPath(starts).settles(sigma, QUICK_PASSES, WILD_STEP);
  if (!isSettled && !mertonAt(sigma).invert(starts, true)) return NaN;
  for (let point = 0; point < count; point++) total += starts.x[point];
  return total;
}
