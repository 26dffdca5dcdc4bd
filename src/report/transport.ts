/** JSON that is safe inside a script element, and that keeps NaN and the infinities. */

const INFINITY = 1e308;

function boundInfinity(_: string, value: unknown): unknown {
  return value === Infinity ? INFINITY : value === -Infinity ? -INFINITY : value;
}

/** Without a `<`, no text can end the element or open a comment. */
export function serialise(value: unknown): string {
  return JSON.stringify(value, boundInfinity).replaceAll('<', '\\u003c');
}

/** The bytes that a value adds to a list in the page. Only Node.js calls it. */
export function sizeOf(value: unknown): number {
  return Buffer.byteLength(serialise(value)) + 1;
}

/** In place, which on a large page is many times faster than a reviver. */
function restoreNumbers(value: unknown): unknown {
  if (value === null) return NaN;
  if (typeof value === 'number') return Math.abs(value) === INFINITY ? value * Infinity : value;
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length; at++) value[at] = restoreNumbers(value[at]);
  } else if (typeof value === 'object') {
    for (const [key, item] of Object.entries(value)) (value as Record<string, unknown>)[key] = restoreNumbers(item);
  }
  return value;
}

export function deserialise(text: string): unknown {
  return restoreNumbers(JSON.parse(text));
}
