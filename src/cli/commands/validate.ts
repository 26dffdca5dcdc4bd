import { Option, type Command } from 'commander';
import { wholeNumber, type Domain } from '../../checks.js';
import { InputError } from '../../errors.js';
import { chooseFormat, writeOutput } from '../../tables/write/index.js';
import { DEFAULT_RESAMPLING } from '../../stats/firm-bootstrap.js';
import { formatPdMaps } from '../../scores/pd-map-file.js';
import { checkLimits, DEFAULT_LIMITS, PROBABILITY } from '../../scores/pd-map.js';
import { RISKIER } from '../../stats/ranking.js';
import { fitTableMaps } from '../../scores/validation/fit-maps.js';
import { DEFAULT_BUCKETS, validateTable } from '../../scores/validation/validate-table.js';
import { RESAMPLES, SEED } from '../../stats/validate.js';
import { listOf, numberIn, oneOf, parseDate } from '../arguments.js';
import { addFileOptions } from '../input-options.js';
import { addOutputOptions } from '../output-options.js';
import { addReportOption, reportIfAsked } from '../report-option.js';
import { addColumnOption, printNotes } from '../statistics/columns.js';
import { readScores, type ScoreFlags } from '../statistics/read-scores.js';
import { SECTION_NAMES } from '../statistics/validation-sections.js';
import { writeValidation, type SectionFlags } from '../statistics/write-validation.js';

interface Flags extends ScoreFlags, SectionFlags {
  horizon: number[];
  buckets: number;
  resamples: number;
  seed: number;
  saveMap?: string;
  mapFloor: number;
  mapCap: number;
}

const YEARS: Domain = { accepts: (x) => x > 0 && x <= 100, description: 'years, above 0 and at most 100' };

function checkFlags(flags: Flags): void {
  chooseFormat(flags);
  if (flags.events === undefined && flags.label === undefined) {
    throw new InputError('Say which firms defaulted, with --events FILE or --label COLUMN.');
  }
  if (flags.label !== undefined && flags.horizon.length > 1) {
    throw new InputError('A column of labels covers one horizon. Give --horizon one number, or use --events.');
  }
  if (flags.saveMap === undefined) return;
  checkLimits(flags.mapFloor, flags.mapCap);
  if (flags.score.length > 1) throw new InputError('A PD map is fitted to one score. Give --score one column.');
  if (/\.gz$/i.test(flags.saveMap)) throw new InputError('A PD map is small, plain JSON. End its name in .json.');
}

async function run(path: string, flags: Flags, command: Command): Promise<void> {
  checkFlags(flags);
  const { horizon: horizons, buckets, resamples, seed, saveMap } = flags;
  const { scores, outcomes } = await readScores(path, flags);
  const validation = validateTable(scores, outcomes, { horizons, buckets, resamples, seed });
  if (saveMap !== undefined) {
    const limits = { floor: flags.mapFloor, cap: flags.mapCap };
    const { maps, notes } = fitTableMaps({ ...scores, groups: undefined }, outcomes, { horizons, ...limits });
    await writeOutput(saveMap, [formatPdMaps(maps)]);
    printNotes(scores.groups ? [...notes, 'The PD map pools all the groups of --by.'] : notes);
  }
  await writeValidation(validation, flags);
  await reportIfAsked(command, (pages) => pages.validationContent(validation));
}

export function define(command: Command): void {
  const label = new Option('--label <column>', 'the column that is 1 for a default and 0 otherwise');
  const score = new Option('--score <columns>', 'the columns to validate, between commas');
  const horizon = new Option('--horizon <years>', 'the times within which a default counts, such as 1,2,3');
  command
    .argument('<scores>', 'the output of score, or any table of scores; - is standard input')
    .option('--events <file>', 'the firm and date of each default')
    .addOption(label.conflicts(['events', 'outcomesUntil']))
    .addOption(score.argParser(listOf(String)).default(['dd'], 'dd'))
    .option('--riskier <end>', 'low or high: one, or one for each score (default: known from the name)', (text) =>
      text.split(',').map((end) => oneOf(RISKIER)(end.trim())),
    )
    .addOption(horizon.argParser(listOf(numberIn(YEARS))).default([1], '1'))
    .option('--outcomes-until <date>', "the events are complete to this date (default: the last score's)", parseDate)
    .option('--by <column>', 'validate each value of this column apart')
    .option('--buckets <count>', 'buckets of the calibration', numberIn(wholeNumber(1, 1000)), DEFAULT_BUCKETS)
    .option('--resamples <count>', 'draws of whole firms on a panel', numberIn(RESAMPLES), DEFAULT_RESAMPLING.resamples)
    .option('--seed <number>', 'seed of those draws', numberIn(SEED), DEFAULT_RESAMPLING.seed)
    .option('--save-map <file>', 'fit the map from score to default rate, for score --pd-map')
    .option('--map-floor <pd>', "the map's lowest PD", numberIn(PROBABILITY), DEFAULT_LIMITS.floor)
    .option('--map-cap <pd>', "the map's highest PD", numberIn(PROBABILITY), DEFAULT_LIMITS.cap)
    .option('--section <name>', `write one table: ${SECTION_NAMES.join(', ')}`, oneOf(SECTION_NAMES));
  addReportOption(addOutputOptions(addFileOptions(addColumnOption(command, ['firm', 'date']))))
    .addHelpText('after', '\nExample:\n  firmvalue validate examples/simulated-cross-section.csv --label default')
    .action(run);
}
