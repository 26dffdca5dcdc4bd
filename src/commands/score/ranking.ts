/** The scores for a terminal: riskiest first, and only the columns that have something to show. */
import { isEmpty, type Cell, type Column, type Row } from '../../io/write/cells.js';
import { outputFile, type OutputOptions } from '../../io/write/index.js';
import { leftOutLine, MOST_TABLE_ROWS, renderTable } from '../../io/write/terminal-table.js';
import type { Context } from '../definition.js';
import { rowsOf, type ColumnChunk } from '../../io/write/chunks.js';

/** These columns come straight after the keys. */
const FORECAST = ['pd_forecast', 'rating'];
const KEYS = ['shock', 'firm', 'date', 'model', 'method', 'horizon'];
/** The model's own `pd` is left out, because it is not calibrated to real default rates. */
const ALWAYS = ['firm', ...FORECAST, 'status', 'asset_vol', 'dd'];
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
  const place = (at: number): number =>
    KEYS.includes(columns[at].name) ? 0 : FORECAST.includes(columns[at].name) ? 1 : 2;
  return columns.flatMap(({ name }, at) => (isShown(name) ? [at] : [])).sort((a, b) => place(a) - place(b));
}

/** A year's defaults range from half to double the forecast, so a third significant figure would mislead. */
function toTwoFigures(pd: Cell): Cell {
  return typeof pd === 'number' ? Number(pd.toPrecision(2)) : pd;
}

/**
 * A firm's rows of one date stay together, and are ranked by the first of them that has numbers: by the forecast, then
 * the PD, then the distance, which still differs where PDs have rounded to 0 or 1. Those without numbers come last.
 * At most twice the rows that a table shows are held, however many come.
 */
async function riskiestFirst(
  columns: readonly Column[],
  chunks: AsyncIterable<ColumnChunk>,
): Promise<{ rows: Row[]; total: number }> {
  const [firm, date, dd, pd, forecast] = ['firm', 'date', 'dd', 'pd', 'pd_forecast'].map((name) =>
    columns.findIndex((one) => one.name === name),
  );
  function keepRiskiest(groups: Row[][]): Row[][] {
    const ranked = groups.map((rows) => {
      const first = (filled: number, column: number = filled): number =>
        rows.find((row) => !isEmpty(row[filled]))?.[column] as number;
      return { rows, forecast: first(forecast) ?? -1, pd: first(pd) ?? -1, dd: first(pd, dd) ?? Infinity };
    });
    ranked.sort((a, b) => b.forecast - a.forecast || b.pd - a.pd || a.dd - b.dd || 0);
    let shown = 0;
    return ranked.map(({ rows }) => rows).filter(({ length }, at) => (shown += length) <= MOST_TABLE_ROWS || at === 0);
  }
  let groups: Row[][] = [];
  let total = 0;
  let totalAtLastCut = 0;
  for await (const chunk of chunks) {
    for (const row of rowsOf(chunk)) {
      const last = groups.at(-1)?.[0];
      if (!last || row[firm] !== last[firm] || row[date] !== last[date]) {
        if (total - totalAtLastCut > MOST_TABLE_ROWS) {
          groups = keepRiskiest(groups);
          totalAtLastCut = total;
        }
        groups.push([]);
      }
      groups[groups.length - 1].push(row);
      total++;
    }
  }
  return { rows: keepRiskiest(groups).flat(), total };
}

/** `asked` names further columns that the user's options have called for. */
export async function* ranking(
  columns: readonly Column[],
  chunks: AsyncIterable<ColumnChunk>,
  asked: readonly string[],
  options: OutputOptions,
  context: Context,
): AsyncGenerator<string> {
  const { rows, total } = await riskiestFirst(columns, chunks);
  const shown = shownColumns(columns, rows, asked);
  const pick = <Item>(items: readonly Item[]): Item[] => shown.map((at) => items[at]);
  const forecast = columns.findIndex(({ name }) => name === 'pd_forecast');
  const rounded = forecast < 0 ? rows : rows.map((row) => row.with(forecast, toTwoFigures(row[forecast])));
  yield await renderTable(pick(columns), rounded.map(pick));
  if (total === rows.length) return;
  const foot = leftOutLine(rows.length, total, 'riskiest');
  yield `${foot}\n`;
  if (outputFile(options) !== undefined || !process.stdout.isTTY) context.note(foot, 'log');
}
