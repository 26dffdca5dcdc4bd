/** Turns columns of cells into the bytes of rows. Numbers get the text that `String` gives, at a fraction of its cost. */
import { Kernel, type Pointer } from './kernel.js';

interface DecimalExports {
  setPowerOfTen(exponent: number, high: bigint, low: bigint): void;
  writeRows(at: Pointer, rows: number, values: Pointer, texts: Pointer, keepsPoint: Pointer, bounds: Pointer): Pointer;
}

export interface TextColumn<Other> {
  cells: Float64Array | readonly (number | Other)[];
  /** The text that is written before each cell. */
  before: string;
  /** A whole number is written as 800.0. */
  keepsPoint: boolean;
}

export interface RowSyntax<Other> {
  after: string;
  /** For a number that is not finite. */
  empty: string;
  /** For a cell that is no number. */
  textOf(cell: Other): string;
}

/** This many cells and their text fit in the processor's cache. */
const CELLS_PER_CALL = 1 << 16;
const LONGEST_NUMBER = 32;
/** The kernel writes a little beyond the end of each cell. */
const PADDING = 64;
const LOWEST_POWER = -292;
const HIGHEST_POWER = 324;

/** The leading 128 bits of each power of ten, rounded up. */
function fillPowersOfTen({ setPowerOfTen }: DecimalExports): void {
  const set = (exponent: number, bits: bigint): void => setPowerOfTen(exponent, bits >> 64n, bits);
  for (let exponent = 0, power = 1n; exponent <= HIGHEST_POWER; exponent++, power *= 10n) {
    const length = BigInt(Math.floor(exponent * Math.log2(10)) + 1);
    set(exponent, (((power << 128n) - 1n) >> length) + 1n);
    if (exponent > 0 && -exponent >= LOWEST_POWER) set(-exponent, (1n << (length + 127n)) / power + 1n);
  }
}

const encoder = new TextEncoder();
const decoder = new TextDecoder();
let loaded: Kernel<DecimalExports> | undefined;

function beginCall(): Kernel<DecimalExports> {
  if (!loaded) {
    loaded = new Kernel<DecimalExports>('decimal');
    fillPowersOfTen(loaded.exports);
  }
  loaded.exports.releaseAll();
  return loaded;
}

/** Returns the address of each text, and then the end of the last. */
function writeTexts(kernel: Kernel<DecimalExports>, texts: readonly string[]): number[] {
  const whole = texts.join('');
  const bytes = encoder.encode(whole);
  const bounds = [kernel.exports.allocateBytes(bytes.length + PADDING)];
  new Uint8Array(kernel.exports.memory.buffer).set(bytes, bounds[0]);
  const isAscii = bytes.length === whole.length;
  for (const text of texts) bounds.push(bounds[bounds.length - 1] + (isAscii ? text.length : Buffer.byteLength(text)));
  return bounds;
}

function writeSome<Other>(
  columns: readonly TextColumn<Other>[],
  first: number,
  rows: number,
  syntax: RowSyntax<Other>,
): Uint8Array {
  const kernel = beginCall();
  const values = kernel.reserve(rows * columns.length);
  const textIds = kernel.reserve(rows * columns.length);
  const memory = kernel.doubles;
  const texts = [syntax.empty, syntax.after, ...columns.map(({ before }) => before)];
  const known = new Map<Other, number>();
  // A character takes at most three bytes.
  let room = rows * (3 * texts.join('').length + LONGEST_NUMBER * columns.length) + PADDING;
  columns.forEach(({ cells }, column) => {
    const start = column * rows;
    if (cells instanceof Float64Array) return memory.set(cells.subarray(first, first + rows), values / 8 + start);
    let id = 0;
    for (let row = 0; row < rows; row++) {
      const cell = cells[first + row];
      if (typeof cell === 'number') {
        memory[values / 8 + start + row] = cell;
        continue;
      }
      // Most text repeats from row to row, and needs no look-up.
      if (row === 0 || cell !== cells[first + row - 1]) {
        id = known.get(cell) ?? texts.push(syntax.textOf(cell)) - 1;
        if (id === texts.length - 1) known.set(cell, id);
      }
      memory[textIds / 8 + start + row] = id;
      room += 3 * texts[id].length;
    }
  });
  const bounds = kernel.write(writeTexts(kernel, texts));
  const keepsPoint = kernel.write(columns.map((column) => Number(column.keepsPoint)));
  const start = kernel.exports.allocateBytes(room);
  const end = kernel.exports.writeRows(start, rows, values, textIds, keepsPoint, bounds);
  return new Uint8Array(kernel.exports.memory.buffer).slice(start, end);
}

export function writeRows<Other>(
  columns: readonly TextColumn<Other>[],
  length: number,
  syntax: RowSyntax<Other>,
): Uint8Array {
  const step = Math.ceil(CELLS_PER_CALL / columns.length);
  const pieces: Uint8Array[] = [];
  for (let first = 0; first < length; first += step)
    pieces.push(writeSome(columns, first, Math.min(step, length - first), syntax));
  return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
}

/** As `JSON.stringify` writes an array of these numbers. */
export function jsonList(cells: Float64Array): string {
  const bytes = writeRows([{ cells, before: ',', keepsPoint: false }], cells.length, {
    after: '',
    empty: 'null',
    textOf: String,
  });
  return `[${decoder.decode(bytes.subarray(1))}]`;
}
