/**
 * A page's data as JSON that is small, safe inside a script element, and keeps NaN and the infinities. It is a list of
 * all the distinct texts, lists and objects, in which each stands once, and the whole comes last. A list is
 * `[0, ...items]` and an object is `[keys, ...values]`, where keys beyond the values stand for NaN. Among those, a
 * string is a position in base 36.
 */
import { oncePer, remembered } from '../remember.js';

const INFINITY = 1e308;
/** What a position adds to the list or object that holds it. */
const BYTES_OF_PLACE = '"zzzz",'.length;

class Packed {
  constructor(readonly place: unknown) {}
}

export class Packer {
  /** The size of all that has been packed. */
  bytes = 0;
  private readonly places = new Map<string, string>();
  /** Without a `<`, no text can end the element or open a comment. */
  private readonly packText = remembered((text: string) => this.store(JSON.stringify(text).replaceAll('<', '\\u003c')));
  /** A list that is made on demand may be long, and shared by many tables. */
  private readonly packOnce = oncePer((list: { toJSON(): unknown }) => this.pack(list.toJSON()));

  /** Stores the value, and returns what stands for it. */
  pack(value: unknown): unknown {
    if (typeof value === 'string') return this.packText(value);
    if (value === Infinity || value === -Infinity) return Math.sign(value) * INFINITY;
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof Packed) return value.place;
    if ('toJSON' in value) return this.packOnce(value as { toJSON(): unknown });
    const entry = Array.isArray(value) ? [0, ...value.map((item) => this.pack(item))] : this.entryOf(value);
    return this.store(JSON.stringify(entry));
  }

  /** Stores a value early. The stand-in that it returns takes no memory, and serves only to be packed here later. */
  keep<Value>(value: Value): Value {
    this.bytes += BYTES_OF_PLACE;
    return new Packed(this.pack(value)) as Value;
  }

  /** Counts the size of an object that is packed later, as it may yet gain fields. Its parts become stand-ins now. */
  reserve(value: object): void {
    const fields = value as Record<string, unknown>;
    for (const key in fields) if (typeof fields[key] === 'object') fields[key] = new Packed(this.pack(fields[key]));
    const json = JSON.stringify(this.entryOf(value));
    // Its keys may then have a longer position too.
    this.bytes += json.length + 2 * BYTES_OF_PLACE;
  }

  serialise(whole: object): string {
    this.pack(whole);
    return `[${[...this.places.keys()].join()}]`;
  }

  private entryOf(value: object): unknown[] {
    const entry: unknown[] = [0];
    let keys = '';
    let keysOfNaN = '';
    for (const key in value) {
      const field: unknown = value[key as keyof object];
      if (Number.isNaN(field)) keysOfNaN += `,${key}`;
      else if (field !== undefined) {
        keys += `,${key}`;
        entry.push(this.pack(field));
      }
    }
    entry[0] = this.packText(keys + keysOfNaN);
    return entry;
  }

  private store(json: string): string {
    const known = this.places.get(json);
    if (known !== undefined) return known;
    const place = this.places.size.toString(36);
    this.places.set(json, place);
    this.bytes += Buffer.byteLength(json) + 1;
    return place;
  }
}

/** Equal parts come back as one object, so none may be changed. */
export function deserialise(text: string): unknown {
  const values: unknown[] = JSON.parse(text);
  const read = (item: unknown): unknown => {
    if (typeof item === 'string') return values[parseInt(item, 36)];
    return item === INFINITY || item === -INFINITY ? item * Infinity : (item ?? NaN);
  };
  const keysAt = remembered((place: string) => (read(place) as string).split(',').slice(1));
  const objectOf = (entry: unknown[]): object => {
    const fields: Record<string, unknown> = {};
    keysAt(entry[0] as string).forEach((key, at) => (fields[key] = read(entry[1 + at])));
    return fields;
  };
  values.forEach((entry, at) => {
    if (Array.isArray(entry)) values[at] = entry[0] === 0 ? entry.slice(1).map(read) : objectOf(entry);
  });
  return values.at(-1);
}
