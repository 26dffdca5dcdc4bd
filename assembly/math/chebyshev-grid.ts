/** Chebyshev series of two functions at once, one in each lane, on any number of nodes. */
import {
  firstLane,
  lanes,
  loadPair,
  multiplyAdd,
  newVector,
  ONE,
  secondLane,
  splatOnce,
  storePair,
  Vector,
} from './vector';

/** An interval, mapped to the one from -1 to 1. */
@final
export class Span {
  private centre: f64 = 0.0;
  private halfWidth: f64 = 0.0;

  /** `leastHalfWidth` keeps it from closing up when all its values agree. */
  constructor(private readonly leastHalfWidth: f64) {}

  /** Fits the span to the values, and replaces each by its position in it. It pads them to a whole pair. */
  enclose(values: Vector, count: i32): void {
    let lows = f64x2.splat(Infinity);
    let highs = f64x2.splat(-Infinity);
    if (count > 0) values[count] = values[count - 1];
    for (let i = 0; i < count; i += 2) {
      lows = f64x2.pmin(lows, loadPair(values, i));
      highs = f64x2.pmax(highs, loadPair(values, i));
    }
    const lowest = min(firstLane(lows), secondLane(lows));
    const highest = max(firstLane(highs), secondLane(highs));
    const centre = 0.5 * (lowest + highest);
    const halfWidth = max(0.5 * (highest - lowest), this.leastHalfWidth);
    const inverse = splatOnce(1.0 / halfWidth);
    for (let i = 0; i < count; i += 2)
      storePair(values, i, f64x2.mul(f64x2.sub(loadPair(values, i), f64x2.splat(centre)), inverse));
    this.centre = centre;
    this.halfWidth = halfWidth;
  }

  isWithin(halfWidth: f64): bool {
    return this.halfWidth < halfWidth;
  }

  valueAt(position: f64): f64 {
    return this.centre + this.halfWidth * position;
  }
}

/** The Chebyshev polynomials of each order below `count`, at the `count` nodes: order after order. */
function polynomialsAtNodes(count: i32): Vector {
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
function expandPairs(source: Vector, target: Vector, first: i32, stride: i32, count: i32, table: Vector): void {
  for (let order = 0; order < count; order++) {
    let sum = f64x2.splat(0.0);
    for (let node = 0; node < count; node++) {
      sum = multiplyAdd(loadPair(source, 2 * (first + node * stride)), f64x2.splat(table[order * count + node]), sum);
    }
    storePair(target, 2 * (first + order * stride), f64x2.mul(sum, f64x2.splat((order == 0 ? 1.0 : 2.0) / <f64>count)));
  }
}

/** Interpolates on the square from -1 to 1, or with one row on that interval. Nodes are numbered along each row in turn. */
@final
export class ChebyshevGrid {
  private readonly alongTable: Vector = polynomialsAtNodes(this.columns);
  private readonly acrossTable: Vector = polynomialsAtNodes(this.rows);
  /** Pairs, row after row: a coefficient of the first function, then that of the second. */
  readonly series: Vector = newVector(2 * this.columns * this.rows);
  private readonly halfway: Vector = newVector(2 * this.columns * this.rows);
  /** After `evaluate`: the two functions, with a point in each lane. */
  first: v128 = f64x2.splat(0.0);
  second: v128 = f64x2.splat(0.0);
  /** Per row, a pair: its polynomial at the two points. */
  private readonly acrossPolynomials: Vector = newVector(2 * this.rows);

  constructor(
    readonly columns: i32,
    readonly rows: i32,
  ) {}

  along(node: i32): f64 {
    return this.alongTable[this.columns + (node % this.columns)];
  }

  across(node: i32): f64 {
    return this.acrossTable[this.rows + node / this.columns];
  }

  /** Takes the two functions' values at the nodes. */
  expand(first: Vector, second: Vector): void {
    const columns = this.columns;
    const rows = this.rows;
    const values = rows == 1 ? this.halfway : this.series;
    for (let node = 0; node < columns * rows; node++) storePair(values, 2 * node, f64x2(first[node], second[node]));
    if (rows == 1) return expandPairs(values, this.series, 0, 1, columns, this.alongTable);
    for (let row = 0; row < rows; row++)
      expandPairs(this.series, this.halfway, row * columns, 1, columns, this.alongTable);
    for (let column = 0; column < columns; column++) {
      expandPairs(this.halfway, this.series, column, columns, rows, this.acrossTable);
    }
  }


  @inline
  coefficient(column: i32, row: i32): v128 {
    return loadPair(this.series, 2 * (row * this.columns + column));
  }

  /** The size of the last two of the first `orders` terms along the rows. */
  tailAlong(orders: i32 = this.columns): v128 {
    return f64x2.add(f64x2.abs(this.coefficient(orders - 1, 0)), f64x2.abs(this.coefficient(orders - 2, 0)));
  }

  /** The size of the terms of the highest order across the rows. */
  tailAcross(): v128 {
    let largest = f64x2.splat(0.0);
    for (let column = 0; column < this.columns; column++) {
      largest = f64x2.max(largest, f64x2.abs(this.coefficient(column, this.rows - 1)));
    }
    return largest;
  }

  /** Sets `first` and `second` at two points. */
  @inline
  evaluate(along: v128, across: v128): void {
    const polynomials = this.acrossPolynomials;
    const rows = this.rows;
    const rowBytes = (<usize>this.columns) << 4;
    let polynomial = across;
    let before = lanes(ONE);
    for (let row = 1; row < rows; row++) {
      storePair(polynomials, 2 * row, polynomial);
      const next = f64x2.sub(f64x2.mul(f64x2.add(across, across), polynomial), before);
      before = polynomial;
      polynomial = next;
    }
    let first = f64x2.splat(0.0);
    let second = first;
    polynomial = lanes(ONE);
    before = along;
    for (let column = changetype<usize>(this.series), end = column + rowBytes; column < end; column += 16) {
      let firstFactor = lanes(column);
      let secondFactor = lanes(column + 8);
      for (let row = 1, at = column + rowBytes; row < rows; row++, at += rowBytes) {
        firstFactor = multiplyAdd(lanes(at), loadPair(polynomials, 2 * row), firstFactor);
        secondFactor = multiplyAdd(lanes(at + 8), loadPair(polynomials, 2 * row), secondFactor);
      }
      first = multiplyAdd(firstFactor, polynomial, first);
      second = multiplyAdd(secondFactor, polynomial, second);
      const next = f64x2.sub(f64x2.mul(f64x2.add(along, along), polynomial), before);
      before = polynomial;
      polynomial = next;
    }
    this.first = first;
    this.second = second;
  }
}
