/** What the rest of a file says about its column of rates. */
import { InputError } from '../../errors.js';
import type { Grid } from '../../tables/grid.js';
import { RATE_UNITS } from '../options.js';
import type { Column } from './header-columns.js';
import { sampleColumn, type Frame } from '../../tables/header-row.js';
import { isKnownHeader } from './headers.js';
import { headerKey } from '../../tables/header-key.js';

const FRED_SERIES = /^[A-Z][A-Z0-9_]+$/;

/** FRED has more yields than a table could list. All are in per cent, and a month's figure is dated its first day. */
function readAsFred(grid: Grid, frame: Frame, column: Column): void {
  const series = frame.header[column.index];
  if (frame.header[0] !== 'observation_date' || !FRED_SERIES.test(series) || isKnownHeader(series)) return;
  const dates = sampleColumn(grid, frame, 0);
  column.header = series;
  column.unit ??= RATE_UNITS.percent;
  column.isMonthlyAverage = dates.length > 1 && dates.every((date) => date.endsWith('-01'));
}

function refuseFactorFile(grid: Grid, { header }: Frame, column: Column): void {
  if (headerKey(column.header) !== 'rf' || !header.some((name) => headerKey(name) === 'mktrf')) return;
  throw new InputError(
    `${grid.name} holds Fama-French factors, whose ${column.header} is the return of a day or a month, not a yearly rate. ` +
      "Give --rate yields such as FRED's DGS1, or annualise the column and call it rate.",
  );
}

export function settleRateColumn(grid: Grid, frame: Frame, column: Column): void {
  refuseFactorFile(grid, frame, column);
  readAsFred(grid, frame, column);
}
