/** Portfolio loss in default mode. A scenario depends on the seed and its index alone, so any thread may draw it. */
import { newVector, Vector } from '../math/vector';
import { Book } from './book';
import { Defaults } from './defaults';
import { Scenarios } from './scenarios';
import { TailSums } from './tail-sums';

export * from '../arena';
export { normalCdf, normalQuantileOfLog } from '../math/normal';
export { findShifts } from './shift';

export function makeScenarios(book: Book, shifts: Vector, nearShare: f64, seed: f64): Scenarios {
  return new Scenarios(book, shifts, nearShare, seed);
}

/** The losses of so many scenarios from the index `first` on, and then their weights. */
export function simulate(scenarios: Scenarios, first: i32, count: i32): Vector {
  const defaults = new Defaults(scenarios);
  const results = newVector(2 * count);
  for (let at = 0; at < count; at++) {
    scenarios.draw(first + at);
    results[at] = defaults.loss();
    results[count + at] = scenarios.weight();
  }
  return results;
}

/** The `TailSums` of the same scenarios. */
export function replay(scenarios: Scenarios, first: i32, losses: Vector, weights: Vector, edges: Vector): Vector {
  const tails = new TailSums(scenarios.book.losses, edges);
  const defaults = new Defaults(scenarios);
  for (let at = 0; at < losses.length; at++) {
    if (!tails.mayCount(losses[at])) continue;
    scenarios.draw(first + at);
    defaults.replay();
    tails.add(defaults, losses[at], weights[at]);
  }
  return tails.sums;
}
