/** What is believed of one coordinate before the data are seen. */
export abstract class Prior {
  /** Up to a constant. */
  abstract logDensity(coordinate: f64): f64;

  /** Minus the second derivative of `logDensity`: the information that the prior adds. */
  abstract curvature(coordinate: f64): f64;
}


@final
export class NormalPrior extends Prior {
  constructor(
    private readonly centre: f64,
    private readonly deviation: f64,
  ) {
    super();
  }

  logDensity(coordinate: f64): f64 {
    const z = (coordinate - this.centre) / this.deviation;
    return -0.5 * z * z;
  }

  curvature(_coordinate: f64): f64 {
    return 1.0 / (this.deviation * this.deviation);
  }
}

/** The deviation of ln(asset volatility) above Merton's. */
const EXCESS_VOLATILITY_DEVIATION: f64 = 0.15;

/** Without this a geared firm can be read as assets below the debt with a large volatility. Less than Merton's is free. */
@final
export class VolatilityPrior {
  private isExceeded: bool = false;

  constructor(private readonly mertonSigma: f64) {}

  /** Many peaks lie close to the kink at Merton's volatility, so `nearby` stays on the side of the call before. */
  logDensity(volatility: f64, nearby: bool): f64 {
    const z = Math.log(volatility / this.mertonSigma) / EXCESS_VOLATILITY_DEVIATION;
    if (!nearby) this.isExceeded = !(z <= 0.0);
    return this.isExceeded ? -0.5 * z * z : 0.0;
  }
}
