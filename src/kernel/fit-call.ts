/** One fit, as one call into a model's kernel. */
import type { Kernel, Pointer } from './kernel.js';
import { beginCall, type ModelExports } from './model-kernel.js';
import { EstimateSlot, FitSlot, PriceSlot, RequestSlot, type Outcome } from './protocol.js';

type Column = number | ArrayLike<number>;

export interface FitColumns {
  equity: ArrayLike<number>;
  debt: Column;
  rate: Column;
  maturity?: Column;
  time?: ArrayLike<number>;
  equityVol?: Column;
}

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
const TRADING_DAY = 1 / 252;

function writeColumn(kernel: Kernel<ModelExports>, column: Column, rows: number): Pointer {
  if (typeof column === 'number') return kernel.exports.steppedColumn(rows, column, 0);
  const pointer = kernel.exports.unfilledColumn(rows);
  const memory = kernel.doubles;
  const start = pointer / 8;
  if (column instanceof Float64Array) {
    memory.set(column, start);
  } else {
    // `set` would turn null, '' and false into zero, and missing debt must never be read as none.
    for (let row = 0; row < rows; row++) {
      const value = column[row];
      memory[start + row] = typeof value === 'number' ? value : NaN;
    }
  }
  return pointer;
}

/** `parameters` holds the fixed values and NaN elsewhere; `request` is by `RequestSlot`. The columns are equally long. */
export function callFit(
  model: string,
  parameters: number[],
  request: number[],
  columns: FitColumns,
  wantsAssets: boolean,
): FitReply {
  const kernel = beginCall(model);
  const rows = columns.equity.length;
  const summary = kernel.reserve(FitSlot.Count);
  const estimates = kernel.reserve(parameters.length * EstimateSlot.Count);
  const prices = kernel.reserve((1 + request[RequestSlot.HorizonCount]) * PriceSlot.Count);
  const assets = wantsAssets ? kernel.exports.unfilledColumn(2 * rows) : NULL_POINTER;
  const outcome = kernel.exports.fit(
    kernel.write(parameters),
    kernel.write(request),
    rows,
    writeColumn(kernel, columns.equity, rows),
    writeColumn(kernel, columns.debt, rows),
    writeColumn(kernel, columns.rate, rows),
    writeColumn(kernel, columns.maturity ?? 1, rows),
    columns.time ? writeColumn(kernel, columns.time, rows) : kernel.exports.steppedColumn(rows, 0, TRADING_DAY),
    columns.equityVol === undefined ? NULL_POINTER : writeColumn(kernel, columns.equityVol, rows),
    summary,
    estimates,
    prices,
    assets,
  );
  return {
    outcome,
    memory: kernel.doubles,
    summary: summary / 8,
    estimates: estimates / 8,
    prices: prices / 8,
    assets: assets / 8,
  };
}
