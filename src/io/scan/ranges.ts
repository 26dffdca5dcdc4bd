/** The pieces of a text file: ranges of whole lines. */
import { readInto, type OpenFile } from '../formats/held-files.js';
import { LIMITS } from '../limits.js';
import type { PieceReaders, PieceSource } from '../pieces.js';
import { LINE_FEED, ScanKernel } from './kernel.js';
import { Scanner } from './scanner.js';

const PROBE_BYTES = 1 << 12;
const probe = Buffer.allocUnsafe(PROBE_BYTES);

/** Range i runs from bounds[i] to bounds[i + 1]. Undefined where some line is too long, or lines end with CR alone. */
export function findBounds(file: OpenFile, from: number, pieceBytes: number): number[] | undefined {
  const { size } = file;
  const bounds = [from];
  for (let at = from + pieceBytes; at < size;) {
    if (at - bounds[bounds.length - 1] > LIMITS.lineBytes) return undefined;
    const lineEnd = readInto(probe, file, at).indexOf(LINE_FEED);
    if (lineEnd >= 0 && at + lineEnd + 1 < size) bounds.push(at + lineEnd + 1);
    at += lineEnd >= 0 ? lineEnd + 1 + pieceBytes : PROBE_BYTES;
  }
  return [...bounds, size];
}

export function rangeReaders(source: PieceSource & { format: 'text' }): PieceReaders<Scanner> {
  const { file, bounds } = source;
  let reused: ScanKernel | undefined;
  return {
    source,
    open: (isForOnePiece) => new Scanner(source, isForOnePiece ? (reused ??= new ScanKernel('scan')) : undefined),
    read(range, scanner) {
      const length = bounds[range + 1] - bounds[range];
      readInto(scanner.input.subarray(0, length), file, bounds[range]);
      const { blocks, lines, stop } = scanner.scan(length);
      // An open quote or any other error may have been caused by the cut.
      return stop === 'none' ? { blocks, lines } : undefined;
    },
  };
}
