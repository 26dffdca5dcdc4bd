/** A firm's XBRL facts, and what they showed on the day of each filing. */
import { pivot, type Figure, type Pivoted } from './pivot.js';

/** A fact's `item` is its XBRL tag without the taxonomy's prefix. Dates are days since 1970. */
export interface Fact extends Figure<number> {
  /** Undefined for a figure of one day, such as a balance. */
  start: number | undefined;
  end: number;
  /** The filing date, or undefined if the table has none. */
  filed: number | undefined;
  /** A currency's code, `shares`, or nothing. */
  unit: string;
  form: string;
}

/** The facts of one period and unit, by tag. */
export type Period = Pivoted<Fact>;

export interface Filing extends Pick<Fact, 'filed' | 'form'> {
  /** A period appears twice if the filing gives conflicting values for it. */
  periods: Period[];
}

/** Proxy statements repeat old incomes beside the officers' pay, unaudited and often in the wrong scale. */
const PROXY_FORM = /14[AC]/;

/** Groups facts into filings, oldest first. Facts without a filing date are grouped by their period's end. */
export function filingsOf(facts: readonly Fact[]): Filing[] {
  const filings = new Map<number, Filing>();
  const counted = facts.filter(({ form }) => !PROXY_FORM.test(form));
  for (const period of pivot(counted, ({ filed, start, end, unit }) => `${filed} ${start} ${end} ${unit}`)) {
    const { filed, form, end } = period;
    if (!filings.has(filed ?? end)) filings.set(filed ?? end, { filed, form, periods: [] });
    filings.get(filed ?? end)?.periods.push(period);
  }
  return [...filings].sort(([a], [b]) => a - b).map(([, filing]) => filing);
}

/** The value of the first of these tags that is there; NaN if none is. */
export function firstOf(values: Period['values'] | undefined, tags: readonly string[]): number {
  return values?.get(tags.find((tag) => values.has(tag)) ?? '') ?? NaN;
}

/** Those of the periods that end last. */
export function latest<Each extends { end: number }>(periods: readonly Each[]): Each[] {
  const last = periods.reduce((most, { end }) => Math.max(most, end), -Infinity);
  return periods.filter(({ end }) => end === last);
}
