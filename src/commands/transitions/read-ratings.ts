/** From a history of scores, or any table of firms, dates and ratings, to each firm's ratings in order. */
import { notchOf, RATINGS } from '../../core/forecast/ratings.js';
import { groupRows, isPresent, pick, quantile, rowsWhere } from '../../core/stats/samples.js';
import { InputError } from '../../errors.js';
import { isMissing } from '../../io/cells/text.js';
import type { RowSource } from '../../io/row-source.js';
import type { Table } from '../../io/table.js';
import { option } from '../../option-names.js';
import { findDate, findFirm, namedColumn, readFirms, requiredRole } from '../../panel/table-roles.js';
import { refuseLoneDate } from '../../score/changes/history.js';
import { isDefaulted } from '../../score/files/flags.js';
import { openScores, readSettings, readTexts, withoutShocks, type ScoreKeys } from '../../score/files/read-scores.js';
import { count, quote } from '../../wording.js';
import type { Context } from '../definition.js';
import { readDefaultDays } from '../events.js';
import type { TransitionOptions as Options } from './transitions.js';

export interface RatedFirm {
  /** The rows that have a rating, and their rising dates. */
  rows: number[];
  days: number[];
  /** The day of its default event or of its first row in default, whichever is earlier. Infinity without either. */
  defaultDay: number;
}

export interface RatingHistory extends Pick<ScoreKeys, 'name' | 'day' | 'rating' | 'flags'> {
  groups: string[] | undefined;
  firms: RatedFirm[];
  /** The dates that have any rating, rising. */
  days: Float64Array;
  /** The median days between a firm's ratings. */
  spacing: number;
}

function checkRatings(table: Table, rating: readonly string[]): void {
  if (rating.every(isMissing)) {
    const cause = table.find('rating') ? 'its column rating is empty' : 'it has no column rating';
    const cure = `Score it again without ${option('forecast', 'none')}, and see that some rows have the status ok.`;
    throw new InputError(`${table.name} has no ratings: ${cause}. ${cure}`, 'no-data');
  }
  const bad = rating.findIndex((text) => !isPresent(notchOf(text)) && !isMissing(text));
  const cure = `Write one of ${RATINGS.join(', ')}, or leave it empty. D means default.`;
  if (bad >= 0) throw new InputError(`${table.where(bad)}: rating is ${quote(rating[bad])}. ${cure}`, 'invalid-cell');
}

export async function readRatings(source: RowSource, options: Options, context: Context): Promise<RatingHistory> {
  const table = await withoutShocks(await openScores(source, options, [options.by]), options);
  const keys = await readTexts(table, ['rating', 'flags']);
  checkRatings(table, keys.rating);
  const names = await readFirms(table, requiredRole(table, findFirm(table, options), 'firm'));
  const day = await table.dates(requiredRole(table, await findDate(table, options), 'date'));
  const groups = options.by === undefined ? undefined : await table.text(namedColumn(table, options.by, 'by'));
  const defaultDays = await readDefaultDays(table, options, context);
  context.note((await readSettings(table)).notes);
  // In a run of one date, a default has the date of the firm's last price, which may be long before its event.
  const isEarly = (row: number): boolean => day[row] < defaultDays[row] && defaultDays[row] < Infinity;
  const counts = (row: number): boolean => (isDefaulted(keys, row) ? !isEarly(row) : notchOf(keys.rating[row]) >= 0);
  const rated = rowsWhere(day.length, counts);
  const dated = rated.filter((row) => isPresent(day[row]));
  if (dated.length < rated.length)
    context.note(`${count(rated.length - dated.length, 'rating')} without a date cannot be counted.`);
  const firms = [...groupRows(dated, names).values()].map((all): RatedFirm => {
    // Every model and horizon has the same rating, and of two runs on one date the later counts.
    const rows = all.sort((a, b) => day[a] - day[b]).filter((row, at) => day[row] !== day[all[at + 1]]);
    const shownDay = day[rows.find((row) => isDefaulted(keys, row)) ?? -1] ?? Infinity;
    return { rows, days: rows.map((row) => day[row]), defaultDay: Math.min(defaultDays[rows[0]], shownDay) };
  });
  const gaps = Float64Array.from(firms.flatMap(({ days }) => days.slice(1).map((next, at) => next - days[at])));
  if (gaps.length === 0) refuseLoneDate({ name: table.name, day }, 'a transition needs two');
  const days = Float64Array.from(new Set(pick(day, dated))).sort();
  return { ...keys, name: table.name, day, groups, firms, days, spacing: quantile(gaps.sort(), 0.5) };
}
