/**
 * Su's default probability, from the backward equation by Crank and Nicolson's method. It is there for comparison:
 * its error is absolute, so it does not resolve small probabilities as the closed form does.
 *
 * In the forward value F = V exp(g (T - t))/D and on the clock of formulas.ts, the equation has no drift term:
 * u_t = s^2 F^(2 beta) u_FF/2 for t from 0 to 1. Nodes crowd round the debt, which lies midway between two of them.
 */
import { DefaultRisk, Terms } from '../../estimate/pricer';
import { logComplement } from '../../math/exp-log';
import { clamp, newVector, Vector } from '../../math/vector';
import { Cev } from './cev';

const NODES: i32 = 1600;
const NODES_PER_STEP: i32 = 4;
/** These first steps are taken as implicit half-steps, which damp the ripples from the jump at the debt. */
const DAMPED_STEPS: i32 = 2;
/** How far the grid reaches past the firm on either side, in ln F. */
const MARGIN: f64 = 25.0;
/** Of ln u. Beyond this the grids are too coarse for the error to follow any order. */
const LARGEST_CORRECTION: f64 = 3.0;
/** Caps the diffusion of a step, for far nodes at which it would overflow. */
const STIFFEST: f64 = 1e12;

/** The grid, on which ln F = width sinh(position), and the tridiagonal system of half a step on it. */
@final
class BackwardEquation {
  private readonly spacing: f64;
  private readonly values: Vector = newVector(this.nodes);
  /** Per node, after elimination: the weights of its own old value, of the node below and of the node above. */
  private readonly own: Vector = newVector(this.nodes);
  private readonly below: Vector = newVector(this.nodes);
  private readonly above: Vector = newVector(this.nodes);
  private readonly sweep: Vector = newVector(this.nodes);

  constructor(
    private readonly nodes: i32,
    private readonly width: f64,
    private readonly firmLogForward: f64,
  ) {
    this.spacing = (2.0 * Math.asinh((abs(firmLogForward) + MARGIN) / width)) / <f64>nodes;
  }

  /** The log of the chance that the firm ends on the other side of the debt. `variance` is s^2. */
  solve(variance: f64, power: f64): f64 {
    const steps = this.nodes / NODES_PER_STEP;
    this.discretise(variance / <f64>steps, power);
    const first = this.firmLogForward > 0.0 ? 0 : this.nodes / 2;
    this.values.fill(1.0, first, first + this.nodes / 2);
    for (let step = -DAMPED_STEPS; step < steps; step++) this.advance(step >= DAMPED_STEPS);
    return Math.log(clamp(this.valueAtFirm(), 0.0, 1.0));
  }

  /** u is held at the lowest node, where F is all but zero, and is flat at the highest. */
  private discretise(stepVariance: f64, power: f64): void {
    this.own[0] = 1.0;
    for (let node = 1; node < this.nodes; node++) {
      const logForward = this.logForward(node);
      const down = -Math.expm1(this.logForward(node - 1) - logForward);
      const up = Math.expm1(this.logForward(node + 1) - logForward);
      const diffusion = (0.5 * stepVariance * Math.exp(-power * logForward)) / (down + up);
      const fromBelow = min(diffusion / down, STIFFEST);
      const fromAbove = node < this.nodes - 1 ? (fromBelow * down) / up : 0.0;
      const inverse = 1.0 / (1.0 + fromBelow * (1.0 - this.above[node - 1]) + fromAbove);
      this.own[node] = inverse;
      this.below[node] = fromBelow * inverse;
      this.above[node] = fromAbove * inverse;
    }
  }

  /** An implicit half-step; carried on as far again, it is a whole step of Crank and Nicolson. */
  private advance(isWhole: bool): void {
    const values = this.values;
    const sweep = this.sweep;
    let carried = 0.0;
    for (let node = 0; node < this.nodes; node++) {
      sweep[node] = carried = this.own[node] * values[node] + this.below[node] * carried;
    }
    for (let node = this.nodes - 1; node >= 0; node--) {
      carried = sweep[node] + this.above[node] * carried;
      values[node] = isWhole ? 2.0 * carried - values[node] : carried;
    }
  }

  /** By the parabola through the three nearest nodes. */
  private valueAtFirm(): f64 {
    const position = Math.asinh(this.firmLogForward / this.width) / this.spacing + 0.5 * <f64>(this.nodes - 1);
    const node = <i32>clamp(nearest(position), 1.0, <f64>(this.nodes - 2));
    const offset = position - <f64>node;
    const values = this.values;
    const bend = values[node + 1] - 2.0 * values[node] + values[node - 1];
    return values[node] + 0.5 * offset * (values[node + 1] - values[node - 1] + offset * bend);
  }

  private logForward(node: i32): f64 {
    return this.width * Math.sinh(this.spacing * (<f64>node - 0.5 * <f64>(this.nodes - 1)));
  }
}


@final
export class FiniteDifferenceCev extends Cev {
  defaultRisk(x: f64, terms: Terms, growth: f64, risk: DefaultRisk): void {
    const logForward = x + (growth - terms.rate) * terms.maturity;
    const variance = Math.exp(this.logVariance(x, terms, growth) + this.power * logForward);
    const width = Math.sqrt(min(variance, 1.0));
    const fine = new BackwardEquation(NODES, width, logForward).solve(variance, this.power);
    const coarse = new BackwardEquation(NODES / 2, width, logForward).solve(variance, this.power);
    // The scheme is of second order, so the two grids show most of the error that is left (Richardson).
    const correction = (fine - coarse) / 3.0;
    const logChance = abs(correction) < LARGEST_CORRECTION ? min(fine + correction, 0.0) : fine;
    if (logForward > 0.0) risk.setLogTails(logChance, logComplement(logChance));
    else risk.setLogTails(logComplement(logChance), logChance);
  }
}
