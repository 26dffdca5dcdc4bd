import { GreekSlot } from '../../../src/core/kernel/protocol';
import { Points } from '../../estimate/points';
import { Claims, DefaultRisk, Terms } from '../../estimate/pricer';
import { Vector } from '../../math/vector';
import { Model } from '../model';
import { CLAIMS, DECAY, DENSITY, ExactValues, Quantity, TAILS } from './exact-values';
import { Exponent } from './exponent';
import { Hyperbolas, Integrands } from './hyperbola';

const PRICE_STEP: f64 = 0.07;
/** The relative error allowed in the equity and delta of an inversion. */
const INVERSION_ERROR: f64 = 1e-10;

/** A model whose log assets have independent, stationary steps, so that all follows from their exponent. */
export abstract class LevyModel extends Model {
  readonly exact: ExactValues;
  private hyperbolas: Hyperbolas | null = null;
  private pacedVersion: i32 = -1;

  /** `mirror` is kappa(1 - z). `prepare` must keep both in step with the parameters. */
  constructor(
    parameters: Vector,
    readonly exponent: Exponent,
    readonly mirror: Exponent,
  ) {
    super(parameters);
    this.exact = new ExactValues(exponent, mirror);
  }

  /** kappa is proportional to this power of the volatility, with the other parameters held. */
  abstract volatilityPower(): f64;

  /** The scale parameter at which kappa is `multiple` times what it is at a scale of 1. */
  abstract scaleFor(multiple: f64): f64;

  value(x: f64, terms: Terms, claims: Claims): void {
    const exact = this.exact;
    exact.compute(-x, terms.maturity, CLAIMS);
    claims.equity = exact.value(Quantity.Equity);
    claims.debtValue = exact.value(Quantity.DebtValue);
    claims.loss = exact.value(Quantity.Loss);
    claims.delta = exact.value(Quantity.Delta);
  }

  defaultRisk(x: f64, terms: Terms, growth: f64, risk: DefaultRisk): void {
    this.exact.compute(-x - (growth - terms.rate) * terms.maturity, terms.maturity, TAILS);
    const logPd = this.exact.log(Quantity.Pd);
    const logSurvival = this.exact.log(Quantity.Survival);
    if (isNaN(logPd + logSurvival)) risk.pd = risk.dd = NaN;
    else risk.setLogTails(logPd, logSurvival);
  }

  /** Scaling kappa is the same as scaling the maturity, so vega comes from the integral that gives theta. */
  greeks(asset: f64, terms: Terms, greeks: Vector): void {
    const exact = this.exact;
    const unit = terms.discountedDebt();
    exact.compute(-terms.moneyness(asset), terms.maturity, CLAIMS | TAILS | DENSITY | DECAY);
    const repayment = unit * exact.value(Quantity.Survival);
    const decay = unit * exact.value(Quantity.Decay);
    greeks[GreekSlot.Delta] = exact.value(Quantity.Delta);
    greeks[GreekSlot.Gamma] = ((unit / asset) * exact.value(Quantity.Density)) / asset;
    greeks[GreekSlot.Vega] = (decay * terms.maturity * this.volatilityPower()) / this.assetVolatility(asset);
    greeks[GreekSlot.Theta] = -decay - terms.rate * repayment;
    greeks[GreekSlot.Rho] = terms.maturity * repayment;
  }

  valueForSearch(x: f64, terms: Terms, claims: Claims): void {
    const hyperbolas = this.priceHyperbolas(terms.maturity);
    const asset = Math.exp(x);
    for (let attempt = 0; attempt < 2; attempt++) {
      const sums = hyperbolas.integrate(-x, terms.maturity, attempt);
      claims.equity = asset + sums.second - sums.first;
      claims.delta = 1.0 + sums.second / asset;
      if (!(sums.error < INVERSION_ERROR * claims.equity)) continue;
      claims.deltaGrowth = sums.third / (asset + sums.second);
      return;
    }
    this.value(x, terms, claims);
  }

  /** `valueForSearch` vouches for its own accuracy, so it serves for reported equity and asset values too. */
  equity(x: f64, terms: Terms, claims: Claims): void {
    this.valueForSearch(x, terms, claims);
  }

  invert(points: Points, _exact: bool): bool {
    return super.invert(points, false);
  }

  /** Speeds up the pricing of points that share one maturity, as long as their x stays close to its present value. */
  sumNearNodesOnce(points: Points): void {
    let sum = 0.0;
    for (let point = 0; point < points.count; point++) sum += points.x[point];
    this.madeHyperbolas().sumNearNodesOnce(points.maturity[0], -sum / <f64>points.count);
  }

  /** They cross between the poles, so `first` is P(X > k) and `third` is the density. */
  priceHyperbolas(years: f64): Hyperbolas {
    const hyperbolas = this.madeHyperbolas();
    if (this.exponent.isNearby) return hyperbolas;
    if (this.pacedVersion != this.exponent.version) hyperbolas.pace = this.exponent.pace(years);
    this.pacedVersion = this.exponent.version;
    return hyperbolas;
  }

  private madeHyperbolas(): Hyperbolas {
    let hyperbolas = this.hyperbolas;
    if (!hyperbolas) this.hyperbolas = hyperbolas = new Hyperbolas(this.exponent, Integrands.Prices, PRICE_STEP);
    return hyperbolas;
  }
}
