/** Rows pooled by score. Every rank statistic is read from this, so ties never depend on the order of rows. */
import { checkChoice } from '../checks.js';
import { InputError } from '../errors.js';
import { countBelow, sum } from './samples.js';

/** Which end of a score is the risky one. */
export type Riskier = 'low' | 'high';
export const RISKIER: readonly Riskier[] = ['low', 'high'];

/** Scores without NaN, beside their outcomes. */
export interface Sample {
  scores: Float64Array;
  defaulted: Uint8Array;
  riskier: Riskier;
}

/** A level is one distinct score. Levels run from the riskiest to the safest. */
export interface Ranking {
  /** A score times this is its safety: low is risky. */
  sign: 1 | -1;
  safety: Float64Array;
  defaultersAt: Int32Array;
  survivorsAt: Int32Array;
  defaulters: number;
  survivors: number;
}

export function checkRiskier(value: unknown): Riskier {
  return checkChoice('riskier', value, RISKIER);
}

export function safetySign(riskier: Riskier): 1 | -1 {
  return riskier === 'low' ? 1 : -1;
}

export function checkBothOutcomes(defaulted: Uint8Array): void {
  const defaulters = sum(defaulted);
  if (defaulters > 0 && defaulters < defaulted.length) return;
  const lacking = defaulters === 0 ? 'no defaults' : 'no survivors';
  throw new InputError(`There are ${lacking} among the ${defaulted.length} usable rows. Give rows of both kinds.`);
}

/** Typed arrays sort far faster by value than by index, so each outcome is sorted alone and the two are merged. */
function sortedByOutcome({ scores, defaulted }: Sample, sign: number): [Float64Array, Float64Array] {
  const safety = new Float64Array(scores.length);
  let front = 0;
  let back = scores.length;
  for (let row = 0; row < scores.length; row++) safety[defaulted[row] ? front++ : --back] = sign * scores[row];
  return [safety.subarray(0, front).sort(), safety.subarray(front).sort()];
}

export function rank(sample: Sample): Ranking {
  const sign = safetySign(sample.riskier);
  const [bad, good] = sortedByOutcome(sample, sign);
  const safety = new Float64Array(sample.scores.length);
  const defaultersAt = new Int32Array(safety.length);
  const survivorsAt = new Int32Array(safety.length);
  let levels = 0;
  for (let i = 0, j = 0; i < bad.length || j < good.length; levels++) {
    const value = Math.min(i < bad.length ? bad[i] : Infinity, j < good.length ? good[j] : Infinity);
    safety[levels] = value;
    for (; i < bad.length && bad[i] === value; i++) defaultersAt[levels]++;
    for (; j < good.length && good[j] === value; j++) survivorsAt[levels]++;
  }
  return {
    sign,
    safety: safety.subarray(0, levels),
    defaultersAt: defaultersAt.subarray(0, levels),
    survivorsAt: survivorsAt.subarray(0, levels),
    defaulters: bad.length,
    survivors: good.length,
  };
}

export function levelsOfRows(scores: Float64Array, { safety, sign }: Ranking): Int32Array {
  const levels = new Int32Array(scores.length);
  for (let row = 0; row < scores.length; row++) levels[row] = countBelow(safety, sign * scores[row]);
  return levels;
}
