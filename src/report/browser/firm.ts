/** One firm's page. */
import { DAYS_PER_YEAR } from '../../dates.js';
import { present } from '../../wording.js';
import * as format from '../format.js';
import { box, countLink, element, heading, link, NO_FIRM, note, section, tags, tile } from '../markup.js';
import type { Child } from '../page.js';
import { changeText, leadingPd, pdText } from '../score-page/cells.js';
import type { FirmScore, View } from '../score-page/types.js';
import { numberColumn, table, textColumn } from '../tables.js';
import { choice } from './address.js';
import { assetsChart, distanceChart, pdChart, peersChart, termStructures } from './firm-charts.js';
import { remarks, warnings } from './firm-columns.js';
import { splitSection } from './split.js';
import { atSameHorizon, entriesOf, viewChoosers, type Entry } from './views.js';

const PERIOD_YEARS = [10, 5, 3, 1];

function tiles(score: FirmScore): Child {
  const { pdForecast, dd, change, pdEmpirical, words, detail, previous } = score;
  const grade = present([words.grade, pdEmpirical >= 0 && format.probability(pdEmpirical)]);
  const within = detail && detail.horizon > 0 ? `, ${format.years(detail.horizon)}` : '';
  const hasForecast = pdForecast >= 0;
  // The rating is the band of the higher of two PDs, so it can be worse than the forecast beside it suggests.
  const ofRating = [
    box('', previous?.words.rating && `was ${previous.words.rating}`),
    box('', detail && detail.pdThroughCycle < 1 && `through the cycle ${format.forecast(detail.pdThroughCycle)}`),
  ];
  const earlierForecast = previous && previous.pdForecast >= 0 && `was ${format.forecast(previous.pdForecast)}`;
  const amounts = detail && `${format.general(detail.debt)} / ${format.general(detail.asset)}`;
  const drift = detail && !Number.isNaN(detail.drift) && `drift ${format.percent(1)(detail.drift)}`;
  return box(
    'tiles',
    hasForecast && tile(`Forecast${within}`, format.forecast(pdForecast), earlierForecast),
    words.rating && tile('Implied rating', words.rating, ofRating),
    tile(
      hasForecast ? 'Model PD' : `PD${within}`,
      pdText(score),
      previous && previous.pd >= 0 && `was ${pdText(previous)}`,
    ),
    tile('Distance to default', format.distance(dd), previous && !Number.isNaN(change) && changeText(change)),
    tile('Debt / assets', format.percent(0)(score.leverage), amounts),
    tile('Asset volatility', format.percent(1)(score.assetVol), drift),
    grade[0] && tile(words.grade ? 'Grade' : 'Empirical PD', grade[0], grade[1] && `empirical PD ${grade[1]}`),
  );
}

function throughTime({ view, score }: Entry, alike: readonly Entry[]): Child {
  const { history } = score;
  if (!history || history.day.length < 2) return undefined;
  const [beforeLast, last] = history.day.slice(-2);
  const startOf = (years: number): number => last - years * DAYS_PER_YEAR;
  const spans = PERIOD_YEARS.filter((years) => startOf(years) > history.day[0] && startOf(years) < beforeLast);
  const [at, periodChooser] = choice('Period', 'period', [
    'All',
    ...spans.map((years) => `Last ${format.years(years)}`),
  ]);
  const period = { view, score, history, alike, from: startOf(spans[at - 1] ?? Infinity), to: last };
  return section(
    'Through time',
    box('controls below', periodChooser),
    pdChart({ title: 'Default probability', height: 340 }, period),
    box('grid', assetsChart(period), distanceChart({ title: 'Distance to default' }, period)),
  );
}

function peersSection({ view, score }: Entry): Child {
  const group = view.groups.find(({ name }) => name === score.words.group);
  if (!group || Number.isNaN(score.peerRank)) return undefined;
  const { field, text } = leadingPd(view.hasForecast);
  return section(
    'Against its peers',
    note(
      `${format.percent(0)(score.peerRank)} of the `,
      countLink(group.firms, { group: group.name, show: 'scored' }, group.firms === 1 ? ' firm' : ' firms'),
      ` with ${view.by} ${group.name} are safer. Their median is ${text(group.median)}, against its ${text(score[field])}.`,
      ' Firms that are stale or in default are left out.',
    ),
    peersChart({ view, score }, group.median),
  );
}

function modelTable(entries: readonly Entry[]): Child {
  return table(entries, [
    textColumn('Model', ({ view }) => view.key.name),
    textColumn('Model PD', ({ score }) => pdText(score), ''),
    numberColumn('Distance', ({ score }) => score.dd, format.distance),
    textColumn('Change', ({ score }) => changeText(score.previous ? score.change : NaN), ''),
    numberColumn('Equity', ({ score }) => score.detail?.equity, format.general, 'minor'),
    numberColumn('Assets', ({ score }) => score.detail?.asset, format.general, 'minor'),
    numberColumn('Asset vol.', ({ score }) => score.assetVol, format.percent(1), 'minor'),
    numberColumn('Drift', ({ score }) => score.detail?.drift, format.percent(1), 'minor'),
    numberColumn('Spread, bp', ({ score }) => score.detail?.spread, format.basisPoints, 'minor'),
    textColumn('Status and flags', ({ score }) => [tags(warnings(score)), score.message], 'prose'),
  ]);
}

/** `omitted` is the notice of what the page leaves out, which is shown if this firm's detail is missing. */
export function firmPage(views: readonly View[], view: View, name: string, omitted: Child): Child {
  const [entry] = entriesOf([view], name) as (Entry | undefined)[];
  const score = entry?.score;
  const alike = entriesOf(atSameHorizon(views, view), name).filter((one) => one.score.words.status !== 'absent');
  const isPartial = !score?.detail || (!score.dated && view.firms.some(({ history }) => history));
  const subtitle = present([
    score && !Number.isNaN(score.day) && `As of ${format.date(score.day)}`,
    score?.words.group && `${view.by} ${score.words.group}`,
    view.label,
    score?.detail?.words.debtBasis && `debt basis ${score.detail.words.debtBasis}`,
  ]);
  const byHorizon = box('grid', termStructures(entriesOf(views, name), view.key));
  return [
    element('nav', {}, link(NO_FIRM, '← All firms')),
    heading(name, [subtitle.join(' · '), ' ', score && tags(remarks(score))], viewChoosers(views, view)),
    isPartial && omitted,
    score
      ? (score.pd >= 0 || score.pdForecast >= 0) && tiles(score)
      : note('The page has no score of this firm in this view.'),
    score?.message && box('notice', score.message),
    entry && [splitSection(entry), throughTime(entry, alike), peersSection(entry)],
    alike.length > 0 && section('Latest score by model', modelTable(alike), byHorizon),
  ];
}
