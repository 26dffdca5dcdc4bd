/** What a Stata file says of its variables, and where its data lie. It follows Stata's `help dta`, releases 113 to 119. */
import { expect } from '../../columnar/vector.js';

export interface Dictionary {
  release: number;
  rowCount: number;
  dataStart: number;
  /** These four lists have an entry for each variable. A format is such as `%td`. */
  types: StorageType[];
  names: string[];
  formats: string[];
  labelNames: string[];
  /** Stata's value labels, by the name of their set. */
  labelSets: Map<string, Map<number, string>>;
  /** Long strings, by `variable,row`. */
  longStrings?: Map<string, string>;
}

/** A value above `largest` is the code of a missing one. The old codes are those before release 117. */
const TYPES = [
  { oldCode: 251, code: 65_530, width: 1, read: 'getInt8', largest: 100 },
  { oldCode: 252, code: 65_529, width: 2, read: 'getInt16', largest: 32_740 },
  { oldCode: 253, code: 65_528, width: 4, read: 'getInt32', largest: 2_147_483_620 },
  { oldCode: 254, code: 65_527, width: 4, read: 'getFloat32', largest: 1.701e38 },
  { oldCode: 255, code: 65_526, width: 8, read: 'getFloat64', largest: 8.988e307 },
  { oldCode: NaN, code: 32_768, width: 8, read: 'long string' },
] as const;
const LONGEST_STRING = 2045;

export type StorageType = (typeof TYPES)[number] | { width: number; read: 'string' };

function typeOf(code: number, scheme: 'oldCode' | 'code'): StorageType {
  const type = TYPES.find((each) => each[scheme] === code) ?? { width: code, read: 'string' };
  expect(type.width >= 1 && type.width <= LONGEST_STRING, `the type ${code} is unknown`);
  return type;
}

export function widthOf(types: readonly StorageType[]): number {
  expect(types.length > 0, 'it has no variables');
  return types.reduce((sum, { width }) => sum + width, 0);
}

/** Reads in order, and throws at the end of the file. */
export class Cursor {
  at = 0;
  isLittleEndian = true;

  constructor(
    readonly file: Buffer,
    private readonly decode: (bytes: Buffer) => string,
  ) {}

  take(length: number): Buffer {
    expect(this.at + length <= this.file.length, 'it ends too soon');
    this.at += length;
    return this.file.subarray(this.at - length, this.at);
  }

  whole(length: number): number {
    const bytes = this.take(length);
    const shift = (sum: number, byte: number): number => 256 * sum + byte;
    return this.isLittleEndian ? bytes.reduceRight(shift, 0) : bytes.reduce(shift, 0);
  }

  /** Text ends at its first zero. */
  text(length: number): string {
    const bytes = this.take(length);
    return this.decode(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes);
  }

  list<Item>(count: number, read: () => Item): Item[] {
    const items: Item[] = [];
    while (items.length < count) items.push(read());
    return items;
  }

  skips(tag: string): boolean {
    const isThere = this.file.toString('latin1', this.at, this.at + tag.length) === tag;
    if (isThere) this.at += tag.length;
    return isThere;
  }

  /** Passes the tag, which must lie at `at`. */
  after(tag: string, at: number = this.at): this {
    this.at = at;
    expect(this.skips(tag), `${tag} is absent`);
    return this;
  }
}

function readLabelSet(cursor: Cursor, nameBytes: number): [string, Map<number, string>] {
  cursor.take(4);
  const name = cursor.text(nameBytes);
  cursor.take(3);
  const count = cursor.whole(4);
  const textBytes = cursor.whole(4);
  const offsets = cursor.list(count, () => cursor.whole(4));
  const values = cursor.list(count, () => cursor.whole(4) | 0);
  const start = cursor.at;
  const labels = values.map((value, at): [number, string] => {
    cursor.at = start + offsets[at];
    return [value, cursor.text(Math.max(0, textBytes - offsets[at]))];
  });
  cursor.at = start + textBytes;
  return [name, new Map(labels)];
}

/** Stata 8 to 12. */
function readUntagged(cursor: Cursor): Dictionary {
  const [release, byteOrder] = cursor.take(4);
  cursor.isLittleEndian = byteOrder === 2;
  const count = cursor.whole(2);
  const rowCount = cursor.whole(4);
  const texts = (length: number): string[] => cursor.list(count, () => cursor.text(length));
  cursor.take(81 + 18);
  const types = cursor.list(count, () => typeOf(cursor.whole(1), 'oldCode'));
  const names = texts(33);
  cursor.take(2 * (count + 1));
  const formats = texts(release === 113 ? 12 : 49);
  const labelNames = texts(33);
  cursor.take(81 * count);
  while (cursor.whole(1) !== 0) cursor.take(cursor.whole(4));
  cursor.take(4);
  const dataStart = cursor.at;
  cursor.take(rowCount * widthOf(types));
  const labelSets: Dictionary['labelSets'] = new Map();
  while (cursor.at < cursor.file.length) labelSets.set(...readLabelSet(cursor, 33));
  return { release, rowCount, dataStart, types, names, formats, labelNames, labelSets };
}

/** Stata 13 and later. */
function readTagged(cursor: Cursor): Dictionary {
  const release = Number(cursor.after('<header><release>').text(3));
  expect([117, 118, 119].includes(release), `its release, ${release}, is not one of 113 to 119`);
  cursor.isLittleEndian = cursor.after('</release><byteorder>').text(3) === 'LSF';
  const isOld = release === 117;
  const count = cursor.after('</byteorder><K>').whole(release === 119 ? 4 : 2);
  const rowCount = cursor.after('</K><N>').whole(isOld ? 4 : 8);
  cursor.take(cursor.after('</N><label>').whole(isOld ? 1 : 2));
  cursor.take(cursor.after('</label><timestamp>').whole(1));
  const starts = cursor.after('</timestamp></header><map>').list(14, () => cursor.whole(8));
  const nameBytes = isOld ? 33 : 129;
  const types = cursor.after('<variable_types>', starts[2]).list(count, () => typeOf(cursor.whole(2), 'code'));
  const names = cursor.after('<varnames>', starts[3]).list(count, () => cursor.text(nameBytes));
  const formats = cursor.after('<formats>', starts[5]).list(count, () => cursor.text(isOld ? 49 : 57));
  const labelNames = cursor.after('<value_label_names>', starts[6]).list(count, () => cursor.text(nameBytes));
  const dataStart = cursor.after('<data>', starts[9]).at;
  cursor.take(rowCount * widthOf(types));
  const longStrings = new Map<string, string>();
  cursor.after('</data><strls>');
  while (cursor.skips('GSO')) {
    const key = `${cursor.whole(4)},${cursor.whole(isOld ? 4 : 8)}`;
    cursor.take(1);
    longStrings.set(key, cursor.text(cursor.whole(4)));
  }
  const labelSets: Dictionary['labelSets'] = new Map();
  cursor.after('</strls><value_labels>');
  while (cursor.skips('<lbl>')) {
    labelSets.set(...readLabelSet(cursor, nameBytes));
    cursor.after('</lbl>');
  }
  cursor.after('</value_labels>');
  return { release, rowCount, dataStart, types, names, formats, labelNames, labelSets, longStrings };
}

export function readDictionary(cursor: Cursor): Dictionary {
  return cursor.skips('<stata_dta>') ? readTagged(cursor) : readUntagged(cursor);
}
