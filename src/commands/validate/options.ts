import { wholeNumber, type Domain } from '../../checks.js';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { choice, DATE, mustBe, nonEmpty, number, oneOrMore, OUTPUT_FILE, TEXT } from '../../core/options/kinds.js';
import type { Kind } from '../../core/options/kinds.js';
import type { OptionsOf, OptionTable } from '../../core/options/table.js';
import { columnsOption, TABLE_OPTIONS } from '../../panel/reader-options.js';
import { RISKIER, type Riskier } from '../../core/stats/ranking.js';
import { RESAMPLING_OPTIONS } from '../../core/stats/validate.js';
import { DEFAULT_LIMITS, PROBABILITY } from '../../score/grading/pd-map.js';
import { EVENTS, OUTCOMES_UNTIL } from '../events.js';
import { DEFAULTS } from './validate-table.js';
import { EVENT_TYPE_OPTION } from '../../core/event-types.js';

const YEARS: Domain = { accepts: (x) => x > 0 && x <= 100, description: 'years, above 0 and at most 100' };
const PD = { ...number(PROBABILITY), placeholder: 'pd' };

/** Unlike other lists, this one may repeat an entry. */
const ENDS: Kind<Riskier | readonly Riskier[]> = {
  ...oneOrMore(choice(RISKIER)),
  placeholder: 'end',
  parse: (text) => text.split(',').map((end) => choice(RISKIER).parse(end.trim())),
};

const MAP_FILE: Kind<string | true> = {
  ...OUTPUT_FILE,
  parse: (text) => text,
  fromJson: undefined,
  check: mustBe('a path or true', (value) => value === true || (typeof value === 'string' && value !== '')),
};

export const VALIDATE_OPTIONS = {
  events: EVENTS,
  eventType: EVENT_TYPE_OPTION,
  label: {
    kind: TEXT,
    placeholder: 'column',
    help: 'Read the outcome from this column of the scores instead, where 1 is a default and 0 is none.',
  },
  score: {
    kind: nonEmpty(oneOrMore(TEXT)),
    placeholder: 'columns',
    help: 'Validate these columns, separated by commas. The default is dd.',
  },
  riskier: {
    kind: ENDS,
    help: `Say whether low or high values are riskier, once for all scores or once for each. By default low is riskier
      for dd, z and zeta, and high for pd, pd_forecast and spread.`,
  },
  horizons: {
    kind: nonEmpty(oneOrMore(number(YEARS))),
    placeholder: 'years',
    help: `Count a default if it comes within this many years of the score, or test several horizons, as in 1,2,3. The
      default is 1.`,
  },
  from: { kind: DATE, help: 'Use only the scores on or after this date (YYYY-MM-DD).' },
  until: { kind: DATE, help: 'Use only the scores on or before this date (YYYY-MM-DD).' },
  outcomesUntil: OUTCOMES_UNTIL,
  by: {
    kind: TEXT,
    placeholder: 'column',
    help: 'Validate each group separately, where a group is the rows with the same value in this column.',
  },
  buckets: {
    kind: number(wholeNumber(1, 1000)),
    help: 'Compare predicted and observed default rates in this many groups of equal size (1 to 1000).',
    default: DEFAULTS.buckets,
  },
  ...RESAMPLING_OPTIONS,
  /** With `true`, the maps are in the result and in no file. */
  saveMap: {
    kind: MAP_FILE,
    help: `Save a PD map, which turns a score into the default rate observed here, to this JSON file for firmvalue
      score --pd-map.`,
  },
  mapFloor: { kind: PD, help: 'Let the PD map give no PD below this probability.', default: DEFAULT_LIMITS.floor },
  mapCap: { kind: PD, help: 'Let the PD map give no PD above this probability.', default: DEFAULT_LIMITS.cap },
  columns: columnsOption(['firm', 'date']),
  ...TABLE_OPTIONS,
} satisfies OptionTable;

export type ValidateScoresOptions = OptionsOf<typeof VALIDATE_OPTIONS>;

function refuse(name: string, message: string): never {
  throw new InputError(message, 'conflicting-options', name);
}

export function checkValidateOptions(options: ValidateScoresOptions): void {
  const { events, label, outcomesUntil, saveMap } = options;
  const scores = [options.score].flat().length;
  const ends = [options.riskier].flat().length;
  if (events === undefined && label === undefined) {
    const message = `Say which firms defaulted, with ${option('events', 'FILE')} or ${option('label', 'COLUMN')}.`;
    throw new InputError(message, 'missing-option', 'events');
  }
  const rival = events ? 'events' : outcomesUntil && 'outcomesUntil';
  if (label && rival) refuse('label', `${option('label')} cannot be used with ${option(rival)}. Leave out one.`);
  if (label && [options.horizons].flat().length > 1) {
    const cure = `Give ${option('horizons')} one number, or use ${option('events')}.`;
    refuse('horizons', `A column of labels covers one horizon. ${cure}`);
  }
  if (ends !== 1 && ends !== scores) {
    refuse('riskier', `${option('riskier')} has ${ends} entries for ${scores} scores. Give one, or one for each.`);
  }
  if (saveMap && scores > 1) refuse('score', `A PD map is fitted to one score. Give ${option('score')} one column.`);
  if (/\.gz$/i.test(String(saveMap))) refuse('saveMap', 'A PD map is small, plain JSON. End its name in .json.');
}
