export { forecastScores, type ForecastScoresOptions } from './forecasts/forecast-scores.js';
export { trainScores, type TrainScoresOptions } from './forecasts/train-scores.js';
export { formatPdMaps, parsePdMaps } from './pd-map-file.js';
export { applyPdMap, fitPdMap, type PdMap, type PdMapOptions } from './pd-map.js';
export { readScores, type ReadScoresOptions } from './score-objects.js';
export type { ValidateScoresOptions } from './validation/options.js';
export type { TableValidation } from './validation/types.js';
export { validateScores } from './validation/validate-scores.js';
export { writeScores, type WriteScoresOptions } from './write-scores.js';
