/** What a model needs to give a row's distance to default again. */
import { MODELS, type ModelName } from '../../models/table.js';
import { price } from '../../models/price.js';
import type { Params } from '../../models/types.js';
import type { Score } from '../../scores/read-scores.js';

export interface Inputs {
  equity: number;
  debt: number;
  asset: number;
  params: Params;
  drift: number;
  rate: number;
  horizon: number;
}

const EQUITY_TOLERANCE = 1e-8;
/** Ever farther from one year, so that the pair around the maturity is met before any extreme one is priced. */
const BRACKETS = [1, 2, 4, 8, 16, 32, 64].flatMap((far) => [
  [far, 2 * far],
  [0.5 / far, 1 / far],
]);
const BISECTIONS = 40;

export function inputsOf(model: ModelName, { rows, row }: Score): Inputs {
  const params: Params = {};
  for (const { name, defaultsToAsset } of MODELS[model].parameters) {
    const value = rows.parameters[name][row];
    if (!Number.isNaN(value)) params[name] = value;
    else if (defaultsToAsset) params[name] = rows.asset[row];
  }
  const { equity, debt, asset, drift, rate, horizon } = rows;
  return {
    equity: equity[row],
    debt: debt[row],
    asset: asset[row],
    params,
    drift: drift[row],
    rate: rate[row],
    horizon: horizon[row],
  };
}

function equityError(model: ModelName, { params, asset, debt, rate, equity }: Inputs, maturity: number): number {
  return price(model, params, { asset, debt, rate, maturity }).equity / equity - 1;
}

function fits(model: ModelName, inputs: Inputs, maturity: number): boolean {
  return Math.abs(equityError(model, inputs, maturity)) < EQUITY_TOLERANCE;
}

function searchMaturity(model: ModelName, inputs: Inputs): number {
  const isOver = (maturity: number): boolean => equityError(model, inputs, maturity) > 0;
  const bracket = BRACKETS.find(([short, long]) => isOver(short) !== isOver(long));
  if (!bracket) return NaN;
  let [short, long] = bracket;
  const startsOver = isOver(short);
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (short + long) / 2;
    if (isOver(middle) === startsOver) short = middle;
    else long = middle;
  }
  return short;
}

/**
 * A row names its horizon, but not the maturity of its debt: that is the one at which the model prices the row's
 * assets at the row's equity. One maturity is preferred wherever it fits both rows. NaN where none fits.
 */
export function maturitiesOf(model: ModelName, before: Inputs, after: Inputs): [number, number] {
  const find = (inputs: Inputs, likely: number): number =>
    [likely, inputs.horizon].find((maturity) => fits(model, inputs, maturity)) ?? searchMaturity(model, inputs);
  const first = find(before, 1);
  const second = find(after, first);
  return [second === first || fits(model, before, second) ? second : first, second];
}
