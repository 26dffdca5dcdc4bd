/** Logistic regression by Newton's method. */
import type { Matrix } from 'ml-matrix';
import {
  buildDesign,
  describeRedundant,
  originalTerms,
  redundantColumn,
  triangularFactor,
  type Design,
  type Regressors,
  type Term,
} from './design.js';
import { linearAlgebra } from './libraries.js';
import { checkLabels, sum, type Labels } from './samples.js';
import { chiSquareTail, twoSidedNormalTail } from './tails.js';

export type LogitStatus = 'ok' | 'separation' | 'collinear' | 'no-defaults' | 'no-survivors' | 'not-converged';

/** Unless `status` is `ok`, every estimate is NaN and `message` says why. */
export interface LogitFit {
  status: LogitStatus;
  message?: string;
  /** The intercept, then the regressors. */
  terms: Term[];
  observations: number;
  defaults: number;
  /** Rows with a missing or infinite regressor. */
  leftOut: number;
  logLikelihood: number;
  /** Twice the gain in log-likelihood over the intercept alone. */
  likelihoodRatio: number;
  likelihoodRatioP: number;
  /** McFadden's. */
  pseudoRSquared: number;
}

type Failure = { status: Exclude<LogitStatus, 'ok'>; message: string };
type Maximum = { estimates: number[]; covariance: Matrix; logLikelihood: number };
type Point = { estimates: number[]; logOdds: Float64Array; logLikelihood: number; gradient: number[]; hessian: Matrix };

const MAX_ITERATIONS = 200;
const MAX_HALVINGS = 40;
/** Newton's method doubles its digits, so after a step this small in the log-odds the rest is rounding. */
const LAST_STEP = 1e-7;
const ROUNDING = 1e-11;
const NOT_CONVERGED: Failure = { status: 'not-converged', message: 'The likelihood did not settle at a maximum.' };

function separation(by: string): Failure {
  return {
    status: 'separation',
    message: `${by} separates the defaults from the survivors, so the coefficients have no finite estimate.`,
  };
}

function combine(columns: readonly Float64Array[], weights: readonly number[]): Float64Array {
  const result = new Float64Array(columns[0].length);
  columns.forEach((values, column) => {
    for (let row = 0; row < values.length; row++) result[row] += weights[column] * values[row];
  });
  return result;
}

function weightedDot(a: Float64Array, b: Float64Array, weights: Float64Array): number {
  let total = 0;
  for (let row = 0; row < a.length; row++) total += a[row] * b[row] * weights[row];
  return total;
}

function evaluate({ columns, y }: Design, estimates: number[]): Point {
  const logOdds = combine(columns, estimates);
  const residuals = new Float64Array(y.length);
  const weights = new Float64Array(y.length);
  let logLikelihood = 0;
  for (let row = 0; row < y.length; row++) {
    // Written in the odds of the less likely outcome, which neither overflow nor cancel.
    const side = 2 * y[row] - 1;
    const margin = side * logOdds[row];
    const odds = Math.exp(-Math.abs(margin));
    const likelier = 1 / (1 + odds);
    logLikelihood += Math.min(margin, 0) - Math.log1p(odds);
    residuals[row] = side * (margin > 0 ? odds * likelier : likelier);
    weights[row] = odds * likelier * likelier;
  }
  const hessian = linearAlgebra().Matrix.zeros(columns.length, columns.length);
  columns.forEach((values, i) => {
    for (let j = 0; j <= i; j++)
      hessian.set(i, j, weightedDot(values, columns[j], weights)).set(j, i, hessian.get(i, j));
  });
  const gradient = columns.map((values) => weightedDot(values, columns[0], residuals));
  return { estimates, logOdds, logLikelihood, gradient, hessian };
}

/** Whether some threshold on `values` has no defaulter on one side and no survivor on the other. */
function separates(values: Float64Array, y: Float64Array, slack: number): boolean {
  const low = [Infinity, Infinity];
  const high = [-Infinity, -Infinity];
  for (let row = 0; row < y.length; row++) {
    low[y[row]] = Math.min(low[y[row]], values[row]);
    high[y[row]] = Math.max(high[y[row]], values[row]);
  }
  const range = Math.max(...high) - Math.min(...low);
  return range > 0 && Math.min(high[0] - low[1], high[1] - low[0]) <= slack * range;
}

function climb(design: Design, from: Point, step: readonly number[]): Point | undefined {
  for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
    const estimates = from.estimates.map((estimate, term) => estimate + step[term] / 2 ** halvings);
    const point = evaluate(design, estimates);
    if (point.logLikelihood >= from.logLikelihood * (1 + ROUNDING)) return point;
  }
  return undefined;
}

function maximise(design: Design, interceptAlone: number): Maximum | Failure {
  const { Matrix, CholeskyDecomposition } = linearAlgebra();
  const { columns, y } = design;
  let point: Point | undefined = evaluate(design, [interceptAlone, ...columns.slice(1).map(() => 0)]);
  for (let iteration = 0, settled = false; point && iteration < MAX_ITERATIONS; iteration++) {
    const { estimates, logOdds, logLikelihood, gradient, hessian }: Point = point;
    const cholesky = new CholeskyDecomposition(hessian);
    if (!cholesky.isPositiveDefinite()) break;
    if (settled) return { estimates, logLikelihood, covariance: cholesky.solve(Matrix.eye(columns.length)) };
    const step = cholesky.solve(Matrix.columnVector(gradient)).to1DArray();
    const change = combine(columns, step);
    settled = change.every((value, row) => Math.abs(value) <= LAST_STEP * (1 + Math.abs(logOdds[row])));
    // Where only a combination of columns separates, the estimates or the steps come to point along it.
    if (!settled && columns.length > 2 && (separates(logOdds, y, 0) || separates(change, y, ROUNDING))) {
      return separation('A combination of the columns');
    }
    point = climb(design, point, step);
  }
  return NOT_CONVERGED;
}

/** Why no maximum exists, where that shows without iterating. */
function obstacle(design: Design, defaults: number): Failure | undefined {
  const { names, columns, y } = design;
  const among = `among the ${y.length} complete rows`;
  if (defaults === 0) return { status: 'no-defaults', message: `There are no defaults ${among}.` };
  if (defaults === y.length) return { status: 'no-survivors', message: `There are no survivors ${among}.` };
  // One regressor can only be redundant by being constant, which needs no decomposition.
  const redundant =
    columns.length > 2
      ? redundantColumn(names, triangularFactor(columns))
      : names.find((_, column) => columns[column].every((value) => value === 0));
  if (redundant !== undefined) return { status: 'collinear', message: describeRedundant(redundant) };
  const separating = names.find((_, column) => column > 0 && separates(columns[column], y, 0));
  return separating === undefined ? undefined : separation(separating);
}

/** The log-odds of default as an intercept plus a multiple of each column, by maximum likelihood. */
export function fitLogit(defaulted: Labels, x: Regressors): LogitFit {
  const design = buildDesign(new Float64Array(checkLabels('defaulted', defaulted)), x);
  const observations = design.y.length;
  const defaults = sum(design.y);
  const rate = defaults / observations;
  const found = obstacle(design, defaults) ?? maximise(design, Math.log(rate / (1 - rate)));
  const logLikelihood = 'status' in found ? NaN : found.logLikelihood;
  const baseline = defaults * Math.log(rate) + (observations - defaults) * Math.log1p(-rate);
  const likelihoodRatio = Math.max(0, 2 * (logLikelihood - baseline));
  const unknown = { coefficient: NaN, standardError: NaN, statistic: NaN, pValue: NaN };
  return {
    ...('status' in found
      ? { ...found, terms: design.names.map((name) => ({ name, ...unknown })) }
      : { status: 'ok', terms: originalTerms(design, found.estimates, found.covariance, twoSidedNormalTail) }),
    observations,
    defaults,
    leftOut: design.leftOut,
    logLikelihood,
    likelihoodRatio,
    likelihoodRatioP: chiSquareTail(likelihoodRatio, design.names.length - 1),
    pseudoRSquared: likelihoodRatio / (-2 * baseline),
  };
}
