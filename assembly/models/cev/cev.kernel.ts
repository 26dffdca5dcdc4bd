import { Terms } from '../../estimate/pricer';
import { Vector } from '../../math/vector';
import { Model } from '../model';
import { register } from '../registry';
import { Valuer } from '../valuer';
import { Cev } from './cev';
import { FiniteDifferenceCev } from './finite-difference';

export * from '../exports';

register((parameters: Vector): Model => new Cev(parameters));

/** As `price`, with the default probabilities from Su's finite differences. */
export function priceByFiniteDifference(
  parameters: Vector,
  asset: f64,
  debt: f64,
  rate: f64,
  maturity: f64,
  drift: f64,
  out: Vector,
): void {
  const model = new FiniteDifferenceCev(parameters);
  model.anchorAt(asset);
  model.prepare();
  const terms = new Terms(debt, rate, maturity);
  new Valuer(model).write(terms.moneyness(asset), terms, drift, out, 0);
}
