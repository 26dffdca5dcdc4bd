/**
 * Su's default probability, from the backward equation by Crank and Nicolson's method. It is there for comparison:
 * its error is absolute, so it does not resolve small probabilities as the closed form does.
 *
 * In the forward value F = V exp(g (T - t))/D and on the clock of formulas.ts, the equation has no drift term:
 * u_t = s^2 F^(2 beta) u_FF/2 for t from 0 to 1. Nodes crowd round the debt, which lies midway between two of them.
 */
import { logComplement } from '../../math/exp-log';
import { clamp, newVector, Vector } from '../../math/vector';
import { DefaultRisk, Terms } from '../model';
import { Cev } from './cev';

const NODES: i32 = 1600;
const STEPS: i32 = 400;
/** These first steps are taken as implicit half-steps, which damp the ripples from the jump at the debt. */
const DAMPED_STEPS: i32 = 2;
/** How far the grid reaches past the firm on either side, in ln F. */
const MARGIN: f64 = 25.0;
/** Caps the diffusion of a step, for far nodes at which it would overflow. */
const STIFFEST: f64 = 1e12;

/** The grid, on which ln F = width sinh(position), and the tridiagonal system of half a step on it. */
@final
class BackwardEquation {
  readonly values: Vector = newVector(NODES);
  private readonly spacing: f64;
  /** Per node, after elimination: the weights of its own old value, of the node below and of the node above. */
  private readonly own: Vector = newVector(NODES);
  private readonly below: Vector = newVector(NODES);
  private readonly above: Vector = newVector(NODES);
  private readonly sweep: Vector = newVector(NODES);

  constructor(
    private readonly width: f64,
    reach: f64,
  ) {
    this.spacing = (2.0 * Math.asinh(reach / width)) / <f64>NODES;
  }

  /** u is held at the lowest node, where F is all but zero, and is flat at the highest. `variance` is s^2. */
  discretise(variance: f64, power: f64): void {
    this.own[0] = 1.0;
    for (let node = 1; node < NODES; node++) {
      const logForward = this.logForward(node);
      const down = -Math.expm1(this.logForward(node - 1) - logForward);
      const up = Math.expm1(this.logForward(node + 1) - logForward);
      const diffusion = (0.5 * variance * Math.exp(-power * logForward)) / (<f64>STEPS * (down + up));
      const fromBelow = min(diffusion / down, STIFFEST);
      const fromAbove = node < NODES - 1 ? (fromBelow * down) / up : 0.0;
      const inverse = 1.0 / (1.0 + fromBelow * (1.0 - this.above[node - 1]) + fromAbove);
      this.own[node] = inverse;
      this.below[node] = fromBelow * inverse;
      this.above[node] = fromAbove * inverse;
    }
  }

  /** An implicit half-step; carried on as far again, it is a whole step of Crank and Nicolson. */
  advance(isWhole: bool): void {
    const values = this.values;
    const sweep = this.sweep;
    let carried = 0.0;
    for (let node = 0; node < NODES; node++) {
      sweep[node] = carried = this.own[node] * values[node] + this.below[node] * carried;
    }
    for (let node = NODES - 1; node >= 0; node--) {
      carried = sweep[node] + this.above[node] * carried;
      values[node] = isWhole ? 2.0 * carried - values[node] : carried;
    }
  }

  /** By the parabola through the three nearest nodes. */
  valueAt(logForward: f64): f64 {
    const position = Math.asinh(logForward / this.width) / this.spacing + 0.5 * <f64>(NODES - 1);
    const node = <i32>clamp(nearest(position), 1.0, <f64>(NODES - 2));
    const offset = position - <f64>node;
    const values = this.values;
    const bend = values[node + 1] - 2.0 * values[node] + values[node - 1];
    return values[node] + 0.5 * offset * (values[node + 1] - values[node - 1] + offset * bend);
  }

  private logForward(node: i32): f64 {
    return this.width * Math.sinh(this.spacing * (<f64>node - 0.5 * <f64>(NODES - 1)));
  }
}


@final
export class FiniteDifferenceCev extends Cev {
  defaultRisk(x: f64, terms: Terms, growth: f64, risk: DefaultRisk): void {
    const logForward = x + (growth - terms.rate) * terms.maturity;
    const variance = Math.exp(this.logVariance(x, terms, growth) + this.power * logForward);
    const equation = new BackwardEquation(Math.sqrt(min(variance, 1.0)), abs(logForward) + MARGIN);
    equation.discretise(variance, this.power);

    // The side of the debt that the firm is not on has the smaller chance, so that is the one solved for.
    const isSolvent = logForward > 0.0;
    equation.values.fill(1.0, isSolvent ? 0 : NODES / 2, isSolvent ? NODES / 2 : NODES);
    for (let step = -DAMPED_STEPS; step < STEPS; step++) equation.advance(step >= DAMPED_STEPS);
    const logChance = Math.log(clamp(equation.valueAt(logForward), 0.0, 1.0));
    if (isSolvent) risk.setLogTails(logChance, logComplement(logChance));
    else risk.setLogTails(logComplement(logChance), logChance);
  }
}
