/**
 * Constant elasticity of variance (Shih 2005; Su): dV = mu V dt + sigma(V) V dW, absorbed at zero, with the local
 * volatility sigma(V) = sigma (V/referenceAsset)^(beta - 1). Default is V_T < D.
 */
import { GreekSlot } from '../../../src/core/kernel/protocol';
import { Estimate } from '../../estimate/estimate';
import { Claims, DefaultRisk, Terms } from '../../estimate/pricer';
import { Window } from '../../estimate/window';
import { expExcess } from '../../math/exp-remainders';
import { Random } from '../../math/random';
import { Vector } from '../../math/vector';
import { Model, PathPlan } from '../model';
import { exponentiatePath } from '../paths';
import { besselPower, logVarianceByClock, TerminalLaw } from './formulas';
import { fitByLikelihood } from './likelihood-fit';
import { besselLogPath } from './paths';
import { fitToQuarters } from './quarter-fit';

/** Positions in `parameters`. */
export const SIGMA: i32 = 0;
export const BETA: i32 = 1;
export const REFERENCE_ASSET: i32 = 2;

/** In the order of the table of models. */
const enum Method {
  Mle,
  EquivalentVol,
  VolRegression,
}

/** Without a reference asset value the model floats: sigma is the local volatility at whatever V is being priced. */
export class Cev extends Model {
  /** c = 2(1 - beta). */
  power: f64 = NaN;
  private readonly law: TerminalLaw = new TerminalLaw();

  prepare(): void {
    this.power = besselPower(this.parameters[BETA]);
  }

  anchorAt(asset: f64): void {
    if (this.floats()) this.parameters[REFERENCE_ASSET] = asset;
  }

  assetVolatility(asset: f64): f64 {
    return this.parameters[SIGMA] * Math.pow(asset / this.parameters[REFERENCE_ASSET], -0.5 * this.power);
  }

  value(x: f64, terms: Terms, claims: Claims): void {
    this.law.place(this.power, this.logVariance(x, terms, terms.rate), x);
    this.law.fillClaims(claims);
    if (this.floats()) claims.delta = this.law.deltaAtFixedVolatility();
    else if (this.takesHalleySteps) claims.deltaGrowth = this.law.scaledGamma() / claims.delta;
  }

  valueForSearch(x: f64, terms: Terms, claims: Claims): void {
    this.law.setCoarse(this.takesHalleySteps);
    this.value(x, terms, claims);
    this.law.setCoarse(false);
  }

  defaultRisk(x: f64, terms: Terms, growth: f64, risk: DefaultRisk): void {
    this.law.place(this.power, this.logVariance(x, terms, growth), x + (growth - terms.rate) * terms.maturity);
    this.law.fillRisk(risk);
  }

  /** The whole curve of local volatility stays where it is when V moves, and scales with sigma. */
  greeks(asset: f64, terms: Terms, greeks: Vector): void {
    const law = this.law;
    const maturity = terms.maturity;
    const x = terms.moneyness(asset);
    const logVariance = this.logVariance(x, terms, terms.rate);
    law.place(this.power, logVariance, x);
    const convexity = asset * law.scaledGamma();
    const repayment = terms.discountedDebt() * law.survival();
    const exponent = this.power * terms.rate * maturity;
    const volatility = this.assetVolatility(asset);
    const decay = 0.5 * volatility * volatility * convexity * Math.exp(-exponent);
    greeks[GreekSlot.Delta] = law.delta();
    greeks[GreekSlot.Gamma] = law.scaledGamma() / asset;
    greeks[GreekSlot.Vega] = (Math.exp(logVariance) * convexity) / this.parameters[SIGMA];
    greeks[GreekSlot.Theta] = -terms.rate * repayment - decay;
    greeks[GreekSlot.Rho] = maturity * (repayment - decay * this.power * maturity * expExcess(exponent));
  }

  simulatePath(plan: PathPlan, random: Random, path: Vector): i32 {
    const absorbedAt = besselLogPath(plan, this.power, this.assetVolatility(plan.asset), random, path);
    exponentiatePath(plan, path);
    return absorbedAt;
  }

  fit(window: Window, estimate: Estimate): i32 {
    const isAnchored = !this.floats();
    const outcome =
      estimate.method == Method.Mle
        ? fitByLikelihood(this, window, estimate)
        : fitToQuarters(this, window, estimate.method == Method.VolRegression, estimate);
    // The two differ only by the rounding of two inversions.
    if (!isAnchored) this.parameters[REFERENCE_ASSET] = window.lastAsset();
    return outcome;
  }

  /** The scale of the process enters through Z, and the rate through the clock. */
  sharesPriceCurve(a: Terms, b: Terms): bool {
    return a.debt == b.debt && a.rate == b.rate && a.maturity == b.maturity;
  }

  /** Sets the reference to the last row's asset value, found with sigma as the local volatility there. False if none is. */
  anchorAtLastRow(window: Window): bool {
    this.parameters[REFERENCE_ASSET] = NaN;
    this.prepare();
    this.anchorAt(window.lastTerms.discountedDebt() * Math.exp(window.points.solve(this, window.linkCount, true)));
    return !this.floats();
  }

  /** Describes the same process by its local volatility at another asset value. */
  moveReference(asset: f64): void {
    this.parameters[SIGMA] = this.assetVolatility(asset);
    this.parameters[REFERENCE_ASSET] = asset;
  }

  /** ln(sigma(V)^2 tau). */
  logVariance(x: f64, terms: Terms, growth: f64): f64 {
    const atReference = logVarianceByClock(this.parameters[SIGMA], this.power, growth, terms.maturity);
    if (this.floats()) return atReference;
    const logAsset = x + Math.log(terms.debt / this.parameters[REFERENCE_ASSET]) - terms.rate * terms.maturity;
    return atReference - this.power * logAsset;
  }

  private floats(): bool {
    return isNaN(this.parameters[REFERENCE_ASSET]);
  }
}
