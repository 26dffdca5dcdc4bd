/** The columns that say why each firm's forecast and distance moved. */
import { pick } from '../../core/stats/samples.js';
import type { FilledColumn } from '../../io/carry.js';
import type { Change, Changes } from '../../score/changes/changes.js';
import { FACTORS } from '../../score/changes/factors.js';
import { wholeReason, WHY_FACTORS } from '../../score/changes/reason.js';
import { isDefaulted } from '../../score/files/flags.js';
import type { ScoreRows } from '../../score/files/read-scores.js';
import { count, present } from '../../wording.js';
import { mapTasks } from '../../workers/map-tasks.js';
import splitTask, { unsplitMoves, type Moves, type SplitMoves } from './split-moves.task.js';

/** This many moves take about 10 ms under Merton's model. */
const MOVES_PER_TASK = 500;
const SPLIT_TEXTS = ['model', 'method', 'flags', 'rating', 'forecastTier', 'debtBasis'] as const;

function pickNumbers(columns: object, some: Int32Array): object {
  const numbers = Object.entries(columns).filter(([, cells]) => cells instanceof Float64Array);
  return Object.fromEntries(numbers.map(([name, cells]) => [name, pick(cells, some)]));
}

function pickTexts(cells: readonly string[], some: readonly number[]): string[] {
  return some.map((row) => (row < 0 ? '' : cells[row]));
}

/** Copies the columns that the splits read into plain data for another thread. A row of -1 gives empty cells. */
function pickScores(rows: ScoreRows, some: Int32Array): ScoreRows {
  const list = [...some];
  const texts = SPLIT_TEXTS.map((name) => [name, pickTexts(rows[name], list)]);
  return { ...pickNumbers(rows, some), ...Object.fromEntries(texts), parameters: pickNumbers(rows.parameters, some) };
}

function* batchesOf({ now, before, changes }: Changes): Generator<Moves> {
  for (let start = 0; start < changes.length; start += MOVES_PER_TASK) {
    const some = changes.slice(start, start + MOVES_PER_TASK);
    const rowsOf = (side: keyof Moves): Int32Array => new Int32Array(some.map((change) => change[side]));
    yield { before: pickScores(before.rows, rowsOf('before')), now: pickScores(now.rows, rowsOf('now')) };
  }
}

function noteUnsplit({ now, before, changes }: Changes, { parts, whys }: SplitMoves): string[] {
  const hasDistances = (change: Change): boolean =>
    Number.isFinite(now.rows.dd[change.now] - before.rows.dd[change.before]);
  const hasForecasts = (change: Change): boolean =>
    now.rows.pdForecast[change.now] + before.rows.pdForecast[change.before] >= 0 &&
    !isDefaulted(now.rows, change.now) &&
    !isDefaulted(before.rows, change.before);
  const forecasts = changes.filter((change, at) => Number.isNaN(whys[0][at]) && hasForecasts(change)).length;
  const distances = changes.filter((change, at) => Number.isNaN(parts[0][at]) && hasDistances(change)).length;
  return present([
    forecasts > 0 &&
      `${count(forecasts, 'move')} of the forecast could not be split. That needs the built-in forecast on both dates, with all the columns that score now writes.`,
    distances > 0 &&
      `${count(distances, 'move')} could not be split: the rows' inputs do not reproduce both distances to default, or some mix of those inputs has no distance.`,
  ]);
}

export async function splitColumns(
  found: Changes,
  threads: number | undefined,
): Promise<Record<'ofDistance' | 'ofForecast', FilledColumn[]> & { notes: string[] }> {
  const { before, now, changes } = found;
  const all = unsplitMoves(changes.length);
  const tasksLeft = (done: number): number => Math.ceil(changes.length / MOVES_PER_TASK) - done;
  let start = 0;
  for await (const { parts, whys, reasons } of mapTasks(splitTask, batchesOf(found), { threads, tasksLeft })) {
    parts.forEach((cells, factor) => all.parts[factor].set(cells, start));
    whys.forEach((cells, factor) => all.whys[factor].set(cells, start));
    for (const reason of reasons) {
      const previous = { rows: before.rows, row: changes[start].before };
      const latest = { rows: now.rows, row: changes[start].now };
      all.reasons[start] = wholeReason(previous, latest, reason);
      start++;
    }
  }
  return {
    ofDistance: FACTORS.map((factor, at) => ({ name: `part_${factor}`, type: 'number', cells: all.parts[at] })),
    ofForecast: [
      { name: 'reason', type: 'text', cells: all.reasons },
      ...WHY_FACTORS.map((factor, at): FilledColumn => ({
        name: `why_${factor}`,
        type: 'number',
        cells: all.whys[at],
      })),
    ],
    notes: noteUnsplit(found, all),
  };
}
