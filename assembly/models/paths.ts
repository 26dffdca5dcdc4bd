import { expPair, SMALL_EXPONENT, smallExpPair } from '../math/exp-log';
import { Random } from '../math/random';
import { firstLane, lanes, loadPair, multiplyAdd, secondLane, splatOnce, storePair, Vector } from '../math/vector';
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

/** Fills `path` with V of the same motion. A step's return is small, so compounding saves most of an exponential. */
export function brownianPath(plan: PathPlan, sigma: f64, random: Random, path: Vector): void {
  const steps = plan.steps;
  const trend = splatOnce((plan.drift - 0.5 * sigma * sigma) * plan.step);
  const deviation = splatOnce(sigma * Math.sqrt(plan.step));
  random.fillNormal(path, 1, steps + 1);
  path[steps + 1] = 0.0;
  let level = plan.asset;
  path[0] = level;
  for (let i = 1; i <= steps; i += 2) {
    const move = multiplyAdd(loadPair(path, i), deviation, trend);
    const isSmall = i64x2.all_true(f64x2.le(f64x2.abs(move), lanes(SMALL_EXPONENT)));
    const growth = isSmall ? smallExpPair(move) : expPair(move);
    path[i] = level * firstLane(growth);
    path[i + 1] = level *= firstLane(growth) * secondLane(growth);
  }
}

/** Turns ln(V/V_0) into V. */
export function exponentiatePath(plan: PathPlan, path: Vector): void {
  const asset = f64x2.splat(plan.asset);
  for (let i = 0, steps = plan.steps; i <= steps; i += 2)
    storePair(path, i, f64x2.mul(asset, expPair(loadPair(path, i))));
}
