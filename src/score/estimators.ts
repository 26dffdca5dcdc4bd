/** Which models are fitted by which methods, and with what options each. */
import { checkKeys } from '../checks.js';
import { InputError } from '../errors.js';
import { FIT_OPTIONS, toFitRequest } from '../core/models/fit-request.js';
import { parameterNames } from '../core/models/parameters.js';
import { MODEL_NAMES, MODELS, type MethodName, type ModelName } from '../core/models/table.js';
import type { FitOptions, Params } from '../core/models/types.js';
import { pickOptions } from '../core/options/table.js';
import { option } from '../option-names.js';
import type { ScoreOptions } from './options.js';

export interface Estimator extends FitOptions {
  model: ModelName;
  method: MethodName;
}

function listed<Name extends string>(value: Name | readonly Name[]): Name[] {
  return [...new Set([value].flat() as Name[])];
}

function methodsOf(model: ModelName, wanted: ScoreOptions['method']): MethodName[] {
  const own = MODELS[model].methods as MethodName[];
  if (wanted === undefined) return own.slice(0, 1);
  return wanted === 'all' ? own : listed(wanted).filter((method) => own.includes(method));
}

function pairUp({ model = MODEL_NAMES[0], method }: ScoreOptions): Estimator[] {
  const models = model === 'all' ? MODEL_NAMES : listed(model);
  const pairs = models.flatMap((name) => methodsOf(name, method).map((own) => ({ model: name, method: own })));
  for (const wanted of method === undefined || method === 'all' ? [] : listed(method)) {
    if (pairs.some((pair) => pair.method === wanted)) continue;
    const owners = MODEL_NAMES.filter((name) => MODELS[name].methods.includes(wanted));
    const cure = `Use ${option('model', owners.join(' or '))}.`;
    throw new InputError(
      `${wanted} is not a method of ${models.join(' or ')}. ${cure}`,
      'conflicting-options',
      'method',
    );
  }
  const unpaired = models.find((name) => !pairs.some((pair) => pair.model === name));
  if (unpaired && model !== 'all') {
    const own = MODELS[unpaired].methods.join(' or ');
    throw new InputError(
      `The ${unpaired} model has none of the methods asked for. Add ${own} to ${option('method')}.`,
      'conflicting-options',
      'method',
    );
  }
  return pairs;
}

function ownParameters(model: ModelName, fixed: Params | undefined): Params | undefined {
  const own = Object.entries(fixed ?? {}).filter(([name]) => parameterNames(model).includes(name));
  return own.length > 0 ? Object.fromEntries(own) : undefined;
}

/** Throws for any option that a fit would refuse. A fixed parameter holds in every chosen model that has it. */
export function chooseEstimators(options: ScoreOptions): Estimator[] {
  const { fixed } = options;
  const empty = (['model', 'method', 'horizons'] as const).find((name) => [options[name]].flat().length === 0);
  if (empty)
    throw new InputError(
      `${option(empty)} is an empty list. Give at least one, or leave it out.`,
      'invalid-value',
      empty,
    );
  const shared = pickOptions(options, FIT_OPTIONS);
  const pairs = pairUp(options);
  if (fixed !== undefined)
    checkKeys(option('fixed'), fixed, [...new Set(pairs.flatMap(({ model }) => parameterNames(model)))]);
  return pairs.map((pair) => {
    const estimator = { ...shared, ...pair, fixed: ownParameters(pair.model, fixed) };
    toFitRequest(estimator);
    return estimator;
  });
}
