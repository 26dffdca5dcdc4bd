/** The area under the ROC curve, and its uncertainty. */
import { beginCall, type Pointer } from '../kernel/kernel.js';
import type { Ranking } from './ranking.js';
import { pick, rowsWhere, variance } from './samples.js';

export interface Resampling {
  resamples: number;
  seed: number;
}

interface BootstrapExports {
  resample(...inputs: [...vectors: Pointer[], firmCount: number, seed: number, aucs: Pointer]): void;
}

/** Pairs are counted in doubles, which is exact up to 2^52 of them. */
export function areaUnderCurve({ starts, hits, defaulters, survivors }: Ranking): number {
  let pairs = 0;
  for (let level = 1; level < starts.length; level++) {
    const tiedSurvivors = starts[level] - hits[level] - (starts[level - 1] - hits[level - 1]);
    pairs += (tiedSurvivors * (hits[level - 1] + hits[level])) / 2;
  }
  return pairs / (defaulters * survivors);
}

/** For each row, the share of the other outcome's rows that it is rightly ordered against. A tie is half. */
function placementsOf({ defaulted, starts, hits, defaulters, survivors }: Ranking): Float64Array {
  const placements = new Float64Array(defaulted.length);
  for (let level = 1; level < starts.length; level++) {
    const riskierDefaulters = (hits[level - 1] + hits[level]) / 2;
    const saferSurvivors = survivors - (starts[level - 1] + starts[level]) / 2 + riskierDefaulters;
    for (let at = starts[level - 1]; at < starts[level]; at++) {
      placements[at] = defaulted[at] ? saferSurvivors / survivors : riskierDefaulters / defaulters;
    }
  }
  return placements;
}

/**
 * The standard error of an AUC, or of the difference of two on the same rows, by DeLong, DeLong and Clarke-Pearson
 * (1988). It is NaN with only one defaulter or one survivor, because their variance is then unknown.
 */
export function deLongError(first: Ranking, second?: Ranking): number {
  const placements = placementsOf(first);
  if (second) {
    const byRow = new Float64Array(second.order.reduce((last, row) => Math.max(last, row)) + 1);
    placementsOf(second).forEach((placement, at) => (byRow[second.order[at]] = placement));
    first.order.forEach((row, at) => (placements[at] -= byRow[row]));
  }
  const varianceOfMean = (outcome: number): number => {
    const own = rowsWhere(placements.length, (at) => first.defaulted[at] === outcome);
    return variance(pick(placements, own)) / own.length;
  };
  return Math.sqrt(varianceOfMean(1) + varianceOfMean(0));
}

/**
 * The AUCs of resamples of a panel, where the rows of one firm move together and so are drawn together. The draws
 * depend on the firms, outcomes and seed alone, so two scores of the same rows give paired lists.
 * The result is undefined where no firm has two rows, as the rows are then independent.
 * It is empty where one firm holds all the defaults or all the survivors, as no resample could vary them.
 */
export function resampledAucs(ranking: Ranking, firmOfRow: Int32Array, options: Resampling): Float64Array | undefined {
  const { order, defaulted, starts, hits } = ranking;
  const firms = pick(firmOfRow, order);
  // These are laid out as assembly/stats/bootstrap.kernel.ts takes them.
  const survivorFirms = new Int32Array(ranking.survivors);
  const defaulters = new Int32Array(3 * ranking.defaulters);
  const worst = new Int8Array(firms.reduce((last, firm) => Math.max(last, firm)) + 1).fill(-1);
  let survivor = 0;
  for (let level = 1; level < starts.length; level++) {
    const tiesFrom = survivor;
    for (let at = starts[level - 1]; at < starts[level]; at++) {
      worst[firms[at]] = Math.max(worst[firms[at]], defaulted[at]);
      if (defaulted[at]) defaulters.set([firms[at], tiesFrom, starts[level] - hits[level]], 3 * (at - survivor));
      else survivorFirms[survivor++] = firms[at];
    }
  }
  // The firms that have a defaulting row are drawn apart from the others, so that every resample has defaults.
  const [failed, others] = [1, 0].map((outcome) => rowsWhere(worst.length, (firm) => worst[firm] === outcome));
  if (failed.length + others.length === firms.length) return undefined;
  if (failed.length < 2 || survivorFirms.every((firm) => firm === survivorFirms[0])) return new Float64Array();
  const kernel = beginCall<BootstrapExports>('bootstrap');
  const vectors = [failed, others, survivorFirms, defaulters].map((values) => kernel.writeIntegers(values));
  const aucs = kernel.reserve(options.resamples);
  kernel.exports.resample(...vectors, worst.length, options.seed, aucs);
  // A resample without survivors has no AUC.
  return kernel.read(aucs, options.resamples).filter(Number.isFinite);
}
