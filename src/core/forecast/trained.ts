/** The library's way to train a forecast on plain objects, and to apply it. */
import { checkNumber, POSITIVE, wrongValue } from '../../checks.js';
import { parseIsoDate } from '../../dates.js';
import { oncePer } from '../../remember.js';
import { eventKind, firstEvents, showsDefault } from '../event-types.js';
import { settingsOfCells } from '../models/settings.js';
import { checkOptions } from '../options/table.js';
import { columnKey, covariateValues, findColumn, partsOf, ratio, resolveCovariate } from './covariates.js';
import { cumulativePd } from './curve.js';
import { checkForecast } from './model-file.js';
import { modelCurve, scoreKind, type ForecastModel } from './model.js';
import { covariateNames, prepareTraining, type History } from './training/history.js';
import { TRAINING_OPTIONS, type ForecastOptions } from './training/options.js';
import { trainModel } from './training/train.js';

/** A score, or any row with a firm, a date and covariates. Null, undefined, NaN and '' are blanks. */
export interface DatedRow {
  firm: string | number;
  /** YYYY-MM-DD. */
  date?: string | null;
}

export interface FirmEvent {
  firm: string | number;
  /** YYYY-MM-DD. */
  date: string;
  /** Such as `default`, `bankruptcy`, `exit` or `merger`. An event without one is a default. */
  type?: string | null;
}

type Fields = Record<string, unknown>;

function checkObjects<Item>(name: string, items: Iterable<Item>): Item[] {
  if (typeof items !== 'object' || !items?.[Symbol.iterator]) throw wrongValue(name, 'a list of objects', items);
  const list = Array.isArray(items) ? items : [...items];
  const wrong = list.findIndex((item) => typeof item !== 'object' || item === null);
  if (wrong >= 0) throw wrongValue(`${name}[${wrong}]`, 'an object', list[wrong]);
  return list;
}

/** `at` is the row's place in a list, for a message. */
function numberOfRow(row: object, column: string, at?: number): number {
  const value = (row as Fields)[column];
  if (typeof value === 'number' && !Number.isNaN(value)) return value;
  if (typeof value === 'boolean') return Number(value);
  if (value !== undefined && value !== null && value !== '' && typeof value !== 'number') {
    throw wrongValue(`${at === undefined ? 'row' : `rows[${at}]`}.${column}`, 'a number', value);
  }
  // A firm without debt has an infinite distance, which JSON holds as null.
  return (row as Fields).status === 'no-debt' && /^dd(riskneutral)?$/.test(columnKey(column)) ? Infinity : NaN;
}

function firmIn(name: string, at: number, { firm }: DatedRow): string {
  if (typeof firm === 'string' || typeof firm === 'number') return String(firm);
  throw wrongValue(`${name}[${at}].firm`, 'text or a number', firm);
}

function dayIn(name: string, at: number, { date }: DatedRow): number {
  const day = typeof date === 'string' ? parseIsoDate(date) : undefined;
  if (day === undefined) throw wrongValue(`${name}[${at}].date`, 'a date as YYYY-MM-DD', date);
  return day;
}

function historyOf(rows: readonly (DatedRow & Fields)[], x: ForecastOptions['x']): History {
  const knownDays = new Map<unknown, number>([undefined, null, ''].map((blank) => [blank, NaN]));
  const fields = new Set<string>();
  const day = new Float64Array(rows.length);
  rows.forEach((row, at) => {
    if (!knownDays.has(row.date)) knownDays.set(row.date, dayIn('rows', at, row));
    day[at] = knownDays.get(row.date) as number;
    for (const name in row) fields.add(name);
  });
  const numbers = (column: string): Float64Array => day.map((_, at) => numberOfRow(rows[at], column, at));
  const names = covariateNames(x, [...fields]);
  // In other rows, a rating is the user's own.
  const areScores = findColumn('forecast_tier', [...fields]) !== undefined;
  return {
    firm: rows.map((row, at) => firmIn('rows', at, row)),
    day,
    names,
    columns: names.map((name) => covariateValues(resolveCovariate(name, [...fields]).map(numbers))),
    isDefaulted: (at) => showsDefault(`${rows[at].flags ?? ''}`, areScores ? rows[at].rating : ''),
    kindOf: (at) => scoreKind(rows[at].model, rows[at].method, rows[at].horizon),
    settings: settingsOfCells(rows.at(-1)?.driftRule, rows.at(-1)?.equityJumps, (name) => fields.has(name)),
  };
}

/** Trains the hazard model on a history of rows and the events that followed. Only a firm's first event counts. */
export function fitForecast<Row extends DatedRow>(
  rows: Iterable<Row>,
  events: Iterable<FirmEvent>,
  options: ForecastOptions = {},
): ForecastModel {
  checkOptions(options, TRAINING_OPTIONS);
  const history = historyOf(checkObjects('rows', rows) as (Row & Fields)[], options.x);
  const dated = checkObjects('events', events).map((event, at) => ({
    firm: firmIn('events', at, event),
    day: dayIn('events', at, event),
    kind: eventKind(String(event.type ?? '').trim(), options.eventType, () => `events[${at}].type`),
  }));
  return trainModel(prepareTraining(history, firstEvents(dated), options));
}

function covariateIn(row: object, name: string): number {
  const columns = Object.keys(row);
  const parts = findColumn(name, columns) === undefined ? partsOf(name) : [name];
  const [numerator, denominator] = parts.map((part) => numberOfRow(row, findColumn(part, columns) ?? part));
  return denominator === undefined ? numerator : ratio(numerator, denominator);
}

const checkOnce = oncePer((model: ForecastModel) => checkForecast(model));

/** The chance of default within `horizon` years. NaN if the row lacks a covariate that the model does not fill. */
export function applyForecast(model: ForecastModel, row: object, horizon: number = 1): number {
  checkOnce(model);
  if (typeof row !== 'object' || row === null) throw wrongValue('row', 'an object with the covariates', row);
  checkNumber('horizon', horizon, POSITIVE);
  const { curve } = modelCurve(model, (at) => covariateIn(row, model.covariates[at].name));
  return curve ? cumulativePd(curve, horizon) : NaN;
}
