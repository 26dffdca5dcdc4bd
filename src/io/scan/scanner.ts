/** Drives the kernel: lines of delimited text go in, and blocks come out. */
import { InputError } from '../../errors.js';
import type { Pointer } from '../../core/kernel/kernel.js';
import { NumberWriter, Spelling, TALLY_WIDTH } from '../cells/numbers.js';
import { unquote } from '../cells/text.js';
import { decode } from '../formats/encoding.js';
import { copyBlock, splitBlock, type Block, type Scan, type ScanPlan } from '../grid.js';
import { formatBytes, LIMITS } from '../limits.js';
import { INPUT_BYTES, LINE_FEED, RETURN, ScanKernel } from './kernel.js';

export interface TextPlan {
  plan: ScanPlan;
  separator: number;
  /** Used only for number cells that are not ASCII. Texts stay undecoded until all of them have been seen. */
  encoding: string;
}

/** Why the kernel stopped early, in the order of its `Stop`. */
export const STOPS = ['none', 'open quote', 'stray quote', 'long cell'] as const;
export type Stop = (typeof STOPS)[number];

export interface Progress {
  /** The blocks' lines count from 0 at the start of the input. */
  blocks: Block[];
  bytes: number;
  lines: number;
  stop: Stop;
}

/** The output buffers hold this many cells, which is enough for a typical piece of a file. */
const CELLS_PER_CALL = 5 << 18;

export function scanError(stop: Stop | 'long line', place: string): InputError {
  const tooLong = (what: string, limit: number, cure: string): InputError =>
    new InputError(`${place} ${what} longer than the limit of ${formatBytes(limit)}. ${cure}.`, 'too-large');
  if (stop === 'long line') return tooLong('is', LIMITS.lineBytes, 'Check that the file is a table');
  if (stop === 'long cell') return tooLong('has a cell', LIMITS.cellBytes, 'Look there for an unclosed quote');
  const cure = 'Close or remove it, or check that the file is not truncated';
  return new InputError(`${place} has an unclosed quote. ${cure}.`, 'malformed-file');
}

export class Scanner {
  private readonly kernel: ScanKernel;
  private readonly plan: ScanPlan;
  private readonly scanner: Pointer;
  private readonly outcome: Pointer;
  private readonly outputs: Record<'texts' | 'numbers' | 'spellings', Pointer[]> &
    Record<'tallies' | 'lines' | 'widths', Pointer>;
  private readonly writer: NumberWriter;

  /** With `ownKernel`, the caller may scan only once, and gets views of that kernel's memory instead of copies. */
  constructor(
    { plan, separator, encoding }: TextPlan,
    private readonly ownKernel?: ScanKernel,
  ) {
    this.kernel = ownKernel?.reset() ?? ScanKernel.borrow();
    const { exports } = this.kernel;
    const mostRows = Math.ceil(CELLS_PER_CALL / (plan.texts.length + plan.numbers.length));
    const column = (bytesPerRow: number): Pointer => exports.allocateBytes(bytesPerRow * mostRows);
    this.plan = plan;
    this.writer = new NumberWriter(plan.numbers, (raw) => unquote(decode(raw, encoding)));
    this.outputs = {
      texts: plan.texts.map(() => column(4)),
      numbers: plan.numbers.map(() => column(8)),
      spellings: plan.numbers.map(() => column(1)),
      tallies: exports.allocateBytes(this.writer.tallies.byteLength),
      lines: column(4),
      widths: column(4),
    };
    const { texts, numbers, spellings, tallies, lines, widths } = this.outputs;
    this.scanner = exports.createScanner(separator, LIMITS.cellBytes, plan.width, mostRows);
    plan.texts.forEach((index, slot) => exports.addTextColumn(this.scanner, index, texts[slot]));
    plan.numbers.forEach(({ index, shift, limit = Infinity }, slot) => {
      const tally = tallies + 4 * TALLY_WIDTH * slot;
      exports.addNumberColumn(this.scanner, index, shift, limit, numbers[slot], spellings[slot], tally);
    });
    this.outcome = exports.setRowOutputs(this.scanner, lines, widths);
    this.kernel.integers(tallies, this.writer.tallies.length).fill(0);
  }

  /** The buffer that the caller fills with text. Get it again after each scan, because memory may have grown. */
  get input(): Buffer {
    return this.kernel.bytes.subarray(this.kernel.input, this.kernel.input + INPUT_BYTES + 1);
  }

  /** Scans the first `length` bytes of the input, adding a line end if they lack one. */
  scan(length: number): Progress {
    if (length > 0 && !endsLine(this.input[length - 1])) this.input[length++] = LINE_FEED;
    const { exports, input } = this.kernel;
    const progress: Progress = { blocks: [], bytes: 0, lines: 0, stop: 'none' };
    while (progress.bytes < length && progress.stop === 'none') {
      progress.bytes = exports.scan(this.scanner, input + progress.bytes, input + length) - input;
      const [rows, lines, raggedRows, unreadNumbers, stop] = this.kernel.integers(this.outcome, 5);
      if (rows > 0) {
        const block = this.viewOfOutputs(rows, progress.lines);
        if (lines !== rows) block.lineOffsets = this.kernel.integers(this.outputs.lines, rows).slice();
        if (raggedRows > 0) block.ragged = this.findRagged(rows);
        if (unreadNumbers > 0) this.parseUnreadNumbers(block);
        // Views are safe only after the last call, because a further one would overwrite the outputs.
        const canUseViews = this.ownKernel && progress.bytes >= length;
        for (const part of splitBlock(block)) progress.blocks.push(canUseViews ? part : copyBlock(part));
      }
      progress.lines += lines;
      progress.stop = STOPS[stop];
    }
    return progress;
  }

  finish(): Omit<Scan, 'blocks'> {
    const { exports } = this.kernel;
    const texts = this.plan.texts.map((index) =>
      Array.from({ length: exports.countTexts(this.scanner, index) }, (_, id) => {
        const start = exports.textStart(this.scanner, index, id) >>> 0;
        return this.kernel.rawText(start, start + exports.textLength(this.scanner, index, id));
      }),
    );
    const tallies = this.kernel.integers(this.outputs.tallies, this.writer.tallies.length);
    if (!this.ownKernel) this.kernel.giveBack();
    return { texts, tallies: this.writer.tallies.map((cells, at) => cells + tallies[at]) };
  }

  private viewOfOutputs(rows: number, firstLine: number): Block {
    const { kernel, outputs } = this;
    return {
      rows,
      texts: outputs.texts.map((pointer) => kernel.integers(pointer, rows)),
      numbers: outputs.numbers.map((pointer) => kernel.peek(pointer, rows)),
      spellings: outputs.spellings.map((pointer) => new Uint8Array(kernel.bytes.buffer, pointer, rows)),
      firstLine,
    };
  }

  private findRagged(rows: number): Map<number, number> {
    const ragged = new Map<number, number>();
    this.kernel.integers(this.outputs.widths, rows).forEach((width, row) => {
      if (width !== this.plan.width) ragged.set(row, width);
    });
    return ragged;
  }

  /** Parses the cells that the kernel could not. In place of each number, the kernel left the cell's start and end. */
  private parseUnreadNumbers(block: Block): void {
    block.spellings?.forEach((spellings, slot) => {
      const bounds = this.kernel.integers(this.outputs.numbers[slot], 2 * block.rows);
      for (let row = spellings.indexOf(Spelling.Unread); row >= 0; row = spellings.indexOf(Spelling.Unread, row + 1)) {
        this.writer.writeText(block, slot, row, this.kernel.rawText(bounds[2 * row], bounds[2 * row + 1]));
      }
    });
  }
}

export function endsLine(byte: number): boolean {
  return byte === LINE_FEED || byte === RETURN;
}
