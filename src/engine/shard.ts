export interface Shard {
  /** From 1 to `count`. */
  index: number;
  count: number;
}

/**
 * 32-bit FNV-1a of the identifier's UTF-8, then MurmurHash3's final mix, as FNV's low bits spread poorly.
 * Shards from different machines and releases must fit together, so this may never change.
 */
function stableHash(firm: string): number {
  let hash = 0x811c9dc5;
  for (const byte of Buffer.from(firm)) hash = Math.imul(hash ^ byte, 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

export function isInShard(firm: string, { index, count }: Shard): boolean {
  return stableHash(firm) % count === index - 1;
}
