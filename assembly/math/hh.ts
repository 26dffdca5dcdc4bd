/**
 * The repeated integrals of the normal density: Hh_-1(x) = exp(-x^2/2), Hh_0(x) = sqrt(2 pi) N(-x), and
 * i Hh_i = Hh_(i-2) - x Hh_(i-1). They are handled as ratios r_i = Hh_i/Hh_(i-1), which neither overflow nor underflow.
 */
import { millsRatio } from './normal';
import { Vector } from './vector';

/** Going up in i multiplies errors by about exp(2 x sqrt(i)), so it is safe only to this value of x sqrt(i). */
const FORWARD_REACH: f64 = 2.5;
/** Going down shrinks them at the same pace. This much of x sqrt(i) turns a rough start into an exact ratio. */
const RUN_UP: f64 = 14.0;

/** The root of r (x + order r) = 1, which is at least r_order. */
export function hhRatioBound(x: f64, order: f64): f64 {
  const root = Math.sqrt(x * x + 4.0 * order);
  return x > 0.0 ? 2.0 / (x + root) : (root - x) / (2.0 * order);
}

/** Sets `ratios[i]` to r_i for i from 1 to `last`. */
export function fillHhRatios(x: f64, last: i32, ratios: Vector): void {
  const rootLast = Math.sqrt(<f64>last);
  if (!(x * rootLast > FORWARD_REACH)) {
    let ratio = millsRatio(x);
    for (let i = 1; i <= last; i++) ratios[i] = ratio = (1.0 / ratio - x) / <f64>i;
    return;
  }
  const rootStart = rootLast + RUN_UP / x;
  const start = <i32>(rootStart * rootStart) + 12;
  let ratio = hhRatioBound(x, <f64>start + 1.5);
  for (let i = start; i >= 1; i--) {
    ratio = 1.0 / (x + <f64>(i + 1) * ratio);
    if (i <= last) ratios[i] = ratio;
  }
}
