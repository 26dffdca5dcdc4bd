/** A validation, cut down to what the page draws. */
import { isInputError } from '../../errors.js';
import { groupBy, isPresent } from '../../core/stats/samples.js';
import { conclude } from './conclusion.js';
import type { LeadTime, PairResult, SeriesKey, SeriesResult, TableValidation } from './types.js';
import { validateTable } from './validate-table.js';
import { counted, cutShort, shorten, thin } from '../../report/numbers.js';
import type { PageContent } from '../../report/page.js';
import { lastDay } from '../../dates.js';
import { type ScoreRows } from '../../score/files/read-scores.js';

const FORECAST = 'pd_forecast';
const MOST_COHORTS = 24;
const MOST_CURVE_POINTS = 300;
const MOST_LEAD_TIMES = 60;
/** A page of scores validates at most this many rows, because resampling more would make it slow to build. */
const MOST_ROWS_VALIDATED = 200_000;

/** The series of one group and horizon. */
export interface ValidationCohort {
  series: SeriesResult[];
  /** Each of the others against the first series. */
  pairs: PairResult[];
}

export interface ValidationSection {
  conclusion: string;
  cohorts: ValidationCohort[];
  leadTimes: LeadTime[];
  cautions: string[];
}

function withShortCurve(series: SeriesResult): SeriesResult {
  const { statistics } = series;
  if (!statistics) return series;
  const curve = thin(statistics.validation.curve, MOST_CURVE_POINTS).map((point) => ({
    threshold: shorten(point.threshold),
    hitRate: shorten(point.hitRate),
    falseAlarmRate: shorten(point.falseAlarmRate),
    alarmRate: shorten(point.alarmRate),
  }));
  return { ...series, statistics: { ...statistics, validation: { ...statistics.validation, curve } } };
}

function cohortOf(series: SeriesResult[], pairs: readonly PairResult[]): ValidationCohort {
  const [{ group, horizon, name }] = series;
  const own = pairs.filter((pair) => pair.group === group && pair.horizon === horizon && pair.first === name);
  return { series: series.map(withShortCurve), pairs: own };
}

export function validationContent(validation: TableValidation): PageContent<{ validate: ValidationSection }> {
  const { conclusion, series, pairs, leadTimes, notes } = validation;
  const all = [...groupBy(series, ({ group, horizon }) => `${horizon} ${group}`).values()];
  // A group without defaults must not take the room of one that has statistics.
  const isMeasured = (own: SeriesResult[]): number => Number(own.some(({ statistics }) => statistics));
  const cohorts = all
    .toSorted((a, b) => isMeasured(b) - isMeasured(a))
    .slice(0, MOST_COHORTS)
    .map((own) => cohortOf(own, pairs));
  const latest = leadTimes.toSorted((a, b) => Date.parse(b.eventDate) - Date.parse(a.eventDate));
  const isThinned = series.some(({ statistics }) => (statistics?.validation.curve.length ?? 0) > MOST_CURVE_POINTS);
  return {
    title: 'Validation report',
    sections: { validate: { conclusion, cohorts, leadTimes: latest.slice(0, MOST_LEAD_TIMES), cautions: notes } },
    notes: isThinned
      ? [`ROC and CAP curves are drawn through ${MOST_CURVE_POINTS} of their corners. Their areas use all.`]
      : [],
    omissions: [
      ...cutShort(all, MOST_COHORTS, 'groups and horizons'),
      ...cutShort(latest, MOST_LEAD_TIMES, 'rows of scores before default, from the latest back,'),
    ],
  };
}

/** What `validate --events` gives by default, as an addition to a page of scores. Where it cannot, a note says why. */
export function validationOfScoresPage(
  rows: ScoreRows,
  events: ReadonlyMap<string, number>,
  until: number = lastDay(rows.day),
): Omit<PageContent, 'title'> {
  if (rows.firm.length > MOST_ROWS_VALIDATED) {
    const omission = `The ${counted(rows.firm.length, 'score')} are not validated here: firmvalue validate --report does that.`;
    return { omissions: [omission] };
  }
  const forecast = { name: FORECAST, values: rows.pdForecast };
  const forecasts = rows.pdForecast.some(isPresent) ? [{ ...forecast, riskier: 'high' as const, pd: forecast }] : [];
  const dd = { name: 'dd', riskier: 'low' as const, values: rows.dd, pd: { name: 'pd', values: rows.pd } };
  try {
    const found = validateTable({ ...rows, columns: [...forecasts, dd] }, { events, until });
    const origin =
      'This is firmvalue validate --events with its defaults. That command has the other tests and options.';
    // The forecast is the same under every model.
    const first = found.series.find(({ score }) => score === FORECAST)?.name;
    const isNew = ({ score, name }: SeriesKey): boolean => score !== FORECAST || name === first;
    const series = found.series.filter(isNew);
    const leadTimes = found.leadTimes.filter(isNew);
    return validationContent({
      ...found,
      conclusion: conclude(series),
      series,
      leadTimes,
      notes: [...found.notes, origin],
    });
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { notes: [`The scores are not validated. firmvalue validate says: ${error.message}`] };
  }
}
