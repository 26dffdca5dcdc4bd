/** The panel as it was read and joined, for --dry-run. Scoring this table gives the same numbers. */
import { countUpTo, dateText } from '../../engine/calendar.js';
import type { Plan } from '../../engine/plan.js';
import { isInShard } from '../../engine/shard.js';
import type { FirmRows, Panel } from '../../input/panel.js';
import { columnsOf, snakeCase, streamTable, type OutputOptions, type Row } from '../../output/index.js';

const ROWS_PER_CHUNK = 5000;
const NUMBERS = ['equity', 'debt', 'rate', 'maturity', 'equityVol'] as const;

type Selection = Pick<Plan, 'asOf' | 'shard'>;

function* tidyRows(panel: Panel, names: (typeof NUMBERS)[number][], { asOf, shard }: Selection): Generator<Row[]> {
  let chunk: Row[] = [];
  for (const [index, firm] of panel.firms.entries()) {
    if (shard && !isInShard(firm, shard)) continue;
    const rows = panel.rows(index);
    const { days } = rows;
    const count = days ? countUpTo(days, asOf ?? Infinity) : rows.equity.length;
    for (let row = 0; row < count; row++) {
      const numbers = names.map((name) => rows[name]?.[row]);
      if (chunk.push(days ? [firm, dateText(days[row]), ...numbers] : [firm, ...numbers]) < ROWS_PER_CHUNK) continue;
      yield chunk;
      chunk = [];
    }
  }
  yield chunk;
}

export function writeTidyPanel(panel: Panel, selection: Selection, output: OutputOptions): Promise<void> {
  const first: Partial<FirmRows> = panel.firms.length > 0 ? panel.rows(0) : {};
  const names = NUMBERS.filter((name) => first[name]);
  const columns = [
    ...columnsOf('text', 'firm'),
    ...(first.days ? columnsOf('date', 'date') : []),
    ...columnsOf('number', ...names.map(snakeCase)),
  ];
  return streamTable(columns, tidyRows(panel, names, selection), output);
}
