/**
 * How errors, notes and the messages of rows name options. They are written as the library spells them, between
 * backticks, and the command and the service respell them as they print. Being plain text, a name survives threads,
 * the queue, and being quoted in another message.
 */

/** The flags that are not the option's name in kebab case. */
const FLAG_OF_OPTION = new Map([
  ['fixed', 'fix'],
  ['columns', 'column'],
  ['horizons', 'horizon'],
]);
const OPTION_OF_FLAG = new Map([...FLAG_OF_OPTION].map(([name, flag]) => [flag, name]));

/** Users' text stands in double quotes, and is matched first so that it is left as it is. */
const QUOTED = /"(?:[^"\\]|\\.)*"/.source;
const MENTION = new RegExp(`${QUOTED}|\`([a-z][a-zA-Z]*)(?:\\.(\\w+))?(?:: ([^\`]+))?\``, 'g');
const FLAG = new RegExp(`${QUOTED}|(?<=^|[ (])--([a-z]+(?:-[a-z]+)*)`, 'g');

type Speller = (name: string, member: string | undefined, value: string | undefined) => string;

/**
 * Names an option in a message, with a value or a placeholder in capitals if one is advised.
 *
 * | Call                             | Library               | Command              | Service             |
 * | `option('asOf')`                 | `asOf`                | --as-of              | asOf                |
 * | `option('dateOrder', 'dmy')`     | `dateOrder: dmy`      | --date-order dmy     | dateOrder=dmy       |
 * | `option('columns.firm', 'NAME')` | `columns.firm: NAME`  | --column firm=NAME   | columns.firm=NAME   |
 * | `option('penalty', false)`       | `penalty: false`      | --no-penalty         | penalty=false       |
 * | `option('rate', 0.045)`          | `rate: 0.045`         | --rate 4.5%          | rate=0.045          |
 */
export function option(name: string, value?: string | number | boolean): string {
  return value === undefined ? `\`${name}\`` : `\`${name}: ${value}\``;
}

export function flagOf(name: string): string {
  return FLAG_OF_OPTION.get(name) ?? name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

function optionOf(flag: string): string {
  return OPTION_OF_FLAG.get(flag) ?? flag.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

function respell(text: string, spell: Speller): string {
  if (!text.includes('`')) return text;
  return text.replace(MENTION, (found, name?: string, member?: string, value?: string) =>
    name === undefined ? found : spell(name, member, value),
  );
}

/** For the command. */
export function withFlags(text: string): string {
  return respell(text, (name, member, value) => {
    const flag = flagOf(name);
    if (member !== undefined) return `--${flag} ${member}${value === undefined ? '' : `=${value}`}`;
    if (value === undefined || value === 'true') return `--${flag}`;
    if (value === 'false') return `--no-${flag}`;
    const percent = name === 'rate' ? Number((Number(value) * 100).toPrecision(15)) : NaN;
    return `--${flag} ${Number.isNaN(percent) ? value : `${percent}%`}`;
  });
}

/** For the service, which takes no paths. */
export function withFields(text: string): string {
  return respell(text, (name, member, value) => {
    const field = member === undefined ? name : `${name}.${member}`;
    if (value === undefined) return field;
    return value === 'FILE' ? `${field} as rows in a JSON body` : `${field}=${value}`;
  });
}

/** The library's spelling of a message that a score file holds. */
export function withoutFlags(text: string): string {
  return text.replace(FLAG, (found, flag?: string) => (flag === undefined ? found : option(optionOf(flag))));
}
