import { newVector, Vector } from '../math/vector';

/** A log-likelihood over a box. Scale the coordinates so that a move of 1 is a large but sane one. */
export abstract class Likelihood {
  readonly lower: Vector = newVector(this.size);
  /** A coordinate whose bounds are equal is held. */
  readonly upper: Vector = newVector(this.size);
  /** Whether it has no flat ridge, so that a search may trust its quadratic model and save evaluations. */
  isWellCurved: bool = false;

  constructor(
    readonly size: i32,
    readonly termCount: i32,
  ) {}

  setBounds(coordinate: i32, lower: f64, upper: f64): void {
    this.lower[coordinate] = lower;
    this.upper[coordinate] = upper;
  }

  /**
   * The total at `point`; NaN or -Infinity where there is none. `terms` receives each observation's share, from which
   * the first curvature is estimated. `nearby` marks a finite difference around the last point that was not nearby:
   * such a call must not change grids or series lengths, as a jump of 1e-9 would spoil the derivative.
   */
  abstract evaluate(point: Vector, terms: Vector, nearby: bool): f64;

  /** The curvature, along one coordinate, of any part of the total that the terms leave out. */
  priorCurvature(_point: Vector, _coordinate: i32): f64 {
    return 0.0;
  }
}
