import { ChebyshevGrid } from '../math/chebyshev-grid';
import { firstLane, newVector, Vector } from '../math/vector';
import { StableLaw } from './law';

const NODES: i32 = 20;
/** So few points are cheaper to evaluate one by one. */
const FEW: i32 = 28;
/** In asinh x. A wider piece is halved without a trial. */
const WIDEST: f64 = 2.0;
const TOLERANCE: f64 = 1e-10;
const MAX_DEPTH: i32 = 60;

export enum Quantity {
  LogDensity,
  /** ln(F/(1 - F)), which holds both tails to full relative accuracy. */
  LogOdds,
}

/**
 * The law at many sorted points, for the price of a few hundred integrals. The range is halved in asinh x until a
 * Chebyshev series on each piece has converged, or the piece holds few points.
 */
@final
export class SortedValues {
  private readonly positions: Vector;
  private readonly grid: ChebyshevGrid = new ChebyshevGrid(NODES, 1);
  private readonly atNodes: Vector = newVector(NODES);

  constructor(
    private readonly law: StableLaw,
    private readonly quantity: Quantity,
    capacity: i32,
  ) {
    this.positions = newVector(capacity);
  }

  /** Replaces each of the rising `points` by the value there. */
  replace(points: Vector, count: i32): void {
    for (let i = 0; i < count; i++) this.positions[i] = Math.asinh(points[i]);
    this.replacePiece(points, 0, count, 0);
  }

  private replacePiece(points: Vector, from: i32, to: i32, depth: i32): void {
    if (to - from <= FEW || depth == MAX_DEPTH) {
      for (let i = from; i < to; i++) points[i] = this.exact(points[i]);
      return;
    }
    const positions = this.positions;
    const middle = 0.5 * (positions[from] + positions[to - 1]);
    const half = 0.5 * (positions[to - 1] - positions[from]);
    if (positions[from] == positions[to - 1]) {
      points.fill(this.exact(points[from]), from, to);
    } else if (2.0 * half <= WIDEST && this.fitSeries(middle, half)) {
      for (let i = from; i < to; i++) {
        this.grid.evaluate(f64x2.splat((positions[i] - middle) / half), f64x2.splat(0.0));
        points[i] = firstLane(this.grid.first);
      }
    } else {
      let split = from + 1;
      while (split < to - 1 && positions[split] < middle) split++;
      this.replacePiece(points, from, split, depth + 1);
      this.replacePiece(points, split, to, depth + 1);
    }
  }

  private exact(x: f64): f64 {
    const law = this.law;
    law.evaluate(x);
    return this.quantity == Quantity.LogDensity ? law.logDensity : Math.log(law.lowerTail) - Math.log(law.upperTail);
  }

  /** False if the series has not converged. */
  private fitSeries(middle: f64, half: f64): bool {
    for (let j = 0; j < NODES; j++) {
      this.atNodes[j] = this.exact(Math.sinh(middle + half * this.grid.along(j)));
      if (!isFinite(this.atNodes[j])) return false;
    }
    this.grid.expand(this.atNodes, this.atNodes);
    return firstLane(this.grid.tailAlong()) < TOLERANCE;
  }
}
