/** Pairs each row of a history, or of many runs, with its firm's row on the date before. */
import { groupBy } from '../../core/stats/samples.js';
import { formatDate, lastDay } from '../../dates.js';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { type ScoreRows } from '../files/read-scores.js';
import { pairRows, type Pair } from './pairs.js';
import { allRuns, type Run } from './runs.js';

/** The rows of one firm, model and method on one date of one run: one for each horizon. */
interface RowsOnDate {
  day: number;
  run: number;
  members: number[];
}

/** Refuses scores in which no firm has two dates. `need` says what the dates are needed for. */
export function refuseLoneDate(name: string, days: Float64Array, need: string): never {
  const last = lastDay(days);
  const cause = Number.isNaN(last) ? 'has no dates' : `has one date for each firm, up to ${formatDate(last)}`;
  const cure = `Give several runs, or a history from score ${option('every', 'month')}.`;
  throw new InputError(`${name} ${cause}, and ${need}. ${cure}`, 'no-data');
}

/** For each firm, model and method, its rows grouped by date and in date order. Rows without a date are left out. */
function timelinesOf({ firm, model, method, day }: ScoreRows, runs: readonly Run[]): RowsOnDate[][] {
  const runOf = new Int32Array(day.length);
  runs.forEach(({ members }, run) => members.forEach((row) => (runOf[row] = run)));
  const dated = [...day.keys()].filter((row) => !Number.isNaN(day[row]));
  return [...groupBy(dated, (row) => `${model[row]}\n${method[row]}\n${firm[row]}`).values()].map((rows) => {
    const timeline: RowsOnDate[] = [];
    for (const row of rows.sort((a, b) => day[a] - day[b] || runOf[a] - runOf[b])) {
      const last = timeline.at(-1);
      if (last?.day === day[row] && last.run === runOf[row]) last.members.push(row);
      else timeline.push({ day: day[row], run: runOf[row], members: [row] });
    }
    return timeline;
  });
}

export interface HistoryPairs {
  /** All the rows, as both sides of the comparison. */
  whole: Run;
  runs: Run[];
  pairs: Required<Pair>[];
}

/**
 * A firm that is absent from a run counts as lost, as in a comparison of two runs. One that ends within a history does
 * not.
 */
export function pairHistory(rows: ScoreRows): HistoryPairs {
  const runs = allRuns(rows);
  const timelines = timelinesOf(rows, runs);
  if (timelines.every(({ length }) => length < 2))
    refuseLoneDate(rows.name, rows.day, 'so there is nothing to compare');
  // Firms' first dates may differ by a few days, so a firm is new only if it starts once another has reached its second
  // date.
  const secondDay = timelines.reduce(
    (first, [, second]) => (second?.run === 0 ? Math.min(first, second.day) : first),
    Infinity,
  );
  const pairs: Required<Pair>[] = [];
  // Step n pairs each firm's nth date with the one before, because `pairRows` takes one date for each firm.
  const steps: Record<'now' | 'before', number[]>[] = [];
  const days = rows.day.slice();
  for (const timeline of timelines) {
    timeline.forEach(({ day, run, members }, at) => {
      const earlier: RowsOnDate | undefined = timeline[at - 1];
      // A firm without a new price has the same date in successive runs, so its alerts are given the date of the run.
      if (day === earlier?.day) for (const row of members) days[row] = runs[run].day;
      if (earlier && run <= earlier.run + 1) {
        steps[at] ??= { now: [], before: [] };
        steps[at].now.push(...members);
        steps[at].before.push(...earlier.members);
      } else if (run > 0 || day >= secondDay) {
        for (const now of members) pairs.push({ now, before: -1, day: days[now] });
      }
      if ((timeline[at + 1]?.run ?? runs.length) > run + 1) {
        for (const before of members) pairs.push({ now: -1, before, day: runs[run + 1].day });
      }
    });
  }
  const whole = { rows, members: Int32Array.from(days.keys()), day: lastDay(rows.day), name: rows.name };
  steps.forEach((step) => {
    const [now, before] = [step.now, step.before].map((members) => ({ ...whole, members: Int32Array.from(members) }));
    const dayOfFirm = new Map(step.now.map((row) => [rows.firm[row], days[row]]));
    for (const pair of pairRows(now, before, runs.length === 1)) {
      pairs.push({ ...pair, day: days[pair.now] ?? dayOfFirm.get(rows.firm[pair.before]) });
    }
  });
  return { whole, runs, pairs };
}
