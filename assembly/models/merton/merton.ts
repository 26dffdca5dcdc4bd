import { GreekSlot } from '../../../src/core/kernel/protocol';
import { Estimate } from '../../estimate/estimate';
import { Claims, DefaultRisk, Terms } from '../../estimate/pricer';
import { Window } from '../../estimate/window';
import { normalCdf, normalPdf } from '../../math/normal';
import { Random } from '../../math/random';
import { newZeros, Vector } from '../../math/vector';
import { Model, PathPlan } from '../model';
import { brownianPath } from '../paths';
import { mertonClaims, mertonDistance, mertonEquity, mertonLogDebtValue } from './formulas';
import { fitMerton } from './methods';


@final
export class Merton extends Model {
  value(x: f64, terms: Terms, claims: Claims): void {
    const s = this.parameters[0] * Math.sqrt(terms.maturity);
    mertonClaims(x, s, claims);
    if (this.takesHalleySteps) claims.deltaGrowth = normalPdf(x / s + 0.5 * s) / (s * claims.delta);
  }

  logTinyDebtValue(x: f64, terms: Terms): f64 {
    return mertonLogDebtValue(x, this.parameters[0] * Math.sqrt(terms.maturity));
  }

  equity(x: f64, terms: Terms, claims: Claims): void {
    mertonEquity(x, this.parameters[0] * Math.sqrt(terms.maturity), claims);
  }

  defaultRisk(x: f64, terms: Terms, growth: f64, risk: DefaultRisk): void {
    const s = this.parameters[0] * Math.sqrt(terms.maturity);
    risk.dd = mertonDistance(x + (growth - terms.rate) * terms.maturity, s);
    risk.pd = normalCdf(-risk.dd);
  }

  greeks(asset: f64, terms: Terms, greeks: Vector): void {
    const sigma = this.parameters[0];
    const rootMaturity = Math.sqrt(terms.maturity);
    const s = sigma * rootMaturity;
    const d1 = terms.moneyness(asset) / s + 0.5 * s;
    const density = normalPdf(d1);
    const repayment = terms.discountedDebt() * normalCdf(d1 - s);
    greeks[GreekSlot.Delta] = normalCdf(d1);
    greeks[GreekSlot.Gamma] = density / (asset * s);
    greeks[GreekSlot.Vega] = asset * density * rootMaturity;
    greeks[GreekSlot.Theta] = (-0.5 * asset * density * sigma) / rootMaturity - terms.rate * repayment;
    greeks[GreekSlot.Rho] = terms.maturity * repayment;
  }

  simulatePath(plan: PathPlan, random: Random, path: Vector): i32 {
    brownianPath(plan, this.parameters[0], random, path);
    return -1;
  }

  fit(window: Window, estimate: Estimate): i32 {
    return fitMerton(this, window, estimate);
  }
}

export function mertonAt(sigma: f64): Merton {
  const parameters = newZeros(1);
  parameters[0] = sigma;
  return new Merton(parameters);
}
