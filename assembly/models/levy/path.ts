import { firstLane, secondLane } from '../../math/vector';
import { ComplexPair } from './complex';
import { Exponent } from './exponent';

const MAX_STRIDES: i32 = 100;
const STRIDE: f64 = 3.0;
const GOLDEN_SHARE: f64 = 0.381966;
/** A start this near the lowest height costs no digits. */
const LOW_ENOUGH: f64 = 0.5;
/** The cut is followed unless its start lies this far above the saddle. */
const WORTH_THE_CUT: f64 = 2.0;
/** A fall in height after which nothing is left of an integral. */
const NOTHING_LEFT: f64 = 50.0;

const enum Stretch {
  BetweenPoles,
  BeforeCut,
  OnCut,
}

/**
 * The upper half of a path on which exp(T kappa(z) - z k) is nowhere much larger than its integral, so that small
 * results keep their digits. It is a ray from a saddle on the real axis. In a heavy tail there is no saddle before the
 * cut; the path then runs along the cut, where only the small imaginary part counts, and leaves it further on.
 */
@final
export class Path {
  k: f64 = NaN;
  years: f64 = NaN;
  /** Where the ray leaves the real axis. */
  vertex: f64 = NaN;
  /** The length of the ray's first feature; 0 if the integrand is spent on the cut, and there is no ray. */
  rayScale: f64 = NaN;
  cutLength: f64 = 0.0;
  /** The log of the integrand's size, by which the sums are scaled so that they cannot underflow. */
  logScale: f64 = NaN;
  private stretch: Stretch = Stretch.BetweenPoles;
  private readonly kappa: ComplexPair = new ComplexPair();

  constructor(readonly exponent: Exponent) {}

  /** Crosses the real axis between 0 and 1. */
  passBetweenPoles(k: f64, years: f64): void {
    this.k = k;
    this.years = years;
    this.cutLength = 0.0;
    const odds = this.lowestPoint(Stretch.BetweenPoles, 1.0);
    this.leaveAt(odds / (1.0 + odds), min(odds, 1.0) / (1.0 + odds));
  }

  /** Crosses the real axis left of 0. */
  passLeftOfPoles(k: f64, years: f64): void {
    this.k = k;
    this.years = years;
    this.cutLength = 0.0;
    const edge = this.exponent.below;
    if (edge == 0.0) return this.followCut(1.0 / (1.0 + abs(k)));
    const odds = this.lowestPoint(Stretch.BeforeCut, 4.0);
    const distance = this.distanceBeforeCut(odds);
    const gap = edge / (1.0 + odds / edge);
    const hasSaddle =
      edge == Infinity || this.height(-edge) - this.height(-distance) > WORTH_THE_CUT + Math.log(edge / distance);
    if (hasSaddle) this.leaveAt(-distance, min(distance, gap));
    else this.followCut(gap);
  }

  private followCut(guess: f64): void {
    const edge = this.exponent.below;
    this.logScale = this.height(-edge);
    const edgeHeight = this.logScale;
    this.cutLength = this.lowestPoint(Stretch.OnCut, guess);
    if (this.isSpent(this.cutLength)) this.rayScale = 0.0;
    else this.leaveAt(-edge - this.cutLength, this.cutLength);
    this.logScale = max(this.logScale, edgeHeight);
  }

  /** `clearance` is the distance to the nearest pole or branch point. */
  private leaveAt(vertex: f64, clearance: f64): void {
    const kappa = this.kappa;
    this.vertex = vertex;
    this.logScale = this.height(vertex);
    this.rayScale = clearance;
    for (let stride = 0; stride < MAX_STRIDES; stride++, this.rayScale /= STRIDE) {
      this.exponent.evaluate(f64x2.splat(vertex), f64x2(0.0, this.rayScale), kappa);
      const fall = this.years * (firstLane(kappa.re) - secondLane(kappa.re));
      const turn = this.years * (firstLane(kappa.im) - secondLane(kappa.im)) + this.rayScale * this.k;
      if (abs(fall) + abs(turn) < 2.0) return;
    }
  }

  private height(z: f64): f64 {
    return this.years * this.exponent.realPart(z) - z * this.k;
  }

  /** Maps all positive numbers to the stretch from 0 to the cut, which may be endless. */
  private distanceBeforeCut(position: f64): f64 {
    return position / (1.0 + position / this.exponent.below);
  }

  private isSpent(depth: f64): bool {
    const phase = min(this.years * this.exponent.cutPhase(depth), 1.0);
    return this.height(-this.exponent.below - depth) < this.logScale + Math.log(phase) - NOTHING_LEFT;
  }

  /** The height at a position on the current stretch, raised near its ends and where the cut's integrand oscillates. */
  private cost(position: f64): f64 {
    const edge = this.exponent.below;
    if (this.stretch == Stretch.OnCut) {
      const phase = this.years * this.exponent.cutPhase(position);
      return this.height(-edge - position) - Math.log(position) + phase * phase;
    }
    const isBetween = this.stretch == Stretch.BetweenPoles;
    const share = 1.0 + (isBetween ? position : position / edge);
    return this.height((isBetween ? position : -position) / share) + Math.log((share * share) / position);
  }

  /** The positive position of least cost: bracketed by strides from `guess`, then narrowed by golden sections. */
  private lowestPoint(stretch: Stretch, guess: f64): f64 {
    this.stretch = stretch;
    let best = guess;
    let atBest = this.cost(best);
    let near = best / STRIDE;
    let atNear = this.cost(near);
    let far = best * STRIDE;
    let atFar = this.cost(far);
    for (let stride = 0; stride < MAX_STRIDES && min(atNear, atFar) < atBest; stride++) {
      if (atFar < atBest) {
        near = best;
        atNear = atBest;
        best = far;
        atBest = atFar;
        if (stretch == Stretch.OnCut && this.isSpent(best)) return best;
        atFar = this.cost((far *= STRIDE));
      } else {
        far = best;
        atFar = atBest;
        best = near;
        atBest = atNear;
        atNear = this.cost((near /= STRIDE));
      }
    }
    for (let round = 0; round < MAX_STRIDES && max(atNear, atFar) - atBest > LOW_ENOUGH; round++) {
      const isOutward = far - best > best - near;
      let trial = best + GOLDEN_SHARE * ((isOutward ? far : near) - best);
      let atTrial = this.cost(trial);
      if (atTrial < atBest) {
        const displaced = best;
        const atDisplaced = atBest;
        best = trial;
        atBest = atTrial;
        trial = displaced;
        atTrial = atDisplaced;
      }
      if (trial > best) {
        far = trial;
        atFar = atTrial;
      } else {
        near = trial;
        atNear = atTrial;
      }
    }
    return best;
  }
}
