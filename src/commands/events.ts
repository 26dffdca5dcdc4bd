/** The option `events` of the commands that set scores against known defaults. */
import { EVENT_TYPE_OPTION } from '../core/event-types.js';
import { DATE } from '../core/options/kinds.js';
import type { OptionsOf, OptionTable } from '../core/options/table.js';
import { readRows } from '../io/row-source.js';
import type { Table, TableOptions } from '../io/table.js';
import { columnsOption, ROWS } from '../panel/reader-options.js';
import { checkNamedColumns, findDate, requiredRole } from '../panel/table-roles.js';
import { readEvents, type Events } from '../score/files/events.js';
import { isDefaulted, withoutOwnRatings } from '../score/files/flags.js';
import { readScoreKeys, type ScoreKeys } from '../score/files/read-scores.js';
import { count, joinSome, present } from '../wording.js';
import type { Context } from './definition.js';

export const EVENT_OPTIONS = {
  events: {
    kind: ROWS,
    help: 'Read known defaults from this table of firms and dates. Without it, only the rating D shows a default.',
    absentFrom: ['service'],
  },
  eventType: EVENT_TYPE_OPTION,
  columns: columnsOption(['firm', 'date']),
} satisfies OptionTable;

export const EVENTS = {
  kind: ROWS,
  help: 'Read defaults from this table of firms and dates. A column such as type may mark other exits, such as mergers.',
};

export const OUTCOMES_UNTIL = {
  kind: DATE,
  help: `Treat --events as listing every default up to this date (YYYY-MM-DD). The default is the last date of the
    scores.`,
};

type EventOptions = OptionsOf<typeof EVENT_OPTIONS> & TableOptions;

/** Reads the events, if any are given, and checks that each column which the user named is in them or in the scores. */
async function readEventsOf(scores: Table, options: EventOptions): Promise<Events | undefined> {
  const table = options.events === undefined ? undefined : await readRows(options.events, 'the events', options);
  checkNamedColumns(options, [scores, table]);
  if (!table) return undefined;
  requiredRole(scores, await findDate(scores, options), 'date');
  return readEvents(table, scores, options);
}

export function noteAbsentFirms(firms: readonly string[], events: ReadonlyMap<string, number>): string | false {
  const scored = new Set(firms.filter((firm, row) => firm !== firms[row - 1]));
  const absent = [...events.keys()].filter((firm) => !scored.has(firm)).sort();
  return (
    absent.length > 0 &&
    `The scores lack ${absent.length} of the ${count(events.size, 'firm')} with an event: ${joinSome(absent)}. ` +
      'Check that both files use the same identifiers.'
  );
}

/** The keys of scores that are to be judged by the events, if any are given. The keys' notes include the events'. */
export async function readKeysAndEvents(
  scores: Table,
  options: EventOptions,
): Promise<[ScoreKeys, Events | undefined]> {
  const events = await readEventsOf(scores, options);
  const keys = withoutOwnRatings(await readScoreKeys(scores, options, events?.firmColumn));
  if (!events) return [keys, events];
  // The scores may have been made with other events than these, so their defaults are not left out in silence.
  const firms = [...new Set(keys.firm.filter((firm, row) => isDefaulted(keys, row) && !events.defaults.has(firm)))];
  const caution = `The events list no default for ${count(firms.length, 'firm')} with the rating D or the flag defaulted: ${joinSome(firms)}. Rows with that rating or flag are left out.`;
  return [{ ...keys, notes: present([...keys.notes, ...events.notes, firms.length > 0 && caution]) }, events];
}

/** For each row of the scores, the day of its firm's default. Infinity for none. */
export async function readDefaultDays(scores: Table, options: EventOptions, context: Context): Promise<Float64Array> {
  const events = await readEventsOf(scores, options);
  if (!events) return new Float64Array(scores.rowCount).fill(Infinity);
  const firms = await scores.text(events.firmColumn);
  context.note(present([...events.notes, noteAbsentFirms(firms, events.defaults)]));
  return Float64Array.from(firms, (firm) => events.defaults.get(firm) ?? Infinity);
}
