/** `firmvalue train`: the hazard model, trained on a table and its events, and tested by walking forward. */
import { INPUT_NAMES } from '../../core/forecast/inputs.js';
import { formatForecast } from '../../core/forecast/model-file.js';
import { forecastCoefficients, type ForecastModel } from '../../core/forecast/model.js';
import { covariateNames, prepareTraining, type Training } from '../../core/forecast/training/history.js';
import { TRAINING_OPTIONS } from '../../core/forecast/training/options.js';
import { trainModel } from '../../core/forecast/training/train.js';
import { choice, DATE, OUTPUT_FILE } from '../../core/options/kinds.js';
import type { OptionsOf, OptionTable } from '../../core/options/table.js';
import { parseIsoDate } from '../../dates.js';
import { InputError } from '../../errors.js';
import { inChunks, toObjects } from '../../io/carry.js';
import type { RowSource } from '../../io/row-source.js';
import { writeOutput } from '../../io/write/index.js';
import { option } from '../../option-names.js';
import { columnsOption, TABLE_OPTIONS } from '../../panel/reader-options.js';
import type { Events } from '../../score/files/events.js';
import { openScores, withoutShocks, type ScoreKeys } from '../../score/files/read-scores.js';
import { count, present } from '../../wording.js';
import { defineCommand, libraryFunction, type Context } from '../definition.js';
import { EVENTS, readKeysAndEvents } from '../events.js';
import { FORECAST_HORIZONS, FORECAST_ROUTE, FORECASTS } from '../forecast/command.js';
import { readCovariates, type CovariateTable } from '../forecast/covariate-table.js';
import { forecastColumns } from '../forecast/forecast-rows.js';
import { fieldsOf, tabulate, type Fields } from '../records.js';
import { FIGURE, NOTES, shape, STRING } from '../route.js';
import { WALK_STEPS, walkForward, type Walk, type WalkStep } from './walk-forward.js';

const TRAIN_OPTIONS = {
  events: { ...EVENTS, help: `${EVENTS.help} This option is required.` },
  ...TRAINING_OPTIONS,
  save: {
    kind: OUTPUT_FILE,
    help: 'Save the model to this JSON file, for the option --forecast of firmvalue score and firmvalue forecast.',
  },
  walkForward: {
    kind: choice(Object.keys(WALK_STEPS) as WalkStep[]),
    placeholder: 'period',
    help: `Test out of sample: train again every year, quarter or month on what was known by then, and write each
      model's forecasts for the next period. This needs --from.`,
  },
  /** The first model of the walk forward is trained as of this date (YYYY-MM-DD). */
  from: { kind: DATE, help: 'Train the first model of --walk-forward as of this date (YYYY-MM-DD).' },
  horizons: { ...FORECAST_HORIZONS, help: `This applies only with --walk-forward. ${FORECAST_HORIZONS.help}` },
  columns: columnsOption(['firm', 'date']),
  ...TABLE_OPTIONS,
} satisfies OptionTable;

export type TrainScoresOptions = OptionsOf<typeof TRAIN_OPTIONS>;

export interface TrainingRun {
  table: CovariateTable;
  events: Events;
  training: Training;
  /** The model that was trained on all the rows. */
  model: ForecastModel;
  walk?: Walk;
}

function checkTrainOptions(options: TrainScoresOptions): void {
  const { events, walkForward: step, from, save } = options;
  const lack = (name: string, message: string): InputError => new InputError(message, 'missing-option', name);
  if (events === undefined) throw lack('events', `Say which firms defaulted, with ${option('events', 'FILE')}.`);
  if (step !== undefined && from === undefined) {
    throw lack('from', `${option('walkForward')} needs the date of its first cut. Add ${option('from', 'DATE')}.`);
  }
  const stray = (['from', 'horizons'] as const).find((name) => options[name] !== undefined);
  if (step === undefined && stray) {
    const cure = `Add ${option('walkForward', 'year')}.`;
    throw lack('walkForward', `${option(stray)} belongs to the test out of sample. ${cure}`);
  }
  if (/\.gz$/i.test(save ?? ''))
    throw new InputError('A model is small, plain JSON. End its name in .json.', 'invalid-value', 'save');
}

function noteEvents({ table, events, training }: TrainingRun, { outcomesUntil }: TrainScoresOptions): string[] {
  const firms = new Set(table.firm);
  const scored = [...events.defaults].filter(([firm]) => firms.has(firm));
  const absent = events.defaults.size - scored.length;
  const late = outcomesUntil ? 0 : scored.filter(([, day]) => day > training.until).length;
  return present([
    absent > 0 && `${absent} of the ${count(events.defaults.size, 'defaulted firm')} are not in ${table.name}.`,
    late > 0 &&
      `Left out: ${count(late, 'default')} after the table's last date. Give ${option('outcomesUntil')} the date to which the events are complete.`,
  ]);
}

async function runTraining(source: RowSource, options: TrainScoresOptions, context: Context): Promise<TrainingRun> {
  checkTrainOptions(options);
  const { x, walkForward: step, from = '', save } = options;
  const names = x ?? INPUT_NAMES.map((input) => `forecast_${input}`);
  const wanted = step ? undefined : names.flatMap((name) => [name, ...name.split('/')]);
  const scores = await withoutShocks(await openScores(source, options, wanted), options);
  const [keys, events] = (await readKeysAndEvents(scores, options)) as [ScoreKeys, Events];
  const table = await readCovariates(keys, covariateNames(x, scores.header));
  const training = prepareTraining(table, events, options);
  const run: TrainingRun = { table, events, training, model: trainModel(training) };
  run.walk = step && walkForward(run, parseIsoDate(from) as number, step, options.horizons);
  if (save !== undefined) await writeOutput(save, [formatForecast(run.model)]);
  context.note([...table.notes, ...noteEvents(run, options), ...run.model.notes, ...(run.walk?.notes ?? [])]);
  return run;
}

const COEFFICIENTS: Fields = {
  year: 'integer',
  ...fieldsOf('text', 'outcome term'),
  ...fieldsOf('number', 'coefficient error'),
  ...fieldsOf('integer', 'rows firms events'),
};

const command = defineCommand({
  help: `This command reads a history of firms and their defaults, and trains a forecast, which is a hazard model of
    the probability of default in each year ahead. It writes the model's coefficients, or with --walk-forward its
    out-of-sample forecasts. Use --save to keep the model.`,
  input: {
    usage: '<table...>',
    help: `These files or folders hold the output of firmvalue score --every with --forecast-inputs, or any table with
      firm, date and the columns of --x. Give - for standard input.`,
  },
  options: TRAIN_OPTIONS,
  example: `firmvalue simulate --firms 300 --days 1000 --seed 1 --events events.csv -o panel.csv
firmvalue score panel.csv --every quarter --forecast-inputs -o history.csv
firmvalue train history.csv --events events.csv --years 2 --save model.json`,
  run: runTraining,
  async *tables({ table: { table }, model, walk }, options) {
    if (walk) yield inChunks(await forecastColumns(table, walk.rows, options));
    else yield tabulate({ fields: COEFFICIENTS, records: forecastCoefficients(model) });
  },
  page: async (run, notes) => (await import('./page.js')).trainingContent(run, notes),
  returns: async ({ table: { table }, model, walk }, options) => ({
    model,
    ...(walk && { rows: toObjects(await forecastColumns(table, walk.rows, options)) }),
  }),
  route: {
    ...FORECAST_ROUTE,
    summary: 'Train a forecast on a history of rows and its events',
    answer: shape({ model: shape({ format: STRING, version: FIGURE }), notes: NOTES }, { rows: FORECASTS }),
  },
});
export default command;

/** Trains a model on all the rows. With `walkForward`, it also returns out-of-sample forecasts from the date `from` on. */
export const trainScores = libraryFunction(command);
