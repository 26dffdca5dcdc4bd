/** The calls into a model's kernel, whose side is assembly/models/exports.ts. Arguments are already checked. */
import type { Simulation } from '../models/types.js';
import { beginCall, type Kernel, type Pointer } from './kernel.js';
import { Cause, GreekSlot, PriceSlot } from './protocol.js';

/** An asset value, and the kernel's `Terms`. */
export type Position = [asset: number, terms: [debt: number, rate: number, maturity: number]];

interface ModelExports {
  price(parameters: Pointer, asset: number, terms: Pointer, drift: number): Pointer;
  /** Only in kernels that have a second method for the default probabilities. */
  priceByFiniteDifference?: ModelExports['price'];
  greeks(parameters: Pointer, asset: number, terms: Pointer): Pointer;
  impliedAsset(parameters: Pointer, equity: number, terms: Pointer): number;
  simulate(parameters: Pointer, plan: Pointer, assets: Pointer, absorbedAt: Pointer): void;
  splitMove(...args: [...vectors: Pointer[], takesBookAssets: number]): Pointer;
  mixAssets(...vectors: Pointer[]): Pointer;
  shapleyValues(values: Pointer): Pointer;
  drawUniforms(seed: number, stream: number, out: Pointer): void;
  steppedColumn(rows: number, first: number, step: number): Pointer;
  equityPath(parameters: Pointer, debt: number, rate: number, maturities: Pointer, assets: Pointer): void;
}

export interface PathPlan {
  asset: number;
  drift: number;
  debt: number;
  paths: number;
  steps: number;
  step: number;
  seed: number;
  firstPath: number;
}

/** Paths are made this many values at a time, so that the kernel's memory stays small and in the cache. */
const VALUES_PER_CALL = 32_768;

const begin = beginCall<ModelExports>;

/** By `PriceSlot`; undefined if the model has no such export. */
export function callPrice(
  model: string,
  name: 'price' | 'priceByFiniteDifference',
  parameters: number[],
  [asset, terms]: Position,
  drift: number,
): Float64Array | undefined {
  const kernel = begin(model);
  const price = kernel.exports[name];
  return price && kernel.peek(price(kernel.write(parameters), asset, kernel.write(terms), drift), PriceSlot.DdLow);
}

/** By `GreekSlot`. */
export function callGreeks(model: string, parameters: number[], [asset, terms]: Position): Float64Array {
  const kernel = begin(model);
  const out = kernel.exports.greeks(kernel.write(parameters), asset, kernel.write(terms));
  return kernel.peek(out, GreekSlot.Count);
}

/** The position has the equity in place of the asset value. The result is NaN if no asset value gives that equity. */
export function callImpliedAsset(model: string, parameters: number[], [equity, terms]: Position): number {
  const kernel = begin(model);
  return kernel.exports.impliedAsset(kernel.write(parameters), equity, kernel.write(terms));
}

export interface ScoredFirm {
  parameters: number[];
  /** The fields of `Score`, in assembly/models/split/scored-firm.ts. */
  score: number[];
}

function writeMove(kernel: Kernel<ModelExports>, before: ScoredFirm, after: ScoredFirm): Pointer[] {
  return [before.parameters, before.score, after.parameters, after.score].map((values) => kernel.write(values));
}

/** By `Cause`; undefined where the move cannot be split. */
export function callSplit(
  model: string,
  before: ScoredFirm,
  after: ScoredFirm,
  takesBookAssets: boolean,
): number[] | undefined {
  const kernel = begin(model);
  const parts = kernel.exports.splitMove(...writeMove(kernel, before, after), Number(takesBookAssets));
  return parts ? kernel.list(parts, Cause.Count) : undefined;
}

/**
 * The assets at maturity 1 for every mix of the two firms' inputs, indexed by a bit for each `Cause`. The firms must
 * have the same horizon and no dividends.
 */
export function callMixAssets(model: string, before: ScoredFirm, after: ScoredFirm): Float64Array {
  const kernel = begin(model);
  return kernel.peek(kernel.exports.mixAssets(...writeMove(kernel, before, after)), 2 << Cause.Rate);
}

/** The Shapley value of each cause. `values` is indexed by a bit for each, and ends with the mix of all that change. */
export function callShapley(model: string, values: readonly number[], causes: number): number[] {
  const kernel = begin(model);
  return kernel.list(kernel.exports.shapleyValues(kernel.write(values)), causes);
}

/** Numbers strictly between 0 and 1, from the generator behind the paths. */
export function callUniforms(model: string, seed: number, stream: number, count: number): Float64Array {
  const kernel = begin(model);
  const out = kernel.reserve(count);
  kernel.exports.drawUniforms(seed, stream, out);
  return kernel.read(out, count);
}

export function callEquityPath(
  model: string,
  parameters: number[],
  assets: Float64Array,
  { debt, rate, maturities }: { debt: number; rate: number; maturities: Float64Array },
): Float64Array {
  const kernel = begin(model);
  const values = kernel.write(assets);
  kernel.exports.equityPath(kernel.write(parameters), debt, rate, kernel.write(maturities), values);
  return kernel.read(values, assets.length);
}

/** In the order of the fields of the kernel's `PathPlan`. */
function writePlan(kernel: Kernel<ModelExports>, plan: Omit<PathPlan, 'paths'>, pathsDone: number = 0): Pointer {
  const { asset, drift, debt, steps, step, seed, firstPath } = plan;
  return kernel.write([asset, drift, debt, steps, step, seed, firstPath + pathsDone]);
}

/** One path and the equity along it, as views that the kernel's next call overwrites. */
export function callEquityAlongPath(
  model: string,
  parameters: number[],
  plan: Omit<PathPlan, 'paths'>,
  { rate, maturity }: { rate: number; maturity: number },
): { assets: Float64Array; equity: Float64Array; absorbedAt: number } {
  const kernel = begin(model);
  const length = plan.steps + 1;
  const values = kernel.write(parameters);
  const assets = kernel.reserve(length);
  const equity = kernel.reserve(length);
  const end = kernel.reserve(1);
  kernel.exports.simulate(values, writePlan(kernel, plan), assets, end);
  kernel.doubles.copyWithin(equity / 8, assets / 8, assets / 8 + length);
  kernel.exports.equityPath(values, plan.debt, rate, kernel.exports.steppedColumn(length, maturity, 0), equity);
  return {
    assets: kernel.peek(assets, length),
    equity: kernel.peek(equity, length),
    absorbedAt: kernel.doubles[end / 8],
  };
}

export function callSimulate(model: string, parameters: number[], plan: PathPlan): Simulation {
  const { paths, steps } = plan;
  const length = steps + 1;
  const assets = new Float64Array(paths * length);
  const absorbedAt = new Int32Array(paths);
  const pathsPerCall = Math.ceil(VALUES_PER_CALL / length);
  for (let done = 0; done < paths; done += pathsPerCall) {
    const count = Math.min(pathsPerCall, paths - done);
    const kernel = begin(model);
    const values = kernel.reserve(count * length);
    const ends = kernel.reserve(count);
    kernel.exports.simulate(kernel.write(parameters), writePlan(kernel, plan, done), values, ends);
    assets.set(kernel.peek(values, count * length), done * length);
    absorbedAt.set(kernel.peek(ends, count), done);
  }
  return { assets, absorbedAt };
}
