/** Which firms defaulted, and which left for another reason: from a table of events, or from a column of labels. */
import { InputError } from '../../errors.js';
import { findDate, knownHeaders, linkFirms, readFirms, requiredRole } from '../../panel/table-roles.js';
import type { RoleOptions } from '../../panel/table-roles.js';
import type { Table } from '../../io/table.js';
import { count, listSome, quote } from '../../wording.js';
import { eventKind, firstEvents, givenKind, knownKind } from '../../core/event-types.js';
import type { EventKind, EventTypes, FirstEvents } from '../../core/event-types.js';
import { isMissing } from '../../io/cells/text.js';
import { headerKey } from '../../io/header-key.js';
import { readTexts } from './read-scores.js';

/** Firms have the names that the scores give them. */
export interface Events extends FirstEvents {
  /** The header that names these firms in the scores. */
  firmColumn: string;
  notes: string[];
}

/** `none` is a row that records no event, such as that of a firm which still trades. */
type RowKind = EventKind | 'none';

type EventOptions = RoleOptions & { eventType?: EventTypes };

const DATE_HEADERS = ['event_date', 'default_date', 'DLSTDT', 'DelistingDt'];
const TYPE_HEADER =
  /^(?:(?:event|exit|default|delist(?:ing)?|credit(?:event)?)?(?:type|kind|reason|category|status|outcome|action)|(?:credit)?event(?:name|code)?|(?:is)?default(?:ed)?|dlrsn|(?:事件)?[类類]型|事件|(?:退市)?原因)$/;
const LABELS = new Map(
  Object.entries({ 1: 1, true: 1, yes: 1, y: 1, t: 1, 0: 0, false: 0, no: 0, n: 0, f: 0, '': NaN, na: NaN }),
);
const CRSP_RULE =
  "Of CRSP's delistings, those for cause count as defaults, and so do liquidations without a verified final payment.";

/**
 * The first digit of CRSP's DLSTCD gives the kind: 1 still trades, 2 is a merger, 3 an exchange of shares, 4 a
 * liquidation, 5 was dropped by its exchange and 7 by the SEC. Some codes of 4 and 5 are no defaults. Under 450
 * shareholders got a final payment, so creditors were paid. Under 501 to 519 the firm moved to another exchange, and
 * under 573 it deregistered.
 */
function kindOfDelisting(code: number): RowKind {
  if (!(code >= 200)) return 'none';
  if (code === 450 || (code > 500 && code < 520) || code === 573) return 'exit';
  return [4, 5, 7].includes(Math.floor(code / 100)) ? 'default' : 'exit';
}

/**
 * The same rule for the codes of CRSP's newer files. GLI is a liquidation, and with the status FPAY it is the old code
 * 450. GDR covers the old codes 500 to 591, among which the reason MVOT is 520 and DERE is 573.
 */
function kindOfAction(action: string, reason: string, status: string): RowKind {
  if (isMissing(action)) return 'none';
  if (action === 'GLI') return status === 'FPAY' ? 'exit' : 'default';
  return action === 'GDR' && !/^(?:MV(?!OT)|DERE)/.test(reason) ? 'default' : 'exit';
}

async function readDelistings(table: Table, given: EventTypes | undefined): Promise<RowKind[] | undefined> {
  if (table.find('DLSTCD')) {
    return Array.from(await table.numbers('DLSTCD'), (code) => givenKind(String(code), given) ?? kindOfDelisting(code));
  }
  if (!table.find('DelActionType')) return undefined;
  const { delReasonType, delStatusType } = await readTexts(table, ['delReasonType', 'delStatusType']);
  return (await table.text('DelActionType')).map((action, row) => {
    const reason = delReasonType[row];
    return givenKind(reason, given) ?? givenKind(action, given) ?? kindOfAction(action, reason, delStatusType[row]);
  });
}

/**
 * Finds the column that says what each event was. Columns with a usual header are preferred, and then the one with the
 * smallest share of unknown words. Any other column qualifies only if half its words are known, or the user named one.
 */
async function findTypes(table: Table, headers: string[], given: EventTypes | undefined): Promise<string | undefined> {
  const candidates: { header: string; isUsual: boolean; unknownShare: number }[] = [];
  for (const header of headers) {
    const words = (await table.coded(header)).texts.filter((text) => !isMissing(text));
    const unknownShare = words.filter((word) => !(givenKind(word, given) ?? knownKind(word))).length / words.length;
    const isUsual = TYPE_HEADER.test(headerKey(header));
    const qualifies = isUsual || unknownShare <= 0.5 || words.some((word) => givenKind(word, given));
    if (words.length > 0 && qualifies) candidates.push({ header, isUsual, unknownShare });
  }
  return candidates.sort((a, b) => Number(b.isUsual) - Number(a.isUsual) || a.unknownShare - b.unknownShare)[0]?.header;
}

async function readTypes(table: Table, header: string, given: EventTypes | undefined): Promise<RowKind[]> {
  const { texts, ids } = await table.coded(header);
  // The values 1 and 0 mean yes and no only if the column has no other codes.
  const areLabels = texts.every((text) => LABELS.has(text.toLowerCase()));
  const kinds = texts.map((text, id): RowKind => {
    if (areLabels) return givenKind(text, given) ?? (LABELS.get(text.toLowerCase()) === 0 ? 'none' : 'default');
    return eventKind(isMissing(text) ? '' : text, given, () => `${table.where(ids.indexOf(id))}: ${header}`);
  });
  return Array.from(ids, (id) => kinds[id]);
}

/** A row without a date is a firm that has no event. */
export async function readEvents(table: Table, scores: Table, options: EventOptions): Promise<Events> {
  const link = await linkFirms(table, scores, options);
  const firms = (await readFirms(table, link.from)).map(link.respell);
  const date = requiredRole(table, await findDate(table, options, DATE_HEADERS), 'date');
  const days = await table.dates(date);
  const { eventType } = options;
  const keys = [link.from, date, '', ...knownHeaders(table, 'firm')];
  const others = table.header.filter((header) => !keys.includes(header));
  const delistings = table.find('type', 'event_type') ? undefined : await readDelistings(table, eventType);
  const types = delistings ? undefined : await findTypes(table, others, eventType);
  const kinds = types === undefined ? delistings : await readTypes(table, types, eventType);
  const rows = firms.map((firm, row) => ({ firm, day: days[row], kind: kinds?.[row] ?? 'default' }));
  const events = rows.flatMap(({ kind, ...event }) => (kind === 'none' ? [] : { ...event, kind }));
  const { defaults, exits } = firstEvents(events);
  const counts = `${table.name} has ${count(defaults.size, 'default')} and ${count(exits.size, 'other exit')}.`;
  const notes = delistings ? [`${counts} ${CRSP_RULE}`] : exits.size > 0 || eventType ? [counts] : [];
  const undated = events.filter(({ day }) => Number.isNaN(day)).map(({ firm }) => firm);
  if (undated.length > 0)
    notes.push(`Rows of ${table.name} without a date are not counted as events: ${listSome(undated)}.`);
  return { defaults, exits, firmColumn: link.to, notes };
}

/** 1 for a default, 0 for a survivor, NaN where the cell is missing. */
export async function readLabels(table: Table, column: string): Promise<Float64Array> {
  const { texts, ids } = await table.coded(column);
  const labels = texts.some((text) => /^[a-z]/i.test(text) && Number(LABELS.get(text.toLowerCase())) >= 0)
    ? new Float64Array(ids).map((id) => LABELS.get(texts[id].toLowerCase()) ?? -1)
    : await table.numbers(column);
  const bad = labels.findIndex((label) => label !== 0 && label !== 1 && !Number.isNaN(label));
  if (bad < 0) return labels;
  const cure = 'Write 1 or true for a default, and 0 or false for a survivor.';
  throw new InputError(`${table.where(bad)}: ${column} is ${quote(texts[ids[bad]])}. ${cure}`, 'invalid-cell');
}
