/** Every statistic of every series in a table of scores, as plain data. */
import { InputError } from '../../errors.js';
import { calibrate } from '../calibration.js';
import { describeDistributions } from '../distributions.js';
import { fitLogit } from '../logit.js';
import { pick, sum } from '../samples.js';
import { compareScores, validate } from '../validate.js';
import { cohortsOf, usableObservations, type Cohort, type Series } from './cohorts.js';
import { leadTimesOf } from './lead-times.js';
import { noteAbsentFirms, noteEarlyDefaults, Notes, noteSeries } from './notes.js';
import { AFTER_EVENT, DEFAULTED, UNKNOWN } from './outcomes.js';
import type * as Types from './types.js';

export const DEFAULT_BUCKETS = 10;

function statusOf(defaulted: Uint8Array): Types.SeriesResult['status'] {
  if (defaulted.length === 0) return 'no-scores';
  const defaults = sum(defaulted);
  return defaults === 0 ? 'no-defaults' : defaults === defaulted.length ? 'no-survivors' : 'ok';
}

function countsOf({ outcomes, layout }: Cohort, { values }: Series, used: Int32Array): Types.SeriesCounts {
  const defaulters = used.filter((at) => outcomes[at] === DEFAULTED);
  const countFirms = (some: Int32Array): number =>
    layout.firms ? new Set(pick(layout.firms, some)).size : some.length;
  const afterEvent = outcomes.filter((outcome) => outcome === AFTER_EVENT).length;
  const outcomeUnknown = outcomes.filter((outcome) => outcome === UNKNOWN).length;
  return {
    observations: used.length,
    defaults: defaulters.length,
    firms: countFirms(used),
    defaultedFirms: countFirms(defaulters),
    infinite: used.filter((at) => !Number.isFinite(values[at])).length,
    missing: outcomes.length - used.length - afterEvent - outcomeUnknown,
    afterEvent,
    outcomeUnknown,
  };
}

/** The series' own PDs, if every row has one and they look as far ahead as the outcomes do. */
function ownPds({ key }: Cohort, { pd, scoreHorizons }: Series, used: Int32Array): Series['pd'] {
  if (!pd || scoreHorizons.some((horizon) => horizon !== key.horizon)) return undefined;
  const values = pick(pd.values, used);
  return values.some(Number.isNaN) ? undefined : { name: pd.name, values };
}

function validateSeries(cohort: Cohort, series: Series, options: Types.TableOptions): Types.SeriesResult {
  const used = usableObservations(cohort, series);
  const { riskier } = series.key;
  const sample = { scores: pick(series.values, used), defaulted: pick(cohort.outcomes, used), riskier };
  const result = {
    ...cohort.key,
    ...series.key,
    ...countsOf(cohort, series, used),
    status: statusOf(sample.defaulted),
  };
  if (result.status !== 'ok') return result;
  const { resamples, seed, buckets } = options;
  const firms = cohort.layout.firms && pick(cohort.layout.firms, used);
  const validation = validate(sample.scores, sample.defaulted, { riskier, firms, resamples, seed });
  const { logitIntercept, logitSlope } = validation;
  const pd = ownPds(cohort, series, used) ?? {
    name: 'logit',
    values: sample.scores.map((score) => 1 / (1 + Math.exp(-logitIntercept - logitSlope * score))),
  };
  const statistics = {
    validation: { ...validation, missing: result.missing },
    pdSource: pd.name,
    calibration: calibrate(sample, pd.values, buckets),
    distributions: describeDistributions(sample),
  };
  return { ...result, statistics };
}

function comparePair(cohort: Cohort, pair: [Series, Series], options: Types.TableOptions): Types.PairResult[] {
  const used = usableObservations(cohort, ...pair);
  const defaulted = pick(cohort.outcomes, used);
  if (statusOf(defaulted) !== 'ok') return [];
  const [first, second] = pair.map(({ values }) => pick(values, used));
  const [{ key: a }, { key: b }] = pair;
  const comparison = compareScores(first, second, defaulted, {
    riskier: [a.riskier, b.riskier],
    firms: cohort.layout.firms && pick(cohort.layout.firms, used),
    resamples: options.resamples,
    seed: options.seed,
  });
  const missing = usableObservations(cohort).length - used.length;
  const logit = fitLogit(defaulted, { first, second });
  return [{ ...cohort.key, first: a.name, second: b.name, ...comparison, missing, logit }];
}

function nothingToValidate(results: readonly Types.SeriesResult[], outcomes: Types.Outcomes): string {
  const [result] = results.toSorted((a, b) => b.observations - a.observations);
  const { observations, missing, afterEvent, outcomeUnknown } = result;
  const lacking = result.status === 'no-scores' ? 'no usable scores' : result.status.replace('-', ' ');
  const leftOut = Object.entries({
    'without a score': missing,
    'on or after their event': afterEvent,
    'whose outcome is not known': outcomeUnknown,
  }).flatMap(([reason, count]) => (count > 0 ? [`${count} ${reason}`] : []));
  const cure =
    'labels' in outcomes
      ? 'Give scored rows labelled both 0 and 1.'
      : outcomeUnknown > 0 && result.status !== 'no-defaults'
        ? 'A survivor counts once its horizon has run out: give --outcomes-until the date to which the events are complete.'
        : 'Give scores of both survivors and defaulters, dated within a horizon before the events.';
  return `There are ${lacking}: ${observations} rows count${leftOut.length ? `, leaving out ${leftOut.join(', ')}` : ''}. ${cure}`;
}

/** Throws an InputError if no series has both defaulters and survivors; otherwise each has a status. */
export function validateTable(
  table: Types.ScoreTable,
  outcomes: Types.Outcomes,
  options: Types.TableOptions,
): Types.TableValidation {
  const [series, pairs, leadTimes]: [Types.SeriesResult[], Types.PairResult[][], Types.LeadTime[][]] = [[], [], []];
  const notes = new Notes();
  const absentFirms = 'events' in outcomes && noteAbsentFirms(table, outcomes);
  notes.add(absentFirms);
  for (const cohort of cohortsOf(table, outcomes, options.horizons)) {
    cohort.series.forEach((one, index) => {
      const result = validateSeries(cohort, one, options);
      noteSeries(notes, result, one);
      series.push(result);
      for (const other of cohort.series.slice(index + 1)) pairs.push(comparePair(cohort, [one, other], options));
    });
    if ('labels' in outcomes) continue;
    notes.add(noteEarlyDefaults(table, cohort, outcomes));
    if (cohort.key.horizon === options.horizons[0]) leadTimes.push(leadTimesOf(table, cohort, outcomes));
  }
  if (!series.some(({ status }) => status === 'ok')) {
    throw new InputError([nothingToValidate(series, outcomes), absentFirms].filter(Boolean).join(' '));
  }
  return { series, pairs: pairs.flat(), leadTimes: leadTimes.flat(), notes: notes.list() };
}
