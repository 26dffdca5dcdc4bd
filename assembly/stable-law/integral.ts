/**
 * The integrals of G exp(-G), exp(-G) and 1 - exp(-G) over a side's angle. The angle is a logistic function of s, and G
 * rises with s. Panels march outward from the point where G passes 1, until a bound on the rest is negligible.
 */
import { expPair } from '../math/exp-log';
import { GAUSS_WEIGHTS, KRONROD_CENTRE_WEIGHT, KRONROD_NODES, KRONROD_PAIRS, KRONROD_WEIGHTS } from '../math/kronrod';
import { clamp, cubic, firstLane, lanes, multiplyAdd, ONE, secondLane, sumLanes } from '../math/vector';
import { Equation, findRisingRoot } from '../solve/root';
import { Side } from './side';

/** Beyond this s, the distance to the interval's end could underflow. */
const FARTHEST: f64 = 600.0;
/** In a light tail G never falls to 0. Above this least G, every integral underflows. */
const HIGHEST_FLOOR: f64 = 2000.0;
const HIGHEST_LOG_G: f64 = 8.5;
/** Bounds the error of the Gauss rule. That of the Kronrod rule, which is the one used, is far smaller. */
const PANEL_TOLERANCE: f64 = 1e-9;
const NEGLIGIBLE: f64 = 1e-14;
const WIDEST_PANEL: f64 = 16.0;
const MAX_PANELS: i32 = 2000;
/** Where ln G is steeper than this, rounding would cost quadrature more than the 1/slope^2 that a point mass costs. */
const SPIKE_SLOPE: f64 = 2e5;
const SLOPE_STEP: f64 = 1e-3;
const EULER_GAMMA: f64 = 0.5772156649015329;
/** (1 - exp(-G))/G, for G below `SMALL_G`. */
const COMPLEMENT_SERIES: usize = memory.data<f64>([1.0, -1.0 / 2.0, 1.0 / 6.0, -1.0 / 24.0]);
const SMALL_G: f64 = 1e-3;


@final
export class SideIntegral extends Equation {
  /** ln of the integral of G exp(-G). All three are NaN after a failure. */
  logPeak: f64 = NaN;
  /** The integral of exp(-G). */
  kept: f64 = NaN;
  /** The integral of 1 - exp(-G). */
  lost: f64 = NaN;

  private logReach: f64 = NaN;
  /** The least G in a light tail, else 0. It is taken out of the exponent. */
  private floor: f64 = 0.0;
  private peakSum: f64 = 0.0;
  // Set by `logG`: the lengths of the interval below and above s.
  private below: v128 = f64x2.splat(0.0);
  private above: v128 = f64x2.splat(0.0);
  // Set by `integrands`.
  private g: v128 = f64x2.splat(0.0);
  private peakTerm: v128 = f64x2.splat(0.0);
  private tailTerm: v128 = f64x2.splat(0.0);
  // Set by `panel`.
  private panelPeak: f64 = 0.0;
  private panelTail: f64 = 0.0;

  constructor(private readonly side: Side) {
    super();
  }

  integrate(logReach: f64): void {
    this.logReach = logReach;
    const least = Math.exp(this.logGAt(-FARTHEST));
    if (least > HIGHEST_FLOOR) {
      this.conclude(-Infinity, 0.0, this.side.length);
      return;
    }
    this.floor = least > 0.5 ? least : 0.0;
    const centre = findRisingRoot(this, 0.0, 1.0, 1e-16);
    const slope = this.slopeAt(centre);
    if (isNaN(slope)) this.conclude(NaN, NaN, NaN);
    else if (slope > SPIKE_SLOPE) this.takeAsSpike(centre - (this.logGAt(centre) + EULER_GAMMA) / slope);
    else this.marchFrom(centre, 2.0 / max(1.0, slope * (1.0 + this.floor)));
  }

  /** Zero where G is about 1 above its floor. The logarithm tames a ln G that grows exponentially with s. */
  residual(s: f64): f64 {
    const miss = (this.logGAt(clamp(s, -FARTHEST, FARTHEST)) - Math.log1p(this.floor)) * (1.0 + this.floor);
    return abs(miss) < 0.1 ? 0.0 : copysign(Math.log1p(abs(miss)), miss);
  }

  private conclude(logPeak: f64, kept: f64, lost: f64): void {
    this.logPeak = logPeak;
    this.kept = kept;
    this.lost = lost;
  }

  /** As a function of ln G, G exp(-G) is Gumbel's density. All of it is put at its mean, -gamma, which lies at `s`. */
  private takeAsSpike(s: f64): void {
    const slope = this.slopeAt(s);
    this.logGAt(s);
    const below = firstLane(this.below);
    const above = firstLane(this.above);
    this.conclude(Math.log((below / this.side.length) * above) - Math.log(slope), below, above);
  }

  private marchFrom(centre: f64, width: f64): void {
    this.integrands(f64x2.splat(centre), false);
    const below = firstLane(this.below);
    const above = firstLane(this.above);
    const roughPeak = 0.25 * width * firstLane(this.peakTerm);
    const isLight = this.floor > 0.0;
    this.peakSum = 0.0;
    const keptAbove = this.march(centre, width, roughPeak, false);
    // Below the centre the smaller of exp(-G) and its complement is integrated, so that no subtraction cancels.
    const smallerBelow = this.march(centre, -width, roughPeak, !isLight);
    const logPeak = Math.log(this.peakSum) - this.floor;
    if (isLight) {
      const kept = (keptAbove + smallerBelow) * Math.exp(-this.floor);
      this.conclude(logPeak, kept, this.side.length - kept);
    } else {
      this.conclude(logPeak, below - smallerBelow + keptAbove, above - keptAbove + smallerBelow);
    }
  }

  /** Adds to `peakSum`, and returns the integral of the tail's term from `start` to the end that `firstStride` faces. */
  private march(start: f64, firstStride: f64, roughPeak: f64, wantsComplement: bool): f64 {
    let edge = start;
    let stride = firstStride;
    let tail = 0.0;
    for (let count = 0; count < MAX_PANELS; count++) {
      const next = clamp(edge + stride, -FARTHEST, FARTHEST);
      const error = this.panel(edge, next, wantsComplement);
      const allowed = PANEL_TOLERANCE * max(roughPeak, this.peakSum + this.panelPeak);
      if (!(error <= allowed)) {
        stride *= 0.5;
        continue;
      }
      this.peakSum += this.panelPeak;
      tail += this.panelTail;
      if (abs(next) == FARTHEST || this.boundOnRest(stride > 0.0) <= NEGLIGIBLE * this.peakSum) return tail;
      edge = next;
      stride = clamp(stride * (error < 1e-3 * allowed ? 2.0 : 1.2), -WIDEST_PANEL, WIDEST_PANEL);
    }
    this.peakSum = NaN;
    return NaN;
  }

  /** Of the peak's integral beyond the last panel, from G being monotone. */
  private boundOnRest(isRising: bool): f64 {
    const g = secondLane(this.g);
    return isRising ? g * Math.exp(this.floor - g) * secondLane(this.above) : g * secondLane(this.below);
  }

  /** Returns the estimated error of `panelPeak`, and leaves the values at `to` in the second lanes. */
  private panel(from: f64, to: f64, wantsComplement: bool): f64 {
    const middle = 0.5 * (from + to);
    const half = 0.5 * abs(to - from);
    let peak = f64x2.splat(0.0);
    let gauss = peak;
    let tail = peak;
    for (let i = 0; i < KRONROD_PAIRS; i++) {
      const offset = half * KRONROD_NODES[i];
      this.integrands(f64x2(middle - offset, middle + offset), wantsComplement);
      peak = multiplyAdd(f64x2.splat(KRONROD_WEIGHTS[i]), this.peakTerm, peak);
      tail = multiplyAdd(f64x2.splat(KRONROD_WEIGHTS[i]), this.tailTerm, tail);
      gauss = multiplyAdd(f64x2.splat(GAUSS_WEIGHTS[i]), this.peakTerm, gauss);
    }
    this.integrands(f64x2(middle, to), wantsComplement);
    this.panelPeak = half * (sumLanes(peak) + KRONROD_CENTRE_WEIGHT * firstLane(this.peakTerm));
    this.panelTail = half * (sumLanes(tail) + KRONROD_CENTRE_WEIGHT * firstLane(this.tailTerm));
    return abs(this.panelPeak - half * sumLanes(gauss));
  }

  private integrands(s: v128, wantsComplement: bool): void {
    const g = expPair(f64x2.pmin(this.logG(s), f64x2.splat(HIGHEST_LOG_G)));
    const decay = expPair(f64x2.sub(f64x2.splat(this.floor), g));
    const jacobian = f64x2.mul(f64x2.div(this.below, f64x2.splat(this.side.length)), this.above);
    let tail = decay;
    if (wantsComplement) {
      const series = f64x2.mul(g, cubic(COMPLEMENT_SERIES, g, f64x2.mul(g, g)));
      tail = v128.bitselect(series, f64x2.sub(lanes(ONE), decay), f64x2.lt(g, f64x2.splat(SMALL_G)));
    }
    this.g = g;
    this.peakTerm = f64x2.mul(f64x2.mul(g, decay), jacobian);
    this.tailTerm = f64x2.mul(tail, jacobian);
  }

  /** Of ln G, by a difference of fourth order. */
  private slopeAt(s: f64): f64 {
    const near = this.logG(f64x2(s - SLOPE_STEP, s + SLOPE_STEP));
    const far = this.logG(f64x2(s - 2.0 * SLOPE_STEP, s + 2.0 * SLOPE_STEP));
    return (8.0 * (secondLane(near) - firstLane(near)) - (secondLane(far) - firstLane(far))) / (12.0 * SLOPE_STEP);
  }

  private logGAt(s: f64): f64 {
    return firstLane(this.logG(f64x2.splat(s)));
  }

  private logG(s: v128): v128 {
    const side = this.side;
    const odds = expPair(s);
    const above = f64x2.div(f64x2.splat(side.length), f64x2.add(lanes(ONE), odds));
    const below = f64x2.mul(above, odds);
    this.below = below;
    this.above = above;
    if (side.excess < 0.0) side.place(below, above);
    else side.place(above, below);
    const power = f64x2.splat(side.alpha / side.excess);
    return multiplyAdd(power, f64x2.sub(f64x2.splat(this.logReach), side.bend), side.lift);
  }
}
