import { ChebyshevGrid, Span } from '../math/chebyshev-grid';
import { firstLane, loadPair, newVector, secondLane, Vector } from '../math/vector';
import { Points } from './points';
import { WIDEST_LOOSE } from './price-curve';
import { Pricer, Terms } from './pricer';
import { Window } from './window';

const LEAST_HALF_WIDTH: f64 = 1e-3;
/** Of the last coefficients: for x relative to its range, for ln delta absolute. */
const TOLERANCE: f64 = 1e-7;
/**
 * The tolerances of a loose search: for the first omitted coefficient in ln e, and for the last coefficient in ln s.
 */
const LOOSE_ALONG: f64 = 5e-7;
const LOOSE_ACROSS: f64 = 3e-5;
const FIRST_EQUITY_NODES: i32 = 8;
const FIRST_DEVIATION_NODES: i32 = 4;
/** A loose grid starts with this many fewer nodes along each axis. */
const SPARED_NODES: i32 = 2;
/** Beyond this e, the debt is lost in the rounding of the assets: such points stand for rows without debt. */
const DEBT_FREE: f64 = 1e16;

function isBelow(tail: v128, tolerance: f64, unit: v128): bool {
  return i64x2.all_true(f64x2.lt(tail, f64x2.mul(f64x2.splat(tolerance), unit)));
}

/**
 * Inverts a window's points during a search, where their terms enter the price through one positive number s. Then x and
 * ln delta are smooth in (ln e, ln s), and a small Chebyshev grid is inverted in place of every point. The grid grows
 * until its last coefficients are negligible. Here s is the root of the maturity; a subclass may have another.
 */
export class PriceSurface {
  private isLoose: bool = false;
  /** The points that have debt. The others keep x = ln(1 + e) and a delta of 1. */
  private readonly members: StaticArray<i32>;
  private memberCount: i32 = 0;
  /** Whether all points have one s. */
  protected isCurve: bool = true;
  /** Per member: ln e and ln s, each scaled to run from -1 to 1. */
  private readonly equityPosition: Vector;
  private readonly deviationPosition: Vector;
  private readonly equitySpan: Span = new Span(LEAST_HALF_WIDTH);
  private readonly deviationSpan: Span = new Span(LEAST_HALF_WIDTH);
  /** Null once a grid would have nearly as many nodes as the window has points. */
  private grid: ChebyshevGrid | null = null;
  private nodes: Points | null = null;

  /** Null where all rows have one maturity, and so lie on one `PriceCurve`. */
  static of(model: Pricer, window: Window): PriceSurface | null {
    const surface = new PriceSurface(model, window);
    if (surface.isCurve) return null;
    surface.coarsen();
    return surface;
  }

  constructor(
    protected readonly model: Pricer,
    protected readonly window: Window,
  ) {
    const points = window.points;
    this.members = new StaticArray<i32>(points.count + 1);
    this.equityPosition = newVector(points.count);
    this.deviationPosition = newVector(points.count);
    const terms = new Terms();
    for (let point = 0; point < points.count; point++) {
      this.isCurve = this.isCurve && model.sharesPriceCurve(window.lastTerms, points.readTerms(point, terms));
      if (points.equity[point] > DEBT_FREE) continue;
      this.equityPosition[this.memberCount] = Math.log(points.equity[point]);
      this.members[this.memberCount++] = point;
    }
    this.equitySpan.enclose(this.equityPosition, this.memberCount);
  }

  /** Writes ln s of each point, under the model's current parameters. On a single curve the first point will do. */
  protected fillLogDeviations(logDeviation: Vector): void {
    const points = this.window.points;
    for (let point = 0; point < points.count; point++) logDeviation[point] = 0.5 * Math.log(points.maturity[point]);
  }

  /** Gives the nodes from `first` to before `end` terms that have this s. */
  protected setTerms(nodes: Points, first: i32, end: i32, deviation: f64): void {
    nodes.maturity.fill(deviation * deviation, first, end);
  }

  loosen(): void {
    this.isLoose = this.equitySpan.isWithin(WIDEST_LOOSE);
  }

  /** Starts from the smallest grid. A grid never shrinks by itself, as each change is a small jump in the likelihood. */
  coarsen(): void {
    this.grid = null;
    const spared = this.isLoose ? SPARED_NODES : 0;
    this.resize(FIRST_EQUITY_NODES - spared, this.isCurve ? 1 : FIRST_DEVIATION_NODES - spared);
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
      if (coarser) coarser.evaluate(f64x2.splat(along), f64x2.splat(grid.across(node)));
      nodes.x[node] = coarser ? firstLane(coarser.first) : NaN;
    }
    this.grid = grid;
    this.nodes = nodes;
  }

  private growIfRough(grid: ChebyshevGrid): bool {
    const unit = f64x2(abs(firstLane(grid.coefficient(1, 0))), 1.0);
    // Coefficients fall geometrically from order 1, and the tail begins two orders before the first that is left out.
    const looseAlong = Math.pow(LOOSE_ALONG, <f64>(grid.columns - 3) / <f64>(grid.columns - 1));
    const isRoughAlong = !isBelow(grid.tailAlong(), this.isLoose ? looseAlong : TOLERANCE, unit);
    const isRoughAcross = grid.rows > 1 && !isBelow(grid.tailAcross(), this.isLoose ? LOOSE_ACROSS : TOLERANCE, unit);
    if (!isRoughAlong && !isRoughAcross) return false;
    this.resize(grid.columns + (isRoughAlong ? grid.columns / 3 : 0), grid.rows + <i32>isRoughAcross);
    return true;
  }

  private measureDeviations(): void {
    const positions = this.deviationPosition;
    const count = this.isCurve ? 1 : this.memberCount;
    this.fillLogDeviations(positions);
    if (!this.isCurve && count < this.window.points.count) {
      for (let i = 0; i < count; i++) positions[i] = positions[this.members[i]];
    }
    this.deviationSpan.enclose(positions, count);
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
    const members = this.members;
    for (let i = 0, count = this.memberCount; i < count; i += 2) {
      grid.evaluate(loadPair(this.equityPosition, i), loadPair(this.deviationPosition, i));
      points.x[members[i]] = firstLane(grid.first);
      points.logDelta[members[i]] = firstLane(grid.second);
      if (i + 1 == count) break;
      points.x[members[i + 1]] = secondLane(grid.first);
      points.logDelta[members[i + 1]] = secondLane(grid.second);
    }
    points.pad();
  }
}
