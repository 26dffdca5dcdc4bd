import { expPair, logPair } from '../../math/exp-log';
import { normalPdfPair, scaledCdfPair } from '../../math/normal';
import { firstLane, lanes, loadPair, multiplyAdd, newVector, secondLane, storePair, Vector } from '../../math/vector';
import { JumpSide } from './jump-side';
import { NoiseLaw } from './noise-law';
import { JumpProcess } from './process';

const TOLERANCE: f64 = 1e-13;
const MAX_ORDER: i32 = 64;
/** The forward Hh recurrence multiplies rounding by about exp(2 sqrt(y))/50, with y = c (c - z) times expected jumps. */
const STABLE_REACH: f64 = 30.0;
/** Below this, a part of the density may have underflowed. */
const LEAST_DENSITY: usize = memory.data<f64>([1e-200]);

/** The log density of many steps of one length, two at a time. What that cannot do safely goes to `NoiseLaw`. */
@final
export class StepDensity {
  private readonly law: NoiseLaw = new NoiseLaw();
  /** Per side: eta w_(i+1)/i!, the factor of i! h_i. */
  private readonly upFactors: Vector = newVector(MAX_ORDER);
  private readonly downFactors: Vector = newVector(MAX_ORDER);

  /** Writes the log density of the noise at `levels`, from position `from` to before `to`. It may write at `to`. */
  fill(process: JumpProcess, years: f64, levels: Vector, from: i32, to: i32, densities: Vector): void {
    const law = this.law;
    law.reset(process, years);
    let lowest = 0.0;
    let highest = 0.0;
    for (let i = from; i < to; i++) {
      if (levels[i] < lowest) lowest = levels[i];
      if (levels[i] > highest) highest = levels[i];
    }
    const upOrder = law.up.countTerms(highest / law.deviation, TOLERANCE, false);
    const order = max(upOrder, law.down.countTerms(-lowest / law.deviation, TOLERANCE, false));
    if (order > MAX_ORDER) {
      for (let i = from; i < to; i++) densities[i] = law.logDensity(levels[i]);
      return;
    }
    fillFactors(law.up, process.etaUp, order, this.upFactors);
    fillFactors(law.down, process.etaDown, order, this.downFactors);
    this.fillPairs(order, levels, from, to, densities);
  }

  private fillPairs(order: i32, levels: Vector, from: i32, to: i32, densities: Vector): void {
    const law = this.law;
    const precision = f64x2.splat(1.0 / law.deviation);
    const noJump = f64x2.splat(Math.exp(law.logNoJump) / law.deviation);
    const upSteepness = f64x2.splat(law.up.steepness);
    const downSteepness = f64x2.splat(law.down.steepness);
    const leastZ = f64x2.splat(stableFrom(law.up));
    const largestZ = f64x2.splat(-stableFrom(law.down));
    for (let i = from; i < to; i += 2) {
      const level = loadPair(levels, i);
      const z = f64x2.mul(level, precision);
      const normal = normalPdfPair(z);
      // The exponential counts only on the side to which z points.
      const c = v128.bitselect(upSteepness, downSteepness, f64x2.gt(z, f64x2.splat(0.0)));
      const exponential = expPair(f64x2.mul(c, f64x2.sub(f64x2.mul(c, f64x2.splat(0.5)), f64x2.abs(z))));
      const up = sumSide(this.upFactors, order, upSteepness, z, exponential, normal);
      const down = sumSide(this.downFactors, order, downSteepness, f64x2.neg(z), exponential, normal);
      const density = multiplyAdd(noJump, normal, f64x2.add(up, down));
      const isStable = v128.and(f64x2.gt(z, leastZ), f64x2.lt(z, largestZ));
      if (i64x2.all_true(v128.and(isStable, f64x2.gt(density, lanes(LEAST_DENSITY))))) {
        storePair(densities, i, logPair(density));
      } else {
        densities[i] = law.logDensity(firstLane(level));
        if (i + 1 < to) densities[i + 1] = law.logDensity(secondLane(level));
      }
    }
  }
}

function fillFactors(side: JumpSide, eta: f64, order: i32, factors: Vector): void {
  const net = side.net;
  net.extendTo(order);
  factors[0] = eta * Math.exp(net.logFirst);
  for (let i = 1; i < order; i++) factors[i] = net.expected > 0.0 ? (factors[i - 1] * net.ratios[i]) / <f64>i : 0.0;
}

/** The least z at which the forward recurrence holds. */
function stableFrom(side: JumpSide): f64 {
  return side.steepness - STABLE_REACH / (side.net.expected * side.steepness);
}

/** The sum of factors times y_i = i! h_i, where y_(i+1) = i c^2 y_(i-1) + c (z - c) y_i. */
@inline
function sumSide(factors: Vector, order: i32, c: v128, z: v128, exponential: v128, normal: v128): v128 {
  const gap = f64x2.sub(z, c);
  const pull = f64x2.mul(c, gap);
  const square = f64x2.mul(c, c);
  let term = scaledCdfPair(gap, exponential, normal);
  let carried = f64x2.mul(c, normal);
  let multiple = square;
  let sum = f64x2.mul(term, f64x2.splat(factors[0]));
  for (let i = 1; i < order; i++) {
    const next = multiplyAdd(pull, term, carried);
    carried = f64x2.mul(multiple, term);
    multiple = f64x2.add(multiple, square);
    term = next;
    sum = multiplyAdd(term, f64x2.splat(factors[i]), sum);
  }
  return sum;
}
