/** What every model's kernel offers to src/kernel/model-kernel.ts. Layouts are in src/kernel/protocol.ts. */
import { FitSlot, Outcome, PriceSlot, RequestSlot } from '../../src/kernel/protocol';
import { Estimate } from '../estimate/estimate';
import { Inverter } from '../estimate/inversion';
import { Series } from '../estimate/series';
import { Window } from '../estimate/window';
import { Random } from '../math/random';
import { copyVector, multiplyAdd, newScratch, newVector, storePair, Vector } from '../math/vector';
import { Claims, Model, PathPlan, Terms } from './model';
import { createModel } from './registry';
import { Valuer } from './valuer';

export * from '../arena';

function preparedModel(parameters: Vector, asset: f64): Model {
  const model = createModel(parameters);
  model.anchorAt(asset);
  model.prepare();
  return model;
}

export function price(
  parameters: Vector,
  asset: f64,
  debt: f64,
  rate: f64,
  maturity: f64,
  drift: f64,
  out: Vector,
): void {
  const terms = new Terms(debt, rate, maturity);
  new Valuer(preparedModel(parameters, asset)).write(terms.moneyness(asset), terms, drift, out, 0);
}

export function greeks(parameters: Vector, asset: f64, debt: f64, rate: f64, maturity: f64, out: Vector): void {
  preparedModel(parameters, asset).greeks(asset, new Terms(debt, rate, maturity), out);
}

/** Replaces each asset value by the equity that it gives. */
export function equityPath(parameters: Vector, debt: f64, rate: f64, maturities: Vector, assets: Vector): void {
  const model = preparedModel(parameters, assets[0]);
  const terms = new Terms(debt, rate);
  const claims = new Claims();
  for (let i = 0; i < assets.length; i++) {
    terms.maturity = maturities[i];
    model.equity(terms.moneyness(assets[i]), terms, claims);
    assets[i] = terms.discountedDebt() * claims.equity;
  }
}

/** NaN if there is none. The model is not anchored, as the asset value is the unknown. */
export function impliedAsset(parameters: Vector, equity: f64, debt: f64, rate: f64, maturity: f64): f64 {
  const model = createModel(parameters);
  model.prepare();
  const inverter = new Inverter();
  const terms = inverter.terms;
  terms.debt = debt;
  terms.rate = rate;
  terms.maturity = maturity;
  const unit = terms.discountedDebt();
  return inverter.solve(model, equity / unit, NaN, true) ? unit * Math.exp(inverter.x) : NaN;
}

/** Fills `assets` path after path, and `absorbedAt` with a step or -1 for each. */
export function simulate(
  parameters: Vector,
  asset: f64,
  drift: f64,
  debt: f64,
  steps: i32,
  step: f64,
  seed: f64,
  firstPath: f64,
  assets: Vector,
  absorbedAt: Vector,
): void {
  const model = preparedModel(parameters, asset);
  const plan = new PathPlan(asset, drift, steps, step, debt);
  const random = new Random();
  const path = newVector(steps + 1);
  for (let i = 0; i < absorbedAt.length; i++) {
    random.restart(seed, firstPath + <f64>i);
    absorbedAt[i] = <f64>model.simulatePath(plan, random, path);
    copyVector(changetype<Vector>(changetype<usize>(assets) + ((<usize>(i * (steps + 1))) << 3)), path, steps + 1);
  }
}

export function drawUniforms(seed: f64, stream: f64, out: Vector): void {
  const random = new Random();
  random.restart(seed, stream);
  for (let i = 0; i < out.length; i++) out[i] = random.uniform();
}

/** Room for a column of `fit`. */
export function unfilledColumn(rows: i32): Vector {
  return newScratch(rows);
}

/** A column of `fit` that starts at `first` and rises by `step`, which is zero for a constant. */
export function steppedColumn(rows: i32, first: f64, step: f64): Vector {
  const column = newScratch(rows);
  const firsts = f64x2.splat(first);
  const steps = f64x2.splat(step);
  const two = f64x2.splat(2.0);
  let index = f64x2(0.0, 1.0);
  for (let row = 0; row < rows; row += 2, index = f64x2.add(index, two))
    storePair(column, row, multiplyAdd(index, steps, firsts));
  return column;
}

/**
 * A whole fit. Returns an `Outcome`. `prices` receives a valuation at the last row's maturity and one at each
 * horizon. `assets`, unless null, needs room for twice the rows.
 */
export function fit(
  parameters: Vector,
  request: Vector,
  rows: i32,
  equity: Vector,
  debt: Vector,
  rate: Vector,
  maturity: Vector,
  time: Vector,
  equityVol: Vector | null,
  summary: Vector,
  perParameter: Vector,
  prices: Vector,
  assets: Vector | null,
): i32 {
  const series = new Series(rows, equity, debt, rate, maturity, time, equityVol);
  const inspection = series.inspect();
  summary[FitSlot.FaultyRow] = <f64>series.faultyRow;
  if (inspection != Outcome.Ok) return inspection;

  const model = createModel(parameters);
  const window = new Window(series, request[RequestSlot.IncludeDebtChanges] != 0.0);
  const estimate = new Estimate(request, perParameter.fill(NaN));
  const outcome = model.fit(window, estimate);
  summary[FitSlot.RowsNeeded] = <f64>estimate.rowsNeeded;
  summary[FitSlot.Flags] = <f64>(outcome == Outcome.Ok ? series.flags | estimate.flags : series.flags);
  if (outcome != Outcome.Ok) return outcome;

  if (!isNaN(request[RequestSlot.Drift])) {
    estimate.drift = request[RequestSlot.Drift];
    estimate.driftError = NaN;
  }
  estimate.publish(parameters, summary);
  const asset = window.asset(window.linkCount);
  summary[FitSlot.Asset] = asset;
  summary[FitSlot.AssetVol] = model.assetVolatility(asset);
  valueAtHorizons(model, window, request, estimate.drift, prices);
  if (assets) {
    window.fillAssets(assets);
    assets[rows - 1] = asset;
  }
  return Outcome.Ok;
}

function valueAtHorizons(model: Model, window: Window, request: Vector, drift: f64, prices: Vector): void {
  const valuer = new Valuer(model);
  const terms = window.points.readTerms(window.linkCount, new Terms());
  const maturity = terms.maturity;
  const x = window.points.x[window.linkCount];
  for (let i = 0; i <= <i32>request[RequestSlot.HorizonCount]; i++) {
    if (i > 0) terms.maturity = request[RequestSlot.Horizons + i - 1];
    valuer.write(x + terms.rate * (terms.maturity - maturity), terms, drift, prices, i * PriceSlot.Count);
  }
}
