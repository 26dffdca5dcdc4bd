import { formatDate, parseIsoDate } from '../dates.js';
import { InputError } from '../errors.js';
import type { DebtBasis } from '../debt-basis.js';
import type { ForecastModel } from '../core/forecast/model.js';
import { MODELS, SNAPSHOT_METHOD } from '../core/models/table.js';
import { option } from '../option-names.js';
import { present } from '../wording.js';
import { checkOptions } from '../core/options/table.js';
import type { PanelFacts } from '../panel/panel.js';
import type { Grading } from './grading/grading.js';
import type { Period } from './calendar.js';
import { chooseEstimators, type Estimator } from './estimators.js';
import { checkForecastOptions, noteForecast } from './forecast-plan.js';
import { SCORE_OPTIONS, windowLength, type Schedule, type ScoreOptions } from './options.js';
import { noteStoredSettings, settleSettings } from './stored-settings.js';
import { noteRateShocks, withStress, type Stress } from './stress/stress-plan.js';

/** All that decides the scores beside the firms' own rows. Plain data, so that it travels with every batch. */
export interface Plan extends Schedule {
  estimators: Estimator[];
  hasEquityVol: boolean;
  kept?: PanelFacts['kept'];
  /** Whether the panel or the options give one. */
  hasDividendYield?: boolean;
  /** The panel's debt basis, for rows without one of their own. The option `debtBasis` overrules both. */
  panelDebtBasis?: DebtBasis;
  hasForecast: boolean;
  /** It takes the place of the built-in forecast. */
  forecastModel?: ForecastModel;
  grading?: Grading;
  stress?: Stress;
}

const OPTIONS_NEEDING_DATES = ['asOf', 'every', 'window', 'maxAge'] as const;
const ADD_DATES = option('columns.date', 'NAME');

/** Whether each row is solved by itself, from its own equity volatility, instead of a window being fitted. */
export function solvesRows({ hasEquityVol }: Plan, { method }: Estimator): boolean {
  return hasEquityVol && method === SNAPSHOT_METHOD;
}

/** The period of the run's history, which is a day where rows are solved alone. It is undefined for a single date. */
export function historyPeriod(plan: Plan): Period | undefined {
  return plan.every ?? (plan.estimators.some((estimator) => solvesRows(plan, estimator)) ? 'day' : undefined);
}

/**
 * The shortest history, in days, for which windows share their sums. Shorter or sparser histories are faster as
 * separate fits.
 */
const SHORTEST_SHARED: Partial<Record<Period, number>> = { day: 90, week: 180 };

/** Whether windows share their work. It follows from the plan alone, so that threads and shards cannot change it. */
export function sharesWindows({ every, from = -Infinity, asOf = Infinity, runDown, diagnostics }: Plan): boolean {
  const shortest = every && SHORTEST_SHARED[every];
  return shortest !== undefined && asOf - from >= shortest && !runDown && !diagnostics;
}

/** Checks all that can be checked before a panel is read. */
export function checkScoreOptions(options: ScoreOptions): Omit<Plan, 'hasEquityVol'> {
  checkOptions(options, SCORE_OPTIONS);
  const { asOf, from, every, window } = options;
  if (from !== undefined && every === undefined) {
    const cure = `Add ${option('every')}, or use ${option('asOf')} for one date.`;
    throw new InputError(`${option('from')} starts a history. ${cure}`, 'missing-option', 'from');
  }
  checkForecastOptions(options);
  const plain = Object.entries(options).filter(([name]) => !SCORE_OPTIONS[name as keyof ScoreOptions].kind.readsFile);
  return {
    ...Object.fromEntries(plain),
    asOf: asOf === undefined ? undefined : parseIsoDate(asOf),
    from: from === undefined ? undefined : parseIsoDate(from),
    window: window === undefined ? undefined : windowLength('window', window),
    estimators: chooseEstimators(options),
    hasForecast: options.forecast !== 'none',
  };
}

/** The options for a panel without dates, whose rows are solved one by one. */
function withoutDates(options: ScoreOptions, { fields }: PanelFacts): ScoreOptions {
  if (!fields.includes('equityVol')) {
    const cure = `Name one with ${ADD_DATES} or ${option('columns.equity_vol', 'NAME')}.`;
    throw new InputError(`The panel has neither dates nor equity volatilities. ${cure}`, 'missing-column', 'columns');
  }
  const dated = OPTIONS_NEEDING_DATES.find((name) => options[name] !== undefined);
  if (dated) {
    const message = `${option(dated)} needs dates, and the panel has none. Leave it out, or add ${ADD_DATES}.`;
    throw new InputError(message, 'missing-column', dated);
  }
  const { estimators } = checkScoreOptions(options);
  const needsHistory = estimators.find(({ model, method }) =>
    options.method === undefined ? !MODELS[model].methods.includes(SNAPSHOT_METHOD) : method !== SNAPSHOT_METHOD,
  );
  if (needsHistory) {
    throw new InputError(
      `${needsHistory.model} by ${needsHistory.method} needs a history, and the panel has no dates. ` +
        `Leave out ${option('model')} and ${option('method')} to solve each row by itself, or add ${ADD_DATES}.`,
      'missing-column',
      options.method === undefined ? 'model' : 'method',
    );
  }
  return { ...options, method: SNAPSHOT_METHOD };
}

/** The whole plan, and cautions for the user. `keepCovariates` must have read any trained forecast into the options. */
export async function planRun(
  options: ScoreOptions,
  panel: PanelFacts,
  stress?: Stress,
): Promise<{ plan: Plan; notes: string[] }> {
  const model = typeof options.forecast === 'object' ? options.forecast : undefined;
  const grading =
    (options.pdMap ?? options.grades) === undefined ? undefined : await import('./grading/read-grading.js');
  const { maps = [] } = (await grading?.readGradingFiles(options)) ?? {};
  const settings = settleSettings(options, model ? [...maps, model.trainedOn] : maps);
  const settled = { ...options, ...settings };
  const checked = checkScoreOptions(panel.lastDay === undefined ? withoutDates(settled, panel) : settled);
  const { from, asOf = panel.lastDay } = checked;
  if (from !== undefined && asOf !== undefined && from > asOf) {
    const message = `${option('from', options.from)} is after the as-of date, ${formatDate(asOf)}. Give an earlier date.`;
    throw new InputError(message, 'conflicting-options', 'from');
  }
  const maturityVaries = panel.fields.includes('maturity');
  const hasYields = panel.fields.includes('dividendYield');
  const plan: Plan = {
    ...checked,
    asOf,
    kept: panel.kept,
    hasEquityVol: panel.fields.includes('equityVol'),
    hasDividendYield: hasYields || checked.dividendYield !== undefined,
    panelDebtBasis: panel.debtBasis,
    usd: checked.usd ?? (panel.isInDollars ? 1 : undefined),
    forecastModel: model,
  };
  const notes = present([
    ...noteStoredSettings(options, settings, maps),
    maturityVaries && plan.maturity !== undefined && `${option('maturity')} replaces the panel's maturity column.`,
    hasYields &&
      plan.dividendYield !== undefined &&
      `${option('dividendYield')} replaces the panel's dividend_yield column.`,
    plan.intervals &&
      plan.runDown &&
      `The intervals are empty, because they need a constant maturity. Leave out ${option('runDown')} for them.`,
  ]);
  const maturity = plan.maturity ?? (maturityVaries ? undefined : 1);
  const runs = plan.estimators.flatMap(({ model, method, penalty, horizons }) =>
    (horizons ?? [maturity]).map((horizon) => ({ model, method, penalty, horizon })),
  );
  if (grading) {
    const read = await grading.readGrading(options, runs);
    plan.grading = read.grading;
    notes.push(...read.notes);
  }
  notes.push(...noteForecast(plan, runs, maturity), ...(stress && plan.hasForecast ? noteRateShocks(stress) : []));
  return { plan: stress ? withStress(plan, stress) : plan, notes };
}
