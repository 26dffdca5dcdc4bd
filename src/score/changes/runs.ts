/** Divides the rows of score files into runs, and chooses the two runs to compare. */
import { formatDate, lastDay } from '../../dates.js';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { isPresent, rowsWhere, sum } from '../../core/stats/samples.js';
import type { ScoreRows } from '../files/read-scores.js';
import type { TablePart } from '../../io/table-part.js';
import { count } from '../../wording.js';

/** One side of a comparison. `members` are the positions of its rows, of which only each firm's latest are compared. */
export interface Run {
  rows: ScoreRows;
  members: Int32Array;
  /** Its last date; NaN without dates. */
  day: number;
  /** For messages. */
  name: string;
}

/** Most firms of a long history are gone, so only those that were scored in the last two years count in `dayBefore`. */
const RECENT_DAYS = 731;

/** The rows of one file, or of one header in a file that repeats it. */
type FilePart = Pick<Run, 'name' | 'day'> & Record<'start' | 'end', number>;

/**
 * Groups the parts into runs, the last run first. Neighbouring parts that share no firm are shards of one run. A shard
 * that is missing from the later run would fit into either, so it goes with the run that has its date.
 */
function groupParts({ table, firm, day }: ScoreRows): FilePart[][] {
  const parts = table.parts.map(({ name }, at): FilePart => {
    const start = table.starts[at];
    const end = table.starts[at + 1] ?? table.rowCount;
    return { name, start, end, day: lastDay(day.subarray(start, end)) };
  });
  const runs: FilePart[][] = [];
  for (let end = parts.length; end > 0;) {
    const partOfFirm = new Map<string, number>();
    let start = end;
    for (; start > 0; start--) {
      const earlier = parts[start - 1];
      const firms = firm.slice(earlier.start, earlier.end);
      const overlapping = firms.reduce((first, name) => Math.min(first, partOfFirm.get(name) ?? end), end);
      if (overlapping < end) {
        while (earlier.day < parts[overlapping].day && parts[start].day === earlier.day) start++;
        break;
      }
      // No part comes before the first, so its firms need no listing.
      if (start > 1) for (const name of firms) partOfFirm.set(name, start - 1);
    }
    runs.push(parts.slice(start, end));
    end = start;
  }
  return runs;
}

/** Tells `readTable`, which reads from the last file back, to stop once a firm has appeared more than `runs` times. */
export function holdsRuns(runs: number): (file: readonly TablePart[]) => Promise<boolean> {
  const times = new Map<string, number>();
  return async (file) => {
    for (const part of file) {
      for (const firm of (await part.text('firm'))?.texts ?? []) times.set(firm, (times.get(firm) ?? 0) + 1);
    }
    return [...times.values()].some((seen) => seen > runs);
  };
}

function runOf(rows: ScoreRows, parts: readonly FilePart[], which: 'last' | 'previous'): Run {
  const [{ name: first, start }] = parts;
  const { end } = parts[parts.length - 1];
  const names = new Set(parts.map(({ name }) => name));
  const files = names.size > 1 ? `${first} and ${count(names.size - 1, 'more file')}` : first;
  const isJoined = rows.table.parts.filter(({ name }) => names.has(name)).length > parts.length;
  return {
    rows,
    members: new Int32Array(end - start).map((_, at) => start + at),
    name: isJoined ? `the ${which} run in ${files}` : files,
    day: lastDay(rows.day.subarray(start, end)),
  };
}

/** The runs that have dates, the oldest first. */
export function allRuns(rows: ScoreRows): Run[] {
  const runs = groupParts(rows).map((parts) => runOf(rows, parts, 'last'));
  return runs.filter(({ day }) => isPresent(day)).sort((a, b) => a.day - b.day || a.members[0] - b.members[0]);
}

/** The date to compare a history's end with: the last earlier one that half the firms have, or else that most have. */
function dayBefore({ rows: { firm, day, name }, day: today }: Run): number {
  const firmsOn = new Map<number, Set<string>>();
  day.forEach((one, row) => isPresent(one) && firmsOn.set(one, (firmsOn.get(one) ?? new Set<string>()).add(firm[row])));
  const firmsSince = (first: number): number => new Set(firm.filter((_, row) => day[row] >= first)).size;
  if (sum([...firmsOn.values()].map(({ size }) => size)) === firmsSince(-Infinity)) {
    const cure = `Give the earlier scores as ${option('previous', 'FILE')}, or give several runs or a history.`;
    throw new InputError(`${name} holds one run, with one date for each firm. ${cure}`, 'missing-option', 'previous');
  }
  firmsOn.delete(today);
  const recent = firmsSince(today - RECENT_DAYS);
  const coverage = (firms: Set<string>): number => Math.min(2 * firms.size, recent);
  return [...firmsOn].sort(([a, first], [b, second]) => coverage(second) - coverage(first) || b - a)[0][0];
}

export function chooseRuns(rows: ScoreRows, previous: ScoreRows | undefined): { now: Run; before: Run } {
  const runs = groupParts(rows);
  const previousParts = previous && groupParts(previous)[0];
  const [shard, empty] = runs[0];
  // Where runs are not sharded, an empty last file is not a shard but a run that has lost every firm.
  if (runs[0].length === 2 && empty.start === empty.end && (previousParts ?? runs[1] ?? []).length < 2) {
    runs.splice(0, 1, [empty], [shard]);
  }
  const now = runOf(rows, runs[0], 'last');
  if (!previous && runs.length === 1) {
    const day = dayBefore(now);
    return { now, before: { ...now, day, members: rowsWhere(rows.day.length, (row) => !(rows.day[row] > day)) } };
  }
  const before = previous && previousParts ? runOf(previous, previousParts, 'last') : runOf(rows, runs[1], 'previous');
  if (!(before.day > now.day)) return { now, before };
  const dates = `${before.name} has scores up to ${formatDate(before.day)}, after the last of ${now.name}, ${formatDate(now.day)}.`;
  const cure = previous
    ? `Give ${option('previous')} the earlier run.`
    : "Give the runs oldest first; a folder's files come in the order of their names.";
  throw new InputError(`${dates} ${cure}`, 'invalid-value', previous && 'previous');
}
