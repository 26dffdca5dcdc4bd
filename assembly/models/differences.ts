/** Greeks by central differences of fourth order, for models that have no closed form of them. */
import { Claims, Terms } from '../estimate/pricer';
import { Model } from './model';

/** What is varied: a parameter's position, or one of these. */
export const RATE: i32 = -1;
export const MATURITY: i32 = -2;

/**
 * The slope of equity, in money, with the asset value held. A safe firm's equity is V - Z plus a tiny put,
 * which a difference of equities would lose, so there the put is differenced and the rest is exact.
 */
export function equitySlope(model: Model, asset: f64, terms: Terms, varied: i32, step: f64): f64 {
  const claims = new Claims();
  model.value(terms.moneyness(asset), terms, claims);
  const viaPut = abs(claims.loss) < claims.equity;
  const original = varied < 0 ? NaN : model.parameters[varied];
  const moved = new Terms(terms.debt, terms.rate, terms.maturity);
  let sum = 0.0;
  for (let multiple = -2; multiple <= 2; multiple++) {
    if (multiple == 0) continue;
    const shift = <f64>multiple * step;
    if (varied == RATE) moved.rate = terms.rate + shift;
    else if (varied == MATURITY) moved.maturity = terms.maturity + shift;
    else setParameter(model, varied, original + shift);
    model.value(moved.moneyness(asset), moved, claims);
    const weight = abs(multiple) == 1 ? 8.0 * <f64>multiple : -0.5 * <f64>multiple;
    sum += weight * moved.discountedDebt() * (viaPut ? claims.loss : claims.equity);
  }
  if (varied >= 0) setParameter(model, varied, original);
  const forwardSlope = varied == RATE ? terms.maturity : varied == MATURITY ? terms.rate : 0.0;
  return sum / (12.0 * step) + (viaPut ? forwardSlope * terms.discountedDebt() : 0.0);
}

function setParameter(model: Model, position: i32, value: f64): void {
  model.parameters[position] = value;
  model.prepare();
}
