/** The main reason for a forecast's move, in a sentence. */
import { PROFIT_BOUNDS, RETURN_BOUNDS, TRUSTED_ROWS } from '../../core/forecast/inputs.js';
import { notchOf } from '../../core/forecast/ratings.js';
import { sum } from '../../core/stats/samples.js';
import { isNewDefault } from '../files/flags.js';
import type { ScoreRow } from '../files/read-scores.js';
import { forecastFacts, WHY_FACTORS, type ForecastFacts, type WhyFactor } from './why.js';

const MOST_DECIMALS = 4;

/** Writes two values in per cent, with the fewest decimals that tell them apart. */
function percents(before: number, after: number, leastDecimals: number): string[] {
  const texts = (decimals: number): string[] => [before, after].map((value) => `${+(100 * value).toFixed(decimals)}%`);
  let decimals = leastDecimals;
  while (decimals < MOST_DECIMALS && new Set(texts(decimals)).size === 1) decimals++;
  return texts(decimals);
}

function moved(before: number, after: number, [from, to]: readonly string[]): string {
  return `${after < before ? 'fell' : 'rose'} from ${from} to ${to}`;
}

/** Adds "or less" or "or more" to an input that was clipped to its bound. */
function beyond(texts: string[], values: number[], [low, high]: readonly number[]): string[] {
  return texts.map((text, at) =>
    values[at] <= low ? `${text} or less` : values[at] >= high ? `${text} or more` : text,
  );
}

function changeOf(name: string, before: number, after: number): string {
  if (before === 0 || after === 0) return `${name} ${after === 0 ? 'fell to' : 'rose from'} zero`;
  const change = Math.abs(after / before - 1);
  // A fall of just under 100% must not be rounded to 100%.
  const size = after < before && change > 0.99 ? percents(change, 1, 0)[0] : `${+(100 * change).toPrecision(2)}%`;
  return `${name} ${after < before ? 'fell' : 'rose'} ${change >= 1 ? `${Math.round(100 * change)}%` : size}`;
}

/** The year's return also moves as old prices drop out, so equity is named only where it caused most of the move. */
function returnReason(before: ForecastFacts, after: ForecastFacts): string {
  const [from, to] = [before.forecastReturn, after.forecastReturn];
  const texts = beyond(percents(Math.expm1(from), Math.expm1(to), 0), [from, to], RETURN_BOUNDS);
  const move = `past year's return ${moved(from, to, texts)}`;
  const isByEquity = Math.log(after.equity / before.equity) / (to - from) > 0.5;
  return isByEquity ? `${changeOf('Equity', before.equity, after.equity)}, so the ${move}` : `The ${move}`;
}

function otherReason(before: ForecastFacts, after: ForecastFacts): string {
  if (before.debtBasis !== after.debtBasis)
    return `The debt's basis changed from ${before.debtBasis} to ${after.debtBasis}`;
  if (before.horizon !== after.horizon) return 'The horizon changed';
  if (before.observations !== after.observations && Math.min(before.observations, after.observations) < TRUSTED_ROWS)
    return `The window ${after.observations < before.observations ? 'lost' : 'gained'} rows`;
  if (before.rate === after.rate) return "The rate, the window's rows or the debt's basis changed";
  return `The rate ${moved(before.rate, after.rate, percents(before.rate, after.rate, 2))}`;
}

const REASONS: Record<WhyFactor, (before: ForecastFacts, after: ForecastFacts) => string> = {
  equity: (before, after) => changeOf('Equity', before.equity, after.equity),
  debt: (before, after) => changeOf('Debt', before.debt, after.debt),
  volatility: ({ forecastSigma: before }, { forecastSigma: after }) =>
    Number.isNaN(before + after)
      ? `Asset volatility is ${Number.isNaN(after) ? 'no longer' : 'now'} known`
      : `Asset volatility ${moved(before, after, percents(before, after, 0))}`,
  return: returnReason,
  profit: ({ forecastProfit: before }, { forecastProfit: after }) => {
    if (Number.isNaN(before + after)) return `Profit is ${Number.isNaN(after) ? 'no longer' : 'now'} known`;
    return `Profit on assets ${moved(before, after, beyond(percents(before, after, 1), [before, after], PROFIT_BOUNDS))}`;
  },
  other: otherReason,
};

/**
 * Describes the factor that contributed most to the move, as in "Equity fell 19%". It is empty if the forecast did not
 * move. `parts` are those of `splitForecast`.
 */
export function mainReason(parts: readonly number[], before: ForecastFacts, after: ForecastFacts): string {
  const way = Math.sign(sum(parts));
  if (!way) return '';
  const pulls = parts.map((part) => way * part);
  const main = WHY_FACTORS[pulls.indexOf(Math.max(...pulls))];
  return REASONS[main](before, after);
}

/**
 * Extends `mainReason` to a default, and to a downgrade while the forecast improved. That can happen because the rating
 * also rests on the window's average equity. A row of -1 is absent.
 */
export function reasonOf(previous: ScoreRow, latest: ScoreRow, parts: readonly number[] | undefined): string {
  if (isNewDefault(previous, latest)) return 'The firm defaulted';
  const ofForecast = parts ? mainReason(parts, forecastFacts(previous), forecastFacts(latest)) : '';
  const { rows: before, row: from } = previous;
  const { rows: after, row: to } = latest;
  const isByCycle =
    notchOf(after.rating[to]) > notchOf(before.rating[from]) &&
    after.pdThroughCycle[to] > before.pdThroughCycle[from] &&
    after.pdForecast[to] < before.pdForecast[from];
  return ofForecast !== '' && isByCycle ? `${ofForecast}, but the PD through the cycle rose` : ofForecast;
}
