/**
 * Validators for the JSON of saved files. Each returns a copy of its value, or throws an error that names the path to
 * the fault.
 */
import { checkKeys, checkNumber, wrongValue, type Domain } from '../checks.js';

export type Shape<Value> = (path: string, value: unknown) => Value;

/** The type of a record that has these fields. A field whose shape is `optional` may be absent. */
export type Shaped<Fields extends Record<string, Shape<unknown>>> = {
  [Key in keyof Fields as undefined extends ReturnType<Fields[Key]> ? never : Key]: ReturnType<Fields[Key]>;
} & { [Key in keyof Fields]?: ReturnType<Fields[Key]> };

export function numberIn(domain: Domain): Shape<number> {
  return (path, value) => checkNumber(path, value, domain);
}

export function optional<Value>(shape: Shape<Value>): Shape<Value | undefined> {
  return (path, value) => (value === undefined ? undefined : shape(path, value));
}

export function listOf<Item>(item: Shape<Item>, least: number = 0): Shape<Item[]> {
  return (path, list) => {
    if (!Array.isArray(list)) throw wrongValue(path, 'a list', list);
    if (list.length < least) throw wrongValue(`The length of ${path}`, `${least} or more`, list.length);
    return Array.from(list, (entry, at) => item(`${path}[${at}]`, entry));
  };
}

/** An object with these fields and no others. The path of the whole file is empty. */
export function record<Value>(fields: { [Key in keyof Required<Value>]: Shape<Value[Key]> }): Shape<Value> {
  return (path, value) => {
    checkKeys(path || 'the file', value, Object.keys(fields));
    const entries = Object.entries<Shape<unknown>>(fields).map(([key, shape]) => {
      return [key, shape(path ? `${path}.${key}` : key, Object(value)[key])];
    });
    return Object.fromEntries(entries.filter(([, field]) => field !== undefined));
  };
}

/** Undefined for text that is not JSON. An editor may have put a byte order mark before it. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(String(text).replace(/^\uFEFF/, ''));
  } catch {
    return undefined;
  }
}
