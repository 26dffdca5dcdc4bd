import { Outcome } from '../../../src/core/kernel/protocol';
import { Axis } from '../../estimate/equity-likelihood';
import { Estimate } from '../../estimate/estimate';
import { LikelihoodSearch } from '../../estimate/likelihood-search';
import { PriceSurface } from '../../estimate/price-surface';
import { Prior } from '../../estimate/prior';
import { Window } from '../../estimate/window';
import { MertonStart } from '../merton/start';
import { Kou } from './kou';
import { KouLikelihood } from './likelihood';
import { ETA_DOWN, ETA_UP, LAMBDA, PARAMETER_COUNT, SIGMA, UP_SHARE } from './process';

/**
 * Each side has a peak where its jumps are rare and large, and one where they are a second diffusion, so there is a
 * start for each combination. Under the prior the first will do. A row is sigma over Merton's, lambda, p, and the mean
 * jumps in daily deviations.
 */
// prettier-ignore
const STARTS: StaticArray<f64> = [
  0.80,  5.0, 0.50, 3.0, 3.0,
  0.92, 90.0, 0.03, 3.0, 0.4,
  0.92, 90.0, 0.97, 0.4, 3.0,
  0.95, 90.0, 0.50, 0.3, 0.3,
];
/** Only the highest peak is climbed to the top. */
const COMPARING_TOLERANCE: f64 = 1e-3;

/** Under the prior a firm jumps about five times a year, by about three daily deviations. */
const USUAL_LAMBDA: f64 = 5.0;
const USUAL_JUMP: f64 = 3.0;
/** The prior's deviations of ln lambda and ln eta, and that of p by the curvature of Beta(3, 3) at its peak. */
const LAMBDA_SPREAD: f64 = 1.0;
const ETA_SPREAD: f64 = 0.7;
const SHARE_SPREAD: f64 = 0.25;

/** The eta of jumps that average one daily deviation. */
function dailyEta(mertonSigma: f64): f64 {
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

function setPriors(axes: StaticArray<Axis>, mertonSigma: f64): void {
  axes[LAMBDA].setNormalPrior(USUAL_LAMBDA, LAMBDA_SPREAD);
  axes[UP_SHARE].prior = new SharePrior(axes[UP_SHARE].unit);
  axes[ETA_UP].setNormalPrior(dailyEta(mertonSigma) / USUAL_JUMP, ETA_SPREAD);
  axes[ETA_DOWN].setNormalPrior(dailyEta(mertonSigma) / USUAL_JUMP, ETA_SPREAD);
}

export function fitKou(model: Kou, window: Window, estimate: Estimate): i32 {
  const merton = new MertonStart(model, PARAMETER_COUNT, window, estimate);
  if (merton.outcome != Outcome.Ok) return merton.outcome;
  const likelihood = new KouLikelihood(model, window, searchBox(merton.sigma), merton);
  const search = new LikelihoodSearch(likelihood);
  if (estimate.usesPenalty) {
    likelihood.takeShortcuts();
    likelihood.surface = PriceSurface.of(model, window);
    likelihood.interpolateLoosely();
    setPriors(likelihood.axes, merton.sigma);
    if (likelihood.fixed[LAMBDA] != 0.0) likelihood.restrainVolatility(SIGMA, merton.sigma);
    startAt(search, 0, merton);
    search.climb();
  } else {
    likelihood.setRough(true);
    search.mergesClimbs = true;
    for (let row = 0; row < STARTS.length; row += PARAMETER_COUNT) {
      startAt(search, row, merton);
      search.climb(COMPARING_TOLERANCE);
    }
    likelihood.setRough(false);
  }
  return search.finish(estimate);
}

function startAt(search: LikelihoodSearch, row: i32, merton: MertonStart): void {
  const eta = dailyEta(merton.sigma);
  search.setStart(SIGMA, STARTS[row + SIGMA] * merton.sigma);
  search.setStart(LAMBDA, STARTS[row + LAMBDA]);
  search.setStart(UP_SHARE, STARTS[row + UP_SHARE]);
  search.setStart(ETA_UP, eta / STARTS[row + ETA_UP]);
  search.setStart(ETA_DOWN, eta / STARTS[row + ETA_DOWN]);
  search.setStartDrift(merton.drift);
}

/** Sigma has a floor because the likelihood is unbounded as the peak of no jump narrows onto one return. */
function searchBox(mertonSigma: f64): StaticArray<Axis> {
  const leastEta = min(3.0, 1.0 + 1.0 / mertonSigma);
  const largestEta = max(300.0, 60.0 / mertonSigma);
  const axes = new StaticArray<Axis>(PARAMETER_COUNT);
  axes[SIGMA] = Axis.logarithmic(min(0.05, 0.25 * mertonSigma), max(1.5, 4.0 * mertonSigma));
  axes[LAMBDA] = Axis.logarithmic(0.1, 100.0);
  axes[UP_SHARE] = new Axis(0.02, 0.98);
  axes[UP_SHARE].unit = 0.4;
  axes[ETA_UP] = Axis.logarithmic(leastEta, largestEta);
  axes[ETA_DOWN] = Axis.logarithmic(leastEta, largestEta);
  // These are the errors left when the data say only as much as the prior does.
  axes[LAMBDA].widestError = Math.SQRT1_2 * LAMBDA_SPREAD;
  axes[UP_SHARE].widestError = (Math.SQRT1_2 * SHARE_SPREAD) / axes[UP_SHARE].unit;
  axes[ETA_UP].widestError = axes[ETA_DOWN].widestError = Math.SQRT1_2 * ETA_SPREAD;
  return axes;
}
