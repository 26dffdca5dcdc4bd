/** The formats whose rows are encoded one by one, so that workers can do it and the pieces be joined. */
import { isEmpty, type Cell, type Column, type Row } from './columns.js';
import type { Format } from './formats.js';

export type TextFormat = 'csv' | 'json' | 'jsonl';

/** Rows, or the UTF-8 of rows that `rowEncoder` has already put in the table's format. */
export type Chunk = readonly Row[] | Uint8Array;

export function isTextFormat(format: Format): format is TextFormat {
  return format !== 'table' && format !== 'parquet';
}

/** Apostrophes before a formula get one more, so that dropping one always restores the text. */
const FORMULA_START = /^'*[=+\-@\t\r]/;
const NEEDS_QUOTES = /[",\r\n]|^\s|\s$/;

/** A spreadsheet takes a leading apostrophe to mean text, so a firm called `=cmd()` is never run. */
function csvText(text: string): string {
  const safe = FORMULA_START.test(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function csvCell(cell: Cell): string {
  if (isEmpty(cell)) return '';
  return typeof cell === 'string' ? csvText(cell) : String(cell);
}

function csvLine(row: Row): string {
  return `${row.map(csvCell).join(',')}\n`;
}

/** Gives a row's whole line. A JSON row begins with the comma that parts it from the row before. */
export function rowEncoder(columns: readonly Column[], format: TextFormat): (row: Row) => string {
  if (format === 'csv') return csvLine;
  const keys = columns.map(({ name }) => `${JSON.stringify(name)}:`);
  const [before, after] = format === 'json' ? [',\n{', '}'] : ['{', '}\n'];
  return (row) =>
    before + keys.map((key, index) => key + (isEmpty(row[index]) ? 'null' : JSON.stringify(row[index]))).join() + after;
}

export async function* encodeText(
  columns: readonly Column[],
  chunks: Iterable<Chunk> | AsyncIterable<Chunk>,
  format: TextFormat,
): AsyncGenerator<Uint8Array> {
  const encodeRow = rowEncoder(columns, format);
  // The opening waits for the first rows, so that a command that fails at once has printed nothing.
  const opening = { csv: csvLine(columns.map(({ name }) => name)), json: '[', jsonl: '' }[format];
  let opened = false;
  for await (const chunk of chunks) {
    if (chunk.length === 0) continue;
    const bytes = chunk instanceof Uint8Array ? chunk : Buffer.from(chunk.map(encodeRow).join(''));
    yield opened ? bytes : Buffer.concat([Buffer.from(opening), bytes.subarray(format === 'json' ? 1 : 0)]);
    opened = true;
  }
  yield Buffer.from((opened ? '' : opening) + (format === 'json' ? '\n]\n' : ''));
}
