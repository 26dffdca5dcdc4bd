/** Finds the columns that the user carries into the scores. */
import { parseNumber } from '../../io/cells/numbers.js';
import { headerKey } from '../../io/header-key.js';
import { sampleColumn } from '../../io/header-row.js';
import { oncePer } from '../../remember.js';
import { hasValues, type FileColumn, type Sheet } from './header-columns.js';
import type { Group } from './shapes.js';
import type { Role } from './vendors.js';

export function keptRole(name: string): Role {
  return `kept ${name}`;
}

/**
 * Measures are scanned as numbers. Small whole numbers may be codes, among which a word can come at any time, so they
 * are scanned as text, as are identifiers with leading zeros or more digits than a number holds.
 */
function holdsMeasures({ grid, frame }: Sheet, { index, role }: FileColumn): boolean {
  const cells = sampleColumn(grid, frame, index, Infinity);
  const isNumber = (cell: string): boolean => parseNumber(cell) !== undefined && !/^0\d|^\d{16}/.test(cell);
  return role !== 'firm' && cells.every(isNumber) && cells.some((cell) => !/^-?\d{1,6}(?:\.0)?$/.test(cell));
}

/** The column of this name in each group. Its cells are kept as they stand, whatever unit the header states. */
export function findKept(
  sheet: Sheet,
  groups: Group[],
  read: Set<FileColumn>,
  name: string,
): (FileColumn | undefined)[] {
  const found = groups.map(
    ({ columns }) =>
      columns.find(({ header }) => header === name) ??
      columns.find(({ header }) => headerKey(header) === headerKey(name)),
  );
  const first = found.find(Boolean);
  const isNumeric = first && (read.has(first) ? hasValues(first) : holdsMeasures(sheet, first));
  const copyOf = oncePer((column: FileColumn): FileColumn => {
    const { index, header, constant } = column;
    const shared = read.has(column) ? { sameAs: column, unit: column.unit } : {};
    return { index, header, constant, role: keptRole(name), rank: 0, isOptional: true, isNumeric, ...shared };
  });
  return found.map((column) => column && copyOf(column));
}
