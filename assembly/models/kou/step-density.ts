import { expPair, logPair } from '../../math/exp-log';
import { normalPdfPair, scaledCdfPair } from '../../math/normal';
import {
  firstLane,
  HALF,
  lanes,
  loadPair,
  multiplyAdd,
  newVector,
  secondLane,
  splatOnce,
  storePair,
  Vector,
} from '../../math/vector';
import { JumpSide } from './jump-side';
import { NoiseLaw } from './noise-law';
import { JumpProcess } from './process';

const TOLERANCE: f64 = 1e-11;
const MAX_ORDER: i32 = 64;
/** The forward Hh recurrence multiplies rounding by about exp(2 sqrt(y))/50, with y = c (c - z) times expected jumps. */
const STABLE_REACH: f64 = 30.0;
/** Below this, a part of the density may have underflowed. */
const LEAST_DENSITY: usize = memory.data<f64>([1e-200]);

/**
 * The log density of many steps of one length, two at a time. What that cannot do safely goes to `NoiseLaw`.
 * The work is split into short loops, because the processor then overlaps neighbouring pairs.
 */
@final
export class StepDensity {
  private readonly law: NoiseLaw = new NoiseLaw();
  /** Per side and order i, a pair: eta w_(i+1)/i!, and (i + 1) c^2. */
  private readonly upFactors: Vector = newVector(2 * MAX_ORDER);
  private readonly downFactors: Vector = newVector(2 * MAX_ORDER);
  /** Per step: the level in deviations, n(z), and h_0 of each side. */
  private readonly z: Vector = newVector(this.capacity);
  private readonly normal: Vector = newVector(this.capacity);
  private readonly upStart: Vector = newVector(this.capacity);
  private readonly downStart: Vector = newVector(this.capacity);

  constructor(private readonly capacity: i32) {}

  /** Writes the log density of the noise at each of `count` levels, which it pads to a whole pair. */
  fill(process: JumpProcess, years: f64, levels: Vector, count: i32, densities: Vector): void {
    const law = this.law;
    law.reset(process, years);
    levels[count] = levels[count - 1];
    const order = this.standardise(levels, count);
    if (order > MAX_ORDER) {
      for (let i = 0; i < count; i++) densities[i] = law.logDensity(levels[i]);
      return;
    }
    fillFactors(law.up, process.etaUp, order, this.upFactors);
    fillFactors(law.down, process.etaDown, order, this.downFactors);
    this.fillStarts(count);
    this.sumSeries(order, count, densities);
    this.takeLogs(levels, count, densities);
  }

  /** Sets `z` and `normal`, and returns the number of terms that the farthest levels need. */
  private standardise(levels: Vector, count: i32): i32 {
    const precision = splatOnce(1.0 / this.law.deviation);
    let lowest = f64x2.splat(0.0);
    let highest = lowest;
    for (let i = 0; i < count; i += 2) {
      const z = f64x2.mul(loadPair(levels, i), precision);
      storePair(this.z, i, z);
      storePair(this.normal, i, normalPdfPair(z));
      lowest = f64x2.pmin(lowest, z);
      highest = f64x2.pmax(highest, z);
    }
    const upOrder = this.law.up.countTerms(max(firstLane(highest), secondLane(highest)), TOLERANCE, false);
    return max(upOrder, this.law.down.countTerms(-min(firstLane(lowest), secondLane(lowest)), TOLERANCE, false));
  }

  /** h_0 = exp(c^2/2 - c z) N(z - c). The exponential counts only where z > c, so one serves both sides. */
  private fillStarts(count: i32): void {
    const up = f64x2.splat(this.law.up.steepness);
    const down = f64x2.splat(this.law.down.steepness);
    for (let i = 0; i < count; i += 2) {
      const z = loadPair(this.z, i);
      const c = v128.bitselect(up, down, f64x2.gt(z, f64x2.splat(0.0)));
      storePair(this.downStart, i, expPair(f64x2.mul(c, f64x2.sub(f64x2.mul(c, lanes(HALF)), f64x2.abs(z)))));
    }
    for (let i = 0; i < count; i += 2) {
      const z = loadPair(this.z, i);
      const exponential = loadPair(this.downStart, i);
      const normal = loadPair(this.normal, i);
      storePair(this.upStart, i, scaledCdfPair(f64x2.sub(z, up), exponential, normal));
      storePair(this.downStart, i, scaledCdfPair(f64x2.sub(f64x2.neg(z), down), exponential, normal));
    }
  }

  /** On each side y_i = i! h_i follows y_(i+1) = c (z - c) y_i + i c^2 y_(i-1), with c n(z) as the first carry. */
  private sumSeries(order: i32, count: i32, densities: Vector): void {
    const law = this.law;
    const noJump = splatOnce(Math.exp(law.logNoJump) / law.deviation);
    const up = f64x2.splat(law.up.steepness);
    const down = f64x2.splat(law.down.steepness);
    const upFactors = this.upFactors;
    const downFactors = this.downFactors;
    for (let i = 0; i < count; i += 2) {
      const z = loadPair(this.z, i);
      const normal = loadPair(this.normal, i);
      const upPull = f64x2.mul(up, f64x2.sub(z, up));
      const downPull = f64x2.mul(down, f64x2.sub(f64x2.neg(z), down));
      let upTerm = loadPair(this.upStart, i);
      let downTerm = loadPair(this.downStart, i);
      let upCarry = f64x2.mul(up, normal);
      let downCarry = f64x2.mul(down, normal);
      let sum = f64x2.mul(noJump, normal);
      for (let at = 0; at < 2 * order; at += 2) {
        const upPart = f64x2.mul(upTerm, f64x2.splat(upFactors[at]));
        sum = f64x2.add(sum, multiplyAdd(downTerm, f64x2.splat(downFactors[at]), upPart));
        const nextUp = multiplyAdd(upPull, upTerm, upCarry);
        const nextDown = multiplyAdd(downPull, downTerm, downCarry);
        upCarry = f64x2.mul(upTerm, f64x2.splat(upFactors[at + 1]));
        downCarry = f64x2.mul(downTerm, f64x2.splat(downFactors[at + 1]));
        upTerm = nextUp;
        downTerm = nextDown;
      }
      storePair(densities, i, sum);
    }
  }

  private takeLogs(levels: Vector, count: i32, densities: Vector): void {
    const law = this.law;
    const leastZ = splatOnce(stableFrom(law.up));
    const largestZ = splatOnce(-stableFrom(law.down));
    for (let i = 0; i < count; i += 2) {
      const z = loadPair(this.z, i);
      const density = loadPair(densities, i);
      storePair(densities, i, logPair(density));
      const isStable = v128.and(f64x2.gt(z, leastZ), f64x2.lt(z, largestZ));
      if (i64x2.all_true(v128.and(isStable, f64x2.gt(density, lanes(LEAST_DENSITY))))) continue;
      for (let lane = i; lane < min(i + 2, count); lane++) densities[lane] = law.logDensity(levels[lane]);
    }
  }
}

function fillFactors(side: JumpSide, eta: f64, order: i32, factors: Vector): void {
  const net = side.net;
  net.extendTo(order);
  let factor = eta * Math.exp(net.logFirst);
  for (let i = 0; i < order; i++) {
    factors[2 * i] = factor;
    factors[2 * i + 1] = <f64>(i + 1) * side.steepness * side.steepness;
    if (factor > 0.0) factor *= net.ratios[i + 1] / <f64>(i + 1);
  }
}

/** The least z at which the forward recurrence holds. */
function stableFrom(side: JumpSide): f64 {
  return side.steepness - STABLE_REACH / (side.net.expected * side.steepness);
}
