/** What goes into the validation of a table of scores, and what comes out. Dates going in are days since 1970-01-01. */
import type { PdCalibration } from '../../core/stats/calibration.js';
import type { Distributions } from '../../core/stats/distributions.js';
import type { LogitFit } from '../../core/stats/logit.js';
import type { Riskier } from '../../core/stats/ranking.js';
import type { ScoreKeys } from '../../score/files/read-scores.js';
import type { Comparison, Validation } from '../../core/stats/validate.js';

export interface JudgedColumn {
  name: string;
  riskier: Riskier;
  /** NaN where a row has no score. */
  values: Float64Array;
  /** The probabilities of default that go with the score, if any do. */
  pd?: { name: string; values: Float64Array };
}

/** Columns of one length. A firm and date may have a row for each model, method and horizon. */
export interface ScoreTable extends Omit<ScoreKeys, 'name' | 'table' | 'shock' | 'status' | 'settings' | 'notes'> {
  columns: JudgedColumn[];
  /** Events, or a label for each row: 1, 0, or NaN where it is unknown. */
  outcomes: EventOutcomes | { labels: Float64Array };
  /** Rows of different groups are validated apart. */
  groups?: readonly string[];
  /** The rows to judge, if not all. */
  rows?: Int32Array;
  /** The first row of each run. A later run's score replaces an earlier one's. */
  runStarts?: readonly number[];
}

export interface EventOutcomes {
  /** Each defaulter's first event. */
  events: ReadonlyMap<string, number>;
  /** The last date on which outcomes are known. */
  until: number;
  /** Leaves out even the defaulters among rows whose horizon runs past `until`, as they would raise the rates. */
  completeOnly?: boolean;
}

export interface CohortKey {
  group?: string;
  horizon: number;
}

export interface SeriesKey {
  /** Short, and unique in its cohort: `dd`, `merton`, `merton/mle` or `merton pd`. */
  name: string;
  /** The column. */
  score: string;
  model?: string;
  method?: string;
  riskier: Riskier;
}

export interface SeriesCounts {
  /** Rows with a score and an outcome. */
  observations: number;
  defaults: number;
  firms: number;
  defaultedFirms: number;
  /** The observations whose score is infinite. They are ranked, but the logit and the distributions leave them out. */
  infinite: number;
  /** Left out: rows with an outcome but no score. */
  missing: number;
  /** Left out: rows on or after their firm's event, and those that show it in default. */
  afterEvent: number;
  /** Left out: survivors whose horizon has not run out, and rows without a label or a date. */
  outcomeUnknown: number;
}

export interface SeriesStatistics {
  validation: Validation;
  /** The column whose PDs were calibrated, or `logit` for the probabilities of the logit fitted to this sample. */
  pdSource: string;
  calibration: PdCalibration;
  distributions: Distributions;
}

export interface SeriesResult extends CohortKey, SeriesKey, SeriesCounts {
  status: 'ok' | 'no-scores' | 'no-defaults' | 'no-survivors';
  /** `different-rows`: the series of its group and horizon do not all score the same rows, so only `pairs` compares them. */
  flags?: 'different-rows';
  /** Present when `status` is `ok`. */
  statistics?: SeriesStatistics;
}

/** A series that has statistics. */
export type Measured = SeriesResult & { statistics: SeriesStatistics };

/** Two series by name, on the rows that both score. */
export interface PairResult extends CohortKey, Comparison {
  first: string;
  second: string;
  /** A logit that tests whether either score adds to the other. Its terms are the intercept, `first` and `second`. */
  logit: LogitFit;
}

export interface LeadTime extends SeriesKey {
  group?: string;
  firm: string;
  /** YYYY-MM-DD, as is each `date`. */
  eventDate: string;
  /** One to four quarters before the event; a quarter without a score is absent. `pd` is NaN without a PD column. */
  ahead: { quarters: number; date: string; value: number; pd: number }[];
}

export interface TableValidation {
  /** The main findings, in a line for each group and horizon. The worst news comes first. */
  conclusion: string;
  /** By group, then horizon, then in the order of the columns. Neighbouring columns of one model stay together. */
  series: SeriesResult[];
  pairs: PairResult[];
  /** Empty for labels, which carry no date of default. */
  leadTimes: LeadTime[];
  /** Cautions for the reader, a sentence or two each. */
  notes: string[];
}
