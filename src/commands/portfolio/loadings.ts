/** Market and sector loadings from weekly asset returns. Sums by week and sector stand in for a matrix of firms. */
import { groupBy, isPresent, mean, sum, variance } from '../../core/stats/samples.js';
import type { BookObligor, LossFlag } from './types.js';

export const WEEKS = 104;
export const LEAST_WEEKS = 52;
const CLIP = 4;
/** A sector's estimate is shrunk towards the mean of all firms, which has the weight of this many peers. */
const PRIOR_PEERS = 5;
const MOST_COMMON_VARIANCE = 0.9;

export interface WeeklyReturns {
  /** Empty for a firm without a sector. */
  sector: string;
  /** One for each of the `WEEKS`, and NaN where there is none. */
  returns: Float64Array | undefined;
}

export type EstimatedLoadings = Pick<BookObligor, 'marketLoading' | 'sectorLoading' | 'flags'>;

interface Firm {
  sector: string;
  standardised: Float64Array;
  market: number;
}

function standardise(values: Float64Array): Float64Array {
  const present = values.filter(isPresent);
  const centre = mean(present);
  const deviation = Math.sqrt(mean(present.map((value) => (value - centre) ** 2)));
  return values.map((value) => (value - centre) / deviation);
}

function clippedAndStandardised(returns: Float64Array): Float64Array | undefined {
  const standardised = standardise(standardise(returns).map((value) => Math.min(CLIP, Math.max(-CLIP, value))));
  return standardised.filter(Number.isFinite).length >= LEAST_WEEKS ? standardised : undefined;
}

/** A set of firms, with their standardised returns added up by week. */
class Group {
  readonly totals = new Float64Array(WEEKS);
  readonly counts = new Float64Array(WEEKS);

  constructor(readonly firms: readonly Firm[]) {
    for (const { standardised } of firms) {
      standardised.forEach((value, week) => {
        if (!isPresent(value)) return;
        this.totals[week] += value;
        this.counts[week]++;
      });
    }
  }

  /**
   * A member firm's covariance with the equal-weighted index of the rest. The index excludes `part`, or else only that
   * firm.
   */
  covariance({ standardised }: Firm, part?: Group): number {
    let products = 0;
    let weeks = 0;
    standardised.forEach((value, week) => {
      const others = this.counts[week] - (part?.counts[week] ?? 1);
      if (!isPresent(value) || others === 0) return;
      products += (value * (this.totals[week] - (part?.totals[week] ?? value))) / others;
      weeks++;
    });
    return products / weeks;
  }
}

function setMarketLoadings(firms: readonly Firm[], sectors: Map<string, Group>): void {
  const all = new Group(firms);
  const covariances = firms.map((firm) => {
    const outside = firm.sector === '' ? NaN : all.covariance(firm, sectors.get(firm.sector));
    return isPresent(outside) ? outside : all.covariance(firm) || 0;
  });
  const correlation = mean(covariances);
  const weeks = sum(all.counts) / firms.length;
  // Dividing by a mean correlation that is within its own noise of zero would give loadings of any size.
  const isClear = correlation > 2 * Math.sqrt(2 / (firms.length * (firms.length - 1) * weeks));
  const raw = covariances.map((each) =>
    isClear ? each / Math.sqrt(correlation) : Math.sqrt(Math.max(0, correlation)),
  );
  const centre = mean(raw);
  const kept = isClear ? Math.max(0, 1 - mean(raw.map((a) => (1 - a * a) ** 2)) / (weeks * variance(raw))) || 0 : 0;
  firms.forEach((firm, at) => (firm.market = centre + kept * (raw[at] - centre)));
}

/** Each firm's covariance with its peers, beyond what the market explains. */
function excessCovariances(sector: Group): number[] {
  const { firms } = sector;
  const total = sum(firms.map(({ market }) => market));
  return firms
    .map((firm) => sector.covariance(firm) - (firm.market * (total - firm.market)) / (firms.length - 1))
    .filter(isPresent);
}

function sectorLoadings(sectors: Map<string, Group>): (name: string) => number {
  const named = [...sectors].filter(([name]) => name !== '');
  const excesses = new Map(named.map(([name, sector]) => [name, excessCovariances(sector)]));
  const overall = mean([...excesses.values()].flat()) || 0;
  const loadings = new Map(
    [...excesses].map(([name, own]) => {
      const peers = Math.max(0, own.length - 1);
      return [name, (peers * (mean(own) || 0) + PRIOR_PEERS * overall) / (peers + PRIOR_PEERS)];
    }),
  );
  return (name) => (name === '' || sectors.size === 1 ? 0 : Math.sqrt(Math.max(0, loadings.get(name) ?? overall)));
}

/** Undefined unless two firms or more have enough weeks. */
export function estimateLoadings(histories: readonly WeeklyReturns[]): EstimatedLoadings[] | undefined {
  const own = histories.map(({ sector, returns }): Firm | undefined => {
    const standardised = returns && clippedAndStandardised(returns);
    return standardised && { sector, standardised, market: NaN };
  });
  const firms = own.filter((firm) => firm !== undefined);
  if (firms.length < 2) return undefined;
  const bySector = groupBy(firms, ({ sector }) => sector);
  const sectors = new Map(Array.from(bySector, ([name, members]) => [name, new Group(members)]));
  setMarketLoadings(firms, sectors);
  const sectorLoading = sectorLoadings(sectors);
  const meanMarket = (group: readonly Firm[]): number => mean(group.map(({ market }) => market));
  const means = new Map([...sectors].map(([name, sector]) => [name, meanMarket(sector.firms)]));
  const overall = meanMarket(firms);
  return histories.map(({ sector }, at) => {
    const a = own[at]?.market ?? means.get(sector) ?? overall;
    const b = sectorLoading(sector);
    const scale = Math.min(1, Math.sqrt(MOST_COMMON_VARIANCE / (a * a + b * b)));
    const flags: LossFlag[] = own[at] ? [] : ['short-history'];
    if (scale < 1) flags.push('capped-loadings');
    return { marketLoading: scale * a, sectorLoading: scale * b, flags };
  });
}
