/** Pairs each row of a history, or of many runs, with its firm's row on the date before. */
import { groupBy } from '../../core/stats/samples.js';
import { formatDate, lastDay } from '../../dates.js';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import type { ScoreRows } from '../files/read-scores.js';
import { hasOwnMaturities, pairHorizons, withRow, type Pair } from './pairs.js';
import type { Run } from './runs.js';

/** The rows of one firm, model and method on one date of one run: one for each horizon. */
interface RowsOnDate {
  day: number;
  run: number;
  members: number[];
}

/** Refuses scores in which no firm has two dates. `need` says what the dates are needed for. */
export function refuseLoneDate({ name, day }: Pick<ScoreRows, 'name' | 'day'>, need: string): never {
  const last = lastDay(day);
  const cause = Number.isNaN(last) ? 'has no dates' : `has one date for each firm, up to ${formatDate(last)}`;
  const cure = `Give several runs, or a history from score ${option('every', 'month')}.`;
  throw new InputError(`${name} ${cause}, and ${need}. ${cure}`, 'no-data');
}

/** For each firm, model and method, its rows grouped by date and in date order. Rows without a date are left out. */
function timelinesOf(scores: ScoreRows, runs: readonly Run[]): RowsOnDate[][] {
  const { firm, model, method, day } = scores;
  const runOf = new Int32Array(day.length);
  runs.forEach(({ members }, run) => members.forEach((row) => (runOf[row] = run)));
  const dated = [...day.keys()].filter((row) => !Number.isNaN(day[row]));
  return [...groupBy(dated, (row) => `${model[row]}\n${method[row]}\n${firm[row]}`).values()].map((rows) => {
    const timeline: RowsOnDate[] = [];
    for (const row of rows.sort((a, b) => day[a] - day[b] || runOf[a] - runOf[b])) {
      const last = timeline.at(-1);
      if (last?.day === day[row] && last.run === runOf[row]) last.members = withRow(scores, last.members, row);
      else timeline.push({ day: day[row], run: runOf[row], members: [row] });
    }
    return timeline;
  });
}

/** A firm that is absent from a run is lost, as in a comparison of two runs. One that ends within a history is not. */
export function pairHistory(rows: ScoreRows, runs: readonly Run[]): Pair[] {
  const timelines = timelinesOf(rows, runs);
  if (timelines.every(({ length }) => length < 2)) refuseLoneDate(rows, 'so there is nothing to compare');
  // First dates may differ by a few days, so a firm is new only if it starts once another has reached its second.
  const secondDay = timelines.reduce((day, [, next]) => (next?.run === 0 ? Math.min(day, next.day) : day), Infinity);
  // In a single history the horizons that were asked for are fixed, so one that changes is a maturity.
  const haveMaturities = runs.map((run) => runs.length === 1 || hasOwnMaturities(run));
  const pairs: Pair[] = [];
  const add = (own: number[], others: number[], day: number, mayDiffer: boolean = false): void => {
    for (const { now, before } of pairHorizons(rows, own, rows, others, mayDiffer)) pairs.push({ now, before, day });
  };
  for (const timeline of timelines) {
    timeline.forEach(({ day, run, members }, at) => {
      const earlier: RowsOnDate | undefined = timeline[at - 1];
      // A firm without a new price has the same date in successive runs, so its alerts are given the date of the run.
      const today = day === earlier?.day ? runs[run].day : day;
      if (earlier && run <= earlier.run + 1) {
        add(members, earlier.members, today, haveMaturities[run] || haveMaturities[earlier.run]);
      } else if (run > 0 || day >= secondDay) add(members, [], today);
      if ((timeline[at + 1]?.run ?? runs.length) > run + 1) add([], members, runs[run + 1].day);
    });
  }
  return pairs;
}
