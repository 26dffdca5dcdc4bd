/** Whether predicted probabilities have the right level, beyond the right order. */
import type { Ranking } from './ranking.js';
import { mean, rowsWhere } from './samples.js';

export interface Bucket {
  /** The riskiest and the safest score in the bucket. */
  from: number;
  to: number;
  observations: number;
  defaults: number;
  /** The mean PD. */
  predicted: number;
  /** The default rate. */
  observed: number;
}

export interface PdCalibration {
  /** The mean squared gap between PD and outcome. */
  brier: number;
  /** 1 less `brier` over the Brier score of the sample's own default rate. Below 0, that constant does better. */
  brierSkill: number;
  meanPd: number;
  /** From the riskiest to the safest. They are of one size, except that equal scores stay together. */
  buckets: Bucket[];
}

/** `pds` are in the ranking's order. Where they are NaN, the buckets still give the observed rates. */
export function measureCalibration(ranking: Ranking, pds: Float64Array, count: number): PdCalibration {
  const { scores, defaulted, starts, hits } = ranking;
  const bucketOf = (level: number): number =>
    Math.floor(((starts[level] + starts[level + 1]) * count) / 2 / pds.length);
  const edges = rowsWhere(starts.length, (level) => level === 0 || bucketOf(level) !== bucketOf(level - 1));
  const buckets = Array.from(edges.subarray(1), (next, at): Bucket => {
    const [start, end] = [starts[edges[at]], starts[next]];
    const counts = { observations: end - start, defaults: hits[next] - hits[edges[at]] };
    const rates = { predicted: mean(pds.subarray(start, end)), observed: counts.defaults / counts.observations };
    return { from: scores[start], to: scores[end - 1], ...counts, ...rates };
  });
  const brier = mean(pds.map((pd, at) => (pd - defaulted[at]) ** 2));
  const rate = mean(defaulted);
  return { brier, brierSkill: 1 - brier / (rate * (1 - rate)), meanPd: mean(pds), buckets };
}
