import { Outcome } from '../../../src/core/kernel/protocol';
import { Estimate } from '../../estimate/estimate';
import { Observations } from '../../estimate/observations';
import { Window } from '../../estimate/window';
import { Model } from '../model';
import { SeriesFit } from './series-fit';

/** How far Merton's `kmv` drift on a window lies above the accrued one. Other models correct theirs by as much. */
export function kmvDriftBias(series: Observations, includesDebtChanges: bool): f64 {
  const fit = new SeriesFit(new Window(series, includesDebtChanges));
  return fit.solve(false, NaN) == Outcome.Ok ? fit.driftBias() : NaN;
}

/** The Merton fit from which another model's search starts, and by which its box is sized. */
@final
export class MertonStart extends SeriesFit {
  readonly outcome: i32;

  /** Also checks that there are rows enough for those of the model's first `axisCount` parameters that are not fixed. */
  constructor(model: Model, axisCount: i32, window: Window, estimate: Estimate) {
    super(window);
    let unknowns = 0;
    for (let i = 0; i < axisCount; i++) unknowns += <i32>isNaN(model.parameters[i]);
    estimate.rowsNeeded = max(unknowns, 1) + 2;
    const outcome = window.checkInformative(max(unknowns, 1));
    this.outcome = outcome == Outcome.Ok ? this.solve(true, NaN) : outcome;
  }
}
