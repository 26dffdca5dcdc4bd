/** Little-endian numbers, as both Parquet and Arrow store them. */
import { Arena, type ArrayType } from '../arena.js';
import { expect, type Values } from './vector.js';

export interface NumberType {
  kind: 'float' | 'signed' | 'unsigned';
  /** In bytes. */
  width: number;
  /** The decimal places of an integer. */
  scale?: number;
  /** The number is a timestamp, so its lowest bits may be dropped. */
  isTime?: boolean;
}

const NARROW: Record<string, ArrayType<ArrayLike<number>> | undefined> = {
  float4: Float32Array,
  signed1: Int8Array,
  signed2: Int16Array,
  signed4: Int32Array,
  unsigned1: Uint8Array,
  unsigned2: Uint16Array,
  unsigned4: Uint32Array,
};
const LARGEST_EXACT_POWER = 22;
/** Nanoseconds without these bits fit a double, and stay within their minute. */
const LOW_BITS = 0x7ff;

/** Returns a view of the bytes if they are aligned, and otherwise a copy. */
export function arrayOf<Items>(
  Type: ArrayType<Items>,
  bytes: Uint8Array,
  count: number,
  arena: Arena = new Arena(),
): Items {
  const length = count * Type.BYTES_PER_ELEMENT;
  expect(length <= bytes.length, 'a column is shorter than its rows');
  const isAligned = bytes.byteOffset % Type.BYTES_PER_ELEMENT === 0;
  const aligned = isAligned ? bytes : arena.take(Uint8Array, length);
  if (!isAligned) aligned.set(bytes.subarray(0, length));
  return new Type(aligned.buffer, aligned.byteOffset, count);
}

function halfFloat(bits: number): number {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  if (exponent === 0x1f) return fraction ? NaN : sign * Infinity;
  return sign * (exponent === 0 ? fraction : 1024 + fraction) * 2 ** (Math.max(1, exponent) - 25);
}

/** Converts integers of 64 bits or more. Returns undefined if any is too large for a double to hold exactly. */
function wideIntegers(
  words: Int32Array,
  values: Float64Array,
  { kind, width, isTime }: NumberType,
): Float64Array | undefined {
  const step = width / 4;
  for (let row = 0, at = 0; row < values.length; row++, at += step) {
    const high = kind === 'signed' ? words[at + 1] : words[at + 1] >>> 0;
    values[row] = high * 2 ** 32 + (words[at] >>> 0);
    if (Math.abs(values[row]) > Number.MAX_SAFE_INTEGER) {
      if (!isTime) return undefined;
      values[row] = high * 2 ** 32 + ((words[at] & ~LOW_BITS) >>> 0);
    }
    for (let word = 2; word < step; word++) if (words[at + word] !== words[at + 1] >> 31) return undefined;
  }
  return values;
}

/** An integer becomes text, because it may be a firm's identifier, which must not be rounded. */
function exactValue(bytes: Uint8Array, { kind, width, scale }: NumberType): string | number {
  const bits = bytes.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  const whole = kind === 'signed' ? BigInt.asIntN(8 * width, bits) : bits;
  return scale ? Number(`${whole}e${-scale}`) : String(whole);
}

export function readNumbers(bytes: Uint8Array, count: number, type: NumberType, arena: Arena = new Arena()): Values {
  const { kind, width, scale = 0 } = type;
  if (kind === 'float' && width === 8) return arrayOf(Float64Array, bytes, count, arena);
  if (kind === 'float' && width === 2) return Float64Array.from(arrayOf(Uint16Array, bytes, count), halfFloat);
  const Narrow = NARROW[kind + width];
  expect(Narrow || (kind !== 'float' && [8, 16, 32].includes(width)), 'a column has numbers of an unknown width');
  expect(count * width <= bytes.length, 'a column is shorter than its rows');
  const doubles = arena.take(Float64Array, count);
  if (Narrow) doubles.set(arrayOf(Narrow, bytes, count));
  const values = Narrow ? doubles : wideIntegers(arrayOf(Int32Array, bytes, (count * width) / 4), doubles, type);
  if (!values || scale < 0 || scale > LARGEST_EXACT_POWER) {
    return Array.from({ length: count }, (_, row) => exactValue(bytes.subarray(row * width, (row + 1) * width), type));
  }
  const divisor = Number(`1e${scale}`);
  if (scale > 0) for (let row = 0; row < count; row++) values[row] /= divisor;
  return values;
}

/** Booleans are packed as bits, the lowest bit of each byte first. */
export function readBooleans(bytes: Uint8Array, count: number): Values {
  expect(count <= 8 * bytes.length, 'a column is shorter than its rows');
  return Array.from({ length: count }, (_, row) => ((bytes[row >> 3] >> (row & 7)) & 1 ? 'true' : 'false'));
}
