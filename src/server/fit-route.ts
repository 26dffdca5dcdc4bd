/** `POST /v1/fit`, the one route that belongs to no command: the library's `fit`, on one firm's series. */
import { wrongValue } from '../checks.js';
import { RISK } from '../commands/price/route.js';
import { FIGURE, figures, HORIZON_LIMIT, listOf, shape } from '../commands/route.js';
import { ESTIMATE, ESTIMATE_EXTRAS } from '../commands/score/route.js';
import { fit, type Series } from '../core/forecast/fit.js';
import { jsonList } from '../core/kernel/text-kernel.js';
import { SERIES_COLUMNS } from '../core/models/fit-failure.js';
import { FIT_OPTIONS, type FitOptions } from '../core/models/fit-request.js';
import { MODELS } from '../core/models/table.js';
import { TEXT } from '../core/options/kinds.js';
import { record, required } from '../core/options/record.js';
import type { OptionEntry } from '../core/options/table.js';
import type { ServedRoute } from './routes.js';

/** This is four years of daily rows. Only Merton's model fits that many in under a millisecond. */
const QUICK_FIT_ROWS = 1024;

/** A column may hold null. That is bad data, which gives the fit a status and is not an error of the request. */
function column({ mayBeConstant, isRequired }: (typeof SERIES_COLUMNS)[number]): OptionEntry {
  function check(name: string, value: unknown): void {
    if (mayBeConstant && typeof value === 'number') return;
    if (!Array.isArray(value))
      throw wrongValue(name, `${mayBeConstant ? 'a number or ' : ''}an array of numbers`, value);
    const at = value.findIndex((cell) => typeof cell !== 'number' && cell !== null);
    if (at >= 0) throw wrongValue(`${name}[${at}]`, 'a number or null', value[at]);
  }
  const schema = mayBeConstant ? { anyOf: [{ type: 'number' }, listOf(FIGURE)] } : listOf(FIGURE);
  return { kind: { ...TEXT, check, schema }, isRequired };
}

const SERIES = record(Object.fromEntries(SERIES_COLUMNS.map((one) => [one.name, column(one)])));
const BY_PARAMETER = { type: 'object', additionalProperties: FIGURE };

export const FIT_ROUTE: ServedRoute<{ series: Series; options?: FitOptions }> = {
  summary: "Fit a model to a firm's equity series. Bad data gives a status other than ok",
  fields: { series: required(SERIES) },
  options: FIT_OPTIONS,
  answer: shape(
    { ...ESTIMATE, params: BY_PARAMETER, assets: listOf(FIGURE) },
    {
      ...ESTIMATE_EXTRAS,
      standardErrors: BY_PARAMETER,
      intervals: { type: 'object', additionalProperties: shape(figures('low high')) },
      horizons: listOf(shape({ ...figures('horizon pdForecast'), ...RISK })),
    },
  ),
  limits: [HORIZON_LIMIT],
  isQuick: ({ series, options }) =>
    MODELS[options?.model ?? 'merton'].cost === MODELS.merton.cost && series.equity.length <= QUICK_FIT_ROWS,
  respond({ series, options }) {
    const result = fit(series, options);
    // `JSON.stringify` would take longer on the assets than the fit did. Their returns would double that, and are left
    // out.
    const assets = jsonList(result.assets);
    const summary = JSON.stringify(Object.assign(result, { assets: undefined, assetReturns: undefined }));
    return { json: `${summary.slice(0, -1)},"assets":${assets}}`, status: result.status };
  },
};
