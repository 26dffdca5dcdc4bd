/** Interpolation on sixteen Chebyshev nodes in [-1, 1], made for evaluating at a few hundred points at once. */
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

/** `out` becomes the first `rows` rows of a table, weighted by `weights`. */
function combineRows(table: usize, weights: Vector, rows: i32, out: Vector): void {
  for (let column = 0; column < NODE_COUNT; column += BLOCK) {
    let a = f64x2.splat(0.0);
    let b = a;
    let c = a;
    let d = a;
    for (let row = 0; row < rows; row++) {
      const weight = f64x2.splat(weights[row]);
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


@final
export class Interpolator {
  private readonly series: Vector = newScratch(NODE_COUNT);
  private readonly powers: Vector = newScratch(NODE_COUNT);

  /** `positions` holds `count` values in [-1, 1], and zeros up to the end of the block. */
  constructor(
    private readonly positions: Vector,
    private readonly count: i32,
  ) {
    if (load<f64>(TO_POWERS) == 0.0) buildTables();
  }

  node(index: i32): f64 {
    return 0.5 * <f64>NODE_COUNT * load<f64>(entry(TO_SERIES, index, 1));
  }

  /** Takes a function's values at the nodes. Returns the size of its last two terms, which estimates the error. */
  fit(values: Vector): f64 {
    combineRows(TO_SERIES, values, NODE_COUNT, this.series);
    return abs(this.series[NODE_COUNT - 1]) + abs(this.series[NODE_COUNT - 2]);
  }

  /** The fitted function at every position, without its terms below `tolerance`. */
  evaluate(tolerance: f64, out: Vector): void {
    let terms = NODE_COUNT;
    while (terms > 1 && abs(this.series[terms - 1]) < tolerance) terms--;
    // Powers take two operations a term where Clenshaw's sum takes three. The terms fall fast enough to allow it.
    const powers = this.powers;
    const positions = this.positions;
    combineRows(TO_POWERS, this.series, terms, powers);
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
    for (let k = 0; k < NODE_COUNT; k++) this.series[k] = dotRow(TO_POWERS, k, moments);
    const result = newScratch(NODE_COUNT);
    for (let node = 0; node < NODE_COUNT; node++) result[node] = dotRow(TO_SERIES, node, this.series);
    return result;
  }
}
