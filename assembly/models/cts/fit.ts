import { Outcome } from '../../../src/core/kernel/protocol';
import { Axis } from '../../estimate/equity-likelihood';
import { Estimate } from '../../estimate/estimate';
import { Window } from '../../estimate/window';
import { clamp } from '../../math/vector';
import { LevyLikelihood } from '../levy/likelihood';
import { Peaks } from '../levy/peaks';
import { MertonStart } from '../merton/start';
import { ALPHA, C, Cts, LAMBDA_MINUS, LAMBDA_PLUS } from './cts';
import { climbOtherSpikes } from './spikes';

const LEAST_ALPHA: f64 = 0.1;
const LARGEST_ALPHA: f64 = 1.95;
const SMOOTH_ALPHA: f64 = 1.1;
const ALPHA_PER_FLAT_ODDS: f64 = 3.0;
const FIRST_ALPHA: f64 = 1.1;
const SECOND_ALPHA: f64 = 1.4;
/** The lambdas start at this over the size of a usual return. */
const FIRST_TEMPERING: f64 = 0.4;
/** The prior's centres, with the lambdas at this over the size of a usual daily return, and its deviations. */
const USUAL_ALPHA: f64 = 1.3;
const USUAL_TEMPERING: f64 = 0.25;
const ALPHA_DEVIATION: f64 = 0.25;
const LOG_LAMBDA_DEVIATION: f64 = 1.0;
const DAY: f64 = 1.0 / 252.0;

/**
 * With a small alpha the density has a spike, and returns that are all zero can sit on it. The likelihood then has no
 * bound once their odds exceed alpha, and is rough well before.
 */
function leastAlpha(window: Window): f64 {
  const flatSteps = <f64>window.series.flatSteps;
  const odds = flatSteps / (<f64>window.returnCount - flatSteps);
  return clamp(ALPHA_PER_FLAT_ODDS * odds, LEAST_ALPHA, SMOOTH_ALPHA);
}

/** From a tail that is hardly tempered to one that ends well within a usual return. */
function lambdaAxis(origin: f64, sigma: f64, rootStep: f64): Axis {
  const axis = Axis.logarithmic(
    origin + min(0.5, 0.25 / sigma),
    origin + max(100.0, 10.0 / (sigma * rootStep)),
    origin,
  );
  axis.widestError = 1.0;
  return axis;
}

export function fitCts(model: Cts, window: Window, estimate: Estimate): i32 {
  const merton = new MertonStart(model, 4, window, estimate);
  if (merton.outcome != Outcome.Ok) return merton.outcome;
  // The prior is on the process, so it must not change with how often the process is seen.
  const rootStep = Math.sqrt(estimate.usesPenalty ? DAY : window.years / <f64>window.returnCount);

  const axes = new StaticArray<Axis>(4);
  const alphaAxis = new Axis(leastAlpha(window), LARGEST_ALPHA);
  alphaAxis.widestError = 0.5;
  alphaAxis.profiled = true;
  axes[ALPHA] = alphaAxis;
  axes[LAMBDA_PLUS] = lambdaAxis(1.0, merton.sigma, rootStep);
  axes[LAMBDA_MINUS] = lambdaAxis(0.0, merton.sigma, rootStep);

  const likelihood = new LevyLikelihood(model, window, axes, C, merton);
  return estimate.usesPenalty
    ? fitWithPrior(likelihood, merton, estimate)
    : fitPlainly(likelihood, merton, rootStep, estimate);
}

function fitWithPrior(likelihood: LevyLikelihood, merton: MertonStart, estimate: Estimate): i32 {
  const axes = likelihood.axes;
  const lambda = USUAL_TEMPERING / (likelihood.assetBulk.volatility * Math.sqrt(DAY));
  axes[ALPHA].setNormalPrior(USUAL_ALPHA, ALPHA_DEVIATION);
  axes[LAMBDA_PLUS].setNormalPrior(1.0 + lambda, LOG_LAMBDA_DEVIATION);
  axes[LAMBDA_MINUS].setNormalPrior(lambda, LOG_LAMBDA_DEVIATION);
  likelihood.restrainVolatility(C, merton.sigma);
  const search = likelihood.searchFromBulk();
  search.setStart(ALPHA, USUAL_ALPHA);
  search.setStart(LAMBDA_PLUS, 1.0 + lambda);
  search.setStart(LAMBDA_MINUS, lambda);
  search.climb();
  // The prior keeps a free alpha above the values that give a spike.
  if (likelihood.isFixed(ALPHA)) climbOtherSpikes(search, likelihood);
  return search.finish(estimate);
}

function fitPlainly(likelihood: LevyLikelihood, merton: MertonStart, rootStep: f64, estimate: Estimate): i32 {
  const peaks = new Peaks(likelihood, merton);
  const search = peaks.search;
  likelihood.startAt(search, likelihood.assetBulk);
  search.setStart(ALPHA, FIRST_ALPHA);
  search.setStart(LAMBDA_PLUS, 1.0 + FIRST_TEMPERING / (merton.sigma * rootStep));
  search.setStart(LAMBDA_MINUS, FIRST_TEMPERING / (merton.sigma * rootStep));
  search.climb();
  climbOtherSpikes(search, likelihood);
  if (peaks.mayHaveSecond()) {
    likelihood.startAt(search, likelihood.equityBulk);
    search.setStart(ALPHA, SECOND_ALPHA);
    search.setStart(LAMBDA_PLUS, likelihood.axes[LAMBDA_PLUS].lower);
    search.setStart(LAMBDA_MINUS, FIRST_TEMPERING / (likelihood.equityBulk.volatility * rootStep));
    peaks.trySecond(estimate);
  }
  return peaks.finish(estimate);
}
