import { Outcome } from '../../src/core/kernel/protocol';
import { expPair, logPair, SMALL_EXPONENT, smallExpPair } from '../math/exp-log';
import { lanes, loadPair, newScratch, ONE, splatOnce, storePair, Vector } from '../math/vector';
import { Observations } from './observations';
import { Points } from './points';
import { Terms } from './pricer';

/** Stands in for zero debt, as a share of equity: too small to change an asset value, but it keeps x finite. */
const VANISHING_DEBT: f64 = 1e-20;

function countBreaks(series: Observations, includesDebtChanges: bool): i32 {
  if (includesDebtChanges) return series.restatedSteps;
  let count = series.debtChanges;
  for (let step = 0; series.restatedSteps > 0 && step < series.rows - 1; step++) {
    count += <i32>(series.isRestated(step) && series.debt[step + 1] == series.debt[step]);
  }
  return count;
}

/**
 * A series laid out for estimation, as a chain of points. Link k joins points k and k + 1.
 *
 * Borrowing and share issues are no returns on assets. To exclude them, the row before such a step appears a second
 * time, with the new debt and the restated equity, and the link between its two copies has weight zero. So every
 * return is a difference of neighbours, which vector loops can take.
 */
@final
export class Window {
  readonly points: Points;
  readonly linkCount: i32;
  /** The number of links that are returns. */
  readonly returnCount: i32;
  readonly years: f64;
  /** Per link: 1 for a return, else 0. */
  readonly weight: Vector;
  /** Per link, in years. It is positive on every link and on the padding, so that formulas need no guard. */
  readonly step: Vector;
  /** Per point: ln(Z/moneyUnit). */
  readonly logDiscountedDebt: Vector;
  readonly moneyUnit: f64;
  readonly lastTerms: Terms = new Terms();

  constructor(
    readonly series: Observations,
    readonly includesDebtChanges: bool,
  ) {
    const rows = series.rows;
    const count = rows + countBreaks(series, includesDebtChanges);
    this.points = new Points(count);
    this.linkCount = count - 1;
    this.returnCount = rows - 1;
    this.years = series.time[rows - 1] - series.time[0];
    this.weight = newScratch(count);
    this.step = newScratch(count);
    this.logDiscountedDebt = newScratch(count);
    this.moneyUnit = series.equity[rows - 1];
    this.chainRows();
    this.removeMoneyUnit();
    this.startAssets();
    this.points.readTerms(this.linkCount, this.lastTerms);
  }

  /** Puts x at its upper bound ln(1 + e), the answer for a firm that cannot default. */
  startAssets(): void {
    const equities = this.points.equity;
    const xs = this.points.x;
    for (let point = 0, count = this.points.count; point < count; point += 2) {
      storePair(xs, point, logPair(f64x2.add(loadPair(equities, point), lanes(ONE))));
    }
  }

  lastAsset(): f64 {
    return this.lastTerms.discountedDebt() * Math.exp(this.points.x[this.linkCount]);
  }

  /** Whether the rows can tell `unknowns` parameters and the drift, as an `Outcome`. */
  checkInformative(unknowns: i32): i32 {
    if (this.series.rows < unknowns + 2) return Outcome.TooFewRows;
    return unknowns > 0 && this.series.flatSteps == this.returnCount ? Outcome.ConstantEquity : Outcome.Ok;
  }

  /** The log-return of assets on each link; zero where the weight is. */
  fillReturns(returns: Vector): void {
    const x = this.points.x;
    const logDebt = this.logDiscountedDebt;
    for (let link = 0, count = this.linkCount; link < count; link += 2) {
      const move = f64x2.sub(loadPair(x, link + 1), loadPair(x, link));
      const debtMove = f64x2.sub(loadPair(logDebt, link + 1), loadPair(logDebt, link));
      storePair(returns, link, f64x2.mul(f64x2.add(move, debtMove), loadPair(this.weight, link)));
    }
  }

  /** A new vector of those returns. */
  linkReturns(): Vector {
    const returns = newScratch(this.linkCount);
    this.fillReturns(returns);
    return returns;
  }

  /** The asset return over each step of the series. */
  stepReturns(): Vector {
    return this.withoutBreaks(this.linkReturns(), 0);
  }

  /** The asset value on each row. */
  assets(): Vector {
    const assets = newScratch(this.points.count);
    const unit = f64x2.splat(this.moneyUnit);
    for (let point = 0, count = this.points.count; point < count; point += 2) {
      const logAsset = f64x2.add(loadPair(this.points.x, point), loadPair(this.logDiscountedDebt, point));
      storePair(assets, point, f64x2.mul(unit, expPair(logAsset)));
    }
    return this.withoutBreaks(assets, 1);
  }

  /** `values` has one for each link, from position `first` on. Those of the links that are no returns are taken out. */
  private withoutBreaks(values: Vector, first: i32): Vector {
    if (this.linkCount == this.returnCount) return values;
    for (let link = 0, kept = first; link < this.linkCount; link++) {
      if (this.weight[link] != 0.0) values[kept++] = values[first + link];
    }
    return values;
  }

  /** The row after the first break at or after row `first`, or else the number of rows. */
  private endOfStretch(first: i32): i32 {
    const series = this.series;
    const debt = series.debt;
    const equity = series.equity;
    const opening = series.opening;
    const debtCounts = i64x2.splat(this.includesDebtChanges ? 0 : -1);
    for (let step = first, steps = series.rows - 1; step < steps; step += 2) {
      const borrows = v128.and(f64x2.ne(loadPair(debt, step + 1), loadPair(debt, step)), debtCounts);
      const breaks = i64x2.bitmask(v128.or(borrows, f64x2.ne(loadPair(opening, step), loadPair(equity, step))));
      if (breaks != 0) return step + 1 + ctz(breaks);
    }
    return series.rows;
  }

  private chainRows(): void {
    const series = this.series;
    const points = this.points;
    const isUnbroken = points.count == series.rows;
    for (let first = 0, point = 0; first < series.rows;) {
      const end = isUnbroken ? series.rows : this.endOfStretch(first);
      this.copyRows(first, end, point);
      point += end - first;
      if (end < series.rows) {
        this.weight[point - 1] = 0.0;
        this.copyRows(end - 1, end, point);
        points.equity[point] = series.opening[end - 1];
        points.debt[point++] = max(
          series.debt[this.includesDebtChanges ? end - 1 : end],
          VANISHING_DEBT * this.moneyUnit,
        );
      }
      first = end;
    }
    storePair(this.weight, this.linkCount, f64x2.splat(0.0));
    storePair(this.step, this.linkCount, f64x2.splat(this.linkCount > 0 ? this.step[this.linkCount - 1] : 1.0));
    points.pad();
  }

  /** Each row becomes a point and the link after it. One more may be written, which the next copy overwrites. */
  private copyRows(first: i32, end: i32, firstPoint: i32): void {
    const series = this.series;
    const points = this.points;
    const leastDebt = splatOnce(VANISHING_DEBT * this.moneyUnit);
    for (let row = first, point = firstPoint; row < end; row += 2, point += 2) {
      storePair(points.equity, point, loadPair(series.equity, row));
      storePair(points.debt, point, f64x2.pmax(loadPair(series.debt, row), leastDebt));
      storePair(points.rate, point, loadPair(series.rate, row));
      storePair(points.maturity, point, loadPair(series.maturity, row));
      storePair(this.step, point, f64x2.sub(loadPair(series.time, row + 1), loadPair(series.time, row)));
      storePair(this.weight, point, lanes(ONE));
    }
  }

  /** Turns E into e. */
  private removeMoneyUnit(): void {
    const equities = this.points.equity;
    const debts = this.points.debt;
    const rates = this.points.rate;
    const maturities = this.points.maturity;
    const logDebts = this.logDiscountedDebt;
    const count = this.points.count;
    const unit = f64x2.splat(this.moneyUnit);
    let debt = f64x2.splat(NaN);
    let logDebt = debt;
    let interest = debt;
    let growth = debt;
    for (let point = 0; point < count; point += 2) {
      // Debt, and often the rate, stay the same for many rows.
      const nextDebt = loadPair(debts, point);
      if (v128.any_true(f64x2.ne(nextDebt, debt))) logDebt = logPair(f64x2.div((debt = nextDebt), unit));
      const nextInterest = f64x2.mul(loadPair(rates, point), loadPair(maturities, point));
      if (v128.any_true(f64x2.ne(nextInterest, interest))) {
        interest = nextInterest;
        // Both give the same bits for a small exponent.
        const isSmall = i64x2.all_true(f64x2.lt(f64x2.abs(interest), lanes(SMALL_EXPONENT)));
        growth = isSmall ? smallExpPair(interest) : expPair(interest);
      }
      storePair(equities, point, f64x2.mul(f64x2.div(loadPair(equities, point), debt), growth));
      storePair(logDebts, point, f64x2.sub(logDebt, interest));
    }
  }
}
