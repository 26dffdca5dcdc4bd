import { Outcome } from '../../../src/kernel/protocol';
import { Axis } from '../../estimate/equity-likelihood';
import { Estimate } from '../../estimate/estimate';
import { mertonStart } from '../../estimate/merton-start';
import { Window } from '../../estimate/window';
import { LevyLikelihood } from '../levy/likelihood';
import { Peaks } from '../levy/peaks';
import { iterateKmv } from './kmv';
import { ALPHA, SIGMA, Stable } from './stable';

/** The method's position in the model's entry of the table. */
const KMV: i32 = 1;
const LEAST_ALPHA: f64 = 1.01;
const FIRST_ALPHA: f64 = 1.7;
const SECOND_ALPHA: f64 = 1.4;


@final
class StableLikelihood extends LevyLikelihood {
  scaleFor(multiple: f64): f64 {
    return Math.pow(multiple, 1.0 / this.model.parameters[ALPHA]);
  }
}

export function fitStable(model: Stable, window: Window, estimate: Estimate): i32 {
  const merton = mertonStart(model, 2, window, estimate);
  if (merton.outcome != Outcome.Ok) return merton.outcome;

  const axes = new StaticArray<Axis>(2);
  const alphaAxis = new Axis(LEAST_ALPHA, 2.0);
  alphaAxis.unit = 0.5;
  alphaAxis.widestError = 0.25 / alphaAxis.unit;
  alphaAxis.profiled = true;
  axes[ALPHA] = alphaAxis;

  const likelihood = new StableLikelihood(model, window, axes, SIGMA, merton);
  const peaks = new Peaks(likelihood, merton);
  const search = peaks.search;
  peaks.startAt(likelihood.assetBulk);
  search.setStart(ALPHA, FIRST_ALPHA);
  if (estimate.method == KMV) return iterateKmv(search, estimate);
  search.climb();
  if (peaks.mayHaveSecond()) {
    peaks.startAt(likelihood.equityBulk);
    search.setStart(ALPHA, SECOND_ALPHA);
    peaks.trySecond(estimate);
  }
  return peaks.finish(estimate);
}
