/** Finds the identifier that two files share. */
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { oncePer } from '../../remember.js';
import { headerKey } from '../../io/header-key.js';
import type { KeyKind } from '../layout/vendors.js';
import type { Key, Records } from '../records/records.js';
import { listSome } from '../../wording.js';

/** A column that may identify firms. `slot` is its rank among its file's identifiers, where 0 is the preferred one. */
export type KeyColumn = Pick<Key, 'header' | 'kind' | 'slot' | 'texts'>;

export interface KeyMatch<Column extends KeyColumn = Key> {
  left: Column;
  right: Column;
  /** The right file's spelling of an identifier of the left. */
  translate(text: string): string | undefined;
}

/** Unrelated schemes of five or six digits, whose values coincide by chance. */
const SERIAL_KINDS: readonly KeyKind[] = ['permno', 'permco', 'gvkey', 'cik'];
const CUSIP_LENGTH = 9;

/** Spreadsheets drop leading zeros, and pandas adds ".0". */
export function looseName(text: string): string {
  return /^0*(\d+)(?:\.0+)?$/.exec(text)?.[1] ?? text.toUpperCase();
}

/**
 * The possible forms of a CUSIP without its check digit, as CRSP writes it. Leading zeros that a spreadsheet dropped
 * are restored if the check digit then fits.
 */
function cusipStems(text: string): string[] {
  const digits = looseName(text).padStart(CUSIP_LENGTH, '0');
  const sum = [...digits].reduce(
    (total, digit, at) => total + (at % 2 ? 2 * Number(digit) - (digit > '4' ? 9 : 0) : Number(digit)),
    0,
  );
  const hasLostZeros = !text.startsWith('0') && digits.length === CUSIP_LENGTH && sum % 10 === 0;
  const whole = /^\d+\.0+$/.test(text) ? looseName(text) : text;
  return [whole, ...(hasLostZeros ? [digits] : [])].map((cusip) => looseName(cusip.slice(0, CUSIP_LENGTH - 1)));
}

/** Equal for labels that were typed in another case, width or spacing, or with a full stop. */
export function spellingKey(text: string): string {
  return looseName(text.normalize('NFKC').replace(/\s+/g, ' ').replace(/\.$/, ''));
}

/** Replaces each label by the first spelling of it that occurs. */
export function inOneSpelling(texts: readonly string[]): string[] {
  const first = new Map<string, string>();
  for (const text of new Set(texts)) if (!first.has(spellingKey(text))) first.set(spellingKey(text), text);
  return texts.map((text) => first.get(spellingKey(text)) as string);
}

/** Returns a function that finds a firm among `texts`: by its exact spelling, or else by a loose one that is unique. */
export function spellingsOf(
  texts: Iterable<string>,
  keysOf: (text: string) => string[] = (text) => [looseName(text)],
): (text: string) => string | undefined {
  const exact = new Set([...texts].filter((text) => text !== ''));
  let loose: Map<string, string | undefined> | undefined;
  function findLoosely(key: string): string | undefined {
    if (loose) return loose.get(key);
    loose = new Map();
    for (const text of exact)
      for (const each of new Set(keysOf(text))) loose.set(each, loose.has(each) ? undefined : text);
    return loose.get(key);
  }
  return (text) => (exact.has(text) ? text : keysOf(text).map(findLoosely).find(Boolean));
}

/** These are cached, because a file of statements is matched again to each piece of a panel. */
const byName = oncePer((texts: string[]) => spellingsOf(texts));
const byCusip = oncePer((texts: string[]) => spellingsOf(texts, cusipStems));

function mayMatch(left: KeyColumn, right: KeyColumn): boolean {
  const mayNumberRows = [left, right].map(({ kind, slot }) => kind === 'id' && slot > 0);
  if (mayNumberRows.includes(true)) return left.kind === right.kind && mayNumberRows.includes(false);
  return left.kind === right.kind || !SERIAL_KINDS.includes(left.kind) || !SERIAL_KINDS.includes(right.kind);
}

function describeKeys({ keys, layout }: Records): string {
  if (layout.isAnonymous) return `${layout.grid.name} has no firm column`;
  const examples = [...new Set(keys[0].texts)].filter((text) => text !== '').sort();
  return `${layout.grid.name} has ${keys.map(({ header }) => header).join(', ')} (${listSome(examples, 2)})`;
}

/** Matches by the preferred kind of identifier that both files have, or else by the most values in common. */
export function bestMatch<Column extends KeyColumn>(
  leftKeys: readonly Column[],
  rightKeys: readonly Column[],
): KeyMatch<Column> | undefined {
  const found = leftKeys.flatMap((left) =>
    rightKeys.flatMap((right) => {
      if (!mayMatch(left, right)) return [];
      const translate = (left.kind === 'cusip' && right.kind === 'cusip' ? byCusip : byName)(right.texts);
      const common = left.texts.filter((text) => translate(text) !== undefined).length;
      const isSameHeader = headerKey(left.header) === headerKey(right.header);
      return common > 0 ? { left, right, translate, merit: 2 * common + Number(isSameHeader) } : [];
    }),
  );
  const [fullest] = found.toSorted((a, b) => b.merit - a.merit);
  if (fullest?.left.slot === 0 && fullest.left.kind === 'any') return fullest;
  return found.find(({ left, right }) => left.kind === right.kind && left.kind !== 'any') ?? fullest;
}

export function matchKeys(left: Records, right: Records, leftKeys: readonly Key[] = left.keys): KeyMatch {
  const best = bestMatch(leftKeys, right.keys);
  if (best) return best;
  const isLone = ({ keys }: Records): boolean => new Set(keys[0].texts).size === 1;
  if ((left.layout.isAnonymous || right.layout.isAnonymous) && isLone(left) && isLone(right)) {
    return { left: leftKeys[0], right: right.keys[0], translate: () => right.keys[0].texts[0] };
  }
  throw new InputError(
    `No firm is in both files: ${describeKeys(left)}, and ${describeKeys(right)}. ` +
      `Add ${option('links', 'FILE')} to map one identifier to the other, or name a shared one with ${option('columns.firm', 'NAME')}.`,
    'no-shared-firms',
    'links',
  );
}
