/** Sorts positions by value, with a radix sort. A sort with a comparing function takes ten times as long. */

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;
const LONGEST_MOVE = 16;

/** Sorts by insertion, which is fast on a run that is short or in order, and gives that up on any other. */
function settleRun(order: Int32Array, start: number, end: number, values: Float64Array): void {
  for (let next = start + 1; next < end; next++) {
    const position = order[next];
    let at = next;
    for (; at > start && values[order[at - 1]] > values[position]; at--) order[at] = order[at - 1];
    order[at] = position;
    if (next - at > LONGEST_MOVE) return void order.subarray(start, end).sort((a, b) => values[a] - values[b] || a - b);
  }
}

/** From the lowest value to the highest, and equal values in their given order. There must be no NaN. */
export function sortOrder(values: Float64Array): Int32Array {
  const { length } = values;
  const bits = new DataView(new ArrayBuffer(8));
  let [keys, nextKeys, order, nextOrder] = Array.from({ length: 4 }, () => new Int32Array(length));
  for (let at = 0; at < length; at++) {
    // A key is the high half of the value's bits, as an unsigned integer in the same order. Adding 0 turns -0 into 0.
    bits.setFloat64(0, values[at] + 0);
    keys[at] = bits.getInt32(0) ^ ((bits.getInt32(0) >> 31) | (1 << 31));
    order[at] = at;
  }
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    const starts = new Int32Array(DIGITS + 1);
    for (let at = 0; at < length; at++) starts[((keys[at] >>> shift) & (DIGITS - 1)) + 1]++;
    for (let digit = 0; digit < DIGITS; digit++) starts[digit + 1] += starts[digit];
    for (let at = 0; at < length; at++) {
      const place = starts[(keys[at] >>> shift) & (DIGITS - 1)]++;
      nextKeys[place] = keys[at];
      nextOrder[place] = order[at];
    }
    [keys, nextKeys, order, nextOrder] = [nextKeys, keys, nextOrder, order];
  }
  // The radix sort of these coarse keys leaves only short runs to sort exactly.
  for (let start = 0, end = 1; end <= length; end++) {
    if (end < length && keys[end] === keys[start]) continue;
    if (end - start > 1) settleRun(order, start, end, values);
    start = end;
  }
  return order;
}

/** The rows of the `most` largest values, the largest first. */
export function largestRows(values: Float64Array, most: number): number[] {
  return [...sortOrder(values.map((value) => -value)).subarray(0, most)];
}
