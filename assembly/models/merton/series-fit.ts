import { Outcome } from '../../../src/kernel/protocol';
import { Window } from '../../estimate/window';
import { clamp, loadPair, newVector, storePair, Vector } from '../../math/vector';
import { advancePoints, ImpliedPath } from './implied-path';
import { Merton } from './merton';
import { NodePath } from './node-path';
import { PathSums } from './path-sums';

const MAX_PASSES: i32 = 300;
/** Until this pass, sigma moves on assets that are still converging. Later, assets settle first and sigma is bracketed. */
const BOLD_PASSES: i32 = 6;
/** Steps of x, as `ImpliedPath.refine` measures them: too large for Halley, too large to steer by, and settled. */
const WILD_STEP: f64 = 0.9;
const ROUGH_STEP: f64 = 0.5;
const SETTLED_STEP: f64 = 5e-4;
/** A last change of ln sigma this small is extrapolated. The error left is its square for mle and its cube for kmv. */
const LAST_MLE_CHANGE: f64 = 5e-5;
const LAST_KMV_CHANGE: f64 = 1e-3;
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
 * Merton's `kmv` and `mle`. Both solve one equation in t = ln sigma with analytic derivatives, while each pass gives
 * the assets a single Halley step from their predicted values. The other models start their searches from this fit.
 */
@final
export class SeriesFit {
  sigma: f64 = NaN;
  sigmaError: f64 = NaN;
  drift: f64 = NaN;
  driftError: f64 = NaN;
  logLikelihood: f64 = NaN;
  /** Null where every point is inverted. */
  private nodePath: NodePath | null;
  /** Of the nodes, or of every point; and how much each of those counts in the Jacobian. */
  private path: ImpliedPath;
  private weights: Vector;
  private readonly sums: PathSums;
  /** The equation being solved, which falls through zero at the answer, and its slope in t. */
  private residual: f64 = NaN;
  private residualSlope: f64 = NaN;

  constructor(private readonly window: Window) {
    const nodePath = NodePath.of(window);
    this.nodePath = nodePath;
    this.path = nodePath ? nodePath.nodes : new ImpliedPath(window.points);
    this.weights = nodePath ? nodePath.nodeWeights(returnEnds(window)) : returnEnds(window);
    this.sums = new PathSums(window);
  }

  /** Leaves the assets in the window's points. `fixedSigma` is NaN unless sigma is held. Returns an `Outcome`. */
  solve(isMle: bool, fixedSigma: f64): i32 {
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

      if (!this.sumReturns()) continue;
      let change = !isFree ? 0.0 : isMle ? this.mleChange() : this.kmvChange();
      if (isSettled && abs(change) < (isMle ? LAST_MLE_CHANGE : LAST_KMV_CHANGE)) {
        return this.conclude(isMle, isFree, change);
      }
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
      this.advance(change);
    }
    return Outcome.NoConvergence;
  }

  /** False if the nodes turn out too few. Every point is inverted from then on. */
  private sumReturns(): bool {
    const nodePath = this.nodePath;
    if (nodePath && !nodePath.spread(this.sigma)) {
      this.nodePath = null;
      this.path = new ImpliedPath(this.window.points);
      this.weights = returnEnds(this.window);
      return false;
    }
    if (nodePath) this.sums.sumReturns(nodePath.slope, nodePath.bend);
    else this.sums.sumReturns(this.path.slope, this.path.bend);
    return true;
  }

  /** Halley's step toward the fixed point sigma^2 = squares/n. NaN where the equation does not fall. */
  private kmvChange(): f64 {
    const squares = this.sums.squares;
    const growth = squares.slope / squares.value;
    this.residual = 0.5 * Math.log(max(squares.value, 0.0) / (<f64>this.window.returnCount * this.sigma * this.sigma));
    this.residualSlope = 0.5 * growth - 1.0;
    if (!(this.residualSlope < 0.0)) return NaN;
    const newton = -this.residual / this.residualSlope;
    const bend = 0.5 * (squares.bend / squares.value - growth * growth);
    return newton / clamp(1.0 + (0.5 * newton * bend) / this.residualSlope, 0.5, 2.0);
  }

  /** Newton's step toward a zero of the score. NaN where the likelihood is not concave. */
  private mleChange(): f64 {
    this.sums.sumJacobianSlopes(this.path, this.weights);
    const squares = this.sums.squares;
    const jacobian = this.sums.jacobian;
    const variance = this.sigma * this.sigma;
    this.residual = (squares.value - 0.5 * squares.slope) / variance - <f64>this.window.returnCount - jacobian.slope;
    this.residualSlope = (2.0 * (squares.slope - squares.value) - 0.5 * squares.bend) / variance - jacobian.bend;
    if (!(this.residualSlope < 0.0)) return NaN;
    // The score is close to n (exp(-2t) - 1), for which this form of the step is exact.
    const newton = -this.residual / this.residualSlope;
    return abs(newton) < 0.4 ? -0.5 * Math.log1p(-2.0 * newton) : newton;
  }

  private advance(change: f64): void {
    this.sigma *= Math.exp(change);
    advancePoints(this.path.points, this.path.slope, this.path.bend, change);
  }

  private conclude(isMle: bool, isFree: bool, change: f64): i32 {
    const sums = this.sums;
    const window = this.window;
    if (!(isMle && isFree)) sums.sumJacobianSlopes(this.path, this.weights);
    this.logLikelihood = sums.logLikelihood(this.path, this.weights, this.sigma * Math.exp(change), change);
    this.advance(change);
    const nodePath = this.nodePath;
    if (nodePath) advancePoints(window.points, nodePath.slope, nodePath.bend, change);
    const variance = this.sigma * this.sigma;
    this.drift = sums.mean.after(change) + 0.5 * variance;

    // The variance of t: from the observed information for mle, and from the fixed-point equation's own for kmv.
    const slope = this.residualSlope;
    const tVariance = !isFree ? 0.0 : isMle ? -1.0 / slope : 0.5 / (<f64>window.returnCount * slope * slope);
    const driftSlope = sums.mean.slope + variance;
    if (isFree) this.sigmaError = this.sigma * Math.sqrt(tVariance);
    this.driftError = Math.sqrt(variance / window.years + driftSlope * driftSlope * tVariance);
    return isFinite(this.logLikelihood) ? Outcome.Ok : Outcome.NoConvergence;
  }

  /** The bracketed inversion, for equity so far out of the money that Halley's steps crawl or overshoot. */
  private invertSafely(): bool {
    const points = this.path.points;
    for (let point = 0; point < points.count; point++) if (!(points.equity[point] > LEAST_EQUITY)) return false;
    const parameters = new StaticArray<f64>(1);
    parameters[0] = this.sigma;
    return new Merton(parameters).invert(points, true);
  }
}
