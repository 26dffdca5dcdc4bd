import { checkChoice, checkKeys, checkNumber, FINITE, NOT_NEGATIVE } from '../../checks.js';
import { InputError } from '../../errors.js';
import { AFFINE_DOMAINS, affineExponent, checkAffine } from './affine.js';
import { checkResult } from './arguments.js';
import { expRemainder } from './remainders.js';
import { checkSteps, integrate, levelAt } from './steps.js';
import type { Bond, HullWhite, ShortRateModel, ShortRateParams } from './types.js';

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
  const initial = checkNumber('shortRate', shortRate ?? process.initial, AFFINE_DOMAINS[name].initial);
  return priceOf(affineExponent({ ...process, initial }, maturity - time));
}
