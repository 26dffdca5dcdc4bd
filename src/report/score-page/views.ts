/** Sorts rows into views, and finds each firm's latest score. */
import { groupBy, groupRows } from '../../core/stats/samples.js';
import type { ScoreRow, ScoreRows } from '../../score/files/read-scores.js';
import { endsEarly, isDefaulted } from '../../score/files/flags.js';
import { years } from '../format.js';

/** Pages count the firms with at least this PD. The distance is that at which a model's own PD equals it. */
export const WATCH = { pd: 0.01, dd: 2.3263 };

/** The rows of one model, method and horizon. */
export interface ViewRows {
  model: string;
  method: string;
  /** NaN where each firm has its own. */
  horizon: number;
  /** Such as `merton (kmv)`, and `merton (kmv), 1 year`. */
  estimator: string;
  label: string;
  rows: ScoreRows;
  hasForecast: boolean;
  /** By row, the PD that the page leads with: the forecast, or without one the model's own. */
  pds: Float64Array;
  /** Each firm's rows, oldest first, one for each date. */
  tracks: Map<string, number[]>;
}

/** Where a firm stands in one view. */
export interface LatestScore extends ScoreRow {
  firm: string;
  track: number[];
  dd: number;
  isStale: boolean;
  isDefaulted: boolean;
}

/** A row without a date comes before all others. */
function dayOrder({ day }: ScoreRows, row: number): number {
  return Number.isNaN(day[row]) ? -Number.MAX_VALUE : day[row];
}

/** Of rows with one date, the last in the file is kept. */
function tracksOf(rows: ScoreRows, some: readonly number[]): Map<string, number[]> {
  const tracks = groupRows(some, rows.firm);
  const isLastOfDate = (row: number, at: number, track: number[]): boolean =>
    at === track.length - 1 || dayOrder(rows, row) < dayOrder(rows, track[at + 1]);
  for (const [firm, track] of tracks) {
    if (track.length === 1) continue;
    track.sort((a, b) => dayOrder(rows, a) - dayOrder(rows, b));
    tracks.set(firm, track.filter(isLastOfDate));
  }
  return tracks;
}

/**
 * The horizons that were requested, which shows in one firm and date having them all. It is undefined where horizons
 * are the firms' own maturities.
 */
function commonHorizons(rows: ScoreRows, some: readonly number[]): number[] | undefined {
  const horizons = new Set(some.map((row) => rows.horizon[row]).filter(Number.isFinite));
  const seen = new Map<string, Set<number>>();
  for (const row of some) {
    if (!horizons.has(rows.horizon[row])) continue;
    const key = `${rows.day[row]} ${rows.firm[row]}`;
    const found = (seen.get(key) ?? new Set()).add(rows.horizon[row]);
    if (found.size === horizons.size) return [...horizons].sort((a, b) => a - b);
    seen.set(key, found);
  }
  return undefined;
}

/** Models and methods come in the file's order, and horizons rise. */
export function viewsOf(rows: ScoreRows, members: readonly number[] = [...rows.firm.keys()]): ViewRows[] {
  return [...groupBy(members, (row) => `${rows.model[row]}\n${rows.method[row]}`).values()].flatMap((some) => {
    const hasForecast = some.some((row) => rows.pdForecast[row] >= 0);
    const pds = hasForecast ? rows.pdForecast : rows.pd;
    const model = rows.model[some[0]];
    const method = rows.method[some[0]];
    const estimator = (method ? `${model} (${method})` : model) || 'scores';
    const shared = { rows, hasForecast, pds, model, method, estimator };
    const horizons = commonHorizons(rows, some);
    if (!horizons) return { ...shared, label: estimator, horizon: NaN, tracks: tracksOf(rows, some) };
    return horizons.map((horizon) => {
      // A firm that has no numbers may have no maturity either.
      const own = some.filter((row) => rows.horizon[row] === horizon || Number.isNaN(rows.horizon[row]));
      return { ...shared, label: `${estimator}, ${years(horizon)}`, horizon, tracks: tracksOf(rows, own) };
    });
  });
}

/** The first model and method, at one year if it has that. */
export function mainViewOf(views: readonly ViewRows[]): number {
  const found = views.findIndex(({ estimator, horizon }) => estimator === views[0].estimator && horizon === 1);
  return Math.max(0, found);
}

/** A firm that is stale or in default would swamp every ranking and mean. */
export function isCurrent(score: LatestScore): boolean {
  return !score.isStale && !score.isDefaulted;
}

export function flagsOf({ rows, row, isStale }: LatestScore): string[] {
  const flags = rows.flags[row].split(';').filter(Boolean);
  return isStale && !flags.includes('stale') ? ['stale', ...flags] : flags;
}

/** The riskiest first, and firms without numbers last. */
export function latestScoresOf({ rows, tracks, hasForecast }: ViewRows, today: number): LatestScore[] {
  const latest = [...tracks].map(([firm, track]): LatestScore => {
    const row = track[track.length - 1];
    const isStale = endsEarly(rows, row, track, today);
    return { firm, rows, row, track, dd: rows.dd[row], isStale, isDefaulted: isDefaulted(rows, row) };
  });
  const forecast = ({ row }: LatestScore): number =>
    hasForecast && rows.pdForecast[row] >= 0 ? rows.pdForecast[row] : -1;
  return latest.sort(
    (a, b) => Number(Number.isNaN(a.dd)) - Number(Number.isNaN(b.dd)) || forecast(b) - forecast(a) || a.dd - b.dd || 0,
  );
}
