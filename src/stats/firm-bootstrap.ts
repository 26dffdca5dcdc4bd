/** The spread of an AUC on a panel, where the rows of one firm move together and so are drawn together. */
import { loadKernel, type Pointer } from '../kernel/kernel.js';
import type { AucInterval } from './auc.js';
import { rank, type Sample } from './ranking.js';
import { quantile, variance } from './samples.js';

export interface Resampling {
  resamples: number;
  seed: number;
}

export const DEFAULT_RESAMPLING: Resampling = { resamples: 1000, seed: 1 };

interface BootstrapExports {
  resample(...inputs: [...vectors: Pointer[], firmCount: number, seed: number, aucs: Pointer]): void;
}

/** The firms that have a defaulting row, and the others. Each kind is drawn apart, so every resample has defaults. */
function strata(defaulted: Uint8Array, firms: Int32Array): [number[], number[]] {
  let last = 0;
  for (let row = 0; row < firms.length; row++) last = Math.max(last, firms[row]);
  const worst = new Int8Array(last + 1).fill(-1);
  for (let row = 0; row < firms.length; row++) worst[firms[row]] = Math.max(worst[firms[row]], defaulted[row]);
  const all = [...worst.keys()];
  return [all.filter((firm) => worst[firm] === 1), all.filter((firm) => worst[firm] === 0)];
}

/** The rows from the riskiest to the safest, as assembly/stats/bootstrap.kernel.ts takes them. */
function layOut(sample: Sample, firms: Int32Array): { survivorFirms: Int32Array; defaulters: Int32Array } {
  const ranking = rank(sample);
  const [starts, nextDefaulter] = [ranking.survivorsAt, ranking.defaultersAt].map((counts) => {
    const before = new Int32Array(counts.length + 1);
    for (let level = 0; level < counts.length; level++) before[level + 1] = before[level] + counts[level];
    return before;
  });
  const nextSurvivor = starts.slice();
  const [survivorFirms, defaulters] = [new Int32Array(ranking.survivors), new Int32Array(3 * ranking.defaulters)];
  for (let row = 0; row < firms.length; row++) {
    const level = ranking.levels[row];
    if (sample.defaulted[row])
      defaulters.set([firms[row], starts[level], starts[level + 1]], 3 * nextDefaulter[level]++);
    else survivorFirms[nextSurvivor[level]++] = firms[row];
  }
  return { survivorFirms, defaulters };
}

/**
 * The draws depend on the firms, outcomes and seed alone, so two scores of the same rows give paired lists.
 * Undefined where no firm has two rows, as the rows are then independent.
 * The list is empty where one firm holds all the defaults or all the survivors, as no resample could vary them.
 */
export function resampledAucs(
  sample: Sample,
  firms: Int32Array,
  { resamples, seed }: Resampling,
): Float64Array | undefined {
  const kinds = strata(sample.defaulted, firms);
  if (kinds[0].length + kinds[1].length === firms.length) return undefined;
  const { survivorFirms, defaulters } = layOut(sample, firms);
  if (kinds[0].length < 2 || survivorFirms.every((firm) => firm === survivorFirms[0])) return new Float64Array();
  const kernel = loadKernel<BootstrapExports>('bootstrap');
  kernel.begin();
  const vectors = [...kinds, survivorFirms, defaulters].map((values) => kernel.write(values));
  const aucs = kernel.reserve(resamples);
  kernel.exports.resample(...vectors, Math.max(...kinds.map((kind) => kind.at(-1) ?? 0)) + 1, seed, aucs);
  // A resample without survivors has no AUC.
  return kernel.read(aucs, resamples).filter(Number.isFinite);
}

export function percentileInterval(aucs: Float64Array): AucInterval {
  const sorted = aucs.toSorted();
  return { aucError: Math.sqrt(variance(aucs)), aucLow: quantile(sorted, 0.025), aucHigh: quantile(sorted, 0.975) };
}
