/**
 * The textbook drift holds the debt's face still and discounts it at each day's rate. So it counts a change of rates
 * as a return, and misses the interest that the debt earns: for a bank, several deviations of its assets.
 * The accrued drift values both ends of a step at the later row's debt and rate, and lets the debt earn interest.
 * Both functions assume one maturity.
 */
import { Points } from '../../estimate/points';
import { Window } from '../../estimate/window';
import { lanes, loadPair, multiplyAdd, ONE, sumLanes } from '../../math/vector';
import { Model } from '../model';
import { ImpliedPath, SETTLED_STEP, WILD_STEP } from './implied-path';

const QUICK_PASSES: i32 = 4;

/** Of a window that has been fitted. NaN if an inversion fails. */
export function accruedDrift(model: Model, window: Window): f64 {
  const series = window.series;
  const fitted = window.points;
  const sigma = model.parameters[0];
  // The start and the end of each step, side by side.
  const ends = new Points(2 * window.returnCount);
  for (let link = 0, step = 0; link < window.linkCount; link++) {
    if (window.weight[link] == 0.0) continue;
    const equity = fitted.equity[link + 1];
    const growth = (series.equity[step + 1] / series.opening[step]) * Math.exp(-series.rate[step] * window.step[link]);
    ends.put(2 * step, equity / growth, 1.0, 0.0, fitted.maturity[0]);
    ends.put(2 * step + 1, equity, 1.0, 0.0, fitted.maturity[0]);
    ends.x[2 * step] = fitted.x[link];
    ends.x[2 * step++ + 1] = fitted.x[link + 1];
  }
  if (!settlesQuickly(ends, sigma) && !model.invert(ends, true)) return NaN;
  let total = 0.0;
  for (let point = 0; point < ends.count; point += 2) total += ends.x[point + 1] - ends.x[point];
  return fitted.rate[window.linkCount] + total / window.years + 0.5 * sigma * sigma;
}

function settlesQuickly(points: Points, sigma: f64): bool {
  const path = new ImpliedPath(points);
  for (let pass = 0; pass < QUICK_PASSES; pass++) {
    const step = path.refine(sigma);
    if (step < SETTLED_STEP) return true;
    if (!(step < WILD_STEP)) break;
  }
  return false;
}

/**
 * The textbook drift less the accrued one, without an inversion. A step's start moves by d = T (r' - r) + r h in ln e,
 * and so by e/(1 + e) times d in x, were the debt riskless. Where it is far from that, the volatility is high too, and
 * the error is small beside it. What is left of d is the debt's share: `debtAccrual` is its sum over the steps.
 */
export function rateBias(debtAccrual: f64, interest: f64, lastRate: f64, years: f64): f64 {
  return (interest - debtAccrual) / years - lastRate;
}

/** `rateBias` of a window in which borrowing is no return. */
export function windowRateBias(window: Window): f64 {
  const points = window.points;
  const maturity = f64x2.splat(points.maturity[0]);
  let accrual = f64x2.splat(0.0);
  let interest = accrual;
  for (let link = 0, count = window.linkCount; link < count; link += 2) {
    const weight = loadPair(window.weight, link);
    const rate = loadPair(points.rate, link);
    const earned = f64x2.mul(f64x2.mul(rate, loadPair(window.step, link)), weight);
    const shift = multiplyAdd(f64x2.mul(f64x2.sub(loadPair(points.rate, link + 1), rate), weight), maturity, earned);
    accrual = f64x2.add(accrual, f64x2.div(shift, f64x2.add(loadPair(points.equity, link), lanes(ONE))));
    interest = f64x2.add(interest, earned);
  }
  return rateBias(sumLanes(accrual), sumLanes(interest), points.rate[window.linkCount], window.years);
}
