/** Why a distance to default moved. The score's own model is solved again for every mix of old and new inputs. */
import { isInputError } from '../../errors.js';
import { impliedAsset, price } from '../../models/price.js';
import { checkModel, type ModelName } from '../../models/table.js';
import { inputsOf, maturitiesOf, type Inputs } from './inputs.js';
import type { Score } from '../../scores/read-scores.js';
import { shapleyValues } from './shapley.js';
import { FACTORS, type Factor } from './types.js';

export type Parts = Record<Factor, number>;

/** These take assets to be equity plus debt, and solve nothing. */
const BOOK_METHODS = ['proxy', 'naive'];
/** A row whose distance is not given again to the page's last decimal was not made by this model. */
const DISTANCE_TOLERANCE = 5e-4;

type Position = Inputs & { maturity: number };

interface Move {
  model: ModelName;
  takesBookAssets: boolean;
  /** Before and after. */
  ends: [Position, Position];
}

/** A drift that is just the rate is no cause of its own. */
function driftFollowsRate({ ends }: Move): boolean {
  return ends.every(({ drift, rate }) => drift === rate);
}

function changedFactors(move: Move): Factor[] {
  const [before, after] = move.ends;
  const hasChanged: Record<Factor, boolean> = {
    equity: before.equity !== after.equity,
    debt: before.debt !== after.debt,
    volatility: Object.keys({ ...before.params, ...after.params }).some(
      (name) => before.params[name] !== after.params[name],
    ),
    drift: before.drift !== after.drift && !driftFollowsRate(move),
    rate: before.rate !== after.rate && (!move.takesBookAssets || driftFollowsRate(move)),
    maturity: before.maturity !== after.maturity || before.horizon !== after.horizon,
  };
  return FACTORS.filter((factor) => hasChanged[factor]);
}

/** The distance under each mix, in the order that `shapleyValues` takes. */
function distancesOfMixes(move: Move, factors: readonly Factor[]): number[] {
  const { model, takesBookAssets, ends } = move;
  const bitOf = (factor: Factor): number => (factors.includes(factor) ? 1 << factors.indexOf(factor) : 0);
  const driftSource = driftFollowsRate(move) ? 'rate' : 'drift';
  const assets: number[] = [];
  return Array.from({ length: 2 ** factors.length }, (_, mask) => {
    const end = (factor: Factor): Position => ends[mask & bitOf(factor) ? 1 : 0];
    const [{ equity }, { debt }, { params }, { rate }] = [end('equity'), end('debt'), end('volatility'), end('rate')];
    const { maturity, horizon } = end('maturity');
    // The drift plays no part in the price of equity, so two mixes share each asset value.
    const asset = (assets[mask & ~bitOf('drift')] ??= takesBookAssets
      ? equity + debt
      : impliedAsset(model, params, { equity, debt, rate, maturity }));
    return price(model, params, { asset, debt, rate, maturity: horizon, drift: end(driftSource).drift }).dd;
  });
}

function moveBetween(previous: Score, latest: Score): Move {
  const model = checkModel(latest.rows.model[latest.row]);
  const takesBookAssets = BOOK_METHODS.includes(latest.rows.method[latest.row]);
  const [before, after] = [inputsOf(model, previous), inputsOf(model, latest)];
  const [first, second] = takesBookAssets ? [before.horizon, after.horizon] : maturitiesOf(model, before, after);
  return {
    model,
    takesBookAssets,
    ends: [
      { ...before, maturity: first },
      { ...after, maturity: second },
    ],
  };
}

function split(previous: Score, latest: Score): Parts | undefined {
  const move = moveBetween(previous, latest);
  const factors = changedFactors(move);
  const distances = distancesOfMixes(move, factors);
  const [before, after] = [previous.rows.dd[previous.row], latest.rows.dd[latest.row]];
  const error = Math.max(Math.abs(distances[0] - before), Math.abs(distances[distances.length - 1] - after));
  if (!(error < DISTANCE_TOLERANCE) || !distances.every(Number.isFinite)) return undefined;
  if (factors.length === 0 && before !== after) return undefined;
  const effects = shapleyValues(distances.with(0, before).with(-1, after));
  return Object.fromEntries(FACTORS.map((factor) => [factor, effects[factors.indexOf(factor)] ?? 0])) as Parts;
}

/**
 * Parts that add up to the change between two scores of one model and method. `volatility` stands for all the model's
 * parameters. Undefined where the rows do not give their own distances again, or a mix has no finite distance.
 */
export function splitChange(previous: Score, latest: Score): Parts | undefined {
  try {
    return split(previous, latest);
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}
