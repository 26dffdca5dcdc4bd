/** The table of `changes`: what each firm's scores were and are, and why they moved. */
import { pick } from '../../core/stats/samples.js';
import { dateCells, type FilledColumn } from '../../io/carry.js';
import { snakeCase, type Cell, type Column } from '../../io/write/index.js';
import { namedColumn } from '../../panel/table-roles.js';
import type { Change, Changes } from '../../score/changes/changes.js';
import { FACTORS } from '../../score/changes/split.js';
import { rankAmongPeers } from '../../score/changes/peers.js';
import { isDefaulted } from '../../score/files/flags.js';
import type { ScoreRows } from '../../score/files/read-scores.js';
import { count, present } from '../../wording.js';
import { mapTasks } from '../../workers/map-tasks.js';
import type { Context } from '../definition.js';
import type { CompareRunsOptions } from './compare-runs.js';
import splitTask, { PART_NAMES } from './split-moves.task.js';

/** This many moves take under 10 ms under Merton's model, which is short enough for the calling thread to help. */
const MOVES_PER_TASK = 250;
/** The columns of text that the splits read. */
const TEXTS = ['model', 'method', 'flags', 'rating', 'forecastTier', 'debtBasis'];
const SIDES = ['before', 'now'] as const;

function rowsOf(changes: readonly Change[], side: (typeof SIDES)[number]): number[] {
  return changes.map((change) => change[side]);
}

/** Picks cells by row. A row of -1 gives an empty cell. */
function pickCells(cells: ArrayLike<Cell>, rows: number[]): ArrayLike<Cell> {
  return cells instanceof Float64Array ? pick(cells, rows) : rows.map((row) => cells[row] ?? '');
}

/** Copies the columns that the splits read into plain data for another thread. */
function pickScores(scores: ScoreRows, rows: number[]): ScoreRows {
  const copy = (columns: object): object => {
    const read = Object.entries(columns).filter(([name, all]) => all instanceof Float64Array || TEXTS.includes(name));
    return Object.fromEntries(read.map(([name, all]) => [name, pickCells(all, rows)]));
  };
  return { ...copy(scores), parameters: copy(scores.parameters) } as ScoreRows;
}

function* batchesOf(found: Changes): Generator<ScoreRows[]> {
  for (let start = 0; start < found.changes.length; start += MOVES_PER_TASK) {
    const some = found.changes.slice(start, start + MOVES_PER_TASK);
    yield SIDES.map((side) => pickScores(found[side].rows, rowsOf(some, side)));
  }
}

/** Returns a column for each of `PART_NAMES`, and each move's reason. */
async function splitMoves(found: Changes, threads: number | undefined): Promise<[Float64Array[], string[]]> {
  const { length } = found.changes;
  const columns = PART_NAMES.map(() => new Float64Array(length));
  const all: string[] = [];
  const tasksLeft = (done: number): number => Math.ceil(length / MOVES_PER_TASK) - done;
  for await (const { parts, reasons } of mapTasks(splitTask, batchesOf(found), { threads, tasksLeft })) {
    columns.forEach((column, part) => {
      for (let move = 0; move < reasons.length; move++) column[all.length + move] = parts[move * columns.length + part];
    });
    all.push(...reasons);
  }
  return [columns, all];
}

function noteUnsplit({ now, before, changes }: Changes, parts: readonly Float64Array[]): string[] {
  const hasDistances = (change: Change): boolean =>
    Number.isFinite(now.rows.dd[change.now] - before.rows.dd[change.before]);
  const hasForecasts = (change: Change): boolean =>
    now.rows.pdForecast[change.now] + before.rows.pdForecast[change.before] >= 0 &&
    !isDefaulted(now.rows, change.now) &&
    !isDefaulted(before.rows, change.before);
  const forecasts = changes.filter(
    (change, at) => Number.isNaN(parts[FACTORS.length][at]) && hasForecasts(change),
  ).length;
  const distances = changes.filter((change, at) => Number.isNaN(parts[0][at]) && hasDistances(change)).length;
  return present([
    forecasts > 0 &&
      `${count(forecasts, 'move')} of the forecast could not be split. That needs the built-in forecast on both dates, with all the columns that score now writes.`,
    distances > 0 &&
      `${count(distances, 'move')} could not be split: the rows' inputs do not reproduce both distances to default, or some mix of those inputs has no distance.`,
  ]);
}

async function peerColumns(
  { now: { rows, day }, measure }: Changes,
  members: number[],
  by: string,
): Promise<FilledColumn[]> {
  const header = namedColumn(rows.table, by, 'by');
  const groups = await rows.table.text(header);
  const { ranks, medians } = rankAmongPeers(rows, members, rows[measure], groups, day);
  return [
    { name: 'peer_rank', type: 'number', cells: ranks },
    { name: 'peer_median', type: 'number', cells: medians },
    { name: header, type: 'text', cells: pickCells(groups, members) },
  ];
}

export async function columnsOf(
  found: Changes,
  options: CompareRunsOptions,
  context: Context,
): Promise<FilledColumn[]> {
  const { now, before, changes } = found;
  const [earlier, later] = SIDES.map((side) => rowsOf(changes, side));
  const peers = options.by === undefined ? [] : await peerColumns(found, later, options.by);
  const [parts, reasons] = await splitMoves(found, options.threads);
  context.note([...found.notes, ...noteUnsplit(found, parts)]);
  const key = (name: 'firm' | 'model' | 'method' | 'horizon', type: Column['type']): FilledColumn => {
    return { name, type, cells: changes.map(({ latest }) => latest.rows[name][latest.row]) };
  };
  const both = (field: 'pd' | 'pdForecast' | 'rating' | 'dd', type: Column['type']): FilledColumn[] => [
    { name: snakeCase(field), type, cells: pickCells(now.rows[field], later) },
    { name: `previous_${snakeCase(field)}`, type, cells: pickCells(before.rows[field], earlier) },
  ];
  const days = changes.map((change) => (options.allDates ? change.day : (now.rows.day[change.now] ?? NaN)));
  const split = parts.map((cells, at): FilledColumn => ({ name: PART_NAMES[at], type: 'number', cells }));
  const columns: FilledColumn[] = [
    ...(['firm', 'model', 'method'] as const).map((name) => key(name, 'text')),
    key('horizon', 'number'),
    { name: 'date', type: 'date', cells: dateCells(days) },
    { name: 'previous_date', type: 'date', cells: dateCells(earlier.map((row) => before.rows.day[row] ?? NaN)) },
    ...(found.measure === 'pd' ? both('pd', 'number') : []),
    ...both('pdForecast', 'number'),
    ...both('rating', 'text'),
    ...both('dd', 'number'),
    ...split.slice(0, FACTORS.length),
    { name: 'alerts', type: 'text', cells: changes.map(({ alerts }) => alerts.join(';')) },
    { name: 'reason', type: 'text', cells: reasons },
    ...split.slice(FACTORS.length),
  ];
  return [...columns, ...peers.filter(({ name }) => !columns.some((column) => column.name === name))];
}
