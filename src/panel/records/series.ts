/** Gathers one firm's rows by rising date, setting aside those that are faulty or in conflict. */
import { formatDate } from '../../dates.js';
import { NO_DAY } from '../../tables/cells/dates.js';
import { BLOCK_BITS } from '../../tables/grid.js';
import type { RowFault } from '../panel.js';
import { raggedPhrase } from '../../tables/read-cells.js';
import { quote } from '../../wording.js';
import {
  blockOf,
  dayAt,
  layoutAt,
  numbersAt,
  ROW_MASK,
  sourceOf,
  textAt,
  valueFields,
  type Records,
  type RowRef,
} from './records.js';

export interface Series {
  refs: Uint32Array;
  /** All zero where the records have no dates. */
  days: Int32Array;
  /** By the slot of each value. */
  columns: Float64Array[];
  faults: RowFault[];
  /** The dates rise, and no row lies in a block with faults. Then nothing need be checked. */
  isSound: boolean;
}

/** Firms' arrays are cut from a buffer of this size, as allocating one for each costs as much as filling it. */
const SLAB_BYTES = 1 << 16;
let slab = { buffer: new ArrayBuffer(0), used: 0 };

function allocate(length: number, numberCount: number): Pick<Series, 'days' | 'columns'> {
  const bytes = 8 * (numberCount * length + Math.ceil(length / 2));
  if (slab.used + bytes > slab.buffer.byteLength)
    slab = { buffer: new ArrayBuffer(Math.max(SLAB_BYTES, bytes)), used: 0 };
  const { buffer, used } = slab;
  slab.used += bytes;
  const columns: Float64Array[] = [];
  for (let slot = 0; slot < numberCount; slot++)
    columns.push(new Float64Array(buffer, used + 8 * slot * length, length));
  return { columns, days: new Int32Array(buffer, used + 8 * numberCount * length, length) };
}

function gather({ blocks, date }: Records, refs: Uint32Array, faults: RowFault[]): Series {
  const { length } = refs;
  const { days, columns } = allocate(length, blocks[0].numbers.length);
  let isSound = date !== undefined || length < 2;
  for (let first = 0, end = 1; first < length; first = end++) {
    while (end < length && refs[end] === refs[end - 1] + 1 && (refs[end] & ROW_MASK) > 0) end++;
    const { texts, numbers, problems, ragged } = blocks[refs[first] >>> BLOCK_BITS];
    const offset = (refs[first] & ROW_MASK) - first;
    if (problems !== undefined || ragged !== undefined) isSound = false;
    for (let slot = 0; slot < columns.length; slot++) {
      const from = numbers[slot];
      const to = columns[slot];
      // Adding zero turns -0 into 0, so that it cannot matter which of two equal rows is kept.
      for (let at = first; at < end; at++) to[at] = from[at + offset] + 0;
    }
    if (date === undefined) continue;
    const ids = texts[date.slot];
    for (let at = first, last = at > 0 ? days[at - 1] : NO_DAY; at < end; at++) {
      const day = date.days[ids[at + offset]];
      if (day <= last) isSound = false;
      days[at] = last = day;
    }
  }
  return { refs, days, columns, faults, isSound };
}

/** What is wrong with a row's own cells, if anything. */
export function faultOf(records: Records, ref: RowRef): RowFault | undefined {
  const { date } = records;
  const { problems, ragged } = blockOf(records, ref);
  const found = date && dayAt(records, ref, date);
  if (!problems && !ragged && found !== NO_DAY) return undefined;
  const day = found === NO_DAY ? undefined : found;
  const on = (): string => (day === undefined ? '' : ` on ${formatDate(day)}`);
  const fault = (message: string): RowFault => ({ day, message, source: sourceOf(records, ref) });
  const cells = ragged?.get(ref & ROW_MASK);
  if (cells !== undefined) return fault(`a row${on()} ${raggedPhrase(cells, layoutAt(records, ref).width)}`);
  if (date && day === undefined)
    return fault(`${date.header} is ${quote(textAt(records, ref, date))} on one row, which is not a date`);
  for (const [, { header, slot }] of valueFields(records)) {
    const problem = problems?.[slot]?.get(ref & ROW_MASK);
    if (problem) return fault(`${header}${on()} ${problem}`);
  }
  return undefined;
}

/** The first value in which two rows differ; -1 if there is none. Missing equals missing. */
function firstDifference(records: Records, a: RowRef, b: RowRef): number {
  const other = numbersAt(records, b);
  return numbersAt(records, a).findIndex((value, slot) => !Object.is(value + 0, other[slot] + 0));
}

/** Rows without dates are put in the order of their values, missing ones last. */
function distinctByValues(records: Records, refs: RowRef[]): RowRef[] {
  refs.sort((a, b) => {
    const slot = firstDifference(records, a, b);
    const [x, y] = [numbersAt(records, a)[slot], numbersAt(records, b)[slot]];
    return slot < 0 ? 0 : Number.isNaN(x) || x > y ? 1 : -1;
  });
  return refs.filter((ref, at) => at === 0 || firstDifference(records, refs[at - 1], ref) >= 0);
}

function conflict(records: Records, day: number, sameDay: readonly RowRef[]): RowFault | undefined {
  const slots = sameDay.map((ref) => firstDifference(records, sameDay[0], ref));
  // Optional values come last, so they hide no other difference.
  const [, differing] = valueFields(records).find(([, field]) => !field.isOptional && slots.includes(field.slot)) ?? [];
  if (!differing) return undefined;
  const source = [sameDay[0], sameDay[slots.indexOf(differing.slot)]]
    .map((ref) => sourceOf(records, ref))
    .join(' and ');
  return { day, message: `duplicate rows on ${formatDate(day)} conflict in ${differing.header}`, source };
}

function distinctByDay(records: Records, { refs, days }: Series, sound: number[], faults: RowFault[]): RowRef[] {
  sound.sort((a, b) => days[a] - days[b]);
  const kept: RowRef[] = [];
  for (let first = 0, end = 1; first < sound.length; first = end++) {
    const day = days[sound[first]];
    while (end < sound.length && days[sound[end]] === day) end++;
    if (end === first + 1) {
      kept.push(refs[sound[first]]);
      continue;
    }
    const sameDay = sound.slice(first, end).map((at) => refs[at]);
    const fault = conflict(records, day, sameDay);
    if (fault) faults.push(fault);
    else kept.push(distinctByValues(records, sameDay)[0]);
  }
  return kept;
}

export function readSeries(records: Records, refs: Uint32Array): Series {
  const asFiled = gather(records, refs, []);
  if (asFiled.isSound) return asFiled;
  const faults: RowFault[] = [];
  const sound: number[] = [];
  for (let at = 0; at < refs.length; at++) {
    const fault = faultOf(records, refs[at]);
    if (fault) faults.push(fault);
    else sound.push(at);
  }
  const kept = records.date
    ? distinctByDay(records, asFiled, sound, faults)
    : distinctByValues(
        records,
        sound.map((at) => refs[at]),
      );
  return gather(records, Uint32Array.from(kept), faults);
}
