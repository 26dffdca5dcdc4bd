/** The firms that stand for a panel in notes and checks. Their names alone choose them, however the file is read. */
import type { Grouping } from './records/grouping.js';

export const SAMPLE_SIZE = 100;

/**
 * 32-bit FNV-1a of the identifier's UTF-8, then MurmurHash3's final mix, as FNV's low bits spread poorly.
 * Shards from different machines and releases must fit together, so this may never change.
 */
export function stableHash(firm: string): number {
  let hash = 0x811c9dc5;
  for (const byte of Buffer.from(firm)) hash = Math.imul(hash ^ byte, 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

const samples = new WeakMap<Grouping, number[]>();

/** The rising positions in `names` of the firms with the lowest hashes. */
export function sampleOf(securities: Grouping): number[] {
  let sample = samples.get(securities);
  if (sample) return sample;
  const hashes = Uint32Array.from(securities.names, stableHash);
  const highest = hashes.toSorted()[SAMPLE_SIZE - 1] ?? Infinity;
  samples.set(securities, (sample = [...hashes.keys()].filter((firm) => hashes[firm] <= highest)));
  return sample;
}
