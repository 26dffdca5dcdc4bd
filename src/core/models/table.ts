import { closedInterval, checkChoice, FINITE, NOT_NEGATIVE, POSITIVE, type Domain } from '../../checks.js';

export interface ParameterEntry {
  name: string;
  /** It completes the help's sentence "In this model, this is ...". */
  meaning: string;
  domain: Domain;
  /** An ordinary firm's range: simulated panels draw from it, and calibrations start in it. Absent for a setting. */
  typical?: readonly [number, number];
  /** A setting is optional and is never estimated. */
  setting?: boolean;
  /** This setting defaults to the given asset value, so it must be stated wherever the asset value moves. */
  defaultsToAsset?: boolean;
  /** A year of data often cannot identify this parameter, so `profile` gives it an interval. */
  profiled?: boolean;
  /** To scale the model's volatility by a factor, multiply this parameter by this power of the factor. */
  volatilityPower?: number;
}

export interface ModelEntry {
  /** In the kernel's order. */
  parameters: readonly ParameterEntry[];
  /** Whether results have `pdFirstPassage`. */
  firstPassage?: boolean;
  /** The rough cost of a year's fit under its priors, in Merton fits. It only sizes batches. */
  cost: number;
  /** The first is the default. */
  methods: readonly string[];
  /** The methods that work on quarter-ends with their equity volatility, and so need `QUARTERLY_METHOD_MONTHS` of prices. */
  quarterlyMethods?: readonly string[];
  /** The methods whose overlapping windows can share their work. */
  slidingMethods?: readonly string[];
  /** The methods that have intervals of the distances. */
  intervalMethods?: readonly string[];
  /** The methods that take assets to be equity plus debt, and solve nothing. */
  bookMethods?: readonly string[];
}

/** Eight quarter-ends, the first of them with 24 months of prices behind it. */
export const QUARTERLY_METHOD_MONTHS = 45;

/** The method that solves a single row from its equity volatility. */
export const SNAPSHOT_METHOD = 'two-equation';

function above(low: number): Domain {
  return { accepts: (x) => x > low && x < Infinity, description: `a finite number above ${low}` };
}

const SIGMA = {
  name: 'sigma',
  meaning: 'the yearly volatility of assets, such as 0.25',
  domain: POSITIVE,
  typical: [0.12, 0.45],
  volatilityPower: 1,
} as const;

/** Each model's kernel is `assembly/models/**\/NAME.kernel.ts`. */
const TABLE = {
  merton: {
    cost: 1,
    parameters: [SIGMA],
    methods: ['kmv', 'mle', 'two-equation', 'proxy', 'naive'],
    slidingMethods: ['kmv', 'mle'],
    intervalMethods: ['kmv', 'mle'],
    bookMethods: ['proxy', 'naive'],
  },
  barrier: {
    cost: 50,
    firstPassage: true,
    parameters: [
      SIGMA,
      {
        name: 'barrierRatio',
        meaning: 'the asset value that triggers default before maturity, divided by the debt',
        domain: NOT_NEGATIVE,
        typical: [0.5, 0.95],
        profiled: true,
      },
      {
        name: 'rebate',
        meaning: 'the money paid to shareholders at the barrier, 0 by default',
        domain: NOT_NEGATIVE,
        setting: true,
      },
    ],
    methods: ['mle'],
  },
  cev: {
    cost: 80,
    parameters: [
      { ...SIGMA, meaning: 'the volatility at the reference asset value' },
      {
        name: 'beta',
        meaning: "the elasticity: below 1 volatility rises as assets fall, and 1 gives Merton's model",
        domain: FINITE,
        typical: [0.3, 1.3],
        profiled: true,
      },
      {
        name: 'referenceAsset',
        meaning: "the asset value at which the volatility is sigma, by default the firm's present one",
        domain: POSITIVE,
        setting: true,
        defaultsToAsset: true,
      },
    ],
    methods: ['mle', 'equivalent-vol', 'vol-regression'],
    quarterlyMethods: ['equivalent-vol', 'vol-regression'],
  },
  kou: {
    cost: 100,
    parameters: [
      { ...SIGMA, meaning: 'the volatility between jumps' },
      {
        name: 'lambda',
        meaning: 'the mean number of jumps in a year',
        domain: NOT_NEGATIVE,
        typical: [3, 12],
        volatilityPower: 2,
      },
      {
        name: 'p',
        meaning: 'the share of jumps that are upward, from 0 to 1',
        domain: closedInterval(0, 1),
        typical: [0.25, 0.5],
      },
      {
        name: 'eta1',
        meaning: 'one over the mean upward jump in log assets, and must be above 1',
        domain: above(1),
        typical: [20, 50],
      },
      {
        name: 'eta2',
        meaning: 'one over the mean downward jump in log assets, and must be above 0',
        domain: POSITIVE,
        typical: [12, 30],
      },
    ],
    methods: ['mle'],
  },
  stable: {
    cost: 200,
    parameters: [
      { ...SIGMA, meaning: 'the scale, which equals the volatility when alpha is 2' },
      {
        name: 'alpha',
        meaning: "the tail index, above 1 and at most 2, where 2 gives Merton's model",
        domain: { accepts: (x) => x > 1 && x <= 2, description: 'a number above 1 and at most 2' },
        typical: [1.6, 1.95],
        profiled: true,
      },
    ],
    methods: ['mle', 'kmv'],
  },
  cts: {
    cost: 300,
    parameters: [
      {
        name: 'alpha',
        meaning: 'the activity of small jumps, above 0 and below 2',
        domain: { accepts: (x) => x > 0 && x < 2, description: 'a number above 0 and below 2' },
        typical: [1.2, 1.5],
        profiled: true,
      },
      {
        name: 'c',
        meaning: 'the overall intensity of jumps, and must be above 0',
        domain: POSITIVE,
        typical: [0.05, 0.2],
        volatilityPower: 2,
      },
      {
        name: 'lambdaPlus',
        meaning: 'the rate at which the upper tail decays, and must be above 1',
        domain: above(1),
        typical: [12, 30],
      },
      {
        name: 'lambdaMinus',
        meaning: 'the rate at which the lower tail decays, and must be above 0',
        domain: POSITIVE,
        typical: [4, 12],
      },
    ],
    methods: ['mle'],
  },
} as const satisfies Record<string, ModelEntry>;

export type ModelName = keyof typeof TABLE;
export type MethodName = (typeof TABLE)[ModelName]['methods'][number];

type ParameterOf<Model extends ModelName> = (typeof TABLE)[Model]['parameters'][number];
export type SettingName<Model extends ModelName> = Extract<ParameterOf<Model>, { setting: true }>['name'];
export type ParameterName<Model extends ModelName> = Exclude<ParameterOf<Model>, { setting: true }>['name'];

export const MODELS: Readonly<Record<ModelName, ModelEntry>> = TABLE;
export const MODEL_NAMES = Object.keys(TABLE) as readonly ModelName[];
export const METHOD_NAMES = [...new Set(MODEL_NAMES.flatMap((model) => MODELS[model].methods))] as MethodName[];

/** Whether a fit takes priors. Every model's `mle` does but Merton's. The names may come from a file, and be unknown. */
export function takesPriors({
  model,
  method = 'mle',
  penalty = true,
}: {
  model?: string;
  method?: string;
  penalty?: boolean;
}): boolean {
  return penalty && method === 'mle' && model !== 'merton' && MODEL_NAMES.includes(model as ModelName);
}

export function checkModel(name: unknown): ModelName {
  return checkChoice('model', name, MODEL_NAMES);
}
