import { SeriesFit } from '../models/merton/series-fit';
import { Model } from '../models/model';
import { Outcome } from '../../src/kernel/protocol';
import { Estimate } from './estimate';
import { Window } from './window';

/** The Merton fit from which another model's search starts, and by which its box is sized. */
@final
export class MertonStart {
  outcome: i32 = Outcome.Ok;
  sigma: f64 = NaN;
  drift: f64 = NaN;
  logLikelihood: f64 = NaN;
}

/** Also checks that there are rows enough for those of the model's first `axisCount` parameters that are not fixed. */
export function mertonStart(model: Model, axisCount: i32, window: Window, estimate: Estimate): MertonStart {
  let unknowns = 0;
  for (let i = 0; i < axisCount; i++) unknowns += <i32>isNaN(model.parameters[i]);
  estimate.rowsNeeded = max(unknowns, 1) + 2;
  const start = new MertonStart();
  start.outcome = window.checkInformative(max(unknowns, 1));
  if (start.outcome != Outcome.Ok) return start;
  const fit = new SeriesFit(window);
  start.outcome = fit.solve(true, NaN);
  start.sigma = fit.sigma;
  start.drift = fit.drift;
  start.logLikelihood = fit.logLikelihood;
  return start;
}
