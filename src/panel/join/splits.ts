/** A price that is adjusted for splits needs a count of shares that is adjusted likewise. */

/** A statement may show a split's shares this long before or after its day. */
const DAYS_APART = 550;

/** Whether a change is nearer to the split's ratio than to none, and not far beyond it. */
function isLike(change: number, ratio: number): boolean {
  return Math.abs(Math.log(change / ratio)) < Math.min(Math.abs(Math.log(ratio)) / 2, Math.log(1.25));
}

export interface SplitRows {
  days: Int32Array;
  prices: Float64Array;
  /** New shares for each old one, on the day of a split. */
  splits: Float64Array;
  /** The day on which each row's count was taken. Undefined where a count may have been adjusted since. */
  countedOn: ArrayLike<number> | undefined;
}

/** The row nearest to the split on which the count jumps by its ratio; -1 if there is none. */
function jumpNear(counts: Float64Array, days: Int32Array, split: number, ratio: number): number {
  const distance = (row: number): number => Math.abs(days[row] - days[split]);
  let best = -1;
  for (let row = 1, last = counts[0]; row < counts.length; row++) {
    if (Number.isNaN(counts[row])) continue;
    const isNearer = distance(row) <= DAYS_APART && (best < 0 || distance(row) < distance(best));
    if (isNearer && isLike(counts[row] / last, ratio)) best = row;
    last = counts[row];
  }
  return best;
}

/** Multiplies the counts from before each split. Counts that pass through a split without a jump are adjusted already. */
export function adjustCounts(counts: Float64Array, { days, prices, splits, countedOn }: SplitRows): void {
  splits.forEach((ratio, split) => {
    if (!(ratio > 0) || ratio === 1) return;
    // A day's move can pass for a small split, so only a large one can show that the price is as traded.
    const isTraded = Math.abs(Math.log(ratio)) > Math.log(1.2) && isLike(prices[split - 1] / prices[split], ratio);
    if (isTraded) return;
    const jump = jumpNear(counts, days, split, ratio);
    const lastCounted = countedOn?.[counts.findLastIndex((count) => !Number.isNaN(count))];
    const isNeverRecounted = lastCounted !== undefined && Number.isFinite(lastCounted) && lastCounted < days[split];
    const end = jump >= 0 ? jump : isNeverRecounted ? counts.length : 0;
    for (let row = 0; row < end; row++) counts[row] *= ratio;
  });
}
