/** Calls into assembly/stable-law/stable-law.kernel.ts, whose codes and layouts are mirrored here. */
import { beginCall, type Kernel, type Pointer } from './kernel.js';

const LAW_FUNCTIONS = ['logDensity', 'lowerTail', 'upperTail', 'quantile'] as const;
export const LAW_METHODS = ['mle', 'mcculloch', 'kogon-williams', 'indirect', 'density-matching'] as const;

export type LawFunction = (typeof LAW_FUNCTIONS)[number];
export type StableLawMethod = (typeof LAW_METHODS)[number];

/** A law of scale 1. Its points are measured from zeta, as in S1, or else from the S0 location. */
export interface LawShape {
  alpha: number;
  beta: number;
  fromZeta: boolean;
}

/** In S0. */
export interface LawPoint {
  alpha: number;
  beta: number;
  logScale: number;
  location: number;
}

export interface LawDistances {
  /** Kolmogorov-Smirnov: the largest gap between the sample's distribution function and the law's, F. */
  ks: number;
  /** Anderson-Darling in its supremum form, as Mo has it: the largest gap over sqrt(F (1 - F)). */
  ad: number;
  /** Anderson-Darling in its usual quadratic form, A². */
  adQuadratic: number;
}

export interface GarchFilter {
  /** c, a, b, a0, a1, b1 and the degrees of freedom. */
  estimate: Float64Array;
  shocks: Float64Array;
  squaredScales: Float64Array;
}

interface Exports {
  applyLaw(kind: number, alpha: number, beta: number, fromZeta: boolean, values: Pointer): void;
  drawLaw(alpha: number, beta: number, fromZeta: boolean, seed: number, stream: number, draws: Pointer): void;
  fitLaw(method: number, sorted: Pointer, seed: number, estimate: Pointer, errors: Pointer): number;
  logLikelihood(sorted: Pointer, point: Pointer): number;
  measureDistances(sorted: Pointer, point: Pointer, distances: Pointer): void;
  fitGarch(series: Pointer, estimate: Pointer, shocks: Pointer, squaredScales: Pointer): number;
}

const NULL: Pointer = 0;
const GARCH_COORDINATES = 7;

const begin = (): Kernel<Exports> => beginCall('stable-law');

function writePoint(kernel: Kernel<Exports>, { alpha, beta, logScale, location }: LawPoint): Pointer {
  return kernel.write([alpha, beta, logScale, location]);
}

function readPoint(kernel: Kernel<Exports>, pointer: Pointer): LawPoint {
  const [alpha, beta, logScale, location] = kernel.peek(pointer, 4);
  return { alpha, beta, logScale, location };
}

export function callLaw(
  kind: LawFunction,
  { alpha, beta, fromZeta }: LawShape,
  values: ArrayLike<number>,
): Float64Array {
  const kernel = begin();
  const pointer = kernel.write(values);
  kernel.exports.applyLaw(LAW_FUNCTIONS.indexOf(kind), alpha, beta, fromZeta, pointer);
  return kernel.read(pointer, values.length);
}

export function callDraw(
  { alpha, beta, fromZeta }: LawShape,
  count: number,
  seed: number,
  stream: number,
): Float64Array {
  const kernel = begin();
  const draws = kernel.reserve(count);
  kernel.exports.drawLaw(alpha, beta, fromZeta, seed, stream, draws);
  return kernel.read(draws, count);
}

/** Undefined if the method does not converge. A standard error that is not wanted or does not exist is NaN. */
export function callFitLaw(
  method: StableLawMethod,
  sorted: Float64Array,
  seed: number,
  wantsErrors: boolean,
): { point: LawPoint; errors: LawPoint } | undefined {
  const kernel = begin();
  const estimate = kernel.reserve(4);
  const errors = kernel.write([NaN, NaN, NaN, NaN]);
  const code = LAW_METHODS.indexOf(method);
  const converged = kernel.exports.fitLaw(code, kernel.write(sorted), seed, estimate, wantsErrors ? errors : NULL);
  return converged ? { point: readPoint(kernel, estimate), errors: readPoint(kernel, errors) } : undefined;
}

export function callLogLikelihood(sorted: Float64Array, point: LawPoint): number {
  const kernel = begin();
  return kernel.exports.logLikelihood(kernel.write(sorted), writePoint(kernel, point));
}

export function callDistances(sorted: Float64Array, point: LawPoint): LawDistances {
  const kernel = begin();
  const distances = kernel.reserve(3);
  kernel.exports.measureDistances(kernel.write(sorted), writePoint(kernel, point), distances);
  const [ks, ad, adQuadratic] = kernel.peek(distances, 3);
  return { ks, ad, adQuadratic };
}

/** Undefined if the search does not converge. */
export function callFitGarch(series: Float64Array): GarchFilter | undefined {
  const kernel = begin();
  const steps = series.length - 1;
  const [estimate, shocks, squaredScales] = [GARCH_COORDINATES, steps, steps].map((count) => kernel.reserve(count));
  if (!kernel.exports.fitGarch(kernel.write(series), estimate, shocks, squaredScales)) return undefined;
  return {
    estimate: kernel.read(estimate, GARCH_COORDINATES),
    shocks: kernel.read(shocks, steps),
    squaredScales: kernel.read(squaredScales, steps),
  };
}
