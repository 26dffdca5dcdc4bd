/**
 * The sums behind contributions to one expected shortfall. With L' the loss of the others and g a loss's share in the
 * tail, an obligor has w p g(L' + l) for its default and w (1 - p) g(L') for its survival. Averaging over its own fate
 * in this way is far less noisy than counting its defaults.
 */
import { lanes, loadPair, multiplyAdd, ONE, splatOnce, storePair, Vector } from '../math/vector';
import { Defaults } from './defaults';


@inline
function add(sums: Vector, index: i32, factor: v128, term: v128): void {
  storePair(sums, index, multiplyAdd(factor, term, loadPair(sums, index)));
}


@final
export class TailSums {
  /** Losses from `low` to `high` are ties with the value at risk, and count by `tieShare`. */
  constructor(
    private losses: Vector,
    private largestLoss: f64,
    public low: f64,
    private high: f64,
    private tieShare: f64,
    /** The sums for default from `first` on, and those for survival after them. */
    private sums: Vector,
    private first: i32,
  ) {}

  add(defaults: Defaults, loss: f64, weight: f64): void {
    if (loss - this.largestLoss > this.high) this.addDeep(defaults.chances, weight);
    else if (loss + this.largestLoss >= this.low) this.addNearEdge(defaults, loss, weight);
  }

  /** The scenario is in the tail whatever one obligor does. */
  private addDeep(chances: Vector, weight: f64): void {
    const sums = this.sums;
    const first = this.first;
    const count = this.losses.length;
    const weights = splatOnce(weight);
    for (let i = 0; i < count; i += 2) {
      const chance = loadPair(chances, i);
      add(sums, first + i, weights, chance);
      add(sums, first + count + i, weights, f64x2.sub(lanes(ONE), chance));
    }
  }

  private addNearEdge(defaults: Defaults, loss: f64, weight: f64): void {
    const sums = this.sums;
    const first = this.first;
    const losses = this.losses;
    const count = losses.length;
    const chances = defaults.chances;
    const lost = defaults.lost;
    const total = splatOnce(loss);
    const low = splatOnce(this.low);
    const high = splatOnce(this.high);
    const atTie = splatOnce(weight * this.tieShare);
    const beyondTie = splatOnce(weight * (1.0 - this.tieShare));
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
