/** Groups rows by a key with a counting sort: two passes, in whatever order the rows come. */
import { BLOCK_BITS } from '../grid.js';
import { DROPPED, type Key, type Records } from './records.js';

export interface Grouping {
  /** The key's values that have rows, sorted. */
  names: string[];
  rowCount: number;
  /** The rows of `names[index]`, as they stand in the file. */
  refs(index: number): Uint32Array;
}

function countByText({ blocks, textStride }: Records, key: Key): Uint32Array {
  const counts = new Uint32Array(key.texts.length);
  for (const { texts } of blocks) countBlock(texts, textStride, key.slot, counts);
  return counts;
}

function countBlock(texts: Int32Array, stride: number, slot: number, counts: Uint32Array): void {
  for (let place = 0; place < texts.length; place += stride)
    if (texts[place] !== DROPPED) counts[texts[place + slot]]++;
}

function placeBlock(
  texts: Int32Array,
  stride: number,
  slot: number,
  firstRef: number,
  next: Uint32Array,
  order: Uint32Array,
): void {
  for (let place = 0, ref = firstRef; place < texts.length; place += stride, ref++) {
    if (texts[place] !== DROPPED) order[next[texts[place + slot]]++] = ref;
  }
}

export function groupRows(records: Records, key: Key): Grouping {
  const { texts } = key;
  const counts = countByText(records, key);
  const ids = [...texts.keys()].filter((id) => counts[id] > 0);
  ids.sort((a, b) => (texts[a] < texts[b] ? -1 : Number(texts[a] > texts[b])));
  // Two spellings of one name lie side by side, and so share one stretch of the order.
  const names: string[] = [];
  const starts: number[] = [];
  const next = new Uint32Array(texts.length);
  let rowCount = 0;
  for (const id of ids) {
    if (texts[id] !== names.at(-1)) {
      names.push(texts[id]);
      starts.push(rowCount);
    }
    next[id] = rowCount;
    rowCount += counts[id];
  }
  const order = new Uint32Array(rowCount);
  records.blocks.forEach((block, at) =>
    placeBlock(block.texts, records.textStride, key.slot, at << BLOCK_BITS, next, order),
  );
  return { names, rowCount, refs: (index) => order.subarray(starts[index], starts[index + 1]) };
}
