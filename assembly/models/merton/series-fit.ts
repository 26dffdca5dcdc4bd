import { Outcome } from '../../../src/core/kernel/protocol';
import { Window } from '../../estimate/window';
import { clamp, loadPair, newVector, storePair, Vector } from '../../math/vector';
import { driftBias } from './accrued-drift';
import { advance, ImpliedPath, SETTLED_STEP, WILD_STEP } from './implied-path';
import { mertonAt } from './merton';
import { NodePath } from './node-path';
import { PathSums } from './path-sums';
import { SigmaEquation } from './sigma-equation';

const MAX_PASSES: i32 = 300;
/** Until this pass, sigma moves on assets that are still converging. Later, assets settle first and sigma is bracketed. */
const BOLD_PASSES: i32 = 6;
/** After a step of x larger than this, the derivatives are too rough to steer by. */
const ROUGH_STEP: f64 = 0.5;
const LARGEST_CHANGE: f64 = 1.0;
/** Below this, the returns of assets are mostly rounding. */
const LEAST_SIGMA: f64 = 1e-9;
const LARGEST_SIGMA: f64 = 1e3;
/** The least e whose delta is far from underflow. */
const LEAST_EQUITY: f64 = 1e-250;

/** Per point: 1 if a return ends on it, else 0. */
function returnEnds(window: Window): Vector {
  const weights = newVector(window.points.count);
  for (let link = 0; link < window.linkCount; link += 2) storePair(weights, link + 1, loadPair(window.weight, link));
  return weights;
}

/**
 * Solves Merton's `kmv` or `mle` on one window. Each pass gives the assets a single Halley step from their predicted
 * values. The other models start their searches from this fit.
 */
export class SeriesFit extends SigmaEquation {
  /** Null where every point is inverted. */
  private nodePath: NodePath | null;
  /** Of the nodes, or of every point; and how much each of those counts in the Jacobian. */
  private path: ImpliedPath;
  private weights: Vector;
  private readonly sums: PathSums;
  /** The last change of ln sigma, for which the path's derivatives have not been updated. */
  private lastChange: f64 = 0.0;

  constructor(private readonly window: Window) {
    super();
    const nodePath = NodePath.of(window);
    this.nodePath = nodePath;
    this.path = nodePath ? nodePath.nodes : new ImpliedPath(window.points);
    this.weights = nodePath ? nodePath.nodeWeights(returnEnds(window)) : returnEnds(window);
    this.sums = new PathSums(window);
    this.returnCount = <f64>window.returnCount;
    this.years = window.years;
  }

  /** Leaves the assets in the window's points. `fixedSigma` is NaN unless sigma is held. Returns an `Outcome`. */
  solve(isMle: bool, fixedSigma: f64): i32 {
    this.isMle = isMle;
    const isFree = isNaN(fixedSigma);
    const outcome = this.window.checkInformative(<i32>isFree);
    if (outcome != Outcome.Ok) return outcome;
    // Assets start as equity plus riskless debt. Their volatility may be lost in rounding when equity is a sliver.
    const startSigma = this.sums.volatility();
    this.sigma = isFree ? (startSigma > 100.0 * LEAST_SIGMA ? startSigma : 100.0 * LEAST_SIGMA) : fixedSigma;

    let low = -Infinity;
    let high = Infinity;
    let position = 0.0;
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      if (!(this.sigma > LEAST_SIGMA && this.sigma < LARGEST_SIGMA)) break;
      const step = this.path.refine(this.sigma);
      if (step > WILD_STEP && !this.invertSafely()) return Outcome.NoAssetValue;
      const isSettled = step < SETTLED_STEP;
      if (!isSettled && (step > ROUGH_STEP || pass >= BOLD_PASSES || !isFree)) continue;

      if (!this.takeSums(isSettled)) continue;
      let change = isFree ? this.nextChange() : 0.0;
      if (isSettled && this.isLast(change)) return this.finish(change);
      if (isSettled) {
        if (this.residual > 0.0) low = position;
        else high = position;
      }
      if (isNaN(change)) change = copysign(LARGEST_CHANGE, this.residual);
      change = clamp(change, -LARGEST_CHANGE, LARGEST_CHANGE);
      if (!(position + change > low && position + change < high)) {
        change = isFinite(low + high) ? 0.5 * (low + high) - position : 0.0;
      }
      position += change;
      this.sigma *= Math.exp(change);
      advance(this.path.points, this.path.slope, this.path.bend, change);
    }
    return Outcome.NoConvergence;
  }

  /** The drift of a solved fit less the accrued one. NaN if an inversion fails. */
  driftBias(): f64 {
    const nodePath = this.nodePath;
    const change = this.lastChange;
    const slope = nodePath ? nodePath.slope : this.path.slope;
    const bend = nodePath ? nodePath.bend : this.path.bend;
    const elasticity = nodePath ? nodePath.elasticities(this.sigma, change) : this.path.advanceElasticity(change);
    return driftBias(this.window, this.sigma, elasticity, slope, bend, change);
  }

  /** False if the nodes turn out too few. Every point is inverted from then on. */
  private takeSums(isSettled: bool): bool {
    const nodePath = this.nodePath;
    if (nodePath && !nodePath.spread(this.sigma, isSettled)) {
      this.nodePath = null;
      this.path = new ImpliedPath(this.window.points);
      this.weights = returnEnds(this.window);
      return false;
    }
    if (nodePath) this.sums.sumReturns(nodePath.slope, nodePath.bend, this);
    else this.sums.sumReturns(this.path.slope, this.path.bend, this);
    if (this.isMle) this.sums.sumJacobianSlopes(this.path, this.weights, this.jacobian);
    return true;
  }

  private finish(change: f64): i32 {
    const path = this.path;
    const nodePath = this.nodePath;
    if (!this.isMle) this.sums.sumJacobianSlopes(path, this.weights, this.jacobian);
    this.jacobian.value = this.sums.jacobian(path, this.weights);
    this.lastChange = change;
    advance(path.points, path.slope, path.bend, change);
    if (nodePath) advance(this.window.points, nodePath.slope, nodePath.bend, change);
    return this.conclude(change) ? Outcome.Ok : Outcome.NoConvergence;
  }

  /** The bracketed inversion, for equity so far out of the money that Halley's steps crawl or overshoot. */
  private invertSafely(): bool {
    const points = this.path.points;
    for (let point = 0; point < points.count; point++) if (!(points.equity[point] > LEAST_EQUITY)) return false;
    return mertonAt(this.sigma).invert(points, true);
  }
}
