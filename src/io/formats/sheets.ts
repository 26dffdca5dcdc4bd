/** Chooses the sheet of a workbook, and explains why a grid may lack the expected columns. */
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { listSome, present } from '../../wording.js';
import type { Grid } from '../grid.js';
import { findFrame, holdsTable, isValue } from '../header-row.js';
import { LIMITS } from '../limits.js';

/** Hints to append to an error about missing columns: the header may be too low, or the sheet or encoding wrong. */
export function otherCauses(grid: Grid): string {
  const { format, otherSheets = [], head, isKeyed, isEncodingGuessed } = grid;
  const isHeadless =
    !isKeyed && head.length >= LIMITS.headRows && (!holdsTable(grid) || findFrame(grid).header.some(isValue));
  return present([
    isHeadless &&
      ` The header and a row under it must lie within the first ${LIMITS.headRows} rows, which is the limit.`,
    otherSheets.length > 0 && ` That is ${format}; ${option('sheet')} can choose ${listSome(otherSheets, 20)}.`,
    isEncodingGuessed && ` It was taken for ${format}; if its letters look wrong, give ${option('encoding')}.`,
  ]).join('');
}

export function withOtherCauses(error: unknown, grid: Grid): unknown {
  return error instanceof InputError
    ? new InputError(error.message + otherCauses(grid), error.code, error.option)
    : error;
}

/** Chooses the one sheet that `interpret` accepts, and throws if there are several. Other formats have one sheet. */
export function chooseSheet<Result>(sheets: Grid[], interpret: (grid: Grid) => Result): Result {
  const grids = sheets.filter(({ head }) => head[0]?.cells.length > 0);
  if (grids.length === 0)
    throw new InputError(`${sheets[0].name} is empty. Check the export that wrote it.`, 'no-data');
  const interpreted = new Map<Grid, Result>();
  let refusal: unknown;
  for (const grid of grids.toSorted((a, b) => b.head.length - a.head.length)) {
    try {
      interpreted.set(grid, interpret(grid));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusal ??= withOtherCauses(error, grid);
    }
  }
  if (interpreted.size === 0) throw refusal;
  if (interpreted.size === 1) return [...interpreted.values()][0];
  // A sheet of notes is a table too, but has no numbers.
  const withNumbers = [...interpreted].filter(([{ head }]) =>
    head.some(({ cells }) => cells.length > 1 && cells.some((cell) => Number(cell.replace('%', '')))),
  );
  if (withNumbers.length === 1) return withNumbers[0][1];
  const candidates = withNumbers.length > 0 ? withNumbers : [...interpreted];
  const titles = candidates.map(([{ format }]) => format.replace('xlsx ', '')).join(', ');
  throw new InputError(
    `${grids[0].name} has several tables (${titles}). Choose with ${option('sheet')}, or as FILE.xlsx#SHEET.`,
    'missing-option',
    'sheet',
  );
}
