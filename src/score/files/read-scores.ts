/** The reader of score files. Several nights' files are one history, with a part for each file or repeated header. */
import { InputError } from '../../errors.js';
import { parameterNames } from '../../core/models/parameters.js';
import { describeSettings, settingsOfCells, storedSettings, type FitSettings } from '../../core/models/settings.js';
import { MODEL_NAMES } from '../../core/models/table.js';
import { rowsWhere } from '../../core/stats/samples.js';
import { checkHasRows, findDate, findFirm, keysAnd, readFirms, type RoleOptions } from '../../panel/table-roles.js';
import { readRows, type RowSource } from '../../io/row-source.js';
import { SomeRows } from '../../io/some-rows.js';
import type { Table } from '../../io/table.js';
import { snakeCase } from '../../io/write/index.js';
import { count } from '../../wording.js';
import { BASE_SHOCK } from '../base-shock.js';
import { isDistance, pdColumnOf } from '../score-directions.js';

const REQUIRED = ['firm', 'dd', 'pd'];
const KEY_TEXTS = ['shock', 'model', 'method', 'status', 'flags', 'rating'] as const;
const KEYS = [...KEY_TEXTS, 'horizon', 'drift_rule', 'equity_jumps'];
/** A firm without debt has an infinite distance but no confidence interval, so these cells stay missing. */
const INTERVAL_END = /(?:low|high)$/i;
const TEXTS = ['grade', 'message', 'forecastTier', 'debtBasis', 'driftRule', 'equityJumps'] as const;
const FORECAST_INPUTS = ['observations', 'forecastSigma', 'forecastReturn', 'forecastProfit'] as const;
const INPUTS = ['equity', 'debt', 'rate', 'dividendYield', 'asset', 'assetVol', 'drift'] as const;
const PDS = ['pd', 'pdEmpirical', 'pdForecast', 'pdThroughCycle'] as const;
const NUMBERS = [...INPUTS, 'dd', ...PDS, 'spread', ...FORECAST_INPUTS] as const;

/** The columns of `ScoreRows`. */
export const ROW_COLUMNS: readonly string[] = [...KEYS, ...TEXTS, ...NUMBERS, ...MODEL_NAMES.flatMap(parameterNames)];

/** What identifies a row in any table of scores, and its state. A column that the table lacks is all '' or NaN. */
export interface ScoreKeys extends Record<'firm' | (typeof KEY_TEXTS)[number], string[]> {
  name: string;
  /** The table that was read, which has any other columns and the first row of each file. */
  table: Table;
  day: Float64Array;
  /** The years that each row's scores look ahead. */
  horizon: Float64Array;
  /** The settings that the last row was scored with, and a caution if earlier rows had others. */
  settings: FitSettings | undefined;
  notes: string[];
}

/** The output of `score`, as columns. */
export interface ScoreRows
  extends ScoreKeys, Record<(typeof TEXTS)[number], string[]>, Record<(typeof NUMBERS)[number], Float64Array> {
  parameters: Record<string, Float64Array>;
}

export interface ScoreRow {
  rows: ScoreRows;
  row: number;
}

/** Scores, or any table with a row for each firm and date. With `columns`, only those and the keys are scanned. */
export async function openScores(
  source: RowSource,
  options: RoleOptions = {},
  columns?: readonly (string | undefined)[],
): Promise<Table> {
  const names = columns && [...KEYS, ...columns, ...columns.map((name) => name && pdColumnOf(name))];
  const table = await readRows(source, 'the scores', options, names && keysAnd(names, options));
  checkHasRows(table);
  return table;
}

/** Keeps only the unshocked rows of the output of `stress`, so that a shocked row is not taken for its firm's score. */
export async function withoutShocks(table: Table, { log }: RoleOptions): Promise<Table> {
  const shocks = table.find('shock') ? await table.text('shock') : [];
  if (!shocks.includes(BASE_SHOCK)) return table;
  const rows = rowsWhere(shocks.length, (row) => shocks[row] === BASE_SHOCK || shocks[row] === '');
  log?.(`${table.name}: only the ${count(rows.length, 'row')} without a shock will be used`);
  return new SomeRows(table, rows);
}

/** Reads each of the columns, under its name in the library. Those that the table lacks share one blank column. */
async function readEach<Name extends string, Cells>(
  table: Table,
  names: readonly Name[],
  read: (column: string) => Promise<Cells>,
  blank: Cells,
): Promise<Record<Name, Cells>> {
  const columns = {} as Record<Name, Cells>;
  for (const name of names) columns[name] = table.find(snakeCase(name)) ? await read(snakeCase(name)) : blank;
  return columns;
}

export function readTexts<Name extends string>(table: Table, names: readonly Name[]): Promise<Record<Name, string[]>> {
  return readEach(table, names, (column) => table.text(column), new Array<string>(table.rowCount).fill(''));
}

function readNumbers<Name extends string>(table: Table, names: readonly Name[]): Promise<Record<Name, Float64Array>> {
  return readEach(table, names, (column) => readScoreNumbers(table, column), blanks(table));
}

function blanks({ rowCount }: Table): Float64Array {
  return new Float64Array(rowCount).fill(NaN);
}

/** `firmColumn` is that of `readEvents`, where there are events. A table without firms has no days either. */
export async function readScoreKeys(
  table: Table,
  options: RoleOptions = {},
  firmColumn: string | undefined = findFirm(table, options),
): Promise<ScoreKeys> {
  const date = firmColumn && (await findDate(table, options));
  return {
    name: table.name,
    table,
    firm: firmColumn ? await readFirms(table, firmColumn) : new Array(table.rowCount).fill(''),
    day: date ? await table.dates(date) : blanks(table),
    ...(await readTexts(table, KEY_TEXTS)),
    ...(await readNumbers(table, ['horizon'])),
    ...(await readSettings(table)),
  };
}

export async function readSettings(table: Table): Promise<Pick<ScoreKeys, 'settings' | 'notes'>> {
  const has = (column: string): boolean => table.find(column) !== undefined;
  const isRecorded = has('drift_rule') && has('equity_jumps');
  const columns = isRecorded ? [await table.coded('drift_rule'), await table.coded('equity_jumps')] : [];
  const [drift, equityJumps] = columns.map(({ texts, ids }) => texts[ids[table.rowCount - 1]]);
  const settings = settingsOfCells(drift, equityJumps, has);
  const isMixed = columns.some(({ ids }) => ids.some((id) => id !== ids[0]));
  const caution = `${table.name} mixes scores with different drifts or rules for equity's jumps. The last rows have ${describeSettings(storedSettings(settings))}. Score every date with those options.`;
  return { settings, notes: isMixed ? [caution] : [] };
}

/**
 * Reads a column of numbers. Files hold an infinite distance as an empty cell, so it is restored where the status is
 * `no-debt` or the PD is exactly 0 or 1.
 */
export async function readScoreNumbers(table: Table, column: string): Promise<Float64Array> {
  const values = await table.numbers(column);
  if (!isDistance(column) || INTERVAL_END.test(column) || !values.includes(NaN)) return values;
  const pd = table.find(pdColumnOf(column) ?? '');
  const pds = pd === undefined ? undefined : await table.numbers(pd);
  const statuses = table.find('status') ? await table.coded('status') : undefined;
  return values.map((value, row) => {
    if (!Number.isNaN(value)) return value;
    if (statuses?.texts[statuses.ids[row]] === 'no-debt' || pds?.[row] === 0) return Infinity;
    return pds?.[row] === 1 ? -Infinity : NaN;
  });
}

export async function readScoreRows(table: Table): Promise<ScoreRows> {
  for (const part of table.parts.filter(({ rowCount }) => rowCount > 0)) {
    const lacking = REQUIRED.find((column) => !part.has(column));
    // JSON rows omit the numbers that they lack, so a run in which every fit failed has no such columns.
    if (lacking === undefined || (lacking !== 'firm' && part.grid.isKeyed && part.has('status'))) continue;
    const message = `${part.name} has no column ${lacking}. Give the output of firmvalue score.`;
    throw new InputError(message, 'missing-column');
  }
  const keys = await readScoreKeys(table, {}, 'firm');
  const numbers = await readNumbers(table, NUMBERS);
  for (const name of PDS) {
    const bad = numbers[name].findIndex((value) => value < 0 || value > 1);
    if (bad < 0) continue;
    const cause = `${snakeCase(name)} is ${numbers[name][bad]}`;
    throw new InputError(`${table.where(bad)}: ${cause}. Give a probability, from 0 to 1.`, 'invalid-cell');
  }
  const names = new Set(MODEL_NAMES.filter((model) => keys.model.includes(model)).flatMap(parameterNames));
  return { ...keys, ...(await readTexts(table, TEXTS)), ...numbers, parameters: await readNumbers(table, [...names]) };
}
