/** What `validate --events` gives by default, as an addition to a page of scores. */
import { isPresent } from '../../core/stats/samples.js';
import { lastDay } from '../../dates.js';
import { isInputError } from '../../errors.js';
import { counted } from '../../report/format.js';
import type { PageContent } from '../../report/page.js';
import type { ScoreRows } from '../../score/files/read-scores.js';
import { conclude } from '../validate/conclusion.js';
import { validationContent } from '../validate/page.js';
import type { SeriesKey, TableValidation } from '../validate/types.js';
import { validateTable } from '../validate/validate-table.js';

const FORECAST = 'pd_forecast';
/** Resampling more rows than this would make the page slow to build. */
const MOST_ROWS = 200_000;
const ORIGIN = 'This is firmvalue validate --events with its defaults. That command has the other tests and options.';

export function validateRows(rows: ScoreRows, events: ReadonlyMap<string, number>, until: number): TableValidation {
  const forecast = { name: FORECAST, values: rows.pdForecast };
  const forecasts = rows.pdForecast.some(isPresent) ? [{ ...forecast, riskier: 'high' as const, pd: forecast }] : [];
  const dd = { name: 'dd', riskier: 'low' as const, values: rows.dd, pd: { name: 'pd', values: rows.pd } };
  const found = validateTable({ ...rows, columns: [...forecasts, dd], outcomes: { events, until } });
  // The forecast is the same under every model.
  const first = found.series.find(({ score }) => score === FORECAST)?.name;
  const isNew = ({ score, name }: SeriesKey): boolean => score !== FORECAST || name === first;
  const series = found.series.filter(isNew);
  const leadTimes = found.leadTimes.filter(isNew);
  return { ...found, conclusion: conclude(series), series, leadTimes, notes: [...found.notes, ORIGIN] };
}

/** Where the scores cannot be validated, a note says why. */
export function validationOfScores(
  rows: ScoreRows,
  events: ReadonlyMap<string, number>,
  until: number = lastDay(rows.day),
): Partial<PageContent> {
  const omission = `The ${counted(rows.firm.length, 'score')} are not validated here: firmvalue validate --report does that.`;
  if (rows.firm.length > MOST_ROWS) return { omissions: [omission] };
  try {
    return validationContent(validateRows(rows, events, until));
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { notes: [`The scores are not validated. firmvalue validate says: ${error.message}`] };
  }
}
