import type { Readable } from 'node:stream';
import { tooLong } from './admission.js';
import { SMALL_BODY_BYTES } from './body.js';
import { bodyTooLarge, Refusal } from './refusal.js';
import { MEGABYTE, type Settings } from './settings.js';

/**
 * Collects a body as bytes. Fastify's own reader joins the chunks at the end, which holds the event loop for as long
 * as a large body takes to copy; here each is copied as it comes. `declared` is the Content-Length, or NaN.
 */
export function readBody(
  payload: Readable,
  declared: number,
  { bodyLimit, timeoutSeconds }: Settings,
  done: (error: Error | null, body?: Buffer) => void,
): void {
  if (declared > bodyLimit) return done(bodyTooLarge(bodyLimit));
  let buffer: Buffer | undefined;
  let length = 0;
  // Any other body has a place in the queue, and is timed there.
  const isSmall = declared <= SMALL_BODY_BYTES;
  const timer = isSmall
    ? setTimeout(() => finish(tooLong(408, 'The upload', timeoutSeconds)), 1000 * timeoutSeconds)
    : undefined;

  function finish(error: Error | null): void {
    clearTimeout(timer);
    payload.off('data', onData).off('end', onEnd).off('error', onError);
    done(error, buffer?.subarray(0, length) ?? Buffer.alloc(0));
  }

  /** Memory costs nothing until it is touched, so a body of unknown length grows in long strides. */
  function withRoomFor(bytes: number): Buffer {
    if (buffer && bytes <= buffer.length) return buffer;
    const larger = Buffer.allocUnsafeSlow(
      [declared, SMALL_BODY_BYTES, MEGABYTE].find((size) => size >= bytes) ?? bodyLimit,
    );
    buffer?.copy(larger, 0, 0, length);
    return larger;
  }

  function onData(data: Buffer | string): void {
    const chunk = typeof data === 'string' ? Buffer.from(data) : data;
    if (length + chunk.length > bodyLimit) return finish(bodyTooLarge(bodyLimit));
    const isWholeAndSmall = length === 0 && chunk.length === declared && isSmall;
    if (isWholeAndSmall) buffer = chunk;
    else chunk.copy((buffer = withRoomFor(length + chunk.length)), length);
    length += chunk.length;
  }

  const onEnd = (): void => finish(null);
  const onError = ({ message }: Error): void => finish(new Refusal(400, `The body broke off (${message}).`));
  payload.on('data', onData).on('end', onEnd).on('error', onError).resume();
}

/** A large body has its memory to itself, so a thread can take it over without a copy. */
export function transferable(body: Uint8Array): ArrayBuffer[] {
  return body.length > SMALL_BODY_BYTES ? [body.buffer as ArrayBuffer] : [];
}
