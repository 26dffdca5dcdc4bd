import { drawGamma } from '../../math/gamma-draw';
import { Random } from '../../math/random';
import { Vector } from '../../math/vector';
import { PathPlan } from '../model';
import { varianceClock } from './formulas';

/**
 * Fills `path` with ln(V/V_0), drawn exactly at any step. Returns the step of absorption at zero, or -1.
 *
 * A step takes X of formulas.ts to half a noncentral chi-square draw of two degrees of freedom, and a gamma draw of
 * shape 1/|c| does the rest. For beta above 1 it is added afterwards. Below 1 it is taken from X beforehand, and the
 * firm is absorbed if nothing is left (Makarov & Glew 2010).
 */
export function besselLogPath(plan: PathPlan, power: f64, volatility: f64, random: Random, path: Vector): i32 {
  const shape = 1.0 / abs(power);
  const trend = plan.drift * plan.step;
  const growth = Math.exp(power * trend);
  let start = 2.0 / (power * power * volatility * volatility * varianceClock(power, plan.drift, plan.step));
  let level = 0.0;
  path[0] = level;
  for (let i = 1, steps = plan.steps; i <= steps; i++) {
    const gamma = drawGamma(random, shape);
    const centre = power > 0.0 ? start - gamma : start;
    if (centre <= 0.0) {
      path.fill(-Infinity, i, steps + 1);
      return i;
    }
    const along = random.normal();
    const across = random.normal();
    // Near beta = 1, X is huge and barely moves, so the move is kept apart from it.
    const move = Math.sqrt(2.0 * centre) * along + 0.5 * (along * along + across * across) - copysign(gamma, power);
    level += trend + Math.log1p(max(move / start, f64.EPSILON - 1.0)) / power;
    start = max(start + move, f64.EPSILON * start) * growth;
    path[i] = level;
  }
  return -1;
}
