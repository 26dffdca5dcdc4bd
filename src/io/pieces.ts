/** A large file is read in independent pieces, on any thread: ranges of lines, row groups or record batches. */
import { threadsFor } from '../workers/threads.js';
import { claimAll, newCounter, shareOut, claimPieces, type SharedCounter } from '../workers/shared-counter.js';
import { isInputError } from '../errors.js';
import type { OpenFile } from './formats/held-files.js';
import { uniformBlock, type Block, type Scan, type ScanPlan } from './grid.js';
import { unquote } from './cells/text.js';
import { decodeStrictly } from './formats/encoding.js';

export interface Piece {
  /** The blocks' lines count from 0 at the piece's start. */
  blocks: Block[];
  lines: number;
}

/** Gives ids to texts in the order it meets them, over all the pieces that it reads, which may be of several files. */
export interface PieceReader {
  /** The texts of a text file are still to be decoded. */
  finish(): Omit<Scan, 'blocks'>;
}

/** All that another thread needs to read the same pieces. */
export type PieceSource = { file: OpenFile; plan: ScanPlan } & (
  | { format: 'text'; bounds: number[]; separator: number; encoding: string }
  | { format: 'Parquet' | 'Arrow'; pieceBytes: number }
);

export interface PieceReaders<Reader extends PieceReader = PieceReader> {
  source: PieceSource;
  /** A reader for one piece returns blocks that are overwritten once the next such reader is opened. */
  open(isForOnePiece: boolean): Reader;
  /** Returns undefined if the piece cannot be parsed alone, as when it was cut inside quotes. */
  read(index: number, reader: Reader): Piece | undefined;
}

export interface Pieces extends PieceReaders {
  count: number;
  /** The size of all the pieces, which is an estimate for a columnar file. */
  bytes: number;
  firstLine: number;
  /** Decodes the texts of some or all of a text file's pieces. */
  decodeTexts(scan: Scan): Promise<Scan>;
}

/** The approximate speed at which one thread reads. */
const BYTES_PER_SECOND = 200 << 20;

export function threadsToRead({ bytes, count }: Pick<Pieces, 'bytes' | 'count'>, asked: number | undefined): number {
  return threadsFor({ seconds: bytes / BYTES_PER_SECOND, tasks: count }, asked);
}

/** Decodes the texts of one piece, assuming that a text file keeps the encoding of its first lines. */
export function decodePiece(source: PieceSource, rawTexts: string[][]): string[][] {
  if (source.format !== 'text') return rawTexts;
  return rawTexts.map((texts) => texts.map((raw) => unquote(decodeStrictly(raw, source.encoding, source.file.path))));
}

/** The pieces are numbered through all the files. */
export interface ScanJob {
  sources: PieceSource[];
  /** The number of each file's first piece. */
  starts: number[];
  counter: SharedCounter;
}

/** The pieces that one thread has read, by their numbers. */
export interface PartialScan extends Omit<Scan, 'blocks'> {
  pieces: Map<number, Piece>;
}

/** Claims and reads pieces until none is left. Returns undefined if one cannot be read alone. */
export async function readClaimedPieces(
  files: readonly PieceReaders[],
  { starts, counter }: ScanJob,
): Promise<PartialScan | undefined> {
  const pieces = new Map<number, Piece>();
  const reader = files[0].open(false);
  let file = 0;
  try {
    for await (const index of claimPieces(counter)) {
      while (index >= starts[file + 1]) file++;
      const piece = files[file].read(index - starts[file], reader);
      if (!piece) return undefined;
      pieces.set(index, piece);
    }
    return { ...reader.finish(), pieces };
  } finally {
    claimAll(counter);
  }
}

function renumber(ids: Int32Array, newIds: Int32Array): void {
  for (let row = 0; row < ids.length; row++) ids[row] = newIds[ids[row]];
}

/**
 * Merges the threads' pieces into one scan, in file order and with one set of text ids. It changes their blocks in
 * place. `firstLines` has the first line of each piece that starts a file.
 */
export function mergePartialScans(
  [first, ...others]: readonly PartialScan[],
  firstLines: readonly (number | undefined)[],
): Scan {
  const { texts: merged, tallies, pieces } = first;
  const known = others.length > 0 ? merged.map((texts) => new Map(texts.map((text, id) => [text, id]))) : [];
  const idOf = (text: string, slot: number): number => {
    const id = known[slot].get(text);
    if (id !== undefined) return id;
    known[slot].set(text, merged[slot].length);
    return merged[slot].push(text) - 1;
  };
  for (const partial of others) {
    const newIds = partial.texts.map((texts, slot) => Int32Array.from(texts, (text) => idOf(text, slot)));
    for (const [index, piece] of partial.pieces) {
      for (const { texts } of piece.blocks) newIds.forEach((ids, slot) => renumber(texts[slot], ids));
      pieces.set(index, piece);
    }
    partial.tallies.forEach((cells, at) => (tallies[at] += cells));
  }
  const blocks: Block[] = [];
  const fileOfBlock: number[] = [];
  let file = -1;
  let line = 0;
  for (const [index, piece] of [...pieces].sort(([a], [b]) => a - b)) {
    if (firstLines[index] !== undefined) file++;
    line = firstLines[index] ?? line;
    for (const block of piece.blocks) {
      blocks.push(uniformBlock(block, line));
      fileOfBlock.push(file);
    }
    line += piece.lines;
  }
  return { texts: merged, tallies, blocks, fileOfBlock };
}

/**
 * Scans files of one format and plan as if they were one. Returns undefined if the caller should read them in order,
 * which also finds the first of their errors.
 */
export async function scanPieces(files: readonly Pieces[], mostThreads: number | undefined): Promise<Scan | undefined> {
  const starts: number[] = [];
  const firstLines: number[] = [];
  const total = { count: 0, bytes: 0 };
  for (const { count, bytes, firstLine } of files) {
    starts.push(total.count);
    firstLines[total.count] = firstLine;
    total.count += count;
    total.bytes += bytes;
  }
  const threads = threadsToRead(total, mostThreads);
  if (threads === 1 && files.length === 1) return undefined;
  // A small file's content is not sent. The other thread reads it again, and checks that it has not changed.
  const sources = files.map(({ source }) => ({ ...source, file: { ...source.file, content: undefined } }));
  const job: ScanJob = { sources, starts, counter: newCounter(total.count) };
  const task = (await import('./scan.task.js')).default;
  try {
    const partials = await shareOut(task, job, threads, () => readClaimedPieces(files, job));
    return partials.every((partial) => partial !== undefined) ? mergePartialScans(partials, firstLines) : undefined;
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}
