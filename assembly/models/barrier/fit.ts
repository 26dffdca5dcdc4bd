import { FlagBit, Outcome } from '../../../src/core/kernel/protocol';
import { Axis } from '../../estimate/equity-likelihood';
import { Estimate } from '../../estimate/estimate';
import { LikelihoodSearch } from '../../estimate/likelihood-search';
import { Window } from '../../estimate/window';
import { clamp, copyVector } from '../../math/vector';
import { CLIMB_TOLERANCE } from '../../solve/maximizer';
import { PROFILE_DROP } from '../../solve/profile';
import { MertonStart } from '../merton/start';
import { Barrier, RATIO, SIGMA } from './barrier';
import { BarrierLikelihood } from './likelihood';

const LEAST_RATIO: f64 = 0.01;
const LARGEST_RATIO: f64 = 2.0;
/** The least gap between the logs of the ratios that are tried above the debt. */
const LEAST_RISE: f64 = 0.01;
/** Of the log-likelihood at each of the ratios that are tried. */
const SCAN_TOLERANCE: f64 = 2e-3;
/** A peak among the candidates is climbed unless it is this far below the best. */
const WORTH_A_CLIMB: f64 = 1.5;
/** A barrier that adds less than this to the log-likelihood is placed by rounding, not by the data. */
const NEGLIGIBLE_GAIN: f64 = 1e-4;
/** The prior's centre and deviation, as shares of the largest ratio that it allows. */
const USUAL_SHARE: f64 = 0.7;
const SHARE_DEVIATION: f64 = 0.2;
/** Assets that stay this many deviations above a barrier gain far less from it than the prior charges for it. */
const OUT_OF_REACH: f64 = 3.5;

export function fitBarrier(model: Barrier, window: Window, estimate: Estimate): i32 {
  const merton = new MertonStart(model, 2, window, estimate);
  if (merton.outcome != Outcome.Ok) return merton.outcome;
  const s = merton.sigma * Math.sqrt(window.lastTerms.maturity);

  const axes = new StaticArray<Axis>(2);
  axes[SIGMA] = Axis.logarithmic(min(0.02, 0.01 * merton.sigma), max(2.0, 4.0 * merton.sigma));
  const ratioAxis = estimate.usesPenalty ? cappedAxis(window) : new Axis(LEAST_RATIO, LARGEST_RATIO);
  ratioAxis.unit = clamp(3.0 * s, 0.25, 1.0);
  ratioAxis.widestError = 0.25 / ratioAxis.unit;
  ratioAxis.profiled = true;
  axes[RATIO] = ratioAxis;

  const likelihood = new BarrierLikelihood(model, window, axes, merton.sigma, merton.drift);
  const search = new LikelihoodSearch(likelihood);
  search.setStart(SIGMA, merton.sigma);
  if (likelihood.isFixed(RATIO)) {
    startAtRatio(search, likelihood, 1.0);
    search.climb();
  } else if (estimate.usesPenalty) {
    const cap = ratioAxis.upper;
    const mayFeelBarrier = likelihood.clearance(Math.log(cap), merton.sigma) < OUT_OF_REACH;
    likelihood.takeShortcuts();
    ratioAxis.setNormalPrior(USUAL_SHARE * cap, SHARE_DEVIATION * cap);
    startAtRatio(search, likelihood, USUAL_SHARE * cap);
    search.climb();
    if (mayFeelBarrier) {
      startAtRatio(search, likelihood, cap);
      search.climbIfHigher();
    }
  } else {
    const ratios = candidateRatios(window, min(s, 1.0));
    for (let i = 0; i < ratios.length; i++) {
      startAtRatio(search, likelihood, ratios[i]);
      // Only the first, without a barrier, has its value compared finely.
      search.scanStart(RATIO, i == 0 ? CLIMB_TOLERANCE : SCAN_TOLERANCE);
      likelihood.setRough(i < ratios.length - 1);
    }
    climbFromPeaks(search);
    const withoutBarrier = search.scanned[0];
    const gain = search.bestValue - withoutBarrier.value;
    if (gain < NEGLIGIBLE_GAIN) search.settleOnPlateau(withoutBarrier, RATIO);
    if (gain < PROFILE_DROP) estimate.flags |= FlagBit.Unidentified;
  }
  return search.finish(estimate);
}

/** A barrier above the debt, or above the discounted debt, would pay creditors more than riskless debt does. */
function cappedAxis(window: Window): Axis {
  const cap = min(Math.exp(-window.lastTerms.rate * window.lastTerms.maturity), 1.0);
  return new Axis(min(LEAST_RATIO, 0.1 * cap), cap);
}

/**
 * The least ratio, then rising ones from well below Merton's lowest asset value. The likelihood turns within
 * s = sigma sqrt(T) of two levels, the debt and the discounted debt, so the ratios crowd there.
 */
function candidateRatios(window: Window, s: f64): f64[] {
  const points = window.points;
  const logDiscount = -window.lastTerms.rate * window.lastTerms.maturity;
  const lowLevel = max(min(logDiscount, 0.0), Math.log(LEAST_RATIO));
  const highLevel = max(logDiscount, 0.0);
  let lowest = lowLevel;
  for (let point = 0; point < points.count; point++) {
    lowest = min(lowest, points.x[point] - points.rate[point] * points.maturity[point]);
  }
  const deepest = lowLevel - max(lowest - 2.2 * s, Math.log(LEAST_RATIO));
  const leastStride = max(0.3 * s, deepest / 16.0);

  const ratios: f64[] = [LEAST_RATIO];
  for (let depth = deepest; depth > 0.1 * s; depth -= max(leastStride, min(0.45 * depth, s))) {
    addRatio(ratios, lowLevel - depth);
  }
  for (let rise = 0.0; lowLevel + rise < highLevel - 0.15 * s; rise += max(rise, 0.3 * s)) {
    addRatio(ratios, lowLevel + rise);
  }
  for (let rise = 0.0; highLevel + rise < Math.log(LARGEST_RATIO); rise += max(rise, max(0.7 * s, LEAST_RISE))) {
    addRatio(ratios, highLevel + rise);
  }
  ratios.push(LARGEST_RATIO);
  return ratios;
}

function addRatio(ratios: f64[], logRatio: f64): void {
  if (logRatio > Math.log(LEAST_RATIO) + 0.01) ratios.push(Math.exp(logRatio));
}

/** The likelihood is flat in a distant barrier and may peak on both sides of the debt, so one start will not do. */
function climbFromPeaks(search: LikelihoodSearch): void {
  const scanned = search.scanned;
  const last = scanned.length - 1;
  let best = -Infinity;
  for (let i = 0; i <= last; i++) best = max(best, scanned[i].value);
  for (let i = 0; i <= last; i++) {
    const value = scanned[i].value;
    const isPeak = (i == 0 || value > scanned[i - 1].value) && (i == last || value >= scanned[i + 1].value);
    if (!isPeak || value < best - WORTH_A_CLIMB) continue;
    copyVector(search.start, scanned[i].point, search.likelihood.size);
    search.climb();
  }
}

/** Sets the start to this ratio, with the sigma and drift of the returns that it implies. */
function startAtRatio(search: LikelihoodSearch, likelihood: BarrierLikelihood, ratio: f64): void {
  const start = search.start;
  search.setStart(RATIO, ratio);
  let lastLogSigma = NaN;
  let lastChange = NaN;
  for (let round = 0; round < 6; round++) {
    if (!likelihood.invertAt(start, false)) return;
    const mean = likelihood.meanReturn();
    const sigma = likelihood.model.parameters[SIGMA];
    search.setStartDrift(mean + 0.5 * sigma * sigma);
    const change = Math.log(likelihood.returnVolatility(mean) / sigma);
    if (likelihood.isFixed(SIGMA) || !(abs(change) > 0.003)) break;
    const secant = (start[SIGMA] - lastLogSigma) / (lastChange - change);
    lastLogSigma = start[SIGMA];
    lastChange = change;
    start[SIGMA] += change * (secant > 0.0 ? min(secant, 4.0) : 1.0);
    start[SIGMA] = clamp(start[SIGMA], likelihood.lower[SIGMA], likelihood.upper[SIGMA]);
  }
}
