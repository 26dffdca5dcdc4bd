import { checkChoice, checkKeys, checkNumber, FINITE, NOT_NEGATIVE, POSITIVE, wrongValue } from '../../checks.js';
import { InputError } from '../../errors.js';
import { callGreeks, callImpliedAsset, callPrice, type Position } from '../kernel/model-kernel.js';
import { GreekSlot, PriceSlot } from '../kernel/protocol.js';
import { checkParams } from './parameters.js';
import { isComputed, readRisk, riskWithoutDebt } from './risk.js';
import { checkModel, type ModelName } from './table.js';
import type { Debt, Firm, Greeks, ParamsFor, Price, PriceOptions } from './types.js';

function checkPosition<Key extends string>(key: Key, firm: Debt & Record<Key, number>): Position {
  if (typeof firm !== 'object' || firm === null)
    throw wrongValue('The firm', `an object with ${key}, debt, rate and maturity`, firm);
  return [
    checkNumber(key, firm[key], POSITIVE),
    [
      checkNumber('debt', firm.debt, NOT_NEGATIVE),
      checkNumber('rate', firm.rate, FINITE),
      checkNumber('maturity', firm.maturity, POSITIVE),
    ],
  ];
}

export function outOfReach(what: string, model: ModelName): InputError {
  return new InputError(
    `The ${what} cannot be computed accurately under ${model} with these values. Check their units, or bring the most extreme one nearer to an ordinary firm's.`,
    'out-of-reach',
  );
}

/** The value of a firm's equity and debt, and its risk of default by the maturity. */
export function price<Model extends ModelName, Key extends string = string>(
  model: Model,
  params: ParamsFor<Model, Key>,
  firm: Firm,
  options: PriceOptions = {},
): Price {
  const parameters = checkParams(checkModel(model), params);
  const position = checkPosition('asset', firm);
  const drift = checkNumber('drift', firm.drift ?? firm.rate, FINITE);
  checkKeys('the options of price', options, ['pdMethod']);
  const pdMethod = checkChoice('pdMethod', options.pdMethod ?? 'closed-form', ['closed-form', 'finite-difference']);
  if (firm.debt === 0) return { equity: firm.asset, debtValue: 0, delta: 1, ...riskWithoutDebt(model) };

  const name = pdMethod === 'closed-form' ? 'price' : 'priceByFiniteDifference';
  const values = callPrice(model, name, parameters, position, drift);
  if (!values)
    throw new InputError(
      `The model ${model} has no pdMethod ${pdMethod}. Leave the option out.`,
      'conflicting-options',
      'pdMethod',
    );
  const result: Price = {
    equity: values[PriceSlot.Equity],
    debtValue: values[PriceSlot.DebtValue],
    delta: values[PriceSlot.Delta],
    ...readRisk(values, 0),
  };
  if (!isComputed(result) || !Number.isFinite(result.equity + result.debtValue + result.delta)) {
    throw outOfReach('price', model);
  }
  return result;
}

/** The sensitivities of equity to the asset value, the volatility, calendar time and the rate. */
export function greeks<Model extends ModelName, Key extends string = string>(
  model: Model,
  params: ParamsFor<Model, Key>,
  firm: Firm,
): Greeks {
  const parameters = checkParams(checkModel(model), params);
  const position = checkPosition('asset', firm);
  if (firm.debt === 0) return { delta: 1, gamma: 0, vega: 0, theta: 0, rho: 0 };
  const values = callGreeks(model, parameters, position);
  if (!values.every(Number.isFinite)) throw outOfReach('Greeks', model);
  return {
    delta: values[GreekSlot.Delta],
    gamma: values[GreekSlot.Gamma],
    vega: values[GreekSlot.Vega],
    theta: values[GreekSlot.Theta],
    rho: values[GreekSlot.Rho],
  };
}

/** The asset value at which the model prices equity as given. */
export function impliedAsset<Model extends ModelName, Key extends string = string>(
  model: Model,
  params: ParamsFor<Model, Key>,
  firm: Debt & { equity: number },
): number {
  const parameters = checkParams(checkModel(model), params);
  const position = checkPosition('equity', firm);
  const asset = firm.debt === 0 ? firm.equity : callImpliedAsset(model, parameters, position);
  if (!Number.isFinite(asset)) throw outOfReach('asset value', model);
  return asset;
}
