/** The standard stable law in Nolan's S0 form, at single points. */
import { logGamma } from '../math/gamma';
import { logNormalPdf, normalCdf } from '../math/normal';
import { SideIntegral } from './integral';
import { Side } from './side';
import { TailSeries } from './tail-series';

const LOG_PI: f64 = 1.1447298858494002;
/** ln of a relative change that is below rounding. */
const LOG_IMPERCEPTIBLE: f64 = -37.0;

/** The law at points above zeta. */
@final
class HalfLaw {
  logDensity: f64 = NaN;
  /** The probabilities on either side of the point. */
  before: f64 = NaN;
  beyond: f64 = NaN;
  readonly side: Side = new Side();
  private readonly series: TailSeries = new TailSeries(this.side);
  private readonly integral: SideIntegral = new SideIntegral(this.side);

  set(alpha: f64, beta: f64): void {
    this.side.set(alpha, beta);
    this.series.forget();
  }

  evaluate(x: f64, distance: f64): void {
    const side = this.side;
    if (side.length == 0.0 || distance == Infinity) {
      this.conclude(-Infinity, 1.0, 0.0);
    } else if (this.isAtZeta(distance)) {
      const height = Math.log(Math.sin(min(side.length, side.lengthGap))) + side.logC / side.alpha;
      this.conclude(
        logGamma(1.0 + 1.0 / side.alpha) + height - LOG_PI,
        side.lengthGap / Math.PI,
        side.length / Math.PI,
      );
    } else if (this.series.sum(distance)) {
      this.conclude(this.series.logDensity, 1.0 - this.series.beyond, this.series.beyond);
    } else {
      const integral = this.integral;
      integral.integrate(side.logReach(x, distance));
      this.conclude(
        integral.logPeak + Math.log(side.alpha / abs(side.excess)) - Math.log(distance) - LOG_PI,
        (side.lengthGap + (side.excess > 0.0 ? integral.lost : integral.kept)) / Math.PI,
        (side.excess > 0.0 ? integral.kept : integral.lost) / Math.PI,
      );
    }
  }

  /** Whether the first term of Taylor's series about zeta suffices. At an end of the support that series is 0. */
  private isAtZeta(distance: f64): bool {
    if (distance == 0.0) return true;
    if (distance > 1e-15 || this.side.lengthGap == 0.0) return false;
    const inverse = 1.0 / this.side.alpha;
    return Math.log(distance) + logGamma(2.0 * inverse) - logGamma(inverse) < LOG_IMPERCEPTIBLE;
  }

  private conclude(logDensity: f64, before: f64, beyond: f64): void {
    this.logDensity = logDensity;
    // The larger probability follows from the smaller, so that rounding never takes it above 1.
    this.before = before > beyond ? 1.0 - beyond : before;
    this.beyond = before > beyond ? beyond : 1.0 - before;
  }
}


@final
export class StableLaw {
  alpha: f64 = NaN;
  beta: f64 = NaN;
  zeta: f64 = NaN;
  // Set by `evaluate`.
  logDensity: f64 = NaN;
  lowerTail: f64 = NaN;
  upperTail: f64 = NaN;
  private readonly upper: HalfLaw = new HalfLaw();
  private readonly lower: HalfLaw = new HalfLaw();

  static of(alpha: f64, beta: f64): StableLaw {
    const law = new StableLaw();
    law.set(alpha, beta);
    return law;
  }

  /** False if these are the parameters that it already has. */
  set(alpha: f64, beta: f64): bool {
    if (alpha == this.alpha && beta == this.beta) return false;
    this.alpha = alpha;
    this.beta = beta;
    this.upper.set(alpha, beta);
    this.lower.set(alpha, -beta);
    this.zeta = this.upper.side.zeta;
    return true;
  }

  evaluate(x: f64): void {
    this.evaluateAt(x, x - this.zeta);
  }

  /** At zeta + `offset`, which is the point `offset` of the S1 law. A tiny offset keeps all its digits. */
  evaluateFromZeta(offset: f64): void {
    this.evaluateAt(offset + this.zeta, offset);
  }

  /**
   * The draw that a uniform number and the logarithm of an exponential one give, by the method of Chambers, Mallows
   * and Stuck: the x at which G equals the exponential number. It is smooth in alpha and beta.
   */
  draw(uniform: f64, logExponential: f64, fromZeta: bool): f64 {
    const isUpper = Math.PI * (1.0 - uniform) < this.upper.side.length;
    const side = isUpper ? this.upper.side : this.lower.side;
    const psi = Math.PI * (isUpper ? 1.0 - uniform : uniform);
    side.place(f64x2.splat(max(side.length - psi, f64.EPSILON * psi)), f64x2.splat(psi));
    const lift = f64x2.extract_lane(side.lift, 0);
    const logReach = f64x2.extract_lane(side.bend, 0) + ((logExponential - lift) * side.excess) / side.alpha;
    const value = fromZeta ? Math.exp(logReach - side.logC) : side.pointAt(logReach);
    return isUpper ? value : -value;
  }

  private evaluateAt(x: f64, offset: f64): void {
    if (this.alpha == 2.0 && isFinite(x)) {
      const z = x * Math.SQRT1_2;
      this.logDensity = logNormalPdf(z) - 0.5 * Math.LN2;
      this.lowerTail = normalCdf(z);
      this.upperTail = normalCdf(-z);
      return;
    }
    const isUpper = offset >= 0.0;
    const half = isUpper ? this.upper : this.lower;
    half.evaluate(isUpper ? x : -x, abs(offset));
    this.logDensity = half.logDensity;
    this.lowerTail = isUpper ? half.before : half.beyond;
    this.upperTail = isUpper ? half.beyond : half.before;
  }
}
