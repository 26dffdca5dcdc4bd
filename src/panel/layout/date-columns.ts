/** Finds the dates where no header plainly says "date", and dates that are spread over a year's and a month's columns. */
import { NO_DAY, toCalendar } from '../../dates.js';
import { isPlainlyDate, monthsOfPart, parseDates } from '../../io/cells/dates.js';
import { headerKey, wordsOf } from '../../io/header-key.js';
import { mostly, type Frame } from '../../io/header-row.js';
import { option } from '../../option-names.js';
import { hasDatesAcross, isDateColumn, sample, withRole, type FileColumn, type Sheet } from './header-columns.js';

/** The header of the date column in wide sheets from Datastream, yfinance and pandas. */
const CORNER = /^(?:|name|code|ticker|price|field)$/i;
/** Datastream's years, and its dates where a sheet has lost their format. */
const BARE_DATE = /^(?:(?:19|20)\d\d|[2-5]\d{4})$/;
/** Excel's serial numbers for the days from 1982 to 2036. */
const EXCEL_DAY = /^[34]\d{4}$/;
const OPEN = /\bopen(?:ing)?\b|[开開][盘盤]|始値|^시가$|eröffnung|ouverture|apertura|abertura/;
const CLOSE = /\b(?:close|closing|last|price)\b|收[盘盤]|終値|종가|schluss|zuletzt|clôture|cierre|último|fechamento/;
const STAMP = /^(?:month|quarter|period)$/i;
const PARTS = {
  year: /^(?:year|yr|calendaryear|jahr|年|年份|年度|(?:f|fiscal)yearq?|fy)$/,
  quarter: /^(?:quarter|qtr|q|quartal|季|季度|fqtr|fiscalquarter|fiscalperiod|period)$/,
  month: /^(?:month|mon|mth|monat|月|月份|period)$/,
  day: /^(?:day|tag|日)$/,
};
/** With this many dates for one firm, rows are a history and not a list of its bonds or scenarios. */
const LEAST_HISTORY = 10;

/** 2024-01-31 or 20240131, in folders too; 31-01-2024 or 01312024; and 31JAN2024. */
const DATE_IN_NAME =
  /(?<!\d)(?:((?:19|20)\d\d)[-_./]?(0[1-9]|1[0-2])[-_./]?([0-3]\d)|([0-3]\d)[-_.]?([0-3]\d|[a-z]{3})[-_.]?((?:19|20)\d\d))(?!\d)/gi;

/** Whether the header alone shows that the column dates the rows, as `month` and `day` do not. */
export function isPlainDateColumn(column: FileColumn): boolean {
  return isDateColumn(column) && !Object.values(PARTS).some((part) => part.test(headerKey(column.header)));
}

/** A year makes the date, with any quarter, month or day, unless another column holds whole dates. */
function findParts(sheet: Sheet): string[] {
  const { columns } = sheet;
  const find = (part: keyof typeof PARTS, fits: (cell: string) => boolean): FileColumn | undefined =>
    columns.find((column) => PARTS[part].test(headerKey(column.header)) && mostly(sample(sheet, column), fits));
  const year = find('year', (cell) => /^(?:19|20)\d\d(?:\.0)?$/.test(cell));
  // Under a header as vague as "period", only letters tell a quarter from a month.
  const [month, quarter] = (['month', 'quarter'] as const).map((part) => {
    const column = find(part, (cell) => monthsOfPart(cell, part) !== undefined);
    return column && headerKey(column.header) === 'period' && sample(sheet, column).every(Number) ? undefined : column;
  });
  const day = month && find('day', (cell) => /^\d\d?(?:\.0)?$/.test(cell));
  const parts = [year, month, quarter, day];
  if (!year || columns.some((column) => isDateColumn(column) && !parts.includes(column))) return [];
  for (const part of parts) if (part) part.role = 'other';
  const finest = day ?? month ?? quarter ?? year;
  if (finest !== year) year.role = 'year';
  if (day) month.role = 'month';
  Object.assign(finest, { role: 'date', datePart: finest === quarter ? 'quarter' : undefined });
  return /^f/i.test(year.header) ? [`${year.header} is taken for a calendar year. If it is not, give dates`] : [];
}

function isHistory({ grid, frame, columns }: Sheet, dates: FileColumn): boolean {
  const [firm] = withRole(columns, 'firm');
  const rows = grid.head.slice(frame.firstRow).map(({ cells }) => cells);
  const own = rows.filter((cells) => firm?.index >= 0 && cells[firm.index] === rows[0][firm.index]);
  return own.length >= LEAST_HISTORY && new Set(own.map((cells) => cells[dates.index])).size === own.length;
}

/** If the column `stamp` only repeats each month or quarter, finds the column that holds the days within it. */
function finerThan(sheet: Sheet, stamp: FileColumn, found: readonly FileColumn[]): FileColumn | undefined {
  const distinct = (column: FileColumn): number => new Set(sample(sheet, column, Infinity)).size;
  const finer = found.filter((column) => !sample(sheet, column).some(Number) && distinct(column) > 2 * distinct(stamp));
  if (finer.length !== 1) return undefined;
  // The days on which statements were filed are finer too, but lie after their period.
  const [stamps, days] = [stamp, finer[0]].map(
    (column) => parseDates(sample(sheet, column), column.header, { timeZone: 'UTC' }, 'dmy').days,
  );
  const quarterOf = (day: number): string => `${toCalendar(day).year} ${Math.ceil(toCalendar(day).month / 3)}`;
  const isWithin = stamps[0] !== NO_DAY && stamps.every((day, at) => quarterOf(day) === quarterOf(days[at]));
  return isWithin ? finer[0] : undefined;
}

/** Eight-digit amounts can look like dates. So of several candidates, only the first column or a finer one is taken. */
function chooseAmong(sheet: Sheet, found: readonly FileColumn[]): FileColumn | undefined {
  if (found.length === 1) return found[0];
  return found[0]?.index === 0 ? (finerThan(sheet, found[0], found) ?? found[0]) : undefined;
}

export function hasBars({ header }: Frame): boolean {
  const titles = header.map((title) => wordsOf(title).join(' '));
  return [OPEN, CLOSE].every((pattern) => titles.some((title) => pattern.test(title)));
}

/** Whether the days are periods' ends: most end a quarter, and no other date column precedes them on every row. */
export function arePeriodEnds(days: ArrayLike<number>, otherDates: readonly ArrayLike<number>[]): boolean {
  const rows = Array.from(days, (_, row) => row).filter((row) => !Number.isNaN(days[row]));
  const endsQuarter = (row: number): boolean => {
    const { month, dayOfMonth } = toCalendar(days[row] + 1);
    return dayOfMonth === 1 && month % 3 === 1;
  };
  const isLater = (other: ArrayLike<number>): boolean => rows.every((row) => days[row] > other[row]);
  return 2 * rows.filter(endsQuarter).length > rows.length && !otherDates.some(isLater);
}

/** A column that is named as the day of publication, but holds the periods' ends. */
function misnamedEnd({ grid, frame, columns }: Sheet): FileColumn | undefined {
  const rows = grid.head.slice(frame.firstRow);
  const daysOf = ({ index }: FileColumn): number[] =>
    rows.map(({ cells: { [index]: cell = '' } }) => {
      // No quarter ends on a day that could be a month, so the order does not matter.
      const [day] = isPlainlyDate(cell) || EXCEL_DAY.test(cell) ? parseDates([cell], '', {}, 'dmy').days : [NO_DAY];
      return day === NO_DAY ? NaN : day;
    });
  const others = columns.filter((column) =>
    column.role ? isDateColumn(column) : isPlainlyDate(rows[0]?.cells[column.index] ?? ''),
  );
  return withRole(columns, 'report_date').find(
    (column) => !column.namedAs && arePeriodEnds(daysOf(column), others.map(daysOf)),
  );
}

/**
 * Finds the period's end under a misleading header: End Date with no start date beside it, or Report Date beside
 * another date of publication.
 */
export function findPeriodEnd(sheet: Sheet): void {
  const { columns } = sheet;
  const isDated = columns.some((column) => isDateColumn(column) || column.role === 'equity_vol');
  const misnamed = misnamedEnd(sheet);
  const isAmbiguous = withRole(columns, 'report_date').length > 1;
  if (misnamed) misnamed.role = 'other';
  if (isDated || columns.some(({ role }) => role === 'link_start')) return;
  const called = (key: string): FileColumn | undefined =>
    columns.find(({ header, namedAs }) => headerKey(header) === key && !namedAs);
  const reportDate = called('reportdate');
  const end = called('enddate') ?? (called('filed') && called('end')) ?? ((isAmbiguous && reportDate) || misnamed);
  if (end) end.role = 'period_end';
  // This pair of headers is SimFin's.
  if (called('publishdate') && end && end === reportDate) end.omitsZeros = true;
}

/** Gives the role `date` to a column, if one should have it. Returns warnings for the user. */
export function findDates(sheet: Sheet, areStatements: boolean = false): string[] {
  const { columns } = sheet;
  const isSnapshot = columns.some(({ role }) => role === 'equity_vol');
  // A year may be fiscal and run ahead of the calendar, so statements that have report dates go by those alone.
  const isDatedOtherwise = isSnapshot || (areStatements && columns.some(({ role }) => role === 'report_date'));
  const mayHaveParts = !isDatedOtherwise || columns.some(isDateColumn);
  const isCorner = ({ index, header }: FileColumn): boolean => index === 0 && CORNER.test(header);
  const found = columns.filter((column) => {
    const isBare = isCorner(column) && /^name$/i.test(column.header);
    const isDate = (cell: string): boolean => isPlainlyDate(cell) || (isBare && BARE_DATE.test(cell));
    return (isCorner(column) || column.role === undefined) && mostly(sample(sheet, column), isDate);
  });
  const stamp = columns.find((column) => isDateColumn(column) && !column.namedAs && STAMP.test(column.header));
  const finer = stamp && columns.filter(isDateColumn).length === 1 && finerThan(sheet, stamp, found);
  if (finer) {
    stamp.role = 'other';
    finer.role = 'date';
  }
  const chosen = columns.some(isDateColumn) ? undefined : chooseAmong(sheet, found);
  if (!chosen) return mayHaveParts ? findParts(sheet) : [];
  if (isSnapshot && !isCorner(chosen) && !isHistory(sheet, chosen)) {
    const cure = `If it dates the rows, add ${option('columns.date', 'NAME')}`;
    return [
      `${chosen.header} holds dates, but is not used, so each row is solved by itself from its equity_vol. ${cure}`,
    ];
  }
  Object.assign(chosen, { role: 'date', kind: undefined });
  return [];
}

/** Dates a file's rows by the day in its path, if it is one of several files, lists firms and has no date column. */
export function dateByName({ grid: { pathAmongOthers }, frame, columns }: Sheet): void {
  if (!pathAmongOthers || columns.some((column) => isDateColumn(column) || column.role === 'report_date')) return;
  if (!columns.some(({ role }) => role === 'firm') || hasDatesAcross(frame.header)) return;
  const written = [...pathAmongOthers.matchAll(DATE_IN_NAME)].map(([, ...parts]) => parts.filter(Boolean).join('-'));
  const [constant, other] = new Set(written.filter(isPlainlyDate));
  // Two dates are a range, or a day and that of its download.
  if (constant && !other) columns.push({ index: -1, header: "the file's name", role: 'date', rank: 0, constant });
}
