/** From score files to the content of a page. */
import { formatDate, lastDay } from '../../dates.js';
import { kernelBinary } from '../../core/kernel/binaries.js';
import { InputError } from '../../errors.js';
import { MODEL_NAMES, MODELS } from '../../core/models/table.js';
import { option } from '../../option-names.js';
import { counted, shorten } from '../numbers.js';
import type { PageContent } from '../page.js';
import { sizeOf } from '../transport.js';
import { alertsOf, changesIfAny } from './alerts.js';
import { packWithin } from './budget.js';
import { rowParameters, type PageBuilder } from './builder.js';
import { DEFAULT_FACTOR, type Thresholds } from '../../score/changes/changes.js';
import { rankAmongPeers } from '../../score/changes/peers.js';
import { type ScoreRows } from '../../score/files/read-scores.js';
import { comparesForecasts, listsOf, shortlist, summarise } from './summary.js';
import { CHARTED_FIRMS, type PackedView, type Shortlists, type Summary } from './types.js';
import { counterpart, mainViewOf, previousInFile, previousInHistory, latestScoresOf, viewsOf } from './views.js';
import type { LatestScore, ViewRows } from './views.js';
import { present } from '../../wording.js';

/** With the script and a validation, a page then stays under 10 MB. */
const BYTES_OF_SCORES = 8_800_000;
const MOST_ALERTS = 4000;
const LEAST_ALERTS_IN_VIEW = 100;
const TITLE = 'Credit risk report';

export interface ScoreSources {
  scores: ScoreRows;
  previous?: ScoreRows;
  /** The day of each defaulter's first event. */
  events?: ReadonlyMap<string, number>;
  thresholds?: Thresholds;
  /** A column, and its text on each row of the scores. */
  peers?: { by: string; groups: readonly string[] };
}

interface Analysis extends Pick<PackedView, 'alerted' | 'groups'> {
  view: ViewRows;
  /** The matching view of the previous file. */
  earlier: ViewRows | undefined;
  latest: LatestScore[];
  shortlists: Shortlists<LatestScore>;
  summary: Summary;
}

function analyse({ scores, previous, thresholds = {}, peers }: ScoreSources): Analysis[] {
  const today = lastDay(scores.day);
  if (previous && lastDay(previous.day) > today) {
    const dates = `${formatDate(lastDay(previous.day))}, after the last of ${scores.name}, ${formatDate(today)}`;
    throw new InputError(
      `${previous.name} has scores up to ${dates}. Give ${option('previous')} the earlier file.`,
      'conflicting-options',
      'previous',
    );
  }
  const earlierViews = previous && viewsOf(previous);
  const changes = changesIfAny(scores, previous, thresholds);
  return viewsOf(scores).map((view, _, views) => {
    const earlier = earlierViews && counterpart(view, views, earlierViews);
    const { firms: alerted, previous: paired } = alertsOf(view, changes);
    const previousOf = previous ? previousInFile(view, earlier) : previousInHistory(view, paired);
    const latest = latestScoresOf(view, previousOf, today);
    const alerts = new Map(alerted.map((firm) => [firm.name, firm.alerts]));
    const byForecast = comparesForecasts(latest);
    for (const score of latest) {
      score.alerts = alerts.get(score.firm) ?? [];
      score.lists = listsOf(score, view, byForecast);
    }
    const groups = peers ? joinPeers(view, latest, peers.groups, today) : [];
    const summary = summarise(view, latest, alerted);
    return { view, earlier, latest, alerted, groups, summary, shortlists: shortlist(latest) };
  });
}

/** Gives each score its place among its peers. */
function joinPeers(
  { rows, pds }: ViewRows,
  latest: LatestScore[],
  labels: readonly string[],
  day: number,
): PackedView['groups'] {
  const { ranks, medians } = rankAmongPeers(
    rows,
    latest.map(({ row }) => row),
    pds,
    labels,
    day,
  );
  const groups = new Map<string, PackedView['groups'][number]>();
  latest.forEach((score, at) => {
    const group = labels[score.row];
    score.peers = { group, rank: ranks[at] };
    if (Number.isNaN(ranks[at])) return;
    groups.set(group, [group, shorten(medians[at]), 1 + (groups.get(group)?.[2] ?? 0)]);
  });
  return [...groups.values()];
}

function estimatedParameters(name: string): string[] {
  const model = MODEL_NAMES.find((known) => known === name);
  return model ? MODELS[model].parameters.filter(({ setting }) => !setting).map((parameter) => parameter.name) : [];
}

/** Merton's kernel is always included, because the forecast uses it under every model. */
function kernelsOf(views: readonly ViewRows[]): Record<string, string> {
  const names = MODEL_NAMES.filter((name) => name === 'merton' || views.some(({ model }) => model === name));
  return Object.fromEntries(names.map((name) => [name, Buffer.from(kernelBinary(name)).toString('base64')]));
}

function packView({ view, latest, summary, shortlists, alerted, groups }: Analysis, builder: PageBuilder): PackedView {
  const { model, method, horizon, hasForecast } = view;
  const numbers = Object.entries(shortlists).map(([name, list]) => [
    name,
    list.map(({ firm }) => builder.firmNumber(firm)),
  ]);
  return {
    ...{ model, method, horizon, parameters: estimatedParameters(model), rowParameters: rowParameters(model) },
    ...{ hasForecast, comparesForecasts: comparesForecasts(latest), alerted, groups },
    summary,
    shortlists: Object.fromEntries(numbers) as Shortlists<number>,
    scores: latest.map((score) => builder.scores.get(score)).filter((packed) => packed !== undefined),
  };
}

function cautions(
  { scores, previous, events }: ScoreSources,
  analyses: readonly Analysis[],
  matched: number,
): string[] {
  const used = new Uint8Array(scores.firm.length);
  for (const { view } of analyses) for (const track of view.tracks.values()) for (const row of track) used[row] = 1;
  const repeated = used.filter((isUsed) => !isUsed).length;
  const unpaired = analyses.filter(({ earlier }) => previous && !earlier).length;
  const unmatched = (events?.size ?? 0) - matched;
  return present([
    repeated > 0 &&
      `Where rows share a firm, date, model, method and horizon, the last is used: ${counted(repeated, 'row')} left out.`,
    unpaired > 0 &&
      `${previous?.name} lacks ${unpaired} of the ${analyses.length} combinations of model, method and horizon, so those show no change.`,
    unmatched > 0 && `The events name ${counted(unmatched, 'firm')} without scores.`,
  ]);
}

export function scoresContent(sources: ScoreSources, bytes: number = BYTES_OF_SCORES): PageContent {
  const analyses = analyse(sources);
  if (analyses.length === 0) return { title: TITLE, notes: ['There are no scores.'] };
  const views = analyses.map(({ view }) => view);
  const mainView = mainViewOf(views);
  const mostAlerts = Math.max(LEAST_ALERTS_IN_VIEW, Math.floor(MOST_ALERTS / views.length));
  for (const analysis of analyses) analysis.alerted = analysis.alerted.slice(0, mostAlerts);
  const events = [...(sources.events ?? [])]
    .filter(([firm]) => views.some(({ tracks }) => tracks.has(firm)))
    .sort(([, a], [, b]) => b - a);
  const mainFirst = [analyses[mainView], ...analyses.toSpliced(mainView, 1)];
  const kernels = kernelsOf(views);
  const { above, factor = DEFAULT_FACTOR } = sources.thresholds ?? {};
  const room =
    bytes - sizeOf([events, kernels, analyses.map(({ summary, alerted, groups }) => [summary, alerted, groups])]);
  const { builder, omissions } = packWithin(room, {
    views,
    latest: mainFirst.map(({ latest }) => latest),
    shortlisted: mainFirst.flatMap(({ shortlists }) => Object.values(shortlists).flat()),
    chartedDefaulters: events.slice(0, CHARTED_FIRMS).map(([firm]) => firm),
  });
  const day = lastDay(sources.scores.day);
  const listed = new Set(builder.names);
  return {
    title: Number.isNaN(day) ? TITLE : `${TITLE}, ${formatDate(day)}`,
    scores: {
      ...{ day, mainView, by: sources.peers?.by, states: builder.states, names: builder.names },
      ...{ datedWords: builder.datedWords, kernels, thresholds: { above, factor } },
      views: analyses.map((analysis) => packView(analysis, builder)),
      histories: [...builder.histories.values()],
      events: events.flatMap(([firm, day]) => (listed.has(firm) ? { firm: builder.firmNumber(firm), day } : [])),
    },
    notes: cautions(sources, analyses, events.length),
    omissions,
  };
}
