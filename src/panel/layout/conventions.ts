/** The units and vendors' conventions that a file's titles, other columns and first cells show. */
import { InputError } from '../../errors.js';
import { parseNumber } from '../../io/cells/numbers.js';
import { headerKey } from '../../io/header-key.js';
import { mostly, type Frame } from '../../io/header-row.js';
import { option } from '../../option-names.js';
import { quote } from '../../wording.js';
import { isStatementRole } from '../default-point.js';
import { RATE_UNITS } from '../options.js';
import { sample, withRole, type FileColumn, type Sheet } from './header-columns.js';
import { isKnownHeader, isRatio, isValueRole, unitSuits } from './headers.js';
import { namesDollars, periodsInYear, unitOfCell, unitOfTitle } from './units.js';

/** A firm may have no borrowings and no long liabilities, but it always has current ones. */
const MAY_BE_NONE = /_debt$|^noncurrent/;
/**
 * A column that never exceeds this may hold decimals, though its vendor uses per cent. True rates in per cent can be as
 * low, but they have only two decimal places.
 */
const LARGEST_DECIMAL = { rate: 0.25, equity_vol: 2 };
const FRED_SERIES = /^[A-Z][A-Z0-9_]+$/;

/** A row of units overrules the vendor's usual unit. A title's unit applies only if the column has no other. */
export function applyLabelledUnits({ grid, frame, columns }: Sheet): void {
  const labels = grid.head.slice(frame.headerRow + 1, frame.firstRow);
  const titles = grid.head.slice(0, frame.headerRow).flatMap(({ cells }) => cells.slice(0, 8));
  const withUnits = titles.filter((title) => unitOfTitle(title) !== undefined);
  const titleUnit = unitOfTitle(withUnits[0] ?? '');
  for (const column of columns) {
    const { role = 'other', index, firm } = column;
    if (!isValueRole(role)) continue;
    const below = labels.map(({ cells }) => cells[index] ?? '');
    // A cell that names the column's firm is not a unit, though K and M are both.
    const units = below.filter((cell) => cell !== firm).map(unitOfCell);
    const labelled = units.find((unit) => unit !== undefined && unitSuits(unit, role));
    const isMoney = role !== 'price' && role !== 'shares' && unitSuits(titleUnit, role);
    column.isInDollars = [...withUnits, column.header, ...below].some(namesDollars);
    if (labelled !== undefined) column.isUnitAssumed = false;
    column.unit = labelled ?? column.unit ?? (isMoney ? titleUnit : undefined);
  }
}

/** FRED has more yields than a table could list, and all are in per cent. Its older files head their dates DATE. */
function readAsFred({ header }: Frame, column: FileColumn): void {
  const series = header[column.index];
  const isUnlisted = FRED_SERIES.test(series) && !isKnownHeader(series);
  if (header[0] === 'observation_date' || (header[0] === 'DATE' && isUnlisted)) column.isFred = true;
  if (header[0] !== 'observation_date' || !isUnlisted) return;
  column.header = series;
  if (column.unit === undefined) Object.assign(column, { unit: RATE_UNITS.percent, isUnitAssumed: true });
}

/**
 * Completes the traits of the columns that are read. Items of one statement share its unit. `isPrinted` means that the
 * file has a row for each item and a column for each period, like a printed statement, whose income is the period's.
 */
export function inferTraits(sheet: Sheet, selected: readonly FileColumn[], isPrinted: boolean): void {
  const items = selected.filter(({ role }) => role && isStatementRole(role));
  const unit = items.find((item) => item.unit !== undefined)?.unit;
  const isByPeriod = isPrinted || sheet.columns.some(({ reportsByPeriod }) => reportsByPeriod);
  const omitsZeros = sheet.columns.some((column) => column.omitsZeros);
  for (const item of items) {
    if (omitsZeros && (item.isBorrowing || MAY_BE_NONE.test(item.role ?? ''))) item.isZeroIfBlank = true;
    if (item.isOptional) item.unit ??= unit;
    if (item.role === 'net_income') item.incomeSpan ??= isByPeriod ? 'period' : 'year';
  }
  for (const column of selected) {
    if (column.role === 'rate') readAsFred(sheet.frame, column);
    if (isRatio(column.role)) column.hasPercentSigns = sample(sheet, column).some((cell) => cell.includes('%'));
  }
}

function refuseOtherPeriods({ grid, frame }: Sheet, { role, header }: FileColumn): void {
  if (role === 'maturity' && periodsInYear(header) > 1) {
    throw new InputError(`${grid.name}: ${quote(header)} is not in years. Convert it.`, 'invalid-value');
  }
  if (role !== 'rate' || headerKey(header) !== 'rf' || !frame.header.some((name) => headerKey(name) === 'mktrf'))
    return;
  throw new InputError(
    `${grid.name} holds Fama-French factors, whose ${header} is the return of a day or a month, not a yearly rate. ` +
      `Give ${option('rate')} yields such as FRED's DGS1, or annualise the column and call it rate.`,
    'invalid-value',
    'rate',
  );
}

/** A column may keep its vendor's name after its owner has divided it by 100. */
function refuseDivided(sheet: Sheet, column: FileColumn): void {
  const { header, role, unit, isUnitAssumed } = column;
  if (!isUnitAssumed || unit !== RATE_UNITS.percent || (role !== 'rate' && role !== 'equity_vol')) return;
  const cells = sample(sheet, column, Infinity).filter((cell) => !cell.includes('%'));
  const values = cells.flatMap((cell) => parseNumber(cell)?.value ?? []);
  const telling = values.find((value) => role !== 'rate' || Math.abs(100 * value - Math.round(100 * value)) > 1e-4);
  if (telling === undefined || values.some((value) => Math.abs(value) > LARGEST_DECIMAL[role])) return;
  const cause = `${sheet.grid.name}: ${header} is usually in per cent, but values such as ${telling} look like decimals`;
  if (role !== 'rate') throw new InputError(`${cause}. Put (decimal) or (%) in the header.`, 'missing-option');
  const cure = `Add ${option('rateUnit', 'decimal')}, or ${option('rateUnit', 'percent')} if it is ${telling}%`;
  throw new InputError(`${cause}. ${cure}.`, 'missing-option', 'rateUnit');
}

/** By default yfinance overwrites Close with the price less later dividends, and leaves out Adj Close. */
function priceWarnings(sheet: Sheet, selected: readonly FileColumn[]): string[] {
  const { header, firstRow } = sheet.frame;
  const price = withRole(selected, 'price').find(({ isOptional }) => !isOptional);
  if (!price) return [];
  const keys = sheet.columns.map((column) => headerKey(column.header));
  const cure = 'so past market capitalisations are too low';
  if (/^adj/i.test(price.header)) return [`${price.header} is adjusted for dividends, ${cure}. Take the traded price`];
  if (headerKey(price.header) !== 'close' || keys.some((key) => key.startsWith('adj'))) return [];
  const hasLongDecimals = mostly(sample(sheet, price), (cell) => /\.\d{6}/.test(cell));
  const isYfinance = keys.includes('stocksplits') || (/^(?:Price|Ticker)$/.test(header[0]) && firstRow > 1);
  if (!isYfinance && !(hasLongDecimals && keys.includes('high') && keys.includes('volume'))) return [];
  const doubt = `If it is from yfinance, it is adjusted for dividends, ${cure}`;
  return [`Close has no Adj Close beside it. ${doubt}. Download with auto_adjust=False`];
}

/** Refuses selected columns that do not hold what their headers suggest, and returns warnings for doubtful ones. */
export function checkColumns(sheet: Sheet, selected: readonly FileColumn[]): string[] {
  for (const column of selected) {
    refuseOtherPeriods(sheet, column);
    refuseDivided(sheet, column);
  }
  return priceWarnings(sheet, selected);
}
