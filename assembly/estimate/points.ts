import { newScratch, newVector, Vector } from '../math/vector';
import { Inverter } from './inversion';
import { Pricer, Terms } from './pricer';

/** Equity values whose asset values are sought. An odd count is padded with a copy of the last point. */
@final
export class Points {
  /** e = E/Z. */
  readonly equity: Vector = newScratch(this.count);
  readonly debt: Vector = newScratch(this.count);
  readonly rate: Vector = newScratch(this.count);
  readonly maturity: Vector = newScratch(this.count);
  /** x = ln(V/Z): the first guess before an inversion, and the answer after it. */
  readonly x: Vector = newVector(this.count);
  readonly logDelta: Vector = newVector(this.count);
  /** Kept here so that repeated inversions allocate nothing. */
  readonly inverter: Inverter = new Inverter();
  private readonly terms: Terms = new Terms();

  constructor(readonly count: i32) {}

  readTerms(point: i32, terms: Terms): Terms {
    return terms.set(this.debt[point], this.rate[point], this.maturity[point]);
  }

  /** The x of one point, or NaN. The point keeps its own, from which the search starts. */
  solve(model: Pricer, point: i32, exact: bool): f64 {
    return this.inverter.solve(model, this.equity[point], this.readTerms(point, this.terms), this.x[point], exact);
  }


  @inline
  put(point: i32, equity: f64, debt: f64, rate: f64, maturity: f64): void {
    this.equity[point] = equity;
    this.debt[point] = debt;
    this.rate[point] = rate;
    this.maturity[point] = maturity;
  }

  pad(): void {
    const last = this.count - 1;
    this.put(last + 1, this.equity[last], this.debt[last], this.rate[last], this.maturity[last]);
    this.x[last + 1] = this.x[last];
  }
}
