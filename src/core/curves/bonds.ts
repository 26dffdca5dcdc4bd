/** Zero-coupon bonds: default-free under a model of the short rate, and risky under a model of default intensity. */
import { checkChoice, checkKeys, checkNumber, FINITE, NOT_NEGATIVE, POSITIVE } from '../../checks.js';
import { InputError } from '../../errors.js';
import { AFFINE_PARAMETERS, affineExponent, checkAffine, hasNegativeForward } from './affine.js';
import { checkResult, checkSteps, integrate, levelAt, RECOVERY } from './arguments.js';
import { expRemainder } from './remainders.js';
import type { Bond, HullWhite, ShortRateModel, ShortRateParams } from './types.js';
import type { IntensityModel, IntensityParams, RiskyBond, Survival } from './types.js';

export const INTENSITY_MODELS: readonly IntensityModel[] = ['constant', 'piecewise', 'vasicek', 'cir', 'affine-jump'];
const SHORT_RATE_MODELS: readonly ShortRateModel[] = ['vasicek', 'cir', 'hull-white'];

function hullWhiteExponent(params: HullWhite, time: number, maturity: number, shortRate: number | undefined): number {
  checkKeys('the parameters of hull-white', params, ['speed', 'sigma', 'times', 'forwards']);
  const speed = checkNumber('speed', params.speed, NOT_NEGATIVE);
  const sigma = checkNumber('sigma', params.sigma, NOT_NEGATIVE);
  const curve = checkSteps(params, 'forwards');
  const forward = levelAt(curve, time);
  const surprise = checkNumber('shortRate', shortRate ?? forward, FINITE) - forward;
  const loading = (maturity - time) * expRemainder(1, speed * (maturity - time));
  const rateVariance = sigma * sigma * time * expRemainder(1, 2 * speed * time);
  return integrate(curve, time, maturity) + loading * surprise + (rateVariance * loading * loading) / 2;
}

/** The price of a default-free bond that pays 1 at its maturity. */
export function zeroCouponPrice<Model extends ShortRateModel>(
  model: Model,
  params: ShortRateParams[Model],
  bond: Bond,
): number {
  const name = checkChoice('The short-rate model', model, SHORT_RATE_MODELS);
  checkKeys('the bond', bond, ['maturity', 'time', 'shortRate']);
  const maturity = checkNumber('maturity', bond.maturity, NOT_NEGATIVE);
  const time = checkNumber('time', bond.time ?? 0, NOT_NEGATIVE);
  if (time > maturity)
    throw new InputError(
      `time ${time} is after the maturity ${maturity}. Count both from time 0.`,
      'invalid-value',
      'time',
    );
  const shortRate = bond.shortRate ?? undefined;
  if (time > 0 && shortRate === undefined)
    throw new InputError(`Give shortRate, the short rate at time ${time}.`, 'missing-option', 'shortRate');
  const priceOf = (exponent: number): number => checkResult('price', Math.exp(-exponent));
  if (name === 'hull-white') return priceOf(hullWhiteExponent(params as HullWhite, time, maturity, shortRate));
  const process = checkAffine(name, params);
  const initial = checkNumber('shortRate', shortRate ?? process.initial, AFFINE_PARAMETERS[name].initial.domain);
  return priceOf(affineExponent({ ...process, initial }, maturity - time));
}

/** -ln(recovery + (1 - recovery) exp(-hazard)), accurate both for a tiny loss and for an all but total one. */
function logLoss(hazard: number, recovery: number): number {
  if (recovery === 0) return hazard;
  if (hazard < 1) return -Math.log1p((1 - recovery) * Math.expm1(-hazard));
  return -Math.log(recovery + (1 - recovery) * Math.exp(-hazard));
}

/** The chance of no default by the maturity, and the spread of a zero-coupon bond, with rates independent of default. */
export function survival<Model extends IntensityModel>(
  model: Model,
  params: IntensityParams[Model],
  bond: RiskyBond,
): Survival {
  checkChoice('The intensity model', model, INTENSITY_MODELS);
  checkKeys('the bond', bond, ['maturity', 'recovery']);
  const maturity = checkNumber('maturity', bond.maturity, POSITIVE);
  const recovery = checkNumber('recovery', bond.recovery ?? 0, RECOVERY);
  const process = model === 'piecewise' ? undefined : checkAffine(model, params);
  if (!process) checkKeys('the parameters of piecewise', params, ['times', 'hazards']);
  const hazard = process ? affineExponent(process, maturity) : integrate(checkSteps(params, 'hazards'), 0, maturity);
  return {
    survival: checkResult('survival', Math.exp(-hazard)),
    pd: -Math.expm1(-hazard),
    spread: checkResult('spread', logLoss(hazard, recovery) / maturity),
    flags: process && hasNegativeForward(process, maturity) ? ['negative-hazard'] : [],
  };
}
