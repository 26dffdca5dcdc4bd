import { showsDefault } from '../../core/event-types.js';
import type { ScoreKeys, ScoreRow, ScoreRows } from './read-scores.js';

const DAYS_IN_A_MONTH = 31;
/** A firm with one score has no known period, so the score counts as stale only after a year. */
const DAYS_OF_LONE_SCORE = 364;

/** This stands apart from the reader of scores because a page's script uses it too. */
export function hasFlag({ flags }: { flags: readonly string[] }, row: number, flag: string): boolean {
  return flags[row].includes(flag) && flags[row].split(';').includes(flag);
}

export function isDefaulted(rows: Pick<ScoreKeys, 'flags' | 'rating'>, row: number): boolean {
  return showsDefault(rows.flags[row], rows.rating[row]);
}

/** Without `forecast_tier`, a column `rating` is the user's own, whose D may be only the fourth of its grades. */
export function withoutOwnRatings(keys: ScoreKeys): ScoreKeys {
  return keys.table.find('forecast_tier') ? keys : { ...keys, rating: keys.rating.map(() => '') };
}

/** Whether the later row is the first to show a default. A row of -1 is absent. */
export function isNewDefault(before: ScoreRow, after: ScoreRow): boolean {
  const shows = ({ rows, row }: ScoreRow): boolean => row >= 0 && isDefaulted(rows, row);
  return shows(after) && !shows(before);
}

/**
 * Whether a firm's scores stop more than a month and more than two periods before `today`. This is the rule of the flag
 * `stale`, which a history does not carry. `row` is the firm's latest row, and `own` lists all its rows.
 */
export function endsEarly(rows: ScoreRows, row: number, own: readonly number[], today: number): boolean {
  const age = today - rows.day[row];
  if (hasFlag(rows, row, 'stale')) return true;
  if (!(age > DAYS_IN_A_MONTH)) return false;
  const days = [...new Set(own.map((each) => rows.day[each]))].filter(Number.isFinite);
  const recent = days.sort((a, b) => a - b).slice(-3);
  const periods = recent.slice(1).map((day, at) => day - recent[at]);
  return age > (periods.length > 0 ? 2 * Math.max(...periods) : DAYS_OF_LONE_SCORE);
}
