/** From files to the score table and the outcomes that `validateTable` takes. */
import { InputError } from '../../errors.js';
import type { Table } from '../../tables/table.js';
import type { Riskier } from '../../stats/ranking.js';
import { isDistance, isProbability, knownDirection } from '../../scores/score-directions.js';
import type { Outcomes, ScoreColumn, ScoreTable } from '../../scores/validation/types.js';
import { checkHasRows, checkNamedColumns, findDate, findFirm, namedColumn, openTable } from './columns.js';
import { readLabels, requiredRole, type ColumnFlags } from './columns.js';

export interface ScoreFlags extends ColumnFlags {
  events?: string;
  label?: string;
  score: string[];
  riskier?: Riskier[];
  by?: string;
  outcomesUntil?: number;
}

function directionOf(column: string, index: number, { riskier, score }: ScoreFlags): Riskier {
  if (riskier && riskier.length !== 1 && riskier.length !== score.length) {
    throw new InputError(
      `--riskier has ${riskier.length} entries for ${score.length} scores. Give one, or one for each.`,
    );
  }
  const direction = riskier ? (riskier[index] ?? riskier[0]) : knownDirection(column);
  if (direction) return direction;
  throw new InputError(`It is not known which end of ${column} is risky. Add --riskier low or --riskier high.`);
}

function areProbabilities(values: Float64Array): boolean {
  return !values.some((value) => value < 0 || value > 1);
}

/** `pd_x` goes with `dd_x`. A score is its own PD if it is named so, or rises with risk from 0 to 1 and is no spread. */
async function pdOf(table: Table, { name, values, riskier }: ScoreColumn): Promise<ScoreColumn['pd']> {
  if (isProbability(name) || (riskier === 'high' && knownDirection(name) === undefined)) {
    return areProbabilities(values) ? { name, values } : undefined;
  }
  const partner = isDistance(name) ? table.find(`pd${name.slice(2)}`) : undefined;
  if (partner === undefined) return undefined;
  const pds = await table.numbers(partner);
  return areProbabilities(pds) ? { name: partner, values: pds } : undefined;
}

/** Files hold an infinite distance as an empty cell. The status `no-debt`, or a PD of exactly 0 or 1, tells it from a missing one. */
async function restoreInfinities(table: Table, { values, pd }: ScoreColumn): Promise<Float64Array> {
  if (!table.find('status')) return values;
  const statuses = await table.text('status');
  return values.map((value, row) => {
    if (!Number.isNaN(value)) return value;
    if (statuses[row] === 'no-debt') return Infinity;
    const limit = statuses[row] === 'ok' ? pd?.values[row] : undefined;
    return limit === 0 ? Infinity : limit === 1 ? -Infinity : NaN;
  });
}

async function readScoreColumn(table: Table, index: number, flags: ScoreFlags): Promise<ScoreColumn> {
  const name = namedColumn(table, flags.score[index], '--score');
  const column: ScoreColumn = { name, riskier: directionOf(name, index, flags), values: await table.numbers(name) };
  column.pd = await pdOf(table, column);
  return isDistance(name) ? { ...column, values: await restoreInfinities(table, column) } : column;
}

async function readFirms(table: Table, column: string): Promise<string[]> {
  const firms = await table.text(column);
  const unnamed = firms.indexOf('');
  if (unnamed >= 0) throw new InputError(`${table.where(unnamed)}: ${column} is empty. Name the firm on every row.`);
  return firms;
}

async function readScoreTable(table: Table, flags: ScoreFlags, events: Table | undefined): Promise<ScoreTable> {
  const firm = findFirm(table, flags, events);
  const date = await findDate(table, flags);
  if (events) {
    requiredRole(table, firm, 'firm');
    requiredRole(table, date, 'date');
  }
  const [model, method, horizon] = ['model', 'method', 'horizon'].map((name) => table.find(name));
  const by = flags.by === undefined ? undefined : namedColumn(table, flags.by, '--by');
  const columns: ScoreColumn[] = [];
  for (const index of flags.score.keys()) columns.push(await readScoreColumn(table, index, flags));
  return {
    columns,
    firms: firm === undefined ? undefined : await readFirms(table, firm),
    days: firm === undefined || date === undefined ? undefined : await table.dates(date),
    models: model === undefined ? undefined : await table.text(model),
    methods: method === undefined ? undefined : await table.text(method),
    horizons: horizon === undefined ? undefined : await table.numbers(horizon),
    // Models and methods are always validated apart, and as groups they would lose their paired tests.
    groups: by === undefined || by === model || by === method ? undefined : await table.text(by),
  };
}

/** Each firm's first event. A row without a date is a firm that has none. */
export async function readEvents(table: Table, flags: ColumnFlags, scores?: Table): Promise<Map<string, number>> {
  const firms = await readFirms(table, requiredRole(table, findFirm(table, flags, scores), 'firm'));
  const date = await findDate(table, flags, ['event_date', 'default_date']);
  const days = await table.dates(requiredRole(table, date, 'date'));
  const events = new Map<string, number>();
  firms.forEach((firm, row) => {
    if (days[row] < (events.get(firm) ?? Infinity)) events.set(firm, days[row]);
  });
  return events;
}

function lastDate({ name }: Table, { days }: ScoreTable): number {
  const last = days?.reduce((latest, day) => (day > latest ? day : latest), -Infinity) ?? -Infinity;
  if (last > -Infinity) return last;
  throw new InputError(`${name} has no dates, so events cannot be matched to its rows. Use --label COLUMN.`);
}

export async function readScores(path: string, flags: ScoreFlags): Promise<{ scores: ScoreTable; outcomes: Outcomes }> {
  const table = await openTable(path, flags);
  checkHasRows(table);
  const events = flags.events === undefined ? undefined : await openTable(flags.events, flags);
  checkNamedColumns(flags, [table, events]);
  const scores = await readScoreTable(table, flags, events);
  if (!events)
    return { scores, outcomes: { labels: await readLabels(table, namedColumn(table, flags.label ?? '', '--label')) } };
  const last = lastDate(table, scores);
  return { scores, outcomes: { events: await readEvents(events, flags, table), until: flags.outcomesUntil ?? last } };
}
