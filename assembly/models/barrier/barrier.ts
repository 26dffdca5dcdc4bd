/**
 * Chou & Wang (2006): assets follow dV = mu V dt + sigma V dW, and the firm defaults when V first touches
 * H = barrierRatio D, or at maturity if V_T < D.
 */
import { GreekSlot } from '../../../src/core/kernel/protocol';
import { Estimate } from '../../estimate/estimate';
import { Points } from '../../estimate/points';
import { Claims, DefaultRisk, Terms } from '../../estimate/pricer';
import { Window } from '../../estimate/window';
import { Random } from '../../math/random';
import { Vector } from '../../math/vector';
import { equitySlope, RATE } from '../differences';
import { Model, PathPlan } from '../model';
import { brownianLogPath, exponentiatePath } from '../paths';
import { DownAndOut } from './down-and-out';
import { fitBarrier } from './fit';
import { logFailure, logSurvival } from './passage';
import { invertBarrierPairs } from './vector-inversion';

export const SIGMA: i32 = 0;
export const RATIO: i32 = 1;
const REBATE: i32 = 2;

/** Stands in for no barrier, and keeps its log finite. */
const LEAST_RATIO: f64 = 1e-100;
/** A bridge less likely than exp(-40) to touch the barrier draws no random number. */
export const NEGLIGIBLE_CROSSING: f64 = -40.0;


@final
export class Barrier extends Model {
  logRatio: f64 = NaN;
  private rebate: f64 = 0.0;
  private readonly option: DownAndOut = new DownAndOut();

  prepare(): void {
    this.logRatio = Math.log(max(this.parameters[RATIO], LEAST_RATIO));
    this.rebate = this.parameters[REBATE] > 0.0 ? this.parameters[REBATE] : 0.0;
  }

  /** ln(V/H). */
  height(x: f64, terms: Terms): f64 {
    return x - (this.logRatio + terms.rate * terms.maturity);
  }

  value(x: f64, terms: Terms, claims: Claims): void {
    const rebate = this.rebate > 0.0 ? this.rebate / terms.discountedDebt() : 0.0;
    if (this.height(x, terms) > 0.0) {
      this.option.value(x, terms, this.parameters[SIGMA], this.logRatio, rebate, claims);
      return;
    }
    claims.equity = rebate;
    claims.debtValue = Math.exp(x) - rebate;
    claims.loss = 1.0 - claims.debtValue;
    claims.delta = 0.0;
  }

  defaultRisk(x: f64, terms: Terms, growth: f64, risk: DefaultRisk): void {
    const height = this.height(x, terms);
    if (!(height > 0.0)) {
      risk.setLogTails(0.0, -Infinity);
      risk.firstPassage = 1.0;
      return;
    }
    const s = this.parameters[SIGMA] * Math.sqrt(terms.maturity);
    const trend = growth * terms.maturity - 0.5 * s * s;
    const margin = max(-this.logRatio, 0.0);
    risk.setLogTails(logFailure(height, margin, trend, s), logSurvival(height, margin, trend, s));
    risk.firstPassage = margin == 0.0 ? risk.pd : min(Math.exp(logFailure(height, 0.0, trend, s)), risk.pd);
  }

  greeks(asset: f64, terms: Terms, greeks: Vector): void {
    const x = terms.moneyness(asset);
    if (!(this.height(x, terms) > 0.0)) return;
    const sigma = this.parameters[SIGMA];
    const claims = new Claims();
    this.value(x, terms, claims);
    const convexity = this.option.convexity;
    const borrowed = asset * claims.delta - terms.discountedDebt() * claims.equity;
    greeks[GreekSlot.Delta] = claims.delta;
    greeks[GreekSlot.Gamma] = convexity / asset;
    greeks[GreekSlot.Theta] = -terms.rate * borrowed - 0.5 * sigma * sigma * asset * convexity;
    greeks[GreekSlot.Vega] = equitySlope(this, asset, terms, SIGMA, 1e-4 * sigma);
    greeks[GreekSlot.Rho] = equitySlope(this, asset, terms, RATE, 1e-3 * min(sigma, 0.1) * sigma);
  }

  /** Between steps a path is a Brownian bridge, which touches the barrier with chance exp(-2 u u'/(sigma^2 h)). */
  simulatePath(plan: PathPlan, random: Random, path: Vector): i32 {
    const sigma = this.parameters[SIGMA];
    const barrier = this.parameters[RATIO] * plan.debt;
    const start = Math.log(plan.asset / barrier);
    const factor = -2.0 / (sigma * sigma * plan.step);
    brownianLogPath(plan, sigma, random, path);
    let hit = start > 0.0 ? -1 : 0;
    for (let i = 1, steps = plan.steps; i <= steps && hit < 0; i++) {
      const logChance = factor * (start + path[i - 1]) * (start + path[i]);
      if (logChance > NEGLIGIBLE_CROSSING && logChance > -random.exponential()) hit = i;
    }
    exponentiatePath(plan, path);
    if (hit >= 0) path.fill(min(barrier, plan.asset), hit);
    return hit;
  }

  fit(window: Window, estimate: Estimate): i32 {
    return fitBarrier(this, window, estimate);
  }

  lowestMoneyness(equity: f64, terms: Terms): f64 {
    const barrier = this.logRatio + terms.rate * terms.maturity;
    return this.rebate > 0.0 ? barrier : max(barrier, Math.log(equity));
  }

  /** Creditors get at most Z, or H now, or H at maturity. */
  highestMoneyness(equity: f64, terms: Terms): f64 {
    return Math.log(equity + Math.exp(max(0.0, this.logRatio + max(terms.rate * terms.maturity, 0.0))));
  }

  invert(points: Points, exact: bool): bool {
    if (this.rebate == 0.0 && invertBarrierPairs(points, this.parameters[SIGMA], this.logRatio)) return true;
    return super.invert(points, exact);
  }

  sharesPriceCurve(a: Terms, b: Terms): bool {
    return a.maturity == b.maturity && a.rate == b.rate && (a.debt == b.debt || !(this.parameters[REBATE] > 0.0));
  }
}
