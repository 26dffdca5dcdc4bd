import { FitSlot, Outcome, RequestSlot } from '../../../src/core/kernel/protocol';
import { Estimate } from '../../estimate/estimate';
import { Window } from '../../estimate/window';
import { Vector } from '../../math/vector';
import { Model } from '../model';
import { mertonDistance } from './formulas';
import { SeriesFit } from './series-fit';
import { deviationAtKnownAsset, TwoEquations } from './two-equations';

/** In the order of the table of models. */
export const enum Method {
  Kmv,
  Mle,
  TwoEquation,
  Proxy,
  Naive,
}

export function fitMerton(model: Model, window: Window, estimate: Estimate): i32 {
  if (estimate.method == Method.Kmv || estimate.method == Method.Mle) return fitFromSeries(model, window, estimate);

  const last = window.returnCount;
  let equityVol = window.series.givenEquityVol(last);
  if (isNaN(equityVol) && isNaN(model.parameters[0])) {
    const outcome = window.checkInformative(1);
    if (outcome != Outcome.Ok) return outcome;
    equityVol = window.series.sampleEquityVol(0, last);
  }
  if (estimate.method == Method.TwoEquation) return fitTwoEquations(model, window, equityVol);
  estimate.rowsNeeded = 2;
  return last == 0 ? Outcome.TooFewRows : fitBookAssets(model, window, equityVol, estimate);
}

/**
 * The likelihood can have a second peak near `kmv` where that has an s = sigma sqrt(T) of about 1 or more, or where
 * there are only a few returns. These limits leave a margin.
 */
const LARGEST_STARTING_S: f64 = 0.5;
const LEAST_RETURNS: i32 = 20;

/** Solves and records `kmv`, which the forecast needs beside `mle`. Returns the fit from which `mle` goes on. */
function startFromKmv(window: Window, record: Vector): SeriesFit {
  const fit = new SeriesFit(window);
  if (fit.solve(false, NaN) == Outcome.Ok) {
    const s = fit.sigma * Math.sqrt(window.lastTerms.maturity);
    record[FitSlot.KmvVol] = fit.sigma;
    record[FitSlot.KmvDistance] = mertonDistance(window.points.x[window.linkCount], s);
    if (s < LARGEST_STARTING_S && window.returnCount >= LEAST_RETURNS) return fit;
  }
  window.startAssets();
  return new SeriesFit(window);
}

function fitFromSeries(model: Model, window: Window, estimate: Estimate): i32 {
  const isMle = estimate.method == Method.Mle;
  // This holds also where no forecast reads `kmv`, so that options of the forecast never move the estimate.
  const needsKmv = isMle && estimate.request[RequestSlot.Basis] != 0.0;
  const fit = needsKmv ? startFromKmv(window, estimate.record) : new SeriesFit(window);
  const outcome = fit.solve(isMle, model.parameters[0]);
  if (outcome != Outcome.Ok) return outcome;
  model.parameters[0] = fit.sigma;
  fit.report(estimate);
  if (estimate.wantsDrift) estimate.driftBias = fit.driftBias();
  return Outcome.Ok;
}

function fitTwoEquations(model: Model, window: Window, equityVol: f64): i32 {
  const points = window.points;
  const last = window.linkCount;
  if (isNaN(model.parameters[0])) {
    const rootMaturity = Math.sqrt(points.maturity[last]);
    const equations = new TwoEquations();
    if (!equations.solve(points.equity[last], equityVol * rootMaturity)) return Outcome.NoConvergence;
    model.parameters[0] = equations.s / rootMaturity;
    points.x[last] = equations.x;
  }
  return model.invert(points, true) ? Outcome.Ok : Outcome.NoAssetValue;
}

/** `proxy` (Eom, Helwege & Huang) and `naive` (Bharath & Shumway), which take V = E + D. */
function fitBookAssets(model: Model, window: Window, equityVol: f64, estimate: Estimate): i32 {
  const points = window.points;
  for (let point = 0; point < points.count; point++) {
    points.x[point] = Math.log(points.equity[point] + Math.exp(points.rate[point] * points.maturity[point]));
  }
  const last = window.linkCount;
  let sigma: f64;
  if (estimate.method == Method.Proxy) {
    const rootMaturity = Math.sqrt(points.maturity[last]);
    sigma = deviationAtKnownAsset(points.x[last], points.equity[last], equityVol * rootMaturity) / rootMaturity;
    const returns = window.linkReturns();
    let total = 0.0;
    for (let link = 0; link < last; link++) total += returns[link];
    estimate.drift = total / window.years;
  } else {
    const equity = window.series.equity[window.returnCount];
    const debt = points.debt[last];
    sigma = (equity * equityVol + debt * (0.05 + 0.25 * equityVol)) / (equity + debt);
    estimate.drift = Math.expm1(window.series.logChange(0, window.returnCount) / window.years);
  }
  if (isNaN(model.parameters[0])) model.parameters[0] = sigma;
  return model.parameters[0] > 0.0 && isFinite(estimate.drift) ? Outcome.Ok : Outcome.NoConvergence;
}
