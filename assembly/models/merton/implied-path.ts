import { Points } from '../../estimate/points';
import { expPair } from '../../math/exp-log';
import { normalPdfPair, scaledCdfPair } from '../../math/normal';
import {
  firstLane,
  HALF,
  lanes,
  loadPair,
  multiplyAdd,
  newScratch,
  ONE,
  secondLane,
  splatOnce,
  storePair,
  Vector,
} from '../../math/vector';

/** Steps of x, as `refine` measures them: too large for Halley's method to be trusted, and small enough to stop. */
export const WILD_STEP: f64 = 0.9;
export const SETTLED_STEP: f64 = 5e-4;

/** Beyond this d2, n(d1) is below 1e-12 and the put below 1e-14 of s, so both are taken as zero. */
const RISKLESS_DISTANCE: usize = memory.data<f64>([7.5]);

/**
 * Merton's implied x at every point, and how it moves with t = ln sigma while equity is held.
 * With the hazard h = n(d1)/N(d1): dx/dt = -h s, dd1/dt = -(h + d2) and dh/dd1 = -h (d1 + h).
 */
@final
export class ImpliedPath {
  /** The first and second derivatives of x in t. */
  readonly slope: Vector = newScratch(this.points.count);
  readonly bend: Vector = newScratch(this.points.count);
  /** The same for ln N(d1). */
  readonly deltaSlope: Vector = newScratch(this.points.count);
  readonly deltaBend: Vector = newScratch(this.points.count);
  /** N(d1). */
  readonly delta: Vector = newScratch(this.points.count);
  /** dx/dln e = e/(exp(x) N(d1)). */
  readonly elasticity: Vector = newScratch(this.points.count);
  private readonly rootMaturity: Vector = newScratch(this.points.count);
  private readonly inverseRootMaturity: Vector = newScratch(this.points.count);
  /** Handed from stage to stage: d1, n(d1), exp(x) and N(d2). */
  private readonly d1: Vector = newScratch(this.points.count);
  private readonly density: Vector = newScratch(this.points.count);
  private readonly asset: Vector = newScratch(this.points.count);
  private readonly exercise: Vector = newScratch(this.points.count);

  constructor(readonly points: Points) {
    this.takeRootsOfMaturities();
  }

  /**
   * One Halley step on every x. Returns the largest step, measured against the width over which the price bends:
   * x is left with an error of about its cube, and the derivatives with its square. Infinite if any step failed.
   * It is three short loops because the processor can overlap their iterations, which it cannot in one long loop.
   */
  refine(sigma: f64): f64 {
    this.findDensities(sigma);
    this.findProbabilities(sigma);
    return this.step(sigma);
  }

  /** Refines until x has settled. False if that takes more than `passes`, or if a step is as large as `wildest`. */
  settles(sigma: f64, passes: i32, wildest: f64): bool {
    for (let pass = 0; pass < passes; pass++) {
      const step = this.refine(sigma);
      if (step < SETTLED_STEP) return true;
      if (!(step < wildest)) break;
    }
    return false;
  }

  /** Makes `elasticity` follow a last, small change of ln sigma. */
  advanceElasticity(change: f64): Vector {
    const first = f64x2.splat(change);
    const second = splatOnce(0.5 * change * change);
    for (let i = 0, count = this.points.count; i < count; i += 2) {
      const slope = f64x2.add(loadPair(this.slope, i), loadPair(this.deltaSlope, i));
      const bend = f64x2.add(loadPair(this.bend, i), loadPair(this.deltaBend, i));
      const growth = expPair(multiplyAdd(bend, second, f64x2.mul(slope, first)));
      storePair(this.elasticity, i, f64x2.div(loadPair(this.elasticity, i), growth));
    }
    return this.elasticity;
  }

  private takeRootsOfMaturities(): void {
    let maturity = f64x2.splat(NaN);
    let root = maturity;
    let inverseRoot = maturity;
    for (let i = 0, count = this.points.count; i < count; i += 2) {
      const next = loadPair(this.points.maturity, i);
      if (v128.any_true(f64x2.ne(next, maturity))) {
        maturity = next;
        root = f64x2.sqrt(maturity);
        inverseRoot = f64x2.div(lanes(ONE), root);
      }
      storePair(this.rootMaturity, i, root);
      storePair(this.inverseRootMaturity, i, inverseRoot);
    }
  }

  private findDensities(sigma: f64): void {
    const xs = this.points.x;
    const roots = this.rootMaturity;
    const inverseRoots = this.inverseRootMaturity;
    const d1s = this.d1;
    const densities = this.density;
    const assets = this.asset;
    const count = this.points.count;
    const halfSigma = splatOnce(0.5 * sigma);
    const inverseSigma = splatOnce(1.0 / sigma);
    for (let i = 0; i < count; i += 2) {
      const centre = f64x2.mul(loadPair(xs, i), f64x2.mul(inverseSigma, loadPair(inverseRoots, i)));
      const halfS = f64x2.mul(halfSigma, loadPair(roots, i));
      const d1 = f64x2.add(centre, halfS);
      storePair(d1s, i, d1);
      if (i64x2.all_true(f64x2.gt(f64x2.sub(centre, halfS), lanes(RISKLESS_DISTANCE)))) {
        storePair(densities, i, f64x2.splat(0.0));
      } else {
        storePair(densities, i, normalPdfPair(d1));
      }
    }
    for (let i = 0; i < count; i += 2) storePair(assets, i, expPair(loadPair(xs, i)));
  }

  private findProbabilities(sigma: f64): void {
    const roots = this.rootMaturity;
    const d1s = this.d1;
    const densities = this.density;
    const assets = this.asset;
    const deltas = this.delta;
    const exercises = this.exercise;
    const sigmas = f64x2.splat(sigma);
    for (let i = 0, count = this.points.count; i < count; i += 2) {
      const d1 = loadPair(d1s, i);
      const d2 = f64x2.sub(d1, f64x2.mul(sigmas, loadPair(roots, i)));
      const one = lanes(ONE);
      if (i64x2.all_true(f64x2.gt(d2, lanes(RISKLESS_DISTANCE)))) {
        storePair(deltas, i, one);
        storePair(exercises, i, one);
        continue;
      }
      const density = loadPair(densities, i);
      storePair(deltas, i, scaledCdfPair(d1, one, density));
      // n(d2) = exp(x) n(d1) saves an exponential.
      storePair(exercises, i, scaledCdfPair(d2, one, f64x2.mul(loadPair(assets, i), density)));
    }
  }

  private step(sigma: f64): f64 {
    const points = this.points;
    const sigmas = f64x2.splat(sigma);
    const inverseSigma = splatOnce(1.0 / sigma);
    let largest = f64x2.splat(0.0);
    let total = largest;
    for (let i = 0, count = points.count; i < count; i += 2) {
      const one = lanes(ONE);
      const inverseS = f64x2.mul(inverseSigma, loadPair(this.inverseRootMaturity, i));
      const asset = loadPair(this.asset, i);
      const delta = loadPair(this.delta, i);
      const density = loadPair(this.density, i);
      const exposure = f64x2.mul(asset, delta);
      const equity = loadPair(points.equity, i);
      const shortfall = f64x2.sub(f64x2.add(loadPair(this.exercise, i), equity), exposure);
      const inverseExposure = f64x2.div(one, exposure);
      const newton = f64x2.mul(shortfall, inverseExposure);
      const oldHazard = f64x2.mul(f64x2.mul(asset, density), inverseExposure);
      const strain = f64x2.mul(newton, multiplyAdd(oldHazard, inverseS, one));
      const step = f64x2.div(newton, multiplyAdd(strain, lanes(HALF), one));
      storePair(points.x, i, f64x2.add(loadPair(points.x, i), step));
      total = f64x2.add(total, step);
      storePair(this.elasticity, i, f64x2.mul(f64x2.mul(equity, inverseExposure), f64x2.sub(one, strain)));

      const d1 = loadPair(this.d1, i);
      const shift = f64x2.mul(step, inverseS);
      const fade = f64x2.mul(f64x2.add(d1, oldHazard), shift);
      largest = f64x2.pmax(largest, f64x2.pmax(f64x2.abs(fade), f64x2.abs(strain)));
      const meanDensity = f64x2.mul(density, f64x2.sub(one, f64x2.mul(f64x2.mul(d1, shift), lanes(HALF))));
      storePair(this.delta, i, multiplyAdd(meanDensity, shift, delta));

      const s = f64x2.mul(sigmas, loadPair(this.rootMaturity, i));
      const hazard = f64x2.mul(oldHazard, f64x2.sub(one, fade));
      const reach = f64x2.add(f64x2.add(d1, shift), hazard);
      const d1Slope = f64x2.sub(s, reach);
      const hazardFall = f64x2.mul(f64x2.mul(hazard, reach), d1Slope);
      const d1Bend = f64x2.add(hazardFall, reach);
      storePair(this.slope, i, f64x2.neg(f64x2.mul(hazard, s)));
      storePair(this.bend, i, f64x2.mul(f64x2.sub(hazardFall, hazard), s));
      storePair(this.deltaSlope, i, f64x2.mul(hazard, d1Slope));
      storePair(this.deltaBend, i, f64x2.sub(f64x2.mul(hazard, d1Bend), f64x2.mul(hazardFall, d1Slope)));
    }
    return isFinite(firstLane(total) + secondLane(total)) ? max(firstLane(largest), secondLane(largest)) : Infinity;
  }
}

/** Predicts every x after ln sigma moves by `change`, from its first two derivatives. */
export function advance(points: Points, slope: Vector, bend: Vector, change: f64): void {
  const values = points.x;
  const first = f64x2.splat(change);
  const second = splatOnce(0.5 * change * change);
  for (let i = 0, count = points.count; i < count; i += 2) {
    const linear = multiplyAdd(loadPair(slope, i), first, loadPair(values, i));
    storePair(values, i, multiplyAdd(loadPair(bend, i), second, linear));
  }
}
