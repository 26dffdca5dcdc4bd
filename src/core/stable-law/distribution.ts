import { checkChoice, checkKeys, checkNumber, checkSeries } from '../../checks.js';
import { closedInterval, FINITE, POSITIVE, wholeNumber, type Domain } from '../../checks.js';
import { callDraw, callLaw, type LawFunction, type LawShape } from '../kernel/stable-law-kernel.js';
import { SEED } from './sample.js';
import type { StableLawParams } from './types.js';

/** A function of one number, or of each number of a series. */
export interface StableLawFunction {
  (value: number, params: StableLawParams): number;
  (values: ArrayLike<number>, params: StableLawParams): Float64Array;
}

/** X = origin + scale Z, where Z has the shape. */
interface Law extends LawShape {
  scale: number;
  origin: number;
}

const PARAMETERS = ['alpha', 'beta', 'scale', 'location', 'parameterization'];
const ALPHA: Domain = { accepts: (x) => x > 0 && x <= 2, description: 'a number above 0 and at most 2' };
const BETA = closedInterval(-1, 1);
const POINT: Domain = { accepts: (x) => !Number.isNaN(x), description: 'a number' };
const PROBABILITY = closedInterval(0, 1);
const DRAW_COUNT = wholeNumber(0, 100_000_000);

/** The S0 location less the S1 location. */
export function locationGap(alpha: number, beta: number, scale: number): number {
  if (alpha === 1) return (2 / Math.PI) * beta * scale * Math.log(scale);
  return (-beta * scale) / Math.tan((Math.PI / 2) * (alpha - 1));
}

function checkLaw(params: StableLawParams, names: readonly string[] = PARAMETERS): Law {
  checkKeys('the parameters of the stable law', params, names);
  const alpha = checkNumber('alpha', params.alpha, ALPHA);
  const beta = checkNumber('beta', params.beta, BETA);
  const scale = checkNumber('scale', params.scale ?? 1, POSITIVE);
  const location = checkNumber('location', params.location ?? 0, FINITE);
  const isS1 = checkChoice('parameterization', params.parameterization ?? 'S0', ['S0', 'S1']) === 'S1';
  const origin = isS1 && alpha === 1 ? location + locationGap(alpha, beta, scale) : location;
  return { alpha, beta, scale, origin, fromZeta: isS1 && alpha !== 1 };
}

function lawFunction(
  name: string,
  domain: Domain,
  apply: (values: Float64Array, law: Law) => Float64Array,
): StableLawFunction {
  return ((input: number | ArrayLike<number>, params: StableLawParams) => {
    const law = checkLaw(params);
    if (typeof input === 'object') return apply(checkSeries(name, input, domain), law);
    return apply(Float64Array.of(checkNumber(name, input, domain)), law)[0];
  }) as StableLawFunction;
}

function atPoints(kind: LawFunction, points: Float64Array, law: Law): Float64Array {
  const standardized = points.map((x) => (x - law.origin) / law.scale);
  return callLaw(kind, law, standardized);
}

function rescale(values: Float64Array, { origin, scale }: Law): Float64Array {
  return values.map((z) => origin + scale * z);
}

/** The seed may stand among the parameters or after them. Without one, each call draws afresh. */
function sample(
  count: number,
  params: StableLawParams & { seed?: number },
  options: { seed?: number } = {},
): Float64Array {
  const law = checkLaw(params, [...PARAMETERS, 'seed']);
  checkKeys('the options of sample', options, ['seed']);
  const seed = options.seed ?? params.seed ?? Math.floor(Math.random() * Number.MAX_SAFE_INTEGER);
  return rescale(callDraw(law, checkNumber('count', count, DRAW_COUNT), checkNumber('seed', seed, SEED), 0), law);
}

/** The alpha-stable law. */
export const stableLaw = {
  pdf: lawFunction('x', POINT, (points, law) =>
    atPoints('logDensity', points, law).map((logDensity) => Math.exp(logDensity - Math.log(law.scale))),
  ),
  /** P(X <= x). */
  cdf: lawFunction('x', POINT, (points, law) => atPoints('lowerTail', points, law)),
  /** P(X > x), computed directly: it keeps its relative accuracy where 1 - cdf is 0. */
  sf: lawFunction('x', POINT, (points, law) => atPoints('upperTail', points, law)),
  /** The inverse of `cdf`. At 0 and 1 it gives the ends of the support. */
  quantile: lawFunction('probability', PROBABILITY, (levels, law) => rescale(callLaw('quantile', law, levels), law)),
  sample,
};
