/** Market capitalisation from prices and counts of shares. */
import { formatDate } from '../../dates.js';
import { SPLIT_SUSPECTED } from '../debt-marks.js';
import { sourceOf } from '../records/records.js';
import { fromHundredths } from './currencies.js';
import type { Draft } from './draft.js';
import { adjustCounts, adjustFiledCounts, suspectsSplit } from './splits.js';
import type { Statements } from './statements.js';

const CENTS = 100;
/** If the share count and the market cap both jump by these factors, the count has changed its scale by mistake. */
const SCALE_JUMP = { ofCount: 99, ofCap: 50 };
/** If debt over equity, or its inverse, was above this before such a jump, the earlier count was the wrong one. */
const ODD_LEVERAGE = 100;

/** 10.85 times 40,000,000 is a whole number, not the 433999999.99999994 that binary arithmetic leaves. */
function marketCap(price: number, shares: number): number {
  const product = price * shares;
  const rounded = Math.round(product * CENTS) / CENTS;
  return Math.abs(rounded - product) <= 2 * Number.EPSILON * product ? rounded : product;
}

function movesBy(factor: number, values: Float64Array, before: number, row: number): boolean {
  return values[row] > factor * values[before] || values[before] > factor * values[row];
}

/** Turns prices of `lots` shares into those of one. A blank takes the nearest lot before it, or else the first. */
function perShare(prices: Float64Array, lots: Float64Array): void {
  let lot = lots.find((size) => size > 0) ?? 1;
  for (let row = 0; row < prices.length; row++) {
    if (lots[row] > 0) lot = lots[row];
    prices[row] /= lot;
  }
}

function findScaleErrors(draft: Draft, counts: Float64Array, shares: Statements | undefined): void {
  const { equity, days } = draft;
  let refs: Float64Array | undefined;
  let before = -1;
  for (let row = 0; row < equity.length; row++) {
    if (!(equity[row] > 0)) continue;
    const countJumps = before >= 0 && movesBy(SCALE_JUMP.ofCount, counts, before, row);
    if (countJumps && movesBy(SCALE_JUMP.ofCap, equity, before, row)) {
      const move = `go from ${counts[before]} to ${counts[row]} while the price does not follow`;
      const message = `shares on ${formatDate(days[row])} ${move}: check their unit`;
      const source = shares
        ? sourceOf(shares.records, (refs ??= shares.lookUp(draft, 'ref'))[row])
        : draft.sourceOf(row);
      draft.scaleErrors.push({ row, equityBefore: equity[before], message, source });
      draft.fail(row, message, source);
    }
    before = row;
  }
}

/** Fills the draft's equity, and adjusts `prices` and `counts` in place. `shares` is the counts' file, if any. */
export function fillMarketCaps(draft: Draft, prices: Float64Array, counts: Float64Array, shares?: Statements): void {
  const { equity, days, isDated } = draft;
  const lots = draft.column('lot');
  if (lots) perShare(prices, lots);
  const isAdjusted = draft.panel.values.price?.isSplitAdjusted === true;
  const priced = { days, prices, counts, splits: draft.column('split'), isAdjusted };
  const filer = isDated ? shares?.filerOf(draft.security) : undefined;
  if (filer) adjustFiledCounts(priced, filer);
  const isAsCounted = shares?.records.date && !shares.records.values.shares?.isSplitAdjusted;
  if (priced.splits) adjustCounts(priced, isAsCounted ? shares.lookUp(draft, 'period') : undefined);
  fromHundredths(draft, prices);
  for (let row = 0; row < equity.length; row++) equity[row] = marketCap(prices[row], counts[row]);
  if (isDated) findScaleErrors(draft, counts, shares);
  if (filer && suspectsSplit(equity, priced, filer)) draft.markDebt(0, equity.length, SPLIT_SUSPECTED);
}

/** A count in the wrong scale stays wrong until it jumps back, so all the rows in between become faults too. */
export function failAfterScaleErrors(draft: Draft, debt: Float64Array): void {
  for (let at = 0; at < draft.scaleErrors.length; at++) {
    const { row: first, equityBefore, message, source } = draft.scaleErrors[at];
    const leverage = (debt.subarray(first).find((value) => value > 0) ?? NaN) / equityBefore;
    if (leverage > ODD_LEVERAGE || leverage < 1 / ODD_LEVERAGE) continue;
    // The next jump is the one that corrects this one.
    at++;
    const end = draft.scaleErrors[at]?.row ?? debt.length;
    for (let row = first + 1; row < end; row++) draft.fail(row, message, source);
  }
}
