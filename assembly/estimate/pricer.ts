/**
 * What a model is to the code that fits it.
 *
 * Money is measured in the discounted debt Z = D exp(-rT). A firm's state is x = ln(V/Z), and its equity is e = E/Z.
 */
import { normalQuantileOfLog } from '../math/normal';
import { Vector } from '../math/vector';
import { Points } from './points';

/** The host writes the fields as a vector, in this order. */
@final
export class Terms {
  constructor(
    public debt: f64 = 0.0,
    public rate: f64 = 0.0,
    public maturity: f64 = 0.0,
  ) {}

  set(debt: f64, rate: f64, maturity: f64): Terms {
    this.debt = debt;
    this.rate = rate;
    this.maturity = maturity;
    return this;
  }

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

/** The formulas for one firm on one day, and their inversion for a window's points. */
export abstract class Pricer {
  /** Whether inversions use `Claims.deltaGrowth`. */
  takesHalleySteps: bool = false;

  /** In the order of the model's entry in src/core/models/table.ts. A setting that was not given is NaN. */
  constructor(readonly parameters: Vector) {}

  /** Called after `parameters` change and before anything is computed from them. */
  prepare(): void {
    return;
  }

  /** Exact values: these are the ones reported. NaN where a series or an integral does not converge. */
  abstract value(x: f64, terms: Terms, claims: Claims): void;

  /** Default by the maturity, when assets are expected to grow at `growth`. */
  abstract defaultRisk(x: f64, terms: Terms, growth: f64, risk: DefaultRisk): void;

  neutralRisk(x: f64, terms: Terms): DefaultRisk {
    const risk = new DefaultRisk();
    this.defaultRisk(x, terms, terms.rate, risk);
    return risk;
  }

  /** The annual volatility that `Fit.assetVol` reports. */
  assetVolatility(_asset: f64): f64 {
    return this.parameters[0];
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
    for (let point = 0; point < points.count; point++) {
      const x = points.solve(this, point, exact);
      if (isNaN(x)) return false;
      points.x[point] = x;
      points.logDelta[point] = points.inverter.logDelta;
    }
    points.pad();
    return true;
  }

  /** Whether e is the same function of x under both terms, in which case a search may interpolate it. */
  sharesPriceCurve(a: Terms, b: Terms): bool {
    return a.maturity == b.maturity;
  }
}
