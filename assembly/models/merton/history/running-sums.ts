import { Series } from '../../../estimate/series';
import { newVector, Vector } from '../../../math/vector';

/** What a window needs before its fit, as differences of sums that run from the firm's first row. */
@final
export class RunningSums {
  /** Of rows that are faulty or free of debt, of steps without a move, and of jumps. */
  private readonly unusable: StaticArray<i32>;
  private readonly flat: StaticArray<i32>;
  private readonly jumps: StaticArray<i32>;
  /** Of the returns of equity plus riskless debt, and of their squares. */
  private readonly total: Vector;
  private readonly squares: Vector;

  constructor(
    private readonly series: Series,
    includesDebtChanges: bool,
  ) {
    const rows = series.rows;
    this.unusable = new StaticArray<i32>(rows + 1);
    this.flat = new StaticArray<i32>(rows);
    this.jumps = new StaticArray<i32>(rows);
    this.total = newVector(rows);
    this.squares = newVector(rows);
    let lastDiscount = NaN;
    for (let row = 0; row < rows; row++) {
      const discount = Math.exp(-series.rate[row] * series.maturity[row]);
      this.unusable[row + 1] = this.unusable[row] + <i32>!series.isIndebted(row);
      if (row > 0) {
        const before = series.equity[row - 1] + series.debt[includesDebtChanges ? row - 1 : row] * lastDiscount;
        const change = Math.log((series.equity[row] + series.debt[row] * discount) / before);
        const move = isFinite(change) ? change : 0.0;
        this.total[row] = this.total[row - 1] + move;
        this.squares[row] = this.squares[row - 1] + move * move;
        this.flat[row] = this.flat[row - 1] + <i32>(series.equity[row] == series.equity[row - 1]);
        this.jumps[row] = this.jumps[row - 1] + <i32>series.isJump(row);
      }
      lastDiscount = discount;
    }
  }

  /** Whether every row is valid and has debt, and equity moves. */
  isOrdinary(first: i32, last: i32): bool {
    const moves = last - first - (this.flat[last] - this.flat[first]);
    return last - first > 1 && moves > 0 && this.unusable[last + 1] == this.unusable[first];
  }

  flags(first: i32, last: i32): i32 {
    return this.series.flagsOf(first, last, this.flat[last] - this.flat[first], this.jumps[last] > this.jumps[first]);
  }

  /** The variance of one step's return if the debt were riskless. */
  risklessVariance(first: i32, last: i32): f64 {
    const count = <f64>(last - first);
    const mean = (this.total[last] - this.total[first]) / count;
    return (this.squares[last] - this.squares[first]) / count - mean * mean;
  }
}
