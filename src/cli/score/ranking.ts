/** The scores as a person wants them on a terminal: riskiest first, and only the columns that tell something. */
import { isEmpty, type Cell, type Column, type Row } from '../../tables/write/cells.js';

const ALWAYS = ['firm', 'status', 'asset_vol', 'dd', 'pd'];
const IF_VARIED = ['model', 'method', 'horizon'];
const IF_FILLED = ['date', 'equity', 'debt', 'spread', 'flags', 'message'];

function shownColumns(columns: readonly Column[], rows: readonly Row[], asked: readonly string[]): number[] {
  const cells = (name: string): Cell[] => {
    const at = columns.findIndex((column) => column.name === name);
    return rows.map((row) => row[at]).filter((cell) => !isEmpty(cell));
  };
  const varies = (name: string): boolean => new Set(cells(name)).size > 1;
  const ifFilled = [...IF_FILLED, ...asked, ...(varies('model') ? ['aic'] : [])];
  const isShown = (name: string): boolean =>
    ALWAYS.includes(name) ||
    (IF_VARIED.includes(name) && varies(name)) ||
    (ifFilled.includes(name) && cells(name).length > 0);
  return columns.flatMap(({ name }, at) => (isShown(name) ? [at] : []));
}

/** A firm's rows of one date stay together, placed by the first that has numbers. Those without any come last. */
function riskiestFirst(columns: readonly Column[], rows: readonly Row[]): Row[] {
  const [firm, date, dd, pd] = ['firm', 'date', 'dd', 'pd'].map((name) =>
    columns.findIndex((one) => one.name === name),
  );
  const groups: { rows: Row[]; pd: number; dd: number }[] = [];
  for (const [at, row] of rows.entries()) {
    const continues = at > 0 && row[firm] === rows[at - 1][firm] && row[date] === rows[at - 1][date];
    if (!continues) groups.push({ rows: [], pd: -1, dd: Infinity });
    const group = groups[groups.length - 1];
    group.rows.push(row);
    if (group.pd < 0 && !isEmpty(row[pd])) [group.pd, group.dd] = [row[pd] as number, row[dd] as number];
  }
  // The distance still parts firms whose probabilities have both rounded to 0 or to 1.
  return groups.sort((a, b) => b.pd - a.pd || a.dd - b.dd || 0).flatMap((group) => group.rows);
}

/** `asked` names further columns that the user's options have called for. */
export function ranking(columns: readonly Column[], rows: readonly Row[], asked: readonly string[]): [Column[], Row[]] {
  const shown = shownColumns(columns, rows, asked);
  return [shown.map((at) => columns[at]), riskiestFirst(columns, rows).map((row) => shown.map((at) => row[at]))];
}
