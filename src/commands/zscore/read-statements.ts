/** From a table of financial statements to what the accounting scores take. */
import { earningsVariability, FEWEST_TREND_YEARS, type Item } from '../../core/stats/accounting.js';
import { groupRows, rowsWhere } from '../../core/stats/samples.js';
import { DAYS_PER_YEAR, toCalendar } from '../../dates.js';
import type { Table } from '../../io/table.js';
import { recognise } from '../../panel/layout/headers.js';
import { findDate, knownHeaders, type RoleOptions } from '../../panel/table-roles.js';
import { count } from '../../wording.js';
import { readItems, type Items } from './statement-items.js';

const MOST_TREND_YEARS = 10;
/** Fiscal years differ in length by a week or so. */
const SLACK_YEARS = 0.1;
/** Statements closer than this are not annual. */
const SHORTEST_YEAR = 0.8;
const FLOWS: readonly Item[] = ['ebit', 'sales', 'interestExpense'];
/** Chinese statements add up their flows from 1 January. */
const YEAR_TO_DATE = /^(?:B001\d{6}|F050601B)$|^营业总?收入|^息税前利润/i;

export interface Statements {
  table: Table;
  /** The headers of the firm and of the period's end. */
  keys: { firm?: string; date?: string };
  /** The items that the table has, or that its history gives. */
  items: Items;
  /** False for a row that neither joins to scores nor counts in its firm's history. */
  isUsable: boolean[];
  notes: string[];
}

/** In years, from the date or else from a column of fiscal years. */
async function readTimes(table: Table, date: string | undefined): Promise<Float64Array | undefined> {
  if (date !== undefined) return (await table.dates(date)).map((day) => day / DAYS_PER_YEAR);
  const year = table.find('year', 'fyear', 'fiscal_year');
  return year === undefined ? undefined : table.numbers(year);
}

/** `times` are rising. */
function areInterim(times: readonly number[]): boolean {
  const { size } = new Set(times);
  return size > 2 && times[times.length - 1] - times[0] < SHORTEST_YEAR * (size - 1);
}

/** The earnings variability at the time `now`, from a firm's last five to ten years of statements. NaN with fewer. */
function variabilityAt(now: number, history: number[], times: Float64Array, ratios: Float64Array): number {
  const recent = history.filter((row) => times[row] <= now && now - times[row] < MOST_TREND_YEARS - SLACK_YEARS);
  const known = recent.filter((row) => Number.isFinite(ratios[row]));
  const [years, values] = [times, ratios].map((column) => known.map((row) => column[row]));
  const isLongEnough = years[years.length - 1] - years[0] > FEWEST_TREND_YEARS - 1 - SLACK_YEARS;
  return isLongEnough ? earningsVariability(years, values) : NaN;
}

/** Where a vendor repeats a period, as for the parent company alone, the usual form wins if the period has it. */
async function usualForms(table: Table, periods: readonly string[]): Promise<boolean[]> {
  const isUsual = periods.map(() => true);
  for (const header of knownHeaders(table, 'filter')) {
    const keep = recognise(header)?.keep ?? [];
    (await table.text(header)).forEach((cell, row) => (isUsual[row] &&= keep.includes(cell)));
  }
  const covered = new Set(periods.filter((_, row) => isUsual[row]));
  return isUsual.map((usual, row) => usual || !covered.has(periods[row]));
}

export async function readStatements(table: Table, options: RoleOptions, firm?: string): Promise<Statements> {
  const keys = { firm, date: await findDate(table, options, ['date', ...knownHeaders(table, 'period_end')]) };
  const firms = firm === undefined ? undefined : await table.text(firm);
  const { items, notes } = await readItems(table, options, firms);
  const times = await readTimes(table, keys.date);
  const periods = Array.from({ length: table.rowCount }, (_, row) => `${times?.[row]} ${firms?.[row]}`);
  const isUsable = await usualForms(table, periods);
  if (keys.date !== undefined && FLOWS.some((item) => YEAR_TO_DATE.test(items.get(item)?.header ?? ''))) {
    const days = await table.dates(keys.date);
    const interim = rowsWhere(days.length, (row) => toCalendar(days[row]).month < 12);
    for (const row of interim) {
      isUsable[row] = false;
      for (const item of FLOWS) items.get(item)?.values.fill(NaN, row, row + 1);
    }
    const rule = "EBIT, sales and interest are year-to-date figures, so only December's statements are scored";
    if (interim.length > 0) notes.push(`${rule}: ${count(interim.length, 'row')} left unscored.`);
  }
  if (!firms || !times) return { table, keys, items, isUsable, notes };
  const used = [...times.keys()].filter((row) => isUsable[row] && Number.isFinite(times[row]));
  used.sort((a, b) => times[a] - times[b]);
  const histories = groupRows(used, firms);
  if ([...histories.values()].some((rows) => areInterim(rows.map((row) => times[row])))) {
    notes.push('Some statements are less than a year apart. EBIT, sales and interest must each cover twelve months.');
  }
  const [ebit, assets] = [items.get('ebit')?.values, items.get('totalAssets')?.values];
  if (ebit && assets && !items.has('earningsVariability')) {
    const ratios = ebit.map((value, row) => (assets[row] > 0 ? value / assets[row] : NaN));
    const values = times.map((now, row) =>
      isUsable[row] ? variabilityAt(now, histories.get(firms[row]) ?? [], times, ratios) : NaN,
    );
    items.set('earningsVariability', { header: '', values });
  }
  return { table, keys, items, isUsable, notes };
}
