/** Scans a large file on several threads. Each takes the next free range of whole lines until none is left. */
import { setImmediate } from 'node:timers/promises';
import { startPool } from '../../pool/pool.js';
import { readInto } from '../formats/bytes.js';
import { uniformBlock, type Block } from '../grid.js';
import { LIMITS } from '../limits.js';
import { LINE_FEED, PIECE_BYTES } from './kernel.js';
import { endsLine, Scanner, type Findings, type Progress, type ScanJob } from './scanner.js';
import type { RawScan, Start } from './stream.js';

export interface RangeJob extends ScanJob {
  path: string;
  /** Range i runs from bounds[i] to bounds[i + 1]. */
  bounds: number[];
  /** The next free range, shared by the threads. */
  cursor: Int32Array;
}

interface Share extends Findings {
  ranges: Map<number, Progress>;
}

/** A thread scans about this much in the time that another takes to start. */
const BYTES_PER_THREAD = 32 << 20;
const PROBE_BYTES = 1 << 14;

/** Undefined where some line is too long, or lines end with CR alone. */
function findBounds(path: string, from: number, size: number): number[] | undefined {
  const probe = Buffer.allocUnsafe(PROBE_BYTES);
  const bounds = [from];
  for (let at = from + PIECE_BYTES; at < size;) {
    if (at - bounds[bounds.length - 1] > LIMITS.lineBytes) return undefined;
    const lineEnd = readInto(probe, path, at).indexOf(LINE_FEED);
    if (lineEnd >= 0) bounds.push(at + lineEnd + 1);
    at += lineEnd >= 0 ? lineEnd + 1 + PIECE_BYTES : PROBE_BYTES;
  }
  return [...bounds, size];
}

/** One thread's share. Undefined where a range ends inside quotes or holds an error: the cut may have caused it. */
export async function scanShare(job: RangeJob): Promise<Share | undefined> {
  const { path, bounds, cursor } = job;
  const scanner = new Scanner(job);
  const ranges = new Map<number, Progress>();
  for (let range = Atomics.add(cursor, 0, 1); range < bounds.length - 1; range = Atomics.add(cursor, 0, 1)) {
    const length = bounds[range + 1] - bounds[range];
    const read = readInto(scanner.input.subarray(0, length), path, bounds[range]).length;
    const progress = scanner.scan(read);
    if (progress.stop !== 'none' || read < length) {
      Atomics.store(cursor, 0, bounds.length);
      return undefined;
    }
    ranges.set(range, progress);
    await setImmediate();
  }
  return { ...scanner.finish(), ranges };
}

function renumber(ids: Int32Array, newIds: Int32Array): void {
  for (let row = 0; row < ids.length; row++) ids[row] = newIds[ids[row]];
}

/** Each thread numbered texts as it met them. This gives them all the first thread's numbers. */
function merge([first, ...others]: Share[], firstLine: number): Omit<RawScan, 'endsAbruptly'> {
  const { rawTexts, tallies, ranges } = first;
  const known = rawTexts.map((texts) => new Map(texts.map((text, id) => [text, id])));
  const idOf = (text: string, slot: number): number => {
    if (!known[slot].has(text)) known[slot].set(text, rawTexts[slot].push(text) - 1);
    return known[slot].get(text) ?? 0;
  };
  for (const share of others) {
    const newIds = share.rawTexts.map((texts, slot) => Int32Array.from(texts, (text) => idOf(text, slot)));
    for (const [range, progress] of share.ranges) {
      for (const { texts } of progress.blocks) newIds.forEach((ids, slot) => renumber(texts[slot], ids));
      ranges.set(range, progress);
    }
    share.tallies.forEach((cells, at) => (tallies[at] += cells));
  }
  const blocks: Block[] = [];
  for (const [, progress] of [...ranges].sort(([a], [b]) => a - b)) {
    for (const block of progress.blocks) blocks.push(uniformBlock(block, firstLine));
    firstLine += progress.lines;
  }
  return { rawTexts, tallies, blocks };
}

/** Undefined where the file is small, or has to be read from start to end. */
export async function scanRanges(
  { path, size }: { path: string; size: number },
  start: Start,
  scanJob: ScanJob,
  mostThreads: number,
): Promise<RawScan | undefined> {
  const bounds = size >= BYTES_PER_THREAD ? findBounds(path, start.offset, size) : undefined;
  if (!bounds) return undefined;
  const job: RangeJob = { ...scanJob, path, bounds, cursor: new Int32Array(new SharedArrayBuffer(4)) };
  const workers = Math.min(mostThreads, Math.floor(size / BYTES_PER_THREAD)) - 1;
  const pool = workers > 0 ? await startPool('scan', workers) : undefined;
  try {
    const elsewhere = Array.from({ length: workers }, () => pool?.run(job) as Promise<Share | undefined>);
    const shares = await Promise.all([scanShare(job), ...elsewhere]);
    if (!shares.every((share) => share !== undefined)) return undefined;
    const endsAbruptly = !endsLine(readInto(new Uint8Array(1), path, size - 1)[0]);
    return { ...merge(shares, start.line), endsAbruptly };
  } finally {
    await pool?.destroy();
  }
}
