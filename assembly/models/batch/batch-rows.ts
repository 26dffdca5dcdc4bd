import { Observations } from '../../estimate/observations';
import { copyOf, multiplyAdd, newScratch, storePair, Vector } from '../../math/vector';
import { TRADING_DAYS_PER_YEAR } from './time-steps';

/** It starts at `first` and rises by `step`, which is zero for a constant. */
export function steppedColumn(rows: i32, first: f64, step: f64): Vector {
  const column = newScratch(rows);
  const firsts = f64x2.splat(first);
  if (step == 0.0) {
    for (let row = 0; row < rows; row += 2) storePair(column, row, firsts);
    return column;
  }
  const steps = f64x2.splat(step);
  const two = f64x2.splat(2.0);
  let index = f64x2(0.0, 1.0);
  for (let row = 0; row < rows; row += 2, index = f64x2.add(index, two)) {
    storePair(column, row, multiplyAdd(index, steps, firsts));
  }
  return column;
}

export function copyIfGiven(column: Vector | null, first: i32, rows: i32): Vector | null {
  return column ? copyOf(column, rows, first) : null;
}

/**
 * The rows of all the firms of a batch, firm after firm. A column that was not given is null. The host writes the fields
 * as integers, in this order.
 */
@final
export class BatchRows {
  equity!: Vector;
  debt!: Vector;
  rate!: Vector;
  /** With `hasCommonMaturity`, its one value stands for every row. */
  maturity!: Vector;
  hasCommonMaturity: i32;
  /** The maturity holds on a window's last row, and is longer on the rows before. */
  runsDown: i32;
  /** Rows have days since 1970-01-01, or times in years, or else are one trading day apart. */
  days: StaticArray<i32> | null;
  time: Vector | null;
  equityVol: Vector | null;
  equityReturn: Vector | null;
  dividendYield: Vector | null;

  /** A copy of some rows, since a fit reads and writes a little beyond the end of each column. Without `time`, they are one trading day apart. */
  observations(first: i32, rows: i32, time: Vector | null, withEquityVol: bool): Observations {
    return new Observations(
      rows,
      copyOf(this.equity, rows, first),
      copyOf(this.debt, rows, first),
      copyOf(this.rate, rows, first),
      this.maturities(first, rows, time),
      time ? time : steppedColumn(rows, 0.0, 1.0 / TRADING_DAYS_PER_YEAR),
      withEquityVol ? copyIfGiven(this.equityVol, first, rows) : null,
      copyIfGiven(this.equityReturn, first, rows),
      copyIfGiven(this.dividendYield, first, rows),
    );
  }

  /** Whether the maturity is the same on all these rows. */
  hasOneMaturity(first: i32, rows: i32): bool {
    if (this.runsDown) return rows == 1;
    if (this.hasCommonMaturity) return true;
    const maturity = this.maturity;
    for (let row = first + 1; row < first + rows; row++) if (maturity[row] != maturity[first]) return false;
    return true;
  }

  maturityOn(row: i32): f64 {
    return this.maturity[this.hasCommonMaturity ? 0 : row];
  }

  private maturities(first: i32, rows: i32, time: Vector | null): Vector {
    if (!this.hasCommonMaturity && !this.runsDown) return copyOf(this.maturity, rows, first);
    const maturities = steppedColumn(rows, this.maturityOn(first + rows - 1), 0.0);
    for (let row = 0; this.runsDown && row < rows; row++) {
      maturities[row] += time ? time[rows - 1] - time[row] : <f64>(rows - 1 - row) / TRADING_DAYS_PER_YEAR;
    }
    return maturities;
  }
}
