/** From score files to the content of a page. */
import { kernelBinary } from '../../core/kernel/binaries.js';
import { MODEL_NAMES, MODELS } from '../../core/models/table.js';
import { sum } from '../../core/stats/samples.js';
import { formatDate, lastDay } from '../../dates.js';
import { InputError, isInputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { findChanges, type Changes } from '../../score/changes/changes.js';
import { present } from '../../wording.js';
import { seriesKey } from '../charts.js';
import { counted } from '../format.js';
import { note, section } from '../markup.js';
import { tally } from '../numbers.js';
import type { Child, PageContent } from '../page.js';
import { Packer } from '../transport.js';
import { alertsSection, byUrgency } from './alerts.js';
import { fitWithin } from './budget.js';
import { absenceOf } from './fields.js';
import { overviewOf } from './overview.js';
import { previousOf, shortlistsOf, standingsOf } from './standings.js';
import type { ScoreSources, Standing, Standings } from './standings.js';
import { LISTS, type FirmScore, type View } from './types.js';
import { isCurrent, mainViewOf, viewsOf, type ViewRows } from './views.js';

/** With the script, a page then stays under 10 MB. */
const BYTES_OF_DATA = 9_200_000;
const MOST_ALERTS = 4000;
const LEAST_ALERTS_IN_VIEW = 100;
const TITLE = 'Credit risk report';

/**
 * Returns undefined for a single run, or for files that are not in date order, because a page can do without a
 * comparison.
 */
function changesIfAny({ scores, previous, thresholds }: ScoreSources, today: number): Changes | undefined {
  if (previous && lastDay(previous.day) > today) {
    const dates = `${formatDate(lastDay(previous.day))}, after the last of ${scores.name}, ${formatDate(today)}`;
    const message = `${previous.name} has scores up to ${dates}. Give ${option('previous')} the earlier file.`;
    throw new InputError(message, 'conflicting-options', 'previous');
  }
  try {
    return findChanges(scores, previous, thresholds);
  } catch (error) {
    if (previous || !isInputError(error)) throw error;
    return undefined;
  }
}

/** Merton's kernel is always included, because the forecast uses it under every model. */
function kernelsOf(views: readonly ViewRows[]): Record<string, string> {
  const names = MODEL_NAMES.filter((name) => name === 'merton' || views.some(({ model }) => model === name));
  return Object.fromEntries(names.map((name) => [name, Buffer.from(kernelBinary(name)).toString('base64')]));
}

function cautions({ scores, previous, events }: ScoreSources, all: readonly Standings[]): string[] {
  const used = new Uint8Array(scores.firm.length);
  for (const { firms } of all) for (const { track } of firms) for (const row of track) used[row] = 1;
  const repeated = used.length - sum(used);
  const unpaired = all.filter(({ changes }) => previous && changes.every(({ before }) => before < 0)).length;
  const unmatched = [...(events?.keys() ?? [])].filter((firm) => !all.some(({ view }) => view.tracks.has(firm))).length;
  return present([
    repeated > 0 &&
      `Where rows share a firm, date, model, method and horizon, the last is used: ${counted(repeated, 'row')} left out.`,
    unpaired > 0 &&
      `${previous?.name} lacks ${unpaired} of the ${all.length} combinations of model, method and horizon, so those show no change.`,
    unmatched > 0 && `The events name ${counted(unmatched, 'firm')} without scores.`,
  ]);
}

/** All of a view that does not depend on the room in the page. Its `firms` are those that have left the scores. */
function summarise(
  standings: Standings,
  views: readonly ViewRows[],
  { peers, thresholds }: ScoreSources,
  found: Changes | undefined,
): Omit<View, 'day' | 'shortlists'> {
  const { view, firms, changes, comparesForecasts, groups } = standings;
  const current = firms.filter(isCurrent);
  const counts = {
    ...Object.fromEntries(LISTS.map((list) => [list, firms.filter(({ lists }) => lists.includes(list)).length])),
    all: firms.length,
    compared: current.filter(({ change }) => !Number.isNaN(change)).length,
  } as View['counts'];
  const mostAlerts = Math.max(LEAST_ALERTS_IN_VIEW, Math.floor(MOST_ALERTS / views.length));
  const alerted = found ? byUrgency(changes).slice(0, mostAlerts) : [];
  const absent = alerted.filter(({ latest }) => !view.tracks.has(latest.rows.firm[latest.row]));
  const alerts =
    found && alerted.length > 0
      ? alertsSection(found, standings, alerted, thresholds)
      : counts.compared > 0 && section('Alerts', note('No firm has an alert.'));
  const estimators = [...new Set(views.map(({ estimator }) => estimator))];
  const parameters = MODEL_NAMES.filter((name) => name === view.model).flatMap((name) => MODELS[name].parameters);
  return {
    label: view.label,
    key: seriesKey(view.estimator, estimators.indexOf(view.estimator)),
    horizon: view.horizon,
    parameters: parameters.filter(({ setting }) => !setting).map(({ name }) => name),
    hasForecast: view.hasForecast,
    comparesForecasts,
    previousDay: tally(current.flatMap((firm) => (firm.previous ? previousOf('day', firm) : [])))[0]?.name ?? NaN,
    counts,
    by: peers?.by,
    groups,
    overview: { ...overviewOf(standings, counts), alerts },
    firms: found ? absent.map((change) => absenceOf(found, change)) : [],
  };
}

/** `body` follows the scores on the first page. */
export function scoresContent(sources: ScoreSources, body?: Child, bytes: number = BYTES_OF_DATA): PageContent {
  const day = lastDay(sources.scores.day);
  const found = changesIfAny(sources, day);
  const views = viewsOf(sources.scores);
  if (views.length === 0) return { title: TITLE, notes: ['There are no scores.'] };
  const all = views.map((view) => standingsOf(view, sources, found, day));
  const summaries = all.map((standings) => summarise(standings, views, sources, found));
  const shortlists = all.map(shortlistsOf);
  const kernels = kernelsOf(views);
  const mainView = mainViewOf(views);
  const mainFirst = [...new Set([mainView, ...views.keys()])];
  const shortlisted = mainFirst.flatMap((at) => Object.values(shortlists[at]).flat());
  const candidates = mainFirst.map((at) => all[at].firms);
  const packer = new Packer();
  packer.pack([summaries, kernels, body]);
  const { shown, omissions } = fitWithin(bytes, packer, candidates, shortlisted);
  const listed = (firms: readonly Standing[]): FirmScore[] => firms.flatMap((firm) => shown.get(firm) ?? []);
  const shownViews = summaries.map((summary, at) => ({
    ...summary,
    day,
    firms: [...listed(all[at].firms), ...summary.firms],
    shortlists: Object.fromEntries(Object.entries(shortlists[at]).map(([name, firms]) => [name, listed(firms)])),
  }));
  return {
    title: Number.isNaN(day) ? TITLE : `${TITLE}, ${formatDate(day)}`,
    scores: { views: shownViews, mainView, kernels },
    packer,
    body,
    hasForecast: views.some((view) => view.hasForecast),
    notes: cautions(sources, all),
    omissions,
  };
}
