import { parseIsoDate } from '../../dates.js';
import { isEmpty, type Cell, type Column, type Row } from './cells.js';
import { writeOutput, type Content } from './destination.js';
import { chooseFormat, type Format, type OutputOptions } from './formats.js';
import { leftOutLine, MOST_TABLE_ROWS, renderTable } from './terminal-table.js';
import { encodeText, isTextFormat } from './text.js';
import { rowsOf, type Chunk } from './chunks.js';

type Chunks = Iterable<Chunk> | AsyncIterable<Chunk>;

/** Groups of one size, whatever the chunks were, keep a binary file's bytes independent of batches and threads. */
const ROWS_PER_GROUP = 50_000;

/** An empty cell becomes null, and a date becomes days since 1970-01-01. */
function typedValue(cell: Cell, type: Column['type']): unknown {
  if (isEmpty(cell)) return null;
  if (type === 'date') return parseIsoDate(String(cell)) ?? null;
  if (type === 'integer') return BigInt(cell as number);
  // As in the text formats, there is no negative zero.
  return type === 'text' ? String(cell) : cell === 0 ? 0 : cell;
}

/** Each group has a list of typed values for each column. */
async function* typedGroups(columns: readonly Column[], chunks: Chunks): AsyncGenerator<unknown[][]> {
  let group: unknown[][] = columns.map(() => []);
  for await (const chunk of chunks) {
    for (const row of rowsOf(chunk)) {
      columns.forEach(({ type }, at) => group[at].push(typedValue(row[at], type)));
      if (group[0].length < ROWS_PER_GROUP) continue;
      yield group;
      group = columns.map(() => []);
    }
  }
  if (group[0].length > 0) yield group;
}

async function* encodeForTerminal(columns: readonly Column[], chunks: Chunks): AsyncGenerator<string> {
  const shown: Row[] = [];
  let total = 0;
  for await (const chunk of chunks) {
    for (const row of rowsOf(chunk)) if (++total <= MOST_TABLE_ROWS) shown.push(row);
  }
  yield await renderTable(columns, shown);
  if (total > shown.length) yield `${leftOutLine(shown.length, total, 'first')}\n`;
}

async function encode(columns: readonly Column[], chunks: Chunks, format: Format): Promise<Content> {
  if (isTextFormat(format)) return encodeText(columns, chunks, format);
  if (format === 'table') return encodeForTerminal(columns, chunks);
  const { encodeGroups } = format === 'parquet' ? await import('./parquet.js') : await import('./arrow.js');
  return encodeGroups(columns, typedGroups(columns, chunks));
}

/** Writes chunks as they come, and asks for at most one ahead. If they throw, no file appears. */
export async function streamTable(columns: readonly Column[], chunks: Chunks, options: OutputOptions): Promise<void> {
  await writeOutput(options.output, await encode(columns, chunks, chooseFormat(options)));
}
