import { forecastCoefficients } from '../../core/forecast/model.js';
import { inChunks, toObjects } from '../../io/carry.js';
import { defineCommand, libraryFunction } from '../definition.js';
import { forecastColumns } from '../forecast/forecast-rows.js';
import { FORECAST_ROUTE, FORECASTS } from '../forecast/route.js';
import { fieldsOf, tabulate, type Fields } from '../records.js';
import { FIGURE, NOTES, shape, STRING } from '../route.js';
import { runTraining, TRAIN_OPTIONS } from './train-scores.js';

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
