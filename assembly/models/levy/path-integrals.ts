import { expPair } from '../../math/exp-log';
import {
  firstLane,
  lanes,
  loadPair,
  multiplyAdd,
  newVector,
  ONE,
  secondLane,
  splatOnce,
  storePair,
  sumLanes,
  Vector,
} from '../../math/vector';
import { ComplexPair } from './complex';
import { Path } from './path';

/** The factors p in J[p] = 1/(2 pi i) Int exp(T kappa(z) - z k) p(z) dz. */
export const enum Factor {
  One,
  /** 1/z */
  Digital,
  /** 1/(z - 1) */
  Share,
  /** 1/(z (z - 1)) */
  Option,
  /** kappa(z)/(z (z - 1)) */
  Decay,
  Count,
}

const FIRST_STEP: f64 = 1.0 / 7.0;
const MAX_HALVINGS: i32 = 5;
const AIM: f64 = 2e-11;
// The ranges of the two substitutions. Beyond them the weights are below 1e-17, even beside a singular end.
const CUT_FROM: f64 = -4.3;
const CUT_TO: f64 = 3.3;
const RAY_FROM: f64 = -3.6;
const RAY_TO: f64 = 100.0;
const NEGLIGIBLE: f64 = 1e-18;
/** A ray on which the integrand grows by this factor leans the wrong way. */
const RUNAWAY: f64 = 1e12;

/** J of every factor along a path, by double-exponential rules whose step is halved until the sums agree. */
@final
export class PathIntegrals {
  /** Per factor, in units of exp(path.logScale). */
  readonly values: Vector = newVector(Factor.Count);
  /** Per factor: an estimate of the absolute error, from the last halving and from rounding. */
  readonly errors: Vector = newVector(Factor.Count);
  /** Per factor, a pair of each: the sum of the terms, and the sum of their sizes weighted by their rounding. */
  private readonly sums: Vector = newVector(2 * Factor.Count);
  private readonly masses: Vector = newVector(2 * Factor.Count);
  private readonly kappa: ComplexPair = new ComplexPair();
  private readonly term: ComplexPair = new ComplexPair();
  private readonly share: ComplexPair = new ComplexPair();

  constructor(readonly path: Path) {}

  /** `lean` is the ray's angle right of the vertical. False if the integrand does not die out along it. */
  integrate(lean: f64): bool {
    this.sums.fill(0.0);
    this.masses.fill(0.0);
    let step = FIRST_STEP;
    if (!this.sweep(lean, 0.0, step)) return false;
    this.settle(step);
    for (let halving = 0; halving < MAX_HALVINGS; halving++) {
      if (!this.sweep(lean, 0.5 * step, step)) return false;
      step *= 0.5;
      if (this.settle(step)) break;
    }
    return true;
  }

  /** Sets `values` and `errors`. True if a finer step would gain nothing. */
  private settle(step: f64): bool {
    let isSettled = true;
    for (let factor = 0; factor < Factor.Count; factor++) {
      const value = (sumLanes(loadPair(this.sums, 2 * factor)) * step) / Math.PI;
      const rounding = (f64.EPSILON * sumLanes(loadPair(this.masses, 2 * factor)) * step) / Math.PI;
      const change = abs(value - this.values[factor]);
      // A halving squares the relative error in the end; the power 3/2 leaves a margin.
      const truncation = change * min(Math.sqrt(change / abs(value)), 1.0);
      this.values[factor] = value;
      this.errors[factor] = truncation + rounding;
      if (truncation > max(AIM * abs(value), rounding)) isSettled = false;
    }
    return isSettled;
  }

  private sweep(lean: f64, offset: f64, step: f64): bool {
    if (this.path.cutLength > 0.0) this.sweepCut(offset, step);
    return this.path.rayScale == 0.0 || this.sweepRay(lean, offset, step);
  }

  /** depth = length/(1 + exp(-pi sinh u)). */
  private sweepCut(offset: f64, step: f64): void {
    const exponent = this.path.exponent;
    const zero = f64x2.splat(0.0);
    const quarterTurn = f64x2.splat(0.5 * Math.PI);
    for (let u = CUT_FROM + offset; u < CUT_TO; u += 2.0 * step) {
      const rising = expPair(f64x2(u, u + step));
      const falling = f64x2.div(lanes(ONE), rising);
      const odds = expPair(f64x2.mul(quarterTurn, f64x2.sub(falling, rising)));
      const share = f64x2.div(lanes(ONE), f64x2.add(lanes(ONE), odds));
      const depth = f64x2.mul(share, f64x2.splat(this.path.cutLength));
      const speed = f64x2.mul(
        f64x2.mul(depth, f64x2.mul(odds, share)),
        f64x2.mul(quarterTurn, f64x2.add(rising, falling)),
      );
      const z = f64x2.sub(f64x2.splat(-exponent.below), depth);
      exponent.evaluate(z, zero, this.kappa);
      this.kappa.im = f64x2(-exponent.cutPhase(firstLane(depth)), -exponent.cutPhase(secondLane(depth)));
      this.addNodes(z, zero, f64x2.neg(speed), zero, true);
    }
  }

  /** distance = scale exp(u - exp(-u)). */
  private sweepRay(lean: f64, offset: f64, step: f64): bool {
    const path = this.path;
    const across = splatOnce(path.rayScale * Math.sin(lean));
    const up = splatOnce(path.rayScale * Math.cos(lean));
    let total = 0.0;
    for (let u = RAY_FROM + offset; u < RAY_TO; u += 2.0 * step) {
      const position = f64x2(u, u + step);
      const squeeze = expPair(f64x2.neg(position));
      const distance = expPair(f64x2.sub(position, squeeze));
      const speed = multiplyAdd(distance, squeeze, distance);
      const re = multiplyAdd(distance, across, f64x2.splat(path.vertex));
      const im = f64x2.mul(distance, up);
      path.exponent.evaluate(re, im, this.kappa);
      const modulus = this.addNodes(re, im, f64x2.mul(speed, across), f64x2.mul(speed, up), false);
      if (!(modulus < RUNAWAY)) return false;
      const size = modulus * secondLane(speed);
      total += size;
      if (size <= NEGLIGIBLE * total) return true;
    }
    return false;
  }

  /** Adds two nodes, whose exponent is in `kappa`. Returns the size of the exponential at the second. */
  private addNodes(re: v128, im: v128, speedRe: v128, speedIm: v128, isOnCut: bool): f64 {
    const path = this.path;
    const kappa = this.kappa;
    const term = this.term;
    const share = this.share;
    const years = f64x2.splat(path.years);
    const minusK = f64x2.splat(-path.k);
    const height = multiplyAdd(years, kappa.re, f64x2.mul(minusK, re));
    const modulus = expPair(f64x2.sub(height, f64x2.splat(path.logScale)));
    term.setPolar(modulus, multiplyAdd(years, kappa.im, f64x2.mul(minusK, im)));
    term.multiply(speedRe, speedIm);

    const reach = f64x2.add(f64x2.add(f64x2.abs(re), im), lanes(ONE));
    const linear = f64x2.mul(reach, f64x2.splat(abs(path.k) + path.years * path.exponent.cancellation));
    const rounding = f64x2.add(multiplyAdd(years, kappa.size(), linear), lanes(ONE));
    const shifted = f64x2.sub(re, lanes(ONE));
    this.add(Factor.One, term, rounding, isOnCut);
    share.re = term.re;
    share.im = term.im;
    share.divide(shifted, im);
    this.add(Factor.Share, share, rounding, isOnCut);
    term.divide(re, im);
    this.add(Factor.Digital, term, rounding, isOnCut);
    term.divide(shifted, im);
    this.add(Factor.Option, term, rounding, isOnCut);
    term.multiply(kappa.re, kappa.im);
    this.add(Factor.Decay, term, rounding, isOnCut);
    return secondLane(modulus);
  }

  /** On the cut the imaginary part has relative accuracy, so the real part adds nothing to the error. */
  @inline
  private add(factor: Factor, term: ComplexPair, rounding: v128, isOnCut: bool): void {
    const at = 2 * factor;
    const size = isOnCut ? f64x2.abs(term.im) : term.size();
    storePair(this.sums, at, f64x2.add(loadPair(this.sums, at), term.im));
    storePair(this.masses, at, multiplyAdd(size, rounding, loadPair(this.masses, at)));
  }
}
