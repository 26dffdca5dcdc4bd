import { copyVector, newVector, Vector } from '../math/vector';
import { Maximizer } from './maximizer';
import { Equation, findRoot } from './root';

/** Half the 95% point of chi-square with one degree of freedom. */
export const PROFILE_DROP: f64 = 1.920729410347062;
/** A profile this far below the limit is not expected to come back above it. */
const HOPELESS: f64 = 15.0;
const STRIDES_ACROSS_BOX: i32 = 32;

/** The likelihood along one coordinate, maximised over the others. It moves the maximizer that it is given. */
@final
export class Profile extends Equation {
  private readonly start: Vector;

  constructor(
    private readonly maximizer: Maximizer,
    private readonly coordinate: i32,
    private readonly peak: Vector,
    private readonly peakValue: f64,
  ) {
    super();
    this.start = newVector(maximizer.likelihood.size);
  }

  /** Height above the limit of the 95% interval. */
  residual(position: f64): f64 {
    const maximizer = this.maximizer;
    const likelihood = maximizer.likelihood;
    const lower = likelihood.lower[this.coordinate];
    const upper = likelihood.upper[this.coordinate];
    likelihood.lower[this.coordinate] = likelihood.upper[this.coordinate] = position;
    maximizer.climb(this.start, 1e-5);
    likelihood.lower[this.coordinate] = lower;
    likelihood.upper[this.coordinate] = upper;
    if (!isFinite(maximizer.value)) return -Infinity;
    copyVector(this.start, maximizer.point, likelihood.size);
    return maximizer.value - this.peakValue + PROFILE_DROP;
  }

  /** The interval's outermost end on one side (-1 or 1). It is the box's edge if the data do not rule that out. */
  end(side: f64): f64 {
    const likelihood = this.maximizer.likelihood;
    const lower = likelihood.lower[this.coordinate];
    const upper = likelihood.upper[this.coordinate];
    const edge = side > 0.0 ? upper : lower;
    const stride = (side * (upper - lower)) / <f64>STRIDES_ACROSS_BOX;
    copyVector(this.start, this.peak, likelihood.size);
    let position = this.peak[this.coordinate];
    let height = PROFILE_DROP;
    let end = position;
    for (let count = 0; count <= STRIDES_ACROSS_BOX && position != edge && height > -HOPELESS; count++) {
      const next = side * (edge - position) > abs(stride) ? position + stride : edge;
      const nextHeight = this.residual(next);
      if (nextHeight >= 0.0) end = next;
      else if (height >= 0.0) end = findRoot(this, position, height, next, nextHeight, 1e-4);
      position = next;
      height = nextHeight;
    }
    return end;
  }
}
