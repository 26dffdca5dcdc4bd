import { ScaledBessel } from '../../math/bessel';
import { logPair } from '../../math/exp-log';
import { expRatioPair } from '../../math/exp-remainders';
import { LOG_ROOT_TWO_PI } from '../../math/normal';
import {
  firstLane,
  HALF,
  lanes,
  loadPair,
  multiplyAdd,
  newVector,
  ONE,
  secondLane,
  splatOnce,
  storePair,
  Vector,
} from '../../math/vector';

const LOG_PEAK: usize = memory.data<f64>([-LOG_ROOT_TWO_PI]);

/**
 * The density of the log-return over one step, two steps at a time. It is written as a normal density in the variable
 * (V_next/V)^(c/2), times a Bessel factor that is close to 1 for short steps, so that nothing cancels near beta = 1.
 */
@final
export class StepDensity {
  private power: f64 = NaN;
  private drift: f64 = NaN;
  private readonly bessel: ScaledBessel = new ScaledBessel();
  /** Per step: the log-return less its trend, and the same in the variable of the normal density. */
  private readonly surprises: Vector = newVector(this.capacity);
  private readonly moves: Vector = newVector(this.capacity);

  constructor(private readonly capacity: i32) {}

  prepare(power: f64, drift: f64): void {
    this.power = power;
    this.drift = drift;
    this.bessel.setOrder(1.0 / abs(power));
  }

  /**
   * `values` holds sigma(V)^2 at the start of each step, and receives the log densities. The work is split into short
   * loops, because the processor then overlaps neighbouring pairs.
   */
  fill(logReturns: Vector, steps: Vector, count: i32, values: Vector): void {
    const surprises = this.surprises;
    const moves = this.moves;
    const halfPower = splatOnce(0.5 * this.power);
    const minusPower = splatOnce(-this.power);
    const tiltSlope = splatOnce(0.75 * this.power - 0.5);
    for (let i = 0; i < count; i += 2) {
      const step = loadPair(steps, i);
      const trend = f64x2.mul(step, f64x2.splat(this.drift));
      const clock = f64x2.mul(step, expRatioPair(f64x2.mul(trend, minusPower)));
      storePair(values, i, f64x2.mul(loadPair(values, i), clock));
      storePair(surprises, i, f64x2.sub(loadPair(logReturns, i), trend));
    }
    for (let i = 0; i < count; i += 2) {
      const surprise = loadPair(surprises, i);
      storePair(moves, i, f64x2.mul(surprise, expRatioPair(f64x2.mul(halfPower, surprise))));
    }
    for (let i = 0; i < count; i += 2) {
      const variance = loadPair(values, i);
      const surprise = loadPair(surprises, i);
      const move = loadPair(moves, i);
      const misfit = f64x2.add(f64x2.div(f64x2.mul(move, move), variance), logPair(variance));
      const normal = f64x2.sub(multiplyAdd(surprise, tiltSlope, lanes(LOG_PEAK)), f64x2.mul(misfit, lanes(HALF)));
      const scale = f64x2.mul(f64x2.mul(halfPower, halfPower), variance);
      const root = multiplyAdd(halfPower, move, lanes(ONE));
      storePair(values, i, f64x2.add(normal, this.besselPair(surprise, scale, root)));
    }
  }


  @inline
  private besselPair(surprise: v128, scale: v128, root: v128): v128 {
    const isShort = f64x2.lt(f64x2.mul(scale, f64x2.splat(this.bessel.hankelFrom)), root);
    if (i64x2.all_true(isShort)) return this.bessel.hankelPair(f64x2.div(scale, root));
    const first = this.besselFactor(firstLane(surprise), firstLane(scale));
    return f64x2(first, this.besselFactor(secondLane(surprise), secondLane(scale)));
  }

  /** ln(sqrt(2 pi z) exp(-z) I(z)), for a step of any length. */
  private besselFactor(surprise: f64, scale: f64): f64 {
    const z = Math.exp(0.5 * this.power * surprise) / scale;
    return this.bessel.logScaled(z) + 0.5 * Math.log(z) + LOG_ROOT_TWO_PI;
  }
}
