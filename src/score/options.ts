/** The options of `score` that decide the scores. Each reaches the engine as `plan.NAME`. */
import { checkKeys, checkNumber, closedInterval, POSITIVE, wholeNumber, wrongValue, type Domain } from '../checks.js';
import { RECOVERY } from '../core/curves/arguments.js';
import { EVENT_TYPE_OPTION } from '../core/event-types.js';
import { DEFAULT_CDS_RULE } from '../core/forecast/forecast.js';
import type { ForecastModel } from '../core/forecast/model.js';
import { FIT_OPTIONS } from '../core/models/fit-request.js';
import { STEP_RULES } from '../core/models/settings.js';
import { METHOD_NAMES, MODEL_NAMES } from '../core/models/table.js';
import { choice, DATE, fileOr, list, number, oneOrMore, PARAMETERS } from '../core/options/kinds.js';
import { rate, refuseText, SWITCH, SWITCH_ON, TEXT, wordOr, type Kind } from '../core/options/kinds.js';
import type { OptionsOf, OptionTable } from '../core/options/table.js';
import type { GradeRows } from './grading/grades.js';
import type { PdMap } from './grading/pd-map.js';
import { ROWS_SCHEMA } from '../io/options.js';
import { PANEL_OPTIONS } from '../panel/options.js';
import { ROWS } from '../panel/reader-options.js';
import { alternatives } from '../wording.js';
import { PERIODS } from './calendar.js';
import type { Shard } from './shard.js';

export interface WindowLength {
  count: number;
  unit: 'months' | 'days' | 'rows';
}

const WINDOW_UNITS: Record<string, WindowLength> = {
  y: { count: 12, unit: 'months' },
  q: { count: 3, unit: 'months' },
  m: { count: 1, unit: 'months' },
  w: { count: 7, unit: 'days' },
  d: { count: 1, unit: 'days' },
  '': { count: 1, unit: 'rows' },
};

export function windowLength(name: string, window: unknown): WindowLength {
  const parts = /^(\d{1,6}(?:\.\d+)?)([yqmwd]?)$/.exec(String(window).trim().toLowerCase());
  if (parts) {
    const { count, unit } = WINDOW_UNITS[parts[2]];
    const length = { count: count * Number(parts[1]), unit };
    if (wholeNumber(1, 1e6).accepts(length.count)) return length;
  }
  throw wrongValue(name, 'a length such as 1y, 18m, 26w or 90d, or a number of rows', window);
}

const WINDOW: Kind<string | number> = {
  ...TEXT,
  placeholder: 'length',
  check: windowLength,
  schema: { anyOf: [{ type: 'string' }, { type: 'number' }] },
};

export const YIELD: Domain = { accepts: (x) => x >= 0 && x < 1, description: 'a decimal from 0 to below 1' };

const SHARD: Kind<Shard> = {
  placeholder: 'i/n',
  parse(text) {
    const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
    return index >= 1 && index <= count ? { index, count } : refuseText('Write I/N with I from 1 to N, as in 3/8.');
  },
  check(name, value) {
    checkKeys(name, value, ['index', 'count']);
    const { index, count } = value as Shard;
    checkNumber(`${name}.index`, index, wholeNumber(1, checkNumber(`${name}.count`, count, wholeNumber(1))));
  },
  schema: { type: 'object', additionalProperties: { type: 'number' } },
};

/** The help follows this order, so the options of daily work stand before those of research. */
export const SCORE_OPTIONS = {
  /** No row after this date (YYYY-MM-DD) is used. The default is the panel's last date. */
  asOf: {
    heading: 'Dates',
    kind: DATE,
    help: "Score as of this date (YYYY-MM-DD), and use no later row. The default is the panel's last date.",
  },
  /** This is in weekdays. It replaces the usual rule for the flag `stale`. */
  maxAge: {
    kind: number(wholeNumber(0)),
    placeholder: 'days',
    help: `Flag a firm as stale, meaning out of date, if its last row is more than this many weekdays before the as-of
      date. By default the row must be over a month old, and over twice the usual gap between the firm's rows.`,
  },
  /** This gives a history: a score on each firm's last row of each period. */
  every: {
    kind: choice(PERIODS),
    placeholder: 'period',
    help: `Write a history, which scores each firm on its last row of every ${alternatives(PERIODS)}. By default each
      firm is scored once, on its last row.`,
  },
  /** A history starts on this date (YYYY-MM-DD), but its windows still reach back before it. */
  from: {
    kind: DATE,
    help: 'Start the history of --every on this date (YYYY-MM-DD). Its windows still use earlier rows.',
  },
  /** This is a length such as `1y`, `18m`, `26w` or `90d`, or a number of rows. */
  window: {
    kind: WINDOW,
    help: `Fit to a window of this length, such as 1y, 18m, 26w, 90d or a number of rows. The default is 1y for daily
      or weekly rows, 3y for monthly rows, and 5y for quarterly or annual rows.`,
  },
  minObservations: {
    kind: number(wholeNumber(1)),
    help: `Fit a firm only if its window has at least this many rows. The default is 50 daily, 26 weekly, 12 monthly,
      8 quarterly or 4 annual rows.`,
  },
  periodsPerYear: {
    kind: number(POSITIVE),
    help: `Count this many rows as one year. The default is 252 daily, 52 weekly, 12 monthly or 4 quarterly rows;
      annual rows follow the calendar.`,
  },

  /** `pdForecast` and `rating` come from the built-in forecast, from none, or from a path or a model of `fitForecast`. */
  forecast: {
    heading: 'Forecast and ratings',
    kind: wordOr(['builtin', 'none'], fileOr<ForecastModel>('a trained forecast', { type: 'object' })),
    placeholder: 'name|file',
    help: `Choose the forecast, which turns a fit into pd_forecast and the rating: builtin, none, or a file saved by
      firmvalue train. The default is builtin.`,
  },
  debtBasis: PANEL_OPTIONS.debtBasis,
  usd: {
    kind: number(POSITIVE),
    placeholder: 'dollars',
    help: `Say how many US dollars one unit of the output's column equity is worth, such as 1e6, so that the rating
      can use the firm's size. By default size is used only if the files state US dollars and a unit.`,
  },
  /** This is a path or rows, as for `validateScores`. */
  events: {
    kind: ROWS,
    help: `Read known defaults from this table of firms and dates. A firm has the rating D and a pd_forecast of 1
      from the day of its default.`,
  },
  eventType: EVENT_TYPE_OPTION,
  forecastInputs: {
    kind: SWITCH,
    help: "Add the columns that firmvalue train needs by default, which are the built-in forecast's inputs.",
  },
  cds: {
    kind: SWITCH,
    help: `Add cds_spread, a five-year credit default swap spread implied by the forecast. It is an indication, and
      not a price.`,
  },
  riskPremium: {
    kind: number(closedInterval(0, 2)),
    help: `Use this market price of risk in cds_spread, as a Sharpe ratio from 0 to 2. The default is
      ${DEFAULT_CDS_RULE.riskPremium}.`,
  },
  recovery: {
    kind: rate(RECOVERY),
    help: `Use this recovery rate in cds_spread, from 0% to below 100%. The default is
      ${100 * DEFAULT_CDS_RULE.recovery}%.`,
  },
  /** This adds `pdEmpirical`. It is a path, or maps from `parsePdMaps` or `fitPdMap`. */
  pdMap: {
    kind: fileOr<PdMap | readonly PdMap[]>('a PD map', { anyOf: [{ type: 'object' }, ROWS_SCHEMA] }),
    help: `Add pd_empirical, the default rate that similar scores had in your own history, from a file saved by
      firmvalue validate --save-map.`,
  },
  /** This adds `grade`. It is a path, or rows such as `{ grade: 'A', max_pd: 0.001 }`. */
  grades: {
    kind: fileOr<GradeRows>('an array of rows', ROWS_SCHEMA),
    help: `Add a grade on your own scale, from this table. It has a column grade and a column of limits, such as
      max_pd_forecast, max_pd_through_cycle or min_dd.`,
  },

  horizons: {
    heading: 'Output',
    kind: list(number(POSITIVE)),
    placeholder: 'years',
    help: `Write a row with the risk of default within each of these numbers of years, as in 1,3,5. The default is the
      debt's maturity, usually 1.`,
  },

  shard: {
    heading: 'Threads and machines',
    kind: SHARD,
    help: `Split the firms into n parts and score only part i, counted from 1, as in 3/8. Other machines can score the
      other parts.`,
    absentFrom: ['service'],
  },

  model: {
    heading: 'Research (models and methods)',
    kind: wordOr(['all'], oneOrMore(choice(MODEL_NAMES))),
    help: `Fit these models, separated by commas: ${alternatives([...MODEL_NAMES, 'all'])}. The default is
      ${MODEL_NAMES[0]}, which is by far the fastest.`,
  },
  /** Each model is fitted by those of these methods that it has. The default is its first method. */
  method: {
    kind: wordOr(['all'], oneOrMore(choice(METHOD_NAMES))),
    help: `Estimate each model by those of these methods that it has: ${alternatives([...METHOD_NAMES, 'all'])}. The
      default is kmv (the KMV iteration) for merton, and mle (maximum likelihood) for the others. A panel without
      dates uses two-equation, which needs the column equity_vol.`,
  },
  /** These parameters are held at their values, in every chosen model that has them. */
  fixed: {
    kind: PARAMETERS,
    help: 'Hold a parameter at a value instead of estimating it, as in sigma=0.25. You may repeat this option.',
  },
  /** This is in years. The default is the panel's maturity column, or else 1. */
  maturity: {
    kind: number(POSITIVE),
    placeholder: 'years',
    help: "Assume that the debt falls due in this many years. The default is the panel's column maturity, or else 1.",
  },
  runDown: {
    kind: SWITCH,
    help: `Let the maturity shorten through the window, so that it reaches --maturity on the last row. By default it
      does not shorten.`,
  },
  /** The default is the panel's column, or else 0. */
  dividendYield: {
    kind: rate(YIELD),
    help: `Use this yearly dividend yield on equity (0% to below 100%) for every firm. The default is the panel's
      column dividend_yield, or else 0.`,
  },
  drift: {
    kind: FIT_OPTIONS.drift.kind,
    placeholder: 'drift',
    help: `Set the assets' expected yearly growth, which dd and the model's own pd use. Give "estimated" for the
      window's mean growth, "accrued" for that growth corrected for interest, "rate" for the risk-free rate, or a number
      such as 5%. The default is accrued, or the setting saved in a file given to --forecast or --pd-map.`,
  },
  debtChanges: {
    kind: choice(STEP_RULES),
    placeholder: 'rule',
    help: `Choose whether to exclude or include, as a return on assets, the step that a change in debt causes. The
      default is exclude.`,
  },
  equityJumps: {
    kind: choice(STEP_RULES),
    placeholder: 'rule',
    help: `Choose whether to exclude or include, as returns, extreme moves in equity that are unexplained rises or are
      soon reversed. The default is exclude, or the setting saved in a file given to --forecast or --pd-map.`,
  },
  /** False ignores the panel's returns and share counts, so that every change of the market cap is a return. */
  returns: {
    kind: SWITCH_ON,
    help: `Treat every change in market capitalisation as a return. By default the panel's returns or share counts are
      used to leave out share issues.`,
  },

  penalty: {
    heading: 'Research (priors and diagnostics)',
    kind: SWITCH_ON,
    help: `Use plain maximum likelihood. By default every model but merton adds a weak prior, because a year of prices
      cannot determine all its parameters.`,
  },
  profile: {
    kind: SWITCH,
    help: `Add a 95% profile-likelihood interval for the parameter barrierRatio, beta or alpha, in the models that
      have one.`,
  },
  intervals: {
    kind: SWITCH,
    help: "Add approximate 95% confidence intervals for the distances to default, under merton's methods kmv and mle.",
  },
  diagnostics: {
    kind: SWITCH,
    help: 'Test whether the fitted asset returns are normal, and fit an alpha-stable distribution to them.',
  },
} satisfies OptionTable;

/** The options of `firmvalue score`, by the same names in camel case. */
export type ScoreOptions = OptionsOf<typeof SCORE_OPTIONS>;

/** These are the options, with dates as days since 1970-01-01 and the window parsed. Those that name files are left out. */
export interface Schedule extends Omit<
  ScoreOptions,
  'asOf' | 'from' | 'window' | 'forecast' | 'pdMap' | 'grades' | 'events'
> {
  asOf?: number;
  from?: number;
  window?: WindowLength;
}
