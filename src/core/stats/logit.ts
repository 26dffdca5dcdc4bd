/** Logistic regression by Newton's method. */
import { buildDesign, describeRedundant, redundantColumn, termsOf, triangularFactor, type Design } from './design.js';
import { newtonSteps, type NewtonStep, type Point } from './newton.js';
import type { Regressors, Term } from './regression-types.js';
import { checkLabels, mean, pick, sum, type Labels } from './samples.js';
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

type LogitFailure = { status: Exclude<LogitStatus, 'ok'>; message: string };
/** A design with scratch columns for the point last evaluated. Allocating them would cost as much as each step. */
type Workspace = Design & Record<'logOdds' | 'residuals' | 'weights', Float64Array>;

const MOST_STEPS = 200;
const LARGE_SAMPLE = 50_000;
/** A prime, so that the rows kept do not all fall on one date of a panel. */
const THINNING = 17;
/** Newton's method doubles its digits, so after a step this small in the log-odds the rest is rounding. */
const LAST_STEP = 1e-7;
const ROUNDING = 1e-11;

function separation(by: string): LogitFailure {
  const message = `${by} separates the defaults from the survivors, so the coefficients have no finite estimate.`;
  return { status: 'separation', message };
}

function interceptAlone(y: Float64Array): { logOdds: number; logLikelihood: number } {
  const rate = mean(y);
  const ofDefault = Math.log(rate);
  const ofSurvival = Math.log1p(-rate);
  return { logOdds: ofDefault - ofSurvival, logLikelihood: y.length * (rate * ofDefault + (1 - rate) * ofSurvival) };
}

function combine(columns: readonly Float64Array[], factors: readonly number[], result: Float64Array): void {
  result.fill(0);
  for (const [column, values] of columns.entries()) {
    const factor = factors[column];
    for (let row = 0; row < values.length; row++) result[row] += factor * values[row];
  }
}

function weightedDot(a: Float64Array, b: Float64Array, weights: Float64Array): number {
  let total = 0;
  for (let row = 0; row < a.length; row++) total += a[row] * b[row] * weights[row];
  return total;
}

function evaluate({ columns, y, logOdds, residuals, weights }: Workspace, estimates: number[]): Point {
  combine(columns, estimates, logOdds);
  let logLikelihood = 0;
  // The product of 1 + odds, less 1: many rows share one logarithm, and small odds are not rounded away.
  let compounded = 0;
  for (let row = 0; row < y.length; row++) {
    // Written in the odds of the less likely outcome, which neither overflow nor cancel.
    const side = 2 * y[row] - 1;
    const margin = side * logOdds[row];
    const odds = Math.exp(-Math.abs(margin));
    const likelier = 1 / (1 + odds);
    if (margin < 0) logLikelihood += margin;
    compounded += odds * (1 + compounded);
    if (compounded > 1e100 || row === y.length - 1) {
      logLikelihood -= Math.log1p(compounded);
      compounded = 0;
    }
    residuals[row] = side * (margin > 0 ? odds * likelier : likelier);
    weights[row] = odds * likelier * likelier;
  }
  const lower = columns.map((values, i) => columns.slice(0, i + 1).map((other) => weightedDot(values, other, weights)));
  const information = lower.map((_, i) => lower.map((_, j) => lower[i][j] ?? lower[j][i]));
  const gradient = columns.map((values) => weightedDot(values, columns[0], residuals));
  return { estimates, logLikelihood, gradient, information };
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

/** The intercept alone, or on a large sample the fit to a part of it, which halves the passes over the whole. */
function startingPoint(design: Workspace): Point {
  const { columns, y } = design;
  const { logOdds, logLikelihood } = interceptAlone(y);
  if (y.length >= LARGE_SAMPLE) {
    const rows = new Int32Array(Math.floor(y.length / THINNING)).map((_, at) => at * THINNING);
    const rough = maximise({ ...design, y: pick(y, rows), columns: columns.map((values) => pick(values, rows)) });
    const point = 'status' in rough ? undefined : evaluate(design, rough.estimates);
    if (point && point.logLikelihood > logLikelihood) return point;
  }
  return evaluate(design, [logOdds, ...columns.slice(1).map(() => 0)]);
}

function maximise(design: Design): NewtonStep | LogitFailure {
  const { columns, y } = design;
  const [logOdds, residuals, weights, change] = Array.from({ length: 4 }, () => new Float64Array(y.length));
  const workspace = { ...design, logOdds, residuals, weights };
  let isSettled = false;
  for (const point of newtonSteps((at) => evaluate(workspace, at), startingPoint(workspace), MOST_STEPS)) {
    if (isSettled) return point;
    combine(columns, point.step, change);
    isSettled = change.every((value, row) => Math.abs(value) <= LAST_STEP * (1 + Math.abs(logOdds[row])));
    // Where only a combination of columns separates, the estimates or the steps come to point along it.
    if (!isSettled && columns.length > 2 && (separates(logOdds, y, 0) || separates(change, y, ROUNDING))) {
      return separation('A combination of the columns');
    }
  }
  return { status: 'not-converged', message: 'The likelihood did not settle at a maximum.' };
}

/** Why no maximum exists, where that shows without iterating. */
function obstacle(design: Design, defaults: number): LogitFailure | undefined {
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
  const found = obstacle(design, defaults) ?? maximise(design);
  const logLikelihood = 'status' in found ? NaN : found.logLikelihood;
  const baseline = interceptAlone(design.y).logLikelihood;
  const likelihoodRatio = Math.max(0, 2 * (logLikelihood - baseline));
  const unknown = { coefficient: NaN, standardError: NaN, statistic: NaN, pValue: NaN };
  return {
    ...('status' in found
      ? { ...found, terms: design.names.map((name) => ({ name, ...unknown })) }
      : { status: 'ok', terms: termsOf(design, found.estimates, found.inverse, twoSidedNormalTail) }),
    observations,
    defaults,
    leftOut: design.leftOut,
    logLikelihood,
    likelihoodRatio,
    likelihoodRatioP: chiSquareTail(likelihoodRatio, design.names.length - 1),
    pseudoRSquared: likelihoodRatio / (-2 * baseline),
  };
}
