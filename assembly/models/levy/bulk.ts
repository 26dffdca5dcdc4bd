import { Window } from '../../estimate/window';
import { newVector, Vector } from '../../math/vector';

const ROUNDS: i32 = 8;
/** Stale prices would shrink the scale to nothing, so its square stays above this share of the variance. */
const LEAST_SHARE: f64 = 1e-4;
/** A normal law's deviation over its scale as a t(4). */
const NORMAL_RATIO: f64 = 1.2;

/** The volatility and the yearly centre of the bulk of some returns, which a crash does not move: a fit of Student's t(4). */
@final
export class Bulk {
  volatility: f64 = NaN;
  centre: f64 = 0.0;

  static ofEquity(window: Window): Bulk {
    const returns = newVector(window.linkCount);
    for (let link = 0, step = 0; link < window.linkCount; link++) {
      if (window.weight[link] != 0.0) returns[link] = window.series.logReturn(step++);
    }
    return new Bulk(window, returns);
  }

  constructor(window: Window, returns: Vector) {
    let variance = Infinity;
    let leastVariance = 0.0;
    for (let round = 0; round <= ROUNDS; round++) {
      let years = 0.0;
      let surprises = 0.0;
      let squares = 0.0;
      for (let link = 0; link < window.linkCount; link++) {
        const step = window.step[link];
        const surprise = returns[link] - this.centre * step;
        const square = (surprise * surprise) / step;
        const weight = (5.0 * window.weight[link]) / (4.0 + square / variance);
        years += weight * step;
        surprises += weight * surprise;
        squares += weight * square;
      }
      this.centre += surprises / years;
      variance = max(squares / <f64>window.returnCount, leastVariance);
      if (round == 0) leastVariance = LEAST_SHARE * variance;
    }
    this.volatility = NORMAL_RATIO * Math.sqrt(variance);
  }
}
