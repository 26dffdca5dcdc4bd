import { Outcome } from '../../../src/core/kernel/protocol';
import { Axis } from '../../estimate/equity-likelihood';
import { Estimate } from '../../estimate/estimate';
import { Prior } from '../../estimate/prior';
import { Window } from '../../estimate/window';
import { LevyLikelihood } from '../levy/likelihood';
import { Peaks } from '../levy/peaks';
import { MertonStart } from '../merton/start';
import { iterateKmv } from './kmv';
import { ALPHA, SIGMA, Stable } from './stable';

/** The method's position in the model's entry of the table. */
const KMV: i32 = 1;
const LEAST_ALPHA: f64 = 1.01;
const FIRST_ALPHA: f64 = 1.7;
const SECOND_ALPHA: f64 = 1.4;
const ALPHA_UNIT: f64 = 0.5;
/** At 2 the distance to default jumps by several units. */
const LARGEST_ALPHA_WITH_PRIOR: f64 = 1.999;
const USUAL_ALPHA: f64 = 1.85;
/** The prior's mode of 2 - alpha, as a coordinate. */
const USUAL_GAP: f64 = 0.12 / ALPHA_UNIT;

/** Rayleigh's law for 2 - alpha. It vanishes at 2, where a climb under a normal prior would stick. */
@final
class AlphaPrior extends Prior {
  logDensity(coordinate: f64): f64 {
    const z = (2.0 / ALPHA_UNIT - coordinate) / USUAL_GAP;
    return Math.log(z) - 0.5 * z * z;
  }

  curvature(coordinate: f64): f64 {
    const gap = 2.0 / ALPHA_UNIT - coordinate;
    return 1.0 / (gap * gap) + 1.0 / (USUAL_GAP * USUAL_GAP);
  }
}

export function fitStable(model: Stable, window: Window, estimate: Estimate): i32 {
  const merton = new MertonStart(model, 2, window, estimate);
  if (merton.outcome != Outcome.Ok) return merton.outcome;

  const hasPrior = estimate.usesPenalty && estimate.method != KMV;
  const axes = new StaticArray<Axis>(2);
  const alphaAxis = new Axis(LEAST_ALPHA, hasPrior ? LARGEST_ALPHA_WITH_PRIOR : 2.0);
  alphaAxis.unit = ALPHA_UNIT;
  alphaAxis.widestError = 0.25 / ALPHA_UNIT;
  alphaAxis.profiled = true;
  axes[ALPHA] = alphaAxis;

  const likelihood = new LevyLikelihood(model, window, axes, SIGMA, merton);
  if (hasPrior) {
    alphaAxis.prior = new AlphaPrior();
    if (likelihood.fixed[ALPHA] != 2.0) likelihood.restrainVolatility(SIGMA, merton.sigma);
    const search = likelihood.searchFromBulk();
    search.setStart(ALPHA, USUAL_ALPHA);
    search.climb();
    return search.finish(estimate);
  }
  const peaks = new Peaks(likelihood, merton);
  const search = peaks.search;
  likelihood.startAt(search, likelihood.assetBulk);
  search.setStart(ALPHA, FIRST_ALPHA);
  if (estimate.method == KMV) return iterateKmv(search, estimate);
  search.climb();
  if (peaks.mayHaveSecond()) {
    likelihood.startAt(search, likelihood.equityBulk);
    search.setStart(ALPHA, SECOND_ALPHA);
    peaks.trySecond(estimate);
  }
  return peaks.finish(estimate);
}
