import { Axis, EquityLikelihood } from '../../estimate/equity-likelihood';
import { MertonStart } from '../../estimate/merton-start';
import { Window } from '../../estimate/window';
import { newVector, Vector } from '../../math/vector';
import { LevyModel } from './levy-model';
import { StepDensities } from './step-densities';

/** The volatility and drift of the bulk of Merton's returns, which a crash does not move: those of Student's t(4). */
@final
export class Bulk {
  volatility: f64;
  drift: f64;

  constructor(
    readonly window: Window,
    readonly merton: MertonStart,
  ) {
    const returns = newVector(window.linkCount);
    window.fillReturns(returns);
    let variance = merton.sigma * merton.sigma;
    let pace = merton.drift - 0.5 * variance;
    for (let round = 0; round < 8; round++) {
      let years = 0.0;
      let surprises = 0.0;
      let squares = 0.0;
      for (let link = 0; link < window.linkCount; link++) {
        const step = window.step[link];
        const surprise = returns[link] - pace * step;
        const square = (surprise * surprise) / step;
        const weight = (5.0 * window.weight[link]) / (4.0 + square / variance);
        years += weight * step;
        surprises += weight * surprise;
        squares += weight * square;
      }
      pace += surprises / years;
      variance = max(squares / <f64>window.returnCount, 1e-4 * merton.sigma * merton.sigma);
    }
    // A normal law's deviation is about 1.2 times its scale as a t(4).
    this.volatility = 1.2 * Math.sqrt(variance);
    this.drift = pace + 0.5 * variance;
  }

  /** For the axis that `LevyLikelihood` puts in place of the scale. */
  volatilityAxis(): Axis {
    const axis = Axis.logarithmic(0.02 * this.volatility, 50.0 * max(this.volatility, this.merton.sigma));
    axis.widestError = 1.0;
    return axis;
  }
}

/**
 * The scale parameter lies on a long ridge with those of the shape. So its axis is the volatility of the normal law
 * whose characteristic function matches the model's at the frequency of a usual return, which the data pin by itself.
 */
export abstract class LevyLikelihood extends EquityLikelihood {
  private readonly densities: StepDensities;
  private readonly frequency: f64;

  constructor(
    model: LevyModel,
    axes: StaticArray<Axis>,
    private readonly scaleAxis: i32,
    bulk: Bulk,
  ) {
    super(model, bulk.window, axes, bulk.merton.sigma, bulk.merton.drift);
    const densities = new StepDensities(model, bulk.window);
    this.densities = densities;
    this.frequency = 1.0 / (bulk.volatility * Math.sqrt(densities.usualStep));
  }

  /** The scale parameter at which kappa is `multiple` times what it is at a scale of 1. */
  abstract scaleFor(multiple: f64): f64;

  logDensities(densities: Vector, nearby: bool): f64 {
    this.densities.fill(this.returns, this.drift, nearby, this.exact, densities);
    return 0.0;
  }

  toParameters(): void {
    if (this.isFixed(this.scaleAxis)) return;
    const model = this.model as LevyModel;
    const width = model.parameters[this.scaleAxis] * this.frequency;
    model.parameters[this.scaleAxis] = 1.0;
    model.prepare();
    model.parameters[this.scaleAxis] = this.scaleFor((0.5 * width * width) / model.exponent.fall(this.frequency));
  }
}
