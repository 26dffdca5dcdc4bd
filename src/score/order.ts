import { rowPicker, type ColumnChunk } from '../io/write/chunks.js';
import { compareTexts } from '../wording.js';

const ROWS_AT_ONCE = 1000;

/** Merges tables that were scored in file order, and sorts their rows by firm. No firm may be in two tables. */
export function* inFirmOrder(tables: readonly ColumnChunk[], firmColumn: number): Generator<ColumnChunk> {
  const names = ([] as string[]).concat(...tables.map(({ cells }) => cells[firmColumn] as string[]));
  const sources = new Int32Array(names.length);
  const starts = [0];
  tables.forEach(({ length }, source) => {
    starts.push(starts[source] + length);
    sources.fill(source, starts[source], starts[source + 1]);
  });
  // The sort is stable, so a firm's rows keep their order.
  const order = names.map((_, at) => at).sort((a, b) => compareTexts(names[a], names[b]));
  const pick = rowPicker(tables);
  for (let first = 0; first < order.length; first += ROWS_AT_ONCE) {
    const some = new Int32Array(order.slice(first, first + ROWS_AT_ONCE));
    const rows = some.map((at) => at - starts[sources[at]]);
    const from = some.map((at) => sources[at]);
    yield pick(rows, from);
  }
}
