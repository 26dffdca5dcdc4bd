/** Portfolio loss in default mode. A scenario depends on the seed and its index alone, so any thread may draw it. */
import { newVector, Vector } from '../math/vector';
import { Book } from './book';
import { Defaults } from './defaults';
import { Scenarios } from './scenarios';
import { TailSums } from './tail-sums';

export { allocate, releaseAll } from '../arena';
export { normalCdf, normalQuantileOfLog } from '../math/normal';
export { findShifts } from './shift';

export function makeBook(
  losses: Vector,
  thresholds: Vector,
  marketLoadings: Vector,
  sectorLoadings: Vector,
  sectorEnds: Vector,
  logMixing: Vector,
): Book {
  return new Book(losses, thresholds, marketLoadings, sectorLoadings, sectorEnds, logMixing);
}

export function makeScenarios(book: Book, shifts: Vector, nearShare: f64, seed: f64): Scenarios {
  return new Scenarios(book.sectors, shifts, nearShare, seed);
}

/** The losses of so many scenarios from the index `first` on, and then their weights. */
export function simulate(book: Book, scenarios: Scenarios, first: i32, count: i32): Vector {
  const defaults = new Defaults(book, scenarios);
  const results = newVector(2 * count);
  for (let at = 0; at < count; at++) {
    scenarios.draw(first + at);
    results[at] = defaults.loss();
    results[count + at] = scenarios.weight();
  }
  return results;
}

/** Each level's `TailSums` over the same scenarios. `edges` has the low, high and tie share of each level. */
export function replay(
  book: Book,
  scenarios: Scenarios,
  first: i32,
  losses: Vector,
  weights: Vector,
  edges: Vector,
): Vector {
  const obligors = book.losses.length;
  const levels = edges.length / 3;
  let largestLoss = 0.0;
  for (let i = 0; i < obligors; i++) largestLoss = max(largestLoss, book.losses[i]);
  const sums = newVector(2 * obligors * levels);
  const tails = new StaticArray<TailSums>(levels);
  let lowest = Infinity;
  for (let k = 0; k < levels; k++) {
    tails[k] = new TailSums(
      book.losses,
      largestLoss,
      edges[3 * k],
      edges[3 * k + 1],
      edges[3 * k + 2],
      sums,
      2 * obligors * k,
    );
    lowest = min(lowest, tails[k].low);
  }
  const defaults = new Defaults(book, scenarios);
  for (let at = 0; at < losses.length; at++) {
    if (losses[at] + largestLoss < lowest) continue;
    scenarios.draw(first + at);
    defaults.replay();
    for (let k = 0; k < levels; k++) tails[k].add(defaults, losses[at], weights[at]);
  }
  return sums;
}
