import { SWITCH } from '../../core/options/kinds.js';
import { toObjects } from '../../io/carry.js';
import type { Cells } from '../../io/write/chunks.js';
import type { RowSource } from '../../io/row-source.js';
import { ROWS } from '../../panel/reader-options.js';
import { defineCommand, libraryFunction } from '../definition.js';
import { tabulate } from '../records.js';
import { BODY_ROWS, figures, listOf, NOTES, shape, STRING } from '../route.js';
import { ALERTS } from '../../score/changes/changes.js';
import { RECORD_FIELDS, type AlertRecord } from './alert-record.js';
import { changeColumns, CHANGES_OPTIONS, type CompareRunsOptions, type ScoreChange } from './compare-runs.js';
import { view } from './view.js';

const PREVIOUS = {
  kind: ROWS,
  help: `Compare with the earlier scores in this file. The default is the run before the last, or in a history the
    date before the last.`,
};

const ALERT = { ...STRING, enum: ALERTS };

const command = defineCommand({
  help: `This command reads two runs of firmvalue score, such as last night's and tonight's, or a history of scores on
    many dates. It writes a row for each firm, with the change in its probability of default (PD), the causes of that
    change, and any alerts. The alerts are new, lost (no longer scored, or out of date), crossed, jumped and
    downgraded.`,
  input: {
    usage: '<scores...>',
    help: 'These files or folders hold one run of scores, several runs or a history. Give - for standard input.',
  },
  options: { previous: { ...PREVIOUS, absentFrom: ['service'] }, ...CHANGES_OPTIONS },
  flags: { strict: { kind: SWITCH, help: 'Exit with code 1 if any firm has an alert other than new.' } },
  example: 'firmvalue score examples/simulated-panel.csv --every month | firmvalue changes - --above 2%',
  run: changeColumns,
  tables: ({ columns, changes, record = [] }, { section }) => [
    section === 'alerts'
      ? tabulate({ fields: RECORD_FIELDS, records: record })
      : { columns, chunks: [{ length: changes.length, cells: columns.map(({ cells }) => cells as Cells) }] },
  ],
  view,
  failsStrict: ({ changes }) => changes.some(({ alerts }) => alerts.some((alert) => alert !== 'new')),
  returns: ({ columns, changes, record }) => ({
    changes: toObjects(columns).map((fields, at) => ({ ...fields, alerts: changes[at].alerts }) as ScoreChange),
    alerts: record,
  }),
  route: {
    summary: 'Compare two runs of scores, or every date of a history',
    fields: {
      scores: { kind: BODY_ROWS, isRequired: true },
      previous: { kind: BODY_ROWS },
      events: { kind: BODY_ROWS },
    },
    answer: shape(
      { changes: listOf(shape({ firm: STRING, alerts: listOf(ALERT) }, { reason: STRING })), notes: NOTES },
      { alerts: listOf(shape({ alert: ALERT, ...figures('raised judged followed defaults caught medianLeadDays') })) },
    ),
  },
});
export default command;

/**
 * Compares two runs of scores, each given as rows or files. It returns a row for each firm, the largest rise in PD first.
 * Without `previous`, `rows` holds several runs or a history. `log` is given the command's notes.
 * The section `alerts` instead returns a row for each kind of alert, judged against `events`.
 */
export function compareRuns(
  rows: RowSource,
  previous: undefined,
  options: CompareRunsOptions & { section: 'alerts' },
): Promise<AlertRecord[]>;
export function compareRuns(
  rows: RowSource,
  previous?: RowSource,
  options?: CompareRunsOptions,
): Promise<ScoreChange[]>;
export async function compareRuns(
  rows: RowSource,
  previous?: RowSource,
  options: CompareRunsOptions = {},
): Promise<ScoreChange[] | AlertRecord[]> {
  const found = await libraryFunction(command)(rows, { previous: previous ?? undefined, ...options });
  for (const note of found.notes) options.log?.(note);
  return options.section === 'alerts' ? (found.alerts ?? []) : found.changes;
}
