/**
 * The noncentral chi-square law, at a cost that does not grow with the noncentrality.
 *
 * Everything is halved: the order m is half the degrees of freedom, X half the noncentrality and Y half the argument.
 * On the reference values, with noncentralities up to 1e14, both tails are within 1e-12 relative.
 */
import { expExcessPair } from './exp-remainders';
import { logGamma } from './gamma';
import { scaledUpperGamma } from './incomplete-gamma';
import { LEAST_SHARPNESS, SaddleCircle } from './saddle-circle';
import { firstLane, secondLane } from './vector';

const MAX_TERMS: i32 = 500;
/** The log of a share that rounding would lose. */
const NEGLIGIBLE: f64 = -45.0;
/** The log of a number that leaves 1 unchanged when added to it. */
const BELOW_ROUNDING: f64 = -37.0;
/** At a ln Y below this, a lower tail is the first term of its series. */
const LOG_TINY: f64 = -650.0;

/** The law at one point, for the orders m and m + 1. Values are held over a common scale, so that none underflows. */
@final
export class Tails {
  /** Which tail is held: the one away from the mean, so that the other is its complement without loss. */
  isUpper: bool = false;
  logScale: f64 = NaN;
  tail: f64 = NaN;
  nextTail: f64 = NaN;
  /** Twice the density of order m + 1, which is the difference of the two tails: exp(-X - Y) (Y/X)^(m/2) I_m(2 sqrt(XY)). */
  density: f64 = NaN;
  /** exp(logScale), for the last `logScale` that needed it. */
  private knownScale: f64 = NaN;
  private knownLog: f64 = NaN;

  scale(): f64 {
    if (this.logScale != this.knownLog) this.knownScale = Math.exp((this.knownLog = this.logScale));
    return this.knownScale;
  }

  /** The lower tail of order m, or of order m + 1. */
  lower(next: bool): f64 {
    return this.isUpper ? 1.0 - this.held(next) : this.held(next);
  }

  upper(next: bool): f64 {
    return this.isUpper ? this.held(next) : 1.0 - this.held(next);
  }

  logHeld(next: bool): f64 {
    return this.logScale + Math.log(next ? this.nextTail : this.tail);
  }

  private held(next: bool): f64 {
    return this.scale() * (next ? this.nextTail : this.tail);
  }
}

/** Call `prepare`, then `evaluate`. The costly part depends only on m and XY, so X and Y can swap for little more. */
@final
export class NoncentralChiSquare {
  private order: f64 = NaN;
  private product: f64 = NaN;
  /** A, of `SaddleCircle`. */
  private sharpness: f64 = NaN;
  /** ln(m!), or NaN until a series needs it. */
  private logFactorial: f64 = NaN;
  readonly circle: SaddleCircle = new SaddleCircle();

  prepare(order: f64, product: f64): void {
    if (order != this.order) this.logFactorial = NaN;
    this.order = order;
    this.product = product;
    this.sharpness = Math.sqrt(order * order + 4.0 * product);
    if (this.sharpness >= LEAST_SHARPNESS) this.circle.placeNodes(order, this.sharpness);
    else if (isNaN(this.logFactorial)) this.logFactorial = logGamma(order + 1.0);
  }

  /** `gap` is X - Y. The caller often knows it far better than their difference would give it. */
  evaluate(x: f64, y: f64, gap: f64, tails: Tails): void {
    if (this.sharpness >= LEAST_SHARPNESS) {
      this.integrate(x, y, gap, tails);
      return;
    }
    tails.logScale = this.order * Math.log(y) - x - y - this.logFactorial;
    tails.isUpper = gap + this.order + 1.0 <= 0.0;
    this.sumSeries(x, y, tails);
  }

  /** ln of the lower tail of order m or m + 1, from ln Y, where Y is too small to be held. Otherwise NaN. */
  logTinyLower(x: f64, logY: f64, next: bool): f64 {
    if (logY > LOG_TINY) return NaN;
    const order = this.order + (next ? 1.0 : 0.0);
    return order * logY - x - logGamma(order + 1.0);
  }

  /** A tail is the kernel's integral with a pole at t = 1. The saddle point is at p = exp(u). */
  private integrate(x: f64, y: f64, gap: f64, tails: Tails): void {
    const circle = this.circle;
    const outer = 0.5 * (this.sharpness + this.order);
    const belowMean = gap + this.order;
    const ratio = y / outer;
    const offset = -belowMean / (outer + x);
    let u: f64;
    if (abs(offset) < 0.6) {
      // The direct form below would cancel: here its terms are of size A, and their sum of size A u^2.
      u = -Math.log1p(offset);
      const excess = expExcessPair(f64x2(u, -u));
      tails.logScale = -u * u * ((this.product / outer) * firstLane(excess) + outer * secondLane(excess));
    } else {
      u = -Math.log(ratio);
      tails.logScale = this.sharpness - this.order * u - x - y;
    }

    // The midpoint rule misses a known share of the residue, unless the pole is too far off for the nodes to feel it.
    const distance = (2.0 * Math.PI * abs(u)) / circle.step;
    const logMissed = -distance - tails.logScale;
    const isFelt = abs(belowMean) * circle.step < 2.0 * Math.PI && logMissed > NEGLIGIBLE;
    let missed = isFelt ? Math.exp(logMissed) : 0.0;
    if (isFelt && -distance > BELOW_ROUNDING) missed /= 1.0 + Math.exp(-distance);

    circle.dividePole(ratio, offset);
    tails.isUpper = belowMean <= 0.0;
    tails.tail = missed + (tails.isUpper ? circle.withPole : -circle.withPole);
    tails.nextTail = missed + (tails.isUpper ? circle.withPoleAndNextOrder : -circle.withPoleAndNextOrder);
    tails.density = circle.plain;
  }

  /**
   * The upper tail is the sum over j of the Poisson probability of j times the upper gamma tail of order m + j. The next
   * lower tail is that of the gamma term of order m + j times the Poisson probability of at most j. All terms are positive.
   */
  private sumSeries(x: f64, y: f64, tails: Tails): void {
    const order = this.order;
    const product = this.product;
    const isUpper = tails.isUpper;
    let diagonal = 1.0;
    let term = isUpper ? order * scaledUpperGamma(order, y) : 0.0;
    let density = diagonal;
    let sum = term;
    let j = 1.0;
    for (; j < <f64>MAX_TERMS; j += 1.0) {
      const inverse = 1.0 / (j * (order + j));
      term = (term + diagonal) * ((isUpper ? x * (order + j) : y * j) * inverse);
      diagonal *= product * inverse;
      sum += term;
      density += diagonal;
      if (term <= f64.EPSILON * sum && diagonal <= f64.EPSILON * density) break;
    }
    if (j == <f64>MAX_TERMS) sum = density = NaN;
    tails.density = density;
    tails.tail = isUpper ? sum : sum + density;
    tails.nextTail = isUpper ? sum + density : sum;
  }
}
