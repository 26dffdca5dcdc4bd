/** The cells of a table of spreads, in any of its three layouts. */
import { DAYS_PER_YEAR } from '../../dates.js';
import { option } from '../../option-names.js';
import { RATE_UNITS, type RateUnit } from '../../panel/options.js';
import { findDate, findFirm, findRole, namedHeaders, requiredRole, type RoleOptions } from '../../panel/table-roles.js';
import { parseNumber, Spelling } from '../../io/cells/numbers.js';
import { isMissing } from '../../io/cells/text.js';
import { wordsOf } from '../../io/header-key.js';
import type { Table } from '../../io/table.js';
import { present, quote } from '../../wording.js';

export const CURVE_ROLES = ['curve', 'maturity', 'spread'];

export interface Quote {
  curve: string;
  maturity: number;
  row: number;
  /** NaN where the cell is missing. */
  value: number;
  /** The power of ten that makes `value` a decimal, where the cell, the user or else the column's header gives it. */
  unit?: number;
}

type Place = Pick<Quote, 'curve' | 'maturity'>;

const CURVE_HEADERS = ['curve', 'issuer', 'firm', 'company', 'entity', 'name', 'ticker', 'id', 'rating', 'grade'];
const MATURITY_HEADER = /^(?:(?:time|years?) to )?(?:maturity|maturities|tenors?|term|horizon|years?|months?)\b/;
const SPREAD_HEADER = /^(?:(?:credit|bond|market|z) )?(?:spreads?|oas)$/;
const TENOR =
  /^((?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?)[\s_-]*(?:(y)(?:rs?|ears?)?|(m)(?:os?|ths?|onths?)?|(w)(?:ks?|eeks?)?|(d)(?:ays?)?)?$/i;
/** In the order of the groups of `TENOR`. */
const PERIODS_IN_A_YEAR = [1, 12, DAYS_PER_YEAR / 7, DAYS_PER_YEAR];
const LONGEST_MATURITY = 100;
const BASIS_POINTS = /\s*bps?$/i;
const UNIT_SUFFIX = /(?<=\S)[\s,_]*[([]?(?:in )?(?:%|(?<![a-z])(?:bps?|pct|per ?cent|basis points))[)\]]?$/i;
const UNNAMED_CURVE = 'curve';

/** Years, from `5`, `5 yr` or `6M`; NaN for anything else. */
function parseTenor(text: string, bareInAYear: number = 1): number {
  const [, count, ...periods] = TENOR.exec(text.normalize('NFKC').trim()) ?? [];
  const years = Number(count?.replace(',', '.')) / (PERIODS_IN_A_YEAR[periods.findIndex(Boolean)] ?? bareInAYear);
  return years > 0 && years <= LONGEST_MATURITY ? years : NaN;
}

/** `BBB (bp)` is the curve BBB, and `spreadBp` is `spread`. */
function withoutUnit(header: string): string {
  const narrow = header.normalize('NFKC');
  const stem = narrow.replace(/(?<=[a-z])(?:Bps?|Pct)$/, '').replace(UNIT_SUFFIX, '');
  return stem === narrow ? header : stem;
}

function unitOfHeader(header: string): number | undefined {
  if (withoutUnit(header) === header) return undefined;
  return /(?:bps?|points)\W*$/i.test(header.normalize('NFKC')) ? RATE_UNITS.bp : RATE_UNITS.percent;
}

async function readSpreads(table: Table, column: string, given?: RateUnit): Promise<Pick<Quote, 'value' | 'unit'>[]> {
  const texts = (await table.text(column)).map((text) => text.normalize('NFKC'));
  const unit = given ? RATE_UNITS[given] : unitOfHeader(column);
  if (!texts.some((text) => BASIS_POINTS.test(text))) {
    // The table's reader has already divided any cell with a percent sign by 100.
    const values = await table.numbers(column);
    return texts.map((text, row) => ({ value: values[row], unit: text.endsWith('%') ? 0 : unit }));
  }
  const cells = texts.map((text) => parseNumber(text.replace(BASIS_POINTS, '')));
  // A cell such as 1,250 bp could be 1.25 or 1250, so it is refused. So is 1.250 bp in a column with decimal commas.
  const hasCommas = cells.some((cell) => cell?.spelling === Spelling.Comma);
  const inDoubt: number = hasCommas ? Spelling.PointOrGroup : Spelling.CommaOrGroup;
  return cells.map((cell, row) => {
    if (cell && cell.spelling !== inDoubt) return { value: cell.value, unit: cell.isPercent ? 0 : RATE_UNITS.bp };
    if (isMissing(texts[row].replace(BASIS_POINTS, ''))) return { value: NaN };
    throw table.error(row, `${column} is ${quote(texts[row])}. Write a plain number, as in 12.5 bp.`);
  });
}

async function readMaturities(table: Table, column: string): Promise<number[]> {
  const words = wordsOf(column);
  const bareInAYear = words.includes('days') ? DAYS_PER_YEAR : words.some((word) => /^months?$/.test(word)) ? 12 : 1;
  return (await table.text(column)).map((text, row) => {
    const years = parseTenor(text, bareInAYear);
    if (years > 0) return years;
    const cure = `Write a time above 0 and up to ${LONGEST_MATURITY} years, as in 5, 5y or 6m, or name its column with`;
    throw table.error(row, `the maturity is ${quote(text)}. ${cure} ${option('columns.maturity', 'NAME')}.`);
  });
}

/** The columns that tell one curve from another. */
async function nameColumns(table: Table, options: RoleOptions): Promise<string[]> {
  const named = namedHeaders(options, 'curve');
  return named.length > 0 ? named : present([table.find(...CURVE_HEADERS) ?? findFirm(table), await findDate(table)]);
}

async function readNames(table: Table, columns: readonly string[]): Promise<string[]> {
  const parts = await Promise.all(columns.map((column) => table.text(column)));
  return Array.from({ length: table.rowCount }, (_, row) => {
    const blank = parts.findIndex((texts) => texts[row] === '');
    if (blank >= 0) throw table.error(row, `${columns[blank]} is empty. Name the curve on every row.`);
    return parts.map((texts) => texts[row]).join(' ') || UNNAMED_CURVE;
  });
}

/** A row for each quote, a column for each curve, or a column for each maturity. */
export async function readQuotes(table: Table, options: RoleOptions & { spreadUnit?: RateUnit }): Promise<Quote[]> {
  async function readColumns(columns: string[], place: (column: string, row: number) => Place): Promise<Quote[]> {
    const spreads = await Promise.all(columns.map((column) => readSpreads(table, column, options.spreadUnit)));
    return columns.flatMap((column, at) => spreads[at].map((cell, row) => ({ ...cell, ...place(column, row), row })));
  }
  const findByWords = (role: string, pattern: RegExp): string | undefined =>
    findRole(table, options, role) ?? table.header.find((name) => pattern.test(wordsOf(withoutUnit(name)).join(' ')));
  const maturity = findByWords('maturity', MATURITY_HEADER);
  const spread = findByWords('spread', SPREAD_HEADER);
  const named = await nameColumns(table, options);
  const tenors = table.header.filter((header) => parseTenor(withoutUnit(header)) > 0);
  const [first] = table.header;

  if (maturity === undefined && spread === undefined && tenors.length > 0) {
    const names = await readNames(table, named.length > 0 || tenors.includes(first) ? named : [first]);
    return readColumns(tenors, (tenor, row) => ({
      curve: names[row],
      maturity: parseTenor(withoutUnit(tenor)),
    }));
  }
  if (spread !== undefined || (maturity !== undefined && named.length > 0)) {
    const maturities = await readMaturities(table, requiredRole(table, maturity, 'maturity'));
    const names = await readNames(table, named);
    const column = requiredRole(table, spread, 'spread');
    return readColumns([column], (_, row) => ({ curve: names[row], maturity: maturities[row] }));
  }
  const maturities = await readMaturities(table, maturity ?? first);
  const curves: string[] = [];
  for (const header of table.header.filter((name) => name !== (maturity ?? first) && name !== '')) {
    const cells = (await table.text(header)).filter((cell) => !isMissing(cell));
    // A column of words alone holds remarks.
    if (cells.length === 0 || cells.some((cell) => /\d/.test(cell.normalize('NFKC')))) curves.push(header);
  }
  return readColumns(curves, (curve, row) => ({ curve: withoutUnit(curve), maturity: maturities[row] }));
}
