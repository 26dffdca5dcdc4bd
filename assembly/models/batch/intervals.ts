/** Approximate 95% intervals of Merton's distances, from the errors of the volatility and of the drift. */
import { EstimateSlot, FitSlot, PriceSlot, RequestSlot } from '../../../src/core/kernel/protocol';
import { Observations } from '../../estimate/observations';
import { Vector } from '../../math/vector';
import { mertonAt } from '../merton/merton';
import { findAsset, horizonOf, termsOf, Valuer, workingEquity } from '../valuer';

const Z: f64 = 1.96;

/**
 * The likelihood's own standard error assumes normal returns, and is too small for real ones. A fixed volatility has no
 * error.
 */
export function logVolatilityError(series: Observations, returns: Vector, record: Vector): f64 {
  const error = record[FitSlot.Estimates + EstimateSlot.Error];
  if (isNaN(error)) return 0.0;
  const steps = series.rows - 1;
  let total = 0.0;
  for (let step = 0; step < steps; step++) total += returns[step];
  let squares = 0.0;
  let fourths = 0.0;
  for (let step = 0; step < steps; step++) {
    const years = series.time[step + 1] - series.time[step];
    const surprise = returns[step] - (total / record[FitSlot.Years]) * years;
    const square = (surprise * surprise) / years;
    squares += square;
    fourths += square * square;
  }
  const kurtosis = (<f64>steps * fourths) / (squares * squares);
  return max(error / record[FitSlot.AssetVol], Math.sqrt(max(kurtosis - 1.0, 0.0) / (4.0 * <f64>steps)));
}

/** A copy of the record, valued at the volatility that lies `errors` standard errors away. */
function valuedAt(errors: f64, request: Vector, record: Vector): Vector {
  const model = mertonAt(record[FitSlot.AssetVol] * Math.exp(errors * record[FitSlot.LogVolError]));
  const terms = termsOf(record);
  const copy = record.slice<Vector>();
  new Valuer(model).writeAll(terms.moneyness(findAsset(model, workingEquity(record), terms)), terms, request, copy);
  return copy;
}

/** Fills the ends of the intervals in each of the record's valuations. A distance need not fall as the volatility rises. */
export function addIntervals(request: Vector, record: Vector): void {
  const calm = valuedAt(-Z, request, record);
  const wild = valuedAt(Z, request, record);
  for (let i = 0, at: i32 = FitSlot.Prices; at < record.length; i++, at += PriceSlot.Count) {
    const neutral = record[at + PriceSlot.DdRiskNeutral];
    const neutralLow = min(neutral, min(calm[at + PriceSlot.DdRiskNeutral], wild[at + PriceSlot.DdRiskNeutral]));
    const neutralHigh = max(neutral, max(calm[at + PriceSlot.DdRiskNeutral], wild[at + PriceSlot.DdRiskNeutral]));
    record[at + PriceSlot.DdRiskNeutralLow] = neutralLow;
    record[at + PriceSlot.DdRiskNeutralHigh] = neutralHigh;
    const dd = record[at + PriceSlot.Dd];
    if (isNaN(request[RequestSlot.Drift]) && request[RequestSlot.RateAsDrift] == 0.0) {
      const fromDrift = Z * Math.sqrt(horizonOf(i, request, record) / record[FitSlot.Years]);
      record[at + PriceSlot.DdLow] = dd - Math.hypot(neutral - neutralLow, fromDrift);
      record[at + PriceSlot.DdHigh] = dd + Math.hypot(neutralHigh - neutral, fromDrift);
    } else {
      record[at + PriceSlot.DdLow] = min(dd, min(calm[at + PriceSlot.Dd], wild[at + PriceSlot.Dd]));
      record[at + PriceSlot.DdHigh] = max(dd, max(calm[at + PriceSlot.Dd], wild[at + PriceSlot.Dd]));
    }
  }
}
