/** Cautions about a validation, in words. */
import { groupBy } from '../../core/stats/samples.js';
import { formatDate } from '../../dates.js';
import { option } from '../../option-names.js';
import { isProbability } from '../../score/score-directions.js';
import { count, joinSome, present } from '../../wording.js';
import { DEFAULTED, horizonEnds, type Cohort, type Series } from './cohorts.js';
import type { EventOutcomes, ScoreTable, SeriesResult } from './types.js';

/** A caution, and the series that it is about, if it is about one. */
export type Caution = [text: string | false | undefined, subject?: string];

/** With fewer defaulted firms than this, one firm more or less moves every figure. */
const FEW_DEFAULTS = 10;
const RESAMPLED =
  'Firms have several rows, so AUC intervals and paired tests resample whole firms. The KS, Wilcoxon and logit tests take rows as independent, so their p-values are too small.';

/** Says each caution once, after the series to which it applies. */
export function mergeCautions(cautions: readonly Caution[]): string[] {
  return [...groupBy(cautions, ([text]) => text)].flatMap(([text, own]) => {
    const subjects = present([...new Set(own.map(([, subject]) => subject))]);
    return !text ? [] : subjects.length > 0 ? `${joinSome(subjects)}: ${text}` : text;
  });
}

/** Where the horizon has not run out, defaulters count while survivors cannot, so default rates come out too high. */
export function noteEarlyDefaults({ day }: ScoreTable, cohort: Cohort, { until }: EventOutcomes): string | false {
  const endOf = horizonEnds(cohort.key.horizon);
  return (
    cohort.firstRows.some((row, at) => cohort.outcomes[at] === DEFAULTED && endOf(day[row]) > until) &&
    `Outcomes are taken as known until ${formatDate(until)}. Rows whose horizon runs past that count if they default ` +
      `and are left out if not, which raises the default rates. If the events are complete to a later date, give ${option('outcomesUntil')}.`
  );
}

export function cautionsOn(result: SeriesResult, { values, scoreHorizons, pd }: Series): Caution[] {
  const { name, group, statistics, status, horizon, defaultedFirms } = result;
  const subject = group === undefined ? name : `${name} in ${group || 'the blank group'}`;
  const about = (...texts: Caution[0][]): Caution[] => present(texts).map((text) => [text, subject]);
  const missing = result.missing > 0 && 'rows without a score are left out; the column missing counts them.';
  if (!statistics)
    return about(missing, `${status.replace('-', ' ')} at horizon ${horizon}, so there are no statistics.`);
  const { auc, aucError, logitStatus, interval } = statistics.validation;
  const own = about(
    missing,
    result.flags &&
      'these were judged on different rows. Compare them by the paired tests, which use the rows that both score.',
    result.infinite > 0 && 'infinite scores are ranked, but left out of the logit and the distributions.',
    defaultedFirms < FEW_DEFAULTS &&
      `only ${count(defaultedFirms, 'firm')} defaulted, which proves little and makes intervals too narrow and p-values too small.`,
    Number.isNaN(aucError) && 'an interval needs at least two defaulters and two survivors.',
    aucError === 0 && 'the interval has no width, which understates the uncertainty.',
    auc < 0.5 && `the AUC is below 0.5, so ${result.riskier} scores were the safer ones here.`,
    logitStatus === 'separation' && 'the score separates the outcomes, so the logit has no estimate.',
    pd &&
      scoreHorizons.some((years) => years !== horizon) &&
      `there are no PDs for horizon ${horizon}, so the nearest horizon's scores are ranked. Score with ${option('horizons', horizon)} to test its PDs.`,
    statistics.pdSource === 'logit' &&
      logitStatus === 'ok' &&
      'the Brier score and calibration use a logit fitted to these same rows, which flatters them.',
    isProbability(result.score) &&
      values.indexOf(0) < values.lastIndexOf(0) &&
      'PDs of exactly 0 tie. A distance to default may still tell those rows apart.',
  );
  return [...own, [interval === 'firm-bootstrap' && RESAMPLED]];
}

export function nothingToValidate(results: readonly SeriesResult[], outcomes: ScoreTable['outcomes']): string {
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
        ? `A survivor counts once its horizon has run out: give ${option('outcomesUntil')} the date to which the events are complete.`
        : 'Give scores of both survivors and defaulters, dated within a horizon before the events.';
  return `There are ${lacking}: ${observations} rows count${leftOut.length ? `, leaving out ${leftOut.join(', ')}` : ''}. ${cure}`;
}
