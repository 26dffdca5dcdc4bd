/** Student's t with unit scale, and the two-piece t that serves as the auxiliary law. */
import { logGamma } from '../math/gamma';
import { newVector, Vector } from '../math/vector';
import { Likelihood } from '../solve/likelihood';
import { CLIMB_TOLERANCE, Maximizer } from '../solve/maximizer';

export const LEAST_DEGREES: f64 = 0.3;
export const MOST_DEGREES: f64 = 100.0;

const LOG_DEGREES: i32 = 0;
const ASYMMETRY: i32 = 1;
const LOG_WIDTH: i32 = 2;
const MODE: i32 = 3;

/** ln of the t density at 0. */
export function logStudentPeak(degrees: f64): f64 {
  return logGamma(0.5 * (degrees + 1.0)) - logGamma(0.5 * degrees) - 0.5 * Math.log(Math.PI * degrees);
}

/** A t whose width is multiplied by 1 + asymmetry above the mode, and by 1 - asymmetry below it. */
@final
export class TwoPieceStudent extends Likelihood {
  degrees: f64 = NaN;
  private asymmetry: f64 = NaN;
  private width: f64 = NaN;
  private mode: f64 = NaN;
  /** At each value of the sample, after `fit`. */
  readonly logDensities: Vector;

  constructor(private readonly sample: Vector) {
    super(4, sample.length);
    this.logDensities = newVector(sample.length);
    this.setBounds(LOG_DEGREES, Math.log(LEAST_DEGREES), Math.log(MOST_DEGREES));
    this.setBounds(ASYMMETRY, -0.95, 0.95);
    this.setBounds(LOG_WIDTH, -12.0, 12.0);
    this.setBounds(MODE, -100.0, 100.0);
  }

  /** By maximum likelihood. False if it does not converge, or collapses onto equal values. */
  fit(): bool {
    const maximizer = new Maximizer(this);
    const start = newVector(this.size);
    start[LOG_DEGREES] = 1.0;
    if (!maximizer.climb(start, 0.01 * CLIMB_TOLERANCE)) return false;
    this.evaluate(maximizer.point, this.logDensities, false);
    return maximizer.point[LOG_WIDTH] > this.lower[LOG_WIDTH];
  }

  evaluate(point: Vector, terms: Vector, _nearby: bool): f64 {
    const degrees = Math.exp(point[LOG_DEGREES]);
    this.degrees = degrees;
    this.asymmetry = point[ASYMMETRY];
    this.width = Math.exp(point[LOG_WIDTH]);
    this.mode = point[MODE];
    const logPeak = logStudentPeak(degrees) - point[LOG_WIDTH];
    let sum = 0.0;
    for (let i = 0; i < this.termCount; i++) {
      const y = (this.sample[i] - this.mode) / this.widthAt(this.sample[i]);
      terms[i] = logPeak - 0.5 * (degrees + 1.0) * Math.log(1.0 + (y * y) / degrees);
      sum += terms[i];
    }
    return sum;
  }

  /** Sets four numbers from which the score at `x` follows by a fixed linear map and a constant. */
  scoreParts(x: f64, parts: Vector): void {
    const width = this.widthAt(x);
    const y = (x - this.mode) / width;
    const pull = y / (this.degrees + y * y);
    parts[0] = Math.log(1.0 + (y * y) / this.degrees);
    parts[1] = y * pull;
    parts[2] = abs(y) * pull;
    parts[3] = pull / width;
  }


  @inline
  private widthAt(x: f64): f64 {
    return this.width * (1.0 + copysign(1.0, x - this.mode) * this.asymmetry);
  }
}
