/**
 * What a model is to the code that all models share.
 *
 * Money is measured in the discounted debt Z = D exp(-rT). A firm's state is x = ln(V/Z), and its equity is e = E/Z.
 */
import { Estimate } from '../estimate/estimate';
import { invertEach } from '../estimate/inversion';
import { Points } from '../estimate/points';
import { Window } from '../estimate/window';
import { normalQuantileOfLog } from '../math/normal';
import { Random } from '../math/random';
import { Vector } from '../math/vector';


@final
export class Terms {
  constructor(
    public debt: f64 = 0.0,
    public rate: f64 = 0.0,
    public maturity: f64 = 0.0,
  ) {}

  /** Z. */
  discountedDebt(): f64 {
    return this.debt * Math.exp(-this.rate * this.maturity);
  }

  /** x. */
  moneyness(asset: f64): f64 {
    return Math.log(asset / this.debt) + this.rate * this.maturity;
  }
}

/** Values in units of Z. Each is computed directly, so that each keeps its relative accuracy when it is small. */
@final
export class Claims {
  equity: f64 = NaN;
  debtValue: f64 = NaN;
  /** 1 - debtValue. */
  loss: f64 = NaN;
  delta: f64 = NaN;
  /** The slope of ln delta in x. A price that has it at hand may set it, which shortens inversions. */
  deltaGrowth: f64 = NaN;
}


@final
export class DefaultRisk {
  pd: f64 = NaN;
  dd: f64 = NaN;
  /** NaN in models without a barrier. */
  firstPassage: f64 = NaN;

  /** From logs, so that the distance stays finite where the probability underflows. Only the smaller need be exact. */
  setLogTails(logPd: f64, logSurvival: f64): void {
    const isLikely = logPd > logSurvival;
    this.pd = isLikely ? -Math.expm1(logSurvival) : Math.exp(logPd);
    this.dd = isLikely ? normalQuantileOfLog(logSurvival) : -normalQuantileOfLog(logPd);
  }
}


@final
export class PathPlan {
  constructor(
    readonly asset: f64,
    readonly drift: f64,
    readonly steps: i32,
    readonly step: f64,
    /** Zero where none was given. */
    readonly debt: f64,
  ) {}
}

export abstract class Model {
  /** Whether inversions use `Claims.deltaGrowth`. */
  takesHalleySteps: bool = false;

  /** In the order of the model's entry in src/models/table.ts. A setting that was not given is NaN. */
  constructor(readonly parameters: Vector) {}

  /** Called after `parameters` change and before anything is computed from them. */
  prepare(): void {
    return;
  }

  /** Exact values: these are the ones reported. NaN where a series or an integral does not converge. */
  abstract value(x: f64, terms: Terms, claims: Claims): void;

  /** ln of a debt value too small for a double to hold in full. NaN where the model cannot tell. */
  logTinyDebtValue(_x: f64, _terms: Terms): f64 {
    return NaN;
  }

  /** Default by the maturity, when assets are expected to grow at `growth`. */
  abstract defaultRisk(x: f64, terms: Terms, growth: f64, risk: DefaultRisk): void;

  /** Fills `greeks` by `GreekSlot`, in money. */
  abstract greeks(asset: f64, terms: Terms, greeks: Vector): void;

  /** The annual volatility that `Fit.assetVol` reports. */
  assetVolatility(_asset: f64): f64 {
    return this.parameters[0];
  }

  /** Fills `path` with `steps + 1` asset values. Returns the step at which the firm is absorbed, or -1. */
  abstract simulatePath(plan: PathPlan, random: Random, path: Vector): i32;

  /** On entry `parameters` holds the fixed values and NaN elsewhere. Returns an `Outcome`; see `Estimate`. */
  abstract fit(window: Window, estimate: Estimate): i32;

  /** Fixes what `price` and `greeks` take from the asset value when a setting is left out. */
  anchorAt(_asset: f64): void {
    return;
  }

  /** Sets at least `claims.equity`, as exactly as `value` does. */
  equity(x: f64, terms: Terms, claims: Claims): void {
    this.value(x, terms, claims);
  }

  /** The price used in a search. It needs only equity and delta, and may give up accuracy far in the tails for speed. */
  valueForSearch(x: f64, terms: Terms, claims: Claims): void {
    this.value(x, terms, claims);
  }

  /** A value of x at or below that at which equity is worth e. */
  lowestMoneyness(equity: f64, _terms: Terms): f64 {
    return Math.log(equity);
  }

  /** A value of x at or above that at which equity is worth e. */
  highestMoneyness(equity: f64, _terms: Terms): f64 {
    return Math.log1p(equity);
  }

  /** Finds `x` and `logDelta` of every point, from the `x` that it holds. Override it with a vector form for speed. */
  invert(points: Points, exact: bool): bool {
    return invertEach(this, points, exact);
  }

  /** Whether e is the same function of x under both terms, in which case a search may interpolate it. */
  sharesPriceCurve(a: Terms, b: Terms): bool {
    return a.maturity == b.maturity;
  }
}
