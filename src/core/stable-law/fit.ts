import { checkChoice, checkKeys, checkNumber, wholeNumber } from '../../checks.js';
import { callDistances, callFitLaw, callLogLikelihood, LAW_METHODS } from '../kernel/stable-law-kernel.js';
import { bootstrapPValues } from './bootstrap.js';
import { locationGap } from './distribution.js';
import { checkSample, LEAST_SAMPLE, SEED, type Standardized } from './sample.js';
import type { StableLawEstimate, StableLawFit, StableLawFitOptions, StableLawMethod } from './types.js';

export { LAW_METHODS };
export const REPLICATES = wholeNumber(0, 1_000_000);
export const DEFAULT_SEED = 1;

export function checkFitOptions(options: StableLawFitOptions): Required<StableLawFitOptions> {
  checkKeys('the options of the fit', options, ['method', 'bootstrap', 'seed']);
  return {
    method: checkChoice('method', options.method ?? 'mle', LAW_METHODS),
    bootstrap: checkNumber('bootstrap', options.bootstrap ?? 0, REPLICATES),
    seed: checkNumber('seed', options.seed ?? DEFAULT_SEED, SEED),
  };
}

export function failedLawFit(method: StableLawMethod, observations: number, message: string): StableLawFit {
  return {
    ...{ status: 'not-converged', message, flags: [], method, observations },
    params: { alpha: NaN, beta: NaN, scale: NaN, location: NaN },
    ...{ locationS1: NaN, logLikelihood: NaN, ks: NaN, ad: NaN, adQuadratic: NaN },
  };
}

/** McCulloch's table begins at alpha 0.5, and the kernel's searches at 0.2. */
function isOnBound({ alpha, beta }: StableLawEstimate, method: StableLawMethod): boolean {
  return alpha === 2 || alpha === (method === 'mcculloch' ? 0.5 : 0.2) || Math.abs(beta) === 1;
}

export function fitStandardized(
  { sorted, centre, unit }: Standardized,
  method: StableLawMethod,
  seed: number,
): StableLawFit {
  const found = callFitLaw(method, sorted, seed, true);
  if (!found) {
    const message = `The ${method} estimator did not converge. Look for many equal values in the sample, or try another method.`;
    return failedLawFit(method, sorted.length, message);
  }
  const { point, errors } = found;
  const params = {
    alpha: point.alpha,
    beta: point.alpha === 2 || point.beta === 0 ? 0 : Math.sign(unit) * point.beta,
    scale: Math.abs(unit) * Math.exp(point.logScale),
    location: centre + unit * point.location,
  };
  const { alpha, beta, logScale, location } = errors;
  const allErrors = { alpha, beta, scale: params.scale * logScale, location: Math.abs(unit) * location };
  const standardErrors = Object.fromEntries(Object.entries(allErrors).filter(([, error]) => error > 0));
  return {
    status: 'ok',
    flags: isOnBound(params, method) ? ['at-bound'] : [],
    method,
    observations: sorted.length,
    params,
    locationS1: params.location - locationGap(params.alpha, params.beta, params.scale),
    ...(method === 'mle' && { standardErrors }),
    logLikelihood: callLogLikelihood(sorted, point) - sorted.length * Math.log(Math.abs(unit)),
    ...callDistances(sorted, point),
  };
}

/** Estimates the stable law of independent values, in S0. Throws for a sample that is too small or constant. */
export function fitStableLaw(sample: ArrayLike<number>, options: StableLawFitOptions = {}): StableLawFit {
  const { method, bootstrap, seed } = checkFitOptions(options);
  const fit = fitStandardized(checkSample('sample', sample, LEAST_SAMPLE), method, seed);
  if (bootstrap === 0 || fit.status !== 'ok') return fit;
  return { ...fit, pValues: bootstrapPValues(fit, bootstrap, seed) };
}
