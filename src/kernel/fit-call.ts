/** One fit, as one call into a model's kernel. */
import { writeColumn, writeSeries, type Columns } from './series-memory.js';
import type { Kernel } from './kernel.js';
import { beginCall } from './model-kernel.js';
import { EstimateSlot, FitSlot, Outcome, PriceSlot, RequestSlot } from './protocol.js';

/** The results lie in `memory`, from the given indices, until the kernel's next call. */
export interface FitReply {
  outcome: Outcome;
  memory: Float64Array;
  /** By `FitSlot`. */
  summary: number;
  /** By `EstimateSlot`, parameter after parameter. */
  estimates: number;
  /** By `PriceSlot`: at the maturity, then at each horizon. */
  prices: number;
  /** A value per row, if they were asked for. */
  assets: number;
}

const NULL_POINTER = 0;

export function reserveReply(kernel: Kernel<unknown>, parameterCount: number, request: number[]): FitReply {
  return {
    outcome: Outcome.NoConvergence,
    summary: kernel.reserve(FitSlot.Count) / 8,
    estimates: kernel.reserve(parameterCount * EstimateSlot.Count) / 8,
    prices: kernel.reserve((1 + request[RequestSlot.HorizonCount]) * PriceSlot.Count) / 8,
    assets: NULL_POINTER,
    memory: kernel.doubles,
  };
}

/** `parameters` holds the fixed values and NaN elsewhere; `request` is by `RequestSlot`. */
export function callFit(
  model: string,
  parameters: number[],
  request: number[],
  columns: Columns,
  wantsAssets: boolean,
): FitReply {
  const kernel = beginCall(model);
  const reply = reserveReply(kernel, parameters.length, request);
  const [rows, equity, debt, rate, maturity, time] = writeSeries(kernel, columns);
  if (wantsAssets) reply.assets = kernel.exports.unfilledColumn(2 * rows) / 8;
  reply.outcome = kernel.exports.fit(
    kernel.write(parameters),
    kernel.write(request),
    rows,
    equity,
    debt,
    rate,
    maturity,
    time,
    columns.equityVol === undefined ? NULL_POINTER : writeColumn(kernel, columns.equityVol, rows),
    8 * reply.summary,
    8 * reply.estimates,
    8 * reply.prices,
    8 * reply.assets,
  );
  reply.memory = kernel.doubles;
  return reply;
}
