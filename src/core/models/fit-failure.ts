/** Fits that end without numbers, and the messages that say why. */
import { isList, show } from '../../checks.js';
import type { BatchRows } from '../kernel/fit-call.js';
import { FitSlot, Outcome } from '../kernel/protocol.js';
import type { Fits } from './fits.js';
import type { Numbers, EquitySeries, Status } from './types.js';

/** Says where a row is, as in `on 2024-03-28` or `at index 12`. */
export type RowLabel = (row: number) => string;

/** Keeps a fit within about 1 GB of the kernel's memory. */
const MAX_ROWS = 2_000_000;

export function valueOnRow(column: number | Numbers | undefined, row: number): number | undefined {
  return typeof column === 'object' ? column[row] : column;
}

const ACCOUNTS = ['netIncome', 'totalAssets', 'totalLiabilities'];
const OPTIONAL = ['maturity', 'time', 'equityVol', 'equityReturn', 'dividendYield', ...ACCOUNTS];

export const SERIES_COLUMNS = ['equity', 'debt', 'rate', ...OPTIONAL].map((name) => ({
  name,
  isRequired: !OPTIONAL.includes(name),
  mayBeConstant: !['equity', 'time', 'equityReturn'].includes(name),
}));

/** What is wrong with the shape of a series, if anything. The kernel checks the values. */
export function shapeFault(series: EquitySeries): string | undefined {
  for (const { name, isRequired, mayBeConstant } of SERIES_COLUMNS) {
    const column: unknown = series?.[name as keyof EquitySeries];
    const isLeftOut = column === undefined ? !isRequired : column === null && ACCOUNTS.includes(name);
    if (isLeftOut || (mayBeConstant && typeof column === 'number')) continue;
    if (!isList(column))
      return `${name} is ${show(column)}; give ${mayBeConstant ? 'a number or ' : ''}an array of numbers.`;
    const rows = series.equity.length;
    if (rows > MAX_ROWS) return `equity has ${rows} values; give at most ${MAX_ROWS}.`;
    if (column.length !== rows)
      return `${name} has ${column.length} values and equity has ${rows}; give one for each row.`;
  }
  return undefined;
}

const BAD_VALUES: Partial<Record<Outcome, [column: keyof EquitySeries, cure: string]>> = {
  [Outcome.BadEquity]: ['equity', 'it must be a finite number above 0'],
  [Outcome.BadDebt]: ['debt', 'it must be a finite number, 0 or more'],
  [Outcome.BadRate]: ['rate', 'it must be a decimal between -1 and 1, such as 0.035 for 3.5%'],
  [Outcome.BadMaturity]: ['maturity', 'it must be a finite number of years above 0'],
  [Outcome.BadTime]: ['time', 'times must be finite and rise from row to row, without duplicates'],
  [Outcome.BadEquityVol]: ['equityVol', 'it must be a finite number above 0'],
  [Outcome.BadDividendYield]: ['dividendYield', 'it must be a decimal from 0 to below 1, such as 0.03 for 3%'],
};

const MESSAGES: Partial<Record<Outcome, string>> = {
  [Outcome.ConstantEquity]: 'equity is constant, so it shows no volatility; check for a suspended or stale price.',
  [Outcome.NoAssetValue]: 'No asset value matches the equity on every row; check the units and any fixed parameter.',
  [Outcome.NoConvergence]: 'The estimate did not converge; check the units and the prices, or fix a parameter.',
  [Outcome.Inaccurate]: 'The default probability cannot be computed accurately at the fitted parameters.',
  [Outcome.NoShockedAssetValue]: 'No asset value gives the shocked equity.',
  [Outcome.InaccurateUnderShock]: 'The default probability cannot be computed accurately under the shock.',
};

export interface FitFailure {
  status: Exclude<Status, 'ok' | 'no-debt'>;
  message: string;
  /** The row of the batch that is to blame, if one is. */
  row?: number;
}

/** Why a window that was fitted has no numbers. */
export function explainFailure(fits: Fits, window: number, rows: BatchRows, label: RowLabel): FitFailure {
  const outcome: Outcome = fits.get(window, FitSlot.Outcome);
  const bad = BAD_VALUES[outcome];
  if (bad) {
    const [column, cure] = bad;
    const row = typeof rows[column] === 'number' ? undefined : fits.get(window, FitSlot.FaultyRow);
    const value = valueOnRow(rows[column], row ?? 0);
    const cause = `${column} is ${Number.isNaN(value) ? 'missing or NaN' : show(value)}`;
    return { status: 'invalid-input', message: `${cause}${row === undefined ? '' : ` ${label(row)}`}; ${cure}.`, row };
  }
  const message = MESSAGES[outcome];
  if (message) return { status: outcome <= Outcome.ConstantEquity ? 'invalid-input' : 'not-converged', message };

  const needs = `This method needs at least ${fits.get(window, FitSlot.RowsNeeded)}`;
  const count = fits.get(window, FitSlot.Rows);
  const row = fits.get(window, FitSlot.LastRow);
  if (outcome === Outcome.TooFewQuarters) {
    const each = 'each with an equity volatility or with the prices before it';
    return { status: 'too-few-observations', message: `${needs} quarters, ${each}; give a longer history.` };
  }
  if (count === 1 && Number.isNaN(valueOnRow(rows.equityVol, row))) {
    return { status: 'invalid-input', message: `equityVol is missing ${label(row)}; a single row needs it.`, row };
  }
  return { status: 'too-few-observations', message: `${needs} rows and has ${count}.` };
}
