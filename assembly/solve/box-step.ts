import { newVector, Vector } from '../math/vector';
import { Cholesky, Matrix } from './matrix';

/** Finds the step p that maximises g'p - p'Bp/2 between `lowest` and `highest`, by an active set. */
@final
export class BoxStep {
  readonly step: Vector = newVector(this.size);
  readonly lowest: Vector = newVector(this.size);
  readonly highest: Vector = newVector(this.size);
  private readonly move: Vector = newVector(this.size);
  private readonly cholesky: Cholesky = new Cholesky(this.size);

  constructor(private readonly size: i32) {}

  /** Sets `step`, and returns the gain that the quadratic predicts. NaN if B is not positive definite. */
  solve(gradient: Vector, curvature: Matrix): f64 {
    const size = this.size;
    const step = this.step;
    for (let i = 0; i < size; i++) {
      step[i] = 0.0;
      this.cholesky.free[i] = gradient[i] > 0.0 ? this.highest[i] > 0.0 : this.lowest[i] < 0.0;
    }
    // Every round gains, so stopping at the cap still leaves a step uphill.
    for (let round = 0; round < 4 * size + 4; round++) {
      if (!this.cholesky.factor(curvature)) return NaN;
      for (let i = 0; i < size; i++) this.move[i] = gradient[i] - curvature.rowTimes(i, step);
      this.cholesky.solve(this.move);
      if (!this.advanceToWall() && !this.releaseOne(gradient, curvature)) break;
    }
    let gain = 0.0;
    for (let i = 0; i < size; i++) gain += step[i] * (gradient[i] - 0.5 * curvature.rowTimes(i, step));
    return gain;
  }

  /** Moves as far as the box allows. True if a wall stopped the move; that coordinate is then held. */
  private advanceToWall(): bool {
    let share = 1.0;
    let blocked = -1;
    for (let i = 0; i < this.size; i++) {
      if (this.move[i] == 0.0) continue;
      const room = (this.wallAhead(i) - this.step[i]) / this.move[i];
      if (room < share) {
        share = max(room, 0.0);
        blocked = i;
      }
    }
    for (let i = 0; i < this.size; i++) this.step[i] += share * this.move[i];
    if (blocked < 0) return false;
    this.step[blocked] = this.wallAhead(blocked);
    this.cholesky.free[blocked] = false;
    return true;
  }

  private wallAhead(i: i32): f64 {
    return this.move[i] > 0.0 ? this.highest[i] : this.lowest[i];
  }

  /** Frees a held coordinate whose slope points into the box. False if there is none. */
  private releaseOne(gradient: Vector, curvature: Matrix): bool {
    for (let i = 0; i < this.size; i++) {
      if (this.cholesky.free[i]) continue;
      const slope = gradient[i] - curvature.rowTimes(i, this.step);
      if ((slope > 0.0 && this.step[i] < this.highest[i]) || (slope < 0.0 && this.step[i] > this.lowest[i])) {
        this.cholesky.free[i] = true;
        return true;
      }
    }
    return false;
  }
}
