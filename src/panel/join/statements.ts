/** Joins dated statements to a firm's rows, point in time: each row sees only what had been published by its date. */
import { countUpTo, formatDate, NO_DAY, toCalendar } from '../../dates.js';
import { oncePer, remembered } from '../../remember.js';
import { firstDayInForce, lastDayInForce, MONTHS_CARRIED } from '../../statement-dates.js';
import { isMissing } from '../../io/cells/text.js';
import type { Filer } from '../items/filers.js';
import type { Role } from '../layout/vendors.js';
import type { RowFault } from '../panel.js';
import { groupRows, type Grouping } from '../records/grouping.js';
import { dayAt, numbersAt, sourceOf, textAt, type Records, type RowRef } from '../records/records.js';
import { faultOf, KEEP_ONE } from '../records/series.js';
import { quote } from '../../wording.js';
import type { Draft } from './draft.js';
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
  /** NaN for a row that holds no such value. */
  valueOf(numbers: number[], ref: RowRef): number;
  /** Adjusts a company's statements, which are sorted by `from`, and returns those that count. */
  restate?(statements: Statement[]): Statement[];
  /** The value's formula for the notes, unless it is the column whose role is `noun`. */
  describe?(nameOf: (role: Role) => string): string;
}

/** The size of the cache of timelines, which exceeds the number of firms in one piece of a file. */
const MOST_TIMELINES = 10_000;
const NO_TIMELINE: Timeline = { statements: [], starts: [], faults: [] };

const positionsOf = oncePer(({ names }: Grouping) => new Map(names.map((name, index) => [name, index])));

export class Statements {
  readonly companies: Grouping;
  private readonly dropsNewYear: boolean;
  /** Timelines are cached, because a piece of a panel needs each twice: for its totals, and for its rows. */
  private readonly timeline = remembered((company: string) => this.readTimeline(company), MOST_TIMELINES);

  constructor(
    readonly records: Records,
    readonly linkage: Linkage,
    readonly lag: number,
    readonly rules: StatementRules,
  ) {
    this.companies = groupRows(records, linkage.companyKey);
    this.dropsNewYear = records.layout.selections[0].columns.some((column) => column.hasOpeningBalances);
  }

  /** Another item of the same statements. */
  item(rules: StatementRules): Statements {
    return new Statements(this.records, this.linkage, this.lag, rules);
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
  join(draft: Draft): Float64Array {
    const { security, faults } = draft;
    const timelines = this.linkage.spans[security].map(({ company }) => this.timeline(company));
    for (const timeline of new Set(timelines)) faults.push(...timeline.faults);
    if (timelines.some(({ starts }) => starts.length > 0)) return this.lookUp(draft, 'value', true);
    const { noun } = this.rules;
    const cause = this.linkage.unlinked?.get(security) ?? this.filerOf(security)?.lack ?? 'the firm has no statement';
    const source = this.records.layout.grid.name;
    const kind = noun === 'debt' ? 'no-statement' : undefined;
    faults.push({ day: undefined, message: `${noun} is missing: ${cause}`, source, kind });
    return draft.filled(NaN);
  }

  /** A field of the statement in force on each row, or NaN. The draft's rows are marked only if the item `isRequired`. */
  lookUp(draft: Draft, field: 'value' | 'period' | 'ref' = 'value', isRequired: boolean = false): Float64Array {
    const marked = isRequired ? draft : undefined;
    const { days, isDated } = draft;
    const values = draft.filled(NaN);
    const spans = this.linkage.spans[draft.security];
    const timelines = spans.map(({ company }) => this.timeline(company));
    let hasBegun = false;
    for (let row = 0; row < values.length; row++) {
      // A row without a date takes the latest statement.
      const day = isDated ? days[row] : Infinity;
      const span = isDated ? spanOn(spans, day) : spans[0];
      const { statements, starts } = span ? timelines[spans.indexOf(span)] : NO_TIMELINE;
      const published = countUpTo(starts, day);
      if (!span || published === 0) {
        const cause = span ? 'its company has published no statement' : 'the security has no link to a company';
        if (hasBegun) marked?.fail(row, this.missingOn(day, cause), this.records.layout.grid.name);
        else marked?.skip(row);
        continue;
      }
      hasBegun = true;
      const statement = statements[published - 1];
      const expiry = isDated ? lastDayInForce(statement.period) : Infinity;
      if (statement.problem || day > expiry) {
        const { problem, ref } = statement;
        marked?.fail(row, problem ?? this.missingOn(day, tooOld(statement)), sourceOf(this.records, ref));
        continue;
      }
      // The statement serves every row until it expires, the next one comes, or a link ends or begins.
      let lastDay = Math.min(span.to, expiry, published < starts.length ? starts[published] - 1 : Infinity);
      for (const { from } of spans) if (from > day) lastDay = Math.min(lastDay, from - 1);
      const end = isDated ? countUpTo(days, lastDay, row) : values.length;
      values.fill(statement[field], row, end);
      marked?.markDebt(row, end, statement.marks ?? 0);
      row = end - 1;
    }
    return values;
  }

  private missingOn(day: number, cause: string): string {
    return `${this.rules.noun} on ${formatDate(day)} is missing: ${cause}`;
  }

  private readTimeline(company: string): Timeline {
    const position = positionsOf(this.companies).get(company);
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
        const conflict = `duplicate statements${of} conflict in ${this.rules.noun}: ${KEEP_ONE}`;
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
    const from = firstDayInForce(period, reported === NO_DAY ? NaN : reported, this.lag);
    return { period, from, value, ref, problem };
  }
}

function tooOld({ period }: Statement): string {
  return `the last statement, of ${formatDate(period)}, is over ${MONTHS_CARRIED} months old`;
}

function isNewYear(day: number): boolean {
  const { month, dayOfMonth } = toCalendar(day);
  return month === 1 && dayOfMonth === 1;
}
