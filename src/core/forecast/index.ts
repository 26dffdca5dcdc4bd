export { formatForecast, parseForecast } from './model-file.js';
export { forecastCoefficients } from './model.js';
export type { Coefficient, Covariate, ForecastModel, HazardFit, HazardYear } from './model.js';
export { applyForecast, fitForecast, type DatedRow, type FirmEvent } from './trained.js';
export type { ForecastOptions } from './training/options.js';
