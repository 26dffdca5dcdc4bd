/** Finds the identifier that two files share. */
import { InputError } from '../../errors.js';
import { headerKey } from '../../tables/header-key.js';
import type { KeyKind } from '../layout/vendors.js';
import type { Key, Records } from '../records/records.js';
import { listSome } from '../../wording.js';

export interface KeyMatch {
  left: Key;
  right: Key;
  /** The right file's spelling of an identifier of the left. */
  translate(text: string): string | undefined;
}

/** Unrelated schemes of five or six digits, whose values coincide by chance. */
const SERIAL_KINDS: readonly KeyKind[] = ['permno', 'permco', 'gvkey'];
const CUSIP_WITHOUT_CHECK_DIGIT = 8;

/** Spreadsheets drop leading zeros, and pandas adds ".0". */
function loosely(text: string, isCusip: boolean): string {
  const stem = isCusip ? text.slice(0, CUSIP_WITHOUT_CHECK_DIGIT) : text;
  return /^0*(\d+)(?:\.0+)?$/.exec(stem)?.[1] ?? stem.toUpperCase();
}

function pair(left: Key, right: Key): KeyMatch {
  const isCusip = left.kind === 'cusip' && right.kind === 'cusip';
  const exact = new Set(right.texts.filter((text) => text !== ''));
  const loose = new Map<string, string | undefined>();
  for (const text of exact) loose.set(loosely(text, isCusip), loose.has(loosely(text, isCusip)) ? undefined : text);
  return { left, right, translate: (text) => (exact.has(text) ? text : loose.get(loosely(text, isCusip))) };
}

function mayMatch(left: Key, right: Key): boolean {
  const mayNumberRows = [left, right].map(({ kind, slot }) => kind === 'id' && slot > 0);
  if (mayNumberRows.includes(true)) return left.kind === right.kind && mayNumberRows.includes(false);
  return left.kind === right.kind || !SERIAL_KINDS.includes(left.kind) || !SERIAL_KINDS.includes(right.kind);
}

function describeKeys({ keys, layout }: Records): string {
  const examples = [...new Set(keys[0].texts)].filter((text) => text !== '').sort();
  return `${layout.grid.name} has ${keys.map(({ header }) => header).join(', ')} (${listSome(examples, 2)})`;
}

/** The best scheme that both have; failing that, the two columns with most values in common. */
export function matchKeys(left: Records, right: Records, leftKeys: readonly Key[] = left.keys): KeyMatch {
  const pairs = leftKeys.flatMap((key) =>
    right.keys.filter((other) => mayMatch(key, other)).map((other) => pair(key, other)),
  );
  const found = pairs
    .map((match) => ({ match, common: match.left.texts.filter((text) => match.translate(text) !== undefined).length }))
    .filter(({ common }) => common > 0);
  const isSameScheme = ({ left, right }: KeyMatch): boolean => left.kind === right.kind && left.kind !== 'any';
  const isSameHeader = ({ left, right }: KeyMatch): number =>
    Number(headerKey(left.header) === headerKey(right.header));
  const [fullest] = found.toSorted((a, b) => b.common - a.common || isSameHeader(b.match) - isSameHeader(a.match));
  const isOwnKey = fullest?.match.left.slot === 0 && fullest.match.left.kind === 'any';
  const best = (isOwnKey ? undefined : found.find(({ match }) => isSameScheme(match))) ?? fullest;
  if (best) return best.match;
  const [[own], [other]] = [leftKeys, right.keys];
  const isLone = ({ keys }: Records): boolean => new Set(keys[0].texts).size === 1;
  if ((left.layout.isAnonymous || right.layout.isAnonymous) && isLone(left) && isLone(right)) {
    return { left: own, right: other, translate: () => other.texts[0] };
  }
  const describe = (records: Records): string =>
    records.layout.isAnonymous ? `${records.layout.grid.name} has no firm column` : describeKeys(records);
  throw new InputError(
    `No firm is in both files: ${describe(left)}, and ${describe(right)}. ` +
      'Add --links FILE to map one identifier to the other, or name a shared one with --column firm=NAME.',
  );
}
