/** From scores, as files or rows, to their page. */
import { parseIsoDate } from '../../dates.js';
import { option } from '../../option-names.js';
import { pickOptions } from '../../core/options/table.js';
import { TABLE_OPTIONS } from '../../panel/reader-options.js';
import { checkNamedColumns, namedColumn, namedHeaders } from '../../panel/table-roles.js';
import { readEvents } from '../../score/files/events.js';
import { openScores, readScoreRows, ROW_COLUMNS } from '../../score/files/read-scores.js';
import { readRows, type RowSource } from '../../io/row-source.js';
import type { PageContent } from '../../report/page.js';
import { scoresContent } from '../../report/score-page/content.js';
import { stressContent, USUAL_GROUP } from '../stress/page.js';
import type { Context } from '../definition.js';
import type { ReportOptions } from './command.js';
import { validationOfScores } from './validation.js';

/** Only notes about the scores go to the context. Notes on how the files were read appear on the page alone. */
export async function reportContent(source: RowSource, options: ReportOptions, context: Context): Promise<PageContent> {
  const reading = { ...pickOptions(options, TABLE_OPTIONS), columns: options.columns };
  const table = await openScores(source, reading, [...ROW_COLUMNS, options.by ?? USUAL_GROUP, 'shock', 'equity_fall']);
  const previousTable =
    options.previous === undefined ? undefined : await openScores(options.previous, reading, ROW_COLUMNS);
  const eventTable = options.events === undefined ? undefined : await readRows(options.events, 'the events', reading);
  checkNamedColumns(reading, [eventTable]);
  const scores = await readScoreRows(table);
  const stress = await stressContent(scores, options);
  if (stress) {
    const unused = (['previous', 'events'] as const).filter((name) => options[name] !== undefined);
    const cautions = unused.map((name) => `${option(name)} is not used in the page of a stress test.`);
    context.note(cautions);
    return { ...stress, notes: [...table.notes, ...cautions] };
  }
  const by = options.by === undefined ? undefined : namedColumn(table, options.by, 'by');
  const peers = by === undefined ? undefined : { by, groups: await table.text(by) };
  const previous = previousTable && (await readScoreRows(previousTable));
  const columns = { ...options.columns, firm: [...namedHeaders(reading, 'firm'), 'firm'] };
  const found = eventTable && (await readEvents(eventTable, table, { columns, eventType: options.eventType }));
  const events = found?.defaults;

  const extra = events && validationOfScores(scores, events, parseIsoDate(options.outcomesUntil ?? ''));
  const content = scoresContent({ scores, previous, events, peers, thresholds: options }, extra?.body);
  context.note(content.notes ?? []);
  return {
    ...content,
    notes: [table, previousTable, eventTable, found, content, extra].flatMap((part) => part?.notes ?? []),
    omissions: [content, extra].flatMap((part) => part?.omissions ?? []),
  };
}
