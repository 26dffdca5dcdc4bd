/** Joins dated statements to a firm's rows, point in time: each row sees only what had been published by its date. */
import { countUpTo, formatDate, NO_DAY, toCalendar } from '../../dates.js';
import { oncePer } from '../../remember.js';
import { firstDayInForce, lastDayInForce, MONTHS_CARRIED } from '../../statement-dates.js';
import { isMissing } from '../../io/cells/text.js';
import type { Filer } from '../items/filers.js';
import type { Role } from '../layout/vendors.js';
import type { RowFault } from '../panel.js';
import { groupRows, type Grouping } from '../records/grouping.js';
import { dayAt, numbersAt, sourceOf, textAt, type Records, type RowRef } from '../records/records.js';
import { faultOf, keepOne } from '../records/series.js';
import { quote } from '../../wording.js';
import { Draft } from './draft.js';
import { spanOn, type Linkage } from './links.js';

export interface Statement {
  /** The period's end, and the first day on which the statement counts. Both are -Infinity without dates. */
  period: number;
  from: number;
  value: number;
  ref: RowRef;
  problem?: string;
  /** See debt-marks.ts. */
  marks?: number;
}

interface Timeline {
  /** Sorted by `from`. Each supersedes the one before. */
  statements: Statement[];
  starts: number[];
  /** Rows that cannot be placed in time. */
  faults: RowFault[];
}

export interface StatementRules {
  /** What the value is called in messages. */
  noun: string;
  lag: number;
  /** NaN for a row that holds no such value. */
  valueOf(numbers: number[], ref: RowRef): number;
  /** Adjusts a company's statements, which are sorted by `from`, and returns those that count. */
  restate?(statements: Statement[]): Statement[];
  describe(nameOf: (role: Role) => string): string;
}

/** The size of the cache of timelines, which exceeds the number of firms in one piece of a file. */
const MOST_TIMELINES = 10_000;
const NO_TIMELINE: Timeline = { statements: [], starts: [], faults: [] };

const positionsOf = oncePer(({ names }: Grouping) => new Map(names.map((name, index) => [name, index])));

export class Statements {
  private readonly companies: Grouping;
  private readonly positions: Map<string, number>;
  private readonly dropsNewYear: boolean;
  private readonly timelines = new Map<string, Timeline>();

  constructor(
    readonly records: Records,
    readonly linkage: Linkage,
    readonly rules: StatementRules,
  ) {
    this.companies = groupRows(records, linkage.companyKey);
    this.positions = positionsOf(this.companies);
    this.dropsNewYear = records.layout.selections[0].columns.some((column) => column?.hasOpeningBalances);
  }

  /** Another item of the same statements. */
  item(rules: Omit<StatementRules, 'lag'>): Statements {
    return new Statements(this.records, this.linkage, { ...rules, lag: this.rules.lag });
  }

  get rowCount(): number {
    return this.companies.rowCount;
  }

  /** What the facts of the firm's company say beyond its statements. Undefined if it has had several companies. */
  filerOf(firm: number): Filer | undefined {
    const [first, ...rest] = this.linkage.spans[firm];
    const isOne = first && rest.every(({ company }) => company === first.company);
    return isOne ? this.records.layout.filers?.get(first.company) : undefined;
  }

  /** The first day on which a statement of the firm counts. Undefined if it has none. */
  firstDay(firm: number): number | undefined {
    let earliest: number | undefined;
    for (const { company, from, to } of this.linkage.spans[firm]) {
      const [first] = this.timeline(company).starts;
      if (first <= to) earliest = Math.min(earliest ?? Infinity, Math.max(first, from));
    }
    return earliest;
  }

  /** The value on each row. Rows before the first statement are skipped, and later ones that lack one are faults. */
  join(firm: number, draft: Draft): Float64Array {
    const values = draft.filled(NaN);
    const spans = this.linkage.spans[firm];
    const timelines = spans.map(({ company }) => this.timeline(company));
    const source = this.records.layout.grid.name;
    for (const { faults } of new Set(timelines)) draft.faults.push(...faults);
    if (timelines.every(({ statements }) => statements.length === 0)) {
      const cause = this.linkage.unlinked?.get(firm) ?? this.filerOf(firm)?.lack ?? 'the firm has no statement';
      const kind = this.rules.noun === 'debt' ? 'no-statement' : undefined;
      draft.faults.push({ day: undefined, message: `${this.rules.noun} is missing: ${cause}`, source, kind });
      return values;
    }
    let current: Statement | undefined;
    let expiry = 0;
    for (let row = 0; row < values.length; row++) {
      const day = draft.dayOf(row);
      const span = draft.isDated ? spanOn(spans, day) : spans[0];
      const { statements, starts } = span ? timelines[spans.indexOf(span)] : NO_TIMELINE;
      const published = countUpTo(starts, day);
      const statement = published > 0 ? statements[published - 1] : undefined;
      if (!statement) {
        const cause = span ? 'its company has published no statement' : 'the security has no link to a company';
        if (current) draft.fail(row, `${this.rules.noun} on ${formatDate(day)} is missing: ${cause}`, source);
        else draft.skip(row);
        continue;
      }
      if (statement !== current) expiry = draft.isDated ? lastDayInForce(statement.period) : Infinity;
      current = statement;
      const problem = statement.problem ?? (day > expiry ? this.tooOld(statement, day) : undefined);
      if (problem) {
        draft.fail(row, problem, sourceOf(this.records, statement.ref));
        continue;
      }
      // With one company, the statement serves every row until it expires or the next one comes.
      const next = starts[published] ?? Infinity;
      const end =
        spans.length === 1 && draft.isDated ? countUpTo(draft.days, Math.min(spans[0].to, expiry, next - 1)) : row + 1;
      values.fill(statement.value, row, end);
      if (statement.marks) draft.markDebt(row, end, statement.marks);
      row = end - 1;
    }
    return values;
  }

  /**
   * Like `join`, for an optional field. A row without a valid statement gets NaN, and is neither skipped nor a fault.
   */
  lookUp(firm: number, draft: Draft): Float64Array {
    const scratch = new Draft(draft.days, draft.equity, [], draft.isDated, draft.arena);
    return this.join(firm, scratch);
  }

  /** The file and line of the statement in force on a row. */
  sourceOn(firm: number, draft: Draft, row: number): string {
    const { valueOf } = this.rules;
    const refs = this.item({
      ...this.rules,
      valueOf: (numbers, ref) => (Number.isNaN(valueOf(numbers, ref)) ? NaN : ref),
    });
    return sourceOf(this.records, refs.lookUp(firm, draft)[row]);
  }

  private tooOld({ period }: Statement, day: number): string {
    const age = `the last statement, of ${formatDate(period)}, is over ${MONTHS_CARRIED} months old`;
    return `${this.rules.noun} on ${formatDate(day)} is missing: ${age}`;
  }

  /** Timelines are cached, because a piece of a panel needs each twice: for its totals, and for its rows. */
  private timeline(company: string): Timeline {
    if (this.timelines.size === MOST_TIMELINES) this.timelines.clear();
    const timeline = this.timelines.get(company) ?? this.readTimeline(company);
    this.timelines.set(company, timeline);
    return timeline;
  }

  private readTimeline(company: string): Timeline {
    const position = this.positions.get(company);
    if (position === undefined) return NO_TIMELINE;
    const faults: RowFault[] = [];
    const all: Statement[] = [];
    for (const ref of this.companies.refs(position)) {
      const statement = this.read(ref, faults);
      if (statement) all.push(statement);
    }
    all.sort((a, b) => a.from - b.from || a.period - b.period || (String(a.problem) < String(b.problem) ? -1 : 1));
    const statements: Statement[] = [];
    for (const statement of this.rules.restate?.(all) ?? all) {
      const last = statements.at(-1);
      if (last?.from === statement.from && last.period === statement.period) {
        const of = Number.isFinite(last.period) ? ` of ${formatDate(last.period)}` : '';
        const conflict = `duplicate statements${of} conflict in ${this.rules.noun}: ${keepOne()}`;
        if (last.value !== statement.value) last.problem ??= statement.problem ?? conflict;
      } else if (!last || statement.period >= last.period) {
        // A late restatement of an old period does not displace a newer one.
        statements.push(statement);
      }
    }
    return { statements, starts: statements.map(({ from }) => from), faults };
  }

  /** Undefined for a row that holds no statement. */
  private read(ref: RowRef, faults: RowFault[]): Statement | undefined {
    const { records, rules } = this;
    const { date, dates } = records;
    const fault = faultOf(records, ref);
    if (fault && date && fault.day === undefined) {
      faults.push({ ...fault, message: `among the statements, ${fault.message}` });
      return undefined;
    }
    const value = rules.valueOf(numbersAt(records, ref), ref);
    if (!fault && Number.isNaN(value)) return undefined;
    const report = dates.report_date;
    const reported = report ? dayAt(records, ref, report) : NO_DAY;
    const period = date ? dayAt(records, ref, date) : reported === NO_DAY ? -Infinity : reported;
    if (this.dropsNewYear && isNewYear(period)) return undefined;
    let problem = fault && `among the statements, ${fault.message}`;
    if (report && reported === NO_DAY) {
      const written = textAt(records, ref, report);
      if (!date) return undefined;
      if (!isMissing(written))
        problem ??= `${report.header} of ${formatDate(period)} is ${quote(written)}, which is not a date`;
    }
    const from = firstDayInForce(period, reported === NO_DAY ? NaN : reported, rules.lag);
    return { period, from, value, ref, problem };
  }
}

function isNewYear(day: number): boolean {
  const { month, dayOfMonth } = toCalendar(day);
  return month === 1 && dayOfMonth === 1;
}
