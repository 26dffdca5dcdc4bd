/** The scores of a batch before they become a table: those of one estimator under one shock, with a place for each window. */
import { USUAL_BASIS, type DebtBasis } from '../debt-basis.js';
import { forecastFits, type Forecasts, type RowsWithAccounts } from '../core/forecast/forecast-fits.js';
import { DEFAULT_CDS_RULE } from '../core/forecast/forecast.js';
import { FitSlot, Outcome } from '../core/kernel/protocol.js';
import { explainFailure } from '../core/models/fit-failure.js';
import type { Fits } from '../core/models/fits.js';
import type { Diagnostics } from '../core/stats/diagnostics.js';
import { snakeCase } from '../io/write/cells.js';
import { basisIn } from '../panel/debt-marks.js';
import type { FirmBatch, RowFault } from '../panel/panel.js';
import type { Plan } from './plan.js';
import { applyTrainedModel } from './trained-forecast.js';
import type { FirmWindow, WindowFailure } from './windows.js';
import { formatDate } from '../dates.js';

export interface Fitted {
  plan: Plan;
  firms: FirmBatch;
  /** The firms' rows as they were fitted. */
  rows: RowsWithAccounts;
  windows: readonly FirmWindow[];
  fits: Fits;
  /** The fits behind the built-in forecast, if the plan needs it. */
  basis: Fits | undefined;
  /** Under a shock, the change of rate in each window. */
  rateChanges?: readonly (number | undefined)[];
  diagnostics: readonly (Diagnostics | undefined)[] | undefined;
}

/** Each list is indexed by window. */
export interface BatchScores extends Fitted {
  /** Why a window has no numbers. */
  failures: (WindowFailure | undefined)[];
  forecast: Forecasts | undefined;
  /** What a trained model lacks in a window that it cannot forecast. */
  forecastMessages?: (string | undefined)[];
  /** In a stress test: the shock's name, and the break-even at each valuation. */
  shock?: string;
  equityFalls?: Float64Array[];
}

/** A row that the fit refused has no `source`: only the panel knows its file and line. */
export interface FirmFault extends Omit<RowFault, 'source'> {
  firm: string;
  source?: string;
}

function failureOf({ windows, fits, rows, firms: { days } }: Fitted, window: number): WindowFailure | undefined {
  if (fits.hasNumbers(window)) return undefined;
  if (fits.get(window, FitSlot.Outcome) === Outcome.Skipped) return windows[window].failure;
  const label = (row: number): string => (days ? `on ${formatDate(days[row])}` : 'in this row');
  const { status, message, row } = explainFailure(fits, window, rows, label);
  if (row === undefined) return { status, message };
  // The message starts with the library's name for a column, which a file has in snake case.
  const fault = { day: days?.[row], message: message.replace(/^\w+/, snakeCase) };
  return { status, message: fault.message, fault };
}

export function debtBasisOf({ plan, firms, windows }: Fitted, window: number): DebtBasis {
  return plan.debtBasis ?? basisIn(firms.debtMarks?.[windows[window].lastRow]) ?? plan.panelDebtBasis ?? USUAL_BASIS;
}

/** Adds to the fits what follows from them: the forecast, and why some have no numbers. */
export function completeScores(fitted: Fitted): BatchScores {
  const { plan, fits, basis, rows, windows, rateChanges } = fitted;
  const { horizons = [], forecastModel, usd, riskPremium, recovery } = plan;
  const years = horizons.reduce((a, b) => Math.max(a, b), forecastModel?.trainedOn?.horizon ?? 0);
  const cds = plan.cds
    ? { riskPremium: riskPremium ?? DEFAULT_CDS_RULE.riskPremium, recovery: recovery ?? DEFAULT_CDS_RULE.recovery }
    : undefined;
  const rule = { years, usd, cds, rateChanges, debtBasisOf: (window: number) => debtBasisOf(fitted, window) };
  const failures = windows.map((_, window) => failureOf(fitted, window));
  const scores = { ...fitted, failures, forecast: basis && forecastFits(fits, basis, rows, rule) };
  return forecastModel ? applyTrainedModel(scores, forecastModel, cds) : scores;
}

/**
 * The faulty input rows that left scores without numbers. A row that spoils several successive windows is listed once.
 */
export function faultsOf(all: readonly BatchScores[]): FirmFault[] {
  const [{ windows, firms }] = all;
  const faults: FirmFault[] = [];
  windows.forEach(({ firm }, window) => {
    for (const { failures } of all) {
      const fault = failures[window]?.fault;
      if (!fault) continue;
      const last = faults.at(-1);
      if (last?.firm === firms.names[firm] && last.message === fault.message && last.source === fault.source) continue;
      faults.push({ ...fault, firm: firms.names[firm] });
    }
  });
  return faults;
}
