import { copyVector, newVector, Vector } from '../math/vector';
import { Maximizer } from './maximizer';
import { Equation, findRoot } from './root';

/** Half the 95% point of chi-square with one degree of freedom. */
export const PROFILE_DROP: f64 = 1.920729410347062;
/** A profile this far below the limit is not expected to come back above it. */
const HOPELESS: f64 = 15.0;
const STRIDES_ACROSS_BOX: i32 = 32;

/** The best point for one value of a coordinate, and the likelihood there. */
@final
export class Summit {
  constructor(
    readonly point: Vector,
    readonly value: f64,
  ) {}
}

/** The likelihood along one coordinate, maximised over the others. It moves the maximizer that it is given. */
@final
export class Profile extends Equation {
  private readonly start: Vector;

  constructor(
    private readonly maximizer: Maximizer,
    private readonly coordinate: i32,
    private readonly peak: Summit,
    /** Points already known on the profile. They reveal parts of the interval that lie beyond a narrow trough. */
    private readonly known: Summit[],
  ) {
    super();
    this.start = newVector(maximizer.likelihood.size);
  }

  /** Height above the limit of the 95% interval. */
  residual(position: f64): f64 {
    const maximizer = this.maximizer;
    const value = maximizer.climbHolding(this.start, this.coordinate, position);
    if (isFinite(value)) copyVector(this.start, maximizer.point, maximizer.likelihood.size);
    return value - this.peak.value + PROFILE_DROP;
  }

  /** The interval's outermost end on one side (-1 or 1). It is the box's edge if the data do not rule that out. */
  end(side: f64): f64 {
    const likelihood = this.maximizer.likelihood;
    const lower = likelihood.lower[this.coordinate];
    const upper = likelihood.upper[this.coordinate];
    const edge = side > 0.0 ? upper : lower;
    const stride = (side * (upper - lower)) / <f64>STRIDES_ACROSS_BOX;
    const from = this.outermostKnown(side);
    copyVector(this.start, from.point, likelihood.size);
    let position = from.point[this.coordinate];
    let height = from.value - this.peak.value + PROFILE_DROP;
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

  private outermostKnown(side: f64): Summit {
    let outermost = this.peak;
    for (let i = 0; i < this.known.length; i++) {
      const summit = this.known[i];
      const isBeyond = side * (summit.point[this.coordinate] - outermost.point[this.coordinate]) > 0.0;
      if (isBeyond && summit.value > this.peak.value - PROFILE_DROP) outermost = summit;
    }
    return outermost;
  }
}
