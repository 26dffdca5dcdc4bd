/** What every model's kernel offers to src/core/kernel/model-kernel.ts. Layouts are in src/core/kernel/protocol.ts. */
import { GreekSlot } from '../../src/core/kernel/protocol';
import { Claims, Terms } from '../estimate/pricer';
import { Random } from '../math/random';
import { copyVector, newVector, newZeros, Vector, viewOf } from '../math/vector';
import { PathPlan } from './model';
import { preparedModel } from './registry';
import { findAsset, Valuer } from './valuer';

export * from '../arena';
export { steppedColumn } from './batch/batch-rows';
export { fitBatch } from './batch/fit-batch';
export { revalueBatch } from './batch/revalue';
export { mixAssets, shapleyValues, splitMove } from './split/split';

export function price(parameters: Vector, asset: f64, terms: Terms, drift: f64): Vector {
  return new Valuer(preparedModel(parameters, asset)).price(asset, terms, drift);
}

export function greeks(parameters: Vector, asset: f64, terms: Terms): Vector {
  const out = newZeros(GreekSlot.Count);
  preparedModel(parameters, asset).greeks(asset, terms, out);
  return out;
}

/** Replaces each asset value by the equity that it gives. */
export function equityPath(parameters: Vector, debt: f64, rate: f64, maturities: Vector, assets: Vector): void {
  const model = preparedModel(parameters, assets[0]);
  const terms = new Terms(debt, rate);
  const claims = new Claims();
  let unit = NaN;
  for (let i = 0; i < assets.length; i++) {
    if (maturities[i] != terms.maturity) {
      terms.maturity = maturities[i];
      unit = terms.discountedDebt();
    }
    model.equity(terms.moneyness(assets[i]), terms, claims);
    assets[i] = unit * claims.equity;
  }
}

/** NaN if there is none. The model is not anchored, as the asset value is the unknown. */
export function impliedAsset(parameters: Vector, equity: f64, terms: Terms): f64 {
  return findAsset(preparedModel(parameters), equity, terms);
}

/** Fills `assets` path after path, and `absorbedAt` with a step or -1 for each. */
export function simulate(parameters: Vector, plan: PathPlan, assets: Vector, absorbedAt: Vector): void {
  const model = preparedModel(parameters, plan.asset);
  const steps = plan.steps;
  const random = new Random();
  const path = newVector(steps + 1);
  for (let i = 0; i < absorbedAt.length; i++) {
    random.restart(plan.seed, plan.firstPath + <f64>i);
    absorbedAt[i] = <f64>model.simulatePath(plan, random, path);
    copyVector(viewOf(assets, i * (steps + 1)), path, steps + 1);
  }
}

export function drawUniforms(seed: f64, stream: f64, out: Vector): void {
  const random = new Random();
  random.restart(seed, stream);
  for (let i = 0; i < out.length; i++) out[i] = random.uniform();
}
