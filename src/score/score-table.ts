/**
 * Makes one table of typed columns from the scores of a batch, and later finishes it. Some flags depend on the run's
 * as-of date. By default that is the panel's last date, which is not known until a streamed file ends. Each score
 * therefore records the date from which each such flag would hold, and gets its flags last.
 */
import { FlagBit } from '../core/kernel/protocol.js';
import { flagsOf } from '../core/models/flags.js';
import { formatDate } from '../dates.js';
import { rowPicker, type ColumnChunk } from '../io/write/chunks.js';
import { remembered } from '../remember.js';
import { markDefaults, type KnownDefaults } from './known-defaults.js';
import type { Plan } from './plan.js';
import { eachNumber, placeOf, scoreColumns, valuationsOf } from './score-columns.js';
import type { BatchScores } from './scores.js';
import { NO_ROWS } from './windows.js';

/** Two temporary columns that follow the table's own. `settleScores` turns them into flags and removes them. */
const FLAG_DATES = [
  eachNumber(({ windows }, window) => windows[window].staleFrom),
  eachNumber(({ windows }, window) => windows[window].skippedFrom),
];

/**
 * Every member of `all` has the same number of windows. Rows are ordered by window, then as in `all`, then by horizon.
 */
export function scoreTable(all: readonly BatchScores[]): ColumnChunk {
  const [{ plan, windows }] = all;
  const { length } = windows;
  const readers = [...scoreColumns(plan).map(({ read }) => read), ...FLAG_DATES];
  const parts = all.flatMap((scores) =>
    valuationsOf(plan).map((valuation) => ({ scores, length, cells: readers.map((read) => read(scores, valuation)) })),
  );
  if (parts.length === 1) return { length, cells: parts[0].cells };
  const rows: number[] = [];
  const sources: number[] = [];
  for (let window = 0; window < length; window++) {
    for (let source = 0; source < parts.length; source++) {
      if (!parts[source].scores.windows[window].isScored) continue;
      rows.push(window);
      sources.push(source);
    }
  }
  return rowPicker(parts)(new Int32Array(rows), new Int32Array(sources));
}

const flagsText = remembered((bits: number): string => flagsOf(bits).join(';'));

/** Finishes a table from `scoreTable`, whose column `flags` still holds `FlagBit`s. It marks defaults in that table. */
export function settleScores(
  table: ColumnChunk,
  plan: Plan,
  defaults: KnownDefaults | undefined,
  asOf: number | undefined = plan.asOf,
): ColumnChunk {
  if (defaults?.size) markDefaults(table, plan, defaults, asOf ?? Infinity);
  const { length, cells } = table;
  const [messages, stale, skipped] = cells.slice(-3) as [string[], Float64Array, Float64Array];
  const bits = cells[placeOf(plan, 'flags')] as Float64Array;
  const due = asOf ?? -Infinity;
  const flags = new Array<string>(length);
  for (let row = 0; row < length; row++) {
    flags[row] = flagsText(
      bits[row] | (stale[row] <= due ? FlagBit.Stale : 0) | (skipped[row] <= due ? FlagBit.RowsSkipped : 0),
    );
  }
  const { from } = plan;
  const dates = `${from === undefined ? '' : ` from ${formatDate(from)}`}${asOf === undefined ? '' : ` up to ${formatDate(asOf)}`}`;
  const worded = messages.map((message) => (message === NO_ROWS ? `${NO_ROWS}${dates}.` : message));
  return { length, cells: [...cells.slice(0, -3).with(placeOf(plan, 'flags'), flags), worded] };
}
