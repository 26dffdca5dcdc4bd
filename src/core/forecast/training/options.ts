import { wholeNumber, wrongValue } from '../../../checks.js';
import { InputError } from '../../../errors.js';
import { quote } from '../../../wording.js';
import { EVENT_TYPE_OPTION } from '../../event-types.js';
import { choice, DATE, list, nonEmpty, number, parseDecimal, refuseText, TEXT } from '../../options/kinds.js';
import type { Kind } from '../../options/kinds.js';
import type { OptionsOf, OptionTable } from '../../options/table.js';

export type Bounds = readonly [low: number, high: number];
/** Each covariate maps to its bounds, to true to be clipped at its percentiles, or to false to be left unclipped. */
type Clippings = Record<string, Bounds | boolean>;

/** The key of `clip` that stands for the covariates which it does not name. */
export const OTHER_COVARIATES = '*';
export const DEFAULT_YEARS = 5;

function isBounds(value: unknown): value is Bounds {
  return Array.isArray(value) && value.length === 2 && value.every(Number.isFinite) && value[0] < value[1];
}

const CLIP: Kind<boolean | Clippings> = {
  placeholder: 'name=low,high',
  parse(text, earlier) {
    const [, name = '', numbers = ''] = /^(.+)=([^=]*)$/s.exec(text) ?? [];
    const bounds = numbers.split(',').map(parseDecimal);
    if (!isBounds(bounds)) return refuseText('Write name=low,high with the lower bound first, as in dd=-5,20.');
    return { ...(earlier as Clippings), [name.trim()]: bounds };
  },
  check(name, clip) {
    if (typeof clip === 'boolean') return;
    if (typeof clip !== 'object' || clip === null || Array.isArray(clip)) {
      throw wrongValue(name, 'true, false or an object such as { dd: [-5, 20] }', clip);
    }
    for (const [covariate, bounds] of Object.entries(clip)) {
      if (isBounds(bounds) || typeof bounds === 'boolean') continue;
      const message = `${name} must give ${quote(covariate)} two finite numbers, the lower first.`;
      throw new InputError(message, 'invalid-value', 'clip');
    }
  },
  schema: { anyOf: [{ type: 'boolean' }, { type: 'object' }] },
};

export const TRAINING_OPTIONS = {
  eventType: EVENT_TYPE_OPTION,
  /** These are columns, or ratios such as `ebit/total_assets`. The default is the forecast's inputs that the rows have. */
  x: {
    kind: nonEmpty(list(TEXT)),
    placeholder: 'columns',
    help: `Predict default from these covariates, which are columns or ratios such as ebit/total_assets, separated by
      commas. The default is the built-in forecast's inputs.`,
  },
  years: {
    kind: number(wholeNumber(1, 50)),
    help: `Fit separate coefficients for each of this many years ahead (1 to 50). The default is ${DEFAULT_YEARS}.`,
  },
  /** The events are complete up to this date (YYYY-MM-DD). */
  outcomesUntil: {
    kind: DATE,
    help: "Treat --events as listing every default up to this date (YYYY-MM-DD). The default is the table's last date.",
  },
  /** False leaves every covariate as it is. An object gives some of them bounds, or false; its key `*` stands for the rest. */
  clip: {
    kind: CLIP,
    help: `Winsorise a covariate at these bounds, as in dd=-5,20. You may repeat this option. By default each
      covariate with over two values is winsorised at its 1st and 99th percentiles.`,
    negation: {
      help: 'Winsorise only the covariates that --clip names.',
      apply: (bounds) => ({ ...(bounds as Clippings), [OTHER_COVARIATES]: false }),
    },
  },
  fill: {
    kind: choice(['median']),
    placeholder: 'median',
    help: `Let the model replace a missing covariate with its median in training whenever it forecasts. By default
      such a row gets no forecast.`,
  },
} satisfies OptionTable;

export type ForecastOptions = OptionsOf<typeof TRAINING_OPTIONS>;
