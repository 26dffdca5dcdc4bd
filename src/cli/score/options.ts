/** The flags of `score` that say what is fitted and where, and their conversion to the engine's options. */
import { InvalidArgumentError, type Command } from 'commander';
import { POSITIVE, wholeNumber } from '../../checks.js';
import { PERIODS } from '../../engine/calendar.js';
import { METHOD_NAMES } from '../../engine/estimators.js';
import { OBSERVATION_COUNT, SCORE_OPTION_NAMES, type ScoreOptions } from '../../engine/options.js';
import type { Shard } from '../../engine/shard.js';
import { MODEL_NAMES } from '../../models/table.js';
import type { Params } from '../../models/types.js';
import { THREAD_COUNT } from '../../pool/pool.js';
import { collectParameters, listOf, numberIn, oneOf, parseDecimal, parseRate, type Parser } from '../arguments.js';

export interface EstimationFlags extends Omit<ScoreOptions, 'fixed' | 'horizons'> {
  fix?: Params;
  horizon?: number[];
}

export interface RunFlags {
  threads?: number;
  queue?: string;
  queueTimeout: number;
  batchSize?: number;
}

const DEFAULT_QUEUE_TIMEOUT = 60;

function allOrListOf<Choice extends string>(choices: readonly Choice[]): Parser<Choice[] | 'all'> {
  return (text) => (text === 'all' ? text : listOf(oneOf(choices))(text));
}

function parseDrift(text: string): ScoreOptions['drift'] {
  if (text === 'estimated' || text === 'rate') return text;
  if (Number.isNaN(parseDecimal(text))) throw new InvalidArgumentError('Give estimated, rate or a number such as 5%.');
  return parseRate(text);
}

function parseShard(text: string): Shard {
  const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count) throw new InvalidArgumentError('Write I/N with I from 1 to N, as in 3/8.');
  return { index, count };
}

export function addEstimationOptions(command: Command): Command {
  return command
    .optionsGroup('Models:')
    .option(
      '--model <names>',
      `${MODEL_NAMES.join(', ')} or all (default: ${MODEL_NAMES[0]})`,
      allOrListOf(MODEL_NAMES),
    )
    .option(
      '--method <names>',
      `${METHOD_NAMES.join(', ')} or all (default: the model's first)`,
      allOrListOf(METHOD_NAMES),
    )
    .option('--fix <name=value>', 'hold a parameter; repeatable', collectParameters)
    .option('--no-penalty', 'plain maximum likelihood in models that have a penalty')
    .option('--profile', 'add 95% profile intervals of weakly identified parameters')
    .option('--diagnostics', 'add tests of normality and a stable fit of the implied asset returns')
    .option(
      '--debt-changes <rule>',
      'exclude or include steps in debt as returns (default: exclude)',
      oneOf(['exclude', 'include']),
    )
    .option('--drift <drift>', 'behind dd and pd: estimated, rate or a number (default: estimated)', parseDrift)
    .option('--maturity <years>', "of the debt (default: the panel's column, or 1)", numberIn(POSITIVE))
    .option('--run-down', 'the maturity holds on the last row and is longer before')
    .option('--horizon <years>', 'a row for each, as in 1,3,5 (default: the maturity)', listOf(numberIn(POSITIVE)))
    .optionsGroup('Windows:')
    .option('--as-of <date>', "use no row after this YYYY-MM-DD (default: the panel's last date)")
    .option('--every <period>', `a history: ${PERIODS.join(', ')}`, oneOf(PERIODS))
    .option('--from <date>', 'first date of the history')
    .option('--window <length>', '1y, 18m, 26w, 90d or a number of rows (default: 1y; monthly 3y; quarterly 5y)')
    .option(
      '--min-observations <n>',
      'fewest rows (default: 50; weekly 26; monthly 12; quarterly 8)',
      numberIn(OBSERVATION_COUNT),
    )
    .option('--periods-per-year <n>', 'steps in a year (default: 252, 52, 12 or 4)', numberIn(POSITIVE));
}

export function addRunOptions(command: Command): Command {
  return command
    .option('--threads <n>', 'threads to use (default: the cores, when the job repays them)', numberIn(THREAD_COUNT))
    .option('--shard <i/n>', 'score only the i-th of n shares of the firms', parseShard)
    .option('--queue <url>', 'fit on `firmvalue worker` processes, through the Redis at redis://HOST:PORT')
    .option(
      '--queue-timeout <seconds>',
      'give up after this long without Redis or a worker',
      numberIn(wholeNumber(1)),
      DEFAULT_QUEUE_TIMEOUT,
    )
    .option('--batch-size <n>', "windows in a batch (default: by the models' cost)", numberIn(wholeNumber(1)));
}

/** Picks the engine's options from all of the command's flags. */
export function scoreOptions(flags: EstimationFlags): ScoreOptions {
  const named = { ...flags, fixed: flags.fix, horizons: flags.horizon };
  return Object.fromEntries(SCORE_OPTION_NAMES.map((name) => [name, named[name]]));
}
