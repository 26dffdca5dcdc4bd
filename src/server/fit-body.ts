/**
 * Parses the body of a fit. JSON.parse takes twice as long over a year of prices as Merton's fit does, so a kernel reads
 * the long lists, and JSON.parse the rest with a random name in each list's place. Any other body is parsed whole.
 */
import { randomUUID } from 'node:crypto';
import { loadKernel, type Kernel, type Pointer } from '../kernel/kernel.js';
import { parseJson, SMALL_BODY_BYTES } from './body.js';

interface ListExports {
  readList(at: Pointer, values: Pointer): number;
}

/** Views of the kernel's memory, which never grows after they are made. */
interface Room {
  text: Uint8Array;
  values: Float64Array;
}

const [OPENING_BRACKET, CLOSING_BRACKET] = Buffer.from('[]');
const LEAST_VALUES = 32;
/** One for each list that a request may hold: six columns, and the horizons. */
const NAMES = Array.from({ length: 7 }, () => randomUUID());

let room: Room | undefined;

/** A body has at most one number for every two bytes. */
function makeRoom(kernel: Kernel<ListExports>): Room {
  const [text, values] = [kernel.reserve(SMALL_BODY_BYTES / 8 + 1), kernel.reserve(SMALL_BODY_BYTES / 2)];
  return {
    text: new Uint8Array(kernel.doubles.buffer, text, SMALL_BODY_BYTES + 1),
    values: kernel.peek(values, SMALL_BODY_BYTES / 2),
  };
}

function liftLists(body: Buffer): { rest: string; lists: Map<unknown, Float64Array> } {
  const kernel = loadKernel<ListExports>('json-list');
  const { text, values } = (room ??= makeRoom(kernel));
  text.set(body);
  text[body.length] = 0;
  const lists = new Map<unknown, Float64Array>();
  let [rest, copied, opening] = ['', 0, -1];
  for (const name of NAMES) {
    opening = body.indexOf(OPENING_BRACKET, opening + 1);
    if (opening < 0) break;
    const count = kernel.exports.readList(text.byteOffset + opening + 1, values.byteOffset);
    if (count < LEAST_VALUES) continue;
    lists.set(name, values.slice(0, count));
    rest += `${body.toString('utf8', copied, opening)}"${name}"`;
    copied = body.indexOf(CLOSING_BRACKET, opening) + 1;
  }
  return { rest: rest + body.toString('utf8', copied), lists };
}

/** Undefined unless every name comes out as a column of the series, which proves that its list stood there. */
function parseAroundLists(body: Buffer): unknown {
  const { rest, lists } = liftLists(body);
  if (lists.size === 0) return undefined;
  let request: { series?: Record<string, unknown> };
  try {
    request = JSON.parse(rest) as typeof request;
  } catch {
    // The whole body's error names the right position.
    return undefined;
  }
  const { series } = request;
  const columns = Object.keys(series ?? {}).filter((column) => lists.has(series?.[column]));
  if (!series || Array.isArray(series) || columns.length < lists.size) return undefined;
  for (const column of columns) series[column] = lists.get(series[column]);
  return request;
}

/** As `parseJson`, except that a column of the series may be a Float64Array. */
export function parseFitBody(bytes: Uint8Array): unknown {
  const body = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return (body.length <= SMALL_BODY_BYTES && parseAroundLists(body)) || parseJson(body);
}
