/** The test out of sample: each row is forecast by a model that was trained before it. */
import type { ForecastModel } from '../../core/forecast/model.js';
import { FEW_DEFAULTERS, hasFewDefaulters, trainModel } from '../../core/forecast/training/train.js';
import { addMonths, formatDate } from '../../dates.js';
import { InputError, isInputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { count, present } from '../../wording.js';
import { forecastRows, type ForecastRow, type Horizons } from '../forecast/forecast-rows.js';
import type { TrainingRun } from './command.js';

/** How often the model is trained again, in months. */
export const WALK_STEPS = { year: 12, quarter: 3, month: 1 } as const;
export type WalkStep = keyof typeof WALK_STEPS;

export interface Walk {
  /** Each model, and the first day that it forecasts. A period without a row has none. */
  cuts: { day: number; model: ForecastModel }[];
  rows: ForecastRow[];
  notes: string[];
}

function trainCuts({ table, training }: TrainingRun, from: number, months: number, years: number): Walk['cuts'] {
  const days = [...new Set(table.day)].filter((day) => day >= from).sort((a, b) => a - b);
  if (days.length === 0) {
    const message = `No row is dated ${formatDate(from)} or later. Give an earlier ${option('from')}.`;
    throw new InputError(message, 'no-data', 'from');
  }
  let periods = 0;
  const starts = days.map((day) => {
    while (addMonths(from, (periods + 1) * months) <= day) periods++;
    return addMonths(from, periods * months);
  });
  return [...new Set(starts)].map((day) => {
    try {
      return { day, model: trainModel({ ...training, years, until: Math.min(day, training.until) }) };
    } catch (error) {
      if (!isInputError(error)) throw error;
      const cure = `A later ${option('from')} gives the first model more history.`;
      throw new InputError(`At the cut of ${formatDate(day)}: ${error.message} ${cure}`, error.code, error.option);
    }
  });
}

/** The run's own model, which was trained on all the rows, only names the covariates. */
export function walkForward(run: TrainingRun, from: number, step: WalkStep, horizons?: Horizons): Walk {
  const { table, training, model } = run;
  const longest = [horizons ?? [...new Set(table.horizon)]].flat().reduce((most, one) => (one > most ? one : most), 1);
  const cuts = trainCuts(run, from, WALK_STEPS[step], Math.min(training.years, Math.ceil(longest)));
  const { rows, notes } = forecastRows(table, model, (day) => cuts.findLast((cut) => cut.day <= day)?.model, horizons);
  const penalised = cuts.filter((cut) => cut.model.years.some((year) => year.default.penalised)).length;
  const [{ model: first }] = cuts;
  const summary =
    `The walk forward trained ${count(cuts.length, 'model')}, the first on ${count(first.years[0].default.eventFirms, 'defaulted firm')} ` +
    `up to ${first.outcomesUntil}.${penalised > 0 ? ` The slopes of ${penalised} are penalised.` : ''}`;
  const thin = cuts.filter((cut) => hasFewDefaulters(cut.model.years[0], model.covariates.length));
  const caution =
    thin.length > 0 &&
    `There were ${FEW_DEFAULTERS} at ${count(thin.length, 'cut')}, up to ${formatDate(thin[thin.length - 1].day)}, so those forecasts are unreliable.`;
  return { cuts, rows, notes: present([summary, caution, ...notes]) };
}
