/** Which models are fitted by which methods, and with what options each. */
import { checkChoice, checkKeys } from '../checks.js';
import { InputError } from '../errors.js';
import { prepareFit } from '../models/fit.js';
import { checkModel, MODEL_NAMES, MODELS, type MethodName, type ModelName } from '../models/table.js';
import type { FitOptions, Params } from '../models/types.js';
import type { ScoreOptions } from './options.js';

export interface Estimator extends FitOptions {
  model: ModelName;
  method: MethodName;
}

export const METHOD_NAMES = [...new Set(MODEL_NAMES.flatMap((model) => MODELS[model].methods))] as MethodName[];

function listed<Name extends string>(value: Name | readonly Name[], what: string): Name[] {
  const names = [...new Set(Array.isArray(value) ? value : [value])];
  if (names.length === 0) throw new InputError(`${what} is an empty list. Name at least one, or leave it out.`);
  return names;
}

function methodsOf(model: ModelName, wanted: ScoreOptions['method']): MethodName[] {
  const own = MODELS[model].methods as MethodName[];
  if (wanted === undefined) return own.slice(0, 1);
  return wanted === 'all' ? own : listed(wanted, 'method').filter((method) => own.includes(method));
}

function pairUp({ model = MODEL_NAMES[0], method }: ScoreOptions): Estimator[] {
  const models = model === 'all' ? MODEL_NAMES : listed(model, 'model').map(checkModel);
  const pairs = models.flatMap((name) => methodsOf(name, method).map((own) => ({ model: name, method: own })));
  for (const wanted of method === undefined || method === 'all' ? [] : listed(method, 'method')) {
    checkChoice('method', wanted, METHOD_NAMES);
    if (pairs.some((pair) => pair.method === wanted)) continue;
    const owners = MODEL_NAMES.filter((name) => MODELS[name].methods.includes(wanted));
    throw new InputError(`${wanted} is not a method of ${models.join(' or ')}. Use --model ${owners.join(' or ')}.`);
  }
  const unpaired = models.find((name) => !pairs.some((pair) => pair.model === name));
  if (unpaired && model !== 'all') {
    const own = MODELS[unpaired].methods.join(' or ');
    throw new InputError(`The ${unpaired} model has none of the methods asked for. Add ${own} to --method.`);
  }
  return pairs;
}

function parameterNames(model: ModelName): string[] {
  return MODELS[model].parameters.map(({ name }) => name);
}

function ownParameters(model: ModelName, fixed: Params | undefined): Params | undefined {
  const own = Object.entries(fixed ?? {}).filter(([name]) => parameterNames(model).includes(name));
  return own.length > 0 ? Object.fromEntries(own) : undefined;
}

/** Throws for any option that a fit would refuse. A fixed parameter holds in every chosen model that has it. */
export function chooseEstimators(options: ScoreOptions): Estimator[] {
  const { debtChanges, drift, fixed, penalty, profile, horizons } = options;
  const pairs = pairUp(options);
  if (horizons?.length === 0) throw new InputError('horizons is an empty list. Give at least one, or leave it out.');
  if (fixed !== undefined) checkKeys('--fix', fixed, [...new Set(pairs.flatMap(({ model }) => parameterNames(model)))]);
  return pairs.map((pair) => {
    const estimator = {
      ...pair,
      debtChanges,
      drift,
      fixed: ownParameters(pair.model, fixed),
      penalty,
      profile,
      horizons,
    };
    prepareFit(estimator);
    return estimator;
  });
}
