/**
 * A page's data as JSON that is small, safe inside a script element, and keeps NaN and the infinities. It is a list of
 * all the distinct texts, lists and objects, in which each stands once, and the whole comes last. A list is
 * `[0, ...items]` and an object is `[keys, ...values]`, where keys beyond the values stand for NaN. Among those, a
 * string is a position in base 36.
 */
import { oncePer, remembered } from '../remember.js';

export class Packer {
  /** The size of all that has been packed. */
  bytes = 0;
  private readonly places = new Map<string, string>();
  /** A list that is made on demand may be long, and shared by many tables. */
  private readonly packOnce = oncePer((list: { toJSON(): unknown }) => this.pack(list.toJSON()));

  /** Stores the value, and returns the JSON that stands for it. */
  pack(value: unknown): string {
    if (typeof value === 'number' && Math.abs(value) === Infinity) return `${Math.sign(value)}e999`;
    // Without a `<`, no text can end the element or open a comment.
    if (typeof value === 'string') return this.store(JSON.stringify(value).replaceAll('<', '\\u003c'));
    if (typeof value !== 'object' || value === null) return JSON.stringify(value ?? false);
    if (Array.isArray(value)) return this.storeList('0', value);
    if ('toJSON' in value) return this.packOnce(value as { toJSON(): unknown });
    const fields = value as Record<string, unknown>;
    const keys = Object.keys(fields).filter((key) => fields[key] !== undefined && !Number.isNaN(fields[key]));
    const values = keys.map((key) => fields[key]);
    for (const key in fields) if (Number.isNaN(fields[key])) keys.push(key);
    return this.storeList(this.pack(keys.join()), values);
  }

  toString(): string {
    return `[${[...this.places.keys()].join()}]`;
  }

  private storeList(head: string, items: readonly unknown[]): string {
    return this.store(`[${[head, ...items.map((item) => this.pack(item))].join()}]`);
  }

  private store(entry: string): string {
    const known = this.places.get(entry);
    if (known !== undefined) return known;
    const place = `"${this.places.size.toString(36)}"`;
    this.places.set(entry, place);
    this.bytes += Buffer.byteLength(entry) + 1;
    return place;
  }
}

export function serialise(value: object): string {
  const packer = new Packer();
  packer.pack(value);
  return String(packer);
}

/** Equal parts come back as one object, so none may be changed. */
export function deserialise(text: string): unknown {
  const values: unknown[] = JSON.parse(text);
  const read = (item: unknown): unknown => (typeof item === 'string' ? values[parseInt(item, 36)] : (item ?? NaN));
  const keysAt = remembered((place: string) => (read(place) as string).match(/[^,]+/g) ?? []);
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
