/** A loan's expected credit loss, month by month, from its firm's curve of PDs. */
import type { FirmPds } from '../portfolio/score-pds.js';

const MONTHS = 12;
export const LONGEST_YEARS = 50;

export enum Amortisation {
  Bullet,
  Linear,
  Annuity,
}

/** A value for each loan. */
export interface Terms {
  exposure: Float64Array;
  /** The part of the undrawn amount that is expected to be drawn by the time of default. */
  commitment: Float64Array;
  lgd: Float64Array;
  /** The effective annual interest rate. */
  rate: Float64Array;
  amortisation: Float64Array;
}

export type Losses = Record<'pd12m' | 'pdLifetime' | 'ecl12m' | 'eclLifetime', number>;

/** The log of the survival probability is linear between the horizons, and is extrapolated with its last slope. */
function interpolate({ horizons, pds }: FirmPds): (years: number) => number {
  const logs = pds.map((pd) => Math.log1p(-pd));
  return (years) => {
    let at = 0;
    while (at < horizons.length - 1 && horizons[at] < years) at++;
    if (years === horizons[at] || pds[at] === 1) return pds[at];
    const from = at > 0 ? horizons[at - 1] : 0;
    const logFrom = at > 0 ? logs[at - 1] : 0;
    return -Math.expm1(logFrom + ((logs[at] - logFrom) * (years - from)) / (horizons[at] - from));
  };
}

/**
 * A firm's cumulative PD, as the weighted mean over the scenarios. Expected loss is linear in the PD, so it is the
 * weighted mean of the scenarios' losses too.
 */
export class PdCurve {
  readonly oneYear: number;
  /** The last horizon that every scenario has. */
  readonly longest: number;
  readonly isStale: boolean;
  readonly isDefaulted: boolean;
  private readonly curves: ((years: number) => number)[];
  /** The cumulative PD at the end of each month, computed as far as the firm's loans have needed. */
  private readonly monthly = [0];

  /** No scenario's PDs may fall as the horizon grows. */
  constructor(
    scenarios: readonly FirmPds[],
    private readonly weights: readonly number[],
  ) {
    this.curves = scenarios.map(interpolate);
    this.longest = Math.min(...scenarios.map(({ horizons }) => horizons[horizons.length - 1]));
    this.isStale = scenarios.some(({ isStale }) => isStale);
    this.isDefaulted = scenarios.some(({ isDefaulted }) => isDefaulted);
    this.oneYear = this.at(1);
  }

  at(years: number): number {
    let pd = 0;
    for (let at = 0; at < this.curves.length; at++) pd += this.weights[at] * this.curves[at](years);
    return Math.min(pd, 1);
  }

  byMonth(months: number): readonly number[] {
    while (this.monthly.length <= months) this.monthly.push(this.at(this.monthly.length / MONTHS));
    return this.monthly;
  }
}

/** A default costs what was owed at the start of its month, and is discounted from the month's end. */
export function expectedLoss(terms: Terms, row: number, years: number, curve: PdCurve): Losses {
  const exposure = terms.exposure[row];
  const amortisation = terms.amortisation[row];
  const months = Math.max(1, Math.ceil(MONTHS * years - 1e-9));
  const pds = curve.byMonth(months - 1);
  const force = Math.log1p(terms.rate[row]);
  const monthlyDiscount = Math.exp(-force / MONTHS);
  // Each month repays `principal`, which in an annuity grows at the rate of interest.
  const isAnnuity = amortisation === Amortisation.Annuity && force !== 0;
  const growth = isAnnuity ? 1 / monthlyDiscount : 1;
  let principal = amortisation === Amortisation.Bullet ? 0 : exposure / (MONTHS * years);
  if (isAnnuity) principal = (exposure * Math.expm1(force / MONTHS)) / Math.expm1(force * years);
  let owed = exposure + terms.commitment[row];
  let discount = 1;
  let loss = 0;
  let firstYear = 0;
  for (let month = 1; month < months; month++) {
    discount *= monthlyDiscount;
    loss += (pds[month] - pds[month - 1]) * owed * discount;
    if (month === MONTHS) firstYear = loss;
    owed -= principal;
    principal *= growth;
  }
  const pdLifetime = curve.at(years);
  loss += (pdLifetime - pds[months - 1]) * owed * Math.exp(-force * years);
  return {
    pd12m: years < 1 ? pdLifetime : curve.oneYear,
    pdLifetime,
    ecl12m: terms.lgd[row] * (months > MONTHS ? firstYear : loss),
    eclLifetime: terms.lgd[row] * loss,
  };
}
