import { Outcome } from '../../../src/kernel/protocol';
import { Axis } from '../../estimate/equity-likelihood';
import { Estimate } from '../../estimate/estimate';
import { LikelihoodSearch } from '../../estimate/likelihood-search';
import { mertonStart } from '../../estimate/merton-start';
import { Window } from '../../estimate/window';
import { clamp, copyVector, newVector, Vector } from '../../math/vector';
import { Barrier, RATIO, SIGMA } from './barrier';
import { BarrierLikelihood } from './likelihood';

const LEAST_RATIO: f64 = 0.01;
const LARGEST_RATIO: f64 = 2.0;
const MAX_CANDIDATES: i32 = 32;
const RATIOS_ABOVE_DEBT: StaticArray<f64> = [1.012, 1.03, 1.06, 1.1, 1.18, 1.4, 2.0];
/** A peak among the candidates is climbed unless it is this far below the best. */
const WORTH_A_CLIMB: f64 = 1.5;

export function fitBarrier(model: Barrier, window: Window, estimate: Estimate): i32 {
  const merton = mertonStart(model, 2, window, estimate);
  if (merton.outcome != Outcome.Ok) return merton.outcome;
  const s = merton.sigma * Math.sqrt(window.points.maturity[window.linkCount]);

  const axes = new StaticArray<Axis>(2);
  axes[SIGMA] = Axis.logarithmic(min(0.02, 0.01 * merton.sigma), max(2.0, 4.0 * merton.sigma));
  const ratioAxis = new Axis(LEAST_RATIO, LARGEST_RATIO);
  ratioAxis.unit = clamp(3.0 * s, 0.25, 1.0);
  ratioAxis.widestError = 0.25 / ratioAxis.unit;
  ratioAxis.profiled = true;
  axes[RATIO] = ratioAxis;

  const likelihood = new BarrierLikelihood(model, window, axes, merton.sigma, merton.drift);
  const search = new LikelihoodSearch(likelihood);
  search.setStart(SIGMA, merton.sigma);
  if (likelihood.isFixed(RATIO)) {
    probeRatio(search, likelihood, 1.0);
    search.climb();
  } else {
    climbFromPeaks(search, likelihood, candidateRatios(window, min(s, 1.0)));
  }
  return search.finish(estimate);
}

/** Rising ratios, spaced by s = sigma sqrt(T), from well below both the debt and Merton's lowest asset value. */
function candidateRatios(window: Window, s: f64): f64[] {
  let lowest = 0.0;
  for (let point = 0; point < window.points.count; point++) lowest = min(lowest, window.points.x[point]);
  lowest = max(lowest - 2.2 * s, Math.log(LEAST_RATIO));
  const leastStride = max(0.3 * s, -lowest / 16.0);
  const ratios = new Array<f64>();
  for (let logRatio = lowest; logRatio < -0.1 * s && ratios.length < MAX_CANDIDATES;) {
    ratios.push(Math.exp(logRatio));
    logRatio += max(leastStride, min(-0.45 * logRatio, s));
  }
  ratios.push(1.0);
  for (let i = 0; i < RATIOS_ABOVE_DEBT.length; i++) {
    if (RATIOS_ABOVE_DEBT[i] > 1.0 + 0.7 * s) ratios.push(RATIOS_ABOVE_DEBT[i]);
  }
  return ratios;
}

/** The likelihood is flat in a distant barrier and may peak on both sides of the debt, so one start will not do. */
function climbFromPeaks(search: LikelihoodSearch, likelihood: BarrierLikelihood, ratios: f64[]): void {
  const count = ratios.length;
  const values = newVector(count);
  const starts = new StaticArray<Vector>(count);
  for (let i = 0; i < count; i++) {
    values[i] = probeRatio(search, likelihood, ratios[i]);
    starts[i] = newVector(likelihood.size);
    copyVector(starts[i], search.start, likelihood.size);
  }
  let best = -Infinity;
  for (let i = 0; i < count; i++) best = max(best, values[i]);
  for (let i = 0; i < count; i++) {
    const isPeak = (i == 0 || values[i] > values[i - 1]) && (i == count - 1 || values[i] >= values[i + 1]);
    if (!isPeak || values[i] < best - WORTH_A_CLIMB) continue;
    copyVector(search.start, starts[i], likelihood.size);
    search.climb();
  }
}

/** Sets the start to this ratio, with the sigma and drift of the returns that it implies. Returns its likelihood. */
function probeRatio(search: LikelihoodSearch, likelihood: BarrierLikelihood, ratio: f64): f64 {
  const start = search.start;
  search.setStart(RATIO, ratio);
  let lastLogSigma = NaN;
  let lastChange = NaN;
  for (let round = 0; round < 6; round++) {
    if (!likelihood.invertAt(start, false)) return -Infinity;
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
  const value = search.probe();
  return isFinite(value) ? value : -Infinity;
}
