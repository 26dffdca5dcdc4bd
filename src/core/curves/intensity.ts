import { checkChoice, checkKeys, checkNumber, NOT_NEGATIVE, POSITIVE } from '../../checks.js';
import { AFFINE_DOMAINS, affineExponent, checkAffine, hasNegativeForward } from './affine.js';
import { checkFields, checkResult, RECOVERY } from './arguments.js';
import { checkSteps, integrate } from './steps.js';
import type { IntensityModel, IntensityParams, RiskyBond, Survival } from './types.js';

export const INTENSITY_MODELS: readonly IntensityModel[] = ['constant', 'piecewise', 'vasicek', 'cir', 'affine-jump'];

/** The parameters' domains, for the models whose parameters are single numbers. */
export const INTENSITY_DOMAINS = { constant: { hazard: NOT_NEGATIVE }, ...AFFINE_DOMAINS };

/** -ln of the survival probability. */
function cumulativeHazard(
  model: IntensityModel,
  params: object,
  maturity: number,
): { hazard: number; falls?: boolean } {
  const label = `the parameters of ${model}`;
  if (model === 'constant') return { hazard: checkFields(label, params, INTENSITY_DOMAINS.constant).hazard * maturity };
  if (model === 'piecewise') {
    checkKeys(label, params, ['times', 'hazards']);
    return { hazard: integrate(checkSteps(params, 'hazards'), 0, maturity) };
  }
  const process = checkAffine(model, params);
  return { hazard: affineExponent(process, maturity), falls: hasNegativeForward(process, maturity) };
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
  const { hazard, falls } = cumulativeHazard(model, params, maturity);
  return {
    survival: checkResult('survival', Math.exp(-hazard)),
    pd: -Math.expm1(-hazard),
    spread: checkResult('spread', logLoss(hazard, recovery) / maturity),
    flags: falls ? ['negative-hazard'] : [],
  };
}
