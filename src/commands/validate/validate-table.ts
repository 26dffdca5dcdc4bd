/** Every statistic of every series in a table of scores, as plain data. */
import { measureCalibration } from '../../core/stats/calibration.js';
import { describeDistributions } from '../../core/stats/distributions.js';
import { fitLogit } from '../../core/stats/logit.js';
import { rank } from '../../core/stats/ranking.js';
import { isPresent, pick, rowsWhere } from '../../core/stats/samples.js';
import {
  compareSamples,
  DEFAULT_RESAMPLING,
  sampleOf,
  validateSample,
  type Sample,
} from '../../core/stats/validate.js';
import { InputError } from '../../errors.js';
import { oncePer } from '../../remember.js';
import { present } from '../../wording.js';
import { noteAbsentFirms } from '../events.js';
import { AFTER_EVENT, cohortsOf, DEFAULTED, statusOf, SURVIVED, UNKNOWN, type Cohort, type Series } from './cohorts.js';
import { conclude } from './conclusion.js';
import { leadTimesOf } from './lead-times.js';
import { cautionsOn, mergeCautions, noteEarlyDefaults, nothingToValidate, type Caution } from './notes.js';
import type * as Types from './types.js';

/** The horizons are in years. With labels there is one: the time that the labels cover. */
export const DEFAULTS = { horizons: [1], buckets: 10, ...DEFAULT_RESAMPLING };

function countsOf({ outcomes, firms }: Cohort, { values, used }: Series): Types.SeriesCounts {
  const tally = [0, 0, 0, 0];
  outcomes.forEach((outcome) => tally[outcome]++);
  const defaults = used.filter((at) => outcomes[at] === DEFAULTED);
  // A firm's observations stand together.
  const countFirms = (some: Int32Array): number =>
    rowsWhere(some.length, (at) => at === 0 || firms[some[at]] !== firms[some[at - 1]]).length;
  return {
    observations: used.length,
    defaults: defaults.length,
    firms: countFirms(used),
    defaultedFirms: countFirms(defaults),
    infinite: rowsWhere(used.length, (at) => !Number.isFinite(values[used[at]])).length,
    missing: tally[SURVIVED] + tally[DEFAULTED] - used.length,
    afterEvent: tally[AFTER_EVENT],
    outcomeUnknown: tally[UNKNOWN],
  };
}

function measure(series: Series, sample: Sample, horizon: number, buckets: number): Types.SeriesStatistics {
  const validation = validateSample(sample);
  const { logitIntercept, logitSlope } = validation;
  // The series' own PDs are judged if every row has one, and they look as far ahead as the outcomes do.
  const pd = series.scoreHorizons.every((years) => years === horizon) ? series.pd : undefined;
  const own = pd && pick(pd.values, pick(series.rows, sample.order));
  const isOwn = own && !own.includes(NaN);
  const pds = isOwn ? own : sample.scores.map((score) => 1 / (1 + Math.exp(-logitIntercept - logitSlope * score)));
  const calibration = measureCalibration(sample, pds, buckets);
  return { validation, pdSource: isOwn ? pd.name : 'logit', calibration, distributions: describeDistributions(sample) };
}

/** The observations that all the series use. */
function sharedBy([{ used }, ...others]: readonly Series[]): Int32Array {
  const shared = rowsWhere(used.length, (at) => others.every(({ values }) => isPresent(values[used[at]])));
  return pick(used, shared);
}

function validateCohort(cohort: Cohort, options: typeof DEFAULTS): Pick<Types.TableValidation, 'series' | 'pairs'> {
  const { key, outcomes, firms } = cohort;
  const known = rowsWhere(outcomes.length, (at) => outcomes[at] <= DEFAULTED).length;
  const sampleOn = (series: Series, used: Int32Array): Sample =>
    sampleOf(rank(series.values, outcomes, used, series.key.riskier), known, firms, options);
  // Resampling takes most of the time, so a series' resamples are reused in every paired test that keeps all its rows.
  const whole = oncePer((series: Series) => sampleOn(series, series.used));
  const measured = cohort.series.filter(({ used }) => statusOf(cohort, used) === 'ok');
  const shared = measured.length > 1 && sharedBy(measured);
  const areAlike = !shared || measured.every(({ used }) => used.length === shared.length);
  const series = cohort.series.map((one): Types.SeriesResult => {
    const result = { ...key, ...one.key, ...countsOf(cohort, one), status: statusOf(cohort, one.used) };
    if (result.status !== 'ok') return result;
    const statistics = measure(one, whole(one), key.horizon, options.buckets);
    return { ...result, statistics, ...(!areAlike && { flags: 'different-rows' }) };
  });
  const compare = (first: Series, second: Series): Types.PairResult[] => {
    const used = sharedBy([first, second]);
    if (statusOf(cohort, used) !== 'ok') return [];
    const [a, b] = [first, second].map((one) => (one.used.length > used.length ? sampleOn(one, used) : whole(one)));
    const logit = fitLogit(a.defaulted, { first: a.scores, second: pick(second.values, a.order) });
    return [{ ...key, first: first.key.name, second: second.key.name, ...compareSamples(a, b), logit }];
  };
  const pairs = measured.flatMap((one, at) => measured.slice(at + 1).flatMap((other) => compare(one, other)));
  return { series, pairs };
}

/** Throws an InputError if no series has both defaulters and survivors; otherwise each has a status. */
export function validateTable(table: Types.ScoreTable, options: typeof DEFAULTS = DEFAULTS): Types.TableValidation {
  const known = table.outcomes;
  const series: Types.SeriesResult[] = [];
  const pairs: Types.PairResult[][] = [];
  const leadTimes: Types.LeadTime[][] = [];
  const absentFirms = 'events' in known && noteAbsentFirms(table.firm, known.events);
  const cautions: Caution[] = [[absentFirms]];
  for (const cohort of cohortsOf(table, options.horizons)) {
    const found = validateCohort(cohort, options);
    series.push(...found.series);
    pairs.push(found.pairs);
    cautions.push(...found.series.flatMap((result, at) => cautionsOn(result, cohort.series[at])));
    if ('labels' in known) continue;
    cautions.push([noteEarlyDefaults(table, cohort, known)]);
    if (cohort.key.horizon === options.horizons[0]) leadTimes.push(leadTimesOf(table, cohort, known));
  }
  if (!series.some(({ status }) => status === 'ok')) {
    throw new InputError(present([nothingToValidate(series, known), absentFirms]).join(' '), 'no-data');
  }
  const notes = mergeCautions(cautions);
  return { conclusion: conclude(series), series, pairs: pairs.flat(), leadTimes: leadTimes.flat(), notes };
}
