import { Claims } from '../../estimate/pricer';
import { expPair } from '../../math/exp-log';
import { cosPair, sinPair } from '../../math/sin-cos';
import {
  firstLane,
  loadPair,
  multiplyAdd,
  newVector,
  secondLane,
  splatOnce,
  storePair,
  sumLanes,
  Vector,
} from '../../math/vector';
import { JumpProcess } from './process';

/** Options worth less than exp(-TAIL_DEPTH), and waves weaker than exp(-WAVE_DEPTH), are left out. */
const TAIL_DEPTH: f64 = 30.0;
const WAVE_DEPTH: f64 = 28.0;
const MAX_WAVES: i32 = 2048;
/** The error is absolute, a few roundings of the period. Equity below this share of the period is not trusted. */
const LEAST_EQUITY: f64 = 1e-5;

/**
 * Equity and delta from the characteristic function f of the log-return, for inverting many prices at little cost.
 * Debt is worth exp(x/2)/pi times the integral over u > 0 of Re[exp(iux) f(u - i/2)]/(u^2 + 1/4) (Lewis's formula).
 *
 * The midpoint rule adds copies of the answer, shifted in x by multiples of 2 pi/spacing. With a period that spans
 * all x at which an option has time value, the copies are intrinsic values and are removed in closed form.
 */
@final
export class PriceTransform {
  /** Per wave: its complex amplitude. */
  private readonly real: Vector = newVector(MAX_WAVES);
  private readonly imaginary: Vector = newVector(MAX_WAVES);
  /** Zero if too many are needed. */
  private waveCount: i32 = 0;
  private spacing: f64 = NaN;
  private lowest: f64 = NaN;
  private highest: f64 = NaN;
  /** tanh(period/4), which sums the copies. */
  private copies: f64 = NaN;

  reset(process: JumpProcess, maturity: f64): void {
    this.lowest = -reach(process, maturity, 1.0);
    this.highest = reach(process, maturity, -1.0);
    const period = this.highest - this.lowest;
    this.spacing = (2.0 * Math.PI) / period;
    this.copies = Math.tanh(0.25 * period);
    this.waveCount = this.fillWaves(process, maturity);
  }

  /** Sets equity, delta and its growth. False if they would not be accurate. */
  value(x: f64, claims: Claims): bool {
    if (x >= this.highest) {
      claims.equity = Math.expm1(x);
      claims.delta = 1.0;
      claims.deltaGrowth = 0.0;
      return true;
    }
    if (!(x > this.lowest) || this.waveCount == 0) return false;
    const spacing = this.spacing;
    let u = f64x2(0.5 * spacing, 1.5 * spacing);
    const stride = splatOnce(2.0 * spacing);
    let cos = cosPair(f64x2.mul(u, f64x2.splat(x)));
    let sin = sinPair(f64x2.mul(u, f64x2.splat(x)));
    // The angles of the first two waves add up to the turn from one pair to the next.
    const turnCos = splatOnce(firstLane(cos) * secondLane(cos) - firstLane(sin) * secondLane(sin));
    const turnSin = splatOnce(firstLane(sin) * secondLane(cos) + firstLane(cos) * secondLane(sin));
    let sums = f64x2.splat(0.0);
    let falls = sums;
    let bends = sums;
    for (let wave = 0, count = this.waveCount; wave < count; wave += 2) {
      const real = loadPair(this.real, wave);
      const imaginary = loadPair(this.imaginary, wave);
      const height = f64x2.sub(f64x2.mul(real, cos), f64x2.mul(imaginary, sin));
      sums = f64x2.add(sums, height);
      bends = multiplyAdd(f64x2.mul(u, u), height, bends);
      falls = multiplyAdd(u, multiplyAdd(real, sin, f64x2.mul(imaginary, cos)), falls);
      const nextCos = f64x2.sub(f64x2.mul(cos, turnCos), f64x2.mul(sin, turnSin));
      sin = multiplyAdd(sin, turnCos, f64x2.mul(cos, turnSin));
      cos = nextCos;
      u = f64x2.add(u, stride);
    }
    const sum = sumLanes(sums);
    const rootExcess = Math.expm1(0.5 * x);
    const root = 1.0 + rootExcess;
    claims.equity = 0.5 * (rootExcess * (1.0 + root) + (1.0 + root * root) * this.copies) - root * sum;
    claims.delta = 0.5 * (1.0 + this.copies) - (0.5 * sum - sumLanes(falls)) / root;
    if (!(claims.equity > LEAST_EQUITY * min(this.highest - this.lowest, 1.0))) return false;
    claims.deltaGrowth = (sumLanes(bends) + 0.25 * sum) / (root * claims.delta);
    return true;
  }

  /** ln f(u - i/2) is -T (u^2 + 1/4) times the cumulant factor at 1/2 + iu. Returns the number of waves. */
  private fillWaves(process: JumpProcess, maturity: f64): i32 {
    const spacing = this.spacing;
    const diffusion = splatOnce(-0.5 * process.sigma * process.sigma * maturity);
    const upWeight = splatOnce((-process.upRate * maturity) / (process.etaUp - 1.0));
    const downWeight = splatOnce((-process.downRate * maturity) / (process.etaDown + 1.0));
    const upPole = f64x2.splat(process.etaUp - 0.5);
    const downPole = f64x2.splat(process.etaDown + 0.5);
    for (let wave = 0; wave < MAX_WAVES; wave += 2) {
      const u = f64x2.mul(f64x2(<f64>wave + 0.5, <f64>wave + 1.5), f64x2.splat(spacing));
      const square = f64x2.mul(u, u);
      const norm = f64x2.add(square, f64x2.splat(0.25));
      const up = f64x2.div(upWeight, multiplyAdd(upPole, upPole, square));
      const down = f64x2.div(downWeight, multiplyAdd(downPole, downPole, square));
      const logSize = f64x2.mul(norm, multiplyAdd(up, upPole, multiplyAdd(down, downPole, diffusion)));
      const angle = f64x2.mul(f64x2.mul(norm, u), f64x2.sub(up, down));
      const size = f64x2.mul(expPair(logSize), f64x2.div(f64x2.splat(spacing / Math.PI), norm));
      storePair(this.real, wave, f64x2.mul(size, cosPair(angle)));
      storePair(this.imaginary, wave, f64x2.mul(size, sinPair(angle)));
      if (secondLane(logSize) < -WAVE_DEPTH) return wave + 2;
    }
    return 0;
  }
}

/** The |x| beyond which a call (side 1) or a put (side -1) is negligible, by the best of a few Chernoff bounds. */
function reach(process: JumpProcess, maturity: f64, side: f64): f64 {
  const pole = side > 0.0 ? process.etaUp - 0.5 : process.etaDown + 0.5;
  const steepest = min(Math.sqrt((2.0 * TAIL_DEPTH) / (process.variance() * maturity)), 0.92 * pole);
  let shortest = Infinity;
  for (let share = 1.0; share > 0.5; share -= 0.2) {
    const decay = max(share * steepest, 0.5);
    const cumulant = maturity * (decay * decay - 0.25) * process.cumulantFactor(0.5 + side * decay);
    shortest = min(shortest, (TAIL_DEPTH + cumulant) / decay);
  }
  return shortest;
}
