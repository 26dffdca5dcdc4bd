import { Axis, EquityLikelihood } from '../../estimate/equity-likelihood';
import { MertonStart } from '../../estimate/merton-start';
import { Window } from '../../estimate/window';
import { newVector, Vector } from '../../math/vector';
import { Kou } from './kou';
import { logPrior } from './prior';
import { StepDensity } from './step-density';

/** Steps that differ by less than this share are one length, told apart only by the rounding of their times. */
const SAME_STEP: f64 = 1e-9;

/** The returns are taken in runs of one step length, since the weights of the density depend on it. */
@final
export class KouLikelihood extends EquityLikelihood {
  private readonly density: StepDensity = new StepDensity();
  /** The links that are returns, run after run, and where each run ends. */
  private readonly links: i32[] = new Array<i32>();
  private readonly runEnds: i32[] = new Array<i32>();
  /** In the order of `links`. */
  private readonly noise: Vector;
  private readonly noiseDensities: Vector;
  private readonly mertonSigma: f64;
  private readonly usesPenalty: bool;

  constructor(model: Kou, window: Window, axes: StaticArray<Axis>, merton: MertonStart, usesPenalty: bool) {
    super(model, window, axes, merton.sigma, merton.drift);
    this.mertonSigma = merton.sigma;
    this.usesPenalty = usesPenalty;
    this.noise = newVector(window.returnCount);
    this.noiseDensities = newVector(window.returnCount);
    this.groupLinks();
  }

  logDensities(densities: Vector, _nearby: bool): f64 {
    const process = (this.model as Kou).process;
    const pace = this.drift - process.compensator();
    const step = this.window.step;
    const links = this.links;
    const count = links.length;
    for (let i = 0; i < count; i++) this.noise[i] = this.returns[links[i]] - pace * step[links[i]];
    for (let run = 0, from = 0; run < this.runEnds.length; from = this.runEnds[run++]) {
      this.density.fill(process, step[links[from]], this.noise, from, this.runEnds[run], this.noiseDensities);
    }
    for (let i = 0; i < count; i++) densities[links[i]] = this.noiseDensities[i];
    return 0.0;
  }

  logPenalty(): f64 {
    return this.usesPenalty ? logPrior(this.model.parameters, this.fixed, this.mertonSigma) : 0.0;
  }

  private groupLinks(): void {
    const window = this.window;
    const isGrouped = new StaticArray<bool>(window.linkCount);
    for (let first = 0; first < window.linkCount; first++) {
      if (isGrouped[first] || window.weight[first] == 0.0) continue;
      for (let link = first; link < window.linkCount; link++) {
        const isSame = abs(window.step[link] - window.step[first]) < SAME_STEP * window.step[first];
        if (!isSame || isGrouped[link] || window.weight[link] == 0.0) continue;
        isGrouped[link] = true;
        this.links.push(link);
      }
      this.runEnds.push(this.links.length);
    }
  }
}
