import { Axis, EquityLikelihood } from '../../estimate/equity-likelihood';
import { Window } from '../../estimate/window';
import { BLOCK, NODE_COUNT } from '../../math/chebyshev';
import { newVector, Vector } from '../../math/vector';
import { MertonStart } from '../merton/start';
import { BulkDensity, LEAST_BULK } from './bulk-density';
import { Kou } from './kou';
import { StepDensity } from './step-density';

/** Steps that differ by less than this share are one length, told apart only by the rounding of their times. */
const SAME_STEP: f64 = 1e-9;

/** The returns are taken in runs of one step length, since the weights of the density depend on it. */
@final
export class KouLikelihood extends EquityLikelihood {
  private readonly density: StepDensity;
  /** The links that are returns, run after run, and where each run ends. */
  private readonly links: StaticArray<i32>;
  private readonly runEnds: i32[] = new Array<i32>();
  /** Per run: what interpolates its densities in a search, if anything does. */
  private readonly bulks: (BulkDensity | null)[] = [];
  /** Of one run. */
  private readonly noise: Vector;
  private readonly noiseDensities: Vector;

  constructor(model: Kou, window: Window, axes: StaticArray<Axis>, merton: MertonStart) {
    super(model, window, axes, merton.sigma, merton.drift);
    this.links = new StaticArray<i32>(window.returnCount);
    this.density = new StepDensity(window.returnCount + NODE_COUNT);
    this.noise = newVector(window.returnCount);
    this.noiseDensities = newVector(window.returnCount + BLOCK);
    this.groupLinks();
  }

  takeShortcuts(): void {
    super.takeShortcuts();
    for (let run = 0, from = 0; run < this.runEnds.length; from = this.runEnds[run++]) {
      const count = this.runEnds[run] - from;
      if (count >= LEAST_BULK) this.bulks[run] = new BulkDensity(this.density, count);
    }
  }

  logDensities(densities: Vector, nearby: bool): f64 {
    const process = (this.model as Kou).process;
    const pace = this.drift - process.compensator();
    const returns = this.returns;
    const links = this.links;
    const noise = this.noise;
    const noiseDensities = this.noiseDensities;
    for (let run = 0, from = 0; run < this.runEnds.length; from = this.runEnds[run++]) {
      const count = this.runEnds[run] - from;
      const step = this.window.step[links[from]];
      for (let i = 0; i < count; i++) noise[i] = returns[links[from + i]] - pace * step;
      const bulk = this.bulks[run];
      if (bulk && !this.exact) bulk.fill(process, step, noise, nearby, noiseDensities);
      else this.density.fill(process, step, noise, count, noiseDensities);
      for (let i = 0; i < count; i++) densities[links[from + i]] = noiseDensities[i];
    }
    return 0.0;
  }

  private groupLinks(): void {
    const window = this.window;
    const isGrouped = new StaticArray<bool>(window.linkCount);
    let count = 0;
    for (let first = 0; first < window.linkCount; first++) {
      if (isGrouped[first] || window.weight[first] == 0.0) continue;
      for (let link = first; link < window.linkCount; link++) {
        const isSame = abs(window.step[link] - window.step[first]) < SAME_STEP * window.step[first];
        if (!isSame || isGrouped[link] || window.weight[link] == 0.0) continue;
        isGrouped[link] = true;
        this.links[count++] = link;
      }
      this.runEnds.push(count);
      this.bulks.push(null);
    }
  }
}
