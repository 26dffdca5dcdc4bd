/** Makes one table of typed columns from the scores of a batch. */
import { rowPicker, type Cells, type ColumnChunk } from '../io/write/chunks.js';
import { scoreColumns, valuationsOf } from './score-columns.js';
import type { BatchScores } from './scores.js';

/** Two temporary columns that follow the table's own. `settleScores` turns them into flags and removes them. */
const FLAG_DATES = [
  ({ windows }: BatchScores) => windows.staleFrom.slice(),
  ({ windows }: BatchScores) => windows.skippedFrom.slice(),
];

/** The first cell of each part, then the second of each, and so on. */
function interleave(parts: readonly Cells[]): Cells {
  const [first] = parts;
  if (parts.length === 1) return first;
  const length = parts.length * first.length;
  const cells: Cells = first instanceof Float64Array ? new Float64Array(length) : new Array(length);
  parts.forEach((part, at) => {
    for (let window = 0; window < part.length; window++) cells[window * parts.length + at] = part[window];
  });
  return cells;
}

/**
 * Every member of `all` has the same number of windows. Rows are ordered by window, then as in `all`, then by horizon.
 */
export function scoreTable(all: readonly BatchScores[]): ColumnChunk {
  const [{ plan, windows }] = all;
  const parts = all.flatMap((scores) => valuationsOf(plan).map((valuation) => ({ scores, valuation })));
  const cells = [...scoreColumns(plan).map(({ read }) => read), ...FLAG_DATES].map((read) =>
    interleave(parts.map(({ scores, valuation }) => read(scores, valuation))),
  );
  const table = { length: windows.count * parts.length, cells };
  if (all.every((scores) => !scores.windows.isScored.includes(0))) return table;
  const isScored = interleave(parts.map(({ scores }) => Float64Array.from(scores.windows.isScored)));
  return rowPicker([table])(Int32Array.from(isScored.keys()).filter((row) => isScored[row]));
}
