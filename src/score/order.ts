import { rowPicker } from '../io/write/chunks.js';
import { compareTexts } from '../wording.js';
import type { BatchResult } from './score-batch.js';

const ROWS_AT_ONCE = 1000;

/** Merges results that were scored in file order, and sorts their rows by firm. No firm may be in two results. */
export async function* inFirmOrder(
  streamed: readonly BatchResult[],
  others: AsyncIterable<BatchResult>,
  firmColumn: number,
): AsyncGenerator<BatchResult> {
  const results = [...streamed];
  for await (const result of others) results.push(result);
  const tables = results.map(({ table }) => table);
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
  const nothing = { faults: [], usedRules: [], ends: { names: [], lastDays: [], overdueFrom: [] } };
  for (let first = 0; first < order.length; first += ROWS_AT_ONCE) {
    const some = new Int32Array(order.slice(first, first + ROWS_AT_ONCE));
    const rows = some.map((at) => at - starts[sources[at]]);
    const from = some.map((at) => sources[at]);
    yield { ...nothing, table: pick(rows, from) };
  }
  const table = pick(new Int32Array(0));
  for (const { ends, usedRules } of results) yield { ...nothing, table, ends, usedRules };
  yield {
    ...nothing,
    table,
    faults: results.flatMap(({ faults }) => faults).sort((a, b) => compareTexts(a.firm, b.firm)),
  };
}
