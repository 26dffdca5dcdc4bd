/** The columns of a small typed table, whose headers or second row may state a unit. */
import { wordsOf } from '../../io/header-key.js';
import type { Table } from '../../io/table.js';
import { remembered } from '../../remember.js';
import { isUnitWord, trailingUnit, unitOfCell } from './units.js';

/** Whether the header is one of `names`, which are in the form of `headerKey`, with nothing after it but a unit. */
export function isNameWithUnit(header: string, names: readonly string[]): boolean {
  const words = wordsOf(header);
  return words.some(
    (_, at) => names.includes(words.slice(0, at + 1).join('')) && words.slice(at + 1).every(isUnitWord),
  );
}

const VALUE_HEADERS = ['value', 'val', 'amount', 'numericvalue', '金额', '金額', '数值', '數值', '值'];

/** Whether the header says only that its column holds figures, and neither of what nor whose. */
export const isValueHeader = remembered((header: string) => isNameWithUnit(header, VALUE_HEADERS));

/** For each row, the power of ten that its header states, or else a row of units under that header. */
export function statedUnits(table: Table, header: string): (number | undefined)[] {
  const parts = table.parts.map((part) => {
    const below = part.leftOut(header).flatMap(({ text }) => unitOfCell(text) ?? []);
    return new Array<number | undefined>(part.rowCount).fill(trailingUnit(wordsOf(header)) ?? below[0]);
  });
  // On a long table, flatMap takes many times as long.
  return parts[0].concat(...parts.slice(1));
}

/** Whether a cell of a skipped label row starts like a number, and so is more likely a mistyped value. */
export function isMistyped(text: string): boolean {
  return /^[-−+($€£¥]*[.,]?\d/.test(text) && unitOfCell(text) === undefined;
}
