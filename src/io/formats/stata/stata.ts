/** A Stata file as a grid. Dates, labelled values and missing values come out as Stata shows them. */
import { isUtf8 } from 'node:buffer';
import { MILLISECONDS_PER_DAY } from '../../../dates.js';
import { dayInUtc } from '../../cells/time-zones.js';
import { dayText } from '../../columnar/times.js';
import type { Grid } from '../../grid.js';
import { readWhole, type Bytes } from '../bytes.js';
import { damaged } from '../damage.js';
import { decodeStrictly } from '../encoding.js';
import { valueGrid } from '../values.js';
import { Cursor, readDictionary, widthOf, type Dictionary } from './dictionary.js';

const EPOCH = Date.UTC(1960, 0, 1);

/** The last day of a month, which counts from 1 in January 1960. */
function monthEnd(month: number): number {
  return Date.UTC(1960, month, 0);
}

/** The instant that a number stands for, by the letter after `%t`. A period stands for its last day. */
const CLOCKS: Record<string, (value: number) => number> = {
  c: (milliseconds) => EPOCH + milliseconds,
  C: (milliseconds) => EPOCH + milliseconds,
  d: (days) => EPOCH + days * MILLISECONDS_PER_DAY,
  w: (weeks) => Date.UTC(1960 + Math.floor(weeks / 52), 0, 7 * (weeks - 52 * Math.floor(weeks / 52) + 1)),
  m: (months) => monthEnd(months + 1),
  q: (quarters) => monthEnd(3 * (quarters + 1)),
  h: (halves) => monthEnd(6 * (halves + 1)),
};

/** Stata keeps most numbers in single precision. This is the decimal that was typed: 0.0278, not 0.027799999. */
function asTyped(single: number): number {
  for (let digits = 7; digits < 10; digits++) {
    const decimal = Number(single.toPrecision(digits));
    if (Math.fround(decimal) === single) return decimal;
  }
  return single;
}

/** The function that it returns reads a variable's cell at a position in the file. */
function cellReader(cursor: Cursor, dictionary: Dictionary, variable: number): (at: number) => unknown {
  const type = dictionary.types[variable];
  const from = (at: number): Cursor => Object.assign(cursor, { at });
  if (type.read === 'string') return (at) => from(at).text(type.width);
  if (type.read === 'long string') {
    const first = { 117: 4, 118: 2 }[dictionary.release] ?? 3;
    return (at) => dictionary.longStrings?.get(`${from(at).whole(first)},${cursor.whole(8 - first)}`);
  }
  const view = new DataView(cursor.file.buffer, cursor.file.byteOffset);
  const labels = dictionary.labelSets.get(dictionary.labelNames[variable]);
  const [, letter = ''] = /^%-?(?:t|(?=d))(.)/.exec(dictionary.formats[variable]) ?? [];
  const clock = CLOCKS[letter];
  const read = view[type.read].bind(view);
  return (at) => {
    const stored = read(at, cursor.isLittleEndian);
    const value = type.read === 'getFloat32' ? asTyped(stored) : stored;
    if (!(value <= type.largest)) return undefined;
    // A business calendar is defined in a separate file, so its day numbers must not be read as dates.
    if (letter === 'b') return `business day ${value}`;
    return clock ? dayText(dayInUtc(clock(value))) : (labels?.get(value) ?? value);
  };
}

/** Before release 118, text is in the code page of the machine that wrote it. */
export async function openStata(bytes: Bytes, encoding: string = 'windows-1252'): Promise<Grid> {
  const { name } = bytes;
  const decode = (text: Buffer): string =>
    isUtf8(text) ? text.toString() : decodeStrictly(text.toString('latin1'), encoding, name);
  const cursor = new Cursor(await readWhole(bytes), decode);
  try {
    const dictionary = readDictionary(cursor);
    const { names, types, rowCount, dataStart } = dictionary;
    const readers = types.map((_, variable) => cellReader(cursor, dictionary, variable));
    const rowBytes = widthOf(types);
    const starts = [dataStart];
    types.forEach(({ width }, at) => starts.push(starts[at] + width));
    const cell = (row: number, variable: number): unknown => readers[variable](starts[variable] + row * rowBytes);
    return valueGrid({ name, format: 'Stata', lineWord: 'row', keys: names, rowCount, cell });
  } catch (error) {
    throw damaged(name, 'Stata', error);
  }
}
