import { Estimate } from '../../estimate/estimate';
import { LOG_ROOT_TWO_PI } from '../../math/normal';
import { clamp } from '../../math/vector';

/** A last change of t this small is extrapolated. The error left is its square for mle and its cube for kmv. */
const LAST_MLE_CHANGE: f64 = 5e-5;
const LAST_KMV_CHANGE: f64 = 1e-3;

/** A quantity with its first two derivatives in t = ln sigma. */
@final
export class Expansion {
  value: f64 = 0.0;
  slope: f64 = 0.0;
  bend: f64 = 0.0;

  put(value: f64, slope: f64, bend: f64): void {
    this.value = value;
    this.slope = slope;
    this.bend = bend;
  }

  after(change: f64): f64 {
    return this.value + change * (this.slope + 0.5 * change * this.bend);
  }
}

/** Merton's `kmv` and `mle`, each as one equation in t = ln sigma. A subclass supplies the sums at the current sigma. */
export class SigmaEquation {
  sigma: f64 = NaN;
  drift: f64 = NaN;
  logLikelihood: f64 = NaN;
  protected isMle: bool = false;
  protected returnCount: f64 = NaN;
  protected years: f64 = NaN;
  /** The sums of the assets' log-returns R and of R^2/h. */
  readonly total: Expansion = new Expansion();
  readonly squares: Expansion = new Expansion();
  /** The sum of ln(V N(d1) sqrt(h)). */
  readonly jacobian: Expansion = new Expansion();
  /** It falls through zero at the answer. */
  protected residual: f64 = NaN;
  private residualSlope: f64 = NaN;
  /** The sum of (R - m h)^2/h, about the mean return m. */
  private readonly misfit: Expansion = new Expansion();

  /** The step in t toward the answer. NaN where the equation does not fall. */
  protected nextChange(): f64 {
    this.centre();
    return this.isMle ? this.mleChange() : this.kmvChange();
  }

  protected isLast(change: f64): bool {
    return abs(change) < (this.isMle ? LAST_MLE_CHANGE : LAST_KMV_CHANGE);
  }

  /** Takes the last step, and sets `sigma`, `drift` and `logLikelihood`. False if they are not numbers. */
  protected conclude(change: f64): bool {
    this.centre();
    this.sigma *= Math.exp(change);
    const variance = this.sigma * this.sigma;
    this.drift = this.total.after(change) / this.years + 0.5 * variance;
    const perReturn = LOG_ROOT_TWO_PI + Math.log(this.sigma);
    this.logLikelihood =
      -this.returnCount * perReturn - (0.5 * this.misfit.after(change)) / variance - this.jacobian.after(change);
    return isFinite(this.logLikelihood);
  }

  /** The variance of t comes from the observed information for mle, and from the fixed-point equation for kmv. */
  report(estimate: Estimate): void {
    const slope = this.residualSlope;
    const isHeld = isNaN(slope);
    const tVariance = isHeld ? 0.0 : this.isMle ? -1.0 / slope : 0.5 / (this.returnCount * slope * slope);
    const variance = this.sigma * this.sigma;
    const driftSlope = this.total.slope / this.years + variance;
    if (!isHeld) estimate.setError(0, this.sigma * Math.sqrt(tVariance));
    estimate.drift = this.drift;
    estimate.driftError = Math.sqrt(variance / this.years + driftSlope * driftSlope * tVariance);
    estimate.logLikelihood = this.logLikelihood;
  }

  private centre(): void {
    const total = this.total;
    const mean = total.value / this.years;
    this.misfit.put(
      this.squares.value - mean * total.value,
      this.squares.slope - 2.0 * mean * total.slope,
      this.squares.bend - 2.0 * ((total.slope * total.slope) / this.years + mean * total.bend),
    );
  }

  /** Halley's step toward the fixed point sigma^2 = misfit/n. */
  private kmvChange(): f64 {
    const misfit = this.misfit;
    const growth = misfit.slope / misfit.value;
    this.residual = 0.5 * Math.log(max(misfit.value, 0.0) / (this.returnCount * this.sigma * this.sigma));
    this.residualSlope = 0.5 * growth - 1.0;
    if (!(this.residualSlope < 0.0)) return NaN;
    const newton = -this.residual / this.residualSlope;
    const bend = 0.5 * (misfit.bend / misfit.value - growth * growth);
    return newton / clamp(1.0 + (0.5 * newton * bend) / this.residualSlope, 0.5, 2.0);
  }

  /** Newton's step toward a zero of the score. */
  private mleChange(): f64 {
    const misfit = this.misfit;
    const variance = this.sigma * this.sigma;
    this.residual = (misfit.value - 0.5 * misfit.slope) / variance - this.returnCount - this.jacobian.slope;
    this.residualSlope = (2.0 * (misfit.slope - misfit.value) - 0.5 * misfit.bend) / variance - this.jacobian.bend;
    if (!(this.residualSlope < 0.0)) return NaN;
    // The score is close to n (exp(-2t) - 1), for which this form of the step is exact.
    const newton = -this.residual / this.residualSlope;
    return abs(newton) < 0.4 ? -0.5 * Math.log1p(-2.0 * newton) : newton;
  }
}
