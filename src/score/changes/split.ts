/** Splits a move in the distance to default among its causes. The method is described in assembly/models/split. */
import { callSplit, type ScoredFirm } from '../../core/kernel/model-kernel.js';
import { MODEL_NAMES, MODELS, type ModelName } from '../../core/models/table.js';
import type { ScoreRow } from '../files/read-scores.js';

/** The causes of a move in the distance to default. `volatility` stands for all the model's parameters. */
export const FACTORS = ['equity', 'debt', 'volatility', 'drift', 'rate', 'maturity', 'dividends'] as const;
export type Factor = (typeof FACTORS)[number];

/** No real firm has numbers past these limits, and Kou's series would take seconds for each row that had them. */
const LIMITS = { leastSigma: 1e-6, parameter: 1e9, rate: 100, jumps: 1e4 };
/** The search for a row's maturity tries long ones, so jumps are counted over at least this many years. */
const SEARCHED_YEARS = 10;

function isAbsurd(model: ModelName, parameters: readonly number[], rate: number, horizon: number): boolean {
  const estimates = { sigma: 1, lambda: 0, p: 0, eta1: 2 } as Record<string, number>;
  for (const [at, { name, setting }] of MODELS[model].parameters.entries()) {
    if (setting) continue;
    if (Math.abs(parameters[at]) > LIMITS.parameter) return true;
    estimates[name] = parameters[at];
  }
  const { sigma, lambda, p, eta1 } = estimates;
  // Under the measure that prices equity, upward jumps are more frequent by the factor eta1 / (eta1 - 1).
  const jumps = lambda * (1 + p / (eta1 - 1)) * Math.max(horizon, SEARCHED_YEARS);
  return sigma < LIMITS.leastSigma || jumps > LIMITS.jumps || Math.abs(rate) > LIMITS.rate;
}

/** Undefined where the row lacks a number, or has one that the model cannot take. */
function scoredFirm(model: ModelName, { rows, row }: ScoreRow): ScoredFirm | undefined {
  const parameters: number[] = [];
  for (const { name, domain, setting, defaultsToAsset } of MODELS[model].parameters) {
    // A run has columns only for the parameters of its own models.
    const given = rows.parameters[name]?.[row] ?? NaN;
    const value = defaultsToAsset && Number.isNaN(given) ? rows.asset[row] : given;
    if (!domain.accepts(value) && !(setting && Number.isNaN(value))) return undefined;
    parameters.push(value);
  }
  const equity = rows.equity[row];
  const debt = rows.debt[row];
  const asset = rows.asset[row];
  const rate = rows.rate[row];
  const horizon = rows.horizon[row];
  const score = [equity, debt, asset, rows.drift[row], rate, horizon, rows.dividendYield[row] || 0, rows.dd[row]];
  const isSound = score.every(Number.isFinite) && Math.min(equity, debt, asset, horizon) > 0;
  return isSound && !isAbsurd(model, parameters, rate, horizon) ? { parameters, score } : undefined;
}

/**
 * The part of each of `FACTORS` in the change in distance between two scores of one model and method. The result is
 * undefined if a row's inputs do not reproduce its distance, or if some mix of the two rows' inputs has no finite distance.
 */
export function splitChange(previous: ScoreRow, latest: ScoreRow): number[] | undefined {
  const model = MODEL_NAMES.find((name) => name === latest.rows.model[latest.row]);
  if (!model) return undefined;
  const before = scoredFirm(model, previous);
  const after = scoredFirm(model, latest);
  const isBookMethod = MODELS[model].bookMethods?.includes(latest.rows.method[latest.row]) ?? false;
  return before && after && callSplit(model, before, after, isBookMethod);
}
