/** Compares each firm's latest score in a view with the one before and with its peers, and lists the firms. */
import { groupBy } from '../../core/stats/samples.js';
import type { Change, Changes, Thresholds } from '../../score/changes/changes.js';
import { rankAmongPeers } from '../../score/changes/peers.js';
import type { ScoreRow, ScoreRows } from '../../score/files/read-scores.js';
import type { List, Shortlists, View } from './types.js';
import { isCurrent, latestScoresOf, WATCH, type LatestScore, type ViewRows } from './views.js';

const LIST_LENGTHS = { riskiest: 10, falls: 7, pdRises: 5, forecastRises: 10, rises: 5, apart: 5, charted: 3 };

export interface ScoreSources {
  scores: ScoreRows;
  previous?: ScoreRows;
  /** The day of each defaulter's first event. */
  events?: ReadonlyMap<string, number>;
  thresholds?: Thresholds;
  /** A column, and its text on each row of the scores. */
  peers?: { by: string; groups: readonly string[] };
}

export interface Standing extends LatestScore {
  previous: ScoreRow | undefined;
  /** The change in the distance. It is NaN unless both distances are finite. */
  change: number;
  alerts: string[];
  lists: List[];
  event?: number;
  group?: string;
  /** The share of its group that is safer, or NaN if it is not ranked. */
  peerRank: number;
}

export interface Standings extends Pick<View, 'comparesForecasts' | 'groups'> {
  view: ViewRows;
  /** The riskiest first. */
  firms: Standing[];
  /** What `changes` finds in this view. */
  changes: Change[];
}

export function previousOf(column: 'day' | 'dd' | 'pd' | 'pdForecast', { previous }: Standing): number {
  return previous ? previous.rows[column][previous.row] : NaN;
}

function riseIn(column: 'pd' | 'pdForecast', firm: Standing): number {
  return firm.rows[column][firm.row] - previousOf(column, firm);
}

function listsOf(firm: Standing, { pds, hasForecast }: ViewRows, byForecast: boolean): List[] {
  if (firm.isDefaulted) return ['in default'];
  if (firm.isStale) return ['stale'];
  if (Number.isNaN(firm.dd)) return ['without a score'];
  const lists: List[] = ['scored'];
  const earlier = previousOf(hasForecast ? 'pdForecast' : 'pd', firm);
  if (pds[firm.row] >= WATCH.pd) lists.push('at 1% or more');
  if (pds[firm.row] >= WATCH.pd && earlier < WATCH.pd) lists.push('newly at 1% or more');
  const rise = byForecast ? riseIn('pdForecast', firm) : -firm.change;
  if (rise) lists.push(rise > 0 ? 'riskier' : 'safer');
  return lists;
}

/**
 * A firm is compared with the row that `changes` pairs it with, so that the alerts and the moves agree. In a history,
 * a firm that has no later score than that is compared with its own score before.
 */
export function standingsOf(view: ViewRows, sources: ScoreSources, found: Changes | undefined, day: number): Standings {
  const { rows, pds } = view;
  const changes = (found?.changes ?? []).filter(({ latest: { rows, row } }) => {
    const isOtherHorizon = Math.abs(rows.horizon[row] - view.horizon) > 0;
    return rows.model[row] === view.model && rows.method[row] === view.method && !isOtherHorizon;
  });
  const changeOf = new Map(changes.map((change) => [change.latest.rows.firm[change.latest.row], change]));
  const latest = latestScoresOf(view, day);
  const members = latest.map(({ row }) => row);
  const peers = sources.peers && rankAmongPeers(rows, members, pds, sources.peers.groups, day);
  const firms = latest.map((score, at): Standing => {
    const { firm, row, track } = score;
    const { now, before = -1, alerts = [] } = changeOf.get(firm) ?? {};
    let previous = found && now === row && before >= 0 ? { rows: found.before.rows, row: before } : undefined;
    if (!sources.previous && !(previous && rows.day[previous.row] < rows.day[row]))
      previous = track.length > 1 ? { rows, row: track[track.length - 2] } : undefined;
    const change = previous ? score.dd - previous.rows.dd[previous.row] : NaN;
    return Object.assign(score, {
      previous,
      change: Number.isFinite(change) ? change : NaN,
      alerts,
      lists: [],
      event: sources.events?.get(firm),
      group: sources.peers?.groups[row],
      peerRank: peers?.ranks[at] ?? NaN,
    });
  });
  // Moves are in the forecast where both sides have one.
  const comparesForecasts = firms.some((firm) => !Number.isNaN(riseIn('pdForecast', firm)));
  for (const firm of firms) {
    firm.lists = listsOf(firm, view, comparesForecasts);
    if (firm.event !== undefined) firm.lists.push('with a default event');
  }
  const ranked = [...firms.keys()].filter((at) => firms[at].peerRank >= 0);
  const groups = [...groupBy(ranked, (at) => firms[at].group ?? '')].map(([name, own]) => {
    return { name, median: peers?.medians[own[0]] ?? NaN, firms: own.length };
  });
  return { view, firms, changes, comparesForecasts, groups };
}

/** The largest first, of those above 0. */
function largest(firms: readonly Standing[], size: (firm: Standing) => number, most: number): Standing[] {
  return firms
    .filter((one) => size(one) > 0)
    .sort((a, b) => size(b) - size(a))
    .slice(0, most);
}

/**
 * Moves are measured in the forecast if there is one, because the distance is dominated by noise in the estimated drift.
 * Otherwise rises in the PD get their own list, because the distance moves most among safe firms.
 */
function largestMoves(firms: readonly Standing[], byForecast: boolean): Shortlists<Standing> {
  const rise = (firm: Standing): number => riseIn(byForecast ? 'pdForecast' : 'pd', firm);
  if (byForecast) {
    return {
      'Largest rises in the forecast': largest(firms, rise, LIST_LENGTHS.forecastRises),
      'Largest falls in the forecast': largest(firms, (firm) => -rise(firm), LIST_LENGTHS.rises),
    };
  }
  const falls = largest(firms, ({ change }) => -change, LIST_LENGTHS.falls);
  return {
    'Largest falls in distance': falls,
    'Other large rises in PD': largest(firms, rise, LIST_LENGTHS.pdRises).filter((firm) => !falls.includes(firm)),
    'Largest rises in distance': largest(firms, ({ change }) => change, LIST_LENGTHS.rises),
  };
}

export function shortlistsOf({ firms, comparesForecasts }: Standings): Shortlists<Standing> {
  const atRisk = firms.filter(({ dd }) => dd < Infinity);
  const current = atRisk.filter(isCurrent);
  // Those that are newly in default come first, and then the others by the date of their last score.
  const defaulted = firms
    .filter((firm) => firm.isDefaulted)
    .sort((a, b) => b.alerts.length - a.alerts.length || b.rows.day[b.row] - a.rows.day[a.row] || 0);
  const withEvents = firms.filter(({ event }) => event !== undefined).sort((a, b) => Number(b.event) - Number(a.event));
  return {
    charted: withEvents.slice(0, LIST_LENGTHS.charted),
    riskiest: current.slice(0, LIST_LENGTHS.riskiest),
    ...largestMoves(current, comparesForecasts),
    stale: atRisk.filter((firm) => firm.isStale && !firm.isDefaulted).slice(0, LIST_LENGTHS.apart),
    defaulted: defaulted.slice(0, LIST_LENGTHS.apart),
  };
}
