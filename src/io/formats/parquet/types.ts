/** What the values of a Parquet column stand for. */
import type { TimestampType } from '@uwdata/flechette';
import type { FileMetaData, SchemaElement } from 'hyparquet';
import { MILLISECONDS_PER_DAY } from '../../../dates.js';
import type { Arena } from '../../arena.js';
import { readBooleans, readNumbers, type NumberType } from '../../columnar/fixed-width.js';
import { timestampFormatter, periodFormatter, dayText, type DateFormatter } from '../../columnar/times.js';
import { asBuffer, expect, type Strings, type Values } from '../../columnar/vector.js';
import { messageAt } from '../arrow/messages.js';
import { frequencyOf } from '../arrow/vectors.js';
import { readFixed, readRuns, readStrings } from './encodings.js';

export interface ColumnType {
  decode(bytes: Uint8Array, count: number, encoding: string, arena?: Arena): Values;
  toText?: DateFormatter;
}

/** What a writer's metadata says about a column, and Parquet's own types cannot. */
export interface Hints {
  timeZone?: string | null;
  /** The frequency of a column of pandas periods. */
  frequency?: string;
}

const PER_SECOND = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };
const JULIAN_DAY_OF_1970 = 2_440_588;
const DECIMAL_BYTES = 32;
const OPAQUE = /^(?:INTERVAL|BSON|GEOMETRY|GEOGRAPHY|VARIANT)$/;

function pandasHints(metadata: string): (name: string) => Hints {
  type Described = { field_name?: string; numpy_type?: string; metadata?: { timezone?: string } | null };
  const { columns = [] } = JSON.parse(metadata.replace(/\bNaN\b/g, 'null')) as { columns?: Described[] };
  const byName = new Map(columns.map((column) => [column.field_name, column]));
  return (name) => {
    const { metadata, numpy_type: type = '' } = byName.get(name) ?? byName.get(undefined) ?? {};
    return { timeZone: metadata?.timezone, frequency: /^period\[(.+)\]$/.exec(type)?.[1] };
  };
}

/** Finds each column's hints, which writers keep in a copy of the Arrow schema or in pandas' own metadata. */
export function readHints({ key_value_metadata: pairs = [] }: FileMetaData): (name: string) => Hints {
  const valueOf = (name: string): string | undefined => pairs.find(({ key }) => key === name)?.value;
  const arrow = valueOf('ARROW:schema');
  if (arrow === undefined) return pandasHints(valueOf('pandas') ?? '{}');
  const content = Buffer.from(arrow, 'base64');
  const message = messageAt({ path: '', size: content.length, version: '', content }, 0);
  expect(message && 'fields' in message.content, 'its Arrow schema cannot be read');
  const fields = new Map(message.content.fields.map((field) => [field.name, field]));
  return (name) => {
    const field = fields.get(name);
    return field ? { timeZone: (field.type as TimestampType).timezone, frequency: frequencyOf(field) } : {};
  };
}

function numbers(type: NumberType, toText?: DateFormatter): ColumnType {
  return {
    toText,
    decode: (bytes, count, encoding, arena) =>
      readNumbers(readFixed(bytes, count, type.width, encoding), count, type, arena),
  };
}

function integers(element: SchemaElement, { timeZone, frequency }: Hints): ColumnType {
  const { converted_type: converted = '', logical_type: logical } = element;
  const isUnsigned = converted.startsWith('UINT') || (logical?.type === 'INTEGER' && !logical.isSigned);
  const type: NumberType = { kind: isUnsigned ? 'unsigned' : 'signed', width: element.type === 'INT32' ? 4 : 8 };
  const unit = logical?.type === 'TIMESTAMP' ? logical.unit : /^TIMESTAMP_(MILLIS|MICROS)$/.exec(converted)?.[1];
  const zone = timeZone ?? (logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC ? undefined : 'UTC');
  if (unit) return numbers({ ...type, isTime: true }, timestampFormatter(PER_SECOND[unit as 'MILLIS'], zone));
  if (converted === 'DATE' || logical?.type === 'DATE') return numbers(type, dayText);
  return numbers(
    { ...type, scale: scaleOf(element) },
    frequency === undefined ? undefined : periodFormatter(frequency),
  );
}

function scaleOf({ converted_type: converted, logical_type: logical, scale = 0 }: SchemaElement): number | undefined {
  return logical?.type === 'DECIMAL' ? logical.scale : converted === 'DECIMAL' ? scale : undefined;
}

function byteStrings(
  { type, type_length: width = 0 }: SchemaElement,
  bytes: Uint8Array,
  count: number,
  encoding: string,
): Strings {
  if (type === 'BYTE_ARRAY') return readStrings(bytes, count, encoding);
  const plain = readFixed(bytes, count, width, encoding);
  expect(width > 0 && count * width <= plain.length, 'a page is shorter than its values');
  const bounds = Int32Array.from({ length: count + 1 }, (_, row) => row * width);
  return { bytes: asBuffer(plain), starts: bounds.subarray(0, -1), ends: bounds.subarray(1) };
}

/** Parquet's decimals are big-endian and of any length, so they are first made little-endian and of one length. */
function decimals({ bytes, starts, ends }: Strings, scale: number): Values {
  const littleEndian = new Uint8Array(starts.length * DECIMAL_BYTES);
  for (let row = 0; row < starts.length; row++) {
    expect(ends[row] - starts[row] <= DECIMAL_BYTES, 'a decimal is too long');
    const sign = ends[row] > starts[row] && bytes[starts[row]] >= 0x80 ? 0xff : 0;
    for (let byte = 0; byte < DECIMAL_BYTES; byte++) {
      const at = ends[row] - 1 - byte;
      littleEndian[row * DECIMAL_BYTES + byte] = at >= starts[row] ? bytes[at] : sign;
    }
  }
  return readNumbers(littleEndian, starts.length, { kind: 'signed', width: DECIMAL_BYTES, scale });
}

function uuids({ bytes, starts, ends }: Strings): Values {
  return Array.from(starts, (start, row) =>
    bytes.toString('hex', start, ends[row]).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
  );
}

/** Converts Spark's INT96 timestamps to milliseconds. Each holds nanoseconds since midnight and then a Julian day. */
function julianInstants(bytes: Uint8Array, count: number): Values {
  const stored = asBuffer(bytes);
  expect(12 * count <= stored.length, 'a page is shorter than its values');
  return new Float64Array(count).map((_, row) => {
    const nanoseconds = stored.readInt32LE(12 * row + 4) * 2 ** 32 + stored.readUInt32LE(12 * row);
    return (
      (stored.readInt32LE(12 * row + 8) - JULIAN_DAY_OF_1970) * MILLISECONDS_PER_DAY + Math.floor(nanoseconds / 1e6)
    );
  });
}

function booleans(bytes: Uint8Array, count: number, encoding: string): Values {
  if (encoding === 'PLAIN') return readBooleans(bytes, count);
  return Array.from(readRuns(bytes.subarray(4), 1, new Int32Array(count), 2), (bit) => String(bit === 1));
}

/** Undefined for a column that holds neither text nor numbers. */
export function typeOf(element: SchemaElement, hints: Hints): ColumnType | undefined {
  const { type, converted_type: converted = '' } = element;
  const logical = element.logical_type?.type ?? '';
  if (type === undefined || element.repetition_type === 'REPEATED' || OPAQUE.test(converted) || OPAQUE.test(logical))
    return undefined;
  if (type === 'DOUBLE' || type === 'FLOAT') return numbers({ kind: 'float', width: type === 'FLOAT' ? 4 : 8 });
  if (logical === 'FLOAT16') return numbers({ kind: 'float', width: 2 });
  if (type === 'INT32' || type === 'INT64') return integers(element, hints);
  if (type === 'INT96') return { decode: julianInstants, toText: timestampFormatter(1000, hints.timeZone ?? 'UTC') };
  if (type === 'BOOLEAN') return { decode: booleans };
  const scale = scaleOf(element);
  return {
    decode(bytes, count, encoding) {
      const strings = byteStrings(element, bytes, count, encoding);
      return scale !== undefined ? decimals(strings, scale) : logical === 'UUID' ? uuids(strings) : strings;
    },
  };
}
