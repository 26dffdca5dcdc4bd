/** The spread of an AUC on a panel, where the rows of one firm move together and so are drawn together. */
import type { AucInterval } from './auc.js';
import { levelsOfRows, rank, type Sample } from './ranking.js';
import { quantile, variance } from './samples.js';

export interface Resampling {
  resamples: number;
  seed: number;
}

export const DEFAULT_RESAMPLING: Resampling = { resamples: 1000, seed: 1 };

/** Uniform on [0, 1): a Weyl sequence through MurmurHash3's finaliser. */
function uniformSource(seed: number): () => number {
  let state = seed | 0;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** The firms that have a defaulting row, and the others. Each kind is drawn apart, so every resample has defaults. */
function strata(defaulted: Uint8Array, firms: Int32Array): [Int32Array, Int32Array] {
  const defaulting = new Set(firms.filter((_, row) => defaulted[row] === 1));
  const all = Int32Array.from(new Set(firms)).sort();
  return [all.filter((firm) => defaulting.has(firm)), all.filter((firm) => !defaulting.has(firm))];
}

interface Layout {
  /** The firm of each survivor, from the riskiest row to the safest. */
  survivorFirms: Int32Array;
  /** Each defaulter's firm, and the range of `survivorFirms` that ties with it. */
  defaulters: { firm: number; tiesFrom: number; tiesTo: number }[];
}

function layOut(sample: Sample, firms: Int32Array): Layout {
  const ranking = rank(sample);
  const starts = new Int32Array(ranking.survivorsAt.length + 1);
  ranking.survivorsAt.forEach((count, level) => (starts[level + 1] = starts[level] + count));
  const next = starts.slice();
  const layout: Layout = { survivorFirms: new Int32Array(ranking.survivors), defaulters: [] };
  levelsOfRows(sample.scores, ranking).forEach((level, row) => {
    const firm = firms[row];
    if (sample.defaulted[row]) layout.defaulters.push({ firm, tiesFrom: starts[level], tiesTo: starts[level + 1] });
    else layout.survivorFirms[next[level]++] = firm;
  });
  layout.defaulters.sort((a, b) => a.tiesFrom - b.tiesFrom);
  return layout;
}

/** The AUC when each firm counts `copies[firm]` times. The rows stay in order, so nothing is sorted again. */
function weightedAuc({ survivorFirms, defaulters }: Layout, copies: Int32Array, before: Int32Array): number {
  let survivors = 0;
  for (let index = 0; index < survivorFirms.length; index++) {
    survivors += copies[survivorFirms[index]];
    before[index + 1] = survivors;
  }
  let pairs = 0;
  let weight = 0;
  for (const { firm, tiesFrom, tiesTo } of defaulters) {
    pairs += copies[firm] * (survivors - (before[tiesFrom] + before[tiesTo]) / 2);
    weight += copies[firm];
  }
  return pairs / (weight * survivors);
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
  const layout = layOut(sample, firms);
  const { survivorFirms } = layout;
  if (kinds[0].length < 2 || survivorFirms.every((firm) => firm === survivorFirms[0])) return new Float64Array();
  const uniform = uniformSource(seed);
  const copies = new Int32Array(Math.max(...kinds.map((kind) => kind.at(-1) ?? 0)) + 1);
  const before = new Int32Array(survivorFirms.length + 1);
  const aucs = Float64Array.from({ length: resamples }, () => {
    copies.fill(0);
    for (const kind of kinds) {
      for (let draw = 0; draw < kind.length; draw++) copies[kind[Math.floor(uniform() * kind.length)]]++;
    }
    return weightedAuc(layout, copies, before);
  });
  // A resample without survivors has no AUC.
  return aucs.filter(Number.isFinite);
}

export function percentileInterval(aucs: Float64Array): AucInterval {
  const sorted = aucs.toSorted();
  return { aucError: Math.sqrt(variance(aucs)), aucLow: quantile(sorted, 0.025), aucHigh: quantile(sorted, 0.975) };
}
