/** A book of loans, as `portfolio` and `provision` read it. Every row is a loan, is refused, or is named in a note. */
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { inOneSpelling, spellingKey } from '../../panel/join/keys.js';
import { recognise } from '../../panel/layout/headers.js';
import { isNameWithUnit, statedUnits } from '../../panel/layout/stated-units.js';
import { periodsInYear } from '../../panel/layout/units.js';
import {
  checkHasRows,
  findFirm,
  namedHeaders,
  readFirms,
  requiredRole,
  type FirmLink,
  type RoleOptions,
} from '../../panel/table-roles.js';
import { isPresent, sum } from '../../core/stats/samples.js';
import { shiftPoint } from '../../io/cells/numbers.js';
import { isMissing } from '../../io/cells/text.js';
import { headerKey, wordsOf } from '../../io/header-key.js';
import { decode } from '../../io/table-part.js';
import type { Table } from '../../io/table.js';
import { count, joinSome, listSome, quote } from '../../wording.js';
import { checkLeftOut, checkNoTotals, loanError, noteUnlikeRows } from './book-checks.js';
import { faultOf, type BookColumn } from './book-columns.js';

export const DEFAULT_LGD = 0.45;
/** Lenders' headers for the firm, which the reader of panels does not know. */
const FIRM_HEADERS = ['borrower', 'obligor', 'counterparty'];
const MILLIONS = 6;
const MOST_FIRMS_SHOWN = 10;

/** The columns that every book has. */
type Basic = 'exposure' | 'lgd' | 'sector';

function namesColumn(header: string, role: string, { aliases = [], unit }: BookColumn): boolean {
  const isInPeriods = unit === 'years' && periodsInYear(header) > 1;
  return isNameWithUnit(isInPeriods ? wordsOf(header).slice(0, -1).join(' ') : header, [headerKey(role), ...aliases]);
}

/** Prefers a borrower column as the firm, because beside one a column `id` or `name` usually identifies the loan. */
export function withBorrowers(table: Table, options: RoleOptions): RoleOptions {
  const { kind = 'id' } = recognise(findFirm(table) ?? '') ?? {};
  const firm = kind === 'id' || kind === 'name' ? table.find(...FIRM_HEADERS) : undefined;
  return firm === undefined ? options : { ...options, columns: { firm, ...options.columns } };
}

/** Refuses the firms without PDs, if there are any. Each of `firms` is a text from `Book.describe`. */
export function checkNoneLacks(lack: string, firms: readonly string[], cure: string): void {
  if (firms.length === 0) return;
  const list = joinSome(firms, MOST_FIRMS_SHOWN);
  throw new InputError(`There is no ${lack} for ${count(firms.length, 'firm')}: ${list}. ${cure}`, 'missing-pd');
}

export class Book<Role extends string = never> {
  readonly notes: string[] = [];
  private readonly used = new Set(['']);

  private constructor(
    readonly table: Table,
    readonly firms: string[],
    private readonly columns: Record<Role | Basic, BookColumn>,
    private readonly options: RoleOptions,
    /** Gives a firm's name in the scores, if there are scores. */
    readonly respell = (firm: string): string => firm,
  ) {}

  /** `link` matches the book's firms to the scores, if there are scores. */
  static async open<Role extends string>(
    table: Table,
    columns: Record<Role | Basic, BookColumn>,
    options: RoleOptions,
    link?: FirmLink,
  ): Promise<Book<Role>> {
    checkHasRows(table);
    const firmColumn = link?.from ?? requiredRole(table, findFirm(table, withBorrowers(table, options)), 'firm');
    const book = new Book(table, await readFirms(table, firmColumn), columns, options, link?.respell);
    book.notes.push(...table.notes);
    book.used.add(firmColumn);
    return book;
  }

  error(row: number, fault: string): InputError {
    return loanError(this.table.where(row), this.firms[row], fault);
  }

  /** Names a row's firm for a list in a message, with its line and any fault. */
  describe(row: number, fault: string = ''): string {
    return `${quote(this.firms[row])} (${this.table.where(row)}${fault && `: ${fault}`})`;
  }

  /** Undefined where the book lacks the column. A header that the user gave to another role is passed over. */
  header(role: Role | Basic): string | undefined {
    const { table, options } = this;
    const taken = Object.keys(options.columns ?? {}).map((other) => table.find(...namedHeaders(options, other)));
    const alike = table.header.filter(
      (header) => namesColumn(header, role, this.columns[role]) && !taken.includes(header),
    );
    const chosen = table.find(...namedHeaders(options, role)) ?? alike.find((header) => header === table.find(role));
    if (chosen === undefined && alike.length > 1) {
      const cure = `Choose with ${option(`columns.${role}`, 'NAME')}.`;
      throw new InputError(`${table.name} has ${listSome(alike)}. ${cure}`, 'ambiguous-column', 'columns');
    }
    const header = chosen ?? alike[0];
    this.used.add(header);
    return header;
  }

  blanks(): Float64Array {
    return new Float64Array(this.firms.length).fill(NaN);
  }

  /** Reads a column's numbers in its `unit`, or the numbers that its words stand for. A blank cell is NaN. */
  async numbers(role: Role | Basic): Promise<Float64Array> {
    const column = this.columns[role];
    const header = this.header(role);
    if (header === undefined) return this.blanks();
    if (column.words) return this.meanings(header, new Map(Object.entries(column.words)), column.description);
    const values = await this.table.numbers(header, (row) => `firm ${quote(this.firms[row])}`);
    await this.convert(values, header, column);
    const bad = values.findIndex((value) => isPresent(value) && !column.accepts?.(value));
    if (bad >= 0) throw this.error(bad, `${header} ${faultOf(column, values[bad])}`);
    return values;
  }

  /** Fills the blanks in place, and notes how many took the value that `wording` describes. */
  fill(values: Float64Array, fallback: number, wording: string, optionName?: string): Float64Array {
    let blanks = 0;
    for (let row = 0; row < values.length; row++) {
      if (isPresent(values[row])) continue;
      values[row] = fallback;
      blanks++;
    }
    const cure = optionName === undefined ? '' : ` (${option(optionName)})`;
    if (blanks > 0) this.notes.push(`${wording} is taken for ${count(blanks, 'row')} without one${cure}.`);
    return values;
  }

  /** Reads the columns that every book has. */
  async basics(lgd: number | undefined): Promise<{ exposure: Float64Array; lgd: Float64Array; sector: string[] }> {
    const { table, notes } = this;
    const header = requiredRole(table, this.header('exposure'), 'exposure');
    const exposures = await this.numbers('exposure');
    const empty = exposures.findIndex(Number.isNaN);
    if (empty >= 0) throw this.error(empty, `${header} is empty. Write 0 if nothing is owed.`);
    checkNoTotals(table, this.firms, exposures);
    notes.push(...checkLeftOut(table, header, sum(exposures)), ...(await noteUnlikeRows(table)));
    const lgds = await this.numbers('lgd');
    if (lgd !== undefined && !lgds.includes(NaN)) notes.push(`${option('lgd')} is not used, as every row has its own.`);
    this.fill(lgds, lgd ?? DEFAULT_LGD, `An lgd of ${lgd ?? DEFAULT_LGD}`, 'lgd');
    return { exposure: exposures, lgd: lgds, sector: await this.sectors() };
  }

  /** Notes the columns that were never read, so it must be called last. */
  noteUnused(): void {
    const unused = this.table.header.filter((header) => !this.used.has(header));
    if (unused.length > 0) this.notes.push(`${this.table.name}: not used: ${listSome(unused, 12)}.`);
  }

  private async meanings(header: string, words: Map<string, number>, description?: string): Promise<Float64Array> {
    const { texts, ids } = await this.table.coded(header);
    const meanings = Float64Array.from(texts, (text, id) => {
      const word = spellingKey(text).toLowerCase();
      const meaning = words.get(word.replace(/\b[ _-]\b/g, ''));
      if (meaning !== undefined || isMissing(text)) return meaning ?? NaN;
      throw this.error(ids.indexOf(id), `${header} must be ${description}, but is ${quote(text)}.`);
    });
    return decode(ids, meanings);
  }

  private async convert(values: Float64Array, header: string, { unit }: BookColumn): Promise<void> {
    const perYear = unit === 'years' ? periodsInYear(header) : 1;
    if (perYear > 1) values.forEach((value, row) => (values[row] = value / perYear));
    if (unit !== 'share' && unit !== 'millions') return;
    const units = statedUnits(this.table, header);
    if (unit === 'millions') {
      values.forEach((value, row) => (values[row] = shiftPoint(value, (units[row] ?? MILLIONS) - MILLIONS)));
    } else if (units.some((stated = 0) => stated < 0)) {
      const { texts, ids } = await this.table.coded(header);
      const isBare = texts.map((text) => !/[%％]/.test(text));
      values.forEach((value, row) => {
        if (isBare[ids[row]]) values[row] = shiftPoint(value, Math.min(units[row] ?? 0, 0));
      });
    }
  }

  /** Merges different spellings of a sector, which would otherwise count as separate sectors. */
  private async sectors(): Promise<string[]> {
    const header = this.header('sector');
    if (header === undefined) return this.firms.map(() => '');
    const { texts, ids } = await this.table.coded(header);
    const given = texts.map((text) => (isMissing(text) ? '' : text));
    const sectors = inOneSpelling(given);
    const respelt = given.filter((text, id) => text !== sectors[id]);
    if (respelt.length > 0)
      this.notes.push(`These sectors are merged with an earlier one that is spelt alike: ${listSome(respelt)}.`);
    return this.firms.map((_, row) => sectors[ids[row]]);
  }
}
