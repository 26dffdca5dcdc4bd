import { Observations } from '../../estimate/observations';
import { newVector, Vector } from '../../math/vector';
import { TwoEquations } from '../merton/two-equations';

const QUARTER_COUNT: i32 = 8;
const QUARTER: f64 = 0.25;
const TRAILING_YEARS: f64 = 2.0;
/** A shorter history still gives a volatility, down to this much. */
const LEAST_YEARS: f64 = 0.5;
const LEAST_RETURNS: i32 = 6;
/** Times are sums of steps, so a span that is meant to be whole can miss by rounding. */
const TIME_SLACK: f64 = 1e-6;
/** Merton's equations are in units of the debt. At this e, it no longer counts. */
const LARGEST_EQUITY: f64 = 1e12;

/** The last eight quarter-ends, counted back from the last row, each solved by Merton's two equations. */
@final
export class Quarters {
  count: i32 = 0;
  readonly asset: Vector = newVector(QUARTER_COUNT);
  readonly assetVol: Vector = newVector(QUARTER_COUNT);
  readonly row: StaticArray<i32> = new StaticArray<i32>(QUARTER_COUNT);
  private readonly equations: TwoEquations = new TwoEquations();

  constructor(readonly series: Observations) {}

  /** Given volatilities come first. Prices are used only if those cover too few quarters, and the two are never mixed. */
  gather(needed: i32): void {
    if (this.series.rows <= QUARTER_COUNT) {
      for (let row = 0; row < this.series.rows; row++) this.add(row, this.series.givenEquityVol(row));
    } else {
      this.addQuarterEnds(true);
    }
    if (this.count >= needed) return;
    this.count = 0;
    this.addQuarterEnds(false);
  }

  private addQuarterEnds(isGiven: bool): void {
    const series = this.series;
    const time = series.time;
    let row = series.rows - 1;
    for (let quarter = 0; quarter < QUARTER_COUNT; quarter++) {
      const end = time[series.rows - 1] - QUARTER * <f64>quarter;
      let nearest = -1;
      for (; row >= 0 && time[row] > end - 0.5 * QUARTER; row--) {
        if (isGiven && isNaN(series.givenEquityVol(row))) continue;
        if (nearest < 0 || abs(time[row] - end) < abs(time[nearest] - end)) nearest = row;
      }
      if (nearest >= 0) this.add(nearest, isGiven ? series.givenEquityVol(nearest) : this.trailingVol(nearest));
    }
  }

  /** NaN if too few prices lie behind the row. */
  private trailingVol(last: i32): f64 {
    const time = this.series.time;
    let first = last;
    while (first > 0 && time[last] - time[first - 1] < TRAILING_YEARS + TIME_SLACK) first--;
    const isEnough = last - first >= LEAST_RETURNS && time[last] - time[first] > LEAST_YEARS - TIME_SLACK;
    return isEnough ? this.series.sampleEquityVol(first, last) : NaN;
  }

  /** A quarter without a volatility, or without a solution, is left out. */
  private add(row: i32, equityVol: f64): void {
    if (!(equityVol > 0.0)) return;
    const series = this.series;
    const maturity = series.maturity[row];
    const equity = min((series.equity[row] / series.debt[row]) * Math.exp(series.rate[row] * maturity), LARGEST_EQUITY);
    if (!this.equations.solve(equity, equityVol * Math.sqrt(maturity))) return;
    this.asset[this.count] = (series.equity[row] / equity) * Math.exp(this.equations.x);
    this.assetVol[this.count] = this.equations.s / Math.sqrt(maturity);
    this.row[this.count++] = row;
  }
}
