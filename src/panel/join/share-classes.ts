/** Sums the share classes of one company into its primary class. */
import type { Draft } from './draft.js';
import { spanOn, type Span } from './links.js';

/** A class without a price for longer than this has left the market, and the company is valued without it. */
const DAYS_AWAITED = 31;

export class ShareClasses {
  /** For each security that ever shares a company with others: all of them, itself included. */
  private readonly relatives = new Map<number, number[]>();

  constructor(
    private readonly names: readonly string[],
    private readonly spans: readonly Span[][],
    /** A security's own market capitalisation. */
    private readonly draftOf: (security: number) => Draft,
  ) {
    const members = new Map<string, Set<number>>();
    spans.forEach((own, security) => {
      for (const { company } of own) members.set(company, (members.get(company) ?? new Set<number>()).add(security));
    });
    spans.forEach((own, security) => {
      const all = new Set(own.flatMap(({ company }) => [...(members.get(company) ?? [])]));
      if (all.size > 1)
        this.relatives.set(
          security,
          [...all].sort((a, b) => a - b),
        );
    });
  }

  /** Whether every row of the security goes into another's. */
  isAbsorbed(security: number): boolean {
    if (!this.relatives.has(security)) return false;
    const draft = this.draftOf(security);
    const classesOn = this.classesOf(security);
    const found = Array.from(draft.days, classesOn).filter((classes) => classes.length > 0);
    return found.length > 0 && found.every(([primary]) => primary.security !== security);
  }

  /** Adds the other classes to the rows on which the security is primary, and removes its other rows. */
  sum(security: number, draft: Draft): void {
    if (!this.relatives.has(security)) return;
    const classesOn = this.classesOf(security);
    const summed = new Set<ShareClass>();
    draft.days.forEach((day, row) => {
      const [primary, ...others] = classesOn(day);
      if (primary && primary.security !== security) return draft.remove(row);
      for (const other of others) {
        summed.add(other);
        draft.equity[row] += other.equityOn(day);
      }
    });
    for (const { security: other, faults } of summed) {
      for (const fault of faults)
        draft.faults.push({ ...fault, message: `in share class ${this.names[other]}, ${fault.message}` });
    }
  }

  /** The classes of the security's company that trade on a day, the primary one first. */
  private classesOf(security: number): (day: number) => ShareClass[] {
    const classes = (this.relatives.get(security) ?? []).map((each) => new ShareClass(each, this.draftOf(each)));
    return (day) => {
      const company = spanOn(this.spans[security], day)?.company;
      const precedence = (each: ShareClass): number =>
        spanOn(this.spans[each.security], day)?.isPrimary ? 0 : this.names[each.security] === company ? 1 : 2;
      const isMember = (each: ShareClass): boolean =>
        spanOn(this.spans[each.security], day)?.company === company && (each.security === security || each.trades(day));
      return company === undefined ? [] : classes.filter(isMember).sort((a, b) => precedence(a) - precedence(b));
    };
  }
}

/** One class's prices, to be asked for by rising day. */
class ShareClass {
  readonly faults: Draft['faults'];
  private row = 0;
  private lastPriced = { day: -Infinity, equity: NaN };

  constructor(
    readonly security: number,
    private readonly draft: Draft,
  ) {
    this.faults = draft.faults;
  }

  trades(day: number): boolean {
    const { days, equity } = this.draft;
    for (; days[this.row] <= day; this.row++) {
      if (!Number.isNaN(equity[this.row])) this.lastPriced = { day: days[this.row], equity: equity[this.row] };
    }
    return day - this.lastPriced.day <= DAYS_AWAITED;
  }

  /** NaN on a day without a price: leaving the class out would look like a crash of the company. */
  equityOn(day: number): number {
    return this.lastPriced.day === day ? this.lastPriced.equity : NaN;
  }
}
