import { ChebyshevGrid, Span } from '../math/chebyshev-grid';
import { firstLane, lanes, loadPair, multiplyAdd, newVector, ONE, secondLane, storePair, Vector } from '../math/vector';
import { Points } from './points';
import { Pricer, Terms } from './pricer';

const NODE_COUNTS: StaticArray<i32> = [10, 14, 20, 28, 40, 56, 80];
/** Of the last Chebyshev coefficients: for x relative to its range, for ln delta absolute. */
const TOLERANCE: f64 = 1e-8;
const LOOSE_TOLERANCE: f64 = 1e-6;
/**
 * The largest half-width in ln e for which a search may interpolate loosely. Errors grow with the width, which is huge
 * for debt near zero.
 */
export const WIDEST_LOOSE: f64 = 2.0;
/** Good to about 1e-3 in the log-likelihood, which will do for comparing starts. */
const ROUGH_TOLERANCE: f64 = 1e-5;
const LEAST_HALF_WIDTH: f64 = 0.01;

/** The size of the last two of the first `orders` terms of x and of ln delta, in the units of `TOLERANCE`. */
function tail(grid: ChebyshevGrid, orders: i32): f64 {
  const sizes = grid.tailAlong(orders);
  return max(firstLane(sizes) / abs(firstLane(grid.coefficient(1, 0))), secondLane(sizes));
}

/**
 * Inverts a window's points during a search. Where they all lie on one price curve, x and ln delta are smooth in
 * ln e, so a dozen or two nodes are inverted in place of every point. The count of nodes follows the accuracy reached.
 */
@final
export class PriceCurve {
  isRough: bool = false;
  private isLoose: bool = false;
  /** ln e, scaled to run from -1 to 1. */
  private readonly position: Vector;
  /** Per level, once it has been used: its nodes in ln e, and the series through them. */
  private readonly nodes: StaticArray<Points | null> = new StaticArray<Points | null>(NODE_COUNTS.length);
  private readonly grids: StaticArray<ChebyshevGrid | null> = new StaticArray<ChebyshevGrid | null>(NODE_COUNTS.length);
  private readonly terms: Terms = new Terms();
  private readonly span: Span = new Span(LEAST_HALF_WIDTH);
  /** The levels below this are worth using; at this one every point is inverted. */
  private levelCount: i32 = 0;
  private level: i32 = 0;
  private nextLevel: i32 = 0;
  /** Of the series, without its last terms that are within the tolerance: an even number, at least 4. */
  private termCount: i32 = 0;

  /** `byMaturityAlone` is for a caller that knows when the points' other terms do not matter. */
  constructor(
    private readonly model: Pricer,
    private readonly points: Points,
    byMaturityAlone: bool = false,
  ) {
    this.position = newVector(points.count);
    points.readTerms(0, this.terms);
    if (this.isOneCurve(byMaturityAlone)) this.placePoints();
  }

  private isOneCurve(byMaturityAlone: bool): bool {
    const other = new Terms();
    for (let point = 1; point < this.points.count; point++) {
      this.points.readTerms(point, other);
      const isShared = byMaturityAlone
        ? other.maturity == this.terms.maturity
        : this.model.sharesPriceCurve(this.terms, other);
      if (!isShared) return false;
    }
    return true;
  }

  private placePoints(): void {
    const points = this.points;
    for (let point = 0; point < points.count; point++) this.position[point] = Math.log(points.equity[point]);
    this.span.enclose(this.position, points.count);
    while (this.levelCount < NODE_COUNTS.length && 2 * NODE_COUNTS[this.levelCount] < points.count) this.levelCount++;
  }

  loosen(): void {
    this.isLoose = this.span.isWithin(WIDEST_LOOSE);
  }

  /** Sets `x` and `logDelta` of every point. `nearby` keeps the nodes of the call before. False on failure. */
  invert(nearby: bool): bool {
    const tolerance = this.isRough ? ROUGH_TOLERANCE : this.isLoose ? LOOSE_TOLERANCE : TOLERANCE;
    for (let level = nearby ? this.level : this.nextLevel; level < this.levelCount; level++) {
      if (!this.grids[level]) this.placeNodes(level);
      const grid = this.grids[level] as ChebyshevGrid;
      const nodes = this.nodes[level] as Points;
      if (!this.model.invert(nodes, false)) return false;
      grid.expand(nodes.x, nodes.logDelta);
      if (!nearby) {
        if (!(tail(grid, NODE_COUNTS[level]) < tolerance)) continue;
        this.level = level;
        this.termCount = NODE_COUNTS[level];
        while (this.termCount > 4 && tail(grid, this.termCount) < tolerance) this.termCount -= 2;
        this.nextLevel = level > 0 && tail(grid, NODE_COUNTS[level - 1]) < 0.1 * tolerance ? level - 1 : level;
      }
      this.interpolate(grid);
      return true;
    }
    this.level = this.levelCount;
    this.nextLevel = max(this.levelCount - 1, 0);
    return this.model.invert(this.points, false);
  }

  private placeNodes(level: i32): void {
    const terms = this.terms;
    const grid = new ChebyshevGrid(NODE_COUNTS[level], 1);
    const nodes = new Points(grid.columns);
    for (let node = 0; node < nodes.count; node++) {
      nodes.put(node, Math.exp(this.span.valueAt(grid.along(node))), terms.debt, terms.rate, terms.maturity);
      nodes.x[node] = Math.log1p(nodes.equity[node]);
    }
    nodes.pad();
    this.grids[level] = grid;
    this.nodes[level] = nodes;
  }

  /** As the grid's `evaluate` would, but without the last terms, and faster on its single row. */
  private interpolate(grid: ChebyshevGrid): void {
    const points = this.points;
    const series = changetype<usize>(grid.series);
    const end = series + ((<usize>this.termCount) << 4);
    for (let point = 0, count = points.count; point < count; point += 2) {
      let oddBefore = loadPair(this.position, point);
      let evenBefore = lanes(ONE);
      let x = multiplyAdd(oddBefore, v128.load_splat<f64>(series, 16), v128.load_splat<f64>(series));
      let logDelta = multiplyAdd(oddBefore, v128.load_splat<f64>(series, 24), v128.load_splat<f64>(series, 8));
      // T(n + 2) = 2 T(2) T(n) - T(n - 2) runs the even and the odd orders side by side.
      let even = f64x2.sub(f64x2.mul(f64x2.add(oddBefore, oddBefore), oddBefore), evenBefore);
      const factor = f64x2.add(even, even);
      let odd = f64x2.sub(f64x2.mul(factor, oddBefore), oddBefore);
      for (let at = series + 32; ;) {
        const xTerms = multiplyAdd(even, v128.load_splat<f64>(at), f64x2.mul(odd, v128.load_splat<f64>(at, 16)));
        const deltaTerms = multiplyAdd(even, v128.load_splat<f64>(at, 8), f64x2.mul(odd, v128.load_splat<f64>(at, 24)));
        x = f64x2.add(x, xTerms);
        logDelta = f64x2.add(logDelta, deltaTerms);
        if ((at += 32) >= end) break;
        const nextEven = f64x2.sub(f64x2.mul(factor, even), evenBefore);
        const nextOdd = f64x2.sub(f64x2.mul(factor, odd), oddBefore);
        evenBefore = even;
        oddBefore = odd;
        even = nextEven;
        odd = nextOdd;
      }
      storePair(points.x, point, x);
      storePair(points.logDelta, point, logDelta);
    }
    points.pad();
  }
}
