/** Daily histories. It is a kernel of its own because a firm's sums must outlive the fits made in between. */
import { FitSlot, Outcome, RequestSlot } from '../../../../src/kernel/protocol';
import { Estimate } from '../../../estimate/estimate';
import { Series } from '../../../estimate/series';
import { Vector } from '../../../math/vector';
import { Terms } from '../../model';
import { publishFit } from '../../valuer';
import { Merton } from '../merton';
import { Method } from '../methods';
import { SlidingFit } from './sliding-fit';

export * from '../../../arena';
export * from '../../../estimate/series-arrays';

export function openHistory(
  includesDebtChanges: bool,
  rows: i32,
  equity: Vector,
  debt: Vector,
  rate: Vector,
  maturity: Vector,
  time: Vector,
): SlidingFit {
  return new SlidingFit(new Series(rows, equity, debt, rate, maturity, time, null), time[1], includesDebtChanges);
}

/** Like `fit` in exports.ts, on the rows from `first` to `last`. Any outcome but `Ok` asks for a fit of its own. */
export function fitWindow(
  history: SlidingFit,
  first: i32,
  last: i32,
  parameters: Vector,
  request: Vector,
  summary: Vector,
  perParameter: Vector,
  prices: Vector,
): i32 {
  if (!history.solve(<i32>request[RequestSlot.Method] == Method.Mle, first, last)) return Outcome.NoConvergence;
  const series = history.series;
  const estimate = new Estimate(request, perParameter);
  const terms = new Terms(series.debt[last], series.rate[last], series.maturity[last]);
  parameters[0] = history.sigma;
  history.report(estimate);
  summary[FitSlot.Flags] = <f64>history.running.flags(first, last);
  publishFit(new Merton(parameters), estimate, history.x, terms, summary, prices);
  return Outcome.Ok;
}
