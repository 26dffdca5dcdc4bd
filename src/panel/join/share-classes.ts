/** Sums the share classes of one company into its primary class. */
import type { Draft } from './draft.js';
import { spanOn, type Span } from './links.js';
import { holdingsOn, meanReturn } from './returns.js';

/** A class without a price for longer than this has left the market, and the company is valued without it. */
const DAYS_AWAITED = 31;

/** The classes of a company that trade on one day, the primary one first. */
interface Trading {
  securities: number[];
  /** NaN for one without a price that day: leaving it out would look like a crash of the company. */
  equities: number[];
  return: number;
}

interface Company {
  byDay: Map<number, Trading>;
  faults: Map<number, Draft['faults']>;
}

/** A class's last price on each of the days, which rise. Undefined once it has left the market. */
function lastPrices({ days, equity }: Draft, allDays: Int32Array): (number | undefined)[] {
  let [row, pricedOn, price] = [0, -Infinity, NaN];
  return Array.from(allDays, (day) => {
    for (; days[row] <= day; row++) if (!Number.isNaN(equity[row])) [pricedOn, price] = [days[row], equity[row]];
    return day - pricedOn > DAYS_AWAITED ? undefined : pricedOn === day ? price : NaN;
  });
}

export class ShareClasses {
  /** The securities of each company that ever has several. */
  private readonly members = new Map<string, number[]>();
  private readonly companies = new Map<string, Company>();

  constructor(
    private readonly names: readonly string[],
    private readonly spans: readonly Span[][],
    /** A security's own market capitalisation. */
    private readonly draftOf: (security: number) => Draft,
  ) {
    spans.forEach((own, security) => {
      for (const company of new Set(own.map((span) => span.company))) {
        if (!this.members.get(company)?.push(security)) this.members.set(company, [security]);
      }
    });
    for (const [company, securities] of this.members) if (securities.length < 2) this.members.delete(company);
  }

  /** Whether every row of the security goes into another's. */
  isAbsorbed(security: number): boolean {
    if (!this.hasRelatives(security)) return false;
    const linked = this.draftOf(security).days.filter((day) => spanOn(this.spans[security], day));
    return linked.length > 0 && linked.every((day) => !this.isPrimary(security, day));
  }

  /** Adds the other classes to the rows on which the security is primary, and removes its other rows. */
  sum(security: number, draft: Draft): void {
    if (!this.hasRelatives(security)) return;
    const summed = new Map<number, Draft['faults']>();
    draft.days.forEach((day, row) => {
      if (!this.isPrimary(security, day)) return draft.remove(row);
      const company = this.companyOn(security, day);
      const trading = company?.byDay.get(day);
      const { securities = [], equities = [] } = trading ?? {};
      if (draft.returns && trading && securities.length > 1) draft.returns[row] = trading.return;
      securities.forEach((other, at) => {
        if (other === security) return;
        summed.set(other, company?.faults.get(other) ?? []);
        draft.equity[row] += equities[at];
      });
    });
    for (const [other, faults] of summed) {
      for (const fault of faults)
        draft.faults.push({ ...fault, message: `in share class ${this.names[other]}, ${fault.message}` });
    }
  }

  private hasRelatives(security: number): boolean {
    return this.spans[security].some(({ company }) => this.members.has(company));
  }

  /** The marked class comes first, then the one with the company's identifier, then the first by name. */
  private precedence(security: number, day: number): number {
    const { isPrimary, company } = spanOn(this.spans[security], day) as Span;
    return (isPrimary ? 0 : this.names[security] === company ? 1 : 2) * this.names.length + security;
  }

  private isPrimary(security: number, day: number): boolean {
    const first = this.companyOn(security, day)?.byDay.get(day)?.securities[0];
    return first === undefined || this.precedence(security, day) <= this.precedence(first, day);
  }

  private companyOn(security: number, day: number): Company | undefined {
    const name = spanOn(this.spans[security], day)?.company;
    if (name === undefined || !this.members.has(name)) return undefined;
    if (!this.companies.has(name)) this.companies.set(name, this.gather(name));
    return this.companies.get(name);
  }

  /** Reads each class once, so that the work grows with their number and not with its square. */
  private gather(name: string): Company {
    const members = this.members.get(name) as number[];
    const drafts = members.map((security) => this.draftOf(security));
    const days = Int32Array.from(new Set(drafts.flatMap((draft) => [...draft.days]))).sort();
    const prices = drafts.map((draft) => lastPrices(draft, days));
    const holdings = drafts.map((draft) => holdingsOn(days, draft));
    const byDay = new Map<number, Trading>();
    days.forEach((day, row) => {
      const trading = [...members.keys()]
        .filter((at) => prices[at][row] !== undefined && spanOn(this.spans[members[at]], day)?.company === name)
        .sort((a, b) => this.precedence(members[a], day) - this.precedence(members[b], day));
      byDay.set(day, {
        securities: trading.map((at) => members[at]),
        equities: trading.map((at) => prices[at][row] as number),
        return: meanReturn(trading.map((at) => holdings[at][row])),
      });
    });
    return { byDay, faults: new Map(members.map((security, at) => [security, drafts[at].faults])) };
  }
}
