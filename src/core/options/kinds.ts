/** The kinds of value that an option takes. Each knows its text on a command line, its check and its JSON Schema. */
import { checkChoice, checkNumber, checkSwitch, checkText, FINITE, wrongValue, type Domain } from '../../checks.js';
import { parseIsoDate } from '../../dates.js';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';

export type JsonSchema = Record<string, unknown>;

export interface Kind<Value> {
  /** Stands for the value in the help. A switch has none. */
  placeholder?: string;
  /** A switch that is on unless `--no-NAME` is given. */
  isOnByDefault?: boolean;
  /** Whether a list takes one item from each repeat of its flag or query parameter, and is not split at commas. */
  isRepeated?: boolean;
  /** The value may be the path of a file that is read, which no output may then replace. */
  readsFile?: boolean;
  /** The value is the path of a file that is written. */
  writesFile?: boolean;
  /** From a flag's text. `earlier` is what the same flag has given before. */
  parse(text: string, earlier?: Value): Value;
  check(name: string, value: unknown): unknown;
  /** The schema of the option's field in the service. */
  schema: JsonSchema;
  /** Checks the service's field and turns it into the library's value, where the two differ. */
  fromJson?(name: string, value: unknown): Value;
}

const DECIMAL = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:e([+-]?\d+))?\s*(%?)$/i;

/** `4.5%` and `0.045` give the same bits, as the point is moved in the text. NaN for anything else, such as '' or 0x10. */
export function parseDecimal(text: string): number {
  const parts = DECIMAL.exec(text.trim());
  return parts ? Number(`${parts[1]}e${Number(parts[2] ?? 0) - (parts[3] ? 2 : 0)}`) : NaN;
}

/** Throws from `parse`. The command line puts the flag and its text in front of this message. */
export function refuseText(cure: string): never {
  throw new InputError(cure, 'invalid-value');
}

/** A `check` from a test and the words for what passes it. */
export function mustBe(wanted: string, accepts: (value: unknown) => boolean): Kind<unknown>['check'] {
  return (name, value) => {
    if (!accepts(value)) throw wrongValue(name, wanted, value);
  };
}

export const SWITCH: Kind<boolean> = {
  parse: () => true,
  check: checkSwitch,
  schema: { type: 'boolean' },
};

export const SWITCH_ON: Kind<boolean> = { ...SWITCH, isOnByDefault: true };

export const TEXT: Kind<string> = {
  placeholder: 'name',
  parse: (text) => text,
  check: checkText,
  schema: { type: 'string' },
};

export const OUTPUT_FILE: Kind<string> = { ...TEXT, placeholder: 'file', writesFile: true };

export const DATE: Kind<string> = {
  ...TEXT,
  placeholder: 'date',
  check: mustBe('a date as YYYY-MM-DD', (value) => typeof value === 'string' && parseIsoDate(value) !== undefined),
  schema: { type: 'string', format: 'date' },
};

/** Two checked options of the kind DATE, as days since 1970-01-01. */
export function dayRange<Name extends string>(
  options: Partial<Record<NoInfer<Name>, string>>,
  first: Name,
  last: Name,
): [number | undefined, number | undefined] {
  const start = parseIsoDate(options[first] ?? '');
  const end = parseIsoDate(options[last] ?? '');
  if ((start ?? -Infinity) <= (end ?? Infinity)) return [start, end];
  throw new InputError(`${option(first)} is after ${option(last)}. Swap them.`, 'conflicting-options', first);
}

export function number(domain: Domain): Kind<number> {
  return {
    placeholder: 'n',
    parse(text) {
      const value = parseDecimal(text);
      return domain.accepts(value) ? value : refuseText(`Give ${domain.description}.`);
    },
    check: (name, value) => checkNumber(name, value, domain),
    schema: { type: 'number' },
  };
}

/** A rate, drift or yield. A bare 3.5 is far more often 3.5% than 350%, so a flag refuses it rather than guess. */
export function rate(domain: Domain = FINITE): Kind<number> {
  return {
    ...number(domain),
    placeholder: 'rate',
    parse(text) {
      const value = number(FINITE).parse(text);
      if (Math.abs(value) < 1 || text.includes('%')) return number(domain).parse(text);
      return refuseText(`Write ${text}% if that is per cent, or ${value * 100}% if it is meant as it stands.`);
    },
  };
}

/** With `synonyms`, a flag takes those words too, and any case. */
export function choice<const Choice extends string>(
  choices: readonly Choice[],
  synonyms?: Readonly<Record<string, Choice>>,
): Kind<Choice> {
  return {
    placeholder: 'name',
    parse(text) {
      const word = synonyms ? text.toLowerCase() : text;
      if (synonyms && Object.hasOwn(synonyms, word)) return synonyms[word];
      return choices.includes(word as Choice) ? (word as Choice) : refuseText(`Choose from ${choices.join(', ')}.`);
    },
    check: (name, value) => checkChoice(name, value, choices),
    schema: { type: 'string', enum: choices },
  };
}

/** A flag gives the items separated by commas, and repeats are dropped. */
export function list<Item>(item: Kind<Item>): Kind<readonly Item[]> {
  return {
    placeholder: 'names',
    parse: (text) => [...new Set(text.split(',').map((part) => item.parse(part.trim())))],
    check(name, value) {
      if (!Array.isArray(value)) throw wrongValue(name, 'an array', value);
      for (const [at, entry] of value.entries()) item.check(`${name}[${at}]`, entry);
    },
    schema: { type: 'array', items: item.schema },
  };
}

export function oneOrMore<Item>(item: Kind<Item>): Kind<Item | readonly Item[]> {
  const several = list(item);
  return {
    placeholder: several.placeholder,
    parse: (text) => several.parse(text),
    check: (name, value) => (Array.isArray(value) ? several : item).check(name, value),
    schema: { anyOf: [item.schema, several.schema] },
  };
}

/** A list that must have an item if it is given at all. */
export function nonEmpty<Value>(kind: Kind<Value>): Kind<Value> {
  const check = (name: string, value: unknown): unknown => {
    if (!Array.isArray(value) || value.length > 0) return kind.check(name, value);
    throw wrongValue(`${name}.length`, '1 or more', 0);
  };
  return { ...kind, check };
}

/** One of a few words, or else a value of another kind. */
export function wordOr<const Word extends string, Value>(
  words: readonly Word[],
  other: Kind<Value>,
): Kind<Word | Value> {
  const isWord = (value: unknown): value is Word => words.includes(value as Word);
  const { fromJson } = other;
  return {
    ...other,
    parse: (text) => (isWord(text) ? text : other.parse(text)),
    check: (name, value) => isWord(value) || other.check(name, value),
    schema: { anyOf: [choice(words).schema, other.schema] },
    fromJson: fromJson && ((name, value) => (isWord(value) ? value : fromJson(name, value))),
  };
}

/** The path of a file, or its parsed contents. The service accepts only the contents. */
export function fileOr<Parsed extends object>(wanted: string, schema: JsonSchema): Kind<string | Parsed> {
  const isParsed = (value: unknown): value is Parsed => typeof value === 'object' && value !== null;
  return {
    placeholder: 'file',
    readsFile: true,
    parse: (text) => text,
    check: mustBe(`a path or ${wanted}`, (value) => typeof value === 'string' || isParsed(value)),
    schema,
    fromJson(name, value) {
      if (isParsed(value)) return value;
      throw wrongValue(name, wanted, value);
    },
  };
}

/** For an option of the library alone, such as a callback. */
export function libraryValue<Value>(wanted: string, accepts: (value: unknown) => boolean): Kind<Value> {
  return { parse: () => refuseText('No flag takes this.'), check: mustBe(wanted, accepts), schema: {} };
}

export const SIGNAL = libraryValue<AbortSignal>(
  'an AbortSignal',
  (value) => typeof Object(value).aborted === 'boolean',
);

export function callback<Argument>(): Kind<(argument: Argument) => unknown> {
  return libraryValue('a function', (value) => typeof value === 'function');
}

/** A parameter may be spelt as its column is: `barrier_ratio` is `barrierRatio`. */
export function parameterName(text: string): string {
  return text.replace(/(?<=[a-z]{2})[_-]([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** A repeatable flag of `name=number` pairs, which may also stand together between commas. */
export const PARAMETERS: Kind<Record<string, number>> = {
  placeholder: 'name=value',
  parse(text, earlier) {
    const pairs = text.split(',').map((pair): [string, number] => {
      const [name, value, ...rest] = pair.split('=');
      if (value === undefined || rest.length > 0) refuseText('Write name=number, as in sigma=0.25.');
      return [parameterName(name.trim()), number(FINITE).parse(value)];
    });
    return { ...earlier, ...Object.fromEntries(pairs) };
  },
  check(name, value) {
    if (typeof value !== 'object' || value === null) throw wrongValue(name, 'an object of numbers', value);
    for (const [key, held] of Object.entries(value))
      if (held !== undefined) checkNumber(`${name}.${key}`, held, FINITE);
  },
  schema: { type: 'object', additionalProperties: { type: 'number' } },
};
