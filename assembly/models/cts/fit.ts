import { Outcome } from '../../../src/kernel/protocol';
import { Axis } from '../../estimate/equity-likelihood';
import { Estimate } from '../../estimate/estimate';
import { LikelihoodSearch } from '../../estimate/likelihood-search';
import { mertonStart } from '../../estimate/merton-start';
import { Window } from '../../estimate/window';
import { Bulk, LevyLikelihood } from '../levy/likelihood';
import { ALPHA, C, Cts, LAMBDA_MINUS, LAMBDA_PLUS } from './cts';

const LEAST_ALPHA: f64 = 0.1;
const LARGEST_ALPHA: f64 = 1.95;


@final
class CtsLikelihood extends LevyLikelihood {
  scaleFor(multiple: f64): f64 {
    return multiple;
  }
}

/** From a tail that is hardly tempered to one that ends well within a usual return, whose size is `move`. */
function lambdaAxis(origin: f64, sigma: f64, move: f64): Axis {
  const axis = Axis.logarithmic(origin + min(0.5, 0.25 / sigma), origin + max(100.0, 10.0 / move), origin);
  axis.widestError = 1.0;
  return axis;
}

export function fitCts(model: Cts, window: Window, estimate: Estimate): i32 {
  const merton = mertonStart(model, 4, window, estimate);
  if (merton.outcome != Outcome.Ok) return merton.outcome;
  const bulk = new Bulk(window, merton);
  const move = merton.sigma * Math.sqrt(window.years / <f64>window.returnCount);

  const axes = new StaticArray<Axis>(4);
  const alphaAxis = new Axis(LEAST_ALPHA, LARGEST_ALPHA);
  alphaAxis.widestError = 0.5;
  alphaAxis.profiled = true;
  axes[ALPHA] = alphaAxis;
  axes[C] = bulk.volatilityAxis();
  axes[LAMBDA_PLUS] = lambdaAxis(1.0, merton.sigma, move);
  axes[LAMBDA_MINUS] = lambdaAxis(0.0, merton.sigma, move);

  const search = new LikelihoodSearch(new CtsLikelihood(model, axes, C, bulk));
  search.setStart(ALPHA, 1.1);
  search.setStart(C, bulk.volatility);
  search.setStart(LAMBDA_PLUS, 1.0 + 0.4 / move);
  search.setStart(LAMBDA_MINUS, 0.4 / move);
  search.setStartDrift(merton.drift);
  search.climb();
  return search.finish(estimate);
}
