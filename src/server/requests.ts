/** The shapes of requests, for validation and for the OpenAPI document alike. The library checks the values. */
import { z } from 'zod';
import { show } from '../checks.js';
import { PERIODS } from '../engine/calendar.js';
import { METHOD_NAMES } from '../engine/estimators.js';
import { InputError } from '../errors.js';
import { COLUMN_ROLES, MONEY_UNITS, RATE_UNITS } from '../panel/options.js';
import { DATE_ORDERS, DECIMAL_MARKS } from '../tables/options.js';
import { MODEL_NAMES, MODELS } from '../models/table.js';

const MOST_HORIZONS = 100;

type Rows = Record<string, unknown>[];

/** Refuses unknown fields: a misspelt option must not silently become its default. */
function fields<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape).join(', ');
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `has the unknown field ${show(issue.keys[0])}. Use ${known}`
        : mustBe(`an object with ${known}`)(issue),
  });
}

function mustBe(wanted: string): (issue: { input?: unknown }) => string {
  return ({ input }) => `must be ${wanted}, but is ${show(input)}`;
}

function choice<const Name extends string>(names: readonly Name[]): z.ZodType<Name> {
  return z.enum(names, { error: mustBe(`one of ${names.join(', ')}`) });
}

function namesOf<Name extends string>(table: Record<Name, unknown>): Name[] {
  return Object.keys(table) as Name[];
}

function oneOrMore<Name extends string>(names: readonly Name[]): z.ZodType<Name | Name[] | 'all'> {
  const error = mustBe(`all, or one or a list of ${names.join(', ')}`);
  return z.union([z.enum(names), z.array(choice(names)), z.literal('all')], { error });
}

/** One plain loop that stops at the first fault: z.array would take longer over a series than its fit does. */
function column<Value>(mayBeConstant: boolean): z.ZodType<Value> {
  const wrongShape = mustBe(`${mayBeConstant ? 'a number or ' : ''}an array of numbers`);
  const list = { type: 'array', items: { type: ['number', 'null'] } };
  return z
    .custom<Value>()
    .check(({ value: input, issues }) => {
      if (Array.isArray(input)) {
        const at = input.findIndex((cell) => typeof cell !== 'number' && cell !== null);
        if (at < 0) return;
        issues.push({ code: 'custom', input, path: [at], message: mustBe('a number or null')({ input: input[at] }) });
      } else if (!mayBeConstant || typeof input !== 'number') {
        issues.push({ code: 'custom', input, message: wrongShape({ input }) });
      }
    })
    .meta(mayBeConstant ? { anyOf: [{ type: 'number' }, list] } : list);
}

const number = z.number({ error: mustBe('a finite number') });
const text = z.string({ error: mustBe('text') });
const toggle = z.boolean({ error: mustBe('true or false') });
const date = z.string({ error: mustBe('a date as YYYY-MM-DD') }).meta({ format: 'date' });
const numbers = column<number[]>(false);
const numberOrNumbers = column<number | number[]>(true);
const model = choice(MODEL_NAMES);

const parametersByModel = MODEL_NAMES.map(
  (name) => `${name}: ${MODELS[name].parameters.map((parameter) => parameter.name).join(', ')}.`,
);
const params = z
  .record(z.string(), number, { error: mustBe('an object of numbers') })
  .describe(parametersByModel.join(' '));

export const PRICE_REQUEST = fields({
  model,
  params,
  firm: fields({ asset: number, debt: number, rate: number, maturity: number, drift: number.optional() }),
  options: fields({ greeks: toggle, pdMethod: choice(['closed-form', 'finite-difference']) })
    .partial()
    .optional(),
});

const ESTIMATION = {
  debtChanges: choice(['exclude', 'include']),
  drift: z.union([z.enum(['estimated', 'rate']), number], { error: mustBe('estimated, rate or a number') }),
  fixed: params,
  penalty: toggle,
  profile: toggle,
  horizons: z
    .array(number, { error: mustBe('an array of years') })
    .max(MOST_HORIZONS, `must have at most ${MOST_HORIZONS} values`),
};

export const FIT_REQUEST = fields({
  series: fields({
    equity: numbers,
    debt: numberOrNumbers,
    rate: numberOrNumbers,
    maturity: numberOrNumbers.optional(),
    time: numbers.optional(),
    equityVol: numberOrNumbers.optional(),
  }),
  options: fields({ model, method: choice(METHOD_NAMES), ...ESTIMATION })
    .partial()
    .optional(),
});

export const ROWS = z
  .custom<Rows>(Array.isArray, { error: mustBe('an array with an object for each row') })
  .meta({ type: 'array', items: { type: 'object' } });

/** The reader takes text for a path, so these accept none, and rows are always wrapped. */
const table = ROWS.transform((records) => ({ records }));
const numberOrTable = z.union([number, table], { error: mustBe('a number or an array of rows') });
const moneyUnit = z.union([z.enum(namesOf(MONEY_UNITS)), number], {
  error: mustBe(`${namesOf(MONEY_UNITS).join(', ')} or a power of ten`),
});

export const READING = {
  debt: numberOrTable,
  rate: numberOrTable,
  shares: numberOrTable,
  links: table,
  lag: number,
  longWeight: number,
  otherWeight: number,
  columns: fields(Object.fromEntries(COLUMN_ROLES.map((role) => [role, text.optional()]))),
  equityUnit: moneyUnit,
  debtUnit: moneyUnit,
  rateUnit: choice(namesOf(RATE_UNITS)),
  dateOrder: choice(DATE_ORDERS),
  decimal: choice(DECIMAL_MARKS),
  encoding: text,
};

export const SCORE_OPTIONS = fields({
  model: oneOrMore(MODEL_NAMES),
  method: oneOrMore(METHOD_NAMES),
  ...ESTIMATION,
  asOf: date,
  every: choice(PERIODS),
  from: date,
  window: z.union([text, number], { error: mustBe('a length such as 1y, or a number of rows') }),
  minObservations: number,
  periodsPerYear: number,
  maturity: number,
  runDown: toggle,
  diagnostics: toggle,
  ...READING,
})
  .partial()
  .refine(({ rate, rateUnit }) => rateUnit !== undefined || typeof rate !== 'number' || Math.abs(rate) < 1, {
    path: ['rate'],
    error: 'may be in per cent. Write it as a decimal, such as 0.035, or give rateUnit',
  });

export const SCORE_REQUEST = fields({ panel: ROWS, options: SCORE_OPTIONS.optional() });

export type PriceRequest = z.output<typeof PRICE_REQUEST>;
export type FitRequest = z.output<typeof FIT_REQUEST>;
export type PanelRequestOptions = z.output<typeof SCORE_OPTIONS>;

/** The first fault becomes an error that names its field, as in `series.equity[3]`. */
export function checkShape<Shape>(schema: z.ZodType<Shape>, value: unknown, whole: string = 'The body'): Shape {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  // A misspelt field is also a missing one, and its spelling is the better hint.
  const { issues } = result.error;
  const { path, message } = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  throw new InputError(`${path.length > 0 ? z.core.toDotPath(path) : whole} ${message}.`);
}
