/** The formats whose rows are encoded one by one, so that workers can do it and the pieces be joined. */
import { writeRows } from '../../core/kernel/text-kernel.js';
import { isEmpty, type Cell, type Column, type Row } from './cells.js';
import type { Format } from './formats.js';
import { cellsOf, type Chunk, type ColumnChunk } from './chunks.js';

export type TextFormat = 'csv' | 'json' | 'jsonl';

export function isTextFormat(format: Format): format is TextFormat {
  return format === 'csv' || format === 'json' || format === 'jsonl';
}

/** Apostrophes before a formula get one more, so that dropping one always restores the text. */
const FORMULA_START = /^'*[=+\-@\t\r]/;
const NEEDS_QUOTES = /[",\r\n]|^\s|\s$/;

/** A spreadsheet takes a leading apostrophe to mean text, so a firm called `=cmd()` is never run. */
function csvText(text: string): string {
  const safe = FORMULA_START.test(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** The text before and after each row. A JSON row begins with the comma that separates it from the row before. */
const ROW_ENDS = { csv: ['', '\n'], json: [',\n{', '}'], jsonl: ['{', '}\n'] };

export function encodeRows(
  columns: readonly Column[],
  chunk: ColumnChunk | readonly Row[],
  format: TextFormat,
): Uint8Array {
  const isCsv = format === 'csv';
  const [opening, after] = ROW_ENDS[format];
  const empty = isCsv ? '' : 'null';
  const quote = isCsv ? csvText : JSON.stringify;
  const textOf = (cell: Cell): string =>
    isEmpty(cell) ? empty : typeof cell === 'string' ? quote(cell) : String(cell);
  const spelt = columns.map(({ name, type }, at) => ({
    cells: cellsOf(chunk, at),
    before: `${at > 0 ? ',' : opening}${isCsv ? '' : `${JSON.stringify(name)}:`}`,
    // Polars would take a column that starts with whole numbers for one of integers.
    keepsPoint: type === 'number',
  }));
  return writeRows<Cell>(spelt, chunk.length, { after, empty, textOf });
}

export async function* encodeText(
  columns: readonly Column[],
  chunks: Iterable<Chunk> | AsyncIterable<Chunk>,
  format: TextFormat,
): AsyncGenerator<Uint8Array> {
  // The opening waits for the first rows, so that a command that fails at once has printed nothing.
  const opening = { csv: `${columns.map(({ name }) => csvText(name)).join()}\n`, json: '[', jsonl: '' }[format];
  let opened = false;
  for await (const chunk of chunks) {
    if (chunk.length === 0) continue;
    const bytes = chunk instanceof Uint8Array ? chunk : encodeRows(columns, chunk, format);
    yield opened ? bytes : Buffer.concat([Buffer.from(opening), bytes.subarray(format === 'json' ? 1 : 0)]);
    opened = true;
  }
  yield Buffer.from((opened ? '' : opening) + (format === 'json' ? '\n]\n' : ''));
}
