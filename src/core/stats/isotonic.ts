/** A run of neighbours that share one fitted value, `total / weight`. */
export interface PooledRun {
  first: number;
  total: number;
  weight: number;
}

/** Isotonic regression: neighbours are pooled until their weighted mean rises from each block to the next. */
export function poolAdjacentViolators(totals: ArrayLike<number>, weights: ArrayLike<number>): PooledRun[] {
  const blocks: PooledRun[] = [];
  for (let first = 0; first < totals.length; first++) {
    let block: PooledRun = { first, total: totals[first], weight: weights[first] };
    for (let last; (last = blocks.at(-1)) && last.total * block.weight >= block.total * last.weight; blocks.pop()) {
      block = { first: last.first, total: last.total + block.total, weight: last.weight + block.weight };
    }
    blocks.push(block);
  }
  return blocks;
}
