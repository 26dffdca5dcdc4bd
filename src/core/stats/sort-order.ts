/** Sorts positions by value, with a radix sort. A sort with a comparing function takes ten times as long. */

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

/** From the lowest value to the highest, and equal values in their given order. There must be no NaN. */
export function sortOrder(values: Float64Array): Int32Array {
  const { length } = values;
  // The low and the high half of each value's bits. Adding 0 turns -0 into 0.
  const halves = new Int32Array(values.map((value) => value + 0).buffer);
  let [keys, nextKeys, order, nextOrder] = Array.from({ length: 4 }, () => new Int32Array(length));
  for (let at = 0; at < length; at++) order[at] = at;
  for (const half of [0, 1]) {
    // Bits rise with the value once a negative one has them all flipped, and any other its sign.
    for (let at = 0; at < length; at++) {
      keys[at] = halves[2 * order[at] + half] ^ ((halves[2 * order[at] + 1] >> 31) | (half << 31));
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
  }
  return order;
}

/** The rows of the `most` largest values, the largest first. */
export function largestRows(values: Float64Array, most: number): number[] {
  return [...sortOrder(values.map((value) => -value)).subarray(0, most)];
}
