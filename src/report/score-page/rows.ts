/** The output of `score`, as columns. */
import { InputError } from '../../errors.js';
import type { Table } from '../../tables/table.js';
import { parameterNames } from '../../models/parameters.js';
import { MODEL_NAMES } from '../../models/table.js';
import { snakeCase } from '../../tables/write/index.js';

const REQUIRED = ['firm', 'dd', 'pd'];
const TEXTS = ['firm', 'model', 'method', 'status', 'flags', 'grade', 'message'] as const;
const NUMBERS = [
  'horizon',
  'equity',
  'debt',
  'rate',
  'asset',
  'assetVol',
  'drift',
  'dd',
  'pd',
  'spread',
  'pdEmpirical',
] as const;

/** A column that the file lacks holds '' or NaN. */
export interface ScoreRows
  extends Record<(typeof TEXTS)[number], string[]>, Record<(typeof NUMBERS)[number], Float64Array> {
  name: string;
  day: Float64Array;
  parameters: Record<string, Float64Array>;
}

/** One row. */
export interface Score {
  rows: ScoreRows;
  row: number;
}

async function readEach<Name extends string, Values>(
  names: readonly Name[],
  read: (column: string) => Promise<Values> | Values,
): Promise<Record<Name, Values>> {
  const columns = {} as Record<Name, Values>;
  for (const name of names) columns[name] = await read(snakeCase(name));
  return columns;
}

function checkRows(table: Table, { firm, pd }: Pick<ScoreRows, 'firm' | 'pd'>): void {
  const unnamed = firm.indexOf('');
  if (unnamed >= 0) throw new InputError(`${table.where(unnamed)}: firm is empty. Name the firm on every row.`);
  const bad = pd.findIndex((value) => value < 0 || value > 1);
  if (bad >= 0) throw new InputError(`${table.where(bad)}: pd is ${pd[bad]}. Give a probability, from 0 to 1.`);
}

export async function readScoreRows(table: Table): Promise<ScoreRows> {
  const lacking = REQUIRED.find((column) => !table.find(column));
  if (lacking) throw new InputError(`${table.name} has no column ${lacking}. Give the output of firmvalue score.`);
  const absent = (): Float64Array => new Float64Array(table.rowCount).fill(NaN);
  const readNumbers = (column: string): Promise<Float64Array> | Float64Array =>
    table.find(column) ? table.numbers(column) : absent();
  const texts = await readEach(TEXTS, (column) =>
    table.find(column) ? table.text(column) : new Array<string>(table.rowCount).fill(''),
  );
  const numbers = await readEach(NUMBERS, readNumbers);
  checkRows(table, { ...texts, ...numbers });
  const names = MODEL_NAMES.filter((model) => texts.model.includes(model)).flatMap(parameterNames);
  return {
    name: table.name,
    ...texts,
    ...numbers,
    // Files hold an infinite distance as an empty cell.
    dd: numbers.dd.map((dd, row) => {
      const pd = numbers.pd[row];
      return Number.isNaN(dd) && (pd === 0 || pd === 1) ? (0.5 - pd) * Infinity : dd;
    }),
    day: table.find('date') ? await table.dates('date') : absent(),
    parameters: await readEach([...new Set(names)], readNumbers),
  };
}

export function lastDay({ day }: ScoreRows): number {
  return day.reduce((last, one) => (one > last || Number.isNaN(last) ? one : last), NaN);
}
