import { Points } from './points';
import { Pricer, Terms } from './pricer';

/** A pricer that turns a whole window's equity into assets. */
export abstract class Invertible extends Pricer {
  /** Finds `x` and `logDelta` of every point, from the `x` that it holds. Override it with a vector form for speed. */
  invert(points: Points, exact: bool): bool {
    return invertEach(this, points, exact);
  }

  /** Whether e is the same function of x under both terms, in which case a search may interpolate it. */
  sharesPriceCurve(a: Terms, b: Terms): bool {
    return a.maturity == b.maturity;
  }
}

/** Inverts point after point. False if any fails. */
export function invertEach(model: Pricer, points: Points, exact: bool): bool {
  const inverter = points.inverter;
  for (let point = 0; point < points.count; point++) {
    points.readTerms(point, inverter.terms);
    if (!inverter.solve(model, points.equity[point], points.x[point], exact)) return false;
    points.x[point] = inverter.x;
    points.logDelta[point] = inverter.logDelta;
  }
  points.pad();
  return true;
}
