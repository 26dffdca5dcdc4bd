/**
 * The log density on an even grid, by one FFT of the characteristic function. The transform gives the sum of f over all
 * shifts by its period, and with tails this heavy the shifted images matter. Their sum is smooth, so it is measured
 * against the integral at a few grid points, interpolated and subtracted. Unlike a tail series, that holds at alpha = 1.
 */
import { logPair } from '../math/exp-log';
import { Fft } from '../math/fft';
import { loadPair, multiplyAdd, newVector, storePair, Vector } from '../math/vector';
import { StableLaw } from './law';
import { excessOverOne } from './side';

/** Below this alpha the peak is too sharp for the grid. */
export const LEAST_GRID_ALPHA: f64 = 0.9;

const SIZE: i32 = 2048;
const SPACING: f64 = 0.05;
const PERIOD: f64 = SPACING * SIZE;
/** Grid points kept on each side of 0. */
const REACH: i32 = 480;
const IMAGE_NODES: i32 = 10;
/** The characteristic function is negligible where u^alpha exceeds this. */
const LAST_DECAY: f64 = 36.0;
/** The grid's absolute error would show in a density below this. */
const LEAST_DENSITY: f64 = 1e-6;


@final
export class DensityGrid {
  private readonly fft: Fft = new Fft(SIZE);
  private readonly logFrequencies: Vector = newVector(SIZE / 2);
  /** The grid points nearest to Chebyshev's nodes, and the images' divided differences on them. */
  private readonly nodes: Vector = newVector(IMAGE_NODES);
  private readonly differences: Vector = newVector(IMAGE_NODES);
  /** From -REACH to REACH; NaN where the density is too small. */
  private readonly values: Vector = newVector(2 * REACH + 1);

  constructor(private readonly law: StableLaw) {
    for (let j = 1; j < SIZE / 2; j++) this.logFrequencies[j] = Math.log((2.0 * Math.PI * j) / PERIOD);
    for (let j = 0; j < IMAGE_NODES; j++)
      this.nodes[j] = nearest(Math.cos((Math.PI * (j + 0.5)) / IMAGE_NODES) * REACH);
  }

  /** For the law's present parameters. */
  tabulate(): void {
    this.transform();
    const values = this.values;
    for (let k = -REACH; k <= REACH; k++) values[k + REACH] = this.fft.real[k & (SIZE - 1)];
    this.measureImages();
    for (let k = -REACH; k <= REACH; k += 2) {
      const density = f64x2.sub(loadPair(values, k + REACH), this.imagesAt(f64x2(k, k + 1)));
      const isTrusted = f64x2.gt(density, f64x2.splat(LEAST_DENSITY));
      storePair(values, k + REACH, v128.bitselect(logPair(density), f64x2.splat(NaN), isTrusted));
    }
  }

  /** By Everett's formula through six points. NaN where the grid has no answer. */
  logDensity(x: f64): f64 {
    const position = x * (1.0 / SPACING) + REACH;
    if (!(position >= 2.0 && position < 2 * REACH - 2)) return NaN;
    const cell = <i32>position;
    const share = position - cell;
    return this.everettTerm(cell, 1.0 - share) + this.everettTerm(cell + 1, share);
  }


  @inline
  private everettTerm(at: i32, t: f64): f64 {
    const values = this.values;
    const centre = values[at];
    const inner = values[at - 1] + values[at + 1];
    const second = inner - 2.0 * centre;
    const fourth = values[at - 2] + values[at + 2] - 4.0 * inner + 6.0 * centre;
    return t * (centre + (t * t - 1.0) * (1.0 / 6.0) * (second + (t * t - 4.0) * 0.05 * fourth));
  }

  /** The negative frequencies are conjugates, so the positive ones count twice and the real part is the result. */
  private transform(): void {
    const fft = this.fft;
    const excess = excessOverOne(this.law.alpha);
    fft.clear();
    fft.put(0, 1.0 / PERIOD, 0.0);
    for (let j = 1; j < SIZE / 2; j++) {
      const u = (2.0 * Math.PI * j) / PERIOD;
      const powerLessU = u * Math.expm1(excess * this.logFrequencies[j]);
      if (u + powerLessU > LAST_DECAY) break;
      const size = (2.0 / PERIOD) * Math.exp(-u - powerLessU);
      const phase = -this.law.zeta * powerLessU;
      fft.put(j, size * Math.cos(phase), size * Math.sin(phase));
    }
    fft.transform();
  }

  private measureImages(): void {
    const nodes = this.nodes;
    const differences = this.differences;
    for (let j = 0; j < IMAGE_NODES; j++) {
      this.law.evaluate(nodes[j] * SPACING);
      differences[j] = this.values[<i32>nodes[j] + REACH] - Math.exp(this.law.logDensity);
    }
    for (let order = 1; order < IMAGE_NODES; order++) {
      for (let j = IMAGE_NODES - 1; j >= order; j--) {
        differences[j] = (differences[j] - differences[j - 1]) / (nodes[j] - nodes[j - order]);
      }
    }
  }


  @inline
  private imagesAt(gridPoints: v128): v128 {
    let sum = f64x2.splat(0.0);
    for (let j = IMAGE_NODES - 1; j >= 0; j--) {
      sum = multiplyAdd(sum, f64x2.sub(gridPoints, f64x2.splat(this.nodes[j])), f64x2.splat(this.differences[j]));
    }
    return sum;
  }
}
