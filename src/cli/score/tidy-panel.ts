/** The panel as it was read and joined, for --dry-run. Faulty rows are left out, and go to the log. */
import { countUpTo, dateText } from '../../engine/calendar.js';
import type { Plan } from '../../engine/plan.js';
import { isInShard } from '../../engine/shard.js';
import { FIELDS, type FieldName } from '../../panel/fields.js';
import { fieldsOf, type Panel } from '../../panel/panel.js';
import { headerOf, keptNames } from '../../scores/score-columns.js';
import { columnsOf, streamTable, type OutputOptions, type Row } from '../../tables/write/index.js';
import type { RunLog } from './run-log.js';

const ROWS_PER_CHUNK = 5000;

type Selection = Pick<Plan, 'asOf' | 'shard'>;

function* tidyRows(
  panel: Panel,
  names: readonly FieldName[],
  { asOf = Infinity, shard }: Selection,
  log: RunLog,
): Generator<Row[]> {
  let chunk: Row[] = [];
  for (const [index, firm] of panel.firms.entries()) {
    if (shard && !isInShard(firm, shard)) continue;
    const rows = panel.rows(index);
    const { days } = rows;
    for (const fault of rows.faults) if ((fault.day ?? asOf) <= asOf) log.recordFault({ ...fault, firm });
    const count = days ? countUpTo(days, asOf) : rows.equity.length;
    for (let row = 0; row < count; row++) {
      const cells = [...names.map((name) => rows[name]), ...(rows.kept ?? [])].map((column) => column?.[row]);
      if (chunk.push(days ? [firm, dateText(days[row]), ...cells] : [firm, ...cells]) < ROWS_PER_CHUNK) continue;
      yield chunk;
      chunk = [];
    }
  }
  yield chunk;
}

export function writeTidyPanel(panel: Panel, selection: Selection, output: OutputOptions, log: RunLog): Promise<void> {
  const names = fieldsOf(panel);
  const roles = FIELDS.filter(({ name }) => names.includes(name)).map(({ role }) => role);
  const columns = [
    ...columnsOf('text', 'firm'),
    ...(panel.lastDay === undefined ? [] : columnsOf('date', 'date')),
    ...columnsOf('number', ...roles),
  ];
  const { kept = [] } = panel;
  const keptHeaders = keptNames(
    kept,
    columns.map(({ name }) => name),
  ).map(headerOf);
  columns.push(...kept.map(({ type }, at) => ({ name: keptHeaders[at], type })));
  return streamTable(columns, tidyRows(panel, names, selection, log), output);
}
