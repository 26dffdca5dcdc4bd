/** Gathers one firm's rows by rising date, setting aside those that are faulty or in conflict. */
import { formatDate } from '../../dates.js';
import { NO_DAY } from '../../tables/cells/dates.js';
import { fromShort } from '../../tables/cells/short-decimals.js';
import { BLOCK_BITS } from '../../tables/grid.js';
import type { RowFault } from '../panel.js';
import { raggedPhrase } from '../../tables/read-cells.js';
import { quote } from '../../wording.js';
import { blockOf, dayAt, numbersAt, ROW_MASK, sourceOf, textAt, type Records, type RowRef } from './records.js';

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

function gather(records: Records, refs: Uint32Array, faults: RowFault[]): Series {
  const { blocks, textStride, numberStride, date } = records;
  const { length } = refs;
  // One buffer serves all the arrays, as allocating costs as much as filling them.
  const buffer = new ArrayBuffer((8 * numberStride + 4) * length);
  const values = new Float64Array(buffer, 0, numberStride * length);
  const days = new Int32Array(buffer, values.byteLength, length);
  const dayOfText = date?.days;
  const dateSlot = date?.slot ?? 0;
  let isSound = true;
  let lastDay = NO_DAY;
  for (let at = 0; at < length;) {
    const index = refs[at] >>> BLOCK_BITS;
    const { texts, numbers, problems, ragged } = blocks[index];
    if (problems !== undefined || ragged !== undefined) isSound = false;
    const isShort = numbers.BYTES_PER_ELEMENT === 4;
    do {
      const row = refs[at] & ROW_MASK;
      const day = dayOfText === undefined ? 0 : dayOfText[texts[row * textStride + dateSlot]];
      if (day <= lastDay) isSound = false;
      days[at] = lastDay = day;
      let from = row * numberStride;
      // Adding zero turns -0 into 0, so that it cannot matter which of two equal rows is kept.
      if (isShort) for (let to = at; to < values.length; to += length) values[to] = fromShort(numbers[from++]);
      else for (let to = at; to < values.length; to += length) values[to] = numbers[from++] + 0;
    } while (++at < length && refs[at] >>> BLOCK_BITS === index);
  }
  const columns: Float64Array[] = [];
  for (let slot = 0; slot < numberStride; slot++) columns.push(new Float64Array(buffer, 8 * slot * length, length));
  return { refs, days, columns, faults, isSound };
}

/** What is wrong with a row's own cells, if anything. */
export function faultOf(records: Records, ref: RowRef): RowFault | undefined {
  const { date, values, numberStride, layout } = records;
  const { problems, ragged } = blockOf(records, ref);
  const found = date && dayAt(records, ref, date);
  if (!problems && !ragged && found !== NO_DAY) return undefined;
  const day = found === NO_DAY ? undefined : found;
  const on = (): string => (day === undefined ? '' : ` on ${formatDate(day)}`);
  const fault = (message: string): RowFault => ({ day, message, source: sourceOf(records, ref) });
  const cells = ragged?.get(ref & ROW_MASK);
  if (cells !== undefined) return fault(`a row${on()} ${raggedPhrase(cells, layout.width)}`);
  if (date && day === undefined)
    return fault(`${date.header} is ${quote(textAt(records, ref, date))} on one row, which is not a date`);
  for (const { header, slot } of Object.values(values)) {
    const problem = problems?.get((ref & ROW_MASK) * numberStride + slot);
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
  const differing = Object.values(records.values).find(({ slot }) => slots.includes(slot));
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
    const fault =
      end > first + 1 &&
      conflict(
        records,
        day,
        sound.slice(first, end).map((at) => refs[at]),
      );
    if (fault) faults.push(fault);
    else kept.push(refs[sound[first]]);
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
