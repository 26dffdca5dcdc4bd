import { checkChoice, FINITE, POSITIVE } from '../../checks.js';
import { DEBT_BASES } from '../../debt-basis.js';
import type { KernelRequest } from '../kernel/fit-call.js';
import { RequestSlot } from '../kernel/protocol.js';
import { choice, list, mustBe, number, PARAMETERS, parseDecimal, rate } from '../options/kinds.js';
import { refuseText, SWITCH, wordOr } from '../options/kinds.js';
import { checkOptions, type OptionsOf, type OptionTable } from '../options/table.js';
import { checkFixed } from './parameters.js';
import { DEFAULT_SETTINGS, DRIFT_WORDS, STEP_RULES } from './settings.js';
import { METHOD_NAMES, MODEL_NAMES, MODELS, SNAPSHOT_METHOD, type MethodName, type ModelName } from './table.js';

const DRIFT = wordOr(DRIFT_WORDS, {
  ...rate(),
  parse: (text) =>
    Number.isNaN(parseDecimal(text))
      ? refuseText(`Give ${DRIFT_WORDS.join(', ')} or a number such as 5%.`)
      : rate().parse(text),
  check: mustBe(`${DRIFT_WORDS.join(', ')} or ${FINITE.description}`, Number.isFinite),
});

export const FIT_OPTIONS = {
  /** By default `merton`. */
  model: { kind: choice(MODEL_NAMES) },
  /** By default the model's first method. */
  method: { kind: choice(METHOD_NAMES) },
  /** Whether a step in the debt counts as a return on assets. By default `exclude`. */
  debtChanges: { kind: choice(STEP_RULES) },
  /** Whether an extreme rise that nothing explains, or a step that is soon undone, counts as a return. By default `exclude`. */
  equityJumps: { kind: choice(STEP_RULES) },
  /** The drift behind `dd` and `pd`. By default `accrued`. It does not change the fitted parameters. */
  drift: { kind: DRIFT },
  /** Parameters to hold at the given values. */
  fixed: { kind: PARAMETERS },
  /** False gives the plain maximum likelihood in models that have a penalty. */
  penalty: { kind: SWITCH },
  /** Adds `intervals`: 95% profile-likelihood intervals of the parameters that a model marks as weakly identified. */
  profile: { kind: SWITCH },
  /** Adds `ddLow`, `ddHigh` and their risk-neutral counterparts, for Merton's `kmv` and `mle` under one maturity. */
  intervals: { kind: SWITCH },
  /** Adds `horizons`: the risk at each of these, from the one fit. */
  horizons: { kind: list(number(POSITIVE)) },
  /** What the debt is made of, which the forecast allows for. By default `current-liabilities`. */
  debtBasis: { kind: choice(DEBT_BASES) },
  /** One unit of the equity is worth this many US dollars. With it, the rating can use the firm's size. */
  usd: { kind: number(POSITIVE) },
} satisfies OptionTable;

export type FitOptions = OptionsOf<typeof FIT_OPTIONS>;

/** Checked options, in the form that the kernel takes. */
export interface FitRequest extends KernelRequest {
  model: ModelName;
  method: MethodName;
  options: FitOptions;
  /** The number of estimates: the free parameters and the drift. */
  estimateCount: number;
  /** Whether the overlapping windows of a daily history can share their work. */
  maySlide: boolean;
}

/** A Merton fit by one of these methods may double as the basis of the built-in forecast. */
const FORECAST_METHODS: readonly MethodName[] = ['kmv', 'mle', SNAPSHOT_METHOD];

export function toFitRequest(options: FitOptions): FitRequest {
  checkOptions(options, FIT_OPTIONS, 'the options of fit');
  const { model = 'merton', debtChanges = 'exclude', penalty = true, horizons = [] } = options;
  const { drift = DEFAULT_SETTINGS.drift, equityJumps = DEFAULT_SETTINGS.equityJumps } = options;
  const { methods, parameters, intervalMethods, slidingMethods, bookMethods } = MODELS[model];
  const method = checkChoice(`The method of ${model}`, options.method ?? methods[0], methods) as MethodName;
  const wantsIntervals = Boolean(options.intervals && intervalMethods?.includes(method));
  const fixed = options.fixed === undefined ? parameters.map(() => NaN) : checkFixed(model, options.fixed);
  const isPlain = fixed.every(Number.isNaN) && debtChanges === 'exclude';
  const slots: number[] = [];
  slots[RequestSlot.Method] = methods.indexOf(method);
  slots[RequestSlot.IncludeDebtChanges] = Number(debtChanges === 'include');
  slots[RequestSlot.IncludeEquityJumps] = Number(equityJumps === 'include');
  slots[RequestSlot.Penalty] = Number(penalty);
  slots[RequestSlot.Profile] = Number(options.profile ?? false);
  slots[RequestSlot.Drift] = typeof drift === 'number' ? drift : NaN;
  slots[RequestSlot.Accrued] = Number(drift === 'accrued');
  slots[RequestSlot.Basis] = Number(isPlain && model === 'merton' && FORECAST_METHODS.includes(method));
  slots[RequestSlot.RateAsDrift] = Number(drift === 'rate');
  slots[RequestSlot.Intervals] = Number(wantsIntervals);
  slots[RequestSlot.BookAssets] = Number(bookMethods?.includes(method) ?? false);
  slots[RequestSlot.HorizonCount] = horizons.length;
  slots.push(...horizons);
  const maySlide = isPlain && !wantsIntervals && (slidingMethods?.includes(method) ?? false);
  const estimateCount = 1 + parameters.filter(({ setting }, at) => !setting && Number.isNaN(fixed[at])).length;
  return { model, method, options, fixed, slots, estimateCount, maySlide };
}
