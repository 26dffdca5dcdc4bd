/** `transitions`: the cohort method, pooled over all the cohorts of a history. */
import type { Domain } from '../../checks.js';
import { notchOf, RATINGS, type ImpliedRating } from '../../core/forecast/ratings.js';
import { choice, number, TEXT } from '../../core/options/kinds.js';
import type { OptionsOf, OptionTable, SettledOptions } from '../../core/options/table.js';
import { sum } from '../../core/stats/samples.js';
import { countUpTo, DAYS_PER_YEAR, formatDate, lastDay } from '../../dates.js';
import { InputError } from '../../errors.js';
import type { RowSource } from '../../io/row-source.js';
import { option } from '../../option-names.js';
import { TABLE_OPTIONS } from '../../panel/reader-options.js';
import { monthsBefore, PERIOD_END, PERIODS, type Period } from '../../score/calendar.js';
import { hasFlag } from '../../score/files/flags.js';
import { alternatives, compareTexts, count, present } from '../../wording.js';
import type { Context } from '../definition.js';
import { EVENT_OPTIONS } from '../events.js';
import { readRatings, type RatedFirm, type RatingHistory } from './read-ratings.js';

/** NR is for a firm that is no longer rated. */
export const ENDS = [...RATINGS, 'NR'] as const;
type End = (typeof ENDS)[number];

const WHOLE_MONTHS: Domain = {
  accepts: (years) => years > 0.08 && years <= 100 && Math.abs(12 * years - Math.round(12 * years)) < 0.05,
  description: 'years that are whole months, such as 0.25, 1 or 3, and at most 100',
};
/** The months that a transition's length must be a multiple of, for it to end with a period. */
const PERIOD_MONTHS: Record<Period, number> = { day: 1, week: 1, month: 1, quarter: 3, year: 12 };

export const TRANSITION_OPTIONS = {
  years: {
    kind: number(WHOLE_MONTHS),
    help: `Follow each cohort for this many years. They must make whole months, or whole quarters or years if --every
      is quarter or year.`,
    default: 1,
  },
  every: {
    kind: choice(PERIODS),
    placeholder: 'period',
    help: `Start a cohort at the end of every ${alternatives(PERIODS)}.`,
    default: 'year',
  },
  by: {
    kind: TEXT,
    placeholder: 'column',
    help: 'Write a separate matrix for each value of this column, such as a sector copied by firmvalue score --keep.',
  },
  ...EVENT_OPTIONS,
  ...TABLE_OPTIONS,
} satisfies OptionTable;

export type TransitionOptions = OptionsOf<typeof TRANSITION_OPTIONS>;

export interface Transition {
  /** With `by`, that column's value at the cohort's start. */
  group?: string;
  from: ImpliedRating;
  to: End;
  /** A firm counts once in each cohort. */
  count: number;
  /** Of all that started with this rating. */
  share: number;
}

export interface Transitions {
  years: number;
  /** The date on which each cohort starts. */
  cohorts: string[];
  /** A row for every pair of ratings, from each rating that some firm started with. */
  rows: Transition[];
}

type Cohort = Record<'start' | 'end', number>;

/**
 * The oldest date that a rating may have and still stand on a day. A rating lapses after two of the history's steps,
 * rounded to whole months, and never before one month.
 */
function oldestOn(day: number, { spacing }: RatingHistory): number {
  return monthsBefore(day, Math.max(1, Math.round((2 * spacing * 12) / DAYS_PER_YEAR)));
}

function cohortsOf(history: RatingHistory, months: number, every: Period): Cohort[] {
  const { days } = history;
  const endOf = PERIOD_END[every];
  // A year of weeks ends on the nearest Sunday, which may come up to three days early.
  const slack = every === 'week' ? 3 : 0;
  const follow = (start: number): Cohort => ({ start, end: endOf(monthsBefore(start, -months) - slack) });
  // Where the history stops early in a cohort's last period, every firm would seem to be no longer rated.
  return [...new Set(days.map(endOf))].map(follow).filter(({ end }) => {
    const last = days[countUpTo(days, end) - 1];
    return endOf(last) === end && last >= oldestOn(end, history);
  });
}

/** The row of the firm's rating that stands on a day. It is -1 if there is none, or if the last is stale or has lapsed. */
function ratingOn(history: RatingHistory, { rows, days }: RatedFirm, day: number, oldest: number): number {
  const at = countUpTo(days, day) - 1;
  return at >= 0 && days[at] >= oldest && !hasFlag(history, rows[at], 'stale') ? rows[at] : -1;
}

function rowsOf(group: string | undefined, matrix: number[][]): Transition[] {
  return RATINGS.flatMap((from, notch) => {
    const total = sum(matrix[notch]);
    const cells = matrix[notch].map((count, at) => ({ from, to: ENDS[at], count, share: count / total }));
    return total === 0 ? [] : cells.map((cell) => (group === undefined ? cell : { group, ...cell }));
  });
}

function countMoves(history: RatingHistory, cohorts: readonly Cohort[], every: Period): Transition[] {
  const { day, rating, groups } = history;
  const matrices = new Map<string | undefined, number[][]>();
  for (const { start, end } of cohorts) {
    const [oldestAtStart, oldestAtEnd] = [start, end].map((each) => oldestOn(each, history));
    for (const firm of history.firms) {
      const first = ratingOn(history, firm, start, oldestAtStart);
      if (first < 0 || PERIOD_END[every](day[first]) !== start || firm.defaultDay <= start) continue;
      const to = firm.defaultDay <= end ? 'D' : (rating[ratingOn(history, firm, end, oldestAtEnd)] ?? 'NR');
      const matrix = matrices.get(groups?.[first]) ?? RATINGS.map(() => ENDS.map(() => 0));
      matrices.set(groups?.[first], matrix);
      matrix[notchOf(rating[first])][ENDS.indexOf(to as End)]++;
    }
  }
  return [...matrices].sort(([a = ''], [b = '']) => compareTexts(a, b)).flatMap((entry) => rowsOf(...entry));
}

function describe(history: RatingHistory, cohorts: readonly Cohort[], hasEvents: boolean): string[] {
  const last = lastDay(history.days);
  const { start, end } = cohorts[cohorts.length - 1];
  const showsDefaults = history.firms.some(({ defaultDay }) => defaultDay < Infinity);
  // Even a history that was scored with events has no D for a firm whose prices stop before its default.
  const unknown = showsDefaults
    ? 'Only a rating of D shows a default, so a firm that failed after its last rating'
    : 'No default is known, so a firm that failed';
  return present([
    !hasEvents && `${unknown} ends in its last rating or in NR, and not in D. Give ${option('events', 'FILE')}.`,
    last < monthsBefore(end, 1) &&
      `The last cohort runs to ${formatDate(end)}, but the history ends on ${formatDate(last)}, so its firms had less time to move.`,
    oldestOn(end, history) <= start &&
      "The history's dates are so far apart that a rating outlasts a cohort. A firm that left may end in its last rating, and not in NR.",
    cohorts[1]?.start < cohorts[0].end && 'The cohorts overlap, so one move or default counts in several of them.',
  ]);
}

export async function countTransitions(
  source: RowSource,
  options: SettledOptions<typeof TRANSITION_OPTIONS>,
  context: Context,
): Promise<Transitions> {
  const { years, every } = options;
  const months = Math.round(12 * years);
  if (months % PERIOD_MONTHS[every] !== 0) {
    const message = `${option('years', years)} is no whole number of ${every}s. Add ${option('every', months % 3 ? 'month' : 'quarter')}.`;
    throw new InputError(message, 'conflicting-options', 'years');
  }
  const history = await readRatings(source, options, context);
  const cohorts = cohortsOf(history, months, every);
  const rows = countMoves(history, cohorts, every);
  if (rows.length === 0) {
    const span = `has ratings from ${formatDate(history.days[0])} to ${formatDate(lastDay(history.days))}`;
    const cause = `so no firm can be followed for ${count(years, 'year')} from the end of a ${every}`;
    const cure = `Give a longer history, fewer ${option('years')} or a shorter ${option('every')}.`;
    throw new InputError(`${history.name} ${span}, ${cause}. ${cure}`, 'no-data');
  }
  context.note(describe(history, cohorts, options.events !== undefined));
  return { years, cohorts: cohorts.map(({ start }) => formatDate(start)), rows };
}
