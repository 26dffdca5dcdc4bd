import { Axis, EquityLikelihood } from '../../estimate/equity-likelihood';
import { PriceCurve } from '../../estimate/price-curve';
import { Window } from '../../estimate/window';
import { expPair, logPair } from '../../math/exp-log';
import { LOG_ROOT_TWO_PI } from '../../math/normal';
import {
  firstLane,
  lanes,
  loadPair,
  multiplyAdd,
  newVector,
  ONE,
  secondLane,
  splatOnce,
  storePair,
  sumLanes,
  Vector,
} from '../../math/vector';
import { Barrier, NEGLIGIBLE_CROSSING, SIGMA } from './barrier';
import { logSurvival } from './passage';

/** A barrier this many deviations away changes no digit of a price, which then no longer depends on the rate. */
const UNFELT: f64 = 9.0;

/** ln(1 - exp(logChance)) in both lanes. */
@inline
function logNoCrossing(logChance: v128): v128 {
  if (i64x2.all_true(f64x2.lt(logChance, f64x2.splat(-0.01))))
    return logPair(f64x2.sub(lanes(ONE), expPair(logChance)));
  return f64x2(Math.log(-Math.expm1(firstLane(logChance))), Math.log(-Math.expm1(secondLane(logChance))));
}

/**
 * Normal returns that did not touch the barrier between rows, given that the firm survived the window.
 * The barrier moves with the debt, so survival is a product over the stretches of constant debt.
 */
@final
export class BarrierLikelihood extends EquityLikelihood {
  /** Per link: 1/h, and ln(1/sqrt(2 pi h)). */
  private readonly precision: Vector;
  private readonly logPeak: Vector;
  /** Per point: r T. */
  private readonly interest: Vector;
  /** Per stretch: its first point, and its length in years. */
  private readonly stretchStart: StaticArray<i32>;
  private readonly stretchYears: Vector;
  private stretchCount: i32 = 0;
  private curveWithoutRate: PriceCurve | null = null;
  private isUnfelt: bool = false;

  constructor(model: Barrier, window: Window, axes: StaticArray<Axis>, mertonSigma: f64, mertonDrift: f64) {
    super(model, window, axes, mertonSigma, mertonDrift);
    const points = window.points;
    this.precision = newVector(points.count);
    this.logPeak = newVector(points.count);
    this.interest = newVector(points.count);
    this.stretchStart = new StaticArray<i32>(points.count);
    this.stretchYears = newVector(points.count);
    for (let i = 0; i < points.count; i += 2) {
      const step = loadPair(window.step, i);
      storePair(this.precision, i, f64x2.div(lanes(ONE), step));
      storePair(this.logPeak, i, multiplyAdd(logPair(step), f64x2.splat(-0.5), f64x2.splat(-LOG_ROOT_TWO_PI)));
      storePair(this.interest, i, f64x2.mul(loadPair(points.rate, i), loadPair(points.maturity, i)));
    }
    for (let link = 0; link < window.linkCount; link++) {
      if (window.weight[link] == 0.0) continue;
      if (link == 0 || window.weight[link - 1] == 0.0 || points.debt[link + 1] != points.debt[link]) {
        this.stretchStart[this.stretchCount++] = link;
      }
      this.stretchYears[this.stretchCount - 1] += window.step[link];
    }
  }

  takeShortcuts(): void {
    super.takeShortcuts();
    this.curveWithoutRate = new PriceCurve(this.model, this.window.points, true);
  }

  /** At most the least ln(V/H) of the points, in deviations over the longest of their maturities and the window. */
  clearance(logRatio: f64, sigma: f64): f64 {
    const points = this.window.points;
    let lowest = Infinity;
    let mostInterest = -Infinity;
    let years = this.window.years;
    for (let point = 0; point < points.count; point++) {
      if (points.x[point] < lowest) lowest = points.x[point];
      if (this.interest[point] > mostInterest) mostInterest = this.interest[point];
      if (points.maturity[point] > years) years = points.maturity[point];
    }
    return (lowest - mostInterest - logRatio) / (sigma * Math.sqrt(years));
  }

  /** A rate that moves puts each point on a price curve of its own, but only while the barrier is felt. */
  protected invertForSearch(nearby: bool): bool {
    const curve = this.curveWithoutRate;
    if (!curve) return super.invertForSearch(nearby);
    if (nearby) return this.isUnfelt ? curve.invert(true) : super.invertForSearch(true);
    // The assets of the last inversion say whether to try, and the new ones whether it held.
    this.isUnfelt = this.isFarAway() && curve.invert(false) && this.isFarAway();
    return this.isUnfelt || super.invertForSearch(false);
  }

  private isFarAway(): bool {
    return this.clearance((this.model as Barrier).logRatio, this.model.parameters[SIGMA]) > UNFELT;
  }

  logDensities(densities: Vector, _nearby: bool): f64 {
    const window = this.window;
    const x = window.points.x;
    const sigma = this.model.parameters[SIGMA];
    const logRatio = (this.model as Barrier).logRatio;
    const pace = this.drift - 0.5 * sigma * sigma;
    const paces = f64x2.splat(pace);
    const logRatios = f64x2.splat(logRatio);
    const logSigma = splatOnce(Math.log(sigma));
    const misfitFactor = splatOnce(-0.5 / (sigma * sigma));
    const crossingFactor = splatOnce(-2.0 / (sigma * sigma));
    const negligible = f64x2.splat(NEGLIGIBLE_CROSSING);
    for (let link = 0, count = window.linkCount; link < count; link += 2) {
      const precision = loadPair(this.precision, link);
      const surprise = f64x2.sub(loadPair(this.returns, link), f64x2.mul(paces, loadPair(window.step, link)));
      const misfit = f64x2.mul(f64x2.mul(surprise, surprise), precision);
      let density = multiplyAdd(misfit, misfitFactor, f64x2.sub(loadPair(this.logPeak, link), logSigma));
      const before = f64x2.sub(loadPair(x, link), f64x2.add(logRatios, loadPair(this.interest, link)));
      const after = f64x2.sub(loadPair(x, link + 1), f64x2.add(logRatios, loadPair(this.interest, link + 1)));
      const logChance = f64x2.mul(f64x2.mul(before, after), f64x2.mul(precision, crossingFactor));
      if (v128.any_true(f64x2.gt(logChance, negligible))) density = f64x2.add(density, logNoCrossing(logChance));
      storePair(densities, link, density);
    }

    let logSurvived = 0.0;
    for (let stretch = 0; stretch < this.stretchCount; stretch++) {
      const start = this.stretchStart[stretch];
      const years = this.stretchYears[stretch];
      logSurvived += logSurvival(
        x[start] - (logRatio + this.interest[start]),
        0.0,
        pace * years,
        sigma * Math.sqrt(years),
      );
    }
    return -logSurvived;
  }

  /** The mean and the volatility of `returns`, a year. */
  meanReturn(): f64 {
    let sum = f64x2.splat(0.0);
    for (let link = 0; link < this.window.linkCount; link += 2) sum = f64x2.add(sum, loadPair(this.returns, link));
    return sumLanes(sum) / this.window.years;
  }

  returnVolatility(mean: f64): f64 {
    let sum = f64x2.splat(0.0);
    for (let link = 0; link < this.window.linkCount; link += 2) {
      const move = loadPair(this.returns, link);
      sum = multiplyAdd(f64x2.mul(move, move), loadPair(this.precision, link), sum);
    }
    return Math.sqrt((sumLanes(sum) - mean * mean * this.window.years) / <f64>this.window.returnCount);
  }
}
