/** Interpolation on sixteen Chebyshev nodes in [-1, 1]. */
import { lanes, loadPair, multiplyAdd, newScratch, storePair, sumLanes, Vector } from './vector';

export const NODE_COUNT: i32 = 16;
/** The loops over points take this many at a time, so their vectors need as much padding. */
export const BLOCK: i32 = 8;

/** Row n, column k: the share of node n's value in coefficient k. */
const TO_SERIES: usize = memory.data(NODE_COUNT * NODE_COUNT * 8, 16);
/** Row k, column j: the coefficient of t^j in T_k(t). */
const TO_POWERS: usize = memory.data(NODE_COUNT * NODE_COUNT * 8, 16);


@inline
function entry(table: usize, row: i32, column: i32): usize {
  return table + ((<usize>(row * NODE_COUNT + column)) << 3);
}

function buildTables(): void {
  for (let row = 0; row < NODE_COUNT; row++) {
    for (let column = 0; column < NODE_COUNT; column++) {
      const cosine = Math.cos((Math.PI * (<f64>row + 0.5) * <f64>column) / <f64>NODE_COUNT);
      store<f64>(entry(TO_SERIES, row, column), ((column == 0 ? 1.0 : 2.0) * cosine) / <f64>NODE_COUNT);
      let power = row == column ? 1.0 : 0.0;
      if (row > 1) {
        power = -load<f64>(entry(TO_POWERS, row - 2, column));
        if (column > 0) power += 2.0 * load<f64>(entry(TO_POWERS, row - 1, column - 1));
      }
      store<f64>(entry(TO_POWERS, row, column), power);
    }
  }
}

/** `out` becomes the first `rows` rows of a table, weighted by the `weights` that start at `from`. */
function combineRows(table: usize, weights: Vector, from: i32, rows: i32, out: Vector): void {
  for (let column = 0; column < NODE_COUNT; column += BLOCK) {
    let a = f64x2.splat(0.0);
    let b = a;
    let c = a;
    let d = a;
    for (let row = 0; row < rows; row++) {
      const weight = f64x2.splat(weights[from + row]);
      const at = entry(table, row, column);
      a = multiplyAdd(weight, v128.load(at), a);
      b = multiplyAdd(weight, v128.load(at, 16), b);
      c = multiplyAdd(weight, v128.load(at, 32), c);
      d = multiplyAdd(weight, v128.load(at, 48), d);
    }
    storeBlock(out, column, a, b, c, d);
  }
}


@inline
function storeBlock(out: Vector, at: i32, a: v128, b: v128, c: v128, d: v128): void {
  storePair(out, at, a);
  storePair(out, at + 2, b);
  storePair(out, at + 4, c);
  storePair(out, at + 6, d);
}


@inline
function dotRow(table: usize, row: i32, values: Vector): f64 {
  let sum = f64x2.splat(0.0);
  for (let i = 0; i < NODE_COUNT; i += 2) sum = multiplyAdd(v128.load(entry(table, row, i)), loadPair(values, i), sum);
  return sumLanes(sum);
}

export function chebyshevNode(index: i32): f64 {
  if (load<f64>(TO_POWERS) == 0.0) buildTables();
  return 0.5 * <f64>NODE_COUNT * load<f64>(entry(TO_SERIES, index, 1));
}

/** The polynomial through a function's values at the nodes. */
@final
export class ChebyshevSeries {
  readonly coefficients: Vector = newScratch(NODE_COUNT);
  /** Set by `evaluate`: the value and its first two derivatives. */
  value: f64 = NaN;
  slope: f64 = NaN;
  bend: f64 = NaN;

  /** The values start at index `from`. */
  fit(values: Vector, from: i32): void {
    combineRows(TO_SERIES, values, from, NODE_COUNT, this.coefficients);
  }

  /** The size of the last two terms, which estimates the error. */
  lastTerms(): f64 {
    return abs(this.coefficients[NODE_COUNT - 1]) + abs(this.coefficients[NODE_COUNT - 2]);
  }

  /** Clenshaw's sum, differentiated twice. */
  evaluate(t: f64): void {
    const coefficients = this.coefficients;
    const twoT = 2.0 * t;
    let value = 0.0;
    let slope = 0.0;
    let bend = 0.0;
    let olderValue = 0.0;
    let olderSlope = 0.0;
    let olderBend = 0.0;
    for (let k = NODE_COUNT - 1; k > 0; k--) {
      const nextBend = 4.0 * slope - olderBend + twoT * bend;
      const nextSlope = 2.0 * value - olderSlope + twoT * slope;
      const nextValue = coefficients[k] - olderValue + twoT * value;
      olderBend = bend;
      olderSlope = slope;
      olderValue = value;
      bend = nextBend;
      slope = nextSlope;
      value = nextValue;
    }
    this.value = coefficients[0] + t * value - olderValue;
    this.slope = value + t * slope - olderSlope;
    this.bend = 2.0 * slope + t * bend - olderBend;
  }
}

/** Evaluates one function after another at the same few hundred positions. */
@final
export class Interpolator {
  readonly series: ChebyshevSeries = new ChebyshevSeries();
  private readonly powers: Vector = newScratch(NODE_COUNT);

  /** `positions` holds `count` values in [-1, 1], and zeros up to the end of the block. */
  constructor(
    private readonly positions: Vector,
    private readonly count: i32,
  ) {}

  /** The function with these values at the nodes, at every position, without its terms below `tolerance`. */
  interpolate(values: Vector, tolerance: f64, out: Vector): void {
    this.series.fit(values, 0);
    const series = this.series.coefficients;
    let terms = NODE_COUNT;
    while (terms > 1 && abs(series[terms - 1]) < tolerance) terms--;
    // Powers take two operations a term where Clenshaw's sum takes three. The terms fall fast enough to allow it.
    const powers = this.powers;
    const positions = this.positions;
    combineRows(TO_POWERS, series, 0, terms, powers);
    for (let i = 0, count = this.count; i < count; i += BLOCK) {
      const ta = loadPair(positions, i);
      const tb = loadPair(positions, i + 2);
      const tc = loadPair(positions, i + 4);
      const td = loadPair(positions, i + 6);
      let a = f64x2.splat(powers[terms - 1]);
      let b = a;
      let c = a;
      let d = a;
      for (let k = terms - 2; k >= 0; k--) {
        const coefficient = lanes(changetype<usize>(powers) + ((<usize>k) << 3));
        a = multiplyAdd(a, ta, coefficient);
        b = multiplyAdd(b, tb, coefficient);
        c = multiplyAdd(c, tc, coefficient);
        d = multiplyAdd(d, td, coefficient);
      }
      storeBlock(out, i, a, b, c, d);
    }
  }

  /** Weights at the nodes that sum any fitted function as `weights` would at the positions. `weights` is used up. */
  nodeWeights(weights: Vector): Vector {
    const positions = this.positions;
    const moments = this.powers;
    for (let k = 0; k < NODE_COUNT; k += 4) {
      let a = f64x2.splat(0.0);
      let b = a;
      let c = a;
      let d = a;
      for (let i = 0, count = this.count; i < count; i += 2) {
        const t = loadPair(positions, i);
        let term = loadPair(weights, i);
        a = f64x2.add(a, term);
        b = f64x2.add(b, (term = f64x2.mul(term, t)));
        c = f64x2.add(c, (term = f64x2.mul(term, t)));
        d = f64x2.add(d, (term = f64x2.mul(term, t)));
        storePair(weights, i, f64x2.mul(term, t));
      }
      storePair(moments, k, f64x2(sumLanes(a), sumLanes(b)));
      storePair(moments, k + 2, f64x2(sumLanes(c), sumLanes(d)));
    }
    const series = this.series.coefficients;
    for (let k = 0; k < NODE_COUNT; k++) series[k] = dotRow(TO_POWERS, k, moments);
    const result = newScratch(NODE_COUNT);
    for (let node = 0; node < NODE_COUNT; node++) result[node] = dotRow(TO_SERIES, node, series);
    return result;
  }
}
