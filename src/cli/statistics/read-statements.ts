/** From a table of financial statements to what the accounting scores take. */
import { DAYS_PER_YEAR } from '../../dates.js';
import type { Table } from '../../tables/table.js';
import { snakeCase } from '../../tables/write/index.js';
import { STATEMENT_ITEMS, type Statement } from '../../stats/accounting.js';
import { groupRows } from '../../stats/samples.js';
import { variabilityByRow } from '../../stats/statement-history.js';
import { findDate, findFirm, findRole, type ColumnFlags } from './columns.js';

type Item = keyof Statement;

/** Beside each item's own name: Compustat's annual names, and other usual ones. `equity` is not here, as in a statement it is book equity. */
const OTHER_HEADERS: Record<Item, string[]> = {
  totalAssets: ['assets', 'at'],
  totalLiabilities: ['liabilities', 'lt'],
  currentAssets: ['act', 'total_current_assets'],
  currentLiabilities: ['lct', 'total_current_liabilities'],
  workingCapital: ['wcap'],
  retainedEarnings: ['re'],
  ebit: [],
  sales: ['revenue', 'total_revenue', 'net_sales', 'sale'],
  interestExpense: ['interest', 'xint'],
  marketCap: ['market_value', 'market_equity', 'market_value_of_equity', 'mkvalt'],
  totalCapital: [],
  earningsVariability: [],
};

export const STATEMENT_ROLES = ['firm', 'date', 'report_date', ...STATEMENT_ITEMS.map(snakeCase)];
/** Statements closer than this are not annual. */
const SHORTEST_YEAR = 0.8;

export interface Statements {
  /** The headers of the firm and of the period's end. */
  keys: { firm?: string; date?: string };
  /** The items that the table has, or that its history gives. */
  items: Map<Item, Float64Array>;
  notes: string[];
}

/** In years, from the date or else from a column of fiscal years. */
async function readTimes(table: Table, date: string | undefined): Promise<Float64Array | undefined> {
  if (date !== undefined) return (await table.dates(date)).map((day) => day / DAYS_PER_YEAR);
  const year = table.find('year', 'fyear', 'fiscal_year');
  return year === undefined ? undefined : table.numbers(year);
}

function hasInterimPeriods(firms: readonly string[], times: Float64Array): boolean {
  return [...groupRows([...times.keys()], firms).values()].some((rows) => {
    const distinct = [...new Set(rows.map((row) => times[row]))].filter(Number.isFinite);
    return Math.max(...distinct) - Math.min(...distinct) < SHORTEST_YEAR * (distinct.length - 1) && distinct.length > 2;
  });
}

export async function readStatements(table: Table, flags: ColumnFlags, partner?: Table): Promise<Statements> {
  const keys = {
    firm: findFirm(table, flags, partner),
    date: await findDate(table, flags, ['date', 'datadate', 'period_end']),
  };
  const items = new Map<Item, Float64Array>();
  const notes: string[] = [];
  for (const item of STATEMENT_ITEMS) {
    const role = snakeCase(item);
    const header = findRole(table, flags, role, [role, ...OTHER_HEADERS[item]]);
    if (header === undefined) continue;
    items.set(item, await table.numbers(header));
    if (header !== table.find(role)) notes.push(`${role} is read from the column ${header}.`);
  }
  const times = await readTimes(table, keys.date);
  if (keys.firm === undefined || !times) return { keys, items, notes };
  const firms = await table.text(keys.firm);
  if (hasInterimPeriods(firms, times)) {
    notes.push('Some statements are less than a year apart. EBIT, sales and interest must each cover twelve months.');
  }
  const [ebit, assets] = [items.get('ebit'), items.get('totalAssets')];
  if (ebit && assets && !items.has('earningsVariability')) {
    const ebitToAssets = ebit.map((value, row) => (assets[row] > 0 ? value / assets[row] : NaN));
    items.set('earningsVariability', variabilityByRow(firms, times, ebitToAssets));
  }
  return { keys, items, notes };
}
