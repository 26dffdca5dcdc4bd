/** A prior under which a firm jumps about five times a year, by about three daily deviations. */
import { Axis } from '../../estimate/equity-likelihood';
import { Prior } from '../../estimate/prior';
import { ETA_DOWN, ETA_UP, LAMBDA, UP_SHARE } from './process';

const USUAL_LAMBDA: f64 = 5.0;
const USUAL_JUMP: f64 = 3.0;
/** The prior's deviations of ln lambda and ln eta, and that of p by the curvature of Beta(3, 3) at its peak. */
export const LAMBDA_SPREAD: f64 = 1.0;
export const ETA_SPREAD: f64 = 0.7;
export const SHARE_SPREAD: f64 = 0.25;

/** The eta of jumps that average one daily deviation. */
export function dailyEta(mertonSigma: f64): f64 {
  return Math.sqrt(252.0) / mertonSigma;
}

/** Beta(3, 3), for a coordinate of p/unit. */
@final
class SharePrior extends Prior {
  private readonly whole: f64;

  constructor(unit: f64) {
    super();
    this.whole = 1.0 / unit;
  }

  logDensity(up: f64): f64 {
    return 2.0 * Math.log(up * (this.whole - up));
  }

  curvature(up: f64): f64 {
    const down = this.whole - up;
    return 2.0 / (up * up) + 2.0 / (down * down);
  }
}

export function setPriors(axes: StaticArray<Axis>, mertonSigma: f64): void {
  axes[LAMBDA].setNormalPrior(USUAL_LAMBDA, LAMBDA_SPREAD);
  axes[UP_SHARE].prior = new SharePrior(axes[UP_SHARE].unit);
  axes[ETA_UP].setNormalPrior(dailyEta(mertonSigma) / USUAL_JUMP, ETA_SPREAD);
  axes[ETA_DOWN].setNormalPrior(dailyEta(mertonSigma) / USUAL_JUMP, ETA_SPREAD);
}
