/** A price that is adjusted for splits needs a count of shares that is adjusted likewise. */
import { countUpTo } from '../../dates.js';

/** A statement may show a split's shares this long before or after its day. */
const DAYS_APART = 550;
/** A filing may count the new shares this long before they trade. */
const DAYS_EARLY = 30;
/** A price still applies to a public float or a share count that is dated up to this many days later. */
const DAYS_FROM_FLOAT = 7;
/** A public float confirms a market capitalisation if their logarithms differ by less than this. */
const NEAR_FLOAT = 0.12;
/** Market capitalisation over public float. It cannot be much below 1, and insiders rarely hold over four fifths of a firm. */
const USUAL_OVER_FLOAT = { least: 1 / 1.45, most: 5 };

/** Whether a change is nearer to the split's ratio than to none, and not far beyond it. */
export function isLike(change: number, ratio: number): boolean {
  return Math.abs(Math.log(change / ratio)) < Math.min(Math.abs(Math.log(ratio)) / 2, Math.log(1.25));
}

/** A firm's prices, with the counts of shares that they are multiplied by. */
interface PricedRows {
  days: Int32Array;
  prices: Float64Array;
  counts: Float64Array;
  /** The panel's column of new shares for each old one, on the day of a split. */
  splits: Float64Array | undefined;
  /** Whether the prices' vendor usually adjusts them for splits. */
  isAdjusted: boolean;
}

/** A split that a firm's filings show. Its own day is not known. */
export interface FiledSplit {
  /** The day of the last count in the old shares. */
  after: number;
  /** The day on which the first count in the new shares was published. */
  recounted: number;
  ratio: number;
}

export interface FiledShares {
  splits?: FiledSplit[];
  /** A public float is the market value of the shares that insiders do not hold, as an annual report states it. */
  floats?: { end: number; value: number }[];
}

/** An ordinary day's move can look like a small split, so only a large split shows whether prices are adjusted. */
function isLarge(ratio: number): boolean {
  return Math.abs(Math.log(ratio)) > Math.log(1.2);
}

function showsInPrice(prices: Float64Array, row: number, ratio: number): boolean {
  return isLarge(ratio) && isLike(prices[row - 1] / prices[row], ratio);
}

function multiply(counts: Float64Array, first: number, end: number, ratio: number): void {
  for (let row = first; row < end; row++) counts[row] *= ratio;
}

/** The row nearest to the split on which the count jumps by its ratio; -1 if there is none. */
function jumpNear(counts: Float64Array, days: Int32Array, split: number, ratio: number): number {
  const distance = (row: number): number => Math.abs(days[row] - days[split]);
  let best = -1;
  let last = counts[0];
  for (let row = 1; row < counts.length; row++) {
    if (Number.isNaN(counts[row])) continue;
    const isNearer = distance(row) <= DAYS_APART && (best < 0 || distance(row) < distance(best));
    if (isNearer && isLike(counts[row] / last, ratio)) best = row;
    last = counts[row];
  }
  return best;
}

/**
 * Multiplies the counts that were taken before each split: on every row if the price is adjusted, and else from the
 * split on. Counts that pass through a split without a jump are adjusted already. `countedOn` has the day on which each
 * row's count was taken, and is absent where a count may have been adjusted since.
 */
export function adjustCounts({ days, prices, counts, splits }: PricedRows, countedOn?: ArrayLike<number>): void {
  splits?.forEach((ratio, split) => {
    if (!(ratio > 0) || ratio === 1) return;
    const jump = jumpNear(counts, days, split, ratio);
    const lastCounted = countedOn?.[counts.findLastIndex((count) => !Number.isNaN(count))];
    const isNeverRecounted = lastCounted !== undefined && Number.isFinite(lastCounted) && lastCounted < days[split];
    const end = jump >= 0 ? jump : isNeverRecounted ? counts.length : 0;
    multiply(counts, showsInPrice(prices, split, ratio) ? split : 0, end, ratio);
  });
}

/** The market capitalisation over the last public float that the rows reach. NaN if they reach none. */
function capOverFloat(days: Int32Array, capOn: (row: number) => number, { floats = [] }: FiledShares): number {
  const ratios = floats.map(({ end: day, value }) => {
    const row = countUpTo(days, day) - 1;
    return day - days[row] < DAYS_FROM_FLOAT ? capOn(row) / value : NaN;
  });
  return ratios.findLast((ratio) => ratio > 0) ?? NaN;
}

/**
 * Does what `adjustCounts` does, for the splits that the filings show. Those include any after the last row. They are
 * zeroed in the panel's own column, so that none is applied twice.
 */
export function adjustFiledCounts(
  { days, prices, counts, splits: listed, isAdjusted }: PricedRows,
  filed: FiledShares,
): void {
  // Prices may be adjusted for splits after the last row, depending on when they were downloaded. These are the
  // candidate factors for the counts: before all such splits, and after each.
  const factors = [1];
  for (const { after, recounted, ratio } of filed.splits ?? []) {
    const first = countUpTo(days, after - DAYS_FROM_FLOAT);
    const rows = [...days.keys()].slice(first, countUpTo(days, recounted + DAYS_EARLY));
    const listedOn = rows.find((row) => listed && isLike(listed[row], ratio));
    if (listed && listedOn !== undefined) listed[listedOn] = 0;
    const tradedOn = rows.find((row) => (listedOn ?? row) === row && showsInPrice(prices, row, ratio));
    const end = countUpTo(days, recounted - 1);
    if (tradedOn === undefined && listedOn === undefined && end === days.length) {
      factors.push(factors[factors.length - 1] * ratio);
      continue;
    }
    multiply(counts, tradedOn ?? 0, end, ratio);
    multiply(counts, end, tradedOn ?? 0, 1 / ratio);
    if (tradedOn !== undefined) isAdjusted = false;
    else if (after > days[0] && isLarge(ratio)) isAdjusted = true;
  }
  if (factors.length === 1) return;
  const overFloat = capOverFloat(days, (row) => prices[row] * counts[row], filed);
  const usual = isAdjusted ? factors[factors.length - 1] : 1;
  const matchesFloat = (factor: number): boolean => Math.abs(Math.log(overFloat * factor)) < NEAR_FLOAT;
  multiply(counts, 0, counts.length, [usual, ...factors].find(matchesFloat) ?? usual);
}

/**
 * Whether the prices may be adjusted for a split that came after the last filing. A split leaves the market
 * capitalisation below the float. A reverse split leaves it far above, but so do insiders who hold most of the shares,
 * and that is the likelier cause where the prices list their splits.
 */
export function suspectsSplit(equity: Float64Array, rows: PricedRows, filed: FiledShares): boolean {
  const overFloat = capOverFloat(rows.days, (row) => equity[row], filed);
  return overFloat < USUAL_OVER_FLOAT.least || (overFloat > USUAL_OVER_FLOAT.most && rows.isAdjusted && !rows.splits);
}
