/** The first page: all firms, in one view. */
import { counted, grouped } from '../numbers.js';
import { CHARTED_EVENTS, FACTORS, WATCH, type Summary, type Tally } from '../scores/types.js';
import { legend } from './chart.js';
import { changeText, firmColumns, pdText, remarks, type FirmColumn } from './columns.js';
import { box, heading, note, section, span, tile, type Child } from './dom.js';
import * as format from './format.js';
import { firmLink, viewChoosers } from './route.js';
import type { FirmScore, Scores, View } from './scores.js';
import { FACTOR_NAMES, partOf, splitRemark } from './split.js';
import { Browser, numberColumn, table, textColumn } from './table.js';
import { pdChart } from './time-charts.js';
import { distributionChart, quartilesChart } from './universe-charts.js';

const DAYS_AROUND_DEFAULT = { before: 731, after: 92 };

const MEANINGS = new Map(
  Object.entries({
    ok: 'Scored',
    'no-debt': 'No debt, so a PD of 0',
    'too-few-observations': 'Too short a history: no score',
    'invalid-input': 'Faulty data: no score',
    'not-converged': 'The fit failed: no score',
    stale: 'The last price is old',
    'rows-skipped': 'Rows without equity or debt were skipped',
    gap: 'Dates are missing from the window',
    'flat-prices': 'The price often does not move',
    'equity-jump': 'An extreme move in equity; check the data',
    'implausible-leverage': 'Debt is over 200 times equity',
    'at-bound': 'A parameter is at the end of its range',
    unidentified: 'The data do not pin a parameter down',
  }),
);

/** What the parts of the page are made from. */
interface Universe {
  scores: Scores;
  view: View;
  /** Those of the named columns that have values. */
  columns(names: string): FirmColumn[];
  listed(firms: readonly number[]): FirmScore[];
}

function tiles(summary: Summary): HTMLElement {
  const { firms, stale, scored, compared, riskier, safer, lost } = summary;
  const unscored = firms - stale - scored;
  const gaps = [
    unscored > 0 && `${grouped(unscored)} without a score`,
    stale > 0 && `${grouped(stale)} stale`,
    lost > 0 && `${grouped(lost)} lost since last time`,
  ];
  return box(
    'tiles',
    tile('Firms scored', grouped(scored), gaps.filter(Boolean).join(', ') || 'all of them'),
    tile(
      `PD of ${format.roundProbability(WATCH.pd)} or more`,
      grouped(summary.onWatch),
      compared > 0
        ? `${grouped(summary.newlyOnWatch)} newly so`
        : `${format.percent(0)(summary.onWatch / scored)} of those scored`,
    ),
    tile(
      'Median distance to default',
      format.distance(summary.medianDd),
      compared > 0 && ['median change ', changeText(summary.medianChange)],
    ),
    compared > 0 && tile('Became riskier', grouped(riskier), `${grouped(safer)} became safer`),
  );
}

function riskiest({ view, columns, listed }: Universe): Child {
  const firms = listed(view.shortlists.riskiest);
  const names = 'firm pd bar dd change trend empirical grade leverage volatility remarks';
  return section(
    'Riskiest firms',
    firms.length > 0 ? table(columns(names), firms) : note('No firm with debt has a current score.'),
  );
}

function staleFirms({ view, columns, listed }: Universe): Child {
  const firms = listed(view.shortlists.stale);
  const which = firms.length < view.summary.stale ? `The riskiest of ${counted(view.summary.stale, 'firm')}` : 'Firms';
  const remark = `${which} whose prices end early. They are left out of the other rankings and the distribution.`;
  return (
    firms.length > 0 &&
    section(
      'No longer priced',
      note(remark),
      table(columns('firm date pd bar dd trend leverage volatility remarks'), firms),
    )
  );
}

function partColumns(firms: readonly FirmScore[]): FirmColumn[] {
  const largest = (score: FirmScore): number => Math.max(...FACTORS.map((factor) => Math.abs(partOf(score, factor))));
  const factors = FACTORS.filter((factor) => factor !== 'maturity' || firms.some((score) => partOf(score, factor)));
  return factors.map((factor) => ({
    title: FACTOR_NAMES[factor],
    cell: (score) => {
      const part = partOf(score, factor);
      const isLargest = part !== 0 && Math.abs(part) === largest(score);
      return span(isLargest ? `part ${part < 0 ? 'down' : 'up'}` : 'part', format.signed(3)(part));
    },
  }));
}

function moves({ view, columns, listed }: Universe): Child {
  const { compared, previousDay } = view.summary;
  if (compared === 0)
    return section(
      'Largest moves',
      note('There are no earlier scores to compare with. Give firmvalue report a history, or --previous.'),
    );
  const [falls, rises] = [listed(view.shortlists.falls), listed(view.shortlists.rises)];
  if (falls.length + rises.length === 0) return section('Largest moves', note('No distance to default has changed.'));
  const all: FirmColumn[] = [
    ...columns('firm'),
    { title: 'PD before', className: 'minor', cell: ({ previousPd, previousDd }) => pdText(previousPd, previousDd) },
    { title: 'PD now', className: 'minor', cell: ({ pd, dd }) => pdText(pd, dd) },
    numberColumn('Distance', ({ dd }) => dd, format.distance, 'minor'),
    { title: 'Change', className: 'total', cell: ({ change }) => changeText(change, 3) },
    ...partColumns([...falls, ...rises]),
  ];
  const since = Number.isNaN(previousDay) ? 'the previous score' : format.date(previousDay);
  const remark = `The change in distance to default since ${since}, and the parts that add up to it. The largest part is shaded.`;
  return section('Largest moves, and why', note(remark), table(all, falls, rises), note(splitRemark(view)));
}

function defaults({ scores, view }: Universe): Child {
  const { events, names } = scores.section;
  const peers = scores.peers(view);
  const charts = events.slice(0, CHARTED_EVENTS).flatMap(({ firm, day }) => {
    const history = scores.histories.get(firm);
    const [from, to] = [day - DAYS_AROUND_DEFAULT.before, day + DAYS_AROUND_DEFAULT.after];
    if (!history || history.days.filter((one) => one >= from && one <= to).length < 2) return [];
    const about = { title: `PD of ${names[firm]}`, caption: firmLink(names[firm], view), keys: [] };
    return pdChart(about, { history, from, to, event: day }, peers);
  });
  const remark =
    events.length > CHARTED_EVENTS && note('The latest defaults. Search the table for "default" to list all.');
  return (
    charts.length > 0 &&
    section('The two years before default', remark, legend(peers.map(({ key }) => key)), box('grid thirds', charts))
  );
}

function tallyTable(title: string, tallies: readonly Tally[]): HTMLElement {
  const columns = [
    textColumn<Tally>(title, ({ name }) => name),
    numberColumn<Tally>('Firms', ({ firms }) => firms, grouped),
    textColumn<Tally>('Meaning', ({ name }) => MEANINGS.get(name), 'prose'),
  ];
  return tallies.length > 0 ? table(columns, tallies) : note(`No firm has a ${title.toLowerCase()}.`);
}

function allFirms({ scores, view, columns }: Universe): HTMLElement {
  const firms = [...scores.of(view).values()];
  const wordsOf = (score: FirmScore): string =>
    [score.name, score.words.grade, ...remarks(scores, score)].join('\n').toLowerCase();
  const shown = columns('firm date pd dd change empirical grade leverage volatility remarks');
  const isShort = firms.length < view.summary.firms;
  const remark =
    isShort &&
    note(
      `To keep the page small, ${grouped(firms.length)} of the ${counted(view.summary.firms, 'firm')} are listed in this view.`,
    );
  const all = section('All firms', remark, new Browser(shown, firms, wordsOf, 'Search firms, statuses and flags').root);
  all.id = 'all-firms';
  return all;
}

export function universePage(scores: Scores, view: View, notice: Child): Child {
  const { summary } = view;
  const columns = firmColumns(scores, view);
  const universe: Universe = {
    ...{ scores, view },
    columns: (names) => names.split(' ').flatMap((name) => columns[name] ?? []),
    listed: (firms) => firms.flatMap((firm) => scores.of(view).get(firm) ?? []),
  };
  const { day } = scores.section;
  const subtitle = [!Number.isNaN(day) && `As of ${format.date(day)}`, counted(summary.firms, 'firm'), view.label];
  return [
    heading('Credit risk report', subtitle.filter(Boolean).join(' · '), viewChoosers(scores, { view })),
    notice,
    tiles(summary),
    riskiest(universe),
    staleFirms(universe),
    moves(universe),
    box('grid', distributionChart(summary), quartilesChart(summary)),
    defaults(universe),
    section('Status and flags', box('grid', tallyTable('Status', summary.statuses), tallyTable('Flag', summary.flags))),
    allFirms(universe),
  ];
}
