/** Shih's maximum likelihood: its box, its prior and its starts. */
import { FlagBit, Outcome } from '../../../src/core/kernel/protocol';
import { Axis } from '../../estimate/equity-likelihood';
import { Estimate } from '../../estimate/estimate';
import { LikelihoodSearch } from '../../estimate/likelihood-search';
import { PriceSurface } from '../../estimate/price-surface';
import { Window } from '../../estimate/window';
import { copyOf } from '../../math/vector';
import { CLIMB_TOLERANCE } from '../../solve/maximizer';
import { PROFILE_DROP, Summit } from '../../solve/profile';
import { MertonStart } from '../merton/start';
import { BETA, Cev, REFERENCE_ASSET, SIGMA } from './cev';
import { CevLikelihood } from './likelihood';

const AXIS_COUNT: i32 = 2;
const LEAST_BETA: f64 = -2.0;
const LARGEST_BETA: f64 = 3.0;
/** With a larger standard error, the data cannot tell Merton's model (beta 1) from normal assets (beta 0). */
export const WIDEST_BETA_ERROR: f64 = 0.5;

/** Below this sigma sqrt(T) of Merton's, no beta in the box brings zero within reach of the assets. */
const LEAST_ABSORBING_DEVIATION: f64 = 0.05;
/** The (1 - beta) sigma sqrt(T) at which nearly half of all firms are absorbed by the maturity. */
const ABSORBING_DEVIATION: f64 = 1.3;
const MILD_ABSORBING_BETA: f64 = -0.5;
const STEEP_SIGMA_FACTOR: f64 = 1.6;
const SCOUTING_TOLERANCE: f64 = 2e-3;

/** The prior's deviations: of beta, and of the log of the local volatility at the debt over that at the assets. */
const BETA_DEVIATION: f64 = 0.35;
const TILT_DEVIATION: f64 = 0.25;
/** The distance from the assets to the debt, in logs, counts up to this. */
const LONGEST_REACH: f64 = 3.0;

/** Returns where the climb ends. */
function climbFrom(search: LikelihoodSearch, sigma: f64, beta: f64, drift: f64, tolerance: f64): Summit {
  (search.likelihood.surface as PriceSurface).coarsen();
  search.setStart(SIGMA, sigma);
  search.setStart(BETA, beta);
  search.setStartDrift(drift);
  search.climb(tolerance);
  return new Summit(copyOf(search.maximizer.point, AXIS_COUNT), search.maximizer.value);
}

/** A distant beta that the data do not rule out. A sharp peak can have one, whatever its standard error says. */
function isRival(distance: f64, fall: f64): bool {
  return abs(distance) > 2.0 * WIDEST_BETA_ERROR && fall < PROFILE_DROP;
}

export function fitByLikelihood(model: Cev, window: Window, estimate: Estimate): i32 {
  const merton = new MertonStart(model, AXIS_COUNT, window, estimate);
  if (merton.outcome != Outcome.Ok) return merton.outcome;
  const fixedBeta = model.parameters[BETA];
  const nearestBeta = betaNearestMerton(model, window, merton.sigma);
  const search = new LikelihoodSearch(new CevLikelihood(model, window, box(merton.sigma), merton.sigma, merton.drift));
  if (estimate.usesPenalty) {
    search.likelihood.takeShortcuts();
    search.likelihood.interpolateLoosely();
    search.likelihood.axes[BETA].setNormalPrior(1.0, betaDeviation(window));
    if (fixedBeta != 1.0) search.likelihood.restrainVolatility(SIGMA, merton.sigma);
    climbFrom(search, merton.sigma, nearestBeta, merton.drift, CLIMB_TOLERANCE);
    return search.finish(estimate);
  }

  const ends: Summit[] = [];
  // About one firm in twelve has a higher peak far from Merton's, where zero acts on the assets as a barrier does.
  const rootMaturity = Math.sqrt(window.lastTerms.maturity);
  if (merton.sigma * rootMaturity > LEAST_ABSORBING_DEVIATION && !(fixedBeta > 0.0)) {
    const beta = isNaN(fixedBeta) ? MILD_ABSORBING_BETA : fixedBeta;
    const sigma = max(merton.sigma, ABSORBING_DEVIATION / ((1.0 - beta) * rootMaturity));
    ends.push(climbFrom(search, sigma, beta, merton.drift, SCOUTING_TOLERANCE));
    ends.push(climbFrom(search, STEEP_SIGMA_FACTOR * merton.sigma, LEAST_BETA, merton.drift, SCOUTING_TOLERANCE));
  }
  ends.push(climbFrom(search, merton.sigma, nearestBeta, merton.drift, CLIMB_TOLERANCE));
  const outcome = search.finish(estimate);

  const beta = model.parameters[BETA];
  const isFree = !search.likelihood.isFixed(SIGMA) && isNaN(fixedBeta);
  let hasRival = isFree && isRival(1.0 - beta, estimate.logLikelihood - merton.logLikelihood);
  for (let i = 0; i < ends.length; i++) {
    const endBeta = search.likelihood.axes[BETA].toValue(ends[i].point[BETA]);
    hasRival = hasRival || isRival(endBeta - beta, search.bestValue - ends[i].value);
  }
  if (hasRival) estimate.flags |= FlagBit.Unidentified;
  return outcome;
}

/** Beta is seen over a year's range of assets and carried down to the debt, so the further that is, the less it may bend. */
function betaDeviation(window: Window): f64 {
  const reach = min(Math.log1p(window.points.equity[window.linkCount]), LONGEST_REACH);
  return 1.0 / Math.hypot(1.0 / BETA_DEVIATION, reach / TILT_DEVIATION);
}

function box(mertonSigma: f64): StaticArray<Axis> {
  const beta = new Axis(LEAST_BETA, LARGEST_BETA);
  beta.unit = 2.0;
  beta.widestError = WIDEST_BETA_ERROR / beta.unit;
  beta.profiled = true;
  const axes = new StaticArray<Axis>(AXIS_COUNT);
  axes[SIGMA] = Axis.logarithmic(0.01 * min(mertonSigma, 0.02), 50.0 * max(mertonSigma, 2.0));
  axes[BETA] = beta;
  return axes;
}

/** This is 1, unless sigma is held at a distant asset value. Then beta has to bring the local volatility to Merton's. */
function betaNearestMerton(model: Cev, window: Window, mertonSigma: f64): f64 {
  const distance = Math.log(window.lastAsset() / model.parameters[REFERENCE_ASSET]);
  const slope = Math.log(mertonSigma / model.parameters[SIGMA]) / distance;
  return abs(distance) > 1.0 && isFinite(slope) ? 1.0 + slope : 1.0;
}
