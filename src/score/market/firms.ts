/** The firms of an open market, and how an update changes their rows. */
import { formatDate } from '../../dates.js';
import { InputError } from '../../errors.js';
import type { Arena } from '../../io/arena.js';
import { INCOMPLETE } from '../../panel/debt-marks.js';
import type { FieldName } from '../../panel/fields.js';
import { joinFirms } from '../../panel/firm-batches.js';
import type { FirmBatch, PanelFacts, RowFault } from '../../panel/panel.js';
import { quote } from '../../wording.js';
import { scoreDaysOf, type ScoringBatch } from '../batches.js';
import type { Plan } from '../plan.js';
import { HeldRows, type DatedRows, type Dropped } from './held-rows.js';
import type { UpdateRow } from './update-rows.js';

const REQUIRED = ['equity', 'debt', 'rate'] as const;
/** An equity that moves by more than this factor is taken to be in another money unit. */
const UNIT_ERROR_FACTOR = 300;

/** What a market opens with. */
export interface MarketRows {
  facts: PanelFacts & { lastDay: number };
  names: string[];
  firms: Iterable<[name: string, rows: DatedRows, dropped?: Dropped]>;
}

export class HeldFirms {
  readonly held = new Map<string, HeldRows>();

  /** `constants` are the debt and the rate that the options fix for every row, including the rows of new firms. */
  constructor(
    readonly facts: MarketRows['facts'],
    readonly plan: Plan,
    private readonly constants: UpdateRow['fields'],
  ) {}

  /** Throws if the firm's rows cannot be applied. */
  check(firm: string, rows: readonly UpdateRow[]): void {
    const held = this.held.get(firm);
    const first = rows.find((row) => !row.isOmitted && !this.isTooOld(held, row));
    if (!first) return;
    const before = held?.rowOn(first.day) ?? -1;
    const lacking = before < 0 && REQUIRED.find((name) => (first.fields[name] ?? this.constants[name]) === undefined);
    if (lacking) {
      const cause = `${quote(firm)} has no ${lacking} on or before ${formatDate(first.day)} to carry forward`;
      throw new InputError(`rows[${first.at}]: ${cause}. Give the row one.`, 'missing-column');
    }
    const growth = Number(first.fields.equity) / Number(held?.rows.equity[before]);
    if (!this.facts.isRescaled || !(growth > UNIT_ERROR_FACTOR || growth < 1 / UNIT_ERROR_FACTOR)) return;
    const cause = `the equity of ${quote(firm)} goes from ${held?.rows.equity[before]} to ${first.fields.equity}`;
    throw new InputError(
      `rows[${first.at}]: ${cause}. The source stated a unit, so give amounts in ones, as the scores have them.`,
      'invalid-value',
    );
  }

  apply(firm: string, rows: readonly UpdateRow[]): void {
    const held = this.held.get(firm) ?? this.addFirm(firm);
    for (const row of rows) {
      this.facts.lastDay = Math.max(this.facts.lastDay, row.day);
      if (this.isTooOld(held, row)) continue;
      if (row.isOmitted) omit(held, row);
      else this.write(held, row);
      if (row.faults?.length) addFaults(held.rows, row.faults);
    }
  }

  /** Copies these firms' rows into one batch. The batch lives in the arena, so it overwrites the previous one. */
  join(names: string[], arena: Arena): FirmBatch {
    const held = names.map((name) => this.held.get(name) as HeldRows);
    arena.reuse();
    const rows = held.map((own) => own.rows);
    const lengths = held.map(({ length }) => length);
    return joinFirms(this.facts, names, rows, arena, lengths);
  }

  /** The firms' latest dates, at most `size` to a batch. Each batch overwrites the rows of the one before. */
  *batches(names: readonly string[], size: number, arena: Arena): Generator<ScoringBatch> {
    const { plan } = this;
    for (let first = 0; first < names.length; first += size) {
      const firms = this.join(names.slice(first, first + size), arena);
      const dates = firms.names.map((name, firm) => ({
        days: scoreDaysOf(firms, firm, plan)?.slice(-1),
        isLast: true,
        earlierGaps: this.held.get(name)?.dropped?.gaps,
      }));
      yield { plan, firms, dates, share: dates.length };
    }
  }

  private isTooOld(held: HeldRows | undefined, { day }: UpdateRow): boolean {
    return held?.dropped !== undefined && day < held.rows.days[0];
  }

  private addFirm(firm: string): HeldRows {
    const { fields, kept } = this.facts;
    const rows = {
      ...Object.fromEntries(fields.map((name) => [name, new Float64Array(0)])),
      days: new Int32Array(0),
      kept: kept.map(({ type }) => (type === 'text' ? [] : new Float64Array(0))),
      skippedDays: [],
      faults: [],
    };
    const held = new HeldRows(rows as unknown as DatedRows, this.plan);
    this.held.set(firm, held);
    return held;
  }

  private addField(name: FieldName): void {
    this.facts.fields = [...this.facts.fields, name];
    for (const { rows } of this.held.values()) rows[name] = new Float64Array(rows.days.length).fill(NaN);
  }

  private write(held: HeldRows, { day, fields, debtMarks, kept }: UpdateRow): void {
    const isNew = held.rows.days[held.rowOn(day)] !== day;
    const row = held.rowFor(day, this.plan);
    const { rows } = held;
    // A return is valid only for its own row and price, so it is neither carried forward nor kept after a correction.
    if (rows.equityReturn && (isNew || (fields.equity ?? rows.equity[row]) !== rows.equity[row]))
      rows.equityReturn[row] = NaN;
    for (const given of [this.constants, fields]) {
      for (const key in given) {
        const name = key as FieldName;
        if (!rows[name]) this.addField(name);
        (rows[name] as Float64Array)[row] = given[name] as number;
      }
    }
    if (fields.debt !== undefined) clearMissingDebt(rows, row);
    if (debtMarks !== undefined && (debtMarks > 0 || rows.debtMarks)) {
      rows.debtMarks ??= new Int32Array(rows.days.length);
      rows.debtMarks[row] = debtMarks;
    }
    kept?.forEach((cell, at) => {
      const column = rows.kept?.[at] as (typeof cell)[];
      column[row] = cell;
    });
  }
}

/** Leaves out a row that the joined files give no debt, as the reader of a panel would. */
function omit(held: HeldRows, { day, faults }: UpdateRow): void {
  held.forget(day);
  if (!faults?.length) held.rows.skippedDays = [...held.rows.skippedDays, day].sort((a, b) => a - b);
}

/** An update has given this row its debt, which ends the marks and faults that a missing debt had left. */
function clearMissingDebt(rows: DatedRows, row: number): void {
  if (rows.debtMarks) rows.debtMarks[row] &= ~INCOMPLETE;
  if (rows.faults.length === 0) return;
  rows.faults = rows.faults.filter(({ kind }) => kind !== 'no-statement');
}

function addFaults(rows: DatedRows, faults: readonly RowFault[]): void {
  const isNew = ({ day, message }: RowFault): boolean =>
    !rows.faults.some((fault) => fault.day === day && fault.message === message);
  rows.faults = [...rows.faults, ...faults.filter(isNew)].sort(
    (a, b) => (a.day ?? -Infinity) - (b.day ?? -Infinity) || 0,
  );
}
