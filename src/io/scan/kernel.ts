import { Kernel, type Pointer } from '../../core/kernel/kernel.js';
import { LIMITS } from '../limits.js';

/** See assembly/scan/scan.kernel.ts. */
interface ScanExports {
  findCellEnd(start: Pointer, end: Pointer, separator: number): Pointer;
  createScanner(separator: number, longestCell: number, width: number, mostRows: number): Pointer;
  addTextColumn(scanner: Pointer, index: number, ids: Pointer): void;
  addNumberColumn(scanner: Pointer, index: number, shift: number, limit: number, ...outputs: Pointer[]): void;
  setRowOutputs(scanner: Pointer, lines: Pointer, widths: Pointer): Pointer;
  scan(scanner: Pointer, start: Pointer, end: Pointer): Pointer;
  countTexts(scanner: Pointer, index: number): number;
  textStart(scanner: Pointer, index: number, id: number): Pointer;
  textLength(scanner: Pointer, index: number, id: number): number;
}

export const LINE_FEED = 0x0a;
export const RETURN = 0x0d;
/** Room for a final line end, and for the vectors that the kernel loads past it. */
const PADDING = 64;

/** A stream is scanned about this much at a time. */
export const STEP_BYTES = 4 << 20;
export const INPUT_BYTES = LIMITS.lineBytes + 2 * STEP_BYTES;
/** A kernel that has grown beyond this is not kept for the next scan. Memory grows by doubling. */
const MOST_KEPT_BYTES = 3 * INPUT_BYTES;

/**
 * Each scan has its own instance, because scans of streams interleave. One idle instance is kept, because making one
 * costs more than scanning a small file.
 */
export class ScanKernel extends Kernel<ScanExports> {
  private static idle: ScanKernel | undefined;
  /** Where the text to scan lies. */
  input: Pointer = 0;
  private buffer: Buffer = Buffer.alloc(0);

  static borrow(): ScanKernel {
    const kernel = ScanKernel.idle ?? new ScanKernel('scan');
    ScanKernel.idle = undefined;
    return kernel.reset();
  }

  /** Frees all that the last scan made. */
  reset(): this {
    this.exports.releaseAll();
    this.input = this.exports.allocateBytes(INPUT_BYTES + PADDING);
    return this;
  }

  giveBack(): void {
    if (this.bytes.length <= MOST_KEPT_BYTES) ScanKernel.idle = this;
  }

  /** The kernel's whole memory. Get it again after calling any export, because growth detaches the old buffer. */
  get bytes(): Buffer {
    if (this.buffer.length === 0) this.buffer = Buffer.from(this.exports.memory.buffer);
    return this.buffer;
  }

  integers(pointer: Pointer, count: number): Int32Array {
    return new Int32Array(this.exports.memory.buffer, pointer, count);
  }

  /** The bytes as Latin-1, which has a character for each byte. */
  rawText(start: Pointer, end: Pointer): string {
    return this.bytes.toString('latin1', start, end);
  }
}

/** The length up to the last line end that is certainly whole: a final CR may yet be followed by LF. */
export function wholeLines(text: Uint8Array): number {
  const lastFeed = text.lastIndexOf(LINE_FEED);
  return lastFeed + text.subarray(lastFeed + 1, -1).lastIndexOf(RETURN) + 2;
}
