/** Finds each item of the accounting scores among a table's headers, and brings them to one money unit. */
import { POSITIVE } from '../../checks.js';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { isHundredth } from '../../panel/join/currencies.js';
import { recognise } from '../../panel/layout/headers.js';
import { statedUnits } from '../../panel/layout/stated-units.js';
import { trailingUnit, unitName } from '../../panel/layout/units.js';
import type { Role } from '../../panel/layout/vendors.js';
import { findRole, knownHeaders, type RoleOptions } from '../../panel/table-roles.js';
import { absurdLeverage, IN_HUNDREDTHS } from '../../panel/unit-checks.js';
import { refuseEquityInLiabilities, refuseTwoCurrencies } from '../../panel/unit-checks.js';
import { STATEMENT_ITEMS, type Item } from '../../core/stats/accounting.js';
import { shiftPoint } from '../../io/cells/numbers.js';
import { headerKey, wordsOf } from '../../io/header-key.js';
import type { Table } from '../../io/table.js';
import { snakeCase } from '../../io/write/index.js';
import { quote } from '../../wording.js';

interface ItemColumn {
  header: string;
  values: Float64Array;
  /** As a power of ten, where the header shows it. */
  unit?: number;
  /** Whether the file states the unit. Otherwise the unit is the vendor's convention. */
  isStated?: boolean;
}

export type Items = Map<Item, ItemColumn>;

/** The headers that are tried after an item's own name: these, and then every header that `score` reads in the role. */
const HEADERS: Partial<Record<Item, [others: string, role?: Role]>> = {
  totalAssets: ['assets, at', 'total_assets'],
  totalLiabilities: ['liabilities, lt', 'total_liabilities'],
  currentAssets: [
    'act, actq, total current assets, A001100000, 流动资产合计, total_cur_assets, BS_CUR_ASSET_REPORT, WC02201',
  ],
  currentLiabilities: ['lct, total current liabilities', 'current_liabilities'],
  workingCapital: ['wcap, wcapq, 营运资金'],
  retainedEarnings: ['re, req, A003105000, 留存收益, 未分配利润, WC03495'],
  ebit: ['F050601B, 息税前利润, WC18191'],
  sales: [
    'revenue, total revenue, net sales, sale, B001101000, B001100000, 营业收入, 营业总收入, SALES_REV_TURN, WC01001',
  ],
  interestExpense: ['interest, xint, B001211101, 利息费用, IS_INT_EXPENSE, WC01251'],
  marketCap: ['market value, market equity, market value of equity, mkvalt', 'equity'],
};

/** Book equity is within this share of assets less liabilities. Minority interests keep it from being exact. */
const BOOK_TOLERANCE = 0.1;

async function readColumn(table: Table, header: string): Promise<ItemColumn> {
  const field = recognise(header);
  const values = await table.numbers(header);
  const stated = field?.statedUnit ?? statedUnits(table, header)[0];
  return { header, values, unit: stated ?? field?.unit, isStated: stated !== undefined };
}

/** Such as `Sales (USD m)` for `sales`. */
function withUnit({ header }: Table, names: readonly string[]): string[] {
  const keys = names.map(headerKey);
  return header.filter((name) => {
    const [, stem = '', unit = ''] = /^(.+?)\s*[([（](.+)[)\]）]$/.exec(name) ?? [];
    return keys.includes(headerKey(stem)) && trailingUnit(wordsOf(unit)) !== undefined;
  });
}

function findItem(table: Table, options: RoleOptions, item: Item): string | undefined {
  const [others, role] = HEADERS[item] ?? [];
  const names = [snakeCase(item), ...(others?.split(', ') ?? [])];
  const known = role ? knownHeaders(table, role).filter((header) => headerKey(header) !== 'equity') : [];
  return findRole(table, options, names[0], [...names, ...known, ...withUnit(table, names)]);
}

/** `equity` means market value in a panel but book value in a statement, and only the numbers can tell which. */
function isMarketValue({ values }: ItemColumn, items: Items): boolean {
  const assets = items.get('totalAssets')?.values;
  const liabilities = items.get('totalLiabilities')?.values;
  if (!assets || !liabilities) return false;
  const known = values.map((value, row) => value / (assets[row] - liabilities[row])).filter(Number.isFinite);
  const unlike = known.filter((ratio) => Math.abs(ratio - 1) > BOOK_TOLERANCE);
  return !values.some((value) => value < 0) && 2 * unlike.length > known.length;
}

/** The prices of one share in whole units of money, as `score` reads them. */
async function readPrices(table: Table, header: string, firms: readonly string[]): Promise<Float64Array> {
  const { values, unit = 0, isStated } = await readColumn(table, header);
  const [lot] = knownHeaders(table, 'lot');
  const [currency] = knownHeaders(table, 'price_currency', 'currency');
  const lots = lot ? await table.numbers(lot) : [];
  const currencies = currency && !isStated ? await table.text(currency) : [];
  const doubtful = !currency && !isStated && firms.find((firm) => IN_HUNDREDTHS.test(firm));
  if (doubtful) {
    const cause = `${quote(doubtful)} is listed where prices are quoted in pence or cents.`;
    throw new InputError(`${cause} Put (pence) after ${header} if it is, or (ones) if not.`, 'invalid-value');
  }
  // CRSP marks a midpoint of bid and ask by a minus sign.
  return values.map(
    (price, row) => shiftPoint(Math.abs(price), isHundredth(currencies[row]) ? -2 : unit) / (lots[row] || 1),
  );
}

async function otherMarketCap(table: Table, items: Items, firms: string[]): Promise<ItemColumn | undefined> {
  const tidy = table.find('equity');
  const equity = tidy === undefined ? undefined : await readColumn(table, tidy);
  if (equity && isMarketValue(equity, items)) return equity;
  const headers = [knownHeaders(table, 'price')[0], knownHeaders(table, 'shares')[0]];
  if (!headers.every(Boolean)) return undefined;
  const prices = await readPrices(table, headers[0], firms);
  const shares = await readColumn(table, headers[1]);
  return { ...shares, header: headers.join(' times '), values: prices.map((price, row) => price * shares.values[row]) };
}

function refuseAbsurdLeverage(items: Items, firms: readonly string[]): void {
  const liabilities = items.get('totalLiabilities');
  const cap = items.get('marketCap');
  if (!liabilities || !cap || (liabilities.isStated && cap.isStated)) return;
  const leverages = Array.from(liabilities.values, (value, row) => value / cap.values[row]).filter(POSITIVE.accepts);
  const typical = absurdLeverage(leverages, new Set(firms).size);
  if (typical === undefined) return;
  const cure = "Put each amount's unit in its header, such as (ones) or (millions).";
  throw new InputError(`${liabilities.header} is typically ${typical} times ${cap.header}. ${cure}`, 'invalid-value');
}

/** The balance sheet's unit is kept, as ZETA depends on it. */
function settleUnits(items: Items): string[] {
  const base = items.get('totalAssets')?.unit ?? items.get('totalLiabilities')?.unit;
  return [...items].flatMap(([item, column]) => {
    const { header, values, unit } = column;
    if (unit === undefined || unit === base || item === 'earningsVariability') return [];
    if (base === undefined) {
      return unit === 0 ? [] : [`${header} is in ${unitName(unit)}. Check that the other amounts are too.`];
    }
    column.values = values.map((value) => shiftPoint(value, unit - base));
    return [`${header} is multiplied by ${Number(`1e${unit - base}`)}, to the unit of the balance sheet.`];
  });
}

export async function readItems(
  table: Table,
  options: RoleOptions,
  firms: string[] = [],
): Promise<{ items: Items; notes: string[] }> {
  const items: Items = new Map();
  for (const item of STATEMENT_ITEMS) {
    const header = findItem(table, options, item);
    if (header !== undefined) items.set(item, await readColumn(table, header));
  }
  const liabilities = items.get('totalLiabilities');
  const assets = items.get('totalAssets');
  if (liabilities && assets) refuseEquityInLiabilities(liabilities.header, [...liabilities.values], [...assets.values]);
  const marketCap = items.get('marketCap') ?? (await otherMarketCap(table, items, firms));
  if (marketCap) items.set('marketCap', marketCap);
  const notes: string[] = [];
  const shortDebt =
    items.has('currentLiabilities') || items.has('workingCapital') ? undefined : table.find('short_debt');
  if (shortDebt !== undefined) {
    items.set('currentLiabilities', await readColumn(table, shortDebt));
    const cure = option('columns.current_liabilities', 'NAME');
    notes.push(`If ${shortDebt} holds borrowings alone, the working capital is too high: give ${cure}.`);
  }
  const renamed = [...items].filter(([item, { header }]) => header !== table.find(item));
  const sources = renamed.map(([item, { header }]) => `${snakeCase(item)} is read from the column ${header}.`);
  refuseTwoCurrencies([...items.values()]);
  notes.push(...settleUnits(items));
  refuseAbsurdLeverage(items, firms);
  return { items, notes: [...sources, ...notes] };
}
