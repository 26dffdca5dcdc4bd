import { FitSlot, FlagBit, Outcome } from '../../src/core/kernel/protocol';
import { copyOf, copyVector, newVector, Vector } from '../math/vector';
import { Matrix } from '../solve/matrix';
import { CLIMB_TOLERANCE, Maximizer } from '../solve/maximizer';
import { Profile, Summit } from '../solve/profile';
import { pinsDistance } from './distance-error';
import { EquityLikelihood } from './equity-likelihood';
import { Estimate } from './estimate';

const SLOPE_STEP: f64 = 1e-5;
const SCOUTING_TOLERANCE: f64 = 5e-4;

/** Maximum likelihood for any model: set `start`, `climb` from as many starts as the model needs, then `finish`. */
@final
export class LikelihoodSearch {
  readonly maximizer: Maximizer = new Maximizer(this.likelihood);
  /** Coordinates; `setStart` takes an axis's own value. */
  readonly start: Vector = newVector(this.likelihood.size);
  readonly best: Vector = newVector(this.likelihood.size);
  bestValue: f64 = -Infinity;
  /** Whether a climb ends once it nears the best peak so far. That needs peaks which lie well apart. */
  mergesClimbs: bool = false;
  /** What `scanStart` has found, in order. */
  readonly scanned: Summit[] = [];
  private isAtBest: bool = false;
  private heldAxis: i32 = -1;

  constructor(readonly likelihood: EquityLikelihood) {}

  setStart(axis: i32, value: f64): void {
    this.start[axis] = this.likelihood.axes[axis].toCoordinate(value);
  }

  setStartDrift(drift: f64): void {
    this.setStart(this.likelihood.size - 1, drift);
  }

  /** The value at `start`, for choosing among starts. */
  probe(): f64 {
    this.isAtBest = false;
    return this.maximizer.moveTo(this.start);
  }

  /** Moves `start` to the best point that has the same value on this axis, and adds it to `scanned`. */
  scanStart(axis: i32, tolerance: f64): void {
    this.isAtBest = false;
    const value = this.maximizer.climbHolding(this.start, axis, this.start[axis], tolerance);
    copyVector(this.start, this.maximizer.point, this.likelihood.size);
    this.scanned.push(new Summit(copyOf(this.start, this.likelihood.size), value));
  }

  /** Makes this the answer, and keeps `finish` from moving it along an axis on which the likelihood is flat. */
  settleOnPlateau(summit: Summit, axis: i32): void {
    copyVector(this.best, summit.point, this.likelihood.size);
    this.bestValue = summit.value;
    this.isAtBest = false;
    this.heldAxis = axis;
  }

  /** Keeps the result if it is the best so far. A loose tolerance will do for comparing starts. */
  climb(tolerance: f64 = CLIMB_TOLERANCE): void {
    const maximizer = this.maximizer;
    maximizer.knownPeak = this.mergesClimbs ? this.best : null;
    maximizer.knownValue = this.bestValue;
    const converged = maximizer.climb(this.start, tolerance);
    maximizer.knownPeak = null;
    this.isAtBest = false;
    if (!(isFinite(maximizer.value) && maximizer.value > this.bestValue)) return;
    copyVector(this.best, maximizer.point, this.likelihood.size);
    this.bestValue = maximizer.value;
    this.isAtBest = converged && tolerance <= CLIMB_TOLERANCE;
  }

  /** A cheap look for a higher peak from `start`, which is given up once it nears the best one. */
  climbIfHigher(): void {
    const rival = new Maximizer(this.likelihood);
    rival.knownPeak = this.best;
    rival.knownValue = this.bestValue;
    rival.climb(this.start, SCOUTING_TOLERANCE);
    if (!(rival.value > this.bestValue)) return;
    copyVector(this.start, rival.point, this.likelihood.size);
    this.climb();
  }

  /** Settles on the best peak and fills in the estimate. Returns an `Outcome`. */
  finish(estimate: Estimate): i32 {
    const maximizer = this.maximizer;
    if (!isFinite(this.bestValue)) return Outcome.NoAssetValue;
    if (!(this.heldAxis < 0 ? this.settle() : this.settleHolding(this.heldAxis))) return Outcome.NoConvergence;
    copyVector(this.best, maximizer.point, this.likelihood.size);
    this.bestValue = maximizer.value;
    this.setErrors(estimate);
    const isIdentified = estimate.usesPenalty
      ? pinsDistance(this.likelihood, maximizer.curvature, this.best)
      : this.pinsParameters();
    if (!isIdentified) estimate.flags |= FlagBit.Unidentified;
    if (estimate.usesPenalty) estimate.record[FitSlot.PriorShare] = this.priorShare();
    if (estimate.wantsIntervals) this.setIntervals(estimate);
    return this.report(this.best, estimate);
  }

  /** Leaves the model, the assets, the drift and the log-likelihood at a point, by the exact formulas. */
  report(point: Vector, estimate: Estimate): i32 {
    const likelihood = this.likelihood;
    const window = likelihood.window;
    likelihood.exact = true;
    const value = likelihood.evaluate(point, newVector(likelihood.termCount), false);
    estimate.logLikelihood = value - <f64>window.returnCount * Math.log(window.moneyUnit);
    estimate.drift = likelihood.drift;
    return isFinite(value) ? Outcome.Ok : Outcome.NoAssetValue;
  }

  private settle(): bool {
    // Whether or not this climb converges, the polish decides.
    if (!this.isAtBest) this.maximizer.climb(this.best, CLIMB_TOLERANCE);
    return isFinite(this.maximizer.value) && this.maximizer.polish();
  }

  private settleHolding(axis: i32): bool {
    const likelihood = this.likelihood;
    const lower = likelihood.lower[axis];
    const upper = likelihood.upper[axis];
    likelihood.setBounds(axis, this.best[axis], this.best[axis]);
    const isSettled = this.settle();
    likelihood.setBounds(axis, lower, upper);
    return isSettled;
  }

  private setErrors(estimate: Estimate): void {
    const likelihood = this.likelihood;
    const curvature = this.maximizer.curvature;
    const size = likelihood.size;
    const jacobian = this.parameterSlopes();
    const slopes = newVector(size);
    for (let i = 0; i < size; i++) {
      if (likelihood.isFixed(i)) continue;
      if (!curvature.isInterior(i)) {
        estimate.flags |= FlagBit.AtBound;
        continue;
      }
      for (let j = 0; j < size; j++) slopes[j] = jacobian.at(i, j);
      const error = Math.sqrt(curvature.variance(slopes));
      if (i < size - 1) estimate.setError(i, error);
      else estimate.driftError = error;
    }
  }

  private pinsParameters(): bool {
    for (let i = 0; i < this.likelihood.size; i++) {
      if (!this.maximizer.curvature.isInterior(i)) continue;
      if (!(Math.sqrt(this.maximizer.curvature.varianceOf(i)) <= this.likelihood.axes[i].widestError)) return false;
    }
    return true;
  }

  /** The mean, over the coordinates with a prior, of the share of its variance that the data leave. */
  private priorShare(): f64 {
    let sum = 0.0;
    let count = 0;
    for (let i = 0; i < this.likelihood.size; i++) {
      if (!this.likelihood.priorOf(i)) continue;
      const share = this.maximizer.curvature.varianceOf(i) * this.likelihood.priorCurvature(this.best, i);
      // On a bound, or without a peak, the data have not placed the estimate either.
      sum += this.maximizer.curvature.isInterior(i) && share < 1.0 ? share : 1.0;
      count++;
    }
    return count > 0 ? sum / <f64>count : 0.0;
  }

  /** How each parameter, and the drift, moves with each coordinate. */
  private parameterSlopes(): Matrix {
    const likelihood = this.likelihood;
    const size = likelihood.size;
    const jacobian = new Matrix(size);
    const point = this.start;
    for (let j = 0; j < size; j++) {
      if (!this.maximizer.curvature.isInterior(j)) continue;
      for (let side = -1.0; side <= 1.0; side += 2.0) {
        copyVector(point, this.best, size);
        point[j] += side * SLOPE_STEP;
        likelihood.decode(point);
        for (let i = 0; i < size; i++) {
          const value = i < size - 1 ? likelihood.model.parameters[i] : likelihood.drift;
          jacobian.put(i, j, jacobian.at(i, j) + (side * value) / (2.0 * SLOPE_STEP));
        }
      }
    }
    return jacobian;
  }

  private setIntervals(estimate: Estimate): void {
    for (let i = 0; i < this.likelihood.size; i++) {
      const axis = this.likelihood.axes[i];
      if (!axis.profiled || this.likelihood.isFixed(i)) continue;
      const profile = new Profile(this.maximizer, i, new Summit(this.best, this.bestValue), this.scanned);
      const low = this.likelihood.valueOnAxis(i, profile.end(-1.0));
      estimate.setInterval(i, low, this.likelihood.valueOnAxis(i, profile.end(1.0)));
    }
  }
}
