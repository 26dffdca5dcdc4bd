/** Batches and results as Redis holds them. JSON, unlike V8's own format, is the same bytes in every Node release. */
import { constants } from 'node:buffer';
import { createHash } from 'node:crypto';
import { deflateSync, inflateSync } from 'node:zlib';
import { InputError } from '../../errors.js';

export interface JobData {
  /** The batch, from `compress`, in base 64. */
  batch: string;
  /** The Redis hash that takes the result, under the job's id. */
  resultsKey: string;
}

/** Results that no run has cleared, as after a crash, vanish this long after the last one was added. */
export const RESULT_LIFE_SECONDS = 7 * 24 * 3600;

const ARRAY_TYPES = { Float64Array, Int32Array, Uint8Array };

/** A value that JSON cannot hold. */
interface Tagged {
  $type: keyof typeof ARRAY_TYPES | 'number';
  text: string;
}

function tag(_key: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) return { $type: 'number', text: String(value) };
  if (!ArrayBuffer.isView(value)) return value;
  const text = Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64');
  return { $type: value.constructor.name, text };
}

function untag(_key: string, value: unknown): unknown {
  if (value === null) return undefined;
  if (typeof value !== 'object' || !('$type' in value)) return value;
  const { $type, text } = value as Tagged;
  if (typeof text !== 'string' || ($type !== 'number' && !Object.hasOwn(ARRAY_TYPES, $type))) return value;
  // The bytes are copied into a buffer of their own, so that they are aligned for the typed array.
  return $type === 'number' ? Number(text) : new ARRAY_TYPES[$type](new Uint8Array(Buffer.from(text, 'base64')).buffer);
}

export function serialize(value: unknown): string {
  return JSON.stringify(value, tag);
}

export function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

/** Deflates the text. The format has a checksum, so damaged data cannot pass for other numbers. */
export function compress(serialized: string): Buffer {
  return deflateSync(serialized, { level: 1 });
}

export function restore<Value>(compressed: Buffer): Value {
  try {
    const text = inflateSync(compressed, { maxOutputLength: constants.MAX_STRING_LENGTH }).toString();
    return JSON.parse(text, untag) as Value;
  } catch (error) {
    const message = `A batch or its result was damaged in Redis (${(error as Error).message}). Run again.`;
    throw new InputError(message, 'batch-failed');
  }
}
