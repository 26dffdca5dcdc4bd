/** Transposes a table that has a row for each field, so that each field becomes a column. */
import { toCalendar } from '../../dates.js';
import { parseDates } from '../../io/cells/dates.js';
import { rowGrid } from '../../io/formats/values.js';
import type { Grid } from '../../io/grid.js';
import { parseNumber } from '../../io/cells/numbers.js';
import { isMissing } from '../../io/cells/text.js';
import type { Frame } from '../../io/header-row.js';
import { LIMITS } from '../../io/limits.js';
import { hasDatesAcross } from './header-columns.js';
import { isKnownHeader, isValueRole, recognise } from './headers.js';
import { TICKER } from './shapes.js';
import type { Role } from './vendors.js';

export interface Transposed {
  grid: Grid;
  /** A printed statement's corner cell and first title, either of which is often the firm. */
  captions?: string[];
}

function isItem([label = '']: string[]): boolean {
  return !TICKER.test(label) && isValueRole(recognise(label)?.role);
}

/** `rows[0]` becomes the first column, under `heading`. */
function transpose(grid: Grid, titles: string[], rows: string[][], heading: string): Grid {
  const transposed = rows[0].map((_, index) => rows.map((cells) => cells[index]));
  transposed[0][0] = heading;
  const { name, favoursPoint } = grid;
  const format = `${grid.format}, on its side`;
  const above = titles.map((title) => [title]);
  return rowGrid({ name, format, lineWord: 'record', favoursPoint }, [...above, ...transposed]);
}

/** Recognises an undated table with firms across the top, over one row of values or a row for each item. */
function undatedRows(header: string[], below: string[][], impliedRole: Role): string[][] | undefined {
  const filled = below.filter((cells) => !cells.every(isMissing));
  const isLabelled = filled.length > 0 && filled.every(isItem);
  const isIndexed = header[0] === '';
  const firms = header.slice(Number(isLabelled || isIndexed));
  const isFirm = (text: string): boolean => text !== '' && (!isKnownHeader(text) || TICKER.test(text));
  if (firms.length < 2 || !firms.every(isFirm)) return undefined;
  if (isLabelled) return [header, ...filled];
  if (firms.every(isKnownHeader)) return undefined;
  if (filled.length !== 1 || !filled[0].every(isAmount)) return undefined;
  const amounts = [impliedRole, ...filled[0].slice(Number(isIndexed))];
  return [['', ...firms], amounts];
}

function isAmount(cell: string): boolean {
  return isMissing(cell) || parseNumber(cell) !== undefined;
}

function hasYearsAcross([, ...cells]: string[]): boolean {
  const isNext = (cell: string, at: number): boolean =>
    at === 0 || Math.abs(Number(cell) - Number(cells[at - 1])) === 1;
  return cells.length > 1 && cells.every((cell, at) => /^(?:19|20)\d\d$/.test(cell) && isNext(cell, at));
}

/** Whether the header holds months' ends as Excel's serial numbers. */
function hasSerialsAcross([, ...cells]: string[]): boolean {
  const isMonthEnd = (cell: string): boolean => toCalendar(parseDates([cell], '').days[0] + 1).dayOfMonth === 1;
  return cells.length > 1 && cells.every((cell) => /^[34]\d{4}$/.test(cell) && isMonthEnd(cell));
}

/** `impliedRole` is given for a file that may be undated. */
export function transposeIfSideways(grid: Grid, frame: Frame, impliedRole?: Role): Transposed | undefined {
  if (grid.head.length >= LIMITS.headRows) return undefined;
  const rows = grid.head.map(({ cells }) => cells.slice(0, cells.findLastIndex(Boolean) + 1));
  const titlesAbove = (row: number): string[] => rows.slice(0, row).map(([title]) => title);
  const firstItem = rows.findIndex((cells) => cells.length > 1 && isItem(cells) && cells.slice(1).every(isAmount));
  const isPeriods = (cells: string[]): boolean =>
    hasDatesAcross(cells, 1) || hasYearsAcross(cells) || hasSerialsAcross(cells);
  const isHeader = isPeriods(frame.header) && rows.slice(frame.headerRow + 1).some(isItem);
  const top = isHeader ? frame.headerRow : rows.findLastIndex((cells, at) => at < firstItem && isPeriods(cells));
  if (top >= 0) {
    const [corner] = rows[top];
    const titles = [...titlesAbove(top), corner].filter(Boolean);
    return { grid: transpose(grid, titles, rows.slice(top), 'period end'), captions: [corner, rows[0][0]] };
  }
  const undated = impliedRole && undatedRows(frame.header, rows.slice(frame.headerRow + 1), impliedRole);
  return undated && { grid: transpose(grid, titlesAbove(frame.headerRow), undated, 'firm') };
}
