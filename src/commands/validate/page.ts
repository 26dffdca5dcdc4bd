import { groupBy } from '../../core/stats/samples.js';
import { seriesKey } from '../../report/charts.js';
import * as format from '../../report/format.js';
import { box, cautions, conclusion, note, section, tags } from '../../report/markup.js';
import { cutShort } from '../../report/numbers.js';
import type { Child, PageContent } from '../../report/page.js';
import { numberColumn, table, textColumn, type Column } from '../../report/tables.js';
import { cohortCharts, type Drawn } from './charts.js';
import type { LeadTime, PairResult, SeriesResult, SeriesStatistics, TableValidation } from './types.js';

const MOST_COHORTS = 24;
const MOST_LEAD_TIMES = 60;
/** The most corners that are drawn of one curve, and of all together. */
const MOST_CORNERS = { each: 300, all: 40_000 };

const area = format.fixed(3);

/** A logit fitted to the same rows has their default rate by construction, so its level says nothing. */
function ownPds({ statistics }: SeriesResult): SeriesStatistics['calibration'] | undefined {
  return statistics?.pdSource === 'logit' ? undefined : statistics?.calibration;
}

/** The series of one group and horizon, each of the others against the first. */
function summaryTable(series: readonly SeriesResult[], allPairs: readonly PairResult[]): Child {
  const [{ group, horizon, name: first }] = series;
  const pairs = allPairs.filter((pair) => pair.group === group && pair.horizon === horizon && pair.first === first);
  const againstFirst = ({ name }: SeriesResult): string => {
    const pair = pairs.find(({ second }) => second === name);
    return pair ? `${format.signed(3)(-pair.difference)} (p ${format.pValue(pair.pValue)})` : format.MISSING;
  };
  const interval = ({ statistics: found, status }: SeriesResult): string =>
    found ? `${area(found.validation.aucLow)} to ${area(found.validation.aucHigh)}` : status;
  return table(series, [
    textColumn('Score', ({ name, flags }) => [name, flags && [' ', tags([flags])]]),
    numberColumn('AUC', ({ statistics }) => statistics?.validation.auc, area),
    textColumn('95% interval', interval, ''),
    pairs.length > 0 && textColumn(`Against ${first}`, againstFirst, ''),
    numberColumn('Accuracy ratio', ({ statistics }) => statistics?.validation.accuracyRatio, area),
    numberColumn('Mean PD', (one) => ownPds(one)?.meanPd, format.probability),
    numberColumn('Default rate', ({ defaults, observations }) => defaults / observations, format.probability),
    numberColumn('Brier skill', (one) => ownPds(one)?.brierSkill, area),
    numberColumn('Scores', 'observations', format.grouped),
    numberColumn('Missing', 'missing', format.grouped),
    numberColumn('Before a default', 'defaults', format.grouped),
    numberColumn('Defaulted firms', 'defaultedFirms', format.grouped),
  ]);
}

function leadTimeSection(leadTimes: readonly LeadTime[]): Child {
  const quarters = [...new Set(leadTimes.flatMap(({ ahead }) => ahead.map((one) => one.quarters)))];
  if (quarters.length === 0) return undefined;
  const before = (count: number): Column<LeadTime> => ({
    title: `${3 * count} months before`,
    cell: ({ ahead }) => {
      const { pd = NaN, value = NaN, date } = ahead.find((one) => one.quarters === count) ?? {};
      return [Number.isNaN(pd) ? format.general(value) : format.probability(pd), date && box('remark', date)];
    },
  });
  return section(
    'Warning before each default',
    note('The PD, or the score where it has no PD, on the last date at least that long before.'),
    table(leadTimes, [
      textColumn('Firm', 'firm', 'name'),
      textColumn('Default', 'eventDate'),
      textColumn('Score', ({ name, group }) => (group === undefined ? name : `${name}, ${group}`)),
      ...quarters.sort((a, b) => b - a).map(before),
    ]),
  );
}

export function validationContent(validation: TableValidation): PageContent {
  const { series, pairs, leadTimes } = validation;
  const all = [...groupBy(series, ({ group, horizon }) => `${horizon} ${group}`).values()];
  // A group without defaults must not take the room of one that has statistics.
  const isMeasured = (own: SeriesResult[]): number => Number(own.some(({ statistics }) => statistics));
  const cohorts = all.toSorted((a, b) => isMeasured(b) - isMeasured(a)).slice(0, MOST_COHORTS);
  const names = [...new Set(cohorts.flat().map(({ name }) => name))];
  const corners = Math.min(MOST_CORNERS.each, Math.ceil(MOST_CORNERS.all / cohorts.flat().length));
  const findings = [validation.conclusion && conclusion(validation.conclusion), cautions(validation.notes)];
  const sections = cohorts.map((own) => {
    const [{ group, horizon }] = own;
    const drawn = own.flatMap(({ statistics, ...rest }): Drawn[] =>
      statistics ? [{ ...rest, statistics, key: seriesKey(rest.name, names.indexOf(rest.name)) }] : [],
    );
    return section(
      `Validation: default within ${format.years(horizon)}${group === undefined ? '' : `, group ${group || '(blank)'}`}`,
      cohorts.length === 1 && box('findings', findings),
      summaryTable(own, pairs),
      drawn.length > 0 && cohortCharts(drawn, corners),
    );
  });
  // The findings cover every group, so with several they get a section of their own.
  const opening = cohorts.length > 1 && (validation.conclusion ? section('Validation', findings) : findings);
  const latest = leadTimes.toSorted((a, b) => Date.parse(b.eventDate) - Date.parse(a.eventDate));
  const isThinned = series.some(({ statistics }) => (statistics?.validation.curve.length ?? 0) > corners);
  return {
    title: 'Validation report',
    body: [opening, sections, leadTimeSection(latest.slice(0, MOST_LEAD_TIMES))],
    notes: isThinned ? [`ROC and CAP curves are drawn through ${corners} of their corners. Their areas use all.`] : [],
    omissions: [
      ...cutShort(all, MOST_COHORTS, 'groups and horizons'),
      ...cutShort(latest, MOST_LEAD_TIMES, 'rows of scores before default, from the latest back,'),
    ],
  };
}
