import { expandPairs, polynomialsAtNodes } from './chebyshev-pairs';
import { loadPair, multiplyAdd, newVector, storePair, Vector } from './vector';

/** Interpolates two functions on the square from -1 to 1, one in each lane. Nodes are numbered along each row in turn. */
@final
export class ChebyshevGrid {
  private readonly alongTable: Vector;
  private readonly acrossTable: Vector;
  private readonly series: Vector;
  private readonly halfway: Vector;
  /** The series in `along` alone, at the position `across` that was last asked for. */
  private readonly slice: Vector;
  private slicedAt: f64 = NaN;

  constructor(
    readonly columns: i32,
    readonly rows: i32,
  ) {
    this.alongTable = polynomialsAtNodes(columns);
    this.acrossTable = polynomialsAtNodes(rows);
    this.series = newVector(2 * columns * rows);
    this.halfway = newVector(2 * columns * rows);
    this.slice = newVector(2 * columns);
  }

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
    for (let node = 0; node < columns * rows; node++)
      storePair(this.series, 2 * node, f64x2(first[node], second[node]));
    for (let row = 0; row < rows; row++)
      expandPairs(this.series, this.halfway, row * columns, 1, columns, this.alongTable);
    for (let column = 0; column < columns; column++) {
      expandPairs(this.halfway, this.series, column, columns, rows, this.acrossTable);
    }
    this.slicedAt = NaN;
  }


  @inline
  coefficient(column: i32, row: i32): v128 {
    return loadPair(this.series, 2 * (row * this.columns + column));
  }

  /** The size of the terms of the two highest orders along the rows. */
  tailAlong(): v128 {
    return f64x2.add(
      f64x2.abs(this.coefficient(this.columns - 1, 0)),
      f64x2.abs(this.coefficient(this.columns - 2, 0)),
    );
  }

  /** The size of the terms of the highest order across the rows. */
  tailAcross(): v128 {
    let largest = f64x2.splat(0.0);
    for (let column = 0; column < this.columns; column++) {
      largest = f64x2.max(largest, f64x2.abs(this.coefficient(column, this.rows - 1)));
    }
    return largest;
  }

  valueAt(along: f64, across: f64): v128 {
    if (across != this.slicedAt) this.cutSlice(across);
    const slice = this.slice;
    let sum = loadPair(slice, 0);
    let before = 1.0;
    let polynomial = along;
    const twice = 2.0 * along;
    for (let at = 2, end = 2 * this.columns; at < end; at += 2) {
      sum = multiplyAdd(loadPair(slice, at), f64x2.splat(polynomial), sum);
      const next = twice * polynomial - before;
      before = polynomial;
      polynomial = next;
    }
    return sum;
  }

  private cutSlice(across: f64): void {
    const slice = this.slice;
    const series = this.series;
    const length = 2 * this.columns;
    for (let at = 0; at < length; at += 2) storePair(slice, at, loadPair(series, at));
    let before = 1.0;
    let polynomial = across;
    for (let start = length, end = length * this.rows; start < end; start += length) {
      const factor = f64x2.splat(polynomial);
      for (let at = 0; at < length; at += 2) {
        storePair(slice, at, multiplyAdd(loadPair(series, start + at), factor, loadPair(slice, at)));
      }
      const next = 2.0 * across * polynomial - before;
      before = polynomial;
      polynomial = next;
    }
    this.slicedAt = across;
  }
}
