/** The options of a panel as a query string, which is the only place for them beside a CSV body. */
import { InputError } from '../errors.js';

const LISTS = ['model', 'method', 'horizons'];
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
/** `fixed.sigma`, or `fixed[sigma]` as OpenAPI clients write it. */
const MEMBER = /^(\w+)(?:\.(\w+)|\[(\w+)\])$/;

function toValue(text: string): unknown {
  if (text === 'true' || text === 'false') return text === 'true';
  return NUMBER.test(text) ? Number(text) : text;
}

function toOption(name: string, texts: string[]): unknown {
  if (LISTS.includes(name)) {
    const items = texts.flatMap((text) => text.split(',')).map(toValue);
    return items.length > 1 || name === 'horizons' ? items : items[0];
  }
  if (texts.length > 1) throw new InputError(`${name} is in the query ${texts.length} times. Give it once.`);
  return name.startsWith('columns') ? texts[0] : toValue(texts[0]);
}

/** The options as a JSON body would hold them, still to be checked. */
export function parseQuery(query: string): Record<string, unknown> {
  const parameters = new URLSearchParams(query);
  const options = new Map<string, unknown>();
  for (const key of new Set(parameters.keys())) {
    const value = toOption(key, parameters.getAll(key));
    const [, name = key, dotted, bracketed] = MEMBER.exec(key) ?? [];
    const member = dotted ?? bracketed;
    options.set(name, member ? { ...(options.get(name) as object), [member]: value } : value);
  }
  return Object.fromEntries(options);
}
