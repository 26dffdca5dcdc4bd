import { clamp, copyVector, newVector, Vector } from '../math/vector';
import { BoxStep } from './box-step';
import { Curvature, FLAT_CURVATURE } from './curvature';
import { Likelihood } from './likelihood';
import { dot, Matrix } from './matrix';

const MAX_ITERATIONS: i32 = 300;
const MAX_POLISHES: i32 = 8;
const DIFFERENCE_STEP: f64 = 1e-6;
const FIRST_RADIUS: f64 = 0.5;
const LARGEST_RADIUS: f64 = 2.0;
const SMALLEST_RADIUS: f64 = 1e-7;
/** How near a known peak a climb must come to be given up: in every coordinate, and in log-likelihood. */
const JOINING_DISTANCE: f64 = 0.8;
const JOINING_HEIGHT: f64 = 0.5;
/** Keeps the curvature positive along directions in which the likelihood is flat. */
const RIDGE: f64 = 1e-4;
/** A predicted gain in log-likelihood below which a climb ends. */
export const CLIMB_TOLERANCE: f64 = 1e-5;
/** Where the likelihood is well curved, a step that gains as predicted leaves about this share of its gain to come. */
const LEFT_BY_STEP: f64 = 0.004;
/** There, a Newton step that gains less than this needs no check. It spans 0.03 standard errors. */
const SAFE_NEWTON_GAIN: f64 = 4e-4;

/**
 * Maximises a likelihood in its box, by quasi-Newton steps within a trust region. The first curvature is the outer
 * product of the observations' scores (BHHH), so that even the first step is well scaled; BFGS then corrects it.
 */
@final
export class Maximizer {
  readonly point: Vector = newVector(this.likelihood.size);
  value: f64 = NaN;
  /** A climb that comes close to this peak, from below, is given up. */
  knownPeak: Vector | null = null;
  knownValue: f64 = NaN;
  /** The observed information, after `polish`. */
  readonly curvature: Curvature = new Curvature(this.likelihood);
  private readonly gradient: Vector = newVector(this.likelihood.size);
  private readonly lastGradient: Vector = newVector(this.likelihood.size);
  private readonly trial: Vector = newVector(this.likelihood.size);
  private readonly bent: Vector = newVector(this.likelihood.size);
  private readonly estimate: Matrix = new Matrix(this.likelihood.size);
  private readonly box: BoxStep = new BoxStep(this.likelihood.size);
  private readonly scores: StaticArray<Vector> = new StaticArray<Vector>(this.likelihood.size);
  private readonly terms: Vector = newVector(this.likelihood.termCount);
  private radius: f64 = FIRST_RADIUS;

  constructor(readonly likelihood: Likelihood) {
    for (let i = 0; i < likelihood.size; i++) this.scores[i] = newVector(likelihood.termCount);
  }

  /** Moves to `start`, pulled into the box, and returns the value there. */
  moveTo(start: Vector): f64 {
    const likelihood = this.likelihood;
    for (let i = 0; i < likelihood.size; i++) this.point[i] = clamp(start[i], likelihood.lower[i], likelihood.upper[i]);
    this.value = likelihood.evaluate(this.point, this.terms, false);
    return this.value;
  }

  /** Climbs from `start` until the predicted gain is below `tolerance`. False if it gets to no such point. */
  climb(start: Vector, tolerance: f64): bool {
    if (!isFinite(this.moveTo(start)) || !this.differentiate()) return false;
    this.estimateFromScores();
    return this.ascend(tolerance);
  }

  /** Climbs with one coordinate held at `position`. Returns the value reached, or -Infinity if there is none. */
  climbHolding(start: Vector, coordinate: i32, position: f64, tolerance: f64 = CLIMB_TOLERANCE): f64 {
    const likelihood = this.likelihood;
    const lower = likelihood.lower[coordinate];
    const upper = likelihood.upper[coordinate];
    likelihood.setBounds(coordinate, position, position);
    this.climb(start, tolerance);
    likelihood.setBounds(coordinate, lower, upper);
    return isFinite(this.value) ? this.value : -Infinity;
  }

  /**
   * Ends a climb with Newton steps on the measured curvature. They catch a climb that stopped short on a poor
   * estimate, and they make the result insensitive to the path that led there.
   */
  polish(): bool {
    const curvature = this.curvature;
    for (let round = 0; round < MAX_POLISHES; round++) {
      const before = this.moveTo(this.point);
      curvature.measure(this.point, before, this.estimate);
      this.adoptCurvature();
      this.radius = FIRST_RADIUS;
      const gain = this.proposeStep();
      const isSafe = this.likelihood.isWellCurved && curvature.isPeak && gain < SAFE_NEWTON_GAIN;
      if (isSafe || gain < CLIMB_TOLERANCE) {
        const reached = isSafe ? before + gain : this.likelihood.evaluate(this.trial, this.terms, true);
        if (reached > before - 1e-9) this.accept(reached);
        // Along a flat direction even this last step can reach a bound, where the curvature must be taken afresh.
        if (!curvature.hasReachedBound(this.point)) return true;
        continue;
      }
      if (!isFinite(this.moveTo(this.point)) || !this.differentiate()) return false;
      // A climb that runs out of steps on a long ridge goes on in the next round, from a fresh curvature.
      const hasConverged = this.ascend(0.01 * CLIMB_TOLERANCE);
      if (this.value - before < CLIMB_TOLERANCE) return hasConverged;
    }
    return false;
  }

  private ascend(tolerance: f64): bool {
    const size = this.likelihood.size;
    this.radius = FIRST_RADIUS;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const predicted = this.proposeStep();
      if (isNaN(predicted)) {
        this.estimateFromScores();
        continue;
      }
      let length = 0.0;
      for (let i = 0; i < size; i++) length = max(length, abs(this.box.step[i]));
      // A small gain that is due only to a small radius proves nothing, until the radius is down to rounding: a kink.
      const isCramped = length >= this.radius && this.radius < FIRST_RADIUS;
      if (predicted < tolerance && (!isCramped || predicted < 1e-3 * tolerance)) return true;
      if (this.radius < SMALLEST_RADIUS) return predicted < 0.01;

      const reached = this.likelihood.evaluate(this.trial, this.terms, false);
      const quality = isFinite(reached) ? (reached - this.value) / predicted : -1.0;
      const lastRadius = this.radius;
      if (quality < 0.25) this.radius = (quality > 0.0 ? 0.5 : 0.25) * length;
      else if (quality > 0.7) this.radius = min(max(this.radius, 2.5 * length), LARGEST_RADIUS);
      if (quality <= 0.0) continue;

      this.accept(reached);
      if (this.hasJoinedKnownPeak()) return false;
      const wasForeseen = abs(quality - 1.0) < 0.2 && length < lastRadius;
      if (this.likelihood.isWellCurved && wasForeseen && LEFT_BY_STEP * predicted < tolerance) return true;
      copyVector(this.lastGradient, this.gradient, size);
      if (!this.differentiate()) return false;
      this.updateEstimate();
    }
    return false;
  }

  private hasJoinedKnownPeak(): bool {
    const peak = this.knownPeak;
    if (!peak || !(this.value < this.knownValue && this.value > this.knownValue - JOINING_HEIGHT)) return false;
    for (let i = 0; i < this.likelihood.size; i++) if (abs(this.point[i] - peak[i]) > JOINING_DISTANCE) return false;
    return true;
  }

  /** Sets `trial`, and returns the predicted gain. */
  private proposeStep(): f64 {
    const likelihood = this.likelihood;
    const point = this.point;
    for (let i = 0; i < likelihood.size; i++) {
      this.box.lowest[i] = max(likelihood.lower[i] - point[i], -this.radius);
      this.box.highest[i] = min(likelihood.upper[i] - point[i], this.radius);
    }
    const gain = this.box.solve(this.gradient, this.estimate);
    for (let i = 0; i < likelihood.size; i++) {
      this.trial[i] = clamp(point[i] + this.box.step[i], likelihood.lower[i], likelihood.upper[i]);
    }
    return gain;
  }

  private accept(reached: f64): void {
    copyVector(this.point, this.trial, this.likelihood.size);
    this.value = reached;
  }

  /** Forward differences, last coordinate first: a likelihood may reuse work when only its last coordinate moves. */
  private differentiate(): bool {
    const likelihood = this.likelihood;
    const terms = this.terms;
    copyVector(this.trial, this.point, likelihood.size);
    for (let i = likelihood.size - 1; i >= 0; i--) {
      const scores = this.scores[i];
      if (likelihood.lower[i] == likelihood.upper[i]) {
        this.gradient[i] = 0.0;
        scores.fill(0.0);
        continue;
      }
      const step = this.point[i] + DIFFERENCE_STEP > likelihood.upper[i] ? -DIFFERENCE_STEP : DIFFERENCE_STEP;
      this.trial[i] = this.point[i] + step;
      this.gradient[i] = (likelihood.evaluate(this.trial, scores, true) - this.value) / step;
      this.trial[i] = this.point[i];
      if (!isFinite(this.gradient[i])) return false;
      const inverseStep = 1.0 / step;
      for (let k = 0, count = likelihood.termCount; k < count; k++) scores[k] = (scores[k] - terms[k]) * inverseStep;
    }
    return true;
  }

  private estimateFromScores(): void {
    for (let i = 0; i < this.likelihood.size; i++) {
      const prior = this.likelihood.priorCurvature(this.point, i);
      for (let j = 0; j <= i; j++) {
        const product = dot(this.scores[i], this.scores[j], this.likelihood.termCount);
        this.estimate.putSymmetric(i, j, i == j ? product * (1.0 + 1e-8) + RIDGE + prior : product);
      }
    }
  }

  /** BFGS with Powell's damping, which keeps the estimate positive definite where the likelihood is not concave. */
  private updateEstimate(): void {
    const size = this.likelihood.size;
    const step = this.box.step;
    const bent = this.bent;
    const change = this.lastGradient;
    for (let i = 0; i < size; i++) {
      bent[i] = this.estimate.rowTimes(i, step);
      change[i] -= this.gradient[i];
    }
    const expected = dot(step, bent, size);
    let observed = dot(step, change, size);
    if (!(expected > 0.0)) return;
    if (observed < 0.2 * expected) {
      const trust = (0.8 * expected) / (expected - observed);
      for (let i = 0; i < size; i++) change[i] = trust * change[i] + (1.0 - trust) * bent[i];
      observed = 0.2 * expected;
    }
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        const correction = (change[i] * change[j]) / observed - (bent[i] * bent[j]) / expected;
        this.estimate.putSymmetric(i, j, this.estimate.at(i, j) + correction);
      }
    }
  }

  /** Takes the measured gradient and, unless at a saddle, the measured curvature. Coordinates on a bound stay there. */
  private adoptCurvature(): void {
    const curvature = this.curvature;
    for (let i = 0; i < this.likelihood.size; i++) {
      this.gradient[i] = curvature.isInterior(i) ? curvature.gradient[i] : 0.0;
      for (let j = 0; j <= i; j++) {
        if (!curvature.isInterior(i) || !curvature.isInterior(j)) {
          if (j < i) this.estimate.putSymmetric(i, j, 0.0);
        } else if (curvature.isPeak || curvature.isFlat) {
          const ridge = curvature.isFlat && i == j ? 2.0 * FLAT_CURVATURE : 0.0;
          this.estimate.putSymmetric(i, j, curvature.information.at(i, j) + ridge);
        }
      }
    }
  }
}
