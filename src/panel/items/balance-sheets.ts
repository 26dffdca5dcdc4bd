/** The balance sheet and the year's income that each of a firm's filings made known. */
import { DAYS_PER_YEAR } from '../../dates.js';
import { firstOf, latest, type Filing, type Period } from './facts.js';

/** XBRL tags in order of preference, `us-gaap` before `ifrs-full`. A tag that both have means the same in both. */
const TAGS = {
  assets: ['Assets', 'LiabilitiesAndStockholdersEquity', 'EquityAndLiabilities'],
  liabilities: ['Liabilities'],
  current: ['LiabilitiesCurrent', 'CurrentLiabilities'],
  noncurrent: ['LiabilitiesNoncurrent', 'NoncurrentLiabilities'],
  longDebt: [
    'LongTermDebtNoncurrent',
    'LongTermDebtAndCapitalLeaseObligations',
    'NoncurrentPortionOfNoncurrentBorrowings',
    'LongtermBorrowings',
  ],
  convertibles: ['ConvertibleDebtNoncurrent', 'ConvertibleLongTermNotesPayable'],
  longDebtWithCurrent: ['LongTermDebt', 'LongTermDebtAndCapitalLeaseObligationsIncludingCurrentMaturities'],
  currentOfLongDebt: ['LongTermDebtCurrent', 'LongTermDebtAndCapitalLeaseObligationsCurrent'],
  equity: [
    'StockholdersEquityIncludingPortionAttributableToNoncontrollingInterest',
    'PartnersCapitalIncludingPortionAttributableToNoncontrollingInterest',
    'Equity',
  ],
  ownersEquity: ['StockholdersEquity', 'PartnersCapital', 'MembersEquity'],
  minority: ['MinorityInterest'],
  temporaryEquity: ['TemporaryEquityCarryingAmountIncludingPortionAttributableToNoncontrollingInterests'],
  ownersTemporaryEquity: ['TemporaryEquityCarryingAmountAttributableToParent', 'TemporaryEquityCarryingAmount'],
  redeemableMinority: ['RedeemableNoncontrollingInterestEquityCarryingAmount'],
  income: [
    'NetIncomeLoss',
    'ProfitLossAttributableToOwnersOfParent',
    'ProfitLoss',
    'NetIncomeLossAvailableToCommonStockholdersBasic',
  ],
};

export const STATEMENT_TAGS: readonly string[] = Object.values(TAGS).flat();

/** Years of 52 or 53 weeks end on varying days. */
const TOLERANCE_DAYS = 15;
/** How near a ratio must be to a power of 1,000. It is a logarithm to base 1,000, and comes to about 0.7%. */
const SCALE_TOLERANCE = 0.001;

/** NaN for what the facts do not give. */
interface Balances {
  current: number;
  /** Long-term debt, or else non-current liabilities. */
  long: number;
  isLongTagged: boolean;
  liabilities: number;
  assets: number;
}

interface BalanceSheet extends Balances, Pick<Period, 'end' | 'unit'>, Pick<Filing, 'filed'> {
  /** The net income of the last four quarters. */
  income: number;
  /** The value of each tag that the user named. */
  named: number[];
}

function firstKnown(...values: number[]): number {
  return values.find((value) => value >= 0) ?? NaN;
}

function balancesOf(values: Period['values']): Balances {
  const item = (name: keyof typeof TAGS): number => firstOf(values, TAGS[name]);
  const orZero = (name: keyof typeof TAGS): number => item(name) || 0;
  const assets = item('assets');
  const current = item('current');
  const equity = item('equity') || item('ownersEquity') + orZero('minority');
  const temporaryEquity = item('temporaryEquity') || orZero('ownersTemporaryEquity') + orZero('redeemableMinority');
  // Some filers put the tag of the liabilities on the sum of liabilities and equity.
  const stated = item('liabilities') === assets && equity ? NaN : item('liabilities');
  const liabilities = firstKnown(stated, assets - equity - temporaryEquity, current + item('noncurrent'));
  // The difference comes first, as some filers put the tag of the non-current liabilities on a small part of them.
  const noncurrent = firstKnown(liabilities - current, item('noncurrent'));
  const tagged = firstKnown(item('longDebt'), item('longDebtWithCurrent') - orZero('currentOfLongDebt'));
  // Convertibles are usually among the debt, but cannot be where they exceed it.
  const longDebt = item('convertibles') > tagged ? tagged + item('convertibles') : tagged;
  // Without current liabilities, as at a bank, the long-term debt says nothing of when the rest is due.
  const long = Number.isNaN(current) ? NaN : longDebt > noncurrent ? noncurrent : firstKnown(longDebt, noncurrent);
  return { current, long, isLongTagged: longDebt >= 0, liabilities, assets };
}

/** Trailing twelve months' income: an annual figure, or else this year to date plus the rest of the previous year. */
function trailingIncome(known: readonly Period[], { end, unit }: Period, tags: readonly string[]): number {
  const spans = known.filter((period) => period.unit === unit && !Number.isNaN(firstOf(period.values, tags)));
  const income = (start: number, last: number): number => {
    const isIt = (span: Period): boolean =>
      Math.abs((span.start ?? NaN) - start) <= TOLERANCE_DAYS && Math.abs(span.end - last) <= TOLERANCE_DAYS;
    return firstOf(spans.findLast(isIt)?.values, tags);
  };
  const yearBefore = end - DAYS_PER_YEAR;
  const fromParts = spans
    .filter((span) => span.end === end)
    .map(({ start = NaN, values }) => {
      const lastStart = start - DAYS_PER_YEAR;
      return firstOf(values, tags) + income(lastStart, start) - income(lastStart, yearBefore);
    });
  return [income(yearBefore, end), ...fromParts].find((value) => !Number.isNaN(value)) ?? NaN;
}

/** A foreign filer may translate its latest figures into dollars for the reader, but has more periods in its own currency. */
function ownCurrency(periods: readonly Period[]): string | undefined {
  const units = periods.map(({ unit }) => unit).filter((unit) => /^(?:[A-Z]{3})?$/.test(unit));
  const weight = (unit: string): number => 2 * units.filter((each) => each === unit).length - Number(unit === 'USD');
  return [...new Set(units)].sort((a, b) => weight(b) - weight(a))[0];
}

/**
 * Whether a filing restates earlier total assets by a power of 1,000. That counts as the filing's error only if the
 * last two balance sheets agree in scale.
 */
function isMisscaled(periods: readonly Period[], sheets: readonly BalanceSheet[]): boolean {
  const [before, last] = sheets.slice(-2);
  const thousands = (assets: number, other: number): number => Math.abs(Math.log10(assets / other)) / 3;
  if (!last || !(thousands(last.assets, before.assets) < 0.5)) return false;
  return periods.some(({ end, values }) => {
    const earlier = sheets.findLast((sheet) => sheet.end === end);
    const gap = thousands(firstOf(values, TAGS.assets), earlier?.assets ?? NaN);
    return gap > 0.5 && Math.abs(gap - Math.round(gap)) < SCALE_TOLERANCE;
  });
}

/**
 * Some filers tag their long-term debt only in the annual report. That figure then serves for the three quarters that
 * follow, as the debt would otherwise swing to all the non-current liabilities and back each year.
 */
function carryYearlyDebt(sheet: BalanceSheet, earlier: readonly BalanceSheet[]): void {
  const tagged = earlier.findLast(({ isLongTagged }) => isLongTagged);
  if (sheet.isLongTagged || !tagged || sheet.end - tagged.end > DAYS_PER_YEAR - 2 * TOLERANCE_DAYS) return;
  if (earlier.findLast(({ end }) => end < tagged.end)?.isLongTagged === false)
    sheet.long = Math.min(sheet.long, tagged.long);
}

/**
 * The latest balance sheet of each filing, completed by what earlier filings said of the same periods. `misscaled` has
 * the dates of the filings that were skipped for being in the wrong scale.
 */
export function balanceSheets(
  filings: readonly Filing[],
  named: readonly string[],
): { sheets: BalanceSheet[]; misscaled: number[] } {
  const misscaled: number[] = [];
  const known = new Map<string, Period>();
  const sheets: BalanceSheet[] = [];
  const hasAssets = filings.some(({ periods }) => periods.some(({ values }) => firstOf(values, TAGS.assets) > 0));
  // Liabilities without assets come from a footnote, such as one on a firm that was bought after the period's end.
  const isBalanceSheet = ({ start, values }: Period): boolean => {
    if (start !== undefined) return false;
    const { current, liabilities, assets } = balancesOf(values);
    return current >= 0 || (liabilities >= 0 && (assets >= 0 || !hasAssets));
  };
  for (const { filed, periods } of filings) {
    const currency = ownCurrency(periods);
    // A period that ends after its filing has a mistyped date, and would displace every statement until then.
    const own = periods.filter(({ unit, end }) => unit === currency && end <= (filed ?? end));
    if (filed !== undefined && isMisscaled(own, sheets)) {
      misscaled.push(filed);
      continue;
    }
    const updated = own.map((period) => {
      const key = `${period.start} ${period.end} ${period.unit}`;
      const merged = { ...period, values: new Map([...(known.get(key)?.values ?? []), ...period.values]) };
      known.set(key, merged);
      return merged;
    });
    const all = [...known.values()];
    for (const period of latest(updated.filter(isBalanceSheet))) {
      const { end, unit, values } = period;
      const income = trailingIncome(all, period, TAGS.income);
      const namedValues = named.map((tag) => values.get(tag) ?? trailingIncome(all, period, [tag]));
      const sheet = { end, filed, unit, ...balancesOf(values), income, named: namedValues };
      carryYearlyDebt(sheet, sheets);
      sheets.push(sheet);
    }
  }
  return { sheets, misscaled };
}
