/** What the type of an event means: a default, or an exit for another reason such as a merger. */
import { checkChoice, wrongValue } from '../checks.js';
import { InputError } from '../errors.js';
import { option } from '../option-names.js';
import { quote } from '../wording.js';
import { refuseText, type Kind } from './options/kinds.js';

const EVENT_KINDS = ['default', 'exit'] as const;
export type EventKind = (typeof EVENT_KINDS)[number];

/** The user's own words for events, which take precedence over the built-in ones. */
export type EventTypes = Record<string, EventKind>;

const DEFAULT_WORDS =
  /\b(?:default|bankrupt|insolven|receivership|conservatorship|liquidat|fail(?:ed|ure)\b|(?:chapter|ch) ?(?:7|9|11|15)\b|missed (?:interest|principal|coupon|payment)|distressed exchange|credit event)|^(?:[sr]?d|administration)$|违约|違約|破[产產]/;
const EXIT_WORDS =
  /\b(?:exit|merge|acqui|take(?:n )?over|buy ?out|bought\b|privati[sz]|(?:go|going|gone|went|taken?) private|voluntar(?:y|ily) delist|censored\b)|^(?:m a|[lm]bo)$|[并併][购購]|合[并併]|收[购購]|私有化/;
/** These words can turn the meaning of the others round, as in "no default" or "solvent liquidation". */
const QUALIFIERS =
  /\b(?:no|not|non|without|near|solvent|voluntary liquidation|emerge\w*|cured|avoided|averted|withdrawn|cancell?ed|terminated)\b|[未非无無]/;

function plainWords(text: string): string {
  return text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

/** The kind that the user gave to this text, or else to the words that it holds. Case and punctuation do not count. */
export function givenKind(text: string, given: EventTypes = {}): EventKind | undefined {
  const words = plainWords(text);
  const held = Object.keys(given).filter((key) => ` ${words} `.includes(` ${plainWords(key)} `));
  const whole = held.find((key) => plainWords(key) === words);
  if (whole !== undefined) return given[whole];
  return held.every((key) => given[key] === given[held[0]]) ? given[held[0]] : undefined;
}

/** Undefined for an unknown word, and for text that speaks of both kinds. */
export function knownKind(text: string): EventKind | undefined {
  const words = plainWords(text);
  const isDefault = DEFAULT_WORDS.test(words);
  if (isDefault === EXIT_WORDS.test(words) || QUALIFIERS.test(words)) return undefined;
  return isDefault ? 'default' : 'exit';
}

/** An event without a type is a default. `where` names the cell in the error for an unknown word. */
export function eventKind(text: string, given: EventTypes | undefined, where: () => string): EventKind {
  const kind = text === '' ? 'default' : (givenKind(text, given) ?? knownKind(text));
  if (kind) return kind;
  // Hyphens replace spaces, so that the suggested option can be typed without quotes.
  const word = plainWords(text).slice(0, 60).replaceAll(' ', '-') || 'WORD';
  const [asDefault, asExit] = EVENT_KINDS.map((each) => option('eventType', `${word}=${each}`));
  const message = `${where()} is ${quote(text)}, which may or may not be a default. Add ${asDefault} or ${asExit}.`;
  throw new InputError(message, 'missing-option', 'eventType');
}

/** Whether a score with these flags and this rating is of a firm that was known to be in default. */
export function showsDefault(flags: string, rating: unknown): boolean {
  return rating === 'D' || (flags !== '' && /(?:^|[;,])defaulted(?:$|[;,])/.test(flags));
}

/** The day of each firm's first event. A firm is in one of the two maps at most. */
export type FirstEvents = Record<'defaults' | 'exits', Map<string, number>>;

/** Of a default and an exit on one day, the default counts. An event whose day is NaN is none. */
export function firstEvents(events: Iterable<{ firm: string; day: number; kind: EventKind }>): FirstEvents {
  const defaults = new Map<string, number>();
  const exits = new Map<string, number>();
  for (const { firm, day, kind } of events) {
    const own = kind === 'exit' ? exits : defaults;
    if (day < (own.get(firm) ?? Infinity)) own.set(firm, day);
  }
  for (const [firm, day] of exits) {
    if (day < (defaults.get(firm) ?? Infinity)) defaults.delete(firm);
    else exits.delete(firm);
  }
  return { defaults, exits };
}

const EVENT_TYPES: Kind<EventTypes> = {
  placeholder: 'word=kind',
  parse(text, earlier) {
    const pairs = text.split(/(?<==\s*\w+\s*),/).map((pair) => {
      const parts = /^(.+)=\s*(default|exit)\s*$/s.exec(pair) ?? refuseText('Write word=default or word=exit.');
      return [parts[1].trim(), parts[2]];
    });
    return { ...earlier, ...Object.fromEntries(pairs) };
  },
  check(name, value) {
    if (Object(value) !== value || Array.isArray(value)) throw wrongValue(name, "such as { sold: 'exit' }", value);
    for (const [word, kind] of Object.entries(value as object)) checkChoice(`${name}.${word}`, kind, EVENT_KINDS);
  },
  schema: { type: 'object', additionalProperties: { enum: EVENT_KINDS } },
};

export const EVENT_TYPE_OPTION = {
  kind: EVENT_TYPES,
  help: `Say whether a type of event in --events is a default or an exit for another reason, as in delisted=exit.
    Common words such as bankruptcy and merger are known already. You may repeat this option.`,
};
