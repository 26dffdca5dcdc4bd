export { forecastCoefficients, type Coefficient } from './coefficients.js';
export { formatForecast, parseForecast } from './model-file.js';
export type { Covariate, ForecastModel, HazardFit, HazardYear } from './model.js';
export { applyForecast, fitForecast, type DatedRow, type FirmEvent } from './trained.js';
export type { ForecastOptions } from './training/options.js';
