import { checkKeys, checkNumber, FINITE } from '../../checks.js';
import { RECOVERY } from '../../core/curves/arguments.js';
import { DEFAULT_STARTS, RATE, STARTS } from '../../core/curves/calibrate.js';
import { CURVE_MODELS, isFirmModel, searchSpace, unknownNames } from '../../core/curves/curve-models.js';
import { INTENSITY_MODELS } from '../../core/curves/bonds.js';
import type { CalibrationOptions, CurveModel, Interval } from '../../core/curves/types.js';
import { InputError } from '../../errors.js';
import { MODEL_NAMES } from '../../core/models/table.js';
import { option } from '../../option-names.js';
import { choice, mustBe, number, oneOrMore, parameterName, PARAMETERS, rate } from '../../core/options/kinds.js';
import { refuseText, SWITCH, type Kind } from '../../core/options/kinds.js';
import type { OptionsOf, OptionTable } from '../../core/options/table.js';
import { RATE_UNIT } from '../../panel/options.js';
import { columnsOption, TABLE_OPTIONS } from '../../panel/reader-options.js';
import { runTasks } from '../../workers/map-tasks.js';
import { THREADS } from '../../workers/threads.js';
import { readRows, type RowSource } from '../../io/row-source.js';
import { defineCommand, libraryFunction, type Context } from '../definition.js';
import { CURVE_ROLES } from './quotes.js';
import { readCurves } from './read-curves.js';
import fitCurve, { type CurveFit } from './fit-curve.task.js';
import { view, wholeTable } from './view.js';

const GROUPS: Record<string, readonly CurveModel[]> = { all: MODEL_NAMES, intensity: INTENSITY_MODELS };
const MOST_FAILURES_SHOWN = 20;

const BOUNDS: Kind<Record<string, Interval>> = {
  placeholder: 'name=low:high',
  parse(text, earlier) {
    const ranges = text.split(',').map((range): [string, Interval] => {
      const [, name, ...ends] =
        /^([^=]+)=([^:]+):([^:]+)$/.exec(range) ?? refuseText('Write name=low:high, as in asset=1:5.');
      const [low, high] = ends.map((end) => number(FINITE).parse(end));
      return [parameterName(name.trim()), [low, high]];
    });
    return { ...earlier, ...Object.fromEntries(ranges) };
  },
  check: mustBe('an object of ranges', (value) => typeof value === 'object' && value !== null),
  schema: { type: 'object' },
};

const CALIBRATE_OPTIONS = {
  model: {
    kind: oneOrMore(choice([...CURVE_MODELS, 'all', 'intensity'])),
    help: `Fit these models, separated by commas. The structural models are ${MODEL_NAMES.join(', ')}; all chooses
      each of them. The models of default intensity are ${INTENSITY_MODELS.join(', ')}; intensity chooses each of
      those. The default is ${MODEL_NAMES[0]}.`,
  },
  rate: {
    kind: rate(),
    help: 'Use this continuously compounded risk-free rate, such as 4.5% or 0.045. The structural models require it.',
  },
  recovery: {
    kind: number(RECOVERY),
    placeholder: 'share',
    help: `Assume that creditors recover this share of face value (0% to below 100%) in the intensity models. The
      default is 0.`,
  },
  fixed: {
    kind: PARAMETERS,
    help: `Hold a parameter at a value, as in sigma=0.25. The parameter asset is the value of assets per unit of debt.
      You may repeat this option.`,
  },
  bounds: {
    kind: BOUNDS,
    help: `Search for a parameter in this range, as in asset=1:5. You may repeat this option. By default asset runs
      from 0.5 to 50 (1 to 20 in cts), and the manual lists the other ranges.`,
  },
  starts: {
    kind: number(STARTS),
    help: `Start each fit's search from this many points, which makes the best fit more likely to be found. The
      default is ${DEFAULT_STARTS}.`,
  },
  spreadUnit: {
    kind: RATE_UNIT,
    help: `Read spreads as decimal, percent or bp (basis points). By default the headers decide, or else the size of
      the median spread.`,
  },
  columns: columnsOption(CURVE_ROLES),
  ...TABLE_OPTIONS,
  threads: THREADS,
} satisfies OptionTable;

export type CalibrateOptions = OptionsOf<typeof CALIBRATE_OPTIONS>;

export interface CurveFits {
  /** Each curve's fits, in the order of the models. */
  fits: CurveFit[];
  notes: string[];
}

function checkConventions(models: readonly CurveModel[], { rate, recovery }: CalibrateOptions): void {
  const firmModel = models.find(isFirmModel);
  if (rate !== undefined) checkNumber(option('rate'), rate, RATE);
  else if (firmModel) {
    throw new InputError(
      `${firmModel} needs the risk-free rate. Add it, as in ${option('rate', 0.04)}.`,
      'missing-option',
      'rate',
    );
  }
  if (recovery === undefined || !models.every(isFirmModel)) return;
  const message = `${option('recovery')} is for intensity models, as a firm model has its own. Leave it out.`;
  throw new InputError(message, 'conflicting-options', 'recovery');
}

/** Each model's options. A fixed value or a bound holds in every model that has its name. */
function shareOptions(models: readonly CurveModel[], options: CalibrateOptions): CalibrationOptions[] {
  const { fixed = {}, bounds = {}, starts = DEFAULT_STARTS } = options;
  const known = [...new Set(models.flatMap(unknownNames))];
  if (known.length === 0) return [{ fixed, bounds, starts }];
  checkKeys(option('fixed'), fixed, known);
  checkKeys(option('bounds'), bounds, known);
  return models.map((model) => {
    const own = <Value>(values: Record<string, Value>): Record<string, Value> =>
      Object.fromEntries(Object.entries(values).filter(([name]) => unknownNames(model).includes(name)));
    const shared = { fixed: own(fixed), bounds: own(bounds), starts };
    // This refuses wrong values before the file is read.
    searchSpace(model, shared);
    return shared;
  });
}

function describeFailure({ curve, model, message }: CurveFit): string {
  return `${curve.name} under ${model}: ${message}`;
}

async function fitCurves(source: RowSource, options: CalibrateOptions, context: Context): Promise<CurveFit[]> {
  const { model: asked = MODEL_NAMES[0], rate, recovery } = options;
  const models = [...new Set([asked].flat().flatMap((name) => GROUPS[name] ?? (name as CurveModel)))];
  checkConventions(models, options);
  const shared = shareOptions(models, options);
  const curves = await readCurves(await readRows(source, 'the spreads', options), options, context);
  const tasks = curves.flatMap((curve) =>
    models.map((model, at) => ({ curve, model, options: shared[at], rate, recovery })),
  );
  const fits = await runTasks(fitCurve, tasks, { threads: options.threads });
  if (fits.every(({ status }) => status !== 'ok' && status !== 'not-converged')) {
    throw new InputError(describeFailure(fits[0]), 'no-data');
  }
  if (recovery === undefined && !models.every(isFirmModel)) {
    context.note(`The intensity models assume no recovery. ${option('recovery')} sets one, which raises their PD.`);
  }
  const failed = fits.filter(({ status }) => status !== 'ok');
  context.note(failed.slice(0, MOST_FAILURES_SHOWN).map(describeFailure));
  if (failed.length > 0) context.note(`${failed.length} of ${fits.length} fits have no numbers.`);
  return fits;
}

const command = defineCommand({
  help: `This command reads credit spread curves, and fits each chosen model to each curve by least squares. It writes
    a row for each curve, model and maturity, with the quoted and fitted spreads, the risk-neutral probability of
    default and the model's parameters.`,
  input: {
    usage: '<file>',
    help: `This file has the columns rating (or issuer), maturity and spread, or a column of spreads for each rating
      or each maturity. Give - for standard input.`,
  },
  options: CALIBRATE_OPTIONS,
  flags: {
    summary: { kind: SWITCH, help: 'Write one row for each curve and model, instead of one for each maturity.' },
    strict: { kind: SWITCH, help: "Exit with code 1 if any fit's status is not ok." },
  },
  example: 'firmvalue calibrate examples/made-up-spreads.csv --model merton,stable --rate 3%',
  run: fitCurves,
  tables: (fits, { summary }) => [wholeTable(fits, summary)],
  view,
  failsStrict: (fits) => fits.some(({ status }) => status !== 'ok'),
  page: async (fits) => (await import('./page.js')).spreadsContent(fits),
  returns: (fits) => ({ fits }),
});
export default command;

/** A curve that cannot be fitted gets a status. Throws an InputError if none could be tried. */
export const calibrate = libraryFunction(command);
