/** Drives the kernel: lines of delimited text go in, and blocks come out. */
import { InputError } from '../../errors.js';
import type { Pointer } from '../../kernel/kernel.js';
import { NumberWriter, Spelling, TALLY_WIDTH } from '../cells/numbers.js';
import { NOT_SHORT } from '../cells/short-decimals.js';
import { unquote } from '../cells/text.js';
import { decode } from '../formats/encoding.js';
import { BLOCK_ROWS, type Block, type ScanPlan } from '../grid.js';
import { formatBytes, LIMITS } from '../limits.js';
import { INPUT_BYTES, LINE_FEED, RETURN, ScanKernel } from './kernel.js';

export interface ScanJob {
  plan: ScanPlan;
  separator: number;
  /** For number cells beyond ASCII. Texts stay raw until all of them have been seen. */
  encoding: string;
}

/** What one scanner has gathered beside its blocks. */
export interface Findings {
  rawTexts: string[][];
  tallies: Int32Array;
}

/** Why the kernel stopped early, in the order of its `Stop`. */
export const STOPS = ['none', 'open quote', 'stray quote', 'long cell'] as const;
export type Stop = (typeof STOPS)[number];

export interface Progress {
  /** Their lines count from 0 at the start of the input. */
  blocks: Block[];
  bytes: number;
  lines: number;
  stop: Stop;
}

const CELLS_PER_BLOCK = 1 << 20;

export function scanError(stop: Stop | 'long line', place: string): InputError {
  if (stop === 'long line') {
    const limit = formatBytes(LIMITS.lineBytes);
    return new InputError(`${place} is longer than the limit of ${limit}. Check that the file is a table.`);
  }
  if (stop === 'long cell') {
    const limit = formatBytes(LIMITS.cellBytes);
    return new InputError(`${place} has a cell longer than the limit of ${limit}. Look there for an unclosed quote.`);
  }
  return new InputError(`${place} has an unclosed quote. Close or remove it, or check that the file is not truncated.`);
}

export class Scanner {
  private readonly kernel = ScanKernel.borrow();
  private readonly plan: ScanPlan;
  private readonly scanner: Pointer;
  private readonly outcome: Pointer;
  private readonly outputs: Record<
    'texts' | 'numbers' | 'shorts' | 'spellings' | 'tallies' | 'lines' | 'widths',
    Pointer
  >;
  private readonly mostRows: number;
  private readonly hostTallies: Int32Array;
  private readonly writer: NumberWriter;

  constructor({ plan, separator, encoding }: ScanJob) {
    const { exports } = this.kernel;
    const [textCount, numberCount] = [plan.texts.length, plan.numbers.length];
    this.plan = plan;
    this.mostRows = Math.min(BLOCK_ROWS, Math.ceil(CELLS_PER_BLOCK / (textCount + numberCount)));
    this.scanner = exports.createScanner(separator, LIMITS.cellBytes, plan.width);
    for (const index of plan.texts) exports.addTextColumn(this.scanner, index);
    for (const { index, shift, limit } of plan.numbers) {
      exports.addNumberColumn(this.scanner, index, shift, limit ?? Infinity);
    }
    this.outputs = {
      texts: exports.allocateBytes(4 * textCount * this.mostRows),
      numbers: exports.allocateBytes(8 * numberCount * this.mostRows),
      shorts: exports.allocateBytes(4 * numberCount * this.mostRows),
      spellings: exports.allocateBytes(numberCount * this.mostRows),
      tallies: exports.allocateBytes(4 * numberCount * TALLY_WIDTH),
      lines: exports.allocateBytes(4 * this.mostRows),
      widths: exports.allocateBytes(4 * this.mostRows),
    };
    this.outcome = exports.setOutputs(this.scanner, ...Object.values(this.outputs));
    this.hostTallies = new Int32Array(numberCount * TALLY_WIDTH);
    this.kernel.integers(this.outputs.tallies, this.hostTallies.length).fill(0);
    this.writer = new NumberWriter(plan.numbers, this.hostTallies, (raw) => unquote(decode(raw, encoding)));
  }

  /** Where the caller puts the text. Take it afresh after each scan. */
  get input(): Buffer {
    return this.kernel.bytes.subarray(this.kernel.input, this.kernel.input + INPUT_BYTES + 1);
  }

  /** Scans the first `length` bytes of the input, adding a line end if they lack one. */
  scan(length: number): Progress {
    if (length > 0 && !endsLine(this.input[length - 1])) this.input[length++] = LINE_FEED;
    const { exports, input } = this.kernel;
    const progress: Progress = { blocks: [], bytes: 0, lines: 0, stop: 'none' };
    while (progress.bytes < length && progress.stop === 'none') {
      progress.bytes = exports.scan(this.scanner, input + progress.bytes, input + length, this.mostRows) - input;
      const [rows, lines, raggedRows, unreadNumbers, stop] = this.kernel.integers(this.outcome, 5);
      if (rows > 0) {
        const block = this.copyBlock(rows, progress.lines, unreadNumbers === 0);
        if (lines !== rows) block.lineOffsets = this.kernel.integers(this.outputs.lines, rows).slice();
        if (raggedRows > 0) block.ragged = this.findRagged(rows);
        if (unreadNumbers > 0) this.readOddNumbers(block);
        progress.blocks.push(block);
      }
      progress.lines += lines;
      progress.stop = STOPS[stop];
    }
    return progress;
  }

  /** Ends the scan. */
  finish(): Findings {
    const { exports } = this.kernel;
    const rawTexts = this.plan.texts.map((index) =>
      Array.from({ length: exports.countTexts(this.scanner, index) }, (_, id) => {
        const start = exports.textStart(this.scanner, index, id) >>> 0;
        return this.kernel.rawText(start, start + exports.textLength(this.scanner, index, id));
      }),
    );
    const tallies = this.kernel.integers(this.outputs.tallies, this.hostTallies.length);
    this.kernel.giveBack();
    return { rawTexts, tallies: this.hostTallies.map((cells, at) => cells + tallies[at]) };
  }

  private copyBlock(rows: number, firstLine: number, isAllRead: boolean): Block {
    const { kernel, outputs } = this;
    const count = rows * this.plan.numbers.length;
    const texts = kernel.integers(outputs.texts, rows * this.plan.texts.length).slice();
    const shorts = kernel.integers(outputs.shorts, count);
    if (isAllRead && !shorts.includes(NOT_SHORT)) return { rows, firstLine, texts, numbers: shorts.slice() };
    const numbers = kernel.read(outputs.numbers, count);
    const spellings = new Uint8Array(kernel.bytes.subarray(outputs.spellings, outputs.spellings + count));
    return { rows, firstLine, texts, numbers, spellings };
  }

  private findRagged(rows: number): Map<number, number> {
    const ragged = new Map<number, number>();
    this.kernel.integers(this.outputs.widths, rows).forEach((width, row) => {
      if (width !== this.plan.width) ragged.set(row, width);
    });
    return ragged;
  }

  private readOddNumbers(block: Block): void {
    const bounds = this.kernel.integers(this.outputs.numbers, 2 * block.numbers.length);
    const spellings = this.kernel.bytes.subarray(this.outputs.spellings, this.outputs.spellings + block.numbers.length);
    for (let at = spellings.indexOf(Spelling.Unread); at >= 0; at = spellings.indexOf(Spelling.Unread, at + 1)) {
      this.writer.writeText(block, at, this.kernel.rawText(bounds[2 * at], bounds[2 * at + 1]));
    }
  }
}

export function endsLine(byte: number): boolean {
  return byte === LINE_FEED || byte === RETURN;
}
