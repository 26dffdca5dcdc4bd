/** Turns flechette's arrays into vectors. Its own getters make a string or a BigInt for each cell, which is too slow. */
import { DateUnit, Type, type Batch, type Field } from '@uwdata/flechette';
import type { Arena } from '../../arena.js';
import { arrayOf, readBooleans, readNumbers, type NumberType } from '../../columnar/fixed-width.js';
import { timestampFormatter, periodFormatter, dayText } from '../../columnar/times.js';
import { asBuffer, countCells, expect, NULL, opaqueVector } from '../../columnar/vector.js';
import type { Strings, Values, Vector } from '../../columnar/vector.js';

export type Dictionaries = ReadonlyMap<number, () => Vector>;

type ArrowArray = Batch<unknown>;

const VIEW_BYTES = 16;
const LONGEST_INLINE = 12;

/** The frequency of a column of pandas periods, or undefined for any other column. */
export function frequencyOf({ metadata }: Field): string | undefined {
  if (metadata?.get('ARROW:extension:name') !== 'pandas.period') return undefined;
  return /"freq": ?"([^"]*)"/.exec(metadata.get('ARROW:extension:metadata') ?? '')?.[1] ?? 'unknown';
}

function wholeNumbers(
  array: ArrowArray['values'],
  count: number,
  arena: Arena,
  isSigned: boolean = true,
): Float64Array {
  const type: NumberType = { kind: isSigned ? 'signed' : 'unsigned', width: array.BYTES_PER_ELEMENT };
  const numbers = readNumbers(asBuffer(array), count, type, arena);
  expect(numbers instanceof Float64Array, 'it points beyond its end');
  return numbers;
}

function stringsByOffsets({ offsets, values, length }: ArrowArray, arena: Arena): Strings {
  const bounds = arena.take(Int32Array, length + 1);
  const places = wholeNumbers(offsets, length + 1, arena);
  let last = 0;
  for (let row = 0; row <= length; row++) {
    expect(places[row] >= last && places[row] <= values.length, 'a text lies outside its buffer');
    last = places[row];
  }
  bounds.set(places);
  return { bytes: asBuffer(values), starts: bounds.subarray(0, -1), ends: bounds.subarray(1) };
}

/** The end of the run of rows that have the same view as this row, up to `limit`. A view is four words. */
function endOfEqualViews(words: Int32Array, row: number, limit: number): number {
  const size = words[4 * row];
  const a = words[4 * row + 1];
  const b = words[4 * row + 2];
  const c = words[4 * row + 3];
  let at = 4 * row + 4;
  while (at < 4 * limit && words[at + 2] === b && words[at + 3] === c && words[at + 1] === a && words[at] === size)
    at += 4;
  return at / 4;
}

/**
 * A string view holds a length and then either a short text, or a prefix, a buffer's index and an offset. All the
 * buffers lie in one batch body, so one Buffer can span them. Neighbouring rows with equal views share one string.
 */
function stringsByViews(array: ArrowArray & { data?: Uint8Array[] }, arena: Arena): Vector {
  const { values: views, data = [], length, nullCount } = array;
  const words = arrayOf(Int32Array, asBuffer(views), 4 * length);
  const [indices, starts, ends] = [length, length, length].map((count) => arena.take(Int32Array, count));
  const first = views.byteOffset;
  let count = 0;
  for (let row = 0; row < length;) {
    if (nullCount && !array.isValid(row)) {
      indices[row++] = NULL;
      continue;
    }
    const size = words[4 * row];
    let start = row * VIEW_BYTES + 4;
    if (size >>> 0 > LONGEST_INLINE) {
      const buffer = data[words[4 * row + 2]];
      start = words[4 * row + 3];
      expect(size > 0 && start >= 0 && start + size <= buffer?.length, 'a text lies outside its buffer');
      start += buffer.byteOffset - first;
    }
    starts[count] = start;
    ends[count] = start + size;
    // A null row may have any view, so a column with nulls is taken row by row.
    for (const end = nullCount ? row + 1 : endOfEqualViews(words, row, length); row < end; row++) indices[row] = count;
    count++;
  }
  const bytes = Buffer.from(views.buffer, first);
  return { values: { bytes, starts: starts.subarray(0, count), ends: ends.subarray(0, count) }, indices };
}

/** Takes the cells of `vector` at these indices. The index of a null row is not read, because it may be anything. */
function lookUp(array: ArrowArray, places: Float64Array, vector: Vector, arena: Arena): Vector {
  const cells = countCells(vector);
  const indices = arena.take(Int32Array, array.length).fill(NULL);
  for (let row = 0; row < indices.length; row++) {
    if (array.nullCount && !array.isValid(row)) continue;
    expect(places[row] >= 0 && places[row] < cells, 'a cell is not in its dictionary');
    indices[row] = vector.indices?.[places[row]] ?? places[row];
  }
  return { ...vector, indices };
}

/** For each row, the run that it lies in. */
function runsOf({ length, children: [ends] }: ArrowArray, arena: Arena): Float64Array {
  const runs = arena.take(Float64Array, length).fill(NULL);
  wholeNumbers(ends.values, ends.length, arena).reduce((start, end, run) => {
    expect(end > start, 'a run ends before it starts');
    runs.fill(run, start, end);
    return end;
  }, 0);
  return runs;
}

/** Undefined for a column that holds neither text nor numbers. */
function valuesOf(array: ArrowArray, field: Field, arena: Arena): Vector | undefined {
  const { type } = field;
  const numbers = (kind: NumberType['kind'], more?: Partial<NumberType>): Values =>
    readNumbers(asBuffer(array.values), array.length, { kind, width: array.values.BYTES_PER_ELEMENT, ...more }, arena);
  const frequency = frequencyOf(field);
  switch (type.typeId) {
    case Type.Int:
      return {
        values: numbers(type.signed ? 'signed' : 'unsigned'),
        toText: frequency ? periodFormatter(frequency) : undefined,
      };
    case Type.Float:
      return { values: numbers('float') };
    case Type.Decimal:
      return { values: numbers('signed', { width: type.bitWidth / 8, scale: type.scale }) };
    case Type.Date:
      return { values: numbers('signed'), toText: type.unit === DateUnit.DAY ? dayText : timestampFormatter(1000) };
    case Type.Timestamp:
      return {
        values: numbers('signed', { isTime: true }),
        toText: timestampFormatter(1000 ** type.unit, type.timezone),
      };
    case Type.Binary:
    case Type.Utf8:
    case Type.LargeBinary:
    case Type.LargeUtf8:
      return { values: stringsByOffsets(array, arena) };
    case Type.BinaryView:
    case Type.Utf8View:
      return stringsByViews(array, arena);
    case Type.Bool:
      return { values: readBooleans(asBuffer(array.values), array.length) };
    default:
      return undefined;
  }
}

export function vectorOf(array: ArrowArray, field: Field, dictionaries: Dictionaries, arena: Arena): Vector {
  const { type } = field;
  const { length, nullCount } = array;
  if (type.typeId === Type.Null) return { values: [], indices: new Int32Array(length).fill(NULL) };
  if (type.typeId === Type.RunEndEncoded) {
    expect(array.children[1].length <= length, 'a column has more runs than rows');
    return lookUp(
      array,
      runsOf(array, arena),
      vectorOf(array.children[1], type.children[1], dictionaries, arena),
      arena,
    );
  }
  expect(!nullCount || length <= 8 * (array.validity?.length ?? length), 'a column is shorter than its rows');
  if (type.typeId === Type.Dictionary) {
    const places = wholeNumbers(array.values, length, arena, type.indices.signed);
    return lookUp(array, places, dictionaries.get(type.id)?.() ?? { values: [] }, arena);
  }
  const vector = valuesOf(array, field, arena);
  if (!vector || vector.indices || !nullCount) return vector ?? opaqueVector(length);
  const indices = arena.take(Int32Array, length);
  for (let row = 0; row < length; row++) indices[row] = array.isValid(row) ? row : NULL;
  return { ...vector, indices };
}
