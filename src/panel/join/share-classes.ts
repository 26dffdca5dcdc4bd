/** Sums the share classes of one company into its primary class. */
import type { Draft } from './draft.js';
import { spanOn, type LinkSpan } from './links.js';

/** A class without a price for longer than this has left the market, and the company is valued without it. */
const MOST_DAYS_UNPRICED = 31;

/** The classes of a company that trade on one day, the primary one first, and their mean return. */
interface CompanyDay {
  securities: number[];
  equities: number[];
  return: number;
}

/** One class on one day. */
interface ClassDay {
  security: number;
  /** It is NaN without a price that day, because leaving the class out would look like a crash of the company. */
  equity: number;
  /** Its last market cap before that day. NaN up to its first price. */
  weight: number;
  /** The day's gain in money. If the return is not known, the change in market cap stands in for it. */
  gain: number;
  isKnown: boolean;
}

/** The class on each of `allDays`, which ascend and include its own days. It is undefined while it is not traded. */
function classDaysOn(allDays: Int32Array, { security, days, equity, returns }: Draft): (ClassDay | undefined)[] {
  let row = 0;
  let pricedOn = -Infinity;
  let last = NaN;
  return Array.from(allDays, (day) => {
    const classDay = { security, equity: NaN, weight: last, gain: 0, isKnown: true };
    for (; days[row] <= day; row++) {
      if (Number.isNaN(equity[row])) continue;
      const own = returns?.[row] ?? NaN;
      classDay.isKnown = !Number.isNaN(own);
      classDay.gain = classDay.isKnown ? own * classDay.weight : equity[row] - classDay.weight;
      classDay.equity = equity[row];
      last = equity[row];
      pricedOn = day;
    }
    return day - pricedOn > MOST_DAYS_UNPRICED ? undefined : classDay;
  });
}

/** The mean return, weighted by the previous caps so that a new class counts as an issue. NaN if none is known. */
function meanReturn(classDays: readonly ClassDay[]): number {
  const held = classDays.filter(({ weight }) => !Number.isNaN(weight));
  if (!held.some(({ isKnown }) => isKnown)) return NaN;
  return held.reduce((sum, { gain }) => sum + gain, 0) / held.reduce((sum, { weight }) => sum + weight, 0);
}

export class ShareClasses {
  /** The securities of each company that ever has several. */
  private readonly members = new Map<string, Set<number>>();
  private readonly companies = new Map<string, Map<number, CompanyDay>>();
  private readonly faults = new Map<number, Draft['faults']>();

  constructor(
    private readonly names: readonly string[],
    private readonly spans: readonly LinkSpan[][],
    /** A security's own market capitalisation. */
    private readonly draftOf: (security: number) => Draft,
    /** For each security, the company whose share count it is joined to. */
    private readonly counted?: readonly LinkSpan[][],
  ) {
    spans.forEach((own, security) => {
      for (const { company } of own)
        this.members.set(company, (this.members.get(company) ?? new Set<number>()).add(security));
    });
    for (const [company, securities] of this.members) if (securities.size < 2) this.members.delete(company);
  }

  /** Whether every row of the security goes into another's. */
  isAbsorbed(security: number): boolean {
    if (!this.hasOtherClasses(security)) return false;
    const linked = this.draftOf(security).days.filter((day) => spanOn(this.spans[security], day));
    return linked.length > 0 && linked.every((day) => !this.isPrimary(security, day));
  }

  /** Adds the other classes to the rows on which the security is primary, and removes its other rows. */
  sum(draft: Draft): void {
    const { security } = draft;
    if (!this.hasOtherClasses(security)) return;
    const summed = new Set<number>();
    draft.days.forEach((day, row) => {
      if (!this.isPrimary(security, day)) return draft.remove(row);
      const { securities = [], equities = [], return: mean = NaN } = this.companyOn(security, day) ?? {};
      if (draft.returns && securities.length > 1) draft.returns[row] = mean;
      securities.forEach((other, at) => {
        if (other === security) return;
        summed.add(other);
        draft.equity[row] += equities[at];
      });
    });
    for (const other of summed) {
      for (const fault of this.faults.get(other) ?? []) {
        draft.faults.push({ ...fault, message: `in share class ${this.names[other]}, ${fault.message}` });
      }
    }
  }

  private hasOtherClasses(security: number): boolean {
    return this.spans[security].some(({ company }) => this.members.has(company));
  }

  /** The marked class comes first, then the one with the company's identifier, then the first by name. */
  private precedence(security: number, day: number): number {
    const { isPrimary, company } = spanOn(this.spans[security], day) as LinkSpan;
    return (isPrimary ? 0 : this.names[security] === company ? 1 : 2) * this.names.length + security;
  }

  private isPrimary(security: number, day: number): boolean {
    const first = this.companyOn(security, day)?.securities[0];
    return first === undefined || this.precedence(security, day) <= this.precedence(first, day);
  }

  private companyOn(security: number, day: number): CompanyDay | undefined {
    const company = spanOn(this.spans[security], day)?.company ?? '';
    if (this.members.has(company) && !this.companies.has(company)) this.companies.set(company, this.gather(company));
    return this.companies.get(company)?.get(day);
  }

  /** Reads each class once, so that the work grows with their number and not with its square. */
  private gather(company: string): Map<number, CompanyDay> {
    const drafts = Array.from(this.members.get(company) ?? [], (security) => this.draftOf(security));
    for (const { security, faults } of drafts) this.faults.set(security, faults);
    const days = Int32Array.from(new Set(drafts.flatMap((draft) => [...draft.days]))).sort();
    const classDays = drafts.map((draft) => classDaysOn(days, draft));
    const tradingOn = (day: number, row: number): CompanyDay => {
      const all = classDays
        .flatMap((own) => own[row] ?? [])
        .filter(({ security }) => spanOn(this.spans[security], day)?.company === company)
        .sort((a, b) => this.precedence(a.security, day) - this.precedence(b.security, day));
      // Of classes that share one company-wide count, only the first is valued, or the company would be counted twice.
      const counts = all.map(({ security }) => spanOn(this.counted?.[security] ?? [], day)?.company ?? security);
      const held = all.filter((_, place) => counts.indexOf(counts[place]) === place);
      const securities = held.map(({ security }) => security);
      return { securities, equities: held.map(({ equity }) => equity), return: meanReturn(held) };
    };
    return new Map(Array.from(days, (day, row) => [day, tradingOn(day, row)]));
  }
}
