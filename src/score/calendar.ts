/** Date arithmetic for windows. A panel has few distinct dates and many windows, so each answer is worked out once. */
import { addMonths, fromCalendar, toCalendar } from '../dates.js';
import { remembered } from '../remember.js';

export const PERIODS = ['day', 'week', 'month', 'quarter', 'year'] as const;
export type Period = (typeof PERIODS)[number];

/** 1970-01-01 was a Thursday. */
const DAYS_FROM_MONDAY_TO_DAY_ZERO = 3;

const goBack = remembered((months: number) => remembered((day: number) => addMonths(day, -months)));

export function monthsBefore(day: number, months: number): number {
  return goBack(months)(day);
}

/** The first day that is over a month after this one. */
export const overAMonthAfter = remembered((day: number): number => {
  let later = addMonths(day, 1);
  while (monthsBefore(later, 1) <= day) later++;
  return later;
});

function weekOf(day: number): number {
  return Math.floor((day + DAYS_FROM_MONDAY_TO_DAY_ZERO) / 7);
}

/** A running count of Mondays to Fridays, this day included. Only its differences have a meaning. */
function weekdaysUpTo(day: number): number {
  const week = weekOf(day);
  return 5 * week + Math.min(day + DAYS_FROM_MONDAY_TO_DAY_ZERO - 7 * week + 1, 5);
}

/** The first day that is more than so many weekdays after this one. */
export function weekdaysAfter(day: number, weekdays: number): number {
  let later = day + 7 * Math.floor(Math.min(weekdays, 1e7) / 5);
  for (let steps = 0; steps < 14 && weekdaysUpTo(later) - weekdaysUpTo(day) <= weekdays; steps++) later++;
  return later;
}

function endOfMonths(length: number): (day: number) => number {
  return remembered((day: number) => {
    const { year, month } = toCalendar(day);
    const firstOfMonth = fromCalendar(year, month, 1) as number;
    return addMonths(firstOfMonth, length - ((month - 1) % length)) - 1;
  });
}

/** The last day of the period that holds a day. Weeks end on Sunday. */
export const PERIOD_END: Record<Period, (day: number) => number> = {
  day: (day) => day,
  week: (day) => 7 * weekOf(day) + 6 - DAYS_FROM_MONDAY_TO_DAY_ZERO,
  month: endOfMonths(1),
  quarter: endOfMonths(3),
  year: endOfMonths(12),
};
