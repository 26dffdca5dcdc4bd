/** `firmvalue forecast`: a trained model, applied to any table. */
import { POSITIVE } from '../../checks.js';
import type { ForecastModel } from '../../core/forecast/model.js';
import { choice, fileOr, nonEmpty, number, oneOrMore } from '../../core/options/kinds.js';
import type { OptionsOf, OptionTable } from '../../core/options/table.js';
import { InputError } from '../../errors.js';
import { inChunks, toObjects } from '../../io/carry.js';
import type { RowSource } from '../../io/row-source.js';
import { option } from '../../option-names.js';
import { columnsOption, TABLE_OPTIONS } from '../../panel/reader-options.js';
import { checkNamedColumns } from '../../panel/table-roles.js';
import { readForecastModel } from '../../score/files/read-model.js';
import { withoutOwnRatings } from '../../score/files/flags.js';
import { openScores, readScoreKeys } from '../../score/files/read-scores.js';
import { defineCommand, libraryFunction } from '../definition.js';
import { BODY_ROWS, figures, HORIZON_LIMIT, listOf, NOTES, shape, type Route, type Rows } from '../route.js';
import { readCovariates } from './covariate-table.js';
import { forecastColumns, forecastRows } from './forecast-rows.js';

/** The whole answer is held in memory, and many horizons could make it a hundred times the size of the request. */
const MOST_FORECASTS = 250_000;

export const FORECASTS = listOf(shape(figures('horizon'), figures('pdForecast')));

export const FORECAST_ROUTE: Route<{ rows: Rows; options?: { horizons?: unknown } }> = {
  summary: 'Apply a trained forecast to rows',
  fields: { rows: { kind: BODY_ROWS, isRequired: true } },
  answer: shape({ rows: FORECASTS, notes: NOTES }),
  limits: [HORIZON_LIMIT],
  oversize({ rows, options }) {
    const each = [options?.horizons].flat().length;
    if (each === 1 || each * rows.length <= MOST_FORECASTS) return undefined;
    return `${rows.length} rows at ${each} horizons are over the limit of ${MOST_FORECASTS} forecasts. Ask for fewer horizons at a time.`;
  },
};

export const FORECAST_HORIZONS = {
  kind: nonEmpty(oneOrMore(number(POSITIVE))),
  placeholder: 'years',
  help: `Write a forecast for each of these numbers of years, as in 1,3,5. The default is the table's column horizon,
    or else 1.`,
};

const FORECAST_OPTIONS = {
  /** This is a path, or a model from `fitForecast`. */
  forecast: {
    kind: fileOr<ForecastModel>('a trained forecast', { type: 'object' }),
    help: 'Apply the model in this file, saved by firmvalue train --save. This option is required.',
  },
  horizons: FORECAST_HORIZONS,
  fill: {
    kind: choice(['median']),
    placeholder: 'median',
    help: `Replace a missing covariate with its median in training. By default this is done only if the model was
      trained with --fill.`,
  },
  columns: columnsOption(['firm', 'date']),
  ...TABLE_OPTIONS,
} satisfies OptionTable;

export type ForecastScoresOptions = OptionsOf<typeof FORECAST_OPTIONS>;

const command = defineCommand({
  help: `This command reads a model saved by firmvalue train, and a table with that model's covariates, which are the
    columns that it predicts from. It writes the table's rows again, each with a horizon in years and the probability
    of default within it (pd_forecast).`,
  input: { usage: '<table...>', help: 'These files or folders hold the rows to forecast. Give - for standard input.' },
  options: FORECAST_OPTIONS,
  example: `firmvalue simulate --firms 300 --days 1000 --seed 1 --events events.csv -o panel.csv
firmvalue score panel.csv --every quarter --forecast-inputs -o history.csv
firmvalue train history.csv --events events.csv --years 2 --save model.json
firmvalue forecast history.csv --forecast model.json --horizon 1,2 -o forecasts.csv`,
  async run(source: RowSource, options, context) {
    const { forecast, fill } = options;
    if (forecast === undefined || forecast === 'builtin' || forecast === 'none') {
      const message = `Give ${option('forecast')} a model saved by firmvalue train. The built-in forecast comes with firmvalue score.`;
      throw new InputError(message, 'missing-option', 'forecast');
    }
    const model = { ...(await readForecastModel(forecast)), ...(fill && { fill }) };
    const table = await openScores(source, options);
    checkNamedColumns(options, [table]);
    const names = model.covariates.map(({ name }) => name);
    const covariates = await readCovariates(withoutOwnRatings(await readScoreKeys(table, options)), names);
    const { rows, notes } = forecastRows(covariates, model, () => model, options.horizons);
    context.note([...covariates.notes, ...notes]);
    return forecastColumns(table, rows, options);
  },
  tables: (rows) => [inChunks(rows)],
  returns: (rows) => ({ rows: toObjects(rows) }),
  route: FORECAST_ROUTE,
});
export default command;

/** Returns the table's rows, each with `horizon` and `pdForecast`. */
export const forecastScores = libraryFunction(command);
