import { newVector, Vector } from '../math/vector';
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
  /** cos(k theta_j), at index k NODES + j. */
  private readonly cosines: Vector = newVector(NODES * NODES);
  private readonly atNodes: Vector = newVector(NODES);
  private readonly coefficients: Vector = newVector(NODES);

  constructor(
    private readonly law: StableLaw,
    private readonly quantity: Quantity,
    capacity: i32,
  ) {
    this.positions = newVector(capacity);
    for (let k = 0; k < NODES; k++) {
      for (let j = 0; j < NODES; j++) this.cosines[k * NODES + j] = Math.cos((Math.PI * k * (j + 0.5)) / NODES);
    }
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
      for (let i = from; i < to; i++) points[i] = this.sumSeries((positions[i] - middle) / half);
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
      this.atNodes[j] = this.exact(Math.sinh(middle + half * this.cosines[NODES + j]));
      if (!isFinite(this.atNodes[j])) return false;
    }
    for (let k = 0; k < NODES; k++) {
      let sum = 0.0;
      for (let j = 0; j < NODES; j++) sum += this.atNodes[j] * this.cosines[k * NODES + j];
      this.coefficients[k] = (2.0 * sum) / NODES;
    }
    return abs(this.coefficients[NODES - 1]) + abs(this.coefficients[NODES - 2]) < TOLERANCE;
  }

  /** Clenshaw's recurrence. */
  private sumSeries(t: f64): f64 {
    let next = 0.0;
    let afterNext = 0.0;
    for (let k = NODES - 1; k > 0; k--) {
      const current = 2.0 * t * next + (this.coefficients[k] - afterNext);
      afterNext = next;
      next = current;
    }
    return t * next - afterNext + 0.5 * this.coefficients[0];
  }
}
