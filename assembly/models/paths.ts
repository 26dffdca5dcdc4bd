import { expPair } from '../math/exp-log';
import { Random } from '../math/random';
import { loadPair, storePair, Vector } from '../math/vector';
import { PathPlan } from './model';

/** Fills `path` with ln(V/V_0) of a geometric Brownian motion. */
export function brownianLogPath(plan: PathPlan, sigma: f64, random: Random, path: Vector): void {
  const trend = (plan.drift - 0.5 * sigma * sigma) * plan.step;
  const deviation = sigma * Math.sqrt(plan.step);
  random.fillNormal(path, 1, plan.steps + 1);
  let level = 0.0;
  path[0] = level;
  for (let i = 1, steps = plan.steps; i <= steps; i++) {
    level += trend + deviation * path[i];
    path[i] = level;
  }
}

/** Turns ln(V/V_0) into V. */
export function exponentiatePath(plan: PathPlan, path: Vector): void {
  const asset = f64x2.splat(plan.asset);
  for (let i = 0, steps = plan.steps; i <= steps; i += 2)
    storePair(path, i, f64x2.mul(asset, expPair(loadPair(path, i))));
}
