/** Applies trained models to a table's rows. */
import { cumulativePd } from '../../core/forecast/curve.js';
import { describeMissing, noteKinds, noteRepeatedYears, noteSettings } from '../../core/forecast/model-notes.js';
import { modelCurve, type ForecastModel } from '../../core/forecast/model.js';
import { impliedRating } from '../../core/forecast/ratings.js';
import { storedSettings } from '../../core/models/settings.js';
import type { Status } from '../../core/models/types.js';
import { extendTable, type LazyRows } from '../../io/carry.js';
import type { Table } from '../../io/table.js';
import type { Cell, Column } from '../../io/write/index.js';
import { option } from '../../option-names.js';
import { findDate, findFirm, type RoleOptions } from '../../panel/table-roles.js';
import { count, listSome, present } from '../../wording.js';
import type { CovariateTable } from './covariate-table.js';

export type Horizons = number | readonly number[];

/** The forecast for one horizon of a firm, date, model and method. */
export interface ForecastRow {
  /** The table's row that it extends. */
  row: number;
  horizon: number;
  /** NaN without a forecast. */
  pd: number;
  rating: string;
  /** The covariates that the row lacks, whether or not they were filled. */
  missing: readonly string[];
}

const FAILURES: readonly string[] = ['too-few-observations', 'invalid-input', 'not-converged'] satisfies Status[];
const FORECAST_FLAGS = ['filled', 'no-forecast'];
const EARLIER_MESSAGE = /^No forecast: .*/;

/** Groups the rows that differ only in their horizon. Groups are in the order of their first rows. */
function groupByHorizon({ firm, day, horizon, model, method, shock }: CovariateTable): number[][] {
  if (horizon.every((years) => Object.is(years, horizon[0]))) return firm.map((_, row) => [row]);
  const groups: number[][] = [];
  const latest = new Map<string, number[]>();
  for (const row of firm.keys()) {
    const key = `${day[row]} ${model[row]} ${method[row]} ${shock[row]} ${firm[row]}`;
    const known = latest.get(key);
    const group = known?.every((other) => horizon[other] !== horizon[row]) ? known : [];
    if (group.push(row) === 1) groups.push(group);
    latest.set(key, group);
  }
  return groups;
}

function flagOf({ missing, pd }: ForecastRow): string {
  return missing.length === 0 ? '' : Number.isNaN(pd) ? 'no-forecast' : 'filled';
}

/** A grade may rest on the forecast, and the table does not hold the scale that would give it anew. */
function oldGrade(table: Table): string | undefined {
  return table.find('pd_forecast') && table.find('grade');
}

function noteLacking(rows: readonly ForecastRow[], flag: string, outcome: string): string | false {
  const own = rows.filter((row) => flagOf(row) === flag);
  const columns = listSome([...new Set(own.flatMap(({ missing }) => missing))], 20);
  return own.length > 0 && `For want of ${columns}, ${count(own.length, 'row')} of ${rows.length} got ${outcome}.`;
}

/**
 * `modelOf` gives the model for a row's day, or undefined to leave the row out. Every model has the covariates of
 * `like`. Without `wanted` horizons, each row keeps its own or gets one year. All horizons take their covariates from
 * one row, so that the PD never falls as the horizon grows.
 */
export function forecastRows(
  table: CovariateTable,
  like: ForecastModel,
  modelOf: (day: number) => ForecastModel | undefined,
  wanted: Horizons | undefined,
): { rows: ForecastRow[]; notes: string[] } {
  const columns = like.covariates.map(({ name }) => table.columns[table.names.indexOf(name)]);
  const horizonOf = (row: number): number => (table.horizon[row] > 0 ? table.horizon[row] : 1);
  const asked = wanted && [wanted].flat();
  const rows: ForecastRow[] = [];
  const notes = new Set(noteSettings(like, storedSettings(table.settings)));
  for (const group of groupByHorizon(table)) {
    const model = modelOf(table.day[group[0]]);
    if (!model) continue;
    const rowAt = (horizon: number | undefined): number => group.find((row) => horizonOf(row) === horizon) ?? group[0];
    const row = rowAt(like.trainedOn?.horizon);
    // Filling with medians would make a firm that could not be scored look like an average one.
    const applied = FAILURES.includes(table.status[row]) ? { ...model, fill: undefined } : model;
    const { curve, missing } = modelCurve(applied, (at) => columns[at][row]);
    const rating = curve ? impliedRating(cumulativePd(curve, 1), table.throughCycle?.[row] ?? NaN) : '';
    const horizons = asked || group.map(horizonOf);
    for (const horizon of horizons) {
      const pd = curve ? cumulativePd(curve, horizon) : NaN;
      const forecast = { row: rowAt(horizon), horizon, pd, rating, missing };
      rows.push(table.isDefaulted(row) ? { ...forecast, pd: 1, rating: 'D', missing: [] } : forecast);
    }
    for (const note of noteKinds(like, table.kindOf(row))) notes.add(note);
    for (const note of noteRepeatedYears(model.years.length, Math.max(...horizons))) notes.add(note);
  }
  const cautions = present([
    noteLacking(rows, 'no-forecast', 'no forecast'),
    noteLacking(rows, 'filled', 'the training median, and the flag filled'),
    ...notes,
    table.table.find('horizon') &&
      rows.some(({ row, horizon }) => horizonOf(row) !== horizon) &&
      "Where the table has no row for a horizon, the other columns are those of the firm and date's first row.",
    oldGrade(table.table) &&
      `The column grade is left out, as it may rest on the old forecast. For new grades, score with ${option('forecast')} and ${option('grades')}.`,
  ]);
  return { rows, notes: cautions };
}

/** Adds the forecasts to the table's rows, and replaces or removes what an earlier forecast left there. */
export async function forecastColumns(table: Table, rows: ForecastRow[], options: RoleOptions): Promise<LazyRows> {
  const keys = { firm: findFirm(table, options), date: await findDate(table, options) };
  const outdated = [table.find('cds_spread'), table.find('equity_fall'), oldGrade(table)];
  const columns = (await extendTable(table, keys, []))
    .filter(({ name }) => !outdated.includes(name))
    .map(({ name, type, cells }) => ({ name, type, cellOf: ({ row }: ForecastRow): Cell => cells[row] }));
  const put = (name: string, type: Column['type'], cell: (row: ForecastRow, old: Cell) => Cell): void => {
    const place = columns.findIndex((column) => column.name === table.find(name));
    const old = columns[place];
    columns[place < 0 ? columns.length : place] = { name, type, cellOf: (row) => cell(row, old?.cellOf(row)) };
  };
  put('horizon', 'number', ({ horizon }) => horizon);
  put('pd_forecast', 'number', ({ pd }) => pd);
  // In a table without `forecast_tier`, a column `rating` is the user's own and is left alone.
  if (table.find('forecast_tier')) {
    put('rating', 'text', ({ rating }) => rating);
    put('forecast_tier', 'text', ({ pd }) => (Number.isNaN(pd) ? '' : 'trained'));
  }
  const keptFlags = (old: Cell = ''): string[] => `${old}`.split(';').filter((flag) => !FORECAST_FLAGS.includes(flag));
  if (rows.some(flagOf) || table.find('flags')) {
    put('flags', 'text', (row, old) => present([...keptFlags(old), flagOf(row)]).join(';'));
  }
  const messageOf = ({ pd, missing }: ForecastRow): string => (Number.isNaN(pd) ? describeMissing(missing) : '');
  if (rows.some(messageOf) || table.find('message')) {
    put('message', 'text', (row, old = '') => `${old}`.replace(EARLIER_MESSAGE, '') || messageOf(row));
  }
  return { columns, length: rows.length, rowAt: (at) => columns.map(({ cellOf }) => cellOf(rows[at])) };
}
