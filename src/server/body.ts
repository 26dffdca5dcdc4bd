/** Bodies reach the routes as bytes, so that a large one is unpacked and parsed on the pool. */
import { gunzipSync } from 'node:zlib';
import { InputError } from '../errors.js';
import { LIMITS } from '../io/limits.js';
import { bodyTooLarge } from './http-errors.js';

export const JSON_TYPE = 'application/json';
export const JSON_LINES_TYPE = 'application/x-ndjson';
/** Panels that the reader takes as it would a file. */
export const TEXT_TYPES = ['text/csv', 'text/tab-separated-values', 'text/plain', JSON_LINES_TYPE, 'application/jsonl'];

/** Parsing this much JSON takes about half a millisecond. */
export const SMALL_BODY_BYTES = 1 << 16;

const utf8 = new TextDecoder();

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

function malformed(fault: string): InputError {
  return new InputError(`The body ${fault}.`, 'malformed-body');
}

export function unpack(bytes: Uint8Array, bodyLimit: number): Uint8Array {
  if (!isGzip(bytes)) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: bodyLimit });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw bodyTooLarge(bodyLimit);
    throw malformed(`is truncated or damaged gzip (${message}). Send it again`);
  }
}

function isNestedOver(value: object, depth: number): boolean {
  if (depth === 0) return true;
  for (const member of Array.isArray(value) ? value : Object.values(value)) {
    if (typeof member === 'object' && member !== null && isNestedOver(member, depth - 1)) return true;
  }
  return false;
}

/** Refuses deeply nested JSON, which would overflow the stack wherever it was turned into text. */
export function parseJson(bytes: Uint8Array, encoding?: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse((encoding ? new TextDecoder(encoding) : utf8).decode(bytes, { stream: encoding !== undefined }));
  } catch (error) {
    throw malformed(`is not valid JSON (${(error as Error).message}). Write a missing number as null`);
  }
  if (!isNestedOver(Object(value), LIMITS.jsonDepth)) return value;
  throw malformed(`is nested over ${LIMITS.jsonDepth} deep. Give each row plain values`);
}

export function mediaType(contentType: string = ''): string {
  return contentType.split(';', 1)[0].trim().toLowerCase();
}
