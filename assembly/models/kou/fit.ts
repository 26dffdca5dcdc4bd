import { Outcome } from '../../../src/kernel/protocol';
import { Axis } from '../../estimate/equity-likelihood';
import { Estimate } from '../../estimate/estimate';
import { LikelihoodSearch } from '../../estimate/likelihood-search';
import { mertonStart } from '../../estimate/merton-start';
import { Window } from '../../estimate/window';
import { Kou } from './kou';
import { KouLikelihood } from './likelihood';
import { ETA_SPREAD, LAMBDA_SPREAD, SHARE_SPREAD, USUAL_LAMBDA, usualEta } from './prior';
import { ETA_DOWN, ETA_UP, LAMBDA, PARAMETER_COUNT, SIGMA, UP_SHARE } from './process';

export function fitKou(model: Kou, window: Window, estimate: Estimate): i32 {
  const merton = mertonStart(model, PARAMETER_COUNT, window, estimate);
  if (merton.outcome != Outcome.Ok) return merton.outcome;
  const likelihood = new KouLikelihood(model, window, searchBox(merton.sigma), merton, estimate.usesPenalty);
  const search = new LikelihoodSearch(likelihood);
  search.setStart(SIGMA, 0.8 * merton.sigma);
  search.setStart(LAMBDA, USUAL_LAMBDA);
  search.setStart(UP_SHARE, 0.5);
  search.setStart(ETA_UP, max(2.0, usualEta(merton.sigma)));
  search.setStart(ETA_DOWN, usualEta(merton.sigma));
  search.setStartDrift(merton.drift);
  search.climb();
  return search.finish(estimate);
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
