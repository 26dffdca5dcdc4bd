/** Parses a column's distinct dates together, because only the other dates show what 01/02/2024 or 45000 means. */
import {
  addMonths,
  formatDate,
  fromCalendar,
  isWeekday,
  MILLISECONDS_PER_DAY,
  NO_DAY,
  parseIsoDate,
  toCalendar,
} from '../../dates.js';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { remembered } from '../../remember.js';
import type { DateOrder, FileOptions } from '../options.js';
import { quote } from '../../wording.js';
import { dayOfInstants } from './time-zones.js';

const EXCEL_DAY_OF_1970 = 25_569;
const SAS_DAY_OF_1970 = 3653;
/** The last day of 2035, counted from 1960. Excel reads the same number as the end of 1975. */
const LAST_SAS_DAY = 27_758;
const DAY_COUNT = /^-?\d{1,5}(?:\.0+)?$/;
/** Unix time, in seconds or milliseconds. */
const UNIX_TIME = /^(\d{9,10})(?:\d{3})?$/;
const LEAST_DATES_TO_JUDGE = 5;
const SECONDS_PER_DAY = 86_400;
/** Year 1 of the calendar of Taiwan is 1912. */
const MINGUO_OFFSET = 1911;
/** As in POSIX, 69 is 1969 and 68 is 2068. */
const FIRST_TWO_DIGIT_YEAR = 69;
/** Up to this share of dates may contradict the others' order of day and month. They count as typing errors. */
const MOST_TYPO_SHARE = 0.05;

const MONTHS = ['jan', 'feb', 'mar|mär|mrz', 'apr', 'may|mai', 'jun', 'jul', 'aug', 'sep', 'oct|okt', 'nov', 'dec|dez'];
const MONTH_PATTERNS = MONTHS.map((start) => new RegExp(`^(?:${start})`));
/** A time of day, which is cut off: a date in local time is the exchange's trading day. See `applyZone` for UTC. */
const TIME =
  /(?:t|,? +|:)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|gmt|[a-z]{1,2}[sd]?t)?(?:[+-]\d\d:?\d*)?$/;
const UTC_TIME = /(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]m)? ?(?:z|utc|gmt|(?:utc|gmt)?[+-]00(?::?00)?)$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const THREE_NUMBERS = /^(\d\d?)([-/. ])(\d\d?)\2(\d\d|\d{4})$/;

function fullYear(text: string): number {
  const year = Number(text);
  if (text.length === 3) return year + MINGUO_OFFSET;
  return text.length > 2 ? year : year + (year < FIRST_TWO_DIGIT_YEAR ? 2000 : 1900);
}

function dayOf(year: string, month: string, dayOfMonth: string): number | undefined {
  const monthNumber = Number(month) || MONTH_PATTERNS.findIndex((pattern) => pattern.test(month)) + 1;
  return fullYear(year) < 1800 ? undefined : fromCalendar(fullYear(year), monthNumber, Number(dayOfMonth));
}

function monthEnd(year: string, month: string): number | undefined {
  const first = dayOf(year, month, '1');
  return first === undefined ? undefined : addMonths(first, 1) - 1;
}

/** A column keeps to its commonest family of forms, so a lone 2023 among full dates is an error, not a year's end. */
const FAMILIES = ['day', 'serial', 'period'] as const;
type Family = (typeof FAMILIES)[number];

const FORMS: [Family, RegExp, (...parts: string[]) => number | undefined][] = [
  ['day', /^(\d{4}|1\d\d)(?:[-/.]| ?年)(\d\d?|[a-z]{3,9})(?:[-/.]| ?月)(\d\d?)日?$/, dayOf],
  ['day', /^(\d{4})(\d\d)(\d\d)(?:\.0+)?$/, dayOf],
  ['day', /^(\d\d?)(?:st|nd|rd|th)?[-/. ]*([a-zä]{3,9})[-/., ]*(\d\d|\d{4})$/, (d, m, y) => dayOf(y, m, d)],
  ['day', /^([a-z]{3,9})[-/. ]+(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d\d|\d{4})$/, (m, d, y) => dayOf(y, m, d)],
  ['serial', /^([1-7]\d{4})(?:[.,]\d+)?$/, (serial) => Number(serial) - EXCEL_DAY_OF_1970],
  ['serial', UNIX_TIME, (seconds) => Math.floor(Number(seconds) / SECONDS_PER_DAY)],
  ['period', /^((?:19|20)\d\d)(?:[-/.m年](\d\d?)月?|(\d\d))$/, (y, m, packed) => monthEnd(y, m ?? packed)],
  ['period', /^(\d\d?|[a-z]{3,9})[-/. ]+(\d{4})$/, (m, y) => monthEnd(y, m)],
  ['period', /^([a-z]{3})-(\d\d)$/, (m, y) => monthEnd(y, m)],
  ['period', /^(\d{4})[- ]?q([1-4])$/, (y, quarter) => monthEnd(y, String(3 * Number(quarter)))],
  ['period', /^q([1-4])[-/ ]?(\d{4})$/, (quarter, y) => monthEnd(y, String(3 * Number(quarter)))],
  ['period', /^([1-4])q[-/ ]?(\d{4})$/, (quarter, y) => monthEnd(y, String(3 * Number(quarter)))],
  ['period', /^((?:19|20)\d\d)(?:\.0)?$/, (y) => monthEnd(y, '12')],
];

/** A date such as 01/02/2024, with its day under each order. */
type AmbiguousDate = Record<DateOrder, number | undefined> & { text: string };

interface DateCandidate {
  family: Family;
  day: number | AmbiguousDate;
}

/** The results are cached, because every piece of a file repeats the same dates. */
const isoDayOf = remembered((text: string) => (text >= '1800' && text.length === 10 ? parseIsoDate(text) : undefined));

function readDate(written: string): DateCandidate | undefined {
  const isoDay = isoDayOf(written);
  if (isoDay !== undefined) return { family: 'day', day: isoDay };
  if (written.length > 60) return undefined;
  const text = written.normalize('NFKC').toLowerCase().replace(TIME, '').replace(WEEKDAY, '');
  const three = THREE_NUMBERS.exec(text);
  if (three) {
    const [, first, , second, third] = three;
    const ymd = first.length === 2 && third.length === 2 ? dayOf(first, second, third) : undefined;
    const day = { text: written, dmy: dayOf(third, second, first), mdy: dayOf(third, first, second), ymd };
    return { family: 'day', day };
  }
  for (const [family, pattern, read] of FORMS) {
    const parts = pattern.exec(text);
    const day = parts ? read(...parts.slice(1)) : undefined;
    if (day !== undefined) return { family, day };
  }
  return undefined;
}

/** Whether the text is a date and could hardly be anything else, as 45000 or 2023 could. */
export function isPlainlyDate(text: string): boolean {
  const reading = /\d/.test(text) ? readDate(text) : undefined;
  return reading !== undefined && (reading.family === 'day' || !/^[\d.,]+$/.test(text));
}

function span(dates: readonly AmbiguousDate[], order: DateOrder): number {
  const days = dates.flatMap((date) => date[order] ?? []).sort((a, b) => a - b);
  return days[days.length - 1] - days[0];
}

function chooseOrder(dates: AmbiguousDate[], column: string, given?: DateOrder, likely?: DateOrder): DateOrder {
  const misfits = (order: DateOrder): AmbiguousDate[] => dates.filter((date) => date[order] === undefined);
  const orders: DateOrder[] = given ? [given] : ['dmy', 'mdy', 'ymd'];
  const fewest = Math.min(...orders.map((order) => misfits(order).length));
  let fitting = orders.filter((order) => misfits(order).length === fewest);
  if (fewest > dates.length * MOST_TYPO_SHARE) {
    const cause = given ? option('dateOrder', given) : 'the order of day and month in the other dates';
    throw new InputError(
      `${column} has ${quote(misfits(fitting[0])[0].text)}, which does not fit ${cause}. ` +
        `Give the right ${option('dateOrder')}, or write the dates as YYYY-MM-DD.`,
      'invalid-cell',
      'dateOrder',
    );
  }
  // Any dd/mm/yy also parses as yy/mm/dd, but the dates are then scattered over three decades.
  if (fitting.length > 1 && span(dates, 'ymd') > span(dates, fitting[0])) {
    fitting = fitting.filter((order) => order !== 'ymd');
  }
  const ambiguous = dates.find((date) => fitting.some((order) => date[order] !== date[fitting[0]]));
  if (!ambiguous) return fitting[0];
  if (likely && fitting.includes(likely)) return likely;
  const cures = fitting.flatMap((order) =>
    ambiguous[order] === undefined ? [] : `${option('dateOrder', order)} for ${formatDate(ambiguous[order])}`,
  );
  const cause = `has ${quote(ambiguous.text)}, and no date there shows whether the day or the month comes first`;
  throw new InputError(`${column} ${cause}. Add ${cures.join(', or ')}.`, 'missing-option', 'dateOrder');
}

export interface ParsedDates {
  /** The day of each text, or NO_DAY if it is not a date. */
  days: Int32Array;
  /** The order of day and month, if any text was in a form that depends on it. */
  order?: DateOrder;
  /** The numbers count days from 1960, as SAS and Stata do. */
  isFrom1960?: boolean;
}

/** The month in which a month or a quarter ends, from 1 to 12: `3`, `Mar` or `Q1`. */
export function monthsOfPart(text: string, part: 'month' | 'quarter'): number | undefined {
  const lower = text.toLowerCase().replace(/\.0$/, '');
  if (part === 'quarter') return 3 * Number(/^(?:q|第)?([1-4])(?:q|季度?)?$/.exec(lower)?.[1]) || undefined;
  const month = Number(/^m?(\d\d?)月?$/.exec(lower)?.[1] ?? MONTH_PATTERNS.findIndex((start) => start.test(lower)) + 1);
  return month >= 1 && month <= 12 ? month : undefined;
}

/** How many of the days could be those of prices or statements: weekdays count once, and months' ends twice. */
function calendarEvidence(days: readonly number[]): number {
  return days.reduce((sum, day) => sum + (toCalendar(day + 1).dayOfMonth === 1 ? 2 : Number(isWeekday(day))), 0);
}

/**
 * The last day of 2029 in R, which counts from 1970. R's day numbers are refused, because their weekdays cannot be told
 * from those of a SAS file for a market that trades from Sunday to Thursday.
 */
const LAST_R_DAY = 21_914;

/**
 * Whether day numbers count from 1960, as in SAS and Stata, or from 1900, as in Excel. The origin that puts more of
 * them on weekdays and months' ends wins. Throws if neither clearly does.
 */
function countsFrom1960(texts: readonly string[], column: string): boolean {
  const numbers = [...new Set(texts.filter((text) => DAY_COUNT.test(text)).map(Number))];
  if (numbers.length === 0 || numbers.some((number) => number > LAST_SAS_DAY)) return false;
  const sas = numbers.map((number) => number - SAS_DAY_OF_1970);
  const excel = numbers.map((number) => number - EXCEL_DAY_OF_1970);
  const lead = calendarEvidence(sas) - calendarEvidence(excel);
  const isClear = (margin: number): boolean => margin > 0 && margin >= numbers.length / 10;
  const mayBeR =
    numbers.every((number) => number <= LAST_R_DAY) &&
    !isClear(Math.max(calendarEvidence(sas), calendarEvidence(excel)) - calendarEvidence(numbers));
  if (isClear(Math.abs(lead)) && !mayBeR) return lead > 0;
  throw new InputError(
    `${column} has ${numbers[0]}, which is ${formatDate(sas[0])} to SAS and Stata, who count from 1960, ` +
      `${mayBeR ? `${formatDate(numbers[0])} to R, ` : ''}and ${formatDate(excel[0])} to Excel. Write the dates as YYYY-MM-DD.`,
    'invalid-cell',
  );
}

/** Milliseconds since midnight, where the text gives a time in UTC. */
function timeInUtc(text: string): number | undefined {
  const seconds = UNIX_TIME.exec(text)?.[1];
  if (seconds) return 1000 * (Number(seconds) % SECONDS_PER_DAY);
  const [, hour, minute, second = 0, half] = (text.length > 10 && UTC_TIME.exec(text)) || [];
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  return hour ? 1000 * (3600 * hours + 60 * Number(minute) + Number(second)) : undefined;
}

/**
 * Refuses Unix times whose weekdays suggest seconds from 1960, as SAS and Stata count. They are not converted, because
 * true Unix times of a market that trades from Sunday to Thursday look the same.
 */
function refuseSecondsFrom1960(texts: readonly string[], column: string): void {
  const times = [...new Set(texts)].flatMap((text) => Number(UNIX_TIME.exec(text)?.[1]) || []);
  if (times.length < LEAST_DATES_TO_JUDGE || times.some((seconds) => seconds % SECONDS_PER_DAY !== 0)) return;
  const days = times.map((seconds) => seconds / SECONDS_PER_DAY);
  if (calendarEvidence(days.map((day) => day - SAS_DAY_OF_1970)) - calendarEvidence(days) < days.length / 10) return;
  throw new InputError(
    `${column} has ${times[0]}, which is ${formatDate(days[0])} as Unix time, but its weekdays suggest SAS or Stata, who count ` +
      `from 1960: ${formatDate(days[0] - SAS_DAY_OF_1970)}. Write the dates as YYYY-MM-DD.`,
    'invalid-cell',
  );
}

/** Moves each day that was written with a time in UTC to the exchange's zone. */
function applyZone(days: Int32Array, texts: readonly string[], column: string, zone: string | undefined): void {
  const instants = new Map<number, number>();
  texts.forEach((text, id) => {
    const time = days[id] === NO_DAY ? undefined : timeInUtc(text);
    if (time !== undefined) instants.set(id, days[id] * MILLISECONDS_PER_DAY + time);
  });
  const dayOf = dayOfInstants([...instants.values()], column, zone);
  for (const [id, instant] of instants) days[id] = dayOf(instant);
}

/** `column` names the file and column in errors. `likely`, the order of other dates, decides if these are ambiguous. */
export function parseDates(
  texts: readonly string[],
  column: string,
  { dateOrder, timeZone }: Pick<FileOptions, 'dateOrder' | 'timeZone'> = {},
  likely?: DateOrder,
): ParsedDates {
  const isoDays = texts.map(isoDayOf);
  if (!isoDays.includes(undefined)) return { days: new Int32Array(isoDays as number[]) };
  const readings = new Map(texts.map((text) => [text, readDate(text)]));
  const sizes = FAMILIES.map((name) => [...readings.values()].filter((reading) => reading?.family === name).length);
  const family = FAMILIES[sizes.indexOf(Math.max(...sizes))];
  if (family === 'serial' && countsFrom1960(texts, column)) {
    const days = Int32Array.from(texts, (text) => (DAY_COUNT.test(text) ? Number(text) - SAS_DAY_OF_1970 : NO_DAY));
    return { days, isFrom1960: true };
  }
  const ambiguous = [...readings.values()]
    .flatMap((reading) => (typeof reading?.day === 'object' ? reading.day : []))
    .filter(({ dmy, mdy, ymd }) => (dmy ?? mdy ?? ymd) !== undefined);
  const order = ambiguous.length > 0 ? chooseOrder(ambiguous, column, dateOrder, likely) : undefined;
  if (family === 'serial') refuseSecondsFrom1960(texts, column);
  const days = Int32Array.from(texts, (text) => {
    const reading = readings.get(text);
    if (reading?.family !== family && reading?.family !== 'day') return NO_DAY;
    return typeof reading.day === 'number' ? reading.day : ((order && reading.day[order]) ?? NO_DAY);
  });
  applyZone(days, texts, column, timeZone);
  return { days, order };
}
