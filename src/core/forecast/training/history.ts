/** From a table of firms and dates, whether a file or a list of objects, to all that a model is trained on. */
import { lastDay, parseIsoDate } from '../../../dates.js';
import { InputError } from '../../../errors.js';
import { option } from '../../../option-names.js';
import { listSome, quote } from '../../../wording.js';
import type { FirstEvents } from '../../event-types.js';
import type { FitSettings } from '../../models/settings.js';
import { isPresent, numberFirmsInOrder } from '../../stats/samples.js';
import { columnKey, findColumn } from '../covariates.js';
import { CONSTANT_TERM, type ScoreKind } from '../model.js';
import { DEFAULT_YEARS, OTHER_COVARIATES, type Bounds, type ForecastOptions } from './options.js';

/** Days count from 1970-01-01. A blank day or covariate is NaN. */
export interface History {
  firm: readonly string[];
  day: Float64Array;
  /** The covariates, and a column for each. */
  names: readonly string[];
  columns: Float64Array[];
  isDefaulted(row: number): boolean;
  kindOf(row: number): ScoreKind;
  settings: FitSettings | undefined;
}

/** `clip` is the bounds, or else whether the covariate is clipped at its percentiles. */
export type CovariateColumn = { name: string; values: Float64Array; clip: Bounds | boolean };

export interface Training {
  covariates: CovariateColumn[];
  /** Only the first row of each firm and date keeps its day, and no row in default does. The others have NaN. */
  days: Float64Array;
  firmOfRow: Int32Array;
  /** By the firm's number: the day of its first event, infinite without one, and whether that was an exit. */
  eventDays: number[];
  areExits: boolean[];
  kind: ScoreKind;
  years: number;
  /** The events are complete up to this day, and nothing after it has any effect on the model. */
  until: number;
  fill: ForecastOptions['fill'];
}

/**
 * The covariates `x`, or else the columns of the built-in forecast's inputs. Older score files have `forecast_distance`
 * and `forecast_strain` in place of the cushion and the leverage.
 */
export function covariateNames(x: ForecastOptions['x'], columns: readonly string[]): readonly string[] {
  if (x?.some((name) => columnKey(name) === CONSTANT_TERM)) {
    const message = `Every model has a term "${CONSTANT_TERM}". Leave it out of ${option('x')}.`;
    throw new InputError(message, 'invalid-value', 'x');
  }
  const found = (...inputs: string[]): string[] =>
    inputs.map((input) => `forecast_${input}`).filter((name) => findColumn(name, columns));
  const leading = [found('cushion', 'leverage'), found('distance', 'strain')].find(({ length }) => length > 0);
  return x ?? (leading ? [...leading, ...found('return', 'profit')] : []);
}

function chooseCovariates({ names, columns }: History, { x, clip = true }: ForecastOptions): CovariateColumn[] {
  const used = names.filter((_, at) => x || columns[at].some(Number.isFinite));
  if (used.length === 0) {
    const message = `The table has none of the forecast's inputs that measure its debt. Score with ${option('forecastInputs')}, or name the covariates with ${option('x')}.`;
    throw new InputError(message, 'missing-option', 'x');
  }
  const clips = typeof clip === 'object' ? clip : { [OTHER_COVARIATES]: clip };
  const named = Object.keys(clips).filter((name) => name !== OTHER_COVARIATES);
  const unknown = named.find((name) => findColumn(name, used) === undefined);
  if (unknown !== undefined) {
    const cause = `${option('clip')} names ${quote(unknown)}, which is not one of the covariates ${listSome(used, 30)}.`;
    throw new InputError(`${cause} Correct it, or add it to ${option('x')}.`, 'missing-column', 'clip');
  }
  const clipOf = (name: string): Bounds | boolean => clips[findColumn(name, named) ?? OTHER_COVARIATES] ?? true;
  return used.map((name) => ({ name, values: columns[names.indexOf(name)], clip: clipOf(name) }));
}

function firstDays({ day, isDefaulted }: History, firmOfRow: Int32Array, firms: number): Float64Array {
  const days = new Float64Array(day.length).fill(NaN);
  const latest = new Float64Array(firms).fill(-Infinity);
  const keyOf = (one: number, row: number): number => one * firms + firmOfRow[row];
  // While each firm's dates rise, as they do in a history, no row need be remembered.
  let seen: Set<number> | undefined;
  for (let row = 0; row < day.length; row++) {
    if (!isPresent(day[row]) || day[row] === latest[firmOfRow[row]] || isDefaulted(row)) continue;
    if (day[row] < latest[firmOfRow[row]]) seen ??= new Set(days.map(keyOf));
    if (seen?.has(keyOf(day[row], row))) continue;
    seen?.add(keyOf(day[row], row));
    days[row] = latest[firmOfRow[row]] = day[row];
  }
  return days;
}

/** The options must already have been checked. */
export function prepareTraining(history: History, events: FirstEvents, options: ForecastOptions): Training {
  const { defaults, exits } = events;
  const { firms, firmOfRow } = numberFirmsInOrder(history.firm);
  const days = firstDays(history, firmOfRow, firms.size);
  const first = days.findIndex(isPresent);
  return {
    covariates: chooseCovariates(history, options),
    days,
    firmOfRow,
    eventDays: Array.from(firms.keys(), (firm) => defaults.get(firm) ?? exits.get(firm) ?? Infinity),
    areExits: Array.from(firms.keys(), (firm) => exits.has(firm)),
    kind: { ...(first >= 0 && history.kindOf(first)), ...history.settings },
    years: options.years ?? DEFAULT_YEARS,
    until: parseIsoDate(options.outcomesUntil ?? '') ?? lastDay(history.day),
    fill: options.fill,
  };
}
