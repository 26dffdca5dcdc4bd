import type { FilledColumn } from '../../io/carry.js';
import { isEmpty, type Cell } from '../../io/write/cells.js';
import { leftOutLine, MOST_TABLE_ROWS, renderTable } from '../../io/write/terminal-table.js';
import { renderTables } from '../records.js';
import { RECORD_FIELDS, type AlertRecord } from './alert-record.js';
import type { ChangeTable } from './compare-runs.js';

/** The terminal shows this many of the largest rises, as well as every row that has an alert. */
const LARGEST_RISES = 20;
/** For a whole history, the terminal shows this many of the latest alerts. */
const LATEST_ALERTS = 20;
/** These columns are shown only where they tell rows apart. */
const IF_VARIED = /^(?:model|method|horizon|date|previous_date)$/;
const IN_ALL = /^(?:model|method|horizon)$/;
/** Each table's title, and its columns. */
const TABLES: [string, RegExp][] = [
  ['', /^(?!why_|part_|dd$|previous_dd$)/],
  ['\nWhy the forecast moved: parts of the change in its log\n', /^why_/],
  ['\nWhy the distance to default moved\n', /^(?:part_|dd$|previous_dd$)/],
];

function rounded(name: string, cell: Cell): Cell {
  if (typeof cell !== 'number' || name === 'horizon') return cell;
  return Number(/^(?:previous_)?dd$|^part_|^why_|^peer_rank/.test(name) ? cell.toFixed(2) : cell.toPrecision(2));
}

function isInformative({ name, cells }: FilledColumn): boolean {
  const filled = new Set(Array.from(cells).filter((cell) => !isEmpty(cell) && cell !== 0));
  return filled.size > (IF_VARIED.test(name) ? 1 : 0);
}

function viewRecord(record: readonly AlertRecord[]): AsyncGenerator<string> {
  const records = record.map((row) => ({
    ...row,
    falseAlarms: row.judged - row.followed,
    hitRate: Number((row.caught / row.defaults).toFixed(2)),
  }));
  const fields = { ...RECORD_FIELDS, falseAlarms: 'integer', hitRate: 'number' } as const;
  const names = 'alert raised judged followed falseAlarms defaults caught hitRate medianLeadDays';
  return renderTables([['How each alert did against the defaults of the next year', { fields, records }, names]]);
}

/** The alerts and the largest rises with their reasons, then why their forecasts and their distances moved. */
async function* viewChanges({ columns, changes }: ChangeTable, isHistory: boolean): AsyncGenerator<string> {
  const pressing = [...changes.keys()].filter((row) => row < LARGEST_RISES || changes[row].alerts.length > 0);
  if (isHistory) pressing.sort((a, b) => changes[b].day - changes[a].day);
  const rows = pressing.slice(0, isHistory ? LATEST_ALERTS : MOST_TABLE_ROWS);
  const keys = isHistory ? ['firm', 'date'] : ['firm'];
  const picked = columns
    .map(({ name, type, cells }) => ({ name, type, cells: rows.map((row) => rounded(name, cells[row])) }))
    .filter((column) => keys.includes(column.name) || isInformative(column));
  for (const [title, own] of TABLES) {
    const shown = picked.filter(({ name }) => keys.includes(name) || IN_ALL.test(name) || own.test(name));
    const lines = rows.map((_, at) => shown.map(({ cells }) => cells[at]));
    if (rows.length > 0 && shown.some(({ name }) => own.test(name))) yield title + (await renderTable(shown, lines));
  }
  if (rows.length < changes.length)
    yield `${leftOutLine(rows.length, changes.length, isHistory ? 'latest' : 'most pressing')}\n`;
}

/** Without `section`, the terminal shows the changes and then any record of the alerts. */
export async function* view(
  table: ChangeTable,
  options: { allDates?: boolean; section?: string },
): AsyncGenerator<string> {
  const { allDates = false, section } = options;
  if (section !== 'alerts') yield* viewChanges(table, allDates);
  if (!table.record || section === 'changes') return;
  if (!section) yield '\n';
  yield* viewRecord(table.record);
}
