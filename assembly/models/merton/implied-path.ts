import { Points } from '../../estimate/points';
import { expPair } from '../../math/exp-log';
import { normalPdfPair, scaledCdfPair } from '../../math/normal';
import {
  firstLane,
  HALF,
  lanes,
  loadPair,
  multiplyAdd,
  newVector,
  ONE,
  secondLane,
  storePair,
  Vector,
} from '../../math/vector';

/**
 * Merton's implied x at every point, and how it moves with t = ln sigma while equity is held.
 * With the hazard h = n(d1)/N(d1): dx/dt = -h s, dd1/dt = -(h + d2) and dh/dd1 = -h (d1 + h).
 */
@final
export class ImpliedPath {
  /** The first and second derivatives of x in t. */
  readonly slope: Vector;
  readonly bend: Vector;
  /** The same for ln N(d1). */
  readonly deltaSlope: Vector;
  readonly deltaBend: Vector;
  /** N(d1). */
  readonly delta: Vector;
  private readonly rootMaturity: Vector;

  constructor(private readonly points: Points) {
    const count = points.count;
    this.slope = newVector(count);
    this.bend = newVector(count);
    this.deltaSlope = newVector(count);
    this.deltaBend = newVector(count);
    this.delta = newVector(count);
    this.rootMaturity = newVector(count);
    for (let i = 0; i < count; i += 2) storePair(this.rootMaturity, i, f64x2.sqrt(loadPair(points.maturity, i)));
  }

  /**
   * One Halley step on every x. Returns the largest step, measured against the width over which the price bends:
   * x is left with an error of about its cube, and the derivatives with its square. Infinite if any step failed.
   */
  refine(sigma: f64): f64 {
    const points = this.points;
    const sigmas = f64x2.splat(sigma);
    const zero = f64x2.splat(0.0);
    let largest = zero;
    let total = zero;
    for (let i = 0, count = points.count; i < count; i += 2) {
      const one = lanes(ONE);
      const x = loadPair(points.x, i);
      const s = f64x2.mul(sigmas, loadPair(this.rootMaturity, i));
      const inverseS = f64x2.div(one, s);
      const d1 = multiplyAdd(x, inverseS, f64x2.mul(s, lanes(HALF)));
      const d2 = f64x2.sub(d1, s);

      const asset = expPair(x);
      const density = normalPdfPair(d1);
      const delta = scaledCdfPair(d1, one, density);
      const exercise = scaledCdfPair(d2, one, f64x2.mul(asset, density));
      const exposure = f64x2.mul(asset, delta);
      const shortfall = f64x2.sub(f64x2.add(exercise, loadPair(points.equity, i)), exposure);
      const inverseExposure = f64x2.div(one, exposure);
      const newton = f64x2.mul(shortfall, inverseExposure);
      const oldHazard = f64x2.mul(f64x2.mul(asset, density), inverseExposure);
      const convexity = multiplyAdd(oldHazard, inverseS, one);
      const step = f64x2.div(newton, multiplyAdd(f64x2.mul(newton, lanes(HALF)), convexity, one));
      storePair(points.x, i, f64x2.add(x, step));

      const shift = f64x2.mul(step, inverseS);
      const fade = f64x2.mul(f64x2.add(d1, oldHazard), shift);
      const size = f64x2.pmax(f64x2.abs(fade), f64x2.abs(f64x2.mul(newton, convexity)));
      largest = f64x2.pmax(largest, size);
      total = f64x2.add(total, step);

      const hazard = f64x2.mul(oldHazard, f64x2.sub(one, fade));
      const reach = f64x2.add(f64x2.add(d1, shift), hazard);
      const d1Slope = f64x2.sub(s, reach);
      const hazardFall = f64x2.mul(f64x2.mul(hazard, reach), d1Slope);
      const d1Bend = f64x2.add(hazardFall, reach);
      storePair(this.delta, i, multiplyAdd(density, shift, delta));
      storePair(this.slope, i, f64x2.neg(f64x2.mul(hazard, s)));
      storePair(this.bend, i, f64x2.mul(f64x2.sub(hazardFall, hazard), s));
      storePair(this.deltaSlope, i, f64x2.mul(hazard, d1Slope));
      storePair(this.deltaBend, i, f64x2.sub(f64x2.mul(hazard, d1Bend), f64x2.mul(hazardFall, d1Slope)));
    }
    return isFinite(firstLane(total) + secondLane(total)) ? max(firstLane(largest), secondLane(largest)) : Infinity;
  }

  /** Predicts every x after ln sigma moves by `change`. */
  advance(change: f64): void {
    const x = this.points.x;
    const first = f64x2.splat(change);
    const second = f64x2.splat(0.5 * change * change);
    for (let i = 0, count = this.points.count; i < count; i += 2) {
      const linear = multiplyAdd(loadPair(this.slope, i), first, loadPair(x, i));
      storePair(x, i, multiplyAdd(loadPair(this.bend, i), second, linear));
    }
  }
}
