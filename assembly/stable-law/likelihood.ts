import { newVector, Vector } from '../math/vector';
import { DensityGrid, LEAST_GRID_ALPHA } from './density-grid';
import { StableLaw } from './law';
import { ALPHA, BETA, LawObjective, LOCATION, LOG_SCALE } from './search';
import { Quantity, SortedValues } from './sorted-values';

/** The log density at each point of a sorted sample: from the FFT's grid where that serves, else from the integral. */
export class LawLikelihood extends LawObjective {
  private readonly law: StableLaw = new StableLaw();
  private readonly grid: DensityGrid = new DensityGrid(this.law);
  private readonly offGrid: SortedValues = new SortedValues(this.law, Quantity.LogDensity, this.sample.length);
  private readonly leftOver: Vector = newVector(this.sample.length);

  constructor(private readonly sample: Vector) {
    super(sample.length);
  }

  evaluate(point: Vector, logDensities: Vector, _nearby: bool): f64 {
    const hasGrid = point[ALPHA] >= LEAST_GRID_ALPHA;
    if (this.law.set(point[ALPHA], point[BETA]) && hasGrid) this.grid.tabulate();
    const inverseScale = Math.exp(-point[LOG_SCALE]);
    const leftOver = this.leftOver;
    let left = 0;
    for (let i = 0; i < this.termCount; i++) {
      const z = (this.sample[i] - point[LOCATION]) * inverseScale;
      logDensities[i] = hasGrid ? this.grid.logDensity(z) : NaN;
      if (isNaN(logDensities[i])) leftOver[left++] = z;
    }
    this.offGrid.replace(leftOver, left);
    let sum = 0.0;
    for (let i = 0, taken = 0; i < this.termCount; i++) {
      logDensities[i] = (isNaN(logDensities[i]) ? leftOver[taken++] : logDensities[i]) - point[LOG_SCALE];
      sum += logDensities[i];
    }
    return sum;
  }
}
