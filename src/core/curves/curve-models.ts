/** What a calibration needs to know of a model: its unknowns, where to seek them, and its curve. */
import { POSITIVE, type Domain } from '../../checks.js';
import { price } from '../models/price.js';
import { MODEL_NAMES, MODELS, type ModelName } from '../models/table.js';
import type { Params } from '../models/types.js';
import { INTENSITY_DOMAINS, INTENSITY_MODELS, survival } from './intensity.js';
import type { CurveModel, IntensityParams, Interval, Survival } from './types.js';

export const CURVE_MODELS: readonly CurveModel[] = [...MODEL_NAMES, ...INTENSITY_MODELS];

export interface Unknown {
  name: string;
  domain: Domain;
  /** Absent for a setting, which may be fixed but is never sought. */
  bounds?: Interval;
  /** Where half of the searches start. */
  likely?: Interval;
}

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

const HAZARD = { bounds: [0, 5], likely: [0, 0.1] } as const;
const LEVEL_VOLATILITY = { bounds: [0, 0.5], likely: [0, 0.02] } as const;
const ROOT_VOLATILITY = { bounds: [0, 2], likely: [0, 0.3] } as const;
const REVERSION = { initial: HAZARD, speed: { bounds: [0.001, 10], likely: [0.02, 1] }, mean: HAZARD } as const;

const INTENSITY_RANGES: Record<keyof typeof INTENSITY_DOMAINS, Record<string, Pick<Unknown, 'bounds' | 'likely'>>> = {
  constant: { hazard: HAZARD },
  vasicek: { ...REVERSION, sigma: LEVEL_VOLATILITY },
  cir: { ...REVERSION, sigma: ROOT_VOLATILITY },
  'affine-jump': {
    ...REVERSION,
    sigma1: LEVEL_VOLATILITY,
    sigma2: ROOT_VOLATILITY,
    jumpRate: { bounds: [0, 5], likely: [0, 0.2] },
    jumpMean: { bounds: [0.001, 2], likely: [0.01, 0.3] },
  },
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
export function unknownsOf(model: CurveModel): Unknown[] {
  if (model === 'piecewise') return [];
  if (!isFirmModel(model)) {
    const ranges = INTENSITY_RANGES[model];
    return Object.entries(INTENSITY_DOMAINS[model]).map(([name, domain]) => ({ name, domain, ...ranges[name] }));
  }
  return [ASSET, ...MODELS[model].parameters].map(({ name, domain, typical }) => {
    const widest = name === ASSET.name ? ASSET.bounds : typical && widen(typical, domain);
    return { name, domain, likely: typical, bounds: FIRM_BOUNDS[model]?.[name] ?? widest };
  });
}

export function unknownNames(model: CurveModel): string[] {
  return unknownsOf(model).map(({ name }) => name);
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
