/** Turns the tables that have their fields down the side, so that each field is a column. */
import { rowGrid } from '../../tables/formats/values.js';
import type { Grid } from '../../tables/grid.js';
import { parseNumber } from '../../tables/cells/numbers.js';
import { isMissing } from '../../tables/cells/text.js';
import type { Frame } from '../../tables/header-row.js';
import { LIMITS } from '../../tables/limits.js';
import { hasDatesAcross } from './header-columns.js';
import { isKnownHeader, isValueRole, recognise } from './headers.js';
import { TICKER } from './shapes.js';
import type { Role } from './vendors.js';

export interface Turned {
  grid: Grid;
  /** What a printed statement has above its items, which is often the firm. */
  corner?: string;
}

function isItem([label]: string[]): boolean {
  return !TICKER.test(label) && isValueRole(recognise(label)?.role ?? 'other');
}

/** `rows[0]` becomes the first column, under `heading`. */
function turn(grid: Grid, titles: string[], rows: string[][], heading: string): Grid {
  const turned = rows[0].map((_, index) => rows.map((cells) => cells[index]));
  turned[0][0] = heading;
  const { name, favoursPoint } = grid;
  const format = `${grid.format}, on its side`;
  return rowGrid({ name, format, lineWord: 'record', favoursPoint }, [...titles.map((title) => [title]), ...turned]);
}

/** Firms across the top and no dates: under them one row of values, or a row for each item. */
function undatedRows(header: string[], below: string[][], impliedRole: Role): string[][] | undefined {
  const filled = below.filter((cells) => !cells.every(isMissing));
  const isLabelled = filled.length > 0 && filled.every(isItem);
  const firms = header.slice(Number(isLabelled));
  const isFirm = (text: string): boolean => text !== '' && (!isKnownHeader(text) || TICKER.test(text));
  if (firms.length < 2 || !firms.every(isFirm)) return undefined;
  if (isLabelled) return [header, ...filled];
  if (firms.every(isKnownHeader)) return undefined;
  const isAmount = (cell: string): boolean => isMissing(cell) || parseNumber(cell) !== undefined;
  if (filled.length !== 1 || !filled[0].every(isAmount)) return undefined;
  return [
    ['', ...header],
    [impliedRole, ...filled[0]],
  ];
}

/** `impliedRole` is given for a file that may be undated. */
export function turnSideways(grid: Grid, { headerRow, header }: Frame, impliedRole?: Role): Turned | undefined {
  if (grid.head.length >= LIMITS.headRows) return undefined;
  const below = grid.head.slice(headerRow + 1).map(({ cells }) => cells);
  const titles = grid.head.slice(0, headerRow).map(({ cells }) => cells[0]);
  if (hasDatesAcross(header, 1) && below.some(isItem)) {
    const [corner] = header;
    return { grid: turn(grid, [...titles, corner].filter(Boolean), [header, ...below], 'period end'), corner };
  }
  const rows = impliedRole && undatedRows(header, below, impliedRole);
  return rows && { grid: turn(grid, titles, rows, 'firm') };
}
