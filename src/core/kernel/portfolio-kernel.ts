/** Calls assembly/portfolio. */
import { beginCall, loadKernel, type Kernel, type Pointer } from './kernel.js';

interface PortfolioExports {
  normalCdf(z: number): number;
  normalQuantileOfLog(logProbability: number): number;
  findShifts(book: Pointer, radius: number): Pointer;
  makeScenarios(book: Pointer, shifts: Pointer, nearShare: number, seed: number): Pointer;
  simulate(scenarios: Pointer, first: number, count: number): Pointer;
  replay(scenarios: Pointer, first: number, ...columns: Pointer[]): Pointer;
}

/** The fields of assembly/portfolio/book.ts. */
export interface PackedBook {
  losses: Float64Array;
  thresholds: Float64Array;
  marketLoadings: Float64Array;
  sectorLoadings: Float64Array;
  sectorEnds: Float64Array;
  logMixing: Float64Array;
}

/** Everything that determines a scenario, apart from its index. */
export interface Sampling {
  book: PackedBook;
  shifts: Float64Array;
  nearShare: number;
  seed: number;
}

export interface ScenarioSample {
  losses: Float64Array;
  weights: Float64Array;
}

function kernel(): Kernel<PortfolioExports> {
  return loadKernel('portfolio');
}

export function normalCdf(z: number): number {
  return kernel().exports.normalCdf(z);
}

export function normalQuantile(probability: number): number {
  const { normalQuantileOfLog } = kernel().exports;
  return probability > 0.5
    ? -normalQuantileOfLog(Math.log1p(-probability))
    : normalQuantileOfLog(Math.log(probability));
}

function beginWith({ losses, thresholds, marketLoadings, sectorLoadings, sectorEnds, logMixing }: PackedBook): Pointer {
  beginCall('portfolio');
  const columns = [losses, thresholds, marketLoadings, sectorLoadings, sectorEnds, logMixing];
  return kernel().writeIntegers(columns.map((column) => kernel().write(column)));
}

function beginSampling({ book, shifts, nearShare, seed }: Sampling): Pointer {
  return kernel().exports.makeScenarios(beginWith(book), kernel().write(shifts), nearShare, seed);
}

export function findShifts(book: PackedBook, radius: number): Float64Array {
  const shifts = kernel().exports.findShifts(beginWith(book), radius);
  return kernel().read(shifts, 5 * book.sectorEnds.length + 2);
}

export function drawScenarios(sampling: Sampling, first: number, count: number): ScenarioSample {
  const results = kernel().exports.simulate(beginSampling(sampling), first, count);
  return { losses: kernel().read(results, count), weights: kernel().read(results + 8 * count, count) };
}

/** For each level of `edges`, every obligor's sum for default and then every obligor's sum for survival. */
export function replayScenarios(
  sampling: Sampling,
  first: number,
  sample: ScenarioSample,
  edges: readonly number[],
): Float64Array {
  const scenarios = beginSampling(sampling);
  const columns = [sample.losses, sample.weights, edges].map((column) => kernel().write(column));
  const sums = kernel().exports.replay(scenarios, first, ...columns);
  return kernel().read(sums, (2 * sampling.book.losses.length * edges.length) / 3);
}
