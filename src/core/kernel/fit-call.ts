/** The two calls that work on a whole batch. Their other side is assembly/models/batch. */
import { beginCall, type Kernel, type Pointer } from './kernel.js';

interface BatchExports {
  steppedColumn(rows: number, first: number, step: number): Pointer;
  fitBatch(fixed: Pointer, request: Pointer, rows: Pointer, windows: Pointer, wantsPaths: number, out: Pointer): void;
  revalueBatch(parameterCount: number, request: Pointer, records: Pointer, chosen: Pointer): void;
}

/** A number stands for every row. */
type Column = number | ArrayLike<number>;

/** The rows of one firm, or of several firms one after another. All the arrays are equally long. */
export interface BatchRows {
  equity: ArrayLike<number>;
  debt: Column;
  rate: Column;
  maturity?: Column;
  /** The maturity holds on a window's last row, and is longer on the rows before. */
  runsDown?: boolean;
  /** Rows have days since 1970-01-01, or times in years, or else are one trading day apart. */
  days?: Int32Array;
  time?: ArrayLike<number>;
  equityVol?: Column;
  equityReturn?: ArrayLike<number>;
  dividendYield?: Column;
}

/** What holds for all the windows of a call. */
export interface KernelRequest {
  model: string;
  /** The parameters in the kernel's order, with NaN for those that are not held. */
  fixed: readonly number[];
  /** By `RequestSlot`. */
  slots: readonly number[];
}

const NULL_POINTER = 0;

function writeColumn(kernel: Kernel<BatchExports>, column: Column | undefined, rows: number): Pointer {
  if (column === undefined) return NULL_POINTER;
  if (typeof column === 'number') return kernel.exports.steppedColumn(rows, column, 0);
  const pointer = kernel.exports.allocateBytes(8 * rows) >>> 0;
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

/** In the order of the fields in assembly/models/batch/batch-rows.ts. */
function writeRows(kernel: Kernel<BatchExports>, rows: BatchRows): Pointer {
  const { maturity = 1 } = rows;
  const write = (column: Column | undefined): Pointer => writeColumn(kernel, column, rows.equity.length);
  return kernel.writeIntegers([
    write(rows.equity),
    write(rows.debt),
    write(rows.rate),
    typeof maturity === 'number' ? kernel.write([maturity]) : write(maturity),
    Number(typeof maturity === 'number'),
    Number(rows.runsDown === true),
    rows.days ? kernel.writeIntegers(rows.days) : NULL_POINTER,
    write(rows.time),
    write(rows.equityVol),
    write(rows.equityReturn),
    write(rows.dividendYield),
  ]);
}

/** Fits the windows, which are given by `WindowSlot`. Returns `length` values: the records, and then any paths. */
export function callFitBatch(
  { model, fixed, slots }: KernelRequest,
  rows: BatchRows,
  windows: ArrayLike<number>,
  { length, wantsPaths }: { length: number; wantsPaths: boolean },
): Float64Array {
  const kernel = beginCall<BatchExports>(model);
  const out = kernel.exports.allocateBytes(8 * length) >>> 0;
  kernel.exports.fitBatch(
    kernel.write(fixed),
    kernel.write(slots),
    writeRows(kernel, rows),
    kernel.write(windows),
    Number(wantsPaths),
    out,
  );
  return kernel.read(out, length);
}

/** Revalues the chosen records in place. */
export function callRevalueBatch(
  { model, fixed, slots }: KernelRequest,
  records: Float64Array,
  chosen: readonly number[],
): void {
  const kernel = beginCall<BatchExports>(model);
  const pointer = kernel.write(records);
  kernel.exports.revalueBatch(fixed.length, kernel.write(slots), pointer, kernel.write(chosen));
  records.set(kernel.peek(pointer, records.length));
}
