/** Scores one batch: it cuts the windows, fits each estimator in one kernel call, adds the forecast, and makes the table. */
import { fitBasis, type RowsWithAccounts } from '../core/forecast/forecast-fits.js';
import { toFitRequest } from '../core/models/fit-request.js';
import { fitWindows } from '../core/models/fit-windows.js';
import { groupBy } from '../core/stats/samples.js';
import type { ColumnChunk } from '../io/write/index.js';
import type { FirmBatch } from '../panel/panel.js';
import type { ScoringBatch } from './batches.js';
import { diagnoseWindows } from './diagnostics.js';
import type { Schedule } from './options.js';
import { sharesWindows, solvesRows } from './plan.js';
import { completeScores, faultsOf, type FirmFault, type Fitted } from './scores.js';
import { scoreTable } from './score-table.js';
import { stressScores } from './stress/stress-scores.js';
import { cutWindows, leastMonthsOf } from './windows.js';

/** How each dated firm of a batch ends. With the run's as-of date, this tells which firms are missing or overdue. */
export interface FirmEnds {
  names: string[];
  lastDays: number[];
  overdueFrom: number[];
}

export interface BatchResult {
  /** Ordered by firm, date, estimator, shock and horizon. `settleScores` must still finish its flags and messages. */
  table: ColumnChunk;
  /** The input rows whose faults left a score without numbers. */
  faults: FirmFault[];
  ends: FirmEnds;
  /** The positions of the plan's shock rules that matched a firm. */
  usedRules: number[];
}

/** The rows to fit, with what the options replace or leave out. */
function rowsToFit(firms: FirmBatch, schedule: Schedule): RowsWithAccounts {
  // `Object.assign` is used because V8 takes microseconds to add fields to a spread, which shows in a batch of one
  // firm.
  return Object.assign({}, firms, {
    maturity: schedule.maturity ?? firms.maturity,
    runsDown: schedule.runDown,
    dividendYield: schedule.dividendYield ?? firms.dividendYield,
    equityReturn: schedule.returns === false ? undefined : firms.equityReturn,
  });
}

function fitAll({ plan, firms, dates }: ScoringBatch): Fitted[] {
  const rows = rowsToFit(firms, plan);
  const rules = plan.estimators.map((estimator) => {
    const byRow = solvesRows(plan, estimator);
    return { byRow, leastMonths: leastMonthsOf(estimator), mayShare: sharesWindows(plan) && !byRow };
  });
  const fitted: Fitted[] = [];
  // Estimators with the same rule fit the same windows, and so have one forecast.
  for (const group of groupBy(rules.keys(), (at) => `${rules[at].byRow} ${rules[at].leastMonths}`).values()) {
    const rule = rules[group[0]];
    const { windows, table } = cutWindows(firms, dates, plan, rule);
    const all = group.map((at) => fitWindows(toFitRequest(plan.estimators[at]), rows, table, plan.diagnostics));
    // Another estimator needs a basis also where `mle` fails, and a shock needs a whole fit to value again. Windows that
    // share their work solve `mle` without `kmv`.
    const use = { areSnapshots: rule.byRow, takesMle: all.length === 1 && !plan.stress && !rule.mayShare };
    const basis = plan.hasForecast || plan.forecastInputs ? fitBasis(rows, table, all, use) : undefined;
    all.forEach((fits, at) => {
      const diagnostics = plan.diagnostics ? diagnoseWindows(fits, firms.debt) : undefined;
      fitted[group[at]] = { plan, firms, rows, windows, fits, basis, diagnostics };
    });
  }
  return fitted;
}

function endsOf({ firms, dates }: ScoringBatch, fitted: readonly Fitted[]): FirmEnds {
  const overdue = dates.map(() => Infinity);
  for (const { windows } of fitted)
    windows.forEach(({ firm, overdueFrom = Infinity }) => (overdue[firm] = Math.min(overdue[firm], overdueFrom)));
  // Only a batch of one firm can be a stretch that does not end its history.
  if (!firms.days || !dates[0].isLast) return { names: [], lastDays: [], overdueFrom: [] };
  return { names: firms.names, lastDays: dates.map(({ days }) => days?.at(-1) ?? -Infinity), overdueFrom: overdue };
}

export function scoreBatch(batch: ScoringBatch): BatchResult {
  const { stress } = batch.plan;
  const unshocked = fitAll(batch).map(completeScores);
  const used = new Set<number>();
  const table = scoreTable(stress ? unshocked.flatMap((base) => stressScores(base, stress, used)) : unshocked);
  return { table, faults: faultsOf(unshocked), ends: endsOf(batch, unshocked), usedRules: [...used] };
}
