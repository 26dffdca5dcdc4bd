/**
 * Gurny, Ortobelli Lozza and Giacometti (2013): assets are lognormal given a total variance that is positive stable,
 * of index alpha/2. Default is V_T < D. At alpha = 2 this is Merton's model.
 */
import { Estimate } from '../../estimate/estimate';
import { Window } from '../../estimate/window';
import { Random } from '../../math/random';
import { Vector } from '../../math/vector';
import { LevyModel } from '../levy/levy-model';
import { PathPlan } from '../model';
import { brownianPath, exponentiatePath } from '../paths';
import { StableExponent } from './exponent';
import { fitStable } from './fit';

export const SIGMA: i32 = 0;
export const ALPHA: i32 = 1;

/** The log of a positive stable number S with E exp(-s S) = exp(-s^index), by Kanter's representation. */
function logPositiveStable(index: f64, random: Random): f64 {
  const angle = Math.PI * random.uniform();
  const sine = Math.sin(angle);
  const rest = Math.sin((1.0 - index) * angle) / (sine * random.exponential());
  return Math.log(Math.sin(index * angle) / sine) + ((1.0 - index) / index) * Math.log(rest);
}


@final
export class Stable extends LevyModel {
  constructor(parameters: Vector, exponent: StableExponent = new StableExponent()) {
    super(parameters, exponent, exponent);
  }

  prepare(): void {
    (this.exponent as StableExponent).setParameters(this.parameters[SIGMA], this.parameters[ALPHA]);
  }

  volatilityPower(): f64 {
    return this.parameters[ALPHA];
  }

  scaleFor(multiple: f64): f64 {
    return Math.pow(multiple, 1.0 / this.parameters[ALPHA]);
  }

  simulatePath(plan: PathPlan, random: Random, path: Vector): i32 {
    if (this.parameters[ALPHA] == 2.0) {
      brownianPath(plan, this.parameters[SIGMA], random, path);
    } else {
      this.subordinatedLogPath(plan, random, path);
      exponentiatePath(plan, path);
    }
    return -1;
  }

  fit(window: Window, estimate: Estimate): i32 {
    return fitStable(this, window, estimate);
  }

  private subordinatedLogPath(plan: PathPlan, random: Random, path: Vector): void {
    const index = 0.5 * this.parameters[ALPHA];
    const scale = this.parameters[SIGMA] * Math.pow(plan.step, 0.5 / index);
    path[0] = 0.0;
    for (let i = 1; i <= plan.steps; i++) {
      const deviation = scale * Math.exp(0.5 * logPositiveStable(index, random));
      path[i] = path[i - 1] + plan.drift * plan.step + deviation * (random.normal() - 0.5 * deviation);
    }
  }
}
