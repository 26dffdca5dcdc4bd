/** Puts one firm's rows in the order of their dates, setting aside those that are faulty or in conflict. */
import { formatDate, NO_DAY } from '../../dates.js';
import { Arena, type ArrayType } from '../../io/arena.js';
import { option } from '../../option-names.js';
import type { RowFault } from '../panel.js';
import { raggedPhrase } from '../../io/read-cells.js';
import { quote } from '../../wording.js';
import {
  blockOf,
  dayAt,
  layoutAt,
  ROW_MASK,
  sourceOf,
  textAt,
  valueFields,
  type Records,
  type RowRef,
} from './records.js';
import { gatherFirms, type Gathered } from './gather.js';
import type { Grouping } from './grouping.js';

/** One firm's rows of one file, before anything is joined to them. */
export interface SourceRows extends Pick<Gathered, 'days' | 'columns' | 'arena'> {
  /** The rows' addresses in the file. They are listed on demand, because most firms never need them. */
  refs(): Uint32Array;
  faults: RowFault[];
}

/** The arena of firms that are read one at a time. It is never reused, so their arrays stay valid. */
const FRESH = new Arena(1 << 16);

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

/** The slot of the first value in which two rows differ, or -1. Two missing values count as equal. */
function firstDifference({ columns }: SourceRows, a: number, b: number): number {
  return columns.findIndex((column) => !Object.is(column[a] + 0, column[b] + 0));
}

/** Puts rows in the order of their values, missing ones last, and drops the copies. */
function distinctByValues(series: SourceRows, rows: number[]): number[] {
  rows.sort((a, b) => {
    const column = series.columns[firstDifference(series, a, b)];
    return !column ? 0 : Number.isNaN(column[a]) || column[a] > column[b] ? 1 : -1;
  });
  return rows.filter((row, at) => at === 0 || firstDifference(series, rows[at - 1], row) >= 0);
}

/** The advice that ends a message about conflicting rows. */
export const KEEP_ONE = `remove one, or add ${option('duplicates', 'last')}`;

function conflict(records: Records, series: SourceRows, sameDay: readonly number[]): RowFault | undefined {
  const slots = sameDay.map((row) => firstDifference(series, sameDay[0], row));
  // Optional values come last, so they hide no other difference.
  const [, differing] = valueFields(records).find(([, field]) => !field.isOptional && slots.includes(field.slot)) ?? [];
  if (!differing) return undefined;
  const day = series.days[sameDay[0]];
  const both = [sameDay[0], sameDay[slots.indexOf(differing.slot)]];
  const source = both.map((row) => sourceOf(records, series.refs()[row])).join(' and ');
  return { day, message: `duplicate rows on ${formatDate(day)} conflict in ${differing.header}: ${KEEP_ONE}`, source };
}

/** The rows that have no fault of their own, by day and then in the order of the file. The faults go to the series. */
function soundRows(records: Records, { refs, days, faults, arena }: SourceRows): Float64Array {
  // One number holds a row's day and place, because a typed array sorts fastest without a function to compare.
  const keys = arena.take(Float64Array, days.length);
  const { length } = keys;
  let count = 0;
  refs().forEach((ref, row) => {
    const fault = faultOf(records, ref);
    if (fault) faults.push(fault);
    else keys[count++] = days[row] * length + row;
  });
  const rows = keys.subarray(0, count).sort();
  for (let at = 0; at < count; at++) rows[at] -= Math.floor(rows[at] / length) * length;
  return rows;
}

function sortAndDeduplicate(records: Records, series: SourceRows): SourceRows {
  const { days, faults, arena } = series;
  const rows = soundRows(records, series);
  const kept: number[] = [];
  for (let at = 0; at < rows.length;) {
    const first = rows[at];
    const sameDay = [first];
    // Copies of a day's first row are dropped at once, as a small Parquet file can hold many millions.
    while (++at < rows.length && days[rows[at]] === days[first])
      if (firstDifference(series, first, rows[at]) >= 0) sameDay.push(rows[at]);
    const fault = sameDay.length > 1 && records.date && conflict(records, series, sameDay);
    if (fault) faults.push(fault);
    else if (sameDay.length === 1) kept.push(first);
    else for (const row of distinctByValues(series, sameDay).slice(0, records.date ? 1 : Infinity)) kept.push(row);
  }
  function pick<Cells extends Uint32Array | Int32Array | Float64Array>(Type: ArrayType<Cells>, cells: Cells): Cells {
    const picked = arena.take(Type, kept.length);
    // Adding zero turns -0 into 0, so that it cannot matter which of two equal rows is kept.
    for (let at = 0; at < kept.length; at++) picked[at] = cells[kept[at]] + 0;
    return picked;
  }
  const refs = pick(Uint32Array, series.refs());
  const columns = series.columns.map((column) => pick(Float64Array, column));
  return { refs: () => refs, days: pick(Int32Array, days), columns, faults, arena };
}

/** Takes one firm from those that were gathered. Nearly every firm needs no repair, and gets views of its rows. */
export function seriesOf(
  { records, refs, offsets, days, columns, isSound, arena }: Gathered,
  firm: number,
): SourceRows {
  const first = offsets[firm];
  const end = offsets[firm + 1];
  let listed: Uint32Array | undefined;
  const series = {
    refs: () => (listed ??= refs(firm)),
    days: days.subarray(first, end),
    columns: columns.map((column) => column.subarray(first, end)),
    faults: [],
    arena,
  };
  return isSound[firm] ? series : sortAndDeduplicate(records, series);
}

/** `firm` is a position among the grouping's names. */
export function readSeries(records: Records, grouping: Grouping, firm: number): SourceRows {
  return seriesOf(gatherFirms(records, grouping, [firm], FRESH), 0);
}
