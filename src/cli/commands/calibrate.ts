import { InvalidArgumentError, type Command } from 'commander';
import { RECOVERY } from '../../curves/arguments.js';
import { DEFAULT_STARTS, RATE, STARTS } from '../../curves/calibrate.js';
import { fitCurve, shareOptions, type Conventions, type CurveFit } from '../../curves/curve-fits.js';
import { CURVE_MODELS, isFirmModel } from '../../curves/curve-models.js';
import { INTENSITY_MODELS } from '../../curves/intensity.js';
import type { CurveModel, Interval } from '../../curves/types.js';
import { checkNumber, FINITE } from '../../checks.js';
import { InputError } from '../../errors.js';
import { MODEL_NAMES } from '../../models/table.js';
import type { Params } from '../../models/types.js';
import { chooseFormat } from '../../tables/write/index.js';
import { mapTasks } from '../../pool/map-tasks.js';
import { defaultThreads, THREAD_COUNT } from '../../pool/pool.js';
import { collectParameters, listOf, numberIn, oneOf, parameterName, parseRate } from '../arguments.js';
import { CURVE_ROLES } from '../calibrate/quotes.js';
import { readCurves, type CurveFlags } from '../calibrate/read-curves.js';
import { writeFits, type WriteFlags } from '../calibrate/write-fits.js';
import { addFileOptions, parseRateUnit } from '../input-options.js';
import { addOutputOptions } from '../output-options.js';
import { addReportOption, reportIfAsked } from '../report-option.js';
import { addColumnOption, printNotes } from '../statistics/columns.js';

interface Flags extends CurveFlags, WriteFlags, Conventions {
  model?: CurveModel[];
  fix?: Params;
  bounds?: Record<string, Interval>;
  starts: number;
  strict?: boolean;
}

const GROUPS: Record<string, readonly CurveModel[]> = { all: MODEL_NAMES, intensity: INTENSITY_MODELS };
const MOST_FAILURES_SHOWN = 20;

function parseModels(text: string): CurveModel[] {
  const names = listOf(oneOf([...CURVE_MODELS, ...Object.keys(GROUPS)]))(text);
  return [...new Set(names.flatMap((name) => GROUPS[name] ?? (name as CurveModel)))];
}

function collectBounds(text: string, earlier: Record<string, Interval> = {}): Record<string, Interval> {
  const ranges = text.split(',').map((range): [string, Interval] => {
    const [, name, ...ends] = /^([^=]+)=([^:]+):([^:]+)$/.exec(range) ?? [];
    if (name === undefined) throw new InvalidArgumentError('Write name=low:high, as in asset=1:5.');
    const [low, high] = ends.map(numberIn(FINITE));
    return [parameterName(name.trim()), [low, high]];
  });
  return { ...earlier, ...Object.fromEntries(ranges) };
}

function checkConventions(models: readonly CurveModel[], { rate, recovery }: Flags): void {
  const firmModel = models.find(isFirmModel);
  if (rate !== undefined) checkNumber('--rate', rate, RATE);
  else if (firmModel) throw new InputError(`${firmModel} needs the risk-free rate. Add it, as in --rate 4%.`);
  if (recovery !== undefined && models.every(isFirmModel)) {
    throw new InputError('--recovery is for intensity models, as a firm model has its own. Leave it out.');
  }
}

/** Each curve's fits, in the order of the models. */
async function calibrateFile(path: string, flags: Flags): Promise<CurveFit[]> {
  const { model: models = [MODEL_NAMES[0]], rate, recovery, fix: fixed, bounds, starts } = flags;
  checkConventions(models, flags);
  const options = shareOptions(models, { fixed, bounds, starts });
  const curves = await readCurves(path, flags);
  const tasks = curves.flatMap((curve) =>
    models.map((model, at) => ({ curve, model, options: options[at], rate, recovery })),
  );
  return mapTasks({ name: 'calibrate', run: fitCurve }, tasks, flags.threads ?? defaultThreads());
}

function describeFailure({ curve, model, message }: CurveFit): string {
  return `${curve.name} under ${model}: ${message}`;
}

async function run(path: string, flags: Flags, command: Command): Promise<void> {
  chooseFormat(flags);
  const fits = await calibrateFile(path, flags);
  const failed = fits.filter(({ status }) => status !== 'ok');
  if (fits.every(({ status }) => status !== 'ok' && status !== 'not-converged')) {
    throw new InputError(describeFailure(fits[0]));
  }
  await writeFits(fits, flags);
  await reportIfAsked(command, (pages) => pages.spreadsContent(fits));
  if (flags.recovery === undefined && !fits.every(({ model }) => isFirmModel(model))) {
    printNotes(['The intensity models assume no recovery. --recovery sets one, which raises their PD.']);
  }
  printNotes(failed.slice(0, MOST_FAILURES_SHOWN).map(describeFailure));
  if (failed.length > 0) printNotes([`${failed.length} of ${fits.length} fits have no numbers.`]);
  if (failed.length > 0 && flags.strict) process.exitCode = 1;
}

export function define(command: Command): void {
  const models = `${MODEL_NAMES.join(', ')}, or all of those; ${INTENSITY_MODELS.join(', ')}, or intensity for all of those`;
  command
    .argument('<file>', 'rows of rating, maturity and spread, or a column per rating or maturity; - is standard input')
    .option('--model <names>', `${models} (default: ${MODEL_NAMES[0]})`, parseModels)
    .option('--rate <rate>', 'the risk-free rate, such as 4.5% or 0.045; firm models need it', parseRate)
    .option('--recovery <share>', 'of face value, in intensity models (default: 0)', numberIn(RECOVERY))
    .option('--fix <name=value>', 'hold a parameter, or asset (per unit of debt); repeatable', collectParameters)
    .option('--bounds <name=low:high>', 'seek a parameter, or asset, in this range; repeatable', collectBounds)
    .option('--starts <n>', 'local searches begun for each fit', numberIn(STARTS), DEFAULT_STARTS)
    .option('--spread-unit <unit>', 'decimal, percent or bp (default: by the headers, else by size)', parseRateUnit)
    .option('--summary', 'a row for each fit, not for each of its maturities')
    .option('--strict', 'exit with 1 if any status is not ok')
    .option('--threads <n>', 'threads to use (default: the cores, when the job repays them)', numberIn(THREAD_COUNT));
  addReportOption(addOutputOptions(addFileOptions(addColumnOption(command, CURVE_ROLES))))
    .addHelpText(
      'after',
      '\nExample:\n  firmvalue calibrate examples/made-up-spreads.csv --model merton,stable --rate 3%',
    )
    .action(run);
}
