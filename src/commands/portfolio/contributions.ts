import { bisect } from '../../core/roots.js';

const LOG_ODDS_REACH = 80;
const BISECTIONS = 50;

/**
 * Shares an expected shortfall among obligors. Each gets its loss times its chance of default in the tail, with all odds
 * scaled by the one factor that makes the parts add up. So none is negative, and none exceeds what the obligor can lose.
 */
export function shareShortfall(
  losses: Float64Array,
  ifFails: Float64Array,
  ifSurvives: Float64Array,
  shortfall: number,
): Float64Array {
  const parts = new Float64Array(losses.length);
  function totalAt(logFactor: number): number {
    const factor = Math.exp(logFactor);
    let total = 0;
    for (let at = 0; at < losses.length; at++) {
      const fails = factor * ifFails[at];
      parts[at] = fails > 0 ? losses[at] * (fails / (fails + ifSurvives[at])) : 0;
      total += parts[at];
    }
    return total;
  }
  // The upper end of the bracket is used, so that the final scaling can only lower each part.
  const [, high] = bisect((logFactor) => totalAt(logFactor) < shortfall, -LOG_ODDS_REACH, LOG_ODDS_REACH, BISECTIONS);
  const scale = shortfall / totalAt(high);
  return parts.map((part) => part * scale);
}
