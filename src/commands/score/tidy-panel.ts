/** The panel as it was read and joined, as a table. Faulty rows are left out, and go to `onFault`. */
import { USUAL_BASIS } from '../../debt-basis.js';
import { basisIn } from '../../panel/debt-marks.js';
import { countUpTo, formatDate } from '../../dates.js';
import type { Plan } from '../../score/plan.js';
import { isInShard } from '../../score/shard.js';
import { FIELDS, type FieldName } from '../../panel/fields.js';
import type { Panel } from '../../panel/panel.js';
import { headerOf, keptNames } from '../../score/score-columns.js';
import { columnsOf, type Cell, type Column, type Row } from '../../io/write/index.js';
import type { FirmFault } from '../../score/scores.js';

const ROWS_PER_CHUNK = 5000;

type Selection = Pick<Plan, 'asOf' | 'shard'>;

/** Whether to write a column `debt_basis`. Without one, the debt would be read back as having the usual basis. */
function statesBasis({ debtBasis, hasMixedBases }: Panel): boolean {
  return hasMixedBases || debtBasis !== USUAL_BASIS;
}

function* tidyRows(
  panel: Panel,
  names: readonly FieldName[],
  { asOf = Infinity, shard }: Selection,
  onFault: (fault: FirmFault) => void,
): Generator<Row[]> {
  let chunk: Row[] = [];
  for (const [index, firm] of panel.firms.entries()) {
    if (shard && !isInShard(firm, shard)) continue;
    const rows = panel.rows(index);
    const { days } = rows;
    for (const fault of rows.faults) if ((fault.day ?? asOf) <= asOf) onFault({ ...fault, firm });
    const count = days ? countUpTo(days, asOf) : rows.equity.length;
    for (let row = 0; row < count; row++) {
      const cells: Cell[] = [...names.map((name) => rows[name]), ...(rows.kept ?? [])].map((column) => column?.[row]);
      if (statesBasis(panel)) cells.splice(names.length, 0, basisIn(rows.debtMarks?.[row]) ?? panel.debtBasis);
      chunk.push(days ? [firm, formatDate(days[row]), ...cells] : [firm, ...cells]);
      if (chunk.length < ROWS_PER_CHUNK) continue;
      yield chunk;
      chunk = [];
    }
  }
  yield chunk;
}

export function tidyPanel(
  panel: Panel,
  selection: Selection,
  onFault: (fault: FirmFault) => void,
): { columns: Column[]; chunks: Iterable<Row[]> } {
  const names = panel.fields;
  const roles = FIELDS.filter(({ name }) => names.includes(name)).map(({ role }) => role);
  const columns = [
    ...columnsOf('text', 'firm'),
    ...(panel.lastDay === undefined ? [] : columnsOf('date', 'date')),
    ...columnsOf('number', ...roles),
    ...(statesBasis(panel) ? columnsOf('text', 'debt_basis') : []),
  ];
  const { kept = [] } = panel;
  const keptHeaders = keptNames(
    kept,
    columns.map(({ name }) => name),
  ).map(headerOf);
  columns.push(...kept.map(({ type }, at) => ({ name: keptHeaders[at], type })));
  return { columns, chunks: tidyRows(panel, names, selection, onFault) };
}
