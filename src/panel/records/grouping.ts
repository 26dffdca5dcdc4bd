/** Groups rows by a key: by its runs where the file keeps a firm's rows together, else with a counting sort. */
import type { Arena } from '../../io/arena.js';
import { BLOCK_ROWS, type Block } from '../../io/grid.js';
import { compareTexts } from '../../wording.js';
import { DROPPED, type Key, type Records, type RowRef } from './records.js';

/** Neighbouring rows of one block. */
export interface Run {
  first: RowRef;
  length: number;
}

export interface Grouping {
  /** The key's values that have rows, sorted. */
  names: string[];
  /** The number of rows of each name. */
  lengths: number[];
  rowCount: number;
  /** The runs of each name, if the file keeps each firm's rows together. */
  runs?: Run[][];
  /** The rows of `names[index]`, as they stand in the file. */
  refs(index: number, arena?: Arena): Uint32Array;
}

/** With shorter runs than this on average, listing the rows takes less memory than listing the runs. */
const LEAST_MEAN_RUN = 32;

/** Finds the end of the run of equal ids from `first`, up to `limit`. */
export function runEnd(ids: Int32Array, first: number, limit: number): number {
  const id = ids[first];
  let end = first + 1;
  while (end < limit && ids[end] === id) end++;
  return end;
}

/** The runs of each of the key's ids. Returns undefined as soon as they prove too short to be worth listing. */
function findRuns({ blocks }: Records, key: Key): Run[][] | undefined {
  const { slot } = key;
  const runs = new Array<Run[]>(key.texts.length);
  let spareRows = 0;
  for (const [at, { rows, texts }] of blocks.entries()) {
    let firmEnd = 0;
    let end: number;
    for (let row = 0; row < rows; row = end) {
      // Dropped rows are marked in the first key, so a run of another key ends where that changes too.
      if (row >= firmEnd) firmEnd = runEnd(texts[0], row, rows);
      end = slot === 0 ? firmEnd : runEnd(texts[slot], row, firmEnd);
      spareRows += end - row - LEAST_MEAN_RUN;
      if (texts[0][row] === DROPPED) continue;
      const id = texts[slot][row];
      const run = { first: at * BLOCK_ROWS + row, length: end - row };
      // The array starts with its first run, because V8 grows an empty one to 17 slots on the first push.
      if (runs[id]) runs[id].push(run);
      else runs[id] = [run];
    }
    if (spareRows < 0) return undefined;
  }
  return runs;
}

function refsOf(runs: readonly Run[], count: number, arena?: Arena): Uint32Array {
  const refs = arena?.take(Uint32Array, count) ?? new Uint32Array(count);
  let filled = 0;
  for (const { first, length } of runs) for (let row = 0; row < length; row++) refs[filled++] = first + row;
  return refs;
}

function countBlock({ rows, texts }: Block, slot: number, counts: Uint32Array): void {
  const firms = texts[0];
  const ids = texts[slot];
  for (let row = 0; row < rows; row++) if (firms[row] !== DROPPED) counts[ids[row]]++;
}

function placeBlock({ rows, texts }: Block, slot: number, first: RowRef, next: Uint32Array, order: Uint32Array): void {
  const firms = texts[0];
  const ids = texts[slot];
  for (let row = 0; row < rows; row++) if (firms[row] !== DROPPED) order[next[ids[row]]++] = first + row;
}

function group(records: Records, key: Key): Grouping {
  const { texts, slot } = key;
  const runsOfId = findRuns(records, key);
  const counts = new Uint32Array(texts.length);
  if (runsOfId) runsOfId.forEach((runs, id) => (counts[id] = runs.reduce((sum, { length }) => sum + length, 0)));
  else for (const block of records.blocks) countBlock(block, slot, counts);

  const ids = texts.map((_, id) => id).filter((id) => counts[id] > 0);
  const names: string[] = [];
  const starts: number[] = [];
  const runs: Run[][] = [];
  const next = new Uint32Array(texts.length);
  let rowCount = 0;
  for (const id of ids.sort((a, b) => compareTexts(texts[a], texts[b]))) {
    // One name may have several ids.
    if (texts[id] !== names.at(-1)) {
      names.push(texts[id]);
      starts.push(rowCount);
    }
    if (runsOfId) runs[names.length - 1] = runs[names.length - 1]?.concat(runsOfId[id]) ?? runsOfId[id];
    next[id] = rowCount;
    rowCount += counts[id];
  }
  const lengths = starts.map((start, index) => (starts[index + 1] ?? rowCount) - start);
  if (runsOfId) return { names, lengths, rowCount, runs, refs: (at, arena) => refsOf(runs[at], lengths[at], arena) };
  const order = new Uint32Array(rowCount);
  records.blocks.forEach((block, at) => placeBlock(block, slot, at * BLOCK_ROWS, next, order));
  return { names, lengths, rowCount, refs: (index) => order.subarray(starts[index], starts[index + 1]) };
}

/** Groupings are cached, because a file of statements is joined again for each field and each piece of a panel. */
const groupings = new WeakMap<Key, Grouping>();

export function groupRows(records: Records, key: Key): Grouping {
  if (!groupings.has(key)) groupings.set(key, group(records, key));
  return groupings.get(key) as Grouping;
}
