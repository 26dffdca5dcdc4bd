/** Values fitted models on another last row, without fitting them again. */
import { EstimateSlot, FitSlot, Outcome, RequestSlot } from '../../../src/core/kernel/protocol';
import { markArena, releaseTo } from '../../arena-marks';
import { copyVector, newZeros, Vector, viewOf } from '../../math/vector';
import { preparedModel } from '../registry';
import { findAsset, termsOf, Valuer, workingEquity } from '../valuer';
import { accept, fail, isComputed, recordLength, setRiskless } from './conclude';

/**
 * Finds the asset value again as the method would, and then the risk. The fields that describe the window are
 * unchanged.
 */
function revalue(parameterCount: i32, request: Vector, record: Vector): void {
  if (record[FitSlot.Outcome] == <f64>Outcome.NoDebt) return setRiskless(record);
  const parameters = newZeros(parameterCount);
  for (let i = 0; i < parameterCount; i++) parameters[i] = record[FitSlot.Estimates + i * EstimateSlot.Count];
  const model = preparedModel(parameters);

  const debt = record[FitSlot.Debt];
  const equity = workingEquity(record);
  const terms = termsOf(record);
  const asset = debt == 0.0 || request[RequestSlot.BookAssets] != 0.0 ? equity + debt : findAsset(model, equity, terms);
  if (!isFinite(asset)) return fail(Outcome.NoShockedAssetValue, record, FitSlot.DividendYield);
  record[FitSlot.Asset] = asset + (record[FitSlot.Equity] - equity);
  record[FitSlot.AssetVol] = model.assetVolatility(asset);
  if (debt == 0.0) return setRiskless(record);

  new Valuer(model).writeAll(terms.moneyness(asset), terms, request, record);
  if (isComputed(record)) accept(request, record);
  else fail(Outcome.InaccurateUnderShock, record, FitSlot.DividendYield);
}

/** Revalues in place the records that `chosen` lists. The host has put the new last row, drift and parameters in them. */
export function revalueBatch(parameterCount: i32, request: Vector, records: Vector, chosen: Vector): void {
  const record = newZeros(recordLength(request));
  const mark = markArena();
  for (let i = 0; i < chosen.length; i++) {
    const place = viewOf(records, <i32>chosen[i] * record.length);
    copyVector(record, place, record.length);
    revalue(parameterCount, request, record);
    copyVector(place, record, record.length);
    releaseTo(mark);
  }
}
