/** How well one score, or one score against another, tells defaulters from survivors. */
import { checkKeys, wholeNumber } from '../../checks.js';
import { number } from '../options/kinds.js';
import { pickOptions, settleOptions } from '../options/table.js';
import { areaUnderCurve, deLongError, resampledAucs, type Resampling } from './auc.js';
import { fitLogit, type LogitStatus } from './logit.js';
import { checkRiskier, rank, type Ranking, type Riskier } from './ranking.js';
import { measureCurve, type CurveTests } from './roc.js';
import { checkLabels, checkNumbers, isPresent, numberFirms, quantile, rowsWhere, variance } from './samples.js';
import type { Labels, Numbers } from './samples.js';
import { twoSidedNormalTail } from './tails.js';

export const DEFAULT_RESAMPLING: Resampling = { resamples: 1000, seed: 1 };
export const RESAMPLING_OPTIONS = {
  resamples: {
    kind: number(wholeNumber(100, 1_000_000)),
    help: `Draw this many bootstrap samples of firms (at least 100) for the confidence intervals, where firms have
      several rows.`,
    default: DEFAULT_RESAMPLING.resamples,
  },
  seed: {
    kind: number(wholeNumber(0, 2 ** 32 - 1)),
    help: "Seed the bootstrap's random numbers with this whole number.",
    default: DEFAULT_RESAMPLING.seed,
  },
};
/** Half a 95% normal interval, in standard errors. */
const NORMAL_95 = 1.959963984540054;

export interface ValidateOptions extends Partial<Resampling> {
  /** `low` for a distance to default, `high` for a PD. It is never guessed from the data. */
  riskier: Riskier;
  /** Each row's firm. If a firm has several rows, intervals come from resampling whole firms. */
  firms?: ArrayLike<string | number>;
}

export interface CompareOptions extends Omit<ValidateOptions, 'riskier'> {
  /** One direction for both scores, or one for each. */
  riskier: Riskier | readonly [Riskier, Riskier];
}

export interface SampleSummary {
  /** Rows with a score. */
  observations: number;
  defaults: number;
  /** Rows left out for want of a score. */
  missing: number;
  /** How the standard error was found. */
  interval: 'delong' | 'firm-bootstrap';
}

/** Intervals are 95%. A figure that the sample cannot give is NaN. */
export interface Validation extends SampleSummary, CurveTests {
  auc: number;
  aucError: number;
  aucLow: number;
  aucHigh: number;
  accuracyRatio: number;
  accuracyRatioLow: number;
  accuracyRatioHigh: number;
  /** The logit of default on the score as given, without its infinite values. */
  logitStatus: LogitStatus;
  logitIntercept: number;
  logitSlope: number;
  logitSlopeError: number;
  logitSlopeP: number;
  logitLikelihoodRatio: number;
}

export interface Comparison extends SampleSummary {
  firstAuc: number;
  secondAuc: number;
  /** The first AUC less the second. */
  difference: number;
  standardError: number;
  z: number;
  /** Two-sided. */
  pValue: number;
}

/** Checked rows, ready to be measured. */
export interface Sample extends Ranking {
  missing: number;
  /** From resampling whole firms. Absent where the rows are independent. */
  resampled?: Float64Array;
}

/** `known` counts the rows that have an outcome. */
export function sampleOf(ranking: Ranking, known: number, firms: Int32Array | undefined, draws: Resampling): Sample {
  const resampled = firms && resampledAucs(ranking, firms, draws);
  return { ...ranking, missing: known - ranking.order.length, resampled };
}

/** Checks the arguments, and keeps the rows that have every score. */
function prepare(columns: Record<string, Numbers>, defaulted: Labels, options: CompareOptions): Sample[] {
  checkKeys('options', options, ['riskier', 'firms', 'resamples', 'seed']);
  const resampling = settleOptions(pickOptions(options, RESAMPLING_OPTIONS), RESAMPLING_OPTIONS) as Resampling;
  const labels = checkLabels('defaulted', defaulted);
  const scores = Object.entries(columns).map(([name, values]) => checkNumbers(name, values, labels.length));
  const rows = rowsWhere(labels.length, (row) => scores.every((values) => isPresent(values[row])));
  const firms = options.firms && numberFirms(options.firms, labels.length);
  return scores.map((values, at) => {
    const riskier = checkRiskier(Array.isArray(options.riskier) ? options.riskier[at] : options.riskier);
    return sampleOf(rank(values, labels, rows, riskier), labels.length, firms, resampling);
  });
}

function summarise({ order, defaulters, missing, resampled }: Sample): SampleSummary {
  const interval = resampled ? 'firm-bootstrap' : 'delong';
  return { observations: order.length, defaults: defaulters, missing, interval };
}

export function validateSample(sample: Sample): Validation {
  const auc = areaUnderCurve(sample);
  const aucs = sample.resampled?.toSorted();
  const aucError = aucs ? Math.sqrt(variance(aucs)) : deLongError(sample);
  const aucLow = aucs ? quantile(aucs, 0.025) : Math.max(0, auc - NORMAL_95 * aucError);
  const aucHigh = aucs ? quantile(aucs, 0.975) : Math.min(1, auc + NORMAL_95 * aucError);
  const logit = fitLogit(sample.defaulted, { score: sample.scores });
  const [intercept, slope] = logit.terms;
  return {
    ...summarise(sample),
    auc,
    aucError,
    aucLow,
    aucHigh,
    accuracyRatio: 2 * auc - 1,
    accuracyRatioLow: 2 * aucLow - 1,
    accuracyRatioHigh: 2 * aucHigh - 1,
    ...measureCurve(sample, auc),
    logitStatus: logit.status,
    logitIntercept: intercept.coefficient,
    logitSlope: slope.coefficient,
    logitSlopeError: slope.standardError,
    logitSlopeP: slope.pValue,
    logitLikelihoodRatio: logit.likelihoodRatio,
  };
}

export function compareSamples(first: Sample, second: Sample): Comparison {
  const [firstAuc, secondAuc] = [first, second].map(areaUnderCurve);
  const difference = firstAuc - secondAuc;
  const differences = first.resampled?.map((auc, resample) => auc - (second.resampled as Float64Array)[resample]);
  const standardError = differences ? Math.sqrt(variance(differences)) : deLongError(first, second);
  // With a standard error of 0 there is no test, unless the two AUCs are equal.
  const z = standardError !== 0 ? difference / standardError : difference === 0 ? 0 : NaN;
  return { ...summarise(first), firstAuc, secondAuc, difference, standardError, z, pValue: twoSidedNormalTail(z) };
}

/** Throws an InputError unless both outcomes occur. Infinite scores rank like any other; missing ones are left out. */
export function validate(scores: Numbers, defaulted: Labels, options: ValidateOptions): Validation {
  return validateSample(prepare({ scores }, defaulted, options)[0]);
}

/** The paired test that two scores of the same rows have the same AUC. Rows that lack either score are left out. */
export function compareScores(first: Numbers, second: Numbers, defaulted: Labels, options: CompareOptions): Comparison {
  const samples = prepare({ first, second }, defaulted, options);
  return compareSamples(samples[0], samples[1]);
}
