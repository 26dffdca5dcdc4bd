/** Chebyshev series of two functions at once, one in each lane, on any number of nodes. */
import { loadPair, multiplyAdd, newVector, storePair, Vector } from './vector';

/** An interval, mapped to the one from -1 to 1. */
@final
export class Span {
  private centre: f64 = 0.0;
  private halfWidth: f64 = 0.0;

  /** `leastHalfWidth` keeps it from closing up when all its values agree. */
  constructor(private readonly leastHalfWidth: f64) {}

  /** Fits the span to the values, and replaces each by its position in it. */
  enclose(values: Vector, count: i32): void {
    let lowest = Infinity;
    let highest = -Infinity;
    for (let i = 0; i < count; i++) {
      if (values[i] < lowest) lowest = values[i];
      if (values[i] > highest) highest = values[i];
    }
    const centre = 0.5 * (lowest + highest);
    const halfWidth = max(0.5 * (highest - lowest), this.leastHalfWidth);
    for (let i = 0, inverse = 1.0 / halfWidth; i < count; i++) values[i] = (values[i] - centre) * inverse;
    this.centre = centre;
    this.halfWidth = halfWidth;
  }

  valueAt(position: f64): f64 {
    return this.centre + this.halfWidth * position;
  }
}

/** The Chebyshev polynomials of each order below `count`, at the `count` nodes: order after order. */
export function polynomialsAtNodes(count: i32): Vector {
  const table = newVector(count * (count + 1));
  for (let node = 0; node < count; node++) {
    const t = Math.cos((Math.PI * (<f64>node + 0.5)) / <f64>count);
    table[node] = 1.0;
    table[count + node] = t;
    for (let at = 2 * count + node; at < count * count; at += count) {
      table[at] = 2.0 * t * table[at - count] - table[at - 2 * count];
    }
  }
  return table;
}

/** Turns `count` pairs, `stride` pairs apart from `first` on, into their Chebyshev coefficients. */
export function expandPairs(source: Vector, target: Vector, first: i32, stride: i32, count: i32, table: Vector): void {
  for (let order = 0; order < count; order++) {
    let sum = f64x2.splat(0.0);
    for (let node = 0; node < count; node++) {
      sum = multiplyAdd(loadPair(source, 2 * (first + node * stride)), f64x2.splat(table[order * count + node]), sum);
    }
    storePair(target, 2 * (first + order * stride), f64x2.mul(sum, f64x2.splat((order == 0 ? 1.0 : 2.0) / <f64>count)));
  }
}
