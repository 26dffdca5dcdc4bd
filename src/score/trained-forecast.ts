/** Puts a trained model's forecast in the place of the built-in one. Its covariates are columns of the scores. */
import { ratio } from '../core/forecast/covariates.js';
import type { Forecasts } from '../core/forecast/forecast-fits.js';
import { trainedForecast, type CdsRule } from '../core/forecast/forecast.js';
import { describeMissing } from '../core/forecast/model-notes.js';
import { modelCurve, type ForecastModel } from '../core/forecast/model.js';
import { readsStoredCurve, storedCurve } from '../core/forecast/stored-curve.js';
import { FitSlot, FlagBit } from '../core/kernel/protocol.js';
import { parseNumber } from '../io/cells/numbers.js';
import { covariateColumns } from './forecast-plan.js';
import type { BatchScores } from './scores.js';

/** Each covariate's value in each window, at one valuation. */
function readCovariates(scores: BatchScores, model: ForecastModel, valuation: number): number[][] {
  return covariateColumns(scores.plan, model).map((columns) => {
    const [numerators, denominators] = columns.map(({ read }) =>
      Array.from(read(scores, valuation), (cell) =>
        typeof cell === 'string' ? (parseNumber(cell)?.value ?? NaN) : Number(cell),
      ),
    );
    return denominators ? numerators.map((value, window) => ratio(value, denominators[window])) : numerators;
  });
}

function withStoredCurves(scores: BatchScores, builtIn: Forecasts): BatchScores {
  const forecasts = builtIn.inputs.map((inputs) => inputs && trainedForecast(storedCurve(inputs), NaN));
  return { ...scores, forecast: { ...builtIn, forecasts } };
}

/**
 * All horizons take their covariates from one valuation: the one at the model's training horizon, or else the first.
 */
export function applyTrainedModel(scores: BatchScores, model: ForecastModel, cds: CdsRule | undefined): BatchScores {
  const { plan, fits, forecast: builtIn } = scores;
  if (!builtIn) return scores;
  const trained = model.trainedOn?.horizon;
  const source = readsStoredCurve(model) ? withStoredCurves(scores, builtIn) : scores;
  const atMaturity = readCovariates(source, model, 0);
  const atHorizon = plan.horizons
    ? readCovariates(source, model, 1 + Math.max(0, plan.horizons.indexOf(trained ?? NaN)))
    : atMaturity;
  const forecast = { ...builtIn, forecasts: [...builtIn.forecasts], flags: [...builtIn.flags] };
  const forecastMessages: (string | undefined)[] = [];
  for (let window = 0; window < fits.count; window++) {
    if (!fits.hasNumbers(window)) continue;
    const covariates = fits.get(window, FitSlot.Maturity) === trained ? atMaturity : atHorizon;
    const { curve, missing } = modelCurve(model, (at) => covariates[at][window]);
    forecast.forecasts[window] =
      curve &&
      trainedForecast(
        curve,
        builtIn.forecasts[window]?.pdThroughCycle ?? NaN,
        cds && { ...cds, rate: fits.get(window, FitSlot.Rate) },
      );
    const filled = missing.length > 0 ? FlagBit.Filled : 0;
    forecast.flags[window] = curve ? (builtIn.flags[window] & FlagBit.Snapshot) | filled : FlagBit.NoForecast;
    if (!curve) forecastMessages[window] = describeMissing(missing);
  }
  return { ...scores, forecast, forecastMessages };
}
