/** Scores one batch: it cuts the windows, fits each estimator in one kernel call, adds the forecast, and makes the table. */
import { fitBasis, type RowsWithAccounts } from '../core/forecast/forecast-fits.js';
import { toFitRequest } from '../core/models/fit-request.js';
import { fitWindows } from '../core/models/fit-windows.js';
import type { Fits } from '../core/models/fits.js';
import type { ColumnChunk } from '../io/write/index.js';
import type { FirmBatch } from '../panel/panel.js';
import type { ScoringBatch } from './batches.js';
import { diagnoseWindows } from './diagnostics.js';
import type { Estimator } from './estimators.js';
import type { Schedule } from './options.js';
import { sharesWindows, solvesRows, type Plan } from './plan.js';
import { completeScores, faultsOf, type FirmFault, type Fitted, type BatchScores } from './scores.js';
import { scoreTable } from './score-table.js';
import { stressScores } from './stress/stress-scores.js';
import { cutWindows, leastMonthsOf, type WindowRule, type Windows } from './windows.js';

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

/** Estimators that fit the same windows, and so have one forecast. */
interface Group {
  rule: WindowRule;
  windows: Windows;
  fits: Fits[];
  basis?: Fits;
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

function ruleOf(plan: Plan, estimator: Estimator): WindowRule {
  const byRow = solvesRows(plan, estimator);
  return { byRow, leastMonths: leastMonthsOf(estimator), mayShare: sharesWindows(plan) && !byRow };
}

function fitAll({ plan, firms, dates }: ScoringBatch): Fitted[] {
  const rows = rowsToFit(firms, plan);
  const groups: Group[] = [];
  const fitted = plan.estimators.map((estimator) => {
    const rule = ruleOf(plan, estimator);
    let group = groups.find((other) => other.rule.byRow === rule.byRow && other.rule.leastMonths === rule.leastMonths);
    if (!group) {
      group = { rule, windows: cutWindows(firms, dates, plan, rule), fits: [] };
      groups.push(group);
    }
    const fits = fitWindows(toFitRequest(estimator), rows, group.windows.table, plan.diagnostics);
    group.fits.push(fits);
    return { group, fits };
  });
  return fitted.map(({ group, fits }) => {
    if (plan.hasForecast || plan.forecastInputs)
      group.basis ??= fitBasis(rows, group.windows.table, group.rule.byRow, group.fits);
    const { windows, basis } = group;
    const diagnostics = plan.diagnostics ? diagnoseWindows(fits, firms.debt) : undefined;
    return { plan, firms, rows, windows, fits, basis, diagnostics };
  });
}

function endsOf({ firms, dates }: ScoringBatch, fitted: readonly Fitted[]): FirmEnds {
  const overdue = dates.map(() => Infinity);
  for (const { windows } of fitted) {
    windows.firms.forEach((firm, window) => (overdue[firm] = Math.min(overdue[firm], windows.overdueFrom[window])));
  }
  const ends: FirmEnds = { names: [], lastDays: [], overdueFrom: [] };
  dates.forEach(({ days, isLast }, firm) => {
    if (!days || !isLast) return;
    ends.names.push(firms.names[firm]);
    ends.lastDays.push(days.at(-1) ?? -Infinity);
    ends.overdueFrom.push(overdue[firm]);
  });
  return ends;
}

export function scoreBatch(batch: ScoringBatch): BatchResult {
  const { plan } = batch;
  const fitted = fitAll(batch);
  const unshocked = fitted.map(completeScores);
  const { stress } = plan;
  const usedRules = new Set<number>();
  const scores: BatchScores[] = stress ? unshocked.flatMap((base) => stressScores(base, stress, usedRules)) : unshocked;
  return {
    table: scoreTable(scores),
    faults: faultsOf(unshocked),
    ends: endsOf(batch, fitted),
    usedRules: [...usedRules],
  };
}
