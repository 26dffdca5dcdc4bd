/** A worker's part in scanning a file. */
import { bytesOfFile } from './formats/bytes.js';
import { readClaimedPieces, type PieceReaders, type PieceSource, type ScanJob, type PartialScan } from './pieces.js';
import { rangeReaders } from './scan/ranges.js';
import { defineTask } from '../workers/task.js';

export async function reopenPieces(source: PieceSource): Promise<PieceReaders> {
  if (source.format === 'text') return rangeReaders(source);
  const { columnarReaders, openColumnarFile } = await import('./columnar/grid.js');
  return columnarReaders(await openColumnarFile(source.format, bytesOfFile(source.file)), source);
}

/** The buffers that can be transferred to another thread without a copy. */
export function buffersOf({ pieces }: PartialScan): ArrayBufferLike[] {
  const blocks = [...pieces.values()].flatMap((piece) => piece.blocks);
  const arrays = blocks.flatMap(({ texts, numbers, spellings }) => [numbers[0] ?? texts[0], spellings?.[0]]);
  return [...new Set(arrays.flatMap((array) => array?.buffer ?? []))];
}

export default defineTask({
  name: 'io/scan',
  async run(job: ScanJob) {
    const files: PieceReaders[] = [];
    for (const source of job.sources) files.push(await reopenPieces(source));
    return readClaimedPieces(files, job);
  },
  send: (share) => [share, share ? buffersOf(share) : []],
});
