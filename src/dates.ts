/** Dates are whole days since 1970-01-01, free of any time zone. */
import { remembered } from './remember.js';

export const MILLISECONDS_PER_DAY = 86_400_000;
export const DAYS_PER_YEAR = 365.25;
export const TRADING_DAYS_PER_YEAR = 252;
/** Stands for a missing or unreadable date among days. */
export const NO_DAY = -0x8000_0000;

/** The longest median gap between rows, in days, that counts as each frequency. Longer ones count as annual. */
export const LONGEST_MEDIAN_GAP = { daily: 5, weekly: 25, monthly: 80, quarterly: 250 } as const;

export interface CalendarDate {
  year: number;
  /** From 1 to 12. */
  month: number;
  dayOfMonth: number;
}

export function toCalendar(day: number): CalendarDate {
  const date = new Date(day * MILLISECONDS_PER_DAY);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, dayOfMonth: date.getUTCDate() };
}

/** Undefined for a date that does not exist, such as 30 February. */
export function fromCalendar(year: number, month: number, dayOfMonth: number): number | undefined {
  const day = Date.UTC(year, month - 1, dayOfMonth) / MILLISECONDS_PER_DAY;
  const isInMonth = dayOfMonth >= 1 && day < Date.UTC(year, month, 1) / MILLISECONDS_PER_DAY;
  // Date.UTC takes the years 0 to 99 for 1900 to 1999.
  return year > 99 && month >= 1 && month <= 12 && isInMonth ? day : undefined;
}

export function parseIsoDate(text: string): number | undefined {
  const parts = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text);
  return parts ? fromCalendar(Number(parts[1]), Number(parts[2]), Number(parts[3])) : undefined;
}

export const formatDate = remembered((day: number): string =>
  new Date(day * MILLISECONDS_PER_DAY).toISOString().slice(0, 10),
);

/** The same day of the month, or the last day of a month that is too short for it. */
export function addMonths(day: number, months: number): number {
  const { year, month, dayOfMonth } = toCalendar(day);
  const sameDay = Date.UTC(year, month - 1 + months, dayOfMonth);
  const monthEnd = Date.UTC(year, month + months, 0);
  return Math.min(sameDay, monthEnd) / MILLISECONDS_PER_DAY;
}

/** From 0 for Sunday to 6 for Saturday. */
export function weekdayOf(day: number): number {
  // Day 0 was a Thursday.
  return (((day + 4) % 7) + 7) % 7;
}

export function isWeekday(day: number): boolean {
  return weekdayOf(day) % 6 !== 0;
}

/** The latest of the days, or NaN if there is none. */
export function lastDay(days: Float64Array): number {
  return days.reduce((last, one) => (one > last || Number.isNaN(last) ? one : last), NaN);
}

/** How many of these rising days are on or before `day`. With `low` and `high`, the position after the last such day between them. */
export function countUpTo(days: ArrayLike<number>, day: number, low: number = 0, high: number = days.length): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (days[middle] <= day) low = middle + 1;
    else high = middle;
  }
  return low;
}
