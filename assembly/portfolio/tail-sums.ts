/**
 * The sums behind contributions to expected shortfalls. With L' the loss of the others and g a loss's share in the
 * tail, an obligor has w p g(L' + l) for its default and w (1 - p) g(L') for its survival. Averaging over its own fate
 * in this way is far less noisy than counting its defaults.
 */
import { lanes, loadPair, multiplyAdd, newVector, ONE, splatOnce, storePair, Vector } from '../math/vector';
import { Defaults } from './defaults';


@inline
function add(sums: Vector, index: i32, factor: v128, term: v128): void {
  storePair(sums, index, multiplyAdd(factor, term, loadPair(sums, index)));
}


@final
export class TailSums {
  /** Level after level: every obligor's sum for default, and then every obligor's sum for survival. */
  readonly sums: Vector;
  private largestLoss: f64 = 0.0;
  private lowestEdge: f64 = Infinity;

  /** `edges` has three numbers for each level: the least and the largest loss that tie with its value at risk, and their share. */
  constructor(
    private losses: Vector,
    private edges: Vector,
  ) {
    this.sums = newVector((2 * losses.length * edges.length) / 3);
    for (let i = 0; i < losses.length; i++) this.largestLoss = max(this.largestLoss, losses[i]);
    for (let at = 0; at < edges.length; at += 3) this.lowestEdge = min(this.lowestEdge, edges[at]);
  }

  mayCount(loss: f64): bool {
    return loss + this.largestLoss >= this.lowestEdge;
  }

  add(defaults: Defaults, loss: f64, weight: f64): void {
    for (let at = 0, first = 0; at < this.edges.length; at += 3, first += 2 * this.losses.length) {
      if (loss - this.largestLoss > this.edges[at + 1]) this.addDeep(first, defaults.chances, weight);
      else if (loss + this.largestLoss >= this.edges[at]) this.addNearEdge(first, at, defaults, loss, weight);
    }
  }

  /** The scenario is in the tail whatever one obligor does. */
  private addDeep(first: i32, chances: Vector, weight: f64): void {
    const sums = this.sums;
    const count = this.losses.length;
    const weights = splatOnce(weight);
    for (let i = 0; i < count; i += 2) {
      const chance = loadPair(chances, i);
      add(sums, first + i, weights, chance);
      add(sums, first + count + i, weights, f64x2.sub(lanes(ONE), chance));
    }
  }

  private addNearEdge(first: i32, edge: i32, defaults: Defaults, loss: f64, weight: f64): void {
    const sums = this.sums;
    const losses = this.losses;
    const count = losses.length;
    const chances = defaults.chances;
    const lost = defaults.lost;
    const total = splatOnce(loss);
    const low = splatOnce(this.edges[edge]);
    const high = splatOnce(this.edges[edge + 1]);
    const atTie = splatOnce(weight * this.edges[edge + 2]);
    const beyondTie = splatOnce(weight * (1.0 - this.edges[edge + 2]));
    for (let i = 0; i < count; i += 2) {
      const without = f64x2.sub(total, loadPair(lost, i));
      const withIt = f64x2.add(without, loadPair(losses, i));
      const ifFails = f64x2.add(v128.and(f64x2.ge(withIt, low), atTie), v128.and(f64x2.gt(withIt, high), beyondTie));
      const ifNot = f64x2.add(v128.and(f64x2.ge(without, low), atTie), v128.and(f64x2.gt(without, high), beyondTie));
      const chance = loadPair(chances, i);
      add(sums, first + i, ifFails, chance);
      add(sums, first + count + i, ifNot, f64x2.sub(lanes(ONE), chance));
    }
  }
}
