/** Says which company of another file each of the panel's securities belongs to, and when. */
import { NO_DAY } from '../../dates.js';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import type { KeyKind } from '../layout/vendors.js';
import { isMissing } from '../../io/cells/text.js';
import { groupRows, type Grouping } from '../records/grouping.js';
import { dayAt, sourceOf, textAt, type Key, type Records, type RowRef } from '../records/records.js';
import { faultOf } from '../records/series.js';
import { compareTexts, listSome, quote } from '../../wording.js';
import { looseName, matchKeys } from './keys.js';

/** The days on which a security belongs to a company. Both ends are included. */
export interface LinkSpan {
  company: string;
  from: number;
  to: number;
  isPrimary: boolean;
}

export interface Linkage {
  /** The links of each firm. Where they overlap, the first counts. */
  spans: LinkSpan[][];
  /** The other file's key that `company` is a value of. */
  companyKey: Key;
  /** Several securities may belong to one company, as its share classes. */
  mayShare: boolean;
  description: string;
  /** For each firm without a link, the reason. */
  unlinked?: Map<number, string>;
}

const CHANGING_KINDS: readonly KeyKind[] = ['ticker', 'cusip', 'isin', 'name'];
const PRIMARY = /^(?:P|C|1|Y|YES|TRUE)$/i;
/** How CRSP writes an open start or end. */
const OPEN_ENDED = /^\.?[BE]$/;

export function spanOn(spans: readonly LinkSpan[], day: number): LinkSpan | undefined {
  for (const span of spans) if (span.from <= day && day <= span.to) return span;
  return undefined;
}

/** Each of the key's values, with its rows. */
function rowsByName(records: Records, key: Key): [name: string, rows: RowRef[]][] {
  const { names, refs } = groupRows(records, key);
  return names.map((name, at) => [name, [...refs(at)]]);
}

/** The values that a key takes for one firm over time, as tickers change. */
function ownSpans(panel: Records, firms: Grouping, firm: number, key: Key): LinkSpan[] {
  if (key.slot === 0) return [{ company: firms.names[firm], from: -Infinity, to: Infinity, isPrimary: false }];
  const { date } = panel;
  const rows = Array.from(firms.refs(firm), (ref) => ({
    day: date ? dayAt(panel, ref, date) : 0,
    text: textAt(panel, ref, key),
  }));
  const dated = rows.filter(({ day }) => day !== NO_DAY).sort((a, b) => a.day - b.day || compareTexts(a.text, b.text));
  const spans: LinkSpan[] = [];
  for (const { day, text } of dated) {
    const last = spans.at(-1);
    const isNew = text !== '' && text !== last?.company;
    if (last) last.to = isNew ? day - 1 : day;
    if (isNew) spans.push({ company: text, from: day, to: day, isPrimary: false });
  }
  return spans;
}

function linkBound(links: Records, ref: RowRef, role: 'link_start' | 'link_end'): number {
  const field = links.dates[role];
  const day = field ? dayAt(links, ref, field) : NO_DAY;
  if (day !== NO_DAY) return day;
  const text = field ? textAt(links, ref, field) : '';
  if (isMissing(text) || OPEN_ENDED.test(text)) return role === 'link_start' ? -Infinity : Infinity;
  const cause = `${field?.header} is ${quote(text)}, which is not a date`;
  throw new InputError(`${sourceOf(links, ref)}: ${cause}. Write it as YYYY-MM-DD.`, 'invalid-cell');
}

function readLinks(links: Records, securityKey: Key, companyOf: (ref: RowRef) => string): Map<string, LinkSpan[]> {
  const primary = links.labels.link_primary;
  const spanOf = (ref: RowRef): LinkSpan => {
    const fault = faultOf(links, ref);
    if (fault) throw new InputError(`${fault.source}: ${fault.message}. Mend the row.`, 'invalid-cell');
    return {
      company: companyOf(ref),
      from: linkBound(links, ref, 'link_start'),
      to: linkBound(links, ref, 'link_end'),
      isPrimary: primary !== undefined && PRIMARY.test(textAt(links, ref, primary)),
    };
  };
  const precedence = (a: LinkSpan, b: LinkSpan): number =>
    Number(b.isPrimary) - Number(a.isPrimary) || b.from - a.from || (a.company < b.company ? -1 : 1);
  const spansOf = (rows: RowRef[]): LinkSpan[] => rows.map(spanOf).filter(({ company }) => company !== '');
  return new Map(rowsByName(links, securityKey).map(([name, rows]) => [name, spansOf(rows).sort(precedence)]));
}

/** Whether a file has each company under one ticker for all time, as Compustat has it under the latest. */
function hasOneNameEach(other: Records, key: Key, matched: readonly LinkSpan[][]): boolean {
  if (key.slot === 0) return matched.every((spans) => new Set(spans.map(({ company }) => company)).size < 2);
  const namesOf = (rows: RowRef[]): string[] =>
    [...new Set(rows.map((ref) => textAt(other, ref, key)))].filter(Boolean);
  const names = rowsByName(other, other.keys[0]).map(([, rows]) => namesOf(rows));
  return names.every(({ length }) => length < 2) && new Set(names.flat()).size === names.flat().length;
}

/** The end of each company's last period. */
function lastPeriods(other: Records, key: Key): Map<string, number> {
  const later = (last: number, ref: RowRef): number => Math.max(last, other.date ? dayAt(other, ref, other.date) : 0);
  return new Map(rowsByName(other, key).map(([name, rows]) => [name, rows.reduce(later, -Infinity)]));
}

/**
 * Links each firm's whole history by its last ticker, unless that ticker has since passed to another firm. An earlier
 * ticker counts only if its company stopped reporting while the firm still had it, as in a merger.
 */
function byLastName(
  firms: Grouping,
  matched: readonly LinkSpan[][],
  periods: Map<string, number>,
): Pick<Linkage, 'spans' | 'unlinked'> {
  const lastHolders = new Map<string, { firm: number; from: number }>();
  matched.forEach((spans, firm) => {
    for (const { company, from } of spans) {
      if (from > (lastHolders.get(company)?.from ?? -Infinity)) lastHolders.set(company, { firm, from });
    }
  });
  const laterHolderOf = ({ company, to }: LinkSpan): number | undefined => {
    const holder = lastHolders.get(company);
    return holder && holder.from > to ? holder.firm : undefined;
  };
  const unlinked = new Map<number, string>();
  const spans = matched.map((own, firm) => {
    const last = own.at(-1);
    if (!last) return [];
    const laterHolder = laterHolderOf(last);
    if (laterHolder !== undefined) {
      const cause = `${last.company} has passed to ${firms.names[laterHolder]}, whose statements these are`;
      unlinked.set(firm, `${cause}. Join by ${option('links')}`);
      return [];
    }
    const hasCeased = (span: LinkSpan): boolean => (periods.get(span.company) ?? 0) <= span.to;
    const ceased = own.filter(
      (span) => span.company !== last.company && laterHolderOf(span) === undefined && hasCeased(span),
    );
    return [...ceased, { ...last, from: -Infinity, to: Infinity }];
  });
  return { spans, unlinked };
}

/** Links the panel to another file by an identifier that both have. */
export function linkDirectly(panel: Records, firms: Grouping, other: Records): Linkage {
  const { left, right, translate } = matchKeys(panel, other);
  const spans = firms.names.map((_, firm) => {
    const own = ownSpans(panel, firms, firm, left);
    for (const span of own) span.company = translate(span.company) ?? '';
    return own.filter(({ company }) => company !== '');
  });
  const mayShare = left.slot !== 0;
  const linkage = { spans, companyKey: right, mayShare, description: `joined by ${left.header} = ${right.header}` };
  if (!mayShare || !CHANGING_KINDS.includes(left.kind) || !hasOneNameEach(other, right, spans)) return linkage;
  const found = byLastName(firms, spans, lastPeriods(other, right));
  const moved = firms.names.filter((_, firm) => found.spans[firm].length > 1);
  const doubt = ` (${listSome(moved, 3)} had another ${left.header} earlier, and took that company's statements then)`;
  return { ...linkage, ...found, description: linkage.description + (moved.length > 0 ? doubt : '') };
}

/** Every identifier that the panel's firms have or are linked to, as `looseName` spells it. */
export function identifiersOf(panel: Records, links: Records | undefined): Set<string> {
  const found = new Set(panel.keys.flatMap(({ texts }) => texts.map(looseName)));
  if (!links) return found;
  const { left, right, translate } = matchKeys(panel, links);
  const securities = new Set(left.texts.map(translate));
  const rows = rowsByName(links, right).flatMap(([name, own]) => (securities.has(name) ? own : []));
  for (const ref of rows) for (const key of links.keys) found.add(looseName(textAt(links, ref, key)));
  return found;
}

/**
 * The SEC also lists a company's preferred shares, warrants and notes, to which its share count does not apply. Common
 * stock is the first ticker listed, or a prefix of that ticker. This maps every other ticker to the first.
 */
function otherSecurities(links: Records, securityKey: Key, companyKey: Key): Map<string, string> {
  const others = new Map<string, string>();
  if (securityKey.kind !== 'ticker' || Object.keys(links.labels).length > 0) return others;
  for (const [, rows] of rowsByName(links, companyKey)) {
    const tickers = rows.sort((a, b) => a - b).map((ref) => textAt(links, ref, securityKey));
    for (const ticker of tickers) if (!tickers[0].startsWith(ticker)) others.set(ticker, tickers[0]);
  }
  return others;
}

/** Links the panel to another file through a link table. Without `other`, it only groups share classes by company. */
export function linkThrough(panel: Records, firms: Grouping, links: Records, other: Records | undefined): Linkage {
  const near = matchKeys(panel, links);
  const rest = links.keys.filter((key) => key !== near.right);
  if (rest.length === 0) {
    const cure = 'Give it a column for the security and one for the company';
    throw new InputError(`${links.layout.grid.name} has one identifier. ${cure}.`, 'missing-column', 'links');
  }
  const far = other ? matchKeys(links, other, rest) : { left: rest[0], right: rest[0], translate: () => undefined };
  const bySecurity = readLinks(links, near.right, (ref) => {
    const company = textAt(links, ref, far.left);
    return far.translate(company) ?? company;
  });
  const unlinked = new Map<number, string>();
  const others = other?.values.shares?.isFromFacts ? otherSecurities(links, near.right, far.left) : undefined;
  const spans = firms.names.map((_, firm) => {
    const identifiers = ownSpans(panel, firms, firm, near.left);
    const common = others?.get(near.translate(identifiers.at(-1)?.company ?? '') ?? '');
    if (common) {
      unlinked.set(firm, `its company's count of shares is taken to be that of ${common}, which the links list first`);
      return [];
    }
    const linked = identifiers.flatMap((own) =>
      (bySecurity.get(near.translate(own.company) ?? '') ?? [])
        .map((link) => ({ ...link, from: Math.max(link.from, own.from), to: Math.min(link.to, own.to) }))
        .filter(({ from, to }) => from <= to),
    );
    if (linked.length === 0) unlinked.set(firm, `the firm has no link in ${links.layout.grid.name}`);
    return linked;
  });
  const description = `linked by ${near.left.header} = ${near.right.header}, then ${far.left.header} = ${far.right.header}`;
  return { spans, companyKey: far.right, mayShare: true, description, unlinked };
}
