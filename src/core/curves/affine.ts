/**
 * E exp(-Int x dt) for the affine jump process, of which Vasicek, CIR and a constant are cases (Mo 2016, part II).
 * With g = sqrt(speed^2 + 2 sigma2^2) and E(t) = (1 - exp(-g t))/g, the loading on x is B = E/(1 - c E),
 * where c = sigma2^2/(g + speed).
 */
import { checkKeys, checkNumber, FINITE, NOT_NEGATIVE, type Domain } from '../../checks.js';
import { expRemainder, logRemainder } from './remainders.js';
import type { AffineJump, Interval } from './types.js';

/** A parameter of a model, and where a calibration seeks it. */
export interface Unknown {
  domain: Domain;
  /** Absent for a setting, which may be fixed but is never sought. */
  bounds?: Interval;
  /** Where half of the searches start. */
  likely?: Interval;
}

export type AffineModel = 'constant' | 'vasicek' | 'cir' | 'affine-jump';

const HAZARD: Unknown = { domain: NOT_NEGATIVE, bounds: [0, 5], likely: [0, 0.1] };
const SIGNED: Unknown = { ...HAZARD, domain: FINITE };
const SPEED: Unknown = { domain: NOT_NEGATIVE, bounds: [0.001, 10], likely: [0.02, 1] };
const LEVEL_VOLATILITY: Unknown = { domain: NOT_NEGATIVE, bounds: [0, 0.5], likely: [0, 0.02] };
const ROOT_VOLATILITY: Unknown = { domain: NOT_NEGATIVE, bounds: [0, 2], likely: [0, 0.3] };

export const AFFINE_PARAMETERS: Record<AffineModel, Record<string, Unknown>> = {
  constant: { hazard: HAZARD },
  vasicek: { initial: SIGNED, speed: SPEED, mean: SIGNED, sigma: LEVEL_VOLATILITY },
  cir: { initial: HAZARD, speed: SPEED, mean: HAZARD, sigma: ROOT_VOLATILITY },
  'affine-jump': {
    initial: HAZARD,
    speed: SPEED,
    mean: HAZARD,
    sigma1: LEVEL_VOLATILITY,
    sigma2: ROOT_VOLATILITY,
    jumpRate: { domain: NOT_NEGATIVE, bounds: [0, 5], likely: [0, 0.2] },
    jumpMean: { domain: NOT_NEGATIVE, bounds: [0.001, 2], likely: [0.01, 0.3] },
  },
};

export function checkAffine(model: AffineModel, params: object): AffineJump {
  const parameters = AFFINE_PARAMETERS[model];
  checkKeys(`the parameters of ${model}`, params, Object.keys(parameters));
  const given = params as Record<string, number>;
  for (const name in parameters) checkNumber(name, given[name], parameters[name].domain);
  const { hazard, initial = hazard, speed = 0, mean = 0, sigma, jumpRate = 0, jumpMean = 0 } = given;
  const { sigma1 = model === 'vasicek' ? sigma : 0, sigma2 = model === 'cir' ? sigma : 0 } = given;
  return { initial, speed, mean, sigma1, sigma2, jumpRate, jumpMean };
}

/** The positive nodes of 8-point Gauss-Legendre, with their weights. */
const GAUSS_LEGENDRE = [
  [0.1834346424956498, 0.362683783378362],
  [0.525532409916329, 0.31370664587788727],
  [0.7966664774136267, 0.22238103445337448],
  [0.9602898564975363, 0.10122853629037626],
];
/** Beyond g t of this size, B is constant to the last digit. */
const SETTLED = 40;

function shapeOf({ speed, sigma2 }: AffineJump): { g: number; c: number } {
  const g = Math.hypot(speed, Math.SQRT2 * sigma2);
  return { g, c: g === 0 ? 0 : (sigma2 * sigma2) / (g + speed) };
}

function loading(g: number, c: number, time: number): number {
  const e = time * expRemainder(1, g * time);
  return e / (1 - c * e);
}

function loadingIntegral(g: number, c: number, time: number): number {
  if (g === c) return (time * time) / 2;
  const first = expRemainder(1, g * time);
  return (time * time * (g * expRemainder(2, g * time) - c * first * first * logRemainder(c * time * first))) / (g - c);
}

/** With c above 0 the closed form divides by sigma2^2. B's poles lie pi/g off the axis, so panels of 1/g are exact. */
function squaredLoadingIntegral(g: number, c: number, time: number): number {
  const moving = Math.min(time, SETTLED / g);
  const settledPart = (time - moving) * loading(g, c, time) ** 2;
  if (c === 0)
    return moving ** 3 * (4 * expRemainder(3, 2 * g * moving) - 2 * expRemainder(3, g * moving)) + settledPart;
  const panels = Math.ceil(g * moving);
  const half = moving / panels / 2;
  let sum = settledPart;
  for (let panel = 0; panel < panels; panel++) {
    const middle = (2 * panel + 1) * half;
    for (const [node, weight] of GAUSS_LEGENDRE) {
      sum += half * weight * (loading(g, c, middle - half * node) ** 2 + loading(g, c, middle + half * node) ** 2);
    }
  }
  return sum;
}

/** -ln E exp(-Int x dt) up to `time`. */
export function affineExponent(process: AffineJump, time: number): number {
  const { initial, speed, mean, sigma1, jumpRate, jumpMean } = process;
  const { g, c } = shapeOf(process);
  const convexity = sigma1 === 0 ? 0 : (sigma1 * sigma1 * squaredLoadingIntegral(g, c, time)) / 2;
  // B/(1 + jumpMean B) is again a loading, with c lowered by jumpMean.
  const jumps = jumpRate === 0 ? 0 : jumpRate * jumpMean * loadingIntegral(g, c - jumpMean, time);
  return initial * loading(g, c, time) + speed * mean * loadingIntegral(g, c, time) + jumps - convexity;
}

/** Whether the exponent falls anywhere up to `time`. Its slope is concave in B, so only the two ends need a look. */
export function hasNegativeForward(process: AffineJump, time: number): boolean {
  const { initial, speed, mean, sigma1, jumpRate, jumpMean } = process;
  const { g, c } = shapeOf(process);
  const b = loading(g, c, time);
  const slopeOfB = Math.exp(-g * time) * (1 + c * b) ** 2;
  const jumps = (jumpRate * jumpMean * b) / (1 + jumpMean * b);
  return initial < 0 || initial * slopeOfB + speed * mean * b + jumps < (sigma1 * b) ** 2 / 2;
}
