import { loadPair, newVector, storePair, sumLanes, Vector } from '../math/vector';
import { Likelihood } from '../solve/likelihood';
import { PriceCurve } from './price-curve';
import { PriceSurface } from './price-surface';
import { Pricer } from './pricer';
import { NormalPrior, Prior, VolatilityPrior } from './prior';
import { Window } from './window';

/** How one searched quantity maps to a coordinate. By default the quantity is the parameter in the same position. */
@final
export class Axis {
  /** The coordinate is ln(value - origin) if this is a number, else value/unit. */
  origin: f64 = NaN;
  unit: f64 = 1.0;
  /** In a fit without priors, a standard error of the coordinate above this flags it as `unidentified`. */
  widestError: f64 = Infinity;
  /** Whether it gets a profile interval on request. Then the quantity must be the parameter itself. */
  profiled: bool = false;
  prior: Prior | null = null;

  constructor(
    readonly lower: f64,
    readonly upper: f64,
  ) {}

  static logarithmic(lower: f64, upper: f64, origin: f64 = 0.0): Axis {
    const axis = new Axis(lower, upper);
    axis.origin = origin;
    return axis;
  }

  /** On a logarithmic axis, `deviation` is that of the log. */
  setNormalPrior(centre: f64, deviation: f64): void {
    this.prior = new NormalPrior(this.toCoordinate(centre), deviation / this.unit);
  }

  toCoordinate(value: f64): f64 {
    return isNaN(this.origin) ? value / this.unit : Math.log(value - this.origin);
  }

  toValue(coordinate: f64): f64 {
    return isNaN(this.origin) ? coordinate * this.unit : this.origin + Math.exp(coordinate);
  }
}

/**
 * Duan's likelihood of an equity series: the density of the implied asset returns, times the Jacobian of the
 * inversion. A model supplies the density. The coordinates are the model's axes and then the drift.
 */
export abstract class EquityLikelihood extends Likelihood {
  readonly axes: StaticArray<Axis>;
  /** Per axis: the value at which the user holds that parameter, or NaN. */
  readonly fixed: Vector;
  /** Per link: the log-return of assets under the current parameters. */
  readonly returns: Vector;
  drift: f64 = NaN;
  /** Set for the last evaluation, whose numbers are reported: no interpolation, and no penalty. */
  exact: bool = false;
  /** Takes the place of the price curve, for points that lie on no single one. */
  surface: PriceSurface | null = null;
  private volatilityPrior: VolatilityPrior | null = null;
  private readonly curve: PriceCurve;
  private readonly invertedAt: Vector;
  private isInverted: bool = false;
  private guessesByInterpolation: bool = false;

  /** `mertonSigma` and `mertonDrift` size the drift's axis, which contains -2 to 2 and widens with the firm's moves. */
  constructor(
    readonly model: Pricer,
    readonly window: Window,
    modelAxes: StaticArray<Axis>,
    mertonSigma: f64,
    mertonDrift: f64,
  ) {
    super(modelAxes.length + 1, window.linkCount);
    const reach = max(2.0, abs(mertonDrift) + mertonSigma * (mertonSigma + 4.0 / Math.sqrt(window.years)));
    const driftAxis = new Axis(-reach, reach);
    driftAxis.unit = (2.0 * mertonSigma) / Math.sqrt(window.years);
    const axes = new StaticArray<Axis>(modelAxes.length + 1);
    const fixed = newVector(axes.length);
    for (let i = 0; i < axes.length; i++) {
      axes[i] = i < modelAxes.length ? modelAxes[i] : driftAxis;
      fixed[i] = i < modelAxes.length ? model.parameters[i] : NaN;
    }
    this.axes = axes;
    this.fixed = fixed;
    this.returns = newVector(window.linkCount);
    this.curve = new PriceCurve(model, window.points);
    this.invertedAt = newVector(axes.length);
    for (let i = 0; i < axes.length; i++) {
      this.lower[i] = this.isFixed(i) ? 0.0 : axes[i].toCoordinate(axes[i].lower);
      this.upper[i] = this.isFixed(i) ? 0.0 : axes[i].toCoordinate(axes[i].upper);
    }
  }

  /**
   * Writes the log density of each link's entry in `returns`, at `drift`. Links of weight zero may get anything.
   * Returns any part of the log-likelihood that belongs to no link.
   */
  abstract logDensities(densities: Vector, nearby: bool): f64;

  /**
   * Keeps the asset volatility from rising far above Merton's, unless the user holds the parameter that scales it.
   * Not for a model that is held at Merton's: its peak lies where this sets in, and its standard error would shrink.
   */
  restrainVolatility(scaleAxis: i32, mertonSigma: f64): void {
    if (!this.isFixed(scaleAxis)) this.volatilityPrior = new VolatilityPrior(mertonSigma);
  }

  /** A fixed parameter has none, so it may lie where the prior is zero. */
  priorOf(axis: i32): Prior | null {
    return this.isFixed(axis) ? null : this.axes[axis].prior;
  }

  priorCurvature(point: Vector, axis: i32): f64 {
    const prior = this.priorOf(axis);
    return prior ? prior.curvature(point[axis]) : 0.0;
  }

  /** For axes that are not the parameters themselves: converts, in place, those of `model.parameters` not fixed. */
  toParameters(): void {
    return;
  }

  /**
   * Saves evaluations at the cost of other rounding. That is for searches under a prior: along the flat ridges of a plain
   * likelihood, other rounding gives other estimates.
   */
  takeShortcuts(): void {
    this.isWellCurved = this.model.takesHalleySteps = true;
  }

  /**
   * A further shortcut, for a model whose prices are smooth and costly. It moves a peak by about a thousandth of a
   * standard error at most. Set `surface` first.
   */
  interpolateLoosely(): void {
    this.guessesByInterpolation = true;
    // A held parameter can make the model Merton's, and the two fits should then agree more closely than that.
    for (let axis = 0; axis < this.size; axis++) if (this.isFixed(axis)) return;
    const surface = this.surface;
    if (surface) surface.loosen();
    this.curve.loosen();
  }

  /** While starts are compared, the interpolation may be coarser. */
  setRough(isRough: bool): void {
    this.curve.isRough = isRough;
    this.isInverted = false;
  }

  isFixed(axis: i32): bool {
    return !isNaN(this.fixed[axis]);
  }

  /** A bound comes back as it was given, not as the exponential of its log. */
  valueOnAxis(i: i32, coordinate: f64): f64 {
    const axis = this.axes[i];
    if (this.lower[i] < this.upper[i] && abs(coordinate - this.lower[i]) < 1e-14) return axis.lower;
    if (this.lower[i] < this.upper[i] && abs(coordinate - this.upper[i]) < 1e-14) return axis.upper;
    return axis.toValue(coordinate);
  }

  /** Sets `model.parameters` and `drift` from a point. */
  decode(point: Vector): void {
    const last = this.size - 1;
    for (let i = 0; i < last; i++) {
      this.model.parameters[i] = this.isFixed(i) ? this.fixed[i] : this.valueOnAxis(i, point[i]);
    }
    this.drift = this.axes[last].toValue(point[last]);
    this.toParameters();
    this.isInverted = false;
  }

  evaluate(point: Vector, terms: Vector, nearby: bool): f64 {
    if (!this.invertAt(point, nearby)) return NaN;
    const unlinked = this.logDensities(terms, nearby);
    return unlinked + this.addJacobian(terms) + (this.exact ? 0.0 : this.logPenalty(point, nearby));
  }

  /** Sets the parameters, the points and `returns`. The inversion does not depend on the drift, so it is often kept. */
  invertAt(point: Vector, nearby: bool): bool {
    const last = this.size - 1;
    let isSame = this.isInverted && !this.exact;
    for (let i = 0; i < last; i++) isSame = isSame && point[i] == this.invertedAt[i];
    if (isSame) {
      this.drift = this.axes[last].toValue(point[last]);
      return true;
    }
    this.decode(point);
    this.model.prepare();
    // Starting from interpolated assets, each point needs only one exact price. They are only a guess, so failure is
    // harmless.
    if (this.exact && this.guessesByInterpolation) this.invertForSearch(false);
    if (!(this.exact ? this.model.invert(this.window.points, true) : this.invertForSearch(nearby))) return false;
    this.window.fillReturns(this.returns);
    for (let i = 0; i < last; i++) this.invertedAt[i] = point[i];
    this.isInverted = true;
    return true;
  }

  /** Sets `x` and `logDelta` of every point, by interpolation where that is accurate. */
  protected invertForSearch(nearby: bool): bool {
    const surface = this.surface;
    return surface ? surface.invert(nearby) : this.curve.invert(nearby);
  }

  /** Added while searching and left out of what is reported. */
  private logPenalty(point: Vector, nearby: bool): f64 {
    let sum = 0.0;
    for (let i = 0; i < this.size; i++) {
      const prior = this.priorOf(i);
      if (prior) sum += prior.logDensity(point[i]);
    }
    const volatilityPrior = this.volatilityPrior;
    if (!volatilityPrior) return sum;
    const volatility = this.model.assetVolatility(this.window.lastAsset());
    return sum + volatilityPrior.logDensity(volatility, nearby);
  }

  /** Subtracts ln(V delta) from each term, with V in the window's money unit, and returns their sum. */
  private addJacobian(terms: Vector): f64 {
    const window = this.window;
    const x = window.points.x;
    const logDelta = window.points.logDelta;
    const logDebt = window.logDiscountedDebt;
    const weight = window.weight;
    const zero = f64x2.splat(0.0);
    let sum = zero;
    for (let link = 0, count = window.linkCount; link < count; link += 2) {
      const logAsset = f64x2.add(loadPair(x, link + 1), loadPair(logDebt, link + 1));
      const whole = f64x2.sub(loadPair(terms, link), f64x2.add(logAsset, loadPair(logDelta, link + 1)));
      const term = v128.and(whole, f64x2.ne(loadPair(weight, link), zero));
      storePair(terms, link, term);
      sum = f64x2.add(sum, term);
    }
    return sumLanes(sum);
  }
}
