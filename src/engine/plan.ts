import { checkKeys } from '../checks.js';
import { formatDate } from '../dates.js';
import { InputError } from '../errors.js';
import type { Panel } from '../panel/panel.js';
import { MODELS } from '../models/table.js';
import type { Rating } from '../scores/rating.js';
import { chooseEstimators, type Estimator } from './estimators.js';
import {
  checkSchedule,
  checkShard,
  checkSwitch,
  SCORE_OPTION_NAMES,
  type Schedule,
  type ScoreOptions,
} from './options.js';
import type { Shard } from './shard.js';

/** All that decides the scores beside the firms' own rows. Plain data, so that it travels with every batch. */
export interface Plan extends Schedule {
  estimators: Estimator[];
  hasEquityVol: boolean;
  diagnostics: boolean;
  shard: Shard | undefined;
  rating?: Rating;
}

const SNAPSHOT_METHOD = 'two-equation';
const OPTIONS_NEEDING_DATES = { asOf: '--as-of', every: '--every', window: '--window' } as const;

/** Whether each row is solved by itself, from its own equity volatility, instead of a window being fitted. */
export function solvesRows({ hasEquityVol }: Plan, { method }: Estimator): boolean {
  return hasEquityVol && method === SNAPSHOT_METHOD;
}

/** A history shorter than this costs less as lone fits than the sums that its windows would share. */
const LEAST_SHARED_DAYS = 90;

/** Whether windows share their work. It follows from the plan alone, so that threads and shards cannot change it. */
export function sharesWindows({ every, from = -Infinity, asOf = Infinity, runDown, diagnostics }: Plan): boolean {
  return every === 'day' && asOf - from >= LEAST_SHARED_DAYS && !runDown && !diagnostics;
}

/** Checks all that can be checked before a panel is read. */
export function checkScoreOptions(options: ScoreOptions): Omit<Plan, 'hasEquityVol'> {
  checkKeys('the options', options, SCORE_OPTION_NAMES);
  const diagnostics = checkSwitch('diagnostics', options.diagnostics);
  const shard = options.shard === undefined ? undefined : checkShard(options.shard);
  return { ...checkSchedule(options), estimators: chooseEstimators(options), diagnostics, shard };
}

function planWithoutDates(options: ScoreOptions, { hasEquityVol }: Panel): Plan {
  if (!hasEquityVol) {
    throw new InputError(
      'The panel has neither dates nor equity volatilities. Name one with --column date=NAME or --column equity_vol=NAME.',
    );
  }
  for (const [name, flag] of Object.entries(OPTIONS_NEEDING_DATES)) {
    if (options[name as keyof ScoreOptions] === undefined) continue;
    throw new InputError(`${flag} needs dates, and the panel has none. Leave it out, or add --column date=NAME.`);
  }
  const { estimators } = checkScoreOptions(options);
  const needsHistory = estimators.find(({ model, method }) =>
    options.method === undefined ? !MODELS[model].methods.includes(SNAPSHOT_METHOD) : method !== SNAPSHOT_METHOD,
  );
  if (needsHistory) {
    throw new InputError(
      `${needsHistory.model} by ${needsHistory.method} needs a history, and the panel has no dates. ` +
        'Leave out --model and --method to solve each row by itself, or add --column date=NAME.',
    );
  }
  return { ...checkScoreOptions({ ...options, method: SNAPSHOT_METHOD }), hasEquityVol };
}

export function makePlan(options: ScoreOptions, panel: Panel): Plan {
  if (panel.lastDay === undefined) return planWithoutDates(options, panel);
  const checked = checkScoreOptions(options);
  const asOf = checked.asOf ?? panel.lastDay;
  if (checked.from !== undefined && checked.from > asOf) {
    throw new InputError(`--from ${options.from} is after the as-of date, ${formatDate(asOf)}. Give an earlier date.`);
  }
  return { ...checked, asOf, hasEquityVol: panel.hasEquityVol };
}
