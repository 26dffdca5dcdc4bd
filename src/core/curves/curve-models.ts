/** What a calibration needs to know of a model: its unknowns, where to seek them, and its curve. */
import { checkKeys, checkNumber, POSITIVE, show, type Domain } from '../../checks.js';
import { InputError } from '../../errors.js';
import { price } from '../models/price.js';
import { MODEL_NAMES, MODELS, type ModelName } from '../models/table.js';
import type { Params } from '../models/types.js';
import { AFFINE_PARAMETERS, type Unknown } from './affine.js';
import { INTENSITY_MODELS, survival } from './bonds.js';
import type { CalibrationOptions, CurveModel, IntensityParams, Interval, Survival } from './types.js';

export const CURVE_MODELS: readonly CurveModel[] = [...MODEL_NAMES, ...INTENSITY_MODELS];

export type FittedPoint = Pick<Survival, 'spread' | 'pd' | 'flags'>;

const ASSET = { name: 'asset', domain: POSITIVE, bounds: [0.5, 50], typical: [1.2, 5] } as const;

/** A parameter that is not named here is sought within `widen` of its typical range. */
const FIRM_BOUNDS: Partial<Record<ModelName, Record<string, Interval>>> = {
  barrier: { barrierRatio: [0, 1] },
  // Beta and 2 - beta give the very same spreads, with different PDs, so only one of each pair is sought.
  cev: { beta: [-1, 1] },
  // A spread curve sees rare large jumps, where daily returns see frequent small ones.
  kou: { lambda: [0.001, 50], p: [0, 1], eta1: [2, 100], eta2: [0.5, 100] },
  stable: { alpha: [1.05, 2] },
  cts: { alpha: [0.1, 1.9], c: [1e-4, 1000], lambdaPlus: [2, 100], lambdaMinus: [0.5, 100], asset: [1, 20] },
};

export function isFirmModel(model: CurveModel): model is ModelName {
  return Object.hasOwn(MODELS, model);
}

/** Up to ten times beyond each end of the typical range, as far as the domain allows. */
function widen([low, high]: Interval, { accepts }: Domain): Interval {
  const factors = [10, 4, 2, 1.2, 1];
  const furthest = (end: number, isOutward: boolean): number =>
    factors.map((factor) => (isOutward ? end * factor : end / factor)).find(accepts) ?? end;
  return [furthest(low, low < 0), furthest(high, high > 0)];
}

/** `piecewise` has none, as its hazards are solved for and not sought. */
function unknownsOf(model: CurveModel): [name: string, unknown: Unknown][] {
  if (!isFirmModel(model)) return model === 'piecewise' ? [] : Object.entries(AFFINE_PARAMETERS[model]);
  return [ASSET, ...MODELS[model].parameters].map(({ name, domain, typical }) => {
    const widest = name === ASSET.name ? ASSET.bounds : typical && widen(typical, domain);
    return [name, { domain, likely: typical, bounds: FIRM_BOUNDS[model]?.[name] ?? widest }];
  });
}

export function unknownNames(model: CurveModel): string[] {
  return unknownsOf(model).map(([name]) => name);
}

/** One side of the unit cube in which a model's unknowns are sought. */
interface Axis {
  name: string;
  /** The part of [0, 1] that holds the likely values. */
  likely: Interval;
  /** Exactly the bounds at 0 and 1. */
  valueAt(position: number): number;
}

interface SearchSpace {
  axes: Axis[];
  /** The fixed values too. */
  valuesAt(point: readonly number[]): Params;
}

/** Logarithmic far from 0 and linear near it, so that a range may span orders of magnitude and still include 0. */
function toAxis(name: string, [low, high]: Interval, likely: Interval): Axis {
  const unit = low > 0 ? low : Math.max(-likely[0], likely[1]) / 4;
  const stretch = (value: number): number => Math.asinh(value / unit);
  const start = stretch(low);
  const length = stretch(high) - stretch(low);
  const within = (value: number): number => Math.min(high, Math.max(low, value));
  const [from, to] = likely.map((value) => (stretch(within(value)) - start) / length);
  return {
    name,
    likely: from < to ? [from, to] : [0, 1],
    valueAt: (position) => {
      if (position === 0 || position === 1) return position === 0 ? low : high;
      return within(unit * Math.sinh(start + length * position));
    },
  };
}

function checkBounds(name: string, domain: Domain, bounds: unknown): Interval {
  const refuse = (fault: string): never => {
    throw new InputError(`The bounds of ${name} ${fault}.`, 'invalid-value', 'bounds');
  };
  if (!Array.isArray(bounds) || bounds.length !== 2) return refuse(`must be [low, high], but are ${show(bounds)}`);
  const [low, high] = bounds.map((bound) => checkNumber(`Each bound of ${name}`, bound, domain));
  return low < high ? [low, high] : refuse(`are ${low} and ${high}. Put the lower first, or fix ${name} instead`);
}

export function searchSpace(model: CurveModel, { fixed = {}, bounds = {} }: CalibrationOptions): SearchSpace {
  if (model === 'piecewise' && Object.keys({ ...fixed, ...bounds }).length > 0) {
    const message = 'piecewise has a hazard for each maturity, and nothing to fix or bound. Leave those out.';
    throw new InputError(message, 'conflicting-options', 'fixed');
  }
  const unknowns = unknownsOf(model);
  const sought = unknowns.flatMap(([name, unknown]) => (unknown.bounds ? name : []));
  checkKeys(`the fixed parameters of ${model}`, fixed, unknownNames(model));
  checkKeys(`the bounds of ${model}`, bounds, sought);
  const axes: Axis[] = [];
  const held: Params = {};
  for (const [name, { domain, likely, bounds: usual }] of unknowns) {
    if (fixed[name] !== undefined) {
      if (bounds[name] !== undefined)
        throw new InputError(`${name} is both fixed and bounded. Keep one of the two.`, 'conflicting-options', 'fixed');
      held[name] = checkNumber(name, fixed[name], domain);
    } else if (likely) {
      held[name] = NaN;
      axes.push(toAxis(name, checkBounds(name, domain, bounds[name] ?? usual), likely));
    }
  }
  const valuesAt = (point: readonly number[]): Params => {
    const values = { ...held };
    axes.forEach((axis, at) => (values[axis.name] = axis.valueAt(point[at])));
    return values;
  };
  return { axes, valuesAt };
}

/** Each maturity is a zero-coupon debt of face value 1. */
export function curveOf(
  model: CurveModel,
  { asset, ...params }: Params,
  maturities: readonly number[],
  { rate, recovery }: { rate: number; recovery: number },
): FittedPoint[] {
  return maturities.map((maturity) => {
    if (!isFirmModel(model)) return survival(model, params as IntensityParams['constant'], { maturity, recovery });
    const { spread, pdRiskNeutral } = price(model, params, { asset, debt: 1, rate, maturity });
    return { spread, pd: pdRiskNeutral, flags: [] };
  });
}
