import { Window } from '../../estimate/window';
import { logPair } from '../../math/exp-log';
import { HALF, lanes, loadPair, multiplyAdd, newScratch, ONE, storePair, sumLanes, Vector } from '../../math/vector';
import { ImpliedPath } from './implied-path';
import { Expansion, SigmaEquation } from './sigma-equation';


@inline
function acrossLink(values: Vector, link: i32): v128 {
  return f64x2.sub(loadPair(values, link + 1), loadPair(values, link));
}

/** A product of steps is moved into a sum of logs before it can underflow or overflow. */
const SMALL_PRODUCT: usize = memory.data<f64>([1e-150]);

/** The sums over a window from which the KMV equation and the likelihood are made. */
@final
export class PathSums {
  /** weight/h. */
  private readonly precision: Vector;

  constructor(private readonly window: Window) {
    this.precision = newScratch(window.linkCount);
    for (let link = 0; link < window.linkCount; link += 2) {
      storePair(this.precision, link, f64x2.div(loadPair(window.weight, link), loadPair(window.step, link)));
    }
  }

  /** The volatility of the returns as they stand, before the path has any derivatives. */
  volatility(): f64 {
    const window = this.window;
    let total = f64x2.splat(0.0);
    let squares = total;
    for (let link = 0, count = window.linkCount; link < count; link += 2) {
      const move = f64x2.add(acrossLink(window.points.x, link), acrossLink(window.logDiscountedDebt, link));
      total = multiplyAdd(move, loadPair(window.weight, link), total);
      squares = multiplyAdd(f64x2.mul(move, move), loadPair(this.precision, link), squares);
    }
    return Math.sqrt(
      (sumLanes(squares) - (sumLanes(total) * sumLanes(total)) / window.years) / <f64>window.returnCount,
    );
  }

  /** Sets the equation's `total` and `squares`, given the derivatives of x at the window's points. */
  sumReturns(xSlope: Vector, xBend: Vector, equation: SigmaEquation): void {
    const window = this.window;
    let total = f64x2.splat(0.0);
    let totalSlope = total;
    let totalBend = total;
    let squares = total;
    let squaresSlope = total;
    let squaresBend = total;
    for (let link = 0, count = window.linkCount; link < count; link += 2) {
      const weight = loadPair(window.weight, link);
      const precision = loadPair(this.precision, link);
      const move = f64x2.add(acrossLink(window.points.x, link), acrossLink(window.logDiscountedDebt, link));
      const slope = acrossLink(xSlope, link);
      const bend = acrossLink(xBend, link);
      const pace = f64x2.mul(move, precision);
      total = multiplyAdd(move, weight, total);
      totalSlope = multiplyAdd(slope, weight, totalSlope);
      totalBend = multiplyAdd(bend, weight, totalBend);
      squares = multiplyAdd(pace, move, squares);
      squaresSlope = multiplyAdd(pace, slope, squaresSlope);
      squaresBend = f64x2.add(squaresBend, multiplyAdd(pace, bend, f64x2.mul(f64x2.mul(slope, slope), precision)));
    }
    equation.total.put(sumLanes(total), sumLanes(totalSlope), sumLanes(totalBend));
    equation.squares.put(sumLanes(squares), 2.0 * sumLanes(squaresSlope), 2.0 * sumLanes(squaresBend));
  }

  /** Sets the derivatives of `jacobian`. `weights` says how much each of the path's points counts. */
  sumJacobianSlopes(path: ImpliedPath, weights: Vector, jacobian: Expansion): void {
    let slope = f64x2.splat(0.0);
    let bend = slope;
    for (let i = 0, count = path.points.count; i < count; i += 2) {
      const weight = loadPair(weights, i);
      slope = multiplyAdd(f64x2.add(loadPair(path.slope, i), loadPair(path.deltaSlope, i)), weight, slope);
      bend = multiplyAdd(f64x2.add(loadPair(path.bend, i), loadPair(path.deltaBend, i)), weight, bend);
    }
    jacobian.slope = sumLanes(slope);
    jacobian.bend = sumLanes(bend);
  }

  /** The sum of ln(V N(d1) sqrt(h)). */
  jacobian(path: ImpliedPath, weights: Vector): f64 {
    const window = this.window;
    let logs = f64x2.splat(0.0);
    for (let i = 0, count = path.points.count; i < count; i += 2) {
      logs = multiplyAdd(logPair(loadPair(path.delta, i)), loadPair(weights, i), logs);
    }
    let product = lanes(ONE);
    for (let link = 0, count = window.linkCount; link < count; link += 2) {
      const weight = loadPair(window.weight, link);
      const logAsset = f64x2.add(loadPair(window.points.x, link + 1), loadPair(window.logDiscountedDebt, link + 1));
      logs = multiplyAdd(logAsset, weight, logs);
      // The normal density's 1/sqrt(h).
      product = f64x2.mul(product, multiplyAdd(loadPair(window.step, link), weight, f64x2.sub(lanes(ONE), weight)));
      if (v128.any_true(v128.or(f64x2.lt(product, lanes(SMALL_PRODUCT)), f64x2.gt(product, lanes(ONE))))) {
        logs = multiplyAdd(logPair(product), lanes(HALF), logs);
        product = lanes(ONE);
      }
    }
    return (
      sumLanes(multiplyAdd(logPair(product), lanes(HALF), logs)) + <f64>window.returnCount * Math.log(window.moneyUnit)
    );
  }
}
