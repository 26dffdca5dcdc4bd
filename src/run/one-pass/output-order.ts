/** Puts the rows of batches that were scored in any order into the order of their firms. */
import { Coverage } from '../../engine/coverage.js';
import type { BatchResult } from '../../engine/score-batch.js';
import type { Progress } from '../../engine/score-panel.js';
import type { Chunk } from '../../tables/write/index.js';
import type { ScoredBatch } from './piece-scorer.js';

const FIRMS_PER_CHUNK = 2000;

function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

function joinChunks(chunks: readonly Chunk[]): Chunk {
  return chunks[0] instanceof Uint8Array
    ? Buffer.concat(chunks as Uint8Array[])
    : (chunks as Exclude<Chunk, Uint8Array>[]).flat();
}

function* chunksInOrder(batches: readonly ScoredBatch[]): Generator<Chunk> {
  const names = batches.flatMap(({ firms }) => firms);
  const [batchOf, firstOf] = [new Int32Array(names.length), new Int32Array(batches.length + 1)];
  batches.forEach(({ firms }, at) => batchOf.fill(at, firstOf[at], (firstOf[at + 1] = firstOf[at] + firms.length)));
  const order = [...names.keys()].sort((a, b) => compare(names[a], names[b]));
  for (let start = 0; start < order.length; start += FIRMS_PER_CHUNK) {
    const stop = Math.min(order.length, start + FIRMS_PER_CHUNK);
    const slices: Chunk[] = [];
    for (let first = start, end = start + 1; first < stop; first = end++) {
      const at = batchOf[order[first]];
      while (end < stop && order[end] === order[end - 1] + 1 && batchOf[order[end]] === at) end++;
      const { chunk, ends } = batches[at];
      const bounds = [ends[order[first] - firstOf[at] - 1] ?? 0, ends[order[end - 1] - firstOf[at]]] as const;
      slices.push(chunk instanceof Uint8Array ? chunk.subarray(...bounds) : chunk.slice(...bounds));
    }
    yield joinChunks(slices);
  }
}

/** The rows first, and then what each batch has counted. */
export function* inOutputOrder(batches: readonly ScoredBatch[]): Generator<BatchResult & Progress> {
  const blank = { chunk: [], ends: [], counts: {}, failures: {}, faults: [], coverage: new Coverage(), progress: 1 };
  for (const chunk of chunksInOrder(batches)) yield { ...blank, chunk };
  for (const { counts, failures, coverage } of batches) yield { ...blank, counts, failures, coverage };
  yield { ...blank, faults: batches.flatMap(({ faults }) => faults).sort((a, b) => compare(a.firm, b.firm)) };
}
