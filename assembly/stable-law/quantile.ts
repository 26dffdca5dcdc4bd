import { Equation, findRisingRoot } from '../solve/root';
import { StableLaw } from './law';

/** Below this alpha, mass crowds so close to zeta that the search runs in ln|x - zeta|. Else it runs in asinh x. */
const CROWDED_BELOW: f64 = 0.75;
/** A root this close to the largest double is only where the search met overflow. */
const OVERFLOW: f64 = 1.79e308;

/** Inverts the smaller tail, in logarithms. */
@final
export class Quantile extends Equation {
  private isUpper: bool = false;
  private logTail: f64 = NaN;
  /** The sign of x - zeta in a search from zeta, else 0. */
  private direction: f64 = 0.0;

  constructor(private readonly law: StableLaw) {
    super();
  }

  /** Measured from zeta if `fromZeta`, else from 0. */
  at(probability: f64, fromZeta: bool): f64 {
    const law = this.law;
    const zeta = fromZeta ? 0.0 : law.zeta;
    this.isUpper = probability > 0.5;
    this.logTail = Math.log(this.isUpper ? 1.0 - probability : probability);
    if (this.logTail == -Infinity) {
      const end = this.isUpper ? 1.0 : -1.0;
      return law.alpha < 1.0 && law.beta == -end ? zeta : end * Infinity;
    }
    if (probability == 0.5 && law.beta == 0.0) return 0.0;
    if (law.alpha >= CROWDED_BELOW) {
      this.direction = 0.0;
      return this.solve() - (fromZeta ? law.zeta : 0.0);
    }
    law.evaluateFromZeta(0.0);
    const overshoot = this.overshoot();
    if (overshoot == 0.0) return zeta;
    this.direction = overshoot > 0.0 ? -1.0 : 1.0;
    return zeta + this.solve();
  }

  residual(position: f64): f64 {
    if (this.direction == 0.0) {
      this.law.evaluate(this.pointAt(position));
      return this.overshoot();
    }
    this.law.evaluateFromZeta(this.pointAt(position));
    return this.direction * this.overshoot();
  }

  private solve(): f64 {
    const point = this.pointAt(findRisingRoot(this, 0.0, 1.0, 1e-15));
    return abs(point) > OVERFLOW ? point * Infinity : point;
  }

  private pointAt(position: f64): f64 {
    return this.direction == 0.0 ? Math.sinh(position) : this.direction * Math.exp(position);
  }

  /** Positive if the point last evaluated lies above the quantile. */
  private overshoot(): f64 {
    return this.isUpper ? this.logTail - Math.log(this.law.upperTail) : Math.log(this.law.lowerTail) - this.logTail;
  }
}
