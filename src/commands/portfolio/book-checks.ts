/** Checks for rows of a book that are not loans, and for other mistakes that no single cell shows. */
import { InputError } from '../../errors.js';
import { isMistyped } from '../../panel/layout/stated-units.js';
import { isPresent, sum } from '../../core/stats/samples.js';
import { isMissing } from '../../io/cells/text.js';
import type { Table } from '../../io/table.js';
import { count, listSome, quote } from '../../wording.js';

export const CURRENCY_HEADERS = ['currency', 'ccy'];
/** A total that was typed may be rounded. */
const TOTAL_TOLERANCE = 0.01;
/** Total is also a firm's name, so these words mark a total only where the exposure equals a sum of other rows. */
const TOTAL_WORD = /\b(?:(?:sub-?)?totals?|sum|summe|gesamt|portfolio)\b|[合总總小][计計]/i;
/** Loans longer than this are rarer than maturities in months. */
const LONGEST_USUAL_YEARS = 11;

export function loanError(where: string, firm: string, fault: string): InputError {
  return new InputError(`${where}, firm ${quote(firm)}: ${fault}`, 'invalid-obligor');
}

function isNear(value: number, total: number): boolean {
  return Math.abs(value - total) <= TOTAL_TOLERANCE * total;
}

/**
 * Checks the first and last rows that the reader left out as labels or totals, because in a book they could be loans.
 */
export function checkLeftOut(table: Table, exposure: string, total: number): string[] {
  return table.parts.flatMap((part) =>
    part.leftOut(exposure).flatMap(({ where, label, value, text }) => {
      if (label === '') return [];
      if (isMistyped(text))
        throw loanError(where, label, `${exposure} is ${quote(text)}, which is not a number. Correct the row.`);
      if (table.parts.length === 1 && isPresent(value) && !isNear(value, total)) {
        const cure = 'Remove it if it is a total, or move it up if it is a firm.';
        const message = `${where}: ${quote(label)} has ${value}, but the rows above add up to ${total}. ${cure}`;
        throw new InputError(message, 'invalid-obligor');
      }
      return `${where}: ${quote(label)} is taken for a label or a total, and is left out.`;
    }),
  );
}

/**
 * The reader also leaves out a first or last row without any number. If it names a scored firm, it is a loan and is
 * refused.
 */
export function checkNoFirmLeftOut(table: Table, firmColumn: string, findScored: (firm: string) => unknown): void {
  for (const { where, label, text } of table.parts.flatMap((part) => part.leftOut(firmColumn))) {
    const firm = text || (table.header[0] === firmColumn ? label : '');
    if (TOTAL_WORD.test(firm) || findScored(firm) === undefined) continue;
    throw loanError(where, firm, 'the row has no exposure. Complete or remove it.');
  }
}

/** A total above the loans, or a subtotal among them, would count them twice. */
export function checkNoTotals(table: Table, firms: readonly string[], exposures: Float64Array): void {
  const labelled = new Set([...firms.keys()].filter((row) => TOTAL_WORD.test(firms[row])));
  const ofLoans = sum(exposures.map((exposure, row) => (labelled.has(row) ? 0 : exposure)));
  let start = 0;
  for (const row of labelled) {
    const above = exposures.subarray(start, row);
    const isSubtotal = isNear(exposures[row], sum(above)) && (above.length > 1 || /sub/i.test(firms[row]));
    if (exposures[row] > 0 && (isSubtotal || (firms.length > 2 && isNear(exposures[row], ofLoans)))) {
      const cure = 'Remove it if it is a total, or rename it if it is a firm.';
      const message = `${table.where(row)}: ${quote(firms[row])} has ${exposures[row]}, which is the sum of other rows. ${cure}`;
      throw new InputError(message, 'invalid-obligor');
    }
    start = row + 1;
  }
}

export function noteLongMaturities(maturities: Float64Array): string[] {
  const given = maturities.filter(isPresent);
  const long = given.filter((years) => years > LONGEST_USUAL_YEARS).length;
  if (2 * long <= given.length) return [];
  const cure = 'If those are months, call the column maturity (months).';
  return [`The maturity is over ${LONGEST_USUAL_YEARS} years on ${count(long, 'row')}. ${cure}`];
}

/** Warns of several currencies or dates, because exposures are added up regardless of either. */
export async function noteUnlikeRows(table: Table): Promise<string[]> {
  const notes: string[] = [];
  for (const [names, cure] of [
    [CURRENCY_HEADERS, 'Give them in one currency.'],
    [['date', 'as_of', 'reporting_date'], 'If it is a history of the book, give one date.'],
  ] as const) {
    const header = table.find(...names);
    const values = header === undefined ? [] : (await table.coded(header)).texts.filter((text) => !isMissing(text));
    if (values.length > 1) notes.push(`The exposures are added up across ${header} ${listSome(values, 3)}. ${cure}`);
  }
  return notes;
}
