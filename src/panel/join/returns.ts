/** The shareholder's return on each row, by which a fit tells a share issue from a gain. */
import type { Draft } from './draft.js';

/** A count of shares that moves by more than this shows an issue, a buy-back or a split. */
const LEAST_COUNT_MOVE = 0.02;
/** Beyond this factor, a move under an unchanged count may be a split that the count shows on another day. */
const LARGEST_SURE_MOVE = 1.25;

/** Compounds each dropped row's return into the next kept row, and leaves 0 in its place. A NaN makes that row NaN. */
export function compoundOver(returns: Float64Array, isDropped: (row: number) => boolean): void {
  let growth = 1;
  for (let row = 0; row < returns.length; row++) {
    if (isDropped(row)) {
      growth *= 1 + returns[row];
      returns[row] = 0;
    } else if (growth !== 1) {
      returns[row] = growth * (1 + returns[row]) - 1;
      growth = 1;
    }
  }
}

/** Overwrites the file's own returns. CRSP's run from the last price, over any rows without one. */
function cleaned(given: Float64Array, { equity, panel }: Draft): Float64Array {
  const spansGaps = panel.values.return?.isCrsp;
  for (let row = 0; row < given.length; row++) {
    if (!(given[row] > -1)) given[row] = spansGaps && Number.isNaN(equity[row]) ? 0 : NaN;
  }
  compoundOver(given, (row) => Number.isNaN(equity[row]));
  return given;
}

/** An issue leaves the price alone and a split leaves the cap alone, so the smaller of their moves is the return. */
function smallerMove(priceGrowth: number, capGrowth: number): number {
  return Math.abs(Math.log(priceGrowth)) < Math.abs(Math.log(capGrowth)) ? priceGrowth : capGrowth;
}

/** Each row's return since the last row with equity, or 0 if it has no equity. Undefined if no source gives returns. */
export function shareholderReturns(
  draft: Draft,
  prices?: Float64Array,
  counts?: Float64Array,
): Float64Array | undefined {
  const { equity } = draft;
  const given = draft.column('return');
  if (!prices || !counts) return given && cleaned(given, draft);
  const returns = given ? cleaned(given, draft) : draft.filled(0);
  let before = -1;
  for (let row = 0; row < equity.length; row++) {
    if (Number.isNaN(equity[row])) continue;
    if (!given) returns[row] = NaN;
    if (before >= 0 && Number.isNaN(returns[row])) {
      const growth = equity[row] / equity[before];
      const countMove = Math.abs(counts[row] / counts[before] - 1);
      const isSure = countMove >= 0 && growth < LARGEST_SURE_MOVE && growth * LARGEST_SURE_MOVE > 1;
      if (countMove > LEAST_COUNT_MOVE) returns[row] = smallerMove(prices[row] / prices[before], growth) - 1;
      // Gaps in given returns are not filled this way. That would hide a column in per cent, whose losses count as
      // missing.
      else if (isSure && !given) returns[row] = growth - 1;
    }
    before = row;
  }
  return returns;
}
