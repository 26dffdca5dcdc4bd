import { FitSlot, FlagBit } from '../../src/core/kernel/protocol';
import { logRatioPair } from '../math/exp-log';
import {
  firstLane,
  loadPair,
  multiplyAdd,
  newScratch,
  secondLane,
  splatOnce,
  storePair,
  sumLanes,
  Vector,
} from '../math/vector';
import { growthOver, restateStep } from './equity-steps';
import { Observations } from './observations';

/** Equity that stands still on this share of steps is flagged: stale prices bias every volatility down. */
const FLAT_SHARE: f64 = 0.2;
/** ln 1.8. A step by this factor, up or down, is flagged. It is below 2 so as to catch a split that was not adjusted for. */
const LOG_JUMP: f64 = 0.5877866649021191;
/** Long steps must also move by this many annual log units, times the root of their length. */
const JUMP_VOLATILITY: f64 = 2.0;
/** ln 1.25. A step that no return explains is an outlier beyond this, if it is also beyond 20 robust deviations. */
const LOG_OUTLIER: f64 = 0.22314355131420976;
const OUTLIER_MEDIANS: f64 = 20.0 * 1.4826;
/** A fall is a bad tick if an outlying rise within `UNDOING_ROWS` rows of it is at least `UNDONE_SHARE` of its size. */
const UNDOING_ROWS: i32 = 5;
const UNDONE_SHARE: f64 = 0.75;
const PLAUSIBLE_LEVERAGE: f64 = 200.0;

/** What equity's own returns say, before any model: the flags on the data, and their volatility. */
@final
export class EquityMoves {
  /** Per step, restated. */
  readonly logReturns: Vector;
  /** The sums of those returns u and of u^2/h, and the largest |u|. */
  total: f64 = 0.0;
  squares: f64 = 0.0;
  largest: f64 = 0.0;
  /** For each row, the sum of the returns after it, added up over all the rows. */
  later: f64 = 0.0;

  /** Also sets the series' counts of flat steps and of debt changes. */
  constructor(private readonly series: Observations) {
    this.logReturns = newScratch(series.rows);
    this.measure();
  }

  /** Whether a step is large enough for `hasJump` to look at it. */
  @inline
  isLarge(step: i32): bool {
    return abs(this.logReturns[step]) > LOG_OUTLIER;
  }

  /** The `FlagBit`s of the rows from `first` to `last`. */
  flags(first: i32, last: i32, flatSteps: i32, hasLargeStep: bool = this.largest > LOG_OUTLIER): i32 {
    let flags = hasLargeStep && this.hasJump(first, last) ? FlagBit.EquityJump : 0;
    if (flatSteps > 0 && <f64>flatSteps >= FLAT_SHARE * <f64>(last - first)) flags |= FlagBit.FlatPrices;
    if (this.series.debt[last] > PLAUSIBLE_LEVERAGE * this.series.equity[last]) flags |= FlagBit.ImplausibleLeverage;
    return flags;
  }

  /** Whether `dropJumps` would change a window of the rows from `first` to `last`. */
  hasJumpToDrop(first: i32, last: i32): bool {
    for (let step = first; step < last; step++)
      if (this.isLarge(step) && this.isNoReturn(step, first, last)) return true;
    return false;
  }

  /** Gives a return of zero to the outliers that are no risk to creditors: mergers, issues, bids and bad ticks. */
  dropJumps(): void {
    const series = this.series;
    const last = series.rows - 1;
    const before = series.restatedSteps;
    for (let step = 0; step < last; step++) {
      if (this.isLarge(step) && this.isNoReturn(step, 0, last)) restateStep(series, step, series.equity[step + 1]);
    }
    if (series.restatedSteps > before) this.measure();
  }

  /** Whether `dropJumps` drops this step. A lasting fall is kept, because it may be a crash and not a spin-off. */
  private isNoReturn(step: i32, first: i32, last: i32): bool {
    if (!this.isOutlier(step, first, last)) return false;
    const move = this.logReturns[step];
    if (move > 0.0) return true;
    for (let other = max(first, step - UNDOING_ROWS); other < min(last, step + UNDOING_ROWS + 1); other++) {
      if (this.logReturns[other] >= -UNDONE_SHARE * move && this.isOutlier(other, first, last)) return true;
    }
    return false;
  }

  private isOutlier(step: i32, first: i32, last: i32): bool {
    if (!this.isLarge(step) || !isNaN(growthOver(this.series, step))) return false;
    return this.isMedianBelow(first, last, abs(this.logReturns[step]) / OUTLIER_MEDIANS);
  }

  private hasJump(first: i32, last: i32): bool {
    const series = this.series;
    let unexplained = 0.0;
    for (let step = first; step < last; step++) {
      if (!this.isLarge(step)) continue;
      const size = abs(this.logReturns[step]);
      if (size > max(LOG_JUMP, JUMP_VOLATILITY * Math.sqrt(series.time[step + 1] - series.time[step]))) return true;
      if (isNaN(growthOver(series, step))) unexplained = max(unexplained, size);
    }
    return unexplained > 0.0 && this.isMedianBelow(first, last, unexplained / OUTLIER_MEDIANS);
  }

  /** Of the sizes of the returns. Counting replaces sorting. */
  private isMedianBelow(first: i32, last: i32, limit: f64): bool {
    let count = 0;
    for (let step = first, limits = f64x2.splat(limit); step + 1 < last; step += 2) {
      count += popcnt(i64x2.bitmask(f64x2.lt(f64x2.abs(loadPair(this.logReturns, step)), limits)));
    }
    if ((last - first) & 1) count += <i32>(abs(this.logReturns[last - 1]) < limit);
    if (2 * count != last - first) return 2 * count > last - first;
    let below = 0.0;
    let above = Infinity;
    for (let step = first; step < last; step++) {
      const size = abs(this.logReturns[step]);
      if (size < limit) below = max(below, size);
      else above = min(above, size);
    }
    return 0.5 * (below + above) < limit;
  }

  private measure(): void {
    const series = this.series;
    const equity = series.equity;
    const opening = series.opening;
    const debt = series.debt;
    const time = series.time;
    const logReturns = this.logReturns;
    const steps = series.rows - 1;
    let flat = i64x2.splat(0);
    let changes = flat;
    let total = flat;
    let squares = flat;
    let largest = flat;
    let later = flat;
    let rowsBefore = f64x2(1.0, 2.0);
    const two = splatOnce(2.0);
    let isStep = i64x2.splat(-1);
    for (let step = 0; step < steps; step += 2) {
      if (step + 1 == steps) isStep = i64x2(-1, 0);
      const now = loadPair(equity, step + 1);
      const before = loadPair(opening, step);
      const move = v128.and(logRatioPair(now, before), isStep);
      const years = f64x2.sub(loadPair(time, step + 1), loadPair(time, step));
      storePair(logReturns, step, move);
      total = f64x2.add(total, move);
      squares = f64x2.add(squares, v128.and(f64x2.div(f64x2.mul(move, move), years), isStep));
      largest = f64x2.pmax(largest, f64x2.abs(move));
      later = multiplyAdd(move, rowsBefore, later);
      rowsBefore = f64x2.add(rowsBefore, two);
      // A true lane is -1.
      flat = i64x2.sub(flat, v128.and(f64x2.eq(now, before), isStep));
      changes = i64x2.sub(changes, v128.and(f64x2.ne(loadPair(debt, step + 1), loadPair(debt, step)), isStep));
    }
    series.flatSteps = <i32>(i64x2.extract_lane(flat, 0) + i64x2.extract_lane(flat, 1));
    series.debtChanges = <i32>(i64x2.extract_lane(changes, 0) + i64x2.extract_lane(changes, 1));
    this.total = sumLanes(total);
    this.squares = sumLanes(squares);
    this.later = sumLanes(later);
    this.largest = max(firstLane(largest), secondLane(largest));
  }
}

/** From the sums of u and of u^2/h over `count` steps that span `years`. */
export function publishEquityVol(total: f64, squares: f64, count: f64, years: f64, record: Vector): void {
  record[FitSlot.EquityVol] = Math.sqrt(max(squares - (total * total) / years, 0.0) / count);
}
