export { altmanZ, chouWangZeta, earningsVariability, type AccountingScore, type Statement } from './accounting.js';
export type { Regressors, Term } from './regression-types.js';
export { fitDiscriminant, type DiscriminantFit } from './discriminant.js';
export { fitLeastSquares, type LeastSquaresFit } from './least-squares.js';
export { fitLogit, type LogitFit, type LogitStatus } from './logit.js';
export type { CurvePoint } from './roc.js';
export type { Riskier } from './ranking.js';
export { compareScores, validate } from './validate.js';
export type { CompareOptions, Comparison, ValidateOptions, Validation } from './validate.js';
