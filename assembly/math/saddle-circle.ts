/**
 * The midpoint rule for the inverse Laplace integrals behind Bessel I and the noncentral chi-square law.
 *
 * Their kernel is exp(X/t + Y t)/t^m. On the circle t = p exp(i theta) through its saddle point p, it is a constant times
 * exp(-A v - i w), with A = sqrt(m^2 + 4 X Y), v = 1 - cos(theta) and w = m (theta - sin(theta)). That is a bell of width
 * 1/sqrt(A), so a step in proportion to the width needs the same few nodes however large A is.
 */
import { expPair } from './exp-log';
import { COSINE_SERIES, INVERSE_PI, PI, SINE_SERIES } from './sin-cos';
import {
  eightTerms,
  lanes,
  loadPair,
  multiplyAdd,
  newVector,
  ONE,
  splatOnce,
  storePair,
  sumLanes,
  Vector,
} from './vector';

/** Below this A the bell has not died out by the far side of the circle. */
export const LEAST_SHARPNESS: f64 = 30.0;
/** In widths of the bell. The rule's own error is then at most exp(-36). */
const STEP_IN_WIDTHS: f64 = 0.6;
/** Enough for A v to pass 38, at the least A. */
const NODE_COUNT: i32 = 16;
/** The same two for a search, where tails within 1e-10 relative will do. */
const COARSE_STEP_IN_WIDTHS: f64 = 0.75;
const COARSE_NODE_COUNT: i32 = 10;

/** 1 - cos(t) or 1 - sin(t)/t, by its series. Exact to rounding for |t| <= 1; larger angles come only with tiny weights. */
@inline
function belowOne(series: usize, t: v128): v128 {
  const t2 = f64x2.mul(t, t);
  return f64x2.mul(f64x2.neg(t2), eightTerms(series + 8, t2));
}


@final
export class SaddleCircle {
  isCoarse: bool = false;
  private nodeCount: i32 = NODE_COUNT;
  /** The step in theta. */
  step: f64 = NaN;
  /** The integral of the kernel alone, over its value at the saddle point. */
  plain: f64 = NaN;
  /** After `dividePole`: the integrals of the kernel times t/(a - t) and times a/(a - t). */
  withPole: f64 = NaN;
  withPoleAndNextOrder: f64 = NaN;
  /** Per node: v, exp(-A v) cos(w), and exp(-A v) sin(w) sin(theta). */
  private readonly versine: Vector = newVector(NODE_COUNT);
  private readonly inPhase: Vector = newVector(NODE_COUNT);
  private readonly outOfPhase: Vector = newVector(NODE_COUNT);
  /** Per node: theta - sin(theta). */
  private readonly lags: Vector = newVector(NODE_COUNT);

  /** `sharpness` is A, which must be at least `LEAST_SHARPNESS`. */
  placeNodes(order: f64, sharpness: f64): void {
    const count = (this.nodeCount = this.isCoarse ? COARSE_NODE_COUNT : NODE_COUNT);
    const step = (this.isCoarse ? COARSE_STEP_IN_WIDTHS : STEP_IN_WIDTHS) / Math.sqrt(sharpness);
    const stride = splatOnce(2.0 * step);
    const halfOrder = splatOnce(0.5 * order);
    const decay = f64x2.splat(-sharpness);
    let theta = f64x2(0.5 * step, 1.5 * step);
    let sum = f64x2.splat(0.0);
    const versines = this.versine;
    const lags = this.lags;
    const inPhase = this.inPhase;
    const outOfPhase = this.outOfPhase;
    // The loops are short, because the processor then overlaps neighbouring pairs.
    for (let node = 0; node < count; node += 2) {
      const lag = f64x2.mul(theta, belowOne(SINE_SERIES, theta));
      storePair(versines, node, belowOne(COSINE_SERIES, theta));
      storePair(lags, node, lag);
      storePair(outOfPhase, node, f64x2.sub(theta, lag));
      theta = f64x2.add(theta, stride);
    }
    for (let node = 0; node < count; node += 2) {
      storePair(inPhase, node, expPair(f64x2.mul(decay, loadPair(versines, node))));
    }
    for (let node = 0; node < count; node += 2) {
      const weight = loadPair(inPhase, node);
      // Half of w, less its whole half-turns, is small enough for the same two series.
      const turned = f64x2.mul(halfOrder, loadPair(lags, node));
      const half = f64x2.sub(turned, f64x2.mul(lanes(PI), f64x2.nearest(f64x2.mul(turned, lanes(INVERSE_PI)))));
      const sine = f64x2.sub(half, f64x2.mul(half, belowOne(SINE_SERIES, half)));
      const cosine = f64x2.sub(lanes(ONE), belowOne(COSINE_SERIES, half));
      const twice = f64x2.mul(f64x2.add(sine, sine), weight);
      const real = f64x2.sub(weight, f64x2.mul(twice, sine));
      storePair(inPhase, node, real);
      storePair(outOfPhase, node, f64x2.mul(f64x2.mul(twice, cosine), loadPair(outOfPhase, node)));
      sum = f64x2.add(sum, real);
    }
    this.step = step;
    this.plain = (step / Math.PI) * sumLanes(sum);
  }

  /** For a pole at a = `ratio` p. `offset` is `ratio` - 1, without cancellation. The caller corrects for a near pole. */
  dividePole(ratio: f64, offset: f64): void {
    const offsetSquared = splatOnce(offset * offset);
    const twiceRatio = splatOnce(2.0 * ratio);
    let level = f64x2.splat(0.0);
    let bend = level;
    let twist = level;
    for (let node = 0, count = this.nodeCount; node < count; node += 2) {
      const versine = loadPair(this.versine, node);
      const inverse = f64x2.div(lanes(ONE), multiplyAdd(twiceRatio, versine, offsetSquared));
      const term = f64x2.mul(loadPair(this.inPhase, node), inverse);
      level = f64x2.add(level, term);
      bend = multiplyAdd(term, versine, bend);
      twist = multiplyAdd(loadPair(this.outOfPhase, node), inverse, twist);
    }
    const width = this.step / Math.PI;
    const main = offset * sumLanes(level);
    this.withPole = width * (main + ratio * sumLanes(f64x2.sub(twist, bend)));
    this.withPoleAndNextOrder = width * ratio * (main + sumLanes(f64x2.add(twist, bend)));
  }
}
