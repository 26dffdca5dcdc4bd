import { EVENT_TYPE_OPTION } from '../../core/event-types.js';
import type { OptionsOf, OptionTable } from '../../core/options/table.js';
import type { RowSource } from '../../io/row-source.js';
import { columnsOption, ROWS, TABLE_OPTIONS } from '../../panel/reader-options.js';
import { renderHtml } from '../../report/html.js';
import { CHANGES_OPTIONS } from '../changes/compare-runs.js';
import { defineCommand, libraryFunction } from '../definition.js';
import { OUTCOMES_UNTIL } from '../events.js';
import { reportContent } from './page.js';

const REPORT_OPTIONS = {
  /** These are earlier scores, as rows or a file. The default is each firm's previous date in a history. */
  previous: {
    kind: ROWS,
    help: "Compare with the earlier scores in this file. The default is each firm's previous date in a history.",
  },
  /** These rows, or this file, give the firm and date of each default. */
  events: {
    kind: ROWS,
    help: `Read known defaults from this table of firms and dates. The page marks them, and shows how well the scores
      predicted them within a year.`,
  },
  eventType: EVENT_TYPE_OPTION,
  /** The events are complete up to this date (YYYY-MM-DD). The default is the last date of the scores. */
  outcomesUntil: OUTCOMES_UNTIL,
  above: CHANGES_OPTIONS.above,
  factor: CHANGES_OPTIONS.factor,
  by: CHANGES_OPTIONS.by,
  columns: columnsOption(['firm', 'date']),
  ...TABLE_OPTIONS,
} satisfies OptionTable;

export type ReportOptions = OptionsOf<typeof REPORT_OPTIONS>;

const command = defineCommand({
  help: `This command reads the scores that firmvalue score or stress wrote. It writes one HTML page that works
    offline, with alerts, the firms with the highest probability of default (PD), the largest moves and each firm's
    details. Name the page's file with --output.`,
  input: {
    usage: '<scores...>',
    help: `These files or folders hold the scores, for one date or for a history of many dates. Give - for standard
      input.`,
  },
  options: REPORT_OPTIONS,
  example: 'firmvalue score examples/simulated-panel.csv --every month | firmvalue report - --output report.html',
  run: reportContent,
  page: (content) => content,
});
export default command;

/** Returns the page that `firmvalue report` writes. `scores` are rows, as `scorePanel` yields them, or a file. */
export async function renderReport(scores: RowSource, options: ReportOptions = {}): Promise<string> {
  const content = await libraryFunction(command)(scores, options);
  const given = Object.entries({ scores, previous: options.previous, events: options.events });
  const inputs = given.flatMap(([role, source]) =>
    source === undefined ? [] : { role, name: typeof source === 'string' ? source : 'given by the caller' },
  );
  return renderHtml(content, 'renderReport', inputs);
}
