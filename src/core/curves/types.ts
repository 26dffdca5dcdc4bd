/** Rates, spreads and hazards are continuously compounded decimals, time is in years, and dynamics are risk-neutral. */
import type { ModelName, Numbers, Params } from '../models/types.js';

/** dx = speed (mean - x) dt + sigma dW in Vasicek's model; CIR multiplies sigma by sqrt(x). */
export interface MeanReverting {
  initial: number;
  speed: number;
  mean: number;
  sigma: number;
}

/** The variance is sigma1^2 + sigma2^2 x, and exponential jumps of mean `jumpMean` come `jumpRate` times a year. */
export interface AffineJump extends Omit<MeanReverting, 'sigma'> {
  sigma1: number;
  sigma2: number;
  jumpRate: number;
  jumpMean: number;
}

/** `forwards[i]` holds on (times[i - 1], times[i]], and the last one for ever. */
export interface ForwardCurve {
  times: Numbers;
  forwards: Numbers;
}

/** `hazards[i]` holds on (times[i - 1], times[i]], and the last one for ever. */
export interface HazardCurve {
  times: Numbers;
  hazards: Numbers;
}

export interface HullWhite extends ForwardCurve {
  speed: number;
  sigma: number;
}

export interface ShortRateParams {
  vasicek: MeanReverting;
  cir: MeanReverting;
  'hull-white': HullWhite;
}

export type ShortRateModel = keyof ShortRateParams;

export interface Bond {
  /** Counted from time 0. */
  maturity: number;
  /** When the bond is priced. By default 0. */
  time?: number;
  /** The short rate at `time`. It may be left out at time 0. */
  shortRate?: number;
}

export interface IntensityParams {
  constant: { hazard: number };
  piecewise: HazardCurve;
  vasicek: MeanReverting;
  cir: MeanReverting;
  'affine-jump': AffineJump;
}

export type IntensityModel = keyof IntensityParams;

export interface RiskyBond {
  maturity: number;
  /** The share of face value paid at maturity after a default. By default 0. */
  recovery?: number;
}

export interface Survival {
  survival: number;
  pd: number;
  spread: number;
  /** `negative-hazard`: the formula's survival rises somewhere before the maturity, so it is not a probability. */
  flags: 'negative-hazard'[];
}

export interface CdsTerms {
  /** One rate, or a curve. */
  rate: number | ForwardCurve;
  recovery: number;
  /** By default 4. */
  paymentsPerYear?: number;
}

/** Per unit of notional. */
export interface CdsValue {
  parSpread: number;
  protectionLeg: number;
  /** The value of a premium of 1 a year. */
  riskyAnnuity: number;
}

export interface Quotes {
  maturities: Numbers;
  spreads: Numbers;
}

/** Spreads of zero-coupon debt. */
export interface SpreadCurve extends Quotes {
  /** Firm models need it; intensity models do not use it. */
  rate?: number;
  /** For intensity models, as in `RiskyBond`. A firm model has its own recovery. */
  recovery?: number;
}

export type CurveModel = ModelName | IntensityModel;

export type Interval = readonly [low: number, high: number];

export interface CalibrationOptions {
  /** Parameters, or `asset`, to hold at the given values. */
  fixed?: Params;
  /** Replaces the range in which a parameter, or `asset`, is sought. */
  bounds?: Record<string, Interval>;
  /** How many local searches are begun. By default 12. */
  starts?: number;
}

export interface SpreadErrors {
  /** Mean absolute error. */
  aae: number;
  /** `aae` over the mean spread. */
  ape: number;
  /** Mean of absolute error over spread, where the spread is not 0. */
  arpe: number;
  rmse: number;
}

export type CalibrationFlag = 'at-bound' | 'unidentified' | 'negative-hazard';

/** Unless `status` is `ok`, every number is NaN, `params` is empty, and `message` says why. */
export interface Calibration<Model extends CurveModel = CurveModel> {
  status: 'ok' | 'not-converged';
  message?: string;
  flags: CalibrationFlag[];
  /** The parameters behind the flag `at-bound`. */
  atBound: string[];
  /** The parameters behind the flag `unidentified`. */
  unidentified: string[];
  /** As `price` or `survival` takes them. */
  params: Model extends IntensityModel ? IntensityParams[Model] : Params;
  /** Per unit of debt. NaN in an intensity model. */
  asset: number;
  /** The model's spread at each of the maturities, in their order. */
  fitted: number[];
  /** The risk-neutral default probability at each of them. */
  pd: number[];
  errors: SpreadErrors;
}
