/** The first page: all firms, in one view. */
import { RATINGS } from '../../core/forecast/ratings.js';
import { present } from '../../wording.js';
import { legend } from '../charts.js';
import { counted, date, grouped } from '../format.js';
import { box, countLink, heading, note, section } from '../markup.js';
import type { Child } from '../page.js';
import { firmLink } from '../score-page/cells.js';
import { LISTS, type FirmScore, type List, type View } from '../score-page/types.js';
import { pagedTable, searchable, table } from '../tables.js';
import { distanceChart, FORECAST_KEY, pdChart } from './firm-charts.js';
import { firmColumns, remarks } from './firm-columns.js';
import { movesSection } from './moves.js';
import { atSameHorizon, entriesOf, viewChoosers } from './views.js';

const PAGE_ROWS = 50;
/** This many firms get charts, which reach so many days before and after their default or their last score. */
const SPOTLIGHT = { firms: 3, daysBefore: 731, daysAfter: 92 };

/** `kind` describes the firms of `list`, and `firms` are the first few of them. */
function setApart(view: View, title: string, list: List, kind: string, firms: FirmScore[]): Child {
  const all = view.counts[list];
  const remark = note(
    firms.length < all ? `These are ${firms.length} of the ` : all > 1 ? 'These are the ' : 'This is the ',
    countLink(all, { show: list }, all === 1 ? ' firm' : ' firms'),
    ` ${kind}. Such firms are left out of the other lists, the medians and the distribution.`,
  );
  return firms.length > 0 && section(title, remark, table(firms, firmColumns(view, firms, 'moves')));
}

/** Nothing without a history that leads up to `day`. */
function spotlightOn(views: readonly View[], view: View, score: FirmScore, day: number): Child {
  const { name, history } = score;
  const from = day - SPOTLIGHT.daysBefore;
  const to = day + SPOTLIGHT.daysAfter;
  if (!history || history.day.filter((one) => one >= from && one <= to).length < 2) return undefined;
  const period = { view, score, history, from, to, alike: entriesOf(views, name) };
  return box(
    'spotlight',
    pdChart({ title: `PD of ${name}`, caption: firmLink(name), keys: [], height: 240 }, period),
    distanceChart({ title: `Distance to default of ${name}`, caption: false, keys: [], height: 240 }, period),
  );
}

/** Charts of the latest defaults, or else of the riskiest firms. `views` are those of one horizon. */
function spotlight(views: readonly View[], view: View, charted: readonly FirmScore[]): Child {
  const keys = legend([...(view.hasForecast ? [FORECAST_KEY] : []), ...views.map(({ key }) => key)]);
  const show = (title: string, charts: readonly Child[], remark?: Child): Child =>
    charts.some(Boolean) && section(title, remark, keys, box('grid thirds', charts));
  const defaults = view.counts['with a default event'];
  const more =
    defaults > SPOTLIGHT.firms &&
    note('These are the latest of the ', countLink(defaults, { show: 'with a default event' }, ' defaults'), '.');
  const ofDefaults = charted.map((score) => spotlightOn(views, view, score, score.words.event ?? NaN));
  const riskiest = view.firms.filter(({ dd }) => dd < Infinity).slice(0, SPOTLIGHT.firms);
  const ofRiskiest = riskiest.map((score) => spotlightOn(views, view, score, score.day));
  return show('Leading up to default', ofDefaults, more) || show('The riskiest firms, through time', ofRiskiest);
}

/** While its search holds text, the table of the matches is all that the page shows. */
function allFirms(view: View): Child {
  const { firms, counts } = view;
  const listed = firms.filter(({ words }) => words.status !== 'absent').length;
  const paged = searchable(pagedTable(firms, firmColumns(view, firms, 'trend'), PAGE_ROWS), firms, {
    prompt: 'Search firms, alerts',
    texts: [
      'name',
      (score) => [score.words.grade, score.words.rating, score.words.group, ...remarks(score)].join('\n'),
    ],
    filters: [
      ['Show', 'show', ({ words }) => words.lists, LISTS],
      ['Alert', 'alert', ({ words }) => words.alerts],
      ['Rating', 'rating', ({ words }) => words.rating, RATINGS],
      ['Status or flag', 'flag', ({ words }) => [words.status, ...words.flags]],
      [view.by ?? 'Group', 'group', ({ words }) => words.group ?? ''],
    ],
  });
  const shortfall = `To keep the page small, ${grouped(listed)} of the ${counted(counts.all, 'firm')} are listed in this view.`;
  const hint = box('note while-searching', 'Clear the search to see the whole report.');
  return {
    ...section('All firms', hint, listed < counts.all && note(shortfall), paged),
    attributes: { id: 'all-firms' },
  };
}

export function universePage(views: readonly View[], view: View, notice: Child, rest: Child): Child {
  const { overview, day } = view;
  const { charted, riskiest, stale, defaulted, ...moves } = view.shortlists;
  const subtitle = present([!Number.isNaN(day) && `As of ${date(day)}`, counted(view.counts.all, 'firm'), view.label]);
  return box(
    'universe',
    heading('Credit risk report', subtitle.join(' · '), viewChoosers(views, view)),
    notice,
    overview.tiles,
    overview.alerts,
    section(
      'Riskiest firms',
      riskiest.length > 0
        ? table(riskiest, firmColumns(view, riskiest))
        : note('No firm with debt has a current score.'),
    ),
    movesSection(view, moves),
    setApart(view, 'In default', 'in default', 'known to be in default', defaulted),
    setApart(view, 'No longer priced', 'stale', 'whose prices end early', stale),
    overview.charts,
    spotlight(atSameHorizon(views, view), view, charted),
    overview.tallies,
    allFirms(view),
    rest,
  );
}
