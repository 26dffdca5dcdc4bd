import { FlagBit, Outcome } from '../../src/kernel/protocol';
import { loadPair, Vector } from '../math/vector';

/** Equity that stands still on this share of steps is flagged: stale prices bias every volatility down. */
const FLAT_SHARE: f64 = 0.2;
/** A step by this factor, up or down, is flagged. It is below 2 so as to catch a split that was not adjusted for. */
const JUMP_FACTOR: f64 = 1.8;
/** Long steps must also move by this many annual log units, times the root of their length. */
const JUMP_VOLATILITY: f64 = 2.0;
const PLAUSIBLE_LEVERAGE: f64 = 200.0;


@inline
function isPositive(value: f64): bool {
  return value > 0.0 && value < Infinity;
}

/** A firm's rows as the host gave them. Each vector has room for two more values. */
@final
export class Series {
  faultyRow: i32 = -1;
  /** The number of steps on which equity did not move, after `inspect`. */
  flatSteps: i32 = 0;
  /** The number of steps on which the debt moved, after `inspect`. */
  debtChanges: i32 = 0;
  flags: i32 = 0;
  private hasLargeMove: bool = false;

  constructor(
    readonly rows: i32,
    readonly equity: Vector,
    readonly debt: Vector,
    readonly rate: Vector,
    readonly maturity: Vector,
    readonly time: Vector,
    /** Null if none was given; NaN on rows without one. */
    readonly equityVol: Vector | null,
  ) {}

  /** Checks every value and sets `flags`. Returns an `Outcome`. */
  inspect(): i32 {
    if (!this.isPlainlyValid()) {
      for (let row = 0; row < this.rows; row++) {
        const outcome = this.checkRow(row);
        this.faultyRow = row;
        if (outcome != Outcome.Ok) return outcome;
      }
    }
    this.countMoves();
    this.flags = this.flagsOf(0, this.rows - 1, this.flatSteps, this.hasJump());
    return Outcome.Ok;
  }

  /** Whether a row is valid and has debt. */
  isIndebted(row: i32): bool {
    return this.checkRow(row) == Outcome.Ok && this.debt[row] > 0.0;
  }

  /** Whether equity jumps on the step that ends on this row. */
  isJump(row: i32): bool {
    const larger = max(this.equity[row], this.equity[row - 1]);
    const smaller = min(this.equity[row], this.equity[row - 1]);
    if (!(larger > JUMP_FACTOR * smaller)) return false;
    return Math.log(larger / smaller) > JUMP_VOLATILITY * Math.sqrt(this.time[row] - this.time[row - 1]);
  }

  /** The `FlagBit`s of the rows from `first` to `last`. */
  flagsOf(first: i32, last: i32, flatSteps: i32, hasJump: bool): i32 {
    let flags = hasJump ? FlagBit.EquityJump : 0;
    if (flatSteps > 0 && <f64>flatSteps >= FLAT_SHARE * <f64>(last - first)) flags |= FlagBit.FlatPrices;
    if (this.debt[last] > PLAUSIBLE_LEVERAGE * this.equity[last]) flags |= FlagBit.ImplausibleLeverage;
    return flags;
  }

  /** The given volatility of equity on a row, or NaN. */
  givenEquityVol(row: i32): f64 {
    const given = this.equityVol;
    return given ? given[row] : NaN;
  }

  /** The annualised sample deviation of equity's log-returns from row `first` to row `last`. */
  sampleEquityVol(first: i32, last: i32): f64 {
    const mean = Math.log(this.equity[last] / this.equity[first]) / (this.time[last] - this.time[first]);
    let sum = 0.0;
    for (let row = first + 1; row <= last; row++) {
      const step = this.time[row] - this.time[row - 1];
      const surprise = Math.log(this.equity[row] / this.equity[row - 1]) - mean * step;
      sum += (surprise * surprise) / step;
    }
    return Math.sqrt(sum / <f64>(last - first - 1));
  }

  private checkRow(row: i32): i32 {
    if (!isPositive(this.equity[row])) return Outcome.BadEquity;
    if (!isPositive(this.debt[row]) && this.debt[row] != 0.0) return Outcome.BadDebt;
    if (!isPositive(this.maturity[row])) return Outcome.BadMaturity;
    if (!(abs(this.rate[row]) < 1.0)) return Outcome.BadRate;
    if (!isFinite(this.time[row]) || (row > 0 && !(this.time[row] > this.time[row - 1]))) return Outcome.BadTime;
    const given = this.givenEquityVol(row);
    return isNaN(given) || isPositive(given) ? Outcome.Ok : Outcome.BadEquityVol;
  }

  /** A quick proof that `checkRow` passes everywhere. */
  private isPlainlyValid(): bool {
    if (this.equityVol || this.checkRow(0) != Outcome.Ok || this.checkRow(this.rows - 1) != Outcome.Ok) return false;
    const zero = f64x2.splat(0.0);
    let valid = f64x2.eq(zero, zero);
    let total = zero;
    let largestRate = zero;
    for (let row = 1, last = this.rows - 1; row < last; row += 2) {
      const equity = loadPair(this.equity, row);
      const debt = loadPair(this.debt, row);
      const maturity = loadPair(this.maturity, row);
      const rate = loadPair(this.rate, row);
      const signs = v128.and(v128.and(f64x2.gt(equity, zero), f64x2.ge(debt, zero)), f64x2.gt(maturity, zero));
      valid = v128.and(valid, v128.and(signs, f64x2.gt(loadPair(this.time, row), loadPair(this.time, row - 1))));
      total = f64x2.add(total, f64x2.add(f64x2.add(equity, debt), f64x2.add(maturity, rate)));
      largestRate = f64x2.pmax(largestRate, f64x2.abs(rate));
    }
    valid = v128.and(valid, v128.and(f64x2.lt(total, f64x2.splat(Infinity)), f64x2.lt(largestRate, f64x2.splat(1.0))));
    return i64x2.all_true(valid);
  }

  private countMoves(): void {
    const factor = f64x2.splat(JUMP_FACTOR);
    const rows = i64x2.splat(this.rows);
    let row = i64x2(1, 2);
    let flat = i64x2.splat(0);
    let changes = flat;
    let large = flat;
    for (let at = 1, end = this.rows; at < end; at += 2) {
      const isRow = i64x2.lt_s(row, rows);
      const now = loadPair(this.equity, at);
      const before = loadPair(this.equity, at - 1);
      const isLarge = f64x2.gt(f64x2.pmax(now, before), f64x2.mul(f64x2.pmin(now, before), factor));
      // A true lane is -1.
      flat = i64x2.sub(flat, v128.and(f64x2.eq(now, before), isRow));
      changes = i64x2.sub(changes, v128.and(f64x2.ne(loadPair(this.debt, at), loadPair(this.debt, at - 1)), isRow));
      large = v128.or(large, v128.and(isLarge, isRow));
      row = i64x2.add(row, i64x2.splat(2));
    }
    this.flatSteps = <i32>(i64x2.extract_lane(flat, 0) + i64x2.extract_lane(flat, 1));
    this.debtChanges = <i32>(i64x2.extract_lane(changes, 0) + i64x2.extract_lane(changes, 1));
    this.hasLargeMove = v128.any_true(large);
  }

  private hasJump(): bool {
    for (let row = 1; this.hasLargeMove && row < this.rows; row++) if (this.isJump(row)) return true;
    return false;
  }
}
