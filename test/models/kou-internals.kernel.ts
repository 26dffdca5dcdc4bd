import { Claims } from '../../assembly/estimate/pricer';
import { fillHhRatios } from '../../assembly/math/hh';
import { INVERSE_ROOT_TWO_PI, normalCdf } from '../../assembly/math/normal';
import { cosPair, sinPair } from '../../assembly/math/sin-cos';
import { firstLane, newVector } from '../../assembly/math/vector';
import { NoiseLaw } from '../../assembly/models/kou/noise-law';
import { JumpProcess } from '../../assembly/models/kou/process';
import { StepDensity } from '../../assembly/models/kou/step-density';
import { PriceTransform } from '../../assembly/models/kou/transform';

const process = new JumpProcess();

export function setParameters(sigma: f64, lambda: f64, p: f64, eta1: f64, eta2: f64): void {
  process.read([sigma, lambda, p, eta1, eta2]);
}

export function hh(order: i32, x: f64): f64 {
  if (order < 0) return Math.exp(-0.5 * x * x);
  const ratios = newVector(order);
  fillHhRatios(x, order, ratios);
  let product = normalCdf(-x) / INVERSE_ROOT_TWO_PI;
  for (let i = 1; i <= order; i++) product *= ratios[i];
  return product;
}

export function sin(angle: f64): f64 {
  return firstLane(sinPair(f64x2.splat(angle)));
}

export function cos(angle: f64): f64 {
  return firstLane(cosPair(f64x2.splat(angle)));
}

export function seriesLogDensity(logReturn: f64, drift: f64, years: f64): f64 {
  const law = new NoiseLaw();
  law.reset(process, years);
  return law.logDensity(logReturn - (drift - process.compensator()) * years);
}

export function pairedLogDensity(logReturn: f64, drift: f64, years: f64): f64 {
  const levels = newVector(1).fill(logReturn - (drift - process.compensator()) * years);
  const densities = newVector(1);
  new StepDensity(1).fill(process, years, levels, 1, densities);
  return densities[0];
}

/** Equity over the discounted debt, or delta. NaN where the transform declines. */
export function transformed(x: f64, maturity: f64, wantsDelta: bool): f64 {
  const transform = new PriceTransform();
  const claims = new Claims();
  transform.reset(process, maturity);
  if (!transform.value(x, claims)) return NaN;
  return wantsDelta ? claims.delta : claims.equity;
}
