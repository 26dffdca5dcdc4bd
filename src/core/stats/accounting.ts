/** Scores from financial statements. Low is risky for both. */
import { checkKeys, wrongValue } from '../../checks.js';
import { InputError } from '../../errors.js';
import { mean, sum } from './samples.js';

export const STATEMENT_ITEMS = [
  'totalAssets',
  'totalLiabilities',
  'currentAssets',
  'currentLiabilities',
  'workingCapital',
  'retainedEarnings',
  'ebit',
  'sales',
  'interestExpense',
  'marketCap',
  'totalCapital',
  'earningsVariability',
] as const;
export type Item = (typeof STATEMENT_ITEMS)[number];

/**
 * Money in one unit; flows over a year. An item that is absent, null or NaN is missing. `workingCapital` is by default
 * current assets less current liabilities, and `totalCapital` market capitalisation plus total liabilities.
 */
export type Statement = Partial<Record<Item, number>>;

export interface AccountingScore<Zone extends string> {
  /** NaN where the statement does not give one; then there is no zone, and `message` says why. */
  score: number;
  zone?: Zone;
  message?: string;
  /** In the formula's order. */
  ratios: Record<string, number>;
}

/** The intercept, and then the weight of each ratio. */
const Z_WEIGHTS = [0, 1.2, 1.4, 3.3, 0.6, 1.0];
const Z_DISTRESS = 1.81;
const Z_SAFE = 2.99;
const ZETA_WEIGHTS = [-2.056, 6.61, -8.852, 0.01, 3.902, -0.029, -0.028, 0.152];
const ZETA_DISTRESS = -3.57;
export const FEWEST_TREND_YEARS = 5;

/** Hands out a statement's items, as NaN where they are unusable, and remembers why. */
class Items {
  readonly any = this.reader(() => true, '');
  readonly positive = this.reader((value) => value > 0, 'is not above 0');
  readonly notNegative = this.reader((value) => value >= 0, 'is negative');
  private readonly faults = new Set<string>();

  constructor(private readonly statement: Statement) {
    checkKeys('statement', statement, STATEMENT_ITEMS);
  }

  has(item: Item): boolean {
    return !Number.isNaN(this.statement[item] ?? NaN);
  }

  /** The score is the intercept plus each ratio times its weight, unless an item was unusable. */
  conclude<Zone extends string>(
    ratios: Record<string, number>,
    [intercept, ...weights]: readonly number[],
    zoneOf: (score: number) => Zone,
  ): AccountingScore<Zone> {
    if (this.faults.size > 0) return { score: NaN, message: [...this.faults].join(', '), ratios };
    const score = intercept + sum(Object.values(ratios).map((ratio, at) => weights[at] * ratio));
    return { score, zone: zoneOf(score), ratios };
  }

  private reader(accepts: (value: number) => boolean, fault: string): (item: Item) => number {
    return (item) => {
      const value = this.statement[item] ?? NaN;
      if (typeof value !== 'number') throw wrongValue(item, 'a number', value);
      if (Number.isFinite(value) && accepts(value)) return value;
      const words = item.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
      this.faults.add(`${words} ${Number.isFinite(value) ? fault : 'is missing'}`);
      return NaN;
    };
  }
}

/** Altman's Z-score for listed manufacturers. */
export function altmanZ(statement: Statement): AccountingScore<'distress' | 'grey' | 'safe'> {
  const items = new Items(statement);
  const assets = items.positive('totalAssets');
  const workingCapital = items.has('workingCapital')
    ? items.any('workingCapital')
    : items.notNegative('currentAssets') - items.notNegative('currentLiabilities');
  const ratios = {
    workingCapitalToAssets: workingCapital / assets,
    retainedEarningsToAssets: items.any('retainedEarnings') / assets,
    ebitToAssets: items.any('ebit') / assets,
    marketCapToLiabilities: items.notNegative('marketCap') / items.positive('totalLiabilities'),
    salesToAssets: items.any('sales') / assets,
  };
  return items.conclude(ratios, Z_WEIGHTS, (z) => (z < Z_DISTRESS ? 'distress' : z > Z_SAFE ? 'safe' : 'grey'));
}

/**
 * Chou & Wang's (2006) version of ZETA, fitted to 31 Taiwanese builders; not Altman's proprietary one.
 * It depends on the money unit, and its logarithm of interest cover needs a profit. Logarithms are natural.
 */
export function chouWangZeta(statement: Statement): AccountingScore<'distress' | 'safe'> {
  const items = new Items(statement);
  const assets = items.positive('totalAssets');
  const marketCap = items.notNegative('marketCap');
  const capital = items.has('totalCapital')
    ? items.positive('totalCapital')
    : marketCap + items.positive('totalLiabilities');
  const ratios = {
    ebitToAssets: items.any('ebit') / assets,
    earningsVariability: items.notNegative('earningsVariability'),
    logInterestCover: Math.log(items.positive('ebit') / items.positive('interestExpense')),
    retainedEarningsToAssets: items.any('retainedEarnings') / assets,
    currentRatio: items.notNegative('currentAssets') / items.positive('currentLiabilities'),
    marketCapToCapital: marketCap / capital,
    logAssets: Math.log(assets),
  };
  return items.conclude(ratios, ZETA_WEIGHTS, (zeta) => (zeta < ZETA_DISTRESS ? 'distress' : 'safe'));
}

/** The standard error about a straight line through EBIT over assets, at times in years. NaN for under five values. */
export function earningsVariability(years: readonly number[], ebitToAssets: readonly number[]): number {
  if (years.length !== ebitToAssets.length) {
    const message = `Give a year for each ratio: there are ${years.length} and ${ebitToAssets.length}.`;
    throw new InputError(message, 'invalid-value');
  }
  if (years.length < FEWEST_TREND_YEARS) return NaN;
  const [times, ratios] = [years, ebitToAssets].map((values) => {
    const centre = mean(values);
    return values.map((value) => value - centre);
  });
  const slope = sum(times.map((time, at) => time * ratios[at])) / sum(times.map((time) => time * time));
  return Math.sqrt(sum(times.map((time, at) => (ratios[at] - slope * time) ** 2)) / (years.length - 2));
}
