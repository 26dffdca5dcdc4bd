/** Rates, volatilities and probabilities are decimals, time is in years, and money is in any one unit. */

export type { FitOptions } from './fit-request.js';
export type { Flag } from './flags.js';
export type { ModelName } from './table.js';
import type { ModelName, ParameterName, SettingName } from './table.js';

/** The parameters of any model, which are checked only at run time. */
export type Params = Record<string, number>;

/** The parameters of one model, or of any one of several. */
export type ModelParams<Model extends ModelName> = Model extends unknown
  ? Record<ParameterName<Model>, number> & Partial<Record<SettingName<Model>, number>>
  : never;

/** What a function takes for `Model`: its own parameters, or a `Params`, whose `Key` is inferred to be any string. */
export type ParamsFor<Model extends ModelName, Key extends string> =
  ModelParams<Model> | (string extends Key ? Record<Key, number> : never);

/** An array or a Float64Array. */
export type Numbers = ArrayLike<number>;

export interface Debt {
  /** Face value, or default point. */
  debt: number;
  /** Continuously compounded. */
  rate: number;
  maturity: number;
}

export interface Firm extends Debt {
  asset: number;
  /** Expected growth of assets, behind `pd` and `dd`. By default the rate. */
  drift?: number;
}

/** The risk of default at one horizon. */
export interface Risk {
  dd: number;
  pd: number;
  ddRiskNeutral: number;
  pdRiskNeutral: number;
  spread: number;
  /** Barrier model only: the chance of touching the barrier, whatever the assets are at maturity. */
  pdFirstPassage?: number;
  /** From a fit with `intervals`: the ends of approximate 95% intervals. */
  ddLow?: number;
  ddHigh?: number;
  ddRiskNeutralLow?: number;
  ddRiskNeutralHigh?: number;
}

export interface Price extends Risk {
  equity: number;
  debtValue: number;
  delta: number;
}

export interface PriceOptions {
  /** CEV only: take the default probabilities from Su's finite-difference scheme, for comparison. */
  pdMethod?: 'closed-form' | 'finite-difference';
}

/** Sensitivities of equity. Theta is per year of calendar time. */
export interface Greeks {
  delta: number;
  gamma: number;
  vega: number;
  theta: number;
  rho: number;
}

export interface EquitySeries {
  /** Market capitalisation, oldest first. */
  equity: Numbers;
  debt: number | Numbers;
  rate: number | Numbers;
  /** By default 1. */
  maturity?: number | Numbers;
  /** In years, rising. By default steps of 1/252. */
  time?: Numbers;
  /** Replaces the sample volatility of equity in the methods that use one. NaN stands for a row without it. */
  equityVol?: number | Numbers;
  /** The shareholder's total return since the row before, or NaN. It keeps share issues and the like out of the returns. */
  equityReturn?: Numbers;
  /** The yearly yield on equity. A row with NaN takes the last one before it. By default 0. */
  dividendYield?: number | Numbers;
}

export type Status = 'ok' | 'no-debt' | 'too-few-observations' | 'invalid-input' | 'not-converged';

export interface SimulationOptions {
  asset: number;
  drift: number;
  paths: number;
  steps: number;
  /** In years. By default 1/252. */
  step?: number;
  seed: number;
  /** The number of the first path. A path depends on the seed and its number alone, so a job can be split. */
  firstPath?: number;
  /** Barrier model only: the debt that places the barrier. Without it, no path is stopped. */
  debt?: number;
}

export interface Simulation {
  /** Path after path, `steps + 1` values each. */
  assets: Float64Array;
  /** For each path, the step at which it reached the barrier or zero, where it then stays; -1 if it never did. */
  absorbedAt: Int32Array;
}
