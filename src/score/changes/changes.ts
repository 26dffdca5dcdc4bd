/** What changed between two runs, and which firms need attention. */
import { formatDate, lastDay } from '../../dates.js';
import { notchOf } from '../../core/forecast/ratings.js';
import { count, listSome, present } from '../../wording.js';
import { hasFlag, isNewDefault } from '../files/flags.js';
import type { ScoreRow, ScoreRows } from '../files/read-scores.js';
import { pairHistory } from './history.js';
import { pairRows, type Pair } from './pairs.js';
import { allRuns, chooseRuns, type Run } from './runs.js';
import { noteUnlikeRuns } from './unlike-runs.js';

export const ALERTS = ['new', 'lost', 'crossed', 'jumped', 'downgraded'] as const;
export type Alert = (typeof ALERTS)[number];

export const DEFAULT_FACTOR = 2;
/** A jump that ends below this PD is noise among safe firms. */
const LEAST_JUMPED_PD = 0.001;
/** A high PD can hardly double its odds, so a rise of ten points is a jump too. The margin allows for rounding. */
const JUMPED_RISE = 0.1 - 1e-12;
const NO_FORECAST =
  "A run has no forecast, so the model's own pd is compared, which moves far more than a forecast would.";

export interface Thresholds {
  above?: number;
  factor?: number;
}

export interface Change extends Pair {
  /** The later row, or the earlier one if the firm is gone. It gives the firm, model, method and horizon. */
  latest: ScoreRow;
  alerts: Alert[];
  /** Whether the later row is the first to show a default. */
  hasDefaulted: boolean;
  /** The date of the comparison. */
  day: number;
  /** The rise in the compared PD. It is NaN unless both rows have one. */
  rise: number;
}

export interface Changes {
  now: Omit<Run, 'members'>;
  before: Omit<Run, 'members'>;
  /** The PD that is compared. */
  measure: 'pdForecast' | 'pd';
  /** Sorted by date and then by rise, the largest first. Rows that lack a PD on either side come last on their date. */
  changes: Change[];
  notes: string[];
}

type Sides = Omit<Changes, 'changes' | 'notes'>;

function measureOf(runs: readonly Run[]): Changes['measure'] {
  const has = ({ rows, members }: Run, pd: Changes['measure']): boolean => members.some((row) => rows[pd][row] >= 0);
  return runs.some((run) => has(run, 'pd') && !has(run, 'pdForecast')) ? 'pd' : 'pdForecast';
}

function hasJumped(pd: number, earlier: number, factor: number): boolean {
  const haveOddsRisen = pd * (1 - earlier) >= factor * earlier * (1 - pd);
  return pd > earlier && pd > LEAST_JUMPED_PD && (haveOddsRisen || pd - earlier >= JUMPED_RISE);
}

function comparer({ now, before, measure }: Sides, thresholds: Thresholds): (pair: Pair) => Change {
  const { above = Infinity, factor = DEFAULT_FACTOR } = thresholds;
  const isLive = ({ rows }: Sides['now'], row: number): boolean =>
    rows[measure][row] >= 0 && !hasFlag(rows, row, 'stale');
  return (pair) => {
    const pd = now.rows[measure][pair.now] ?? NaN;
    const earlier = before.rows[measure][pair.before] ?? NaN;
    const alerts: Alert[] = [];
    if (pair.before < 0) alerts.push('new');
    if (isLive(before, pair.before) && !isLive(now, pair.now)) alerts.push('lost');
    if (pd > above && !(earlier > above)) alerts.push('crossed');
    if (hasJumped(pd, earlier, factor)) alerts.push('jumped');
    const previous = { rows: before.rows, row: pair.before };
    const latest = pair.now < 0 ? previous : { rows: now.rows, row: pair.now };
    const hasDefaulted = isNewDefault(previous, latest);
    // A default is a downgrade even for a firm that had no rating before.
    if (notchOf(now.rows.rating[pair.now]) > notchOf(before.rows.rating[pair.before]) || hasDefaulted)
      alerts.push('downgraded');
    const { day = now.day } = pair;
    return { now: pair.now, before: pair.before, day, latest, alerts, hasDefaulted, rise: pd - earlier };
  };
}

/** Among rows without a rise, lost firms come first. Ties go by the fall in distance, which differs even at a PD of 0. */
function sortByRise({ now, before }: Sides, changes: Change[]): Change[] {
  const fall = (change: Change): number => before.rows.dd[change.before] - now.rows.dd[change.now] || 0;
  const rank = ({ rise, alerts }: Change): number => (!Number.isNaN(rise) ? rise : alerts.includes('lost') ? -2 : -3);
  return changes.sort((a, b) => a.day - b.day || rank(b) - rank(a) || fall(b) - fall(a) || 0);
}

function firmsOf(changes: readonly Change[]): string[] {
  return [...new Set(changes.map(({ latest }) => latest.rows.firm[latest.row]))];
}

function describeRuns({ now, before }: Sides, changes: readonly Change[]): string[] {
  const [today, then] = [now, before].map(({ name, day }) =>
    Number.isNaN(day) ? name : `${name} (${formatDate(day)})`,
  );
  const old = firmsOf(changes.filter((change) => now.rows.day[change.now] <= before.day && before.day < now.day));
  return present([
    `${today} is compared with ${then}.`,
    changes.every((change) => change.now < 0 || change.before < 0) &&
      'No row is in both runs. Check their firms, models, methods and horizons.',
    old.length > 0 && `${count(old.length, 'firm')} with no score after ${formatDate(before.day)}: ${listSome(old)}.`,
  ]);
}

/** The cautions about all the `pairs` that were compared, and then the firms that have each alert. */
function describeAlerts(found: Sides, changes: readonly Change[], pairs: readonly Pair[]): string[] {
  const alerted = changes.filter(({ alerts }) => alerts.length > 0);
  const naming = (what: string, applies: (change: Change) => boolean): string | false => {
    const firms = firmsOf(alerted.filter(applies));
    return firms.length > 0 && `${count(firms.length, 'firm')} ${what}: ${listSome(firms)}.`;
  };
  return present([
    found.measure === 'pd' && NO_FORECAST,
    ...noteUnlikeRuns(found.now.rows, found.before.rows, pairs),
    ...ALERTS.map((alert) => naming(alert, ({ alerts }) => alerts.includes(alert))),
    naming('defaulted', ({ hasDefaulted }) => hasDefaulted),
    alerted.length === 0 && 'There are no alerts.',
  ]);
}

/** Compares `rows` with `previous`, or else the last two runs in `rows`, or the last two dates of a history. */
export function findChanges(rows: ScoreRows, previous: ScoreRows | undefined, thresholds: Thresholds = {}): Changes {
  const { now, before } = chooseRuns(rows, previous);
  const sides = { now, before, measure: measureOf([now, before]) };
  const changes = sortByRise(sides, pairRows(now, before).map(comparer(sides, thresholds)));
  return { ...sides, changes, notes: [...describeRuns(sides, changes), ...describeAlerts(sides, changes, changes)] };
}

/** The rows that have an alert, when each date of a history or of many runs is compared with the one before. */
export function findAllAlerts(rows: ScoreRows, thresholds: Thresholds = {}): Changes {
  const runs = allRuns(rows);
  const pairs = pairHistory(rows, runs);
  const whole = { rows, day: lastDay(rows.day), name: rows.name };
  const sides = { now: whole, before: whole, measure: measureOf(runs) };
  const changes = pairs.map(comparer(sides, thresholds)).filter(({ alerts }) => alerts.length > 0);
  const scope = `Each date of ${rows.name} is compared with the one before: ${changes.length} of ${count(pairs.length, 'row')} have an alert.`;
  return { ...sides, changes: sortByRise(sides, changes), notes: [scope, ...describeAlerts(sides, changes, pairs)] };
}
