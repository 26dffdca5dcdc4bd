import { ScaledBessel } from '../../math/bessel';
import { logPair } from '../../math/exp-log';
import { expRatioPair } from '../../math/exp-remainders';
import { LOG_ROOT_TWO_PI } from '../../math/normal';
import { firstLane, HALF, lanes, multiplyAdd, ONE, secondLane } from '../../math/vector';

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

  prepare(power: f64, drift: f64): void {
    this.power = power;
    this.drift = drift;
    this.bessel.setOrder(1.0 / abs(power));
  }

  /** `localVariance` is sigma(V)^2 at the start of the step. */
  @inline
  logPair(logReturn: v128, step: v128, localVariance: v128): v128 {
    const halfPower = f64x2.splat(0.5 * this.power);
    const trend = f64x2.mul(step, f64x2.splat(this.drift));
    const clock = f64x2.mul(step, expRatioPair(f64x2.mul(trend, f64x2.splat(-this.power))));
    const variance = f64x2.mul(localVariance, clock);
    const surprise = f64x2.sub(logReturn, trend);
    const move = f64x2.mul(surprise, expRatioPair(f64x2.mul(halfPower, surprise)));
    const misfit = f64x2.add(f64x2.div(f64x2.mul(move, move), variance), logPair(variance));
    const tilt = multiplyAdd(surprise, f64x2.splat(0.75 * this.power - 0.5), lanes(LOG_PEAK));
    const normal = f64x2.sub(tilt, f64x2.mul(misfit, lanes(HALF)));

    const scale = f64x2.mul(f64x2.mul(halfPower, halfPower), variance);
    const root = multiplyAdd(halfPower, move, lanes(ONE));
    const inverse = f64x2.div(scale, root);
    const isShort = f64x2.lt(f64x2.mul(scale, f64x2.splat(this.bessel.hankelFrom)), root);
    if (i64x2.all_true(isShort)) return f64x2.add(normal, this.bessel.hankelPair(inverse));
    const first = this.besselFactor(firstLane(surprise), firstLane(scale));
    return f64x2.add(normal, f64x2(first, this.besselFactor(secondLane(surprise), secondLane(scale))));
  }

  /** ln(sqrt(2 pi z) exp(-z) I(z)), for a step of any length. */
  private besselFactor(surprise: f64, scale: f64): f64 {
    const z = Math.exp(0.5 * this.power * surprise) / scale;
    return this.bessel.logScaled(z) + 0.5 * Math.log(z) + LOG_ROOT_TWO_PI;
  }
}
