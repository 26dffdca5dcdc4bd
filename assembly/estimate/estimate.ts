import { EstimateSlot, FitSlot, RequestSlot } from '../../src/core/kernel/protocol';
import { Vector } from '../math/vector';

/**
 * What a fit is asked for, and what it finds besides the values. A fit that ends well leaves the values in
 * `model.parameters`, the model prepared, and the implied assets in `window.points.x`.
 */
@final
export class Estimate {
  readonly method: i32;
  readonly usesPenalty: bool;
  readonly wantsIntervals: bool;
  /** False where a drift is given, or is not to come from implied assets. */
  readonly wantsDrift: bool;
  flags: i32 = 0;
  /** It stays NaN in a method that estimates none, and the rate is then reported. */
  drift: f64 = NaN;
  driftError: f64 = NaN;
  /** The estimated drift less the accrued one. */
  driftBias: f64 = NaN;
  logLikelihood: f64 = NaN;
  /** With `Outcome.TooFewRows`. */
  rowsNeeded: i32 = 3;

  constructor(
    readonly request: Vector,
    /** The fit's record, by `FitSlot`. It starts as NaN. */
    readonly record: Vector,
  ) {
    this.method = <i32>request[RequestSlot.Method];
    this.usesPenalty = request[RequestSlot.Penalty] != 0.0;
    this.wantsIntervals = request[RequestSlot.Profile] != 0.0;
    this.wantsDrift = isNaN(request[RequestSlot.Drift]) && request[RequestSlot.BookAssets] == 0.0;
  }

  setError(parameter: i32, error: f64): void {
    this.record[FitSlot.Estimates + parameter * EstimateSlot.Count + EstimateSlot.Error] = isFinite(error)
      ? error
      : NaN;
  }

  setInterval(parameter: i32, low: f64, high: f64): void {
    if (!(low <= high)) return;
    this.record[FitSlot.Estimates + parameter * EstimateSlot.Count + EstimateSlot.Low] = low;
    this.record[FitSlot.Estimates + parameter * EstimateSlot.Count + EstimateSlot.High] = high;
  }

  /** A drift that was asked for replaces the estimate here, after the fit. */
  publish(parameters: Vector): void {
    const record = this.record;
    if (!isNaN(this.request[RequestSlot.Drift])) {
      this.drift = this.request[RequestSlot.Drift];
      this.driftError = NaN;
      this.driftBias = NaN;
    } else if (this.request[RequestSlot.Accrued] != 0.0 && !isNaN(this.driftBias)) {
      this.drift -= this.driftBias;
      this.driftBias = NaN;
    }
    for (let i = 0; i < parameters.length; i++) this.record[FitSlot.Estimates + i * EstimateSlot.Count] = parameters[i];
    record[FitSlot.Drift] = this.drift;
    record[FitSlot.DriftBias] = this.driftBias;
    record[FitSlot.DriftError] = isFinite(this.driftError) ? this.driftError : NaN;
    record[FitSlot.LogLikelihood] = this.logLikelihood;
  }
}
