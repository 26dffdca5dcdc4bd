import { newScratch, Vector } from '../math/vector';
import { Observations } from './observations';

/** In years. From monthly rows on, a dividend alone can make a step large enough to be restated. */
const LONGEST_WEEKLY_STEP: f64 = 25.0 / 365.25;

/** Sets aside the dividends due before maturity, so that any model can be fitted to E* = E exp(-q T) and gives V*. */
@final
export class Dividends {
  /** Per row: E - E*. */
  readonly setAside: Vector;
  /** On the last row: q, and the yearly payout q E that the fitted returns lack. */
  lastYield: f64 = 0.0;
  payout: f64 = 0.0;

  /** Puts E* in the place of the series' equity. A row without a yield takes the last before it, or else the first. */
  constructor(series: Observations, yields: Vector) {
    const rows = series.rows;
    const equity = newScratch(rows);
    const opening = series.restatedSteps > 0 ? newScratch(rows) : equity;
    this.setAside = newScratch(rows);
    let first = 0;
    while (first < rows && isNaN(yields[first])) first++;
    let current = first < rows ? yields[first] : 0.0;
    let exponent = 0.0;
    let kept = 1.0;
    for (let row = 0; row < rows; row++) {
      if (!isNaN(yields[row])) current = yields[row];
      if (current * series.maturity[row] != exponent) kept = Math.exp(-(exponent = current * series.maturity[row]));
      equity[row] = kept * series.equity[row];
      opening[row] = kept * series.opening[row];
      this.setAside[row] = series.equity[row] - equity[row];
    }
    this.lastYield = current;
    this.payout = current * series.equity[rows - 1] * shareLackingPayout(series);
    series.equity = equity;
    series.opening = opening;
  }
}

/** A restated step is a total return, which holds its payout already. */
function shareLackingPayout(series: Observations): f64 {
  const steps = series.rows - 1;
  if (series.restatedSteps == 0) return 1.0;
  let longSteps = 0;
  let restatedYears = 0.0;
  for (let step = 0; step < steps; step++) {
    const years = series.time[step + 1] - series.time[step];
    longSteps += <i32>(years > LONGEST_WEEKLY_STEP);
    if (series.isRestated(step)) restatedYears += years;
  }
  return 2 * longSteps > steps ? 1.0 - restatedYears / (series.time[steps] - series.time[0]) : 1.0;
}
