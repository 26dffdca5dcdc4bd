/** Finishes a record: sets its outcome and its flags at each horizon, and clears any number that cannot be trusted. */
import { EstimateSlot, FitSlot, FlagBit, Outcome, PriceSlot, RequestSlot } from '../../../src/core/kernel/protocol';
import { Inverter } from '../../estimate/inversion';
import { Vector } from '../../math/vector';
import { mertonDistance } from '../merton/formulas';
import { mertonAt } from '../merton/merton';
import { Method } from '../merton/methods';
import { horizonOf, termsOf } from '../valuer';
import { addIntervals } from './intervals';

/** Debt behind a barrier at its face value is riskless at a rate of zero, and its spread is then rounding alone. */
const SPREAD_ROUNDING: f64 = 1e-14;

export function recordLength(request: Vector): i32 {
  return FitSlot.Prices + (1 + <i32>request[RequestSlot.HorizonCount]) * PriceSlot.Count;
}

/** False if the model gave up on any part of a valuation. Only a firm that has met its barrier may have an infinite distance. */
export function isComputed(record: Vector): bool {
  for (let at: i32 = FitSlot.Prices; at < record.length; at += PriceSlot.Count) {
    const dd = record[at + PriceSlot.Dd];
    const ddRiskNeutral = record[at + PriceSlot.DdRiskNeutral];
    const hasDefaulted = record[at + PriceSlot.PdFirstPassage] == 1.0 && dd == -Infinity && ddRiskNeutral == -Infinity;
    const risks = record[at + PriceSlot.Pd] + record[at + PriceSlot.PdRiskNeutral] + record[at + PriceSlot.Spread];
    if (!isFinite(risks + (hasDefaulted ? 0.0 : dd + ddRiskNeutral))) return false;
  }
  return isFinite(record[FitSlot.Asset] + record[FitSlot.AssetVol]);
}

/** Clears the record from one position on. */
export function fail(outcome: i32, record: Vector, from: i32): void {
  record[FitSlot.Outcome] = <f64>outcome;
  record.fill(NaN, from);
}

/** A firm without debt cannot default under any model. */
export function setRiskless(record: Vector): void {
  record[FitSlot.Outcome] = <f64>Outcome.NoDebt;
  record[FitSlot.Asset] = record[FitSlot.Equity];
  record[FitSlot.LevelDistance] = record[FitSlot.KmvDistance] = Infinity;
  for (let at: i32 = FitSlot.Prices; at < record.length; at += PriceSlot.Count) {
    const firstPassage = record[at + PriceSlot.PdFirstPassage];
    record.fill(NaN, at, at + PriceSlot.Count);
    record[at + PriceSlot.Dd] = record[at + PriceSlot.DdRiskNeutral] = Infinity;
    record[at + PriceSlot.Pd] = record[at + PriceSlot.PdRiskNeutral] = record[at + PriceSlot.Spread] = 0.0;
    if (!isNaN(firstPassage)) record[at + PriceSlot.PdFirstPassage] = 0.0;
  }
}

/** Merton's risk-neutral distance on the last row, with equity at the window's geometric mean. The rating rests on it. */
function levelDistance(request: Vector, record: Vector): f64 {
  const sigma = record[<i32>request[RequestSlot.Method] == Method.Mle ? FitSlot.KmvVol : FitSlot.AssetVol];
  if (isNaN(sigma)) return NaN;
  const terms = termsOf(record);
  const s = sigma * Math.sqrt(terms.maturity);
  const model = mertonAt(sigma);
  model.takesHalleySteps = true;
  return mertonDistance(new Inverter().solve(model, record[FitSlot.EquityLevel] / terms.discountedDebt(), terms), s);
}

/** Marks a record as fitted and sets its flags. All its valuations must have been computed. */
export function accept(request: Vector, record: Vector): void {
  record[FitSlot.Outcome] = <f64>Outcome.Ok;
  for (let i = 0, at: i32 = FitSlot.Prices; at < record.length; i++, at += PriceSlot.Count) {
    // The flag of a negative spread is for fits under a prior alone.
    const isNegative = !isNaN(record[FitSlot.PriorShare]) && record[at + PriceSlot.Spread] < -SPREAD_ROUNDING;
    const isBiased =
      abs(record[FitSlot.DriftBias]) * Math.sqrt(horizonOf(i, request, record)) > record[FitSlot.AssetVol];
    record[at + PriceSlot.Flags] = <f64>((isNegative ? FlagBit.NegativeSpread : 0) | (isBiased ? FlagBit.RateBias : 0));
  }
  if (!isNaN(record[FitSlot.LogVolError])) addIntervals(request, record);
  if (request[RequestSlot.Basis] != 0.0) record[FitSlot.LevelDistance] = levelDistance(request, record);
}

/** A firm without debt has only its volatility estimated, and keeps its PD of zero even if that estimate failed. */
function concludeWithoutDebt(outcome: i32, record: Vector): void {
  if (outcome != Outcome.Ok) record.fill(NaN, FitSlot.DividendYield);
  record[FitSlot.DriftError] =
    record[FitSlot.DriftBias] =
    record[FitSlot.LogLikelihood] =
    record[FitSlot.LogVolError] =
      NaN;
  record.fill(NaN, FitSlot.Estimates + EstimateSlot.Error, FitSlot.Prices);
  setRiskless(record);
}

/** `outcome` is that of the model's own fit. */
export function concludeFit(outcome: i32, hasOneMaturity: bool, request: Vector, record: Vector): void {
  if (!hasOneMaturity) record[FitSlot.LogVolError] = NaN;
  if (outcome == Outcome.Ok && !isComputed(record)) outcome = Outcome.Inaccurate;
  const isDataSound = outcome == Outcome.Ok || outcome >= Outcome.ConstantEquity;
  if (isDataSound && record[FitSlot.Debt] == 0.0) concludeWithoutDebt(outcome, record);
  else if (outcome == Outcome.Ok) accept(request, record);
  else fail(outcome, record, FitSlot.Equity);
}
