import { Vector } from '../../math/vector';

export const SIGMA: i32 = 0;
export const LAMBDA: i32 = 1;
export const UP_SHARE: i32 = 2;
export const ETA_UP: i32 = 3;
export const ETA_DOWN: i32 = 4;
export const PARAMETER_COUNT: i32 = 5;

/** The noise in ln V: a Brownian motion, and two streams of exponential jumps. */
@final
export class JumpProcess {
  sigma: f64 = NaN;
  /** Jumps a year: lambda p and lambda (1 - p). */
  upRate: f64 = NaN;
  downRate: f64 = NaN;
  etaUp: f64 = NaN;
  etaDown: f64 = NaN;

  read(parameters: Vector): void {
    this.sigma = parameters[SIGMA];
    this.upRate = parameters[LAMBDA] * parameters[UP_SHARE];
    this.downRate = parameters[LAMBDA] * (1.0 - parameters[UP_SHARE]);
    this.etaUp = parameters[ETA_UP];
    this.etaDown = parameters[ETA_DOWN];
  }

  /** Becomes the jumps of `process` under the measure that has the assets as numeraire. */
  tilt(process: JumpProcess): void {
    this.sigma = process.sigma;
    this.etaUp = process.etaUp - 1.0;
    this.etaDown = process.etaDown + 1.0;
    this.upRate = (process.upRate * process.etaUp) / this.etaUp;
    this.downRate = (process.downRate * process.etaDown) / this.etaDown;
  }

  /** sigma^2/2 + lambda zeta: the growth that the noise adds to V, and that the trend of ln V gives back. */
  compensator(): f64 {
    return 0.5 * this.sigma * this.sigma + this.upRate / (this.etaUp - 1.0) - this.downRate / (this.etaDown + 1.0);
  }

  /** With Y the compensated noise of a year, ln E[exp(theta Y)] is theta (theta - 1) times this. */
  cumulantFactor(theta: f64): f64 {
    const up = this.upRate / ((this.etaUp - theta) * (this.etaUp - 1.0));
    const down = this.downRate / ((this.etaDown + theta) * (this.etaDown + 1.0));
    return 0.5 * this.sigma * this.sigma + up + down;
  }

  /** The mean and the variance of the noise of a year. */
  mean(): f64 {
    return this.upRate / this.etaUp - this.downRate / this.etaDown;
  }

  variance(): f64 {
    const jumps = this.upRate / (this.etaUp * this.etaUp) + this.downRate / (this.etaDown * this.etaDown);
    return this.sigma * this.sigma + 2.0 * jumps;
  }
}
