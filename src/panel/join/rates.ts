/** The rate on each row: the last one known on its date. */
import { addMonths } from '../../dates.js';
import { InputError } from '../../errors.js';
import { groupRows } from '../records/grouping.js';
import type { Records } from '../records/records.js';
import { readSeries } from '../records/series.js';
import { listSome } from '../../wording.js';

export interface RateSeries {
  /** Rising: the first day on which each rate is known. */
  days: Int32Array;
  rates: Float64Array;
}

/** Every firm depends on this file, so a fault in it stops the run. */
export function readRateSeries(records: Records): RateSeries {
  const { name } = records.layout.grid;
  const groups = groupRows(records, records.keys[0]);
  if (groups.names.length > 1) {
    const cure = records.layout.keys.length > 0 ? 'Keep the rows of one' : 'Choose one with --column rate=NAME';
    throw new InputError(`${name} holds several series, ${listSome(groups.names)}. ${cure}.`);
  }
  const { days, columns, faults } = readSeries(records, groups.refs(0));
  if (faults.length > 0) throw new InputError(`${faults[0].source}: ${faults[0].message}. Correct or remove the row.`);
  const isKnown = (_: number, row: number): boolean => !Number.isNaN(columns[0][row]);
  const series = { days: days.filter(isKnown), rates: columns[0].filter(isKnown) };
  if (series.days.length === 0)
    throw new InputError(`${name} has no rates, only missing values. Check the export that wrote it.`);
  return records.values.rate?.isMonthlyAverage
    ? { ...series, days: series.days.map((day) => addMonths(day, 1)) }
    : series;
}

export function ratesOn({ days, rates }: RateSeries, wanted: Int32Array): Float64Array {
  const found = new Float64Array(wanted.length);
  let [known, high] = [0, days.length];
  while (known < high) {
    const middle = (known + high) >> 1;
    if (days[middle] <= wanted[0]) known = middle + 1;
    else high = middle;
  }
  for (let row = 0; row < wanted.length; row++) {
    while (known < days.length && days[known] <= wanted[row]) known++;
    found[row] = known > 0 ? rates[known - 1] : NaN;
  }
  return found;
}

export function carryForward(rates: Float64Array): Float64Array {
  for (let row = 1; row < rates.length; row++) if (Number.isNaN(rates[row])) rates[row] = rates[row - 1];
  return rates;
}
