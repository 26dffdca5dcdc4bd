import { clamp, copyVector, newVector, Vector } from '../math/vector';
import { Likelihood } from './likelihood';
import { Cholesky, Matrix } from './matrix';

/** A coordinate this close to a bound is on it. */
const ON_BOUND: f64 = 1e-6;
/** The differences span this share of a standard error: wide enough to drown rounding, short enough to stay quadratic. */
const SPAN_IN_ERRORS: f64 = 0.01;
/** One-sided differences err in proportion to the span, and not to its square. */
const ONE_SIDED_SPAN_IN_ERRORS: f64 = 0.001;

/** A curvature smaller than this is rounding. */
export const FLAT_CURVATURE: f64 = 1e-3;

/** The observed information at a point, by differences in the coordinates that are off their bounds. */
@final
export class Curvature {
  readonly information: Matrix = new Matrix(this.likelihood.size);
  readonly gradient: Vector = newVector(this.likelihood.size);
  private readonly cholesky: Cholesky = new Cholesky(this.likelihood.size);
  private readonly span: Vector = newVector(this.likelihood.size);
  /** Per coordinate: the value one span ahead. */
  private readonly ahead: Vector = newVector(this.likelihood.size);
  private readonly probe: Vector = newVector(this.likelihood.size);
  private readonly terms: Vector = newVector(this.likelihood.termCount);
  /** False at a saddle, on a ridge and on a plateau: there are no standard errors then. */
  isPeak: bool = false;
  /** No peak, but only because some directions are flat: the curvature still holds in the others. */
  isFlat: bool = false;

  constructor(private readonly likelihood: Likelihood) {}

  isInterior(i: i32): bool {
    return this.cholesky.free[i];
  }

  /** Whether a coordinate that was interior when measured is on a bound at `point`. */
  hasReachedBound(point: Vector): bool {
    for (let i = 0; i < this.likelihood.size; i++)
      if (this.isInterior(i) && this.room(point, i) <= ON_BOUND) return true;
    return false;
  }

  /** `guess` is a rough curvature, which sets the spans. The likelihood was last centred on `point`, giving `value`. */
  measure(point: Vector, value: f64, guess: Matrix): void {
    const likelihood = this.likelihood;
    const information = this.information;
    const span = this.span;
    const spanInErrors = likelihood.isWellCurved ? ONE_SIDED_SPAN_IN_ERRORS : SPAN_IN_ERRORS;
    copyVector(this.probe, point, likelihood.size);
    for (let i = likelihood.size - 1; i >= 0; i--) {
      const room = this.room(point, i);
      this.cholesky.free[i] = room > ON_BOUND;
      span[i] = min(room, clamp(spanInErrors / Math.sqrt(guess.at(i, i)), 1e-5, 0.01));
      if (!this.isInterior(i)) continue;
      if (likelihood.isWellCurved) this.measureRowOneSided(point, value, i);
      else this.measureRow(point, value, i);
    }
    this.isPeak = this.cholesky.factor(information);
    this.isFlat = !this.isPeak && this.cholesky.factor(information, FLAT_CURVATURE);
  }

  /** The variance of a function of the coordinates that has these slopes; NaN unless `isPeak`. */
  variance(slopes: Vector): f64 {
    if (!this.isPeak) return NaN;
    copyVector(this.probe, slopes, this.likelihood.size);
    this.cholesky.solve(this.probe);
    let sum = 0.0;
    for (let i = 0; i < this.likelihood.size; i++) sum += slopes[i] * this.probe[i];
    return sum;
  }

  varianceOf(coordinate: i32): f64 {
    const slopes = newVector(this.likelihood.size);
    slopes[coordinate] = 1.0;
    return this.variance(slopes);
  }

  /** The slope along coordinate i, and its row of the information from the diagonal on. Later rows must be known. */
  private measureRow(point: Vector, value: f64, i: i32): void {
    const information = this.information;
    const span = this.span;
    const ahead = this.shifted(point, i, i, 1.0);
    const fall = this.setDiagonal(i, value, ahead, this.shifted(point, i, i, -1.0));
    for (let j = i + 1; j < this.likelihood.size; j++) {
      if (!this.isInterior(j)) continue;
      const jointFall = 2.0 * value - this.shifted(point, i, j, 1.0) - this.shifted(point, i, j, -1.0);
      const crossFall = jointFall - fall - information.at(j, j) * span[j] * span[j];
      information.putSymmetric(i, j, crossFall / (2.0 * span[i] * span[j]));
    }
  }

  /** The same in about half the evaluations, ordered so that one of them moves only the last coordinate. */
  private measureRowOneSided(point: Vector, value: f64, i: i32): void {
    const behind = this.shifted(point, i, i, -1.0);
    const ahead = (this.ahead[i] = this.shifted(point, i, i, 1.0));
    this.setDiagonal(i, value, ahead, behind);
    for (let j = this.likelihood.size - 1; j > i; j--) {
      if (!this.isInterior(j)) continue;
      const crossFall = ahead - value + this.ahead[j] - this.shifted(point, i, j, 1.0);
      this.information.putSymmetric(i, j, crossFall / (this.span[i] * this.span[j]));
    }
  }

  /** Also sets the slope. Returns the second difference. */
  private setDiagonal(i: i32, value: f64, ahead: f64, behind: f64): f64 {
    const span = this.span[i];
    const fall = 2.0 * value - ahead - behind;
    this.gradient[i] = (ahead - behind) / (2.0 * span);
    this.information.put(i, i, fall / (span * span));
    return fall;
  }

  private room(point: Vector, i: i32): f64 {
    return min(point[i] - this.likelihood.lower[i], this.likelihood.upper[i] - point[i]);
  }

  private shifted(point: Vector, i: i32, j: i32, direction: f64): f64 {
    this.probe[i] = point[i] + direction * this.span[i];
    this.probe[j] = point[j] + direction * this.span[j];
    const value = this.likelihood.evaluate(this.probe, this.terms, true);
    this.probe[i] = point[i];
    this.probe[j] = point[j];
    return value;
  }
}
