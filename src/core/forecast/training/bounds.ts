/** A covariate's bounds and median, from the training rows alone. */
import { InputError } from '../../../errors.js';
import { option } from '../../../option-names.js';
import { quote } from '../../../wording.js';
import { clamp } from '../inputs.js';
import type { Covariate } from '../model.js';
import type { CovariateColumn } from './history.js';

const TAIL = 0.01;
/** Selection ends with a sort of what is left after this many rounds, so that no order of values makes it slow. */
const MOST_ROUNDS = 64;

/** Rearranges the values so that the one of this rank is in place, with none larger before it and none smaller after. */
function select(values: Float64Array, rank: number): number {
  let low = 0;
  let high = values.length - 1;
  for (let round = 0; low < high && round < MOST_ROUNDS; round++) {
    const pivot = values[rank];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const held = values[left];
      values[left++] = values[right];
      values[right--] = held;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
  values.subarray(low, high + 1).sort();
  return values[rank];
}

/** Interpolated as by default in R and NumPy. A sort of each column would take longer than all the regressions. */
function percentile(values: Float64Array, probability: number): number {
  const position = probability * (values.length - 1);
  const below = select(values, Math.floor(position));
  return below + (position % 1) * (select(values.subarray(Math.ceil(position)), 0) - below);
}

function hasThreeValues(values: Float64Array): boolean {
  const second = values.find((value) => value !== values[0]);
  return values.some((value) => value !== values[0] && value !== second);
}

/** With `clip` true, the bounds are the 1st and 99th percentiles of the finite values. `finite` is a scratch array. */
export function describeCovariate(column: CovariateColumn, rows: Int32Array, finite: Float64Array): Covariate {
  const { name, values: all, clip } = column;
  let count = 0;
  for (let at = 0; at < rows.length; at++) if (Number.isFinite(all[rows[at]])) finite[count++] = all[rows[at]];
  if (count === 0) {
    const message = `${quote(name)} has no finite value in the training rows. Leave it out of ${option('x')}.`;
    throw new InputError(message, 'no-data', 'x');
  }
  const values = finite.subarray(0, count);
  const median = percentile(values, 0.5);
  if (typeof clip === 'object') return { name, low: clip[0], high: clip[1], median: clamp(median, ...clip) };
  const hasInfinity = count < rows.length;
  if (!clip || !(hasInfinity || hasThreeValues(values))) return { name, median };
  return { name, low: percentile(values, TAIL), high: percentile(values, 1 - TAIL), median };
}
