import { Terms } from '../../estimate/pricer';
import { Vector } from '../../math/vector';
import { register } from '../registry';
import { Valuer } from '../valuer';
import { Cev } from './cev';
import { FiniteDifferenceCev } from './finite-difference';

export * from '../exports';

register<Cev>();

/** As `price`, with the default probabilities from Su's finite differences. */
export function priceByFiniteDifference(parameters: Vector, asset: f64, terms: Terms, drift: f64): Vector {
  const model = new FiniteDifferenceCev(parameters);
  model.anchorAt(asset);
  model.prepare();
  return new Valuer(model).price(asset, terms, drift);
}
