/** The panel as it was read and joined, as a table. Faulty rows are left out, and go to `faults`. */
import { countUpTo, formatDate } from '../../dates.js';
import { USUAL_BASIS } from '../../debt-basis.js';
import type { Cell, Column, Row } from '../../io/write/index.js';
import { basisIn } from '../../panel/debt-marks.js';
import { FIELDS } from '../../panel/fields.js';
import type { FirmRows, Panel } from '../../panel/panel.js';
import type { Schedule } from '../../score/options.js';
import { headerOf, keptNames } from '../../score/score-columns.js';
import type { FirmFault } from '../../score/scores.js';
import { firmsOfShard } from '../../score/shard.js';

const ROWS_PER_CHUNK = 5000;

interface TidyColumn extends Column {
  cellOf(rows: FirmRows, row: number, firm: string): Cell;
}

function tidyColumns({ lastDay, fields, kept, debtBasis, hasMixedBases }: Panel): TidyColumn[] {
  const columns: TidyColumn[] = [];
  const add = (name: string, type: Column['type'], cellOf: TidyColumn['cellOf']): unknown =>
    columns.push({ name, type, cellOf });
  add('firm', 'text', (_rows, _row, firm) => firm);
  if (lastDay !== undefined) add('date', 'date', ({ days }, row) => days && formatDate(days[row]));
  for (const { name, role } of FIELDS) if (fields.includes(name)) add(role, 'number', (rows, row) => rows[name]?.[row]);
  // Without this column, the debt would be read back as having the usual basis.
  if (hasMixedBases || debtBasis !== USUAL_BASIS)
    add('debt_basis', 'text', ({ debtMarks }, row) => basisIn(debtMarks?.[row]) ?? debtBasis);
  keptNames(kept, columns).forEach((name, at) =>
    add(headerOf(name), kept[at].type, (rows, row) => rows.kept?.[at][row]),
  );
  return columns;
}

export function tidyPanel(
  panel: Panel,
  { asOf = Infinity, shard }: Schedule,
  faults: FirmFault[],
): { columns: Column[]; chunks: Iterable<Row[]> } {
  const columns = tidyColumns(panel);
  function* chunks(): Generator<Row[]> {
    const chunk: Row[] = [];
    for (const index of firmsOfShard(panel.firms, shard)) {
      const firm = panel.firms[index];
      const rows = panel.rows(index);
      for (const fault of rows.faults) if ((fault.day ?? asOf) <= asOf) faults.push({ ...fault, firm });
      const count = rows.days ? countUpTo(rows.days, asOf) : rows.equity.length;
      for (let row = 0; row < count; row++) {
        chunk.push(columns.map(({ cellOf }) => cellOf(rows, row, firm)));
        if (chunk.length === ROWS_PER_CHUNK) yield chunk.splice(0);
      }
    }
    yield chunk;
  }
  return { columns: columns.map(({ name, type }) => ({ name, type })), chunks: chunks() };
}
