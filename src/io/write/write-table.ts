import { parseIsoDate } from '../../dates.js';
import { remembered } from '../../remember.js';
import { isEmpty, type Cell, type Column, type Row } from './cells.js';
import { writeOutput, type Content } from './destination.js';
import { chooseFormat, type Format, type OutputOptions } from './formats.js';
import { leftOutLine, MOST_TABLE_ROWS, renderTable } from './terminal-table.js';
import { encodeText, isTextFormat } from './text.js';
import { cellsOf, rowsOf, type Chunk } from './chunks.js';

type Chunks = Iterable<Chunk> | AsyncIterable<Chunk>;

/** Groups of one size, whatever the chunks were, keep a binary file's bytes independent of batches and threads. */
const ROWS_PER_GROUP = 50_000;

const dayOf = remembered(parseIsoDate);

/** An empty cell becomes null, and a date becomes days since 1970-01-01. */
function typedValue(cell: Cell, type: Column['type']): unknown {
  if (isEmpty(cell)) return null;
  if (type === 'date') return dayOf(String(cell)) ?? null;
  if (type === 'integer') return BigInt(cell as number);
  // As in the text formats, there is no negative zero.
  return type === 'text' ? String(cell) : cell === 0 ? 0 : cell;
}

/** Each group has a list of typed values for each column. */
async function* typedGroups(columns: readonly Column[], chunks: Chunks): AsyncGenerator<unknown[][]> {
  const newGroup = (): unknown[][] => columns.map(() => []);
  let group = newGroup();
  for await (const chunk of chunks) {
    const cells = columns.map((_, at) => cellsOf(chunk, at));
    for (let first = 0; first < chunk.length;) {
      const end = Math.min(chunk.length, first + ROWS_PER_GROUP - group[0].length);
      columns.forEach(({ type }, at) => {
        for (let row = first; row < end; row++) group[at].push(typedValue(cells[at][row], type));
      });
      first = end;
      if (group[0].length < ROWS_PER_GROUP) continue;
      yield group;
      group = newGroup();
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
