/** Drops the rows that are not data: footers, totals, repeated headers, and statements of the wrong type. */
import { NO_DAY } from '../../dates.js';
import { InputError } from '../../errors.js';
import { isFootnote, isTotalLabel } from '../../io/cells/text.js';
import { lineOf, type Block } from '../../io/grid.js';
import { raggedError } from '../../io/read-cells.js';
import { count } from '../../wording.js';
import type { Traits } from '../layout/vendors.js';
import { DROPPED, type Records, type TextField } from './records.js';

function isRemark(text: string): boolean {
  return text === '' || /[:：]$/.test(text) || isFootnote(text);
}

/** A row with a date and a firm is data even if it lacks its numbers, and so is one with a firm and numbers. */
function isData({ keys: [key], date }: Records, block: Block, row: number): boolean {
  const firm = key.texts[block.texts[0][row]];
  const cells = block.ragged?.get(row);
  if (block.numbers.length === 0) return cells !== 1 && !isFootnote(firm) && firm !== key.header;
  const hasNumber = block.numbers.some((column) => !Number.isNaN(column[row]));
  const dateId = date && block.texts[date.slot][row];
  if (dateId !== undefined && date?.days[dateId] === NO_DAY) {
    return hasNumber && firm !== '' && !isTotalLabel(firm) && !isTotalLabel(date.texts[dateId]);
  }
  return hasNumber || !(isRemark(firm) || firm === key.header || (cells !== undefined && cells <= 2));
}

/** Refuses a last line that has too few cells and no line end, but starts like data: the file was cut short. */
function refuseTruncated(records: Records): void {
  const { blocks, layout, date, keys } = records;
  const block = blocks[blocks.length - 1];
  const row = block.rows - 1;
  if ((block.ragged?.get(row) ?? Infinity) >= layout.width) return;
  const firm = keys[0].texts[block.texts[0][row]];
  const isFirmCut =
    layout.keys.length > 0 && firm !== '' && row > 0 && keys[0].texts[block.texts[0][row - 1]].startsWith(firm);
  const isDateBegun = date !== undefined && /^\d/.test(date.texts[block.texts[date.slot][row]]);
  if (isFirmCut || (isDateBegun && !isRemark(firm)) || isData(records, block, row)) {
    throw raggedError(layout.grid, { blocks, endsAbruptly: true }, layout.width, block, row);
  }
}

export function dropNonData(records: Records, endsAbruptly?: boolean): void {
  const { blocks, keys, date, layout, blockLayouts } = records;
  if (blocks.length === 0)
    throw new InputError(`${layout.grid.name} has a header but no rows. Check the export that wrote it.`, 'no-data');
  if (endsAbruptly) refuseTruncated(records);
  const isSuspect = keys[0].texts.map((text) => isRemark(text) || text === keys[0].header);
  // Nearly every large file ends here, without a look at its rows.
  const isClean = !isSuspect.includes(true) && !date?.days.includes(NO_DAY);
  const lines = new Set<string>();
  for (const [at, block] of blocks.entries()) {
    const { texts, ragged } = block;
    if (isClean && !ragged) continue;
    for (let row = 0; row < block.rows; row++) {
      const isOdd = isSuspect[texts[0][row]] || date?.days[texts[date.slot][row]] === NO_DAY || ragged?.has(row);
      if (!isOdd || isData(records, block, row)) continue;
      texts[0][row] = DROPPED;
      records.isComplete = false;
      lines.add(`${blockLayouts?.[at].grid.name} ${lineOf(block, row)}`);
    }
  }
  const skipped = lines.size + (layout.frame.firstRow - 1) * new Set(blockLayouts ?? [layout]).size;
  if (skipped > 0) records.remarks.push(`${count(skipped, 'title, label or footer row')} skipped`);
  if (blocks.every(({ rows, ragged }) => ragged?.size === rows)) {
    throw raggedError(layout.grid, { blocks, endsAbruptly }, layout.width, blocks[0], 0);
  }
}

/** Drops the rows that a vendor's filter rejects. If it accepts none, the user chose those rows, and all are kept. */
export function dropFiltered(
  records: Records,
  { header, slot, texts }: TextField,
  { keep = [], isPreference }: Traits,
): void {
  const isWanted = texts.map((text) => keep.includes(text.toUpperCase()));
  if (!isWanted.includes(true)) return;
  const isKept = isWanted.map((wanted, id) => wanted || texts[id] === '');
  const firms = records.keys[0].texts;
  const served = new Set<string>();
  for (const block of isPreference ? records.blocks : []) {
    block.texts[slot].forEach((id, row) => {
      if (isWanted[id]) served.add(firms[block.texts[0][row]]);
    });
  }
  let dropped = 0;
  for (const block of records.blocks) {
    for (let row = 0; row < block.rows; row++) {
      if (isKept[block.texts[slot][row]] || block.texts[0][row] === DROPPED) continue;
      if (isPreference && !served.has(firms[block.texts[0][row]])) continue;
      block.texts[0][row] = DROPPED;
      records.isComplete = false;
      dropped++;
    }
  }
  if (dropped > 0) records.remarks.push(`${count(dropped, 'row')} skipped whose ${header} is not ${keep.join(' or ')}`);
}
