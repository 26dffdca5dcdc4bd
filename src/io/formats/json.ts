/** JSON and JSON Lines, a record at a time, so that a file may be larger than the longest string. */
import { InputError } from '../../errors.js';
import type { Grid } from '../grid.js';
import { formatBytes, LIMITS } from '../limits.js';
import { quote } from '../../wording.js';
import type { Bytes } from './bytes.js';
import { decodeStream } from './encoding.js';
import { isObject, RecordColumns, recordGrid } from './records.js';
import { rowGrid, textOf } from './values.js';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const COMMA = 0x2c;
const SPACE = 0x20;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
const LONGEST_RECORD = formatBytes(LIMITS.jsonRecordBytes);

/** Python writes NaN and Infinity without quotes, which is not valid JSON. */
function parseRecord(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return JSON.parse(text.replace(/("(?:[^"\\]|\\.)*")|NaN|-?Infinity/g, (word, string) => string ?? `"${word}"`));
  }
}

/** Cuts text into the members of its outer list, or into its outer objects. Every fault is a SyntaxError. */
async function splitRecords(texts: AsyncIterable<string>, take: (record: unknown) => void): Promise<void> {
  let isInList = false;
  let depth = 0;
  let isInString = false;
  let isEscaped = false;
  let unfinished = '';
  for await (const text of texts) {
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (isInString) {
        isInString = isEscaped || code !== QUOTE;
        isEscaped = !isEscaped && code === BACKSLASH;
      } else if (depth === 0 && code === (isInList ? CLOSE_LIST : OPEN_LIST)) {
        isInList = !isInList;
      } else if (code === OPEN_OBJECT || code === OPEN_LIST) {
        if (depth === 0) start = at;
        if (++depth > LIMITS.jsonDepth) throw new SyntaxError(`it is nested over ${LIMITS.jsonDepth} deep`);
      } else if (depth === 0) {
        if (code > SPACE && code !== COMMA) throw new SyntaxError(`${quote(text.slice(at, at + 20))} is not an object`);
      } else if (code === QUOTE) {
        isInString = true;
      } else if ((code === CLOSE_OBJECT || code === CLOSE_LIST) && --depth === 0) {
        take(parseRecord(unfinished + text.slice(start, at + 1)));
        unfinished = '';
      }
    }
    if (depth > 0) unfinished += text.slice(start);
    if (unfinished.length > LIMITS.jsonRecordBytes) throw new SyntaxError(`it is over the limit of ${LONGEST_RECORD}`);
  }
  if (depth > 0 || isInList) throw new SyntaxError('the file is truncated, or a quote or bracket is unclosed');
}

function listGrid(name: string, keys: unknown[], rows: unknown[]): Grid {
  if (!rows.every(Array.isArray))
    throw new InputError(`${name} mixes lists and objects. Give an object for each row.`, 'malformed-file');
  return rowGrid({ name, format: 'JSON', lineWord: 'record', keys: keys.map(textOf) }, rows);
}

/** Reads a table held in one object: any `orient` of pandas, an object of lists, or records under some key. */
function unwrap(name: string, outer: Record<string, unknown>): Grid | undefined {
  const keys = outer.columns ?? outer.fields;
  if (Array.isArray(keys) && Array.isArray(outer.data) && !isObject(keys[0])) return listGrid(name, keys, outer.data);
  const members = Object.values(outer);
  const lists = members.filter((member): member is unknown[] => Array.isArray(member) && isObject(member[0]));
  if (lists.length === 1) return recordGrid(name, lists[0], 'JSON');
  if (members.length === 0 || !members.every((member) => isObject(member) || Array.isArray(member))) return undefined;
  if (Object.keys(outer).every((key, at) => key === String(at))) return recordGrid(name, members, 'JSON');
  const columns = members as Record<string, unknown>[];
  const labels = new Set(columns.flatMap((column) => Object.keys(column)));
  const rows = [...labels].map((label) => columns.map((column) => column[label]));
  return listGrid(name, Object.keys(outer), rows);
}

/** Parses a whole file as one JSON value, for files that are not tables. */
export async function readJson(bytes: Bytes, encoding: string = 'utf-8'): Promise<unknown> {
  let whole = '';
  for await (const text of decodeStream(bytes, encoding, true)) {
    if (whole.length + text.length > LIMITS.jsonRecordBytes) {
      throw new InputError(`${bytes.name} is over ${LONGEST_RECORD}, the limit for one JSON object.`, 'too-large');
    }
    whole += text;
  }
  try {
    return JSON.parse(whole);
  } catch (error) {
    const cause = `${bytes.name} is not valid JSON: ${(error as Error).message}`;
    throw new InputError(`${cause}. It may be a failed download: fetch it again.`, 'malformed-file');
  }
}

export async function openJson(bytes: Bytes, encoding: string = 'utf-8'): Promise<Grid> {
  const columns = new RecordColumns(bytes.name);
  const lists: unknown[] = [];
  let first: unknown;
  let count = 0;
  const take = (record: unknown): void => {
    first ??= record;
    if (Array.isArray(first)) lists.push(record);
    else columns.add(record);
    count++;
  };
  await splitRecords(decodeStream(bytes, encoding, true), take).catch((error) => {
    if (!(error instanceof SyntaxError)) throw error;
    const cause = `${bytes.name} is not valid JSON at record ${count + 1}: ${error.message}`;
    throw new InputError(`${cause}. Give a list of objects, or an object on each line.`, 'malformed-file');
  });
  if (Array.isArray(first)) return listGrid(bytes.name, first, lists.slice(1));
  return (count === 1 && isObject(first) && unwrap(bytes.name, first)) || columns.toGrid('JSON');
}
