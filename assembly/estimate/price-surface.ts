import { ChebyshevGrid } from '../math/chebyshev-grid';
import { Span } from '../math/chebyshev-pairs';
import { firstLane, newVector, secondLane, Vector } from '../math/vector';
import { Invertible } from './invertible';
import { Points } from './points';
import { Terms } from './pricer';
import { Window } from './window';

const LEAST_HALF_WIDTH: f64 = 1e-3;
/** Of the last coefficients: for x relative to its range, for ln delta absolute. */
const TOLERANCE: f64 = 1e-7;
const FIRST_EQUITY_NODES: i32 = 8;
const FIRST_DEVIATION_NODES: i32 = 4;
/** Beyond this e, the debt is lost in the rounding of the assets: such points stand for rows without debt. */
const DEBT_FREE: f64 = 1e16;

/**
 * Inverts a window's points during a search, where their terms enter the price through one positive number s. Then x and
 * ln delta are smooth in (ln e, ln s), and a small Chebyshev grid is inverted in place of every point. The grid grows
 * until its last coefficients are negligible.
 */
export abstract class PriceSurface {
  /** The points that have debt. The others keep x = ln(1 + e) and a delta of 1. */
  private readonly members: StaticArray<i32>;
  private memberCount: i32 = 0;
  /** Whether all points have one s. */
  protected isCurve: bool = true;
  /** Per member: ln e and ln s, each scaled to run from -1 to 1. */
  private readonly equityPosition: Vector;
  private readonly deviationPosition: Vector;
  /** Per point. */
  private readonly logDeviation: Vector;
  private readonly equitySpan: Span = new Span(LEAST_HALF_WIDTH);
  private readonly deviationSpan: Span = new Span(LEAST_HALF_WIDTH);
  /** Null once a grid would have nearly as many nodes as the window has points. */
  private grid: ChebyshevGrid | null = null;
  private nodes: Points | null = null;

  constructor(
    protected readonly model: Invertible,
    protected readonly window: Window,
  ) {
    const points = window.points;
    this.members = new StaticArray<i32>(points.count + 1);
    this.equityPosition = newVector(points.count);
    this.deviationPosition = newVector(points.count);
    this.logDeviation = newVector(points.count);
    const last = points.readTerms(points.count - 1, new Terms());
    const terms = new Terms();
    for (let point = 0; point < points.count; point++) {
      this.isCurve = this.isCurve && model.sharesPriceCurve(last, points.readTerms(point, terms));
      if (points.equity[point] > DEBT_FREE) continue;
      this.equityPosition[this.memberCount] = Math.log(points.equity[point]);
      this.members[this.memberCount++] = point;
    }
    this.equitySpan.enclose(this.equityPosition, this.memberCount);
  }

  /** Writes ln s of each point, under the model's current parameters. On a single curve the first point will do. */
  protected abstract fillLogDeviations(logDeviation: Vector): void;

  /** Gives the nodes from `first` to before `end` terms that have this s. */
  protected abstract setTerms(nodes: Points, first: i32, end: i32, deviation: f64): void;

  /** Starts from the smallest grid. A grid never shrinks by itself, as each change is a small jump in the likelihood. */
  coarsen(): void {
    this.grid = null;
    this.resize(FIRST_EQUITY_NODES, this.isCurve ? 1 : FIRST_DEVIATION_NODES);
  }

  /** Sets `x` and `logDelta` of every point. `nearby` keeps the grid of the call before. False on failure. */
  invert(nearby: bool): bool {
    if (this.grid) this.measureDeviations();
    for (let grid = this.grid; grid; grid = this.grid) {
      if (!this.invertNodes(grid, this.nodes as Points)) break;
      if (nearby || !this.growIfRough(grid)) {
        this.interpolate(grid);
        return true;
      }
    }
    return this.model.invert(this.window.points, false);
  }

  private resize(equityNodes: i32, deviationNodes: i32): void {
    const count = equityNodes * deviationNodes;
    if (3 * count > 2 * this.memberCount) {
      this.grid = null;
      return;
    }
    const coarser = this.grid;
    const grid = new ChebyshevGrid(equityNodes, deviationNodes);
    const nodes = new Points(count);
    for (let node = 0; node < count; node++) {
      const along = grid.along(node);
      nodes.put(node, Math.exp(this.equitySpan.valueAt(along)), NaN, 0.0, NaN);
      nodes.x[node] = coarser ? firstLane(coarser.valueAt(along, grid.across(node))) : NaN;
    }
    this.grid = grid;
    this.nodes = nodes;
  }

  private growIfRough(grid: ChebyshevGrid): bool {
    const limit = f64x2(TOLERANCE * abs(firstLane(grid.coefficient(1, 0))), TOLERANCE);
    const isRoughAlong = !i64x2.all_true(f64x2.lt(grid.tailAlong(), limit));
    const isRoughAcross = grid.rows > 1 && !i64x2.all_true(f64x2.lt(grid.tailAcross(), limit));
    if (!isRoughAlong && !isRoughAcross) return false;
    this.resize(grid.columns + (isRoughAlong ? grid.columns / 3 : 0), grid.rows + <i32>isRoughAcross);
    return true;
  }

  private measureDeviations(): void {
    this.fillLogDeviations(this.logDeviation);
    const count = this.isCurve ? 1 : this.memberCount;
    for (let i = 0; i < count; i++) this.deviationPosition[i] = this.logDeviation[this.isCurve ? 0 : this.members[i]];
    this.deviationSpan.enclose(this.deviationPosition, count);
  }

  private invertNodes(grid: ChebyshevGrid, nodes: Points): bool {
    for (let node = 0; node < nodes.count; node += grid.columns) {
      this.setTerms(nodes, node, node + grid.columns, Math.exp(this.deviationSpan.valueAt(grid.across(node))));
    }
    if (!this.model.invert(nodes, false)) return false;
    grid.expand(nodes.x, nodes.logDelta);
    return true;
  }

  private interpolate(grid: ChebyshevGrid): void {
    const points = this.window.points;
    for (let i = 0; i < this.memberCount; i++) {
      const values = grid.valueAt(this.equityPosition[i], this.deviationPosition[i]);
      points.x[this.members[i]] = firstLane(values);
      points.logDelta[this.members[i]] = secondLane(values);
    }
    points.pad();
  }
}

/** For models whose price depends on the terms through the maturity alone: s is its root. */
@final
export class MaturitySurface extends PriceSurface {
  /** Null where all rows have one maturity, and so lie on one `PriceCurve`. */
  static of(model: Invertible, window: Window): MaturitySurface | null {
    const surface = new MaturitySurface(model, window);
    if (surface.isCurve) return null;
    surface.coarsen();
    return surface;
  }

  protected fillLogDeviations(logDeviation: Vector): void {
    const points = this.window.points;
    for (let point = 0; point < points.count; point++) logDeviation[point] = 0.5 * Math.log(points.maturity[point]);
  }

  protected setTerms(nodes: Points, first: i32, end: i32, deviation: f64): void {
    nodes.maturity.fill(deviation * deviation, first, end);
  }
}
