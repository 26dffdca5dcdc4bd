/** A cohort is one group over one horizon: its observations, their outcomes, and every series of scores on them. */
import { isPresent, pick, rowsWhere, sum } from '../../core/stats/samples.js';
import { addMonths, DAYS_PER_YEAR, formatDate } from '../../dates.js';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { remembered } from '../../remember.js';
import { isDefaulted } from '../../score/files/flags.js';
import { isAccountingScore, isDistance, isProbability } from '../../score/score-directions.js';
import { layOut, type Estimator, type Layout } from './layout.js';
import type { CohortKey, JudgedColumn, ScoreTable, SeriesKey, SeriesResult } from './types.js';

export const SURVIVED = 0;
export const DEFAULTED = 1;
export const AFTER_EVENT = 2;
export const UNKNOWN = 3;

/** One column of one model and method. */
export interface Series extends Pick<JudgedColumn, 'pd'> {
  key: SeriesKey;
  /** The table's row and its score, for each observation. They are -1 and NaN where there is none. */
  rows: Int32Array;
  values: Float64Array;
  /** The observations that have a score, and are known defaulters or survivors. */
  used: Int32Array;
  /** The distinct horizons at which the scores were computed; none if the table does not say. */
  scoreHorizons: number[];
}

export interface Cohort extends Layout {
  key: CohortKey;
  /** The outcome of each observation. */
  outcomes: Uint8Array;
  series: Series[];
}

/** The row that stands for each observation, under one model and method or under none. */
type Choice = Estimator;

/** From a day to the end of its horizon. Whole months follow the calendar, so that a year after 30 June is 30 June. */
export function horizonEnds(years: number): (day: number) => number {
  const months = Math.round(12 * years);
  if (Math.abs(12 * years - months) >= 1e-9) return (day) => day + Math.round(years * DAYS_PER_YEAR);
  return remembered((day: number) => addMonths(day, months));
}

function refuseRow({ firm, day }: ScoreTable, row: number, fault: string): never {
  const date = isPresent(day[row]) ? ` on ${formatDate(day[row])}` : '';
  throw new InputError(`${firm[row] || `Row ${row + 1}`}${date} ${fault}`, 'invalid-cell');
}

/** Chooses the row whose horizon is nearest to `years`, or of two such the shorter. A later run replaces an earlier. */
function chooseRows(table: ScoreTable, layout: Layout, estimator: Estimator, years: number): Choice {
  const cure = `Remove one, or tell them apart with a column named model or with ${option('by')}.`;
  const rows = new Int32Array(layout.firstRows.length).fill(-1);
  const replaces = (row: number, rival: number): boolean => {
    // A run dates a default by the firm's last price, and must not replace the score that was known on that date.
    if (isDefaulted(table, row) && !isDefaulted(table, rival)) return false;
    const mine = table.horizon[row] || Number.MAX_VALUE;
    const theirs = table.horizon[rival] || Number.MAX_VALUE;
    if (mine !== theirs) return (Math.abs(mine - years) - Math.abs(theirs - years) || mine - theirs) < 0;
    if (table.runStarts?.some((start) => rival < start && start <= row)) return true;
    const differing = table.columns.find(({ values }) => !Object.is(values[row], values[rival]));
    return !differing || refuseRow(table, row, `has two different values of ${differing.name}. ${cure}`);
  };
  estimator.rows.forEach((row) => {
    const at = layout.observationOf[row];
    if (rows[at] < 0 || replaces(row, rows[at])) rows[at] = row;
  });
  return { ...estimator, rows };
}

/** Labels may differ by horizon, so only the rows of the chosen horizon must agree. */
function takeLabels(table: ScoreTable, layout: Layout, choices: readonly Choice[], labels: Float64Array): Uint8Array {
  const { horizon } = table;
  const found = new Uint8Array(layout.firstRows.length).fill(UNKNOWN);
  layout.estimators.forEach(({ rows }, estimator) => {
    for (const row of rows) {
      const at = layout.observationOf[row];
      if (!isPresent(labels[row]) || !Object.is(horizon[row], horizon[choices[estimator].rows[at]])) continue;
      if (found[at] === 1 - labels[row])
        refuseRow(table, row, 'is labelled both 0 and 1. Give all its rows one label.');
      found[at] = labels[row];
    }
  });
  return found;
}

function outcomesOf(table: ScoreTable, layout: Layout, choices: readonly Choice[], years: number): Uint8Array {
  const { firm, day, outcomes } = table;
  if ('labels' in outcomes) return takeLabels(table, layout, choices, outcomes.labels);
  const endOf = horizonEnds(years);
  return new Uint8Array(layout.firstRows.length).map((_, at) => {
    const row = layout.firstRows[at];
    const event = outcomes.events.get(firm[row]) ?? Infinity;
    if (!isPresent(day[row])) return UNKNOWN;
    if (event <= day[row] || isDefaulted(table, row)) return AFTER_EVENT;
    const end = endOf(day[row]);
    if (end > outcomes.until) return event <= end && !outcomes.completeOnly ? DEFAULTED : UNKNOWN;
    return event <= end ? DEFAULTED : SURVIVED;
  });
}

/** A column that repeats on every model's row, such as a Z-score joined to them, belongs to no model. */
function sharedChoice({ name, values }: JudgedColumn, choices: readonly Choice[]): Choice | undefined {
  const mayBeShared = choices.length > 1 ? !isDistance(name) && !isProbability(name) : isAccountingScore(name);
  if (!mayBeShared) return undefined;
  const rows = choices[0].rows.map((_, at) => choices.find((choice) => choice.rows[at] >= 0)?.rows[at] ?? -1);
  const agrees = (row: number, at: number): boolean => row < 0 || Object.is(values[row], values[rows[at]]);
  return choices.every((choice) => choice.rows.every(agrees)) ? { rows } : undefined;
}

function seriesOf({ columns, horizon }: ScoreTable, choices: readonly Choice[], outcomes: Uint8Array): Series[] {
  const build = ({ name: score, riskier, pd, ...column }: JudgedColumn, { model, method, rows }: Choice): Series => {
    const hasMethods = choices.filter((choice) => choice.model === model).length > 1;
    const origin = [model, hasMethods && method].filter(Boolean).join('/');
    const name = origin && columns.length > 1 ? `${origin} ${score}` : origin || score;
    // Row -1 lies outside a typed array, which reads as NaN.
    const values = pick(column.values, rows);
    const used = rowsWhere(rows.length, (at) => outcomes[at] <= DEFAULTED && isPresent(values[at]));
    const horizons = new Set<number>();
    for (let at = 0; at < rows.length; at++) if (isPresent(values[at])) horizons.add(horizon[rows[at]]);
    const scoreHorizons = [...horizons].filter((years) => years > 0);
    return { key: { name, score, model, method, riskier }, rows, values, used, pd, scoreHorizons };
  };
  const series: Series[] = [];
  // Neighbouring columns that belong to the models are listed together, model by model.
  const waiting: JudgedColumn[] = [];
  const byModel = (own: JudgedColumn[]): Series[] => choices.flatMap((choice) => own.map((one) => build(one, choice)));
  for (const column of columns) {
    const shared = sharedChoice(column, choices);
    if (shared) series.push(...byModel(waiting.splice(0)), build(column, shared));
    else waiting.push(column);
  }
  return [...series, ...byModel(waiting)];
}

export function statusOf({ outcomes }: Cohort, used: Int32Array): SeriesResult['status'] {
  const defaults = sum(pick(outcomes, used));
  if (used.length === 0) return 'no-scores';
  return defaults === 0 ? 'no-defaults' : defaults === used.length ? 'no-survivors' : 'ok';
}

/** One at a time, so that only one cohort's columns are held at once. */
export function* cohortsOf(table: ScoreTable, horizons: readonly number[]): Generator<Cohort> {
  for (const layout of layOut(table)) {
    for (const horizon of horizons) {
      const choices = layout.estimators.map((estimator) => chooseRows(table, layout, estimator, horizon));
      const outcomes = outcomesOf(table, layout, choices, horizon);
      yield { ...layout, key: { group: layout.group, horizon }, outcomes, series: seriesOf(table, choices, outcomes) };
    }
  }
}
