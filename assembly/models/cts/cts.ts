/**
 * Mo (2016), part II: log assets move by jumps of size y at the rate c exp(-lambda |y|)/|y|^(1 + alpha), with one lambda
 * for each direction, and with the drift that makes discounted assets a martingale. Default is V_T < D.
 */
import { Estimate } from '../../estimate/estimate';
import { Window } from '../../estimate/window';
import { logGamma } from '../../math/gamma';
import { Random } from '../../math/random';
import { Vector } from '../../math/vector';
import { LevyModel } from '../levy/levy-model';
import { PathPlan } from '../model';
import { exponentiatePath } from '../paths';
import { CtsExponent } from './exponent';
import { fitCts } from './fit';
import { Quantiles } from './quantiles';

export const ALPHA: i32 = 0;
export const C: i32 = 1;
export const LAMBDA_PLUS: i32 = 2;
export const LAMBDA_MINUS: i32 = 3;


@final
export class Cts extends LevyModel {
  /** Shared by the paths of one call, which all have the same step. */
  private quantiles: Quantiles | null = null;

  constructor(parameters: Vector) {
    super(parameters, new CtsExponent(), new CtsExponent());
  }

  prepare(): void {
    const parameters = this.parameters;
    const below = parameters[LAMBDA_MINUS];
    const above = parameters[LAMBDA_PLUS] - 1.0;
    (this.exponent as CtsExponent).setParameters(parameters[ALPHA], parameters[C], below, above);
    (this.mirror as CtsExponent).setParameters(parameters[ALPHA], parameters[C], above, below);
  }

  /** The root of the second cumulant. */
  assetVolatility(_asset: f64): f64 {
    const parameters = this.parameters;
    const power = parameters[ALPHA] - 2.0;
    const tails = Math.pow(parameters[LAMBDA_PLUS], power) + Math.pow(parameters[LAMBDA_MINUS], power);
    return Math.sqrt(parameters[C] * Math.exp(logGamma(-power)) * tails);
  }

  volatilityPower(): f64 {
    return 2.0;
  }

  scaleFor(multiple: f64): f64 {
    return multiple;
  }

  simulatePath(plan: PathPlan, random: Random, path: Vector): i32 {
    let quantiles = this.quantiles;
    if (!quantiles) this.quantiles = quantiles = new Quantiles(this, plan.step);
    path[0] = 0.0;
    for (let i = 1; i <= plan.steps; i++)
      path[i] = path[i - 1] + plan.drift * plan.step + quantiles.at(random.uniform());
    exponentiatePath(plan, path);
    return -1;
  }

  fit(window: Window, estimate: Estimate): i32 {
    return fitCts(this, window, estimate);
  }
}
