import { Observations } from '../../../estimate/observations';
import { Points } from '../../../estimate/points';
import { chebyshevNode, NODE_COUNT } from '../../../math/chebyshev';
import { logPair } from '../../../math/exp-log';
import { lanes, loadPair, multiplyAdd, newScratch, ONE, storePair, Vector } from '../../../math/vector';
import { moveOfX, SMALL_SHIFT } from '../accrued-drift';
import { ImpliedPath, WILD_STEP } from '../implied-path';

export const BLOCK_ROWS: i32 = 32;

/**
 * What a block keeps for each row, each at every node: running sums of R, R^2, ln(V N(d1)) and the accrued
 * return, and the row's own x.
 */
export const TOTAL: i32 = 0;
export const SQUARES: i32 = NODE_COUNT;
export const JACOBIAN: i32 = 2 * NODE_COUNT;
export const ACCRUED: i32 = 3 * NODE_COUNT;
export const MONEYNESS: i32 = 4 * NODE_COUNT;
export const ROW_SIZE: i32 = 5 * NODE_COUNT;

const MAX_PASSES: i32 = 60;
/** Up to this move of ln e, two terms of Taylor's series are a better start than the row before. */
const LARGEST_PREDICTED: f64 = 0.5;

/** A path that inverts one equity value at once for sixteen sigmas, the Chebyshev nodes of ln sigma from 2^k to 2^(k + 1). */
export function octavePath(k: i32): ImpliedPath {
  // Only sigma^2 T matters, so the nodes' variances stand in for maturities and sqrt(T) for sigma.
  const nodes = new Points(NODE_COUNT);
  for (let node = 0; node < NODE_COUNT; node++) {
    nodes.maturity[node] = Math.exp(Math.LN2 * (<f64>(2 * k + 1) + chebyshevNode(node)));
  }
  return new ImpliedPath(nodes);
}

/**
 * The returns that end on a block's rows, summed from its start, at the nodes of one octave. Blocks start at fixed
 * rows and each row is solved from the one before, so no value depends on a later row or on the order of requests.
 */
@final
export class OctaveBlock {
  private readonly values: Vector = newScratch((BLOCK_ROWS + 1) * ROW_SIZE);
  /** At the equity that was inverted last: its e, and at each node x and what `moveOfX` takes. */
  private equity: f64 = NaN;
  private readonly x: Vector = newScratch(NODE_COUNT);
  private readonly elasticity: Vector = newScratch(NODE_COUNT);
  private readonly slope: Vector = newScratch(NODE_COUNT);
  private solvedRows: i32 = 0;
  private hasFailed: bool = false;

  constructor(
    private readonly series: Observations,
    private readonly path: ImpliedPath,
    private readonly firstRow: i32,
  ) {}

  /** Adds `sign` times the first `count` of a row's values to `sums`. False if that row or an earlier one has none. */
  addTo(sums: Vector, offset: i32, count: i32, sign: f64): bool {
    while (this.solvedRows <= offset && !this.hasFailed) this.hasFailed = !this.solveNextRow();
    if (this.solvedRows <= offset) return false;
    const values = this.values;
    const signs = f64x2.splat(sign);
    for (let i = 0, at = offset * ROW_SIZE; i < count; i += 2) {
      storePair(sums, i, multiplyAdd(loadPair(values, at + i), signs, loadPair(sums, i)));
    }
    return true;
  }

  private solveNextRow(): bool {
    const series = this.series;
    const row = this.firstRow + this.solvedRows;
    const at = this.solvedRows * ROW_SIZE;
    if (!series.isIndebted(row)) return false;
    if (at == 0) this.values.fill(0.0, 0, ROW_SIZE);
    if (!(at == 0 ? this.invert(row, series.equity[row] / series.debt[row]) : this.addStep(row, at))) return false;
    this.predict(this.values, at + MONEYNESS, 0.0);
    this.solvedRows++;
    return true;
  }

  /** Inverts a row, and adds the step that ends on it to the sums. */
  private addStep(row: i32, at: i32): bool {
    const series = this.series;
    const values = this.values;
    const opening = series.opening[row - 1] / series.debt[row];
    const isBreak = series.debt[row] != series.debt[row - 1] || series.isRestated(row - 1);
    if (isBreak && !this.invert(row - 1, opening)) return false;
    // The starting values of the step's two returns are stored for now in the slots of their sums.
    this.predict(values, at + TOTAL, 0.0);
    const interest = series.rate[row] * series.maturity[row];
    const debtMove = series.rate[row - 1] * series.maturity[row - 1] - interest;
    const earned = series.rate[row - 1] * series.time[1];
    const isSmall = abs(earned - debtMove) <= SMALL_SHIFT && series.maturity[row] == series.maturity[row - 1];
    if (!isSmall && !this.invert(row, opening * Math.exp(earned))) return false;
    this.predict(values, at + ACCRUED, isSmall ? earned - debtMove : 0.0);
    if (!this.invert(row, series.equity[row] / series.debt[row])) return false;

    const before = at - ROW_SIZE;
    const logDebt = f64x2.splat(Math.log(series.debt[row]) - interest);
    for (let node = 0; node < NODE_COUNT; node += 2) {
      const x = loadPair(this.x, node);
      const move = f64x2.add(f64x2.sub(x, loadPair(values, at + TOTAL + node)), f64x2.splat(debtMove));
      const accrued = f64x2.sub(x, loadPair(values, at + ACCRUED + node));
      const delta = loadPair(this.path.delta, node);
      const logDelta = i64x2.all_true(f64x2.eq(delta, lanes(ONE))) ? f64x2.splat(0.0) : logPair(delta);
      const jacobian = f64x2.add(f64x2.add(x, logDebt), logDelta);
      storePair(values, at + TOTAL + node, f64x2.add(loadPair(values, before + TOTAL + node), move));
      storePair(values, at + SQUARES + node, multiplyAdd(move, move, loadPair(values, before + SQUARES + node)));
      storePair(values, at + JACOBIAN + node, f64x2.add(loadPair(values, before + JACOBIAN + node), jacobian));
      storePair(values, at + ACCRUED + node, f64x2.add(loadPair(values, before + ACCRUED + node), accrued));
    }
    return true;
  }

  /**
   * Inverts at the row's rate and maturity. It starts from what the last inversion predicts, so one pass is usually
   * enough, and otherwise from the upper bound of x. False in a distress too deep for Halley's method.
   */
  private invert(row: i32, equityOverDebt: f64): bool {
    const path = this.path;
    const maturity = this.series.maturity[row];
    const equity = equityOverDebt * Math.exp(this.series.rate[row] * maturity);
    const shift = Math.log(equity / this.equity);
    const isWarm = abs(shift) < LARGEST_PREDICTED;
    if (isWarm) this.predict(path.points.x, 0, shift);
    for (let node = 0; node < NODE_COUNT; node += 2) storePair(path.points.equity, node, f64x2.splat(equity));
    if (!isWarm || !path.settles(Math.sqrt(maturity), MAX_PASSES, WILD_STEP)) {
      path.points.x.fill(Math.log1p(equity));
      if (!path.settles(Math.sqrt(maturity), MAX_PASSES, Infinity)) return false;
    }
    this.equity = equity;
    for (let node = 0; node < NODE_COUNT; node += 2) {
      const variance = f64x2.mul(loadPair(path.points.maturity, node), f64x2.splat(maturity));
      storePair(this.x, node, loadPair(path.points.x, node));
      storePair(this.elasticity, node, loadPair(path.elasticity, node));
      storePair(this.slope, node, f64x2.div(loadPair(path.slope, node), variance));
    }
    return true;
  }

  /** Writes the nodes' x after ln e moves by `shift`, from position `at` on. */
  private predict(out: Vector, at: i32, shift: f64): void {
    const shifts = f64x2.splat(shift);
    for (let node = 0; node < NODE_COUNT; node += 2) {
      const move = moveOfX(shifts, loadPair(this.elasticity, node), loadPair(this.slope, node));
      storePair(out, at + node, f64x2.add(loadPair(this.x, node), move));
    }
  }
}
