/** `changes`: from score files to its table. */
import { closedInterval, type Domain } from '../../checks.js';
import { choice, number, SWITCH, TEXT } from '../../core/options/kinds.js';
import { parseIsoDate } from '../../dates.js';
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import type { OptionsOf, OptionTable } from '../../core/options/table.js';
import { TABLE_OPTIONS } from '../../panel/reader-options.js';
import { checkHasRows, keysAnd } from '../../panel/table-roles.js';
import type { FilledColumn } from '../../io/carry.js';
import { readRows, type RowSource } from '../../io/row-source.js';
import type { Cell } from '../../io/write/index.js';
import { readScoreRows, ROW_COLUMNS, withoutShocks, type ScoreRows } from '../../score/files/read-scores.js';
import type { Context } from '../definition.js';
import { EVENT_OPTIONS, OUTCOMES_UNTIL, readDefaultDays } from '../events.js';
import { DEFAULT_FACTOR, findAllAlerts, findChanges, type Alert, type Changes } from '../../score/changes/changes.js';
import type { Factor } from '../../score/changes/split.js';
import type { WhyFactor } from '../../score/changes/why.js';
import { holdsRuns } from '../../score/changes/runs.js';
import { THREADS } from '../../workers/threads.js';
import { recordAlerts, type AlertRecord } from './alert-record.js';
import { columnsOf } from './columns.js';

const FACTOR: Domain = { accepts: (x) => x > 1 && x < Infinity, description: 'a number above 1' };

export const CHANGES_OPTIONS = {
  above: {
    kind: number(closedInterval(0, 1)),
    placeholder: 'pd',
    help: `Raise the alert crossed when a firm's PD rises above this level, such as 2% or 0.02. By default there is no
      such alert.`,
  },
  factor: {
    kind: number(FACTOR),
    help: `Raise the alert jumped when a firm's odds of default grow by this factor (above 1), or its PD by ten
      percentage points, and the PD ends above 0.1%. The default is ${DEFAULT_FACTOR}.`,
  },
  by: {
    kind: TEXT,
    placeholder: 'column',
    help: `Rank each firm among its peers, which are the firms with the same value in this column, such as a sector
      copied by firmvalue score --keep.`,
  },
  allDates: {
    kind: SWITCH,
    help: 'Compare every date of a history with the date before it, and write only the rows that have an alert.',
  },
  ...EVENT_OPTIONS,
  events: {
    ...EVENT_OPTIONS.events,
    help: 'Read known defaults from this table of firms and dates, to judge the alerts of --all-dates.',
  },
  outcomesUntil: OUTCOMES_UNTIL,
  section: {
    kind: choice(['changes', 'alerts']),
    help: `Choose the table to write: "changes" has the firms, and "alerts" shows how well each kind of alert predicted
      the defaults in --events. The default is changes.`,
  },
  ...TABLE_OPTIONS,
  threads: THREADS,
} satisfies OptionTable;

export type CompareRunsOptions = OptionsOf<typeof CHANGES_OPTIONS>;

type Compared<Name extends string> = Name | `previous${Capitalize<Name>}`;
type Part = `part${Capitalize<Factor>}` | `why${Capitalize<WhyFactor>}`;

/**
 * A row of `firmvalue changes`, with its columns in camel case. A field is absent where its cell is empty. `reason` is
 * the main cause of the forecast's move, such as "Equity fell 19%".
 */
export type ScoreChange = { firm: string; alerts: Alert[]; [field: string]: Cell | Alert[] } & Partial<
  Record<'model' | 'method' | Compared<'date' | 'rating'> | 'reason', string> &
    Record<'horizon' | Compared<'pdForecast' | 'pd' | 'dd'> | Part | 'peerRank' | 'peerMedian', number>
>;

export type ChangeTable = Changes & { columns: FilledColumn[]; record?: AlertRecord[] };

type Options = CompareRunsOptions & { previous?: RowSource };

function checkChangesOptions(options: Options): void {
  const { allDates, events, section } = options;
  const rival = (['previous', 'by'] as const).find((name) => options[name] !== undefined);
  if (allDates && rival) {
    const message = `${option(rival)} is for two runs, and ${option('allDates')} for a whole history. Leave out one.`;
    throw new InputError(message, 'conflicting-options', rival);
  }
  if (events !== undefined && !allDates) {
    const cure = `Add ${option('allDates')}, or give the events to score, whose defaults then raise alerts.`;
    throw new InputError(`${option('events')} judges the alerts of a history. ${cure}`, 'missing-option', 'allDates');
  }
  if (events === undefined && (section === 'alerts' || (options.outcomesUntil ?? options.eventType) !== undefined)) {
    const message = `Alerts are judged against defaults. Add ${option('events', 'FILE')}.`;
    throw new InputError(message, 'missing-option', 'events');
  }
}

export async function changeColumns(scores: RowSource, options: Options, context: Context): Promise<ChangeTable> {
  checkChangesOptions(options);
  const { previous, allDates = false, by, events, outcomesUntil } = options;
  const read = async (source: RowSource, name: string, runs: number): Promise<ScoreRows> => {
    const reading = { ...options, isEnough: allDates ? undefined : holdsRuns(runs) };
    const table = await readRows(source, name, reading, keysAnd([...ROW_COLUMNS, by], options));
    return readScoreRows(await withoutShocks(table, options));
  };
  const rows = await read(scores, 'the scores', previous === undefined ? 2 : 1);
  // An empty run is accepted when there is a previous one, because it then means that every firm is lost.
  if (previous === undefined) checkHasRows(rows.table);
  const earlier = previous === undefined ? undefined : await read(previous, 'the previous scores', 1);
  const found = allDates ? findAllAlerts(rows, options) : findChanges(rows, earlier, options);
  const columns = await columnsOf(found, options, context);
  if (events === undefined) return { ...found, columns };
  const until = parseIsoDate(outcomesUntil ?? '') ?? found.now.day;
  const record = recordAlerts(found, await readDefaultDays(rows.table, options, context), until, context);
  if (options.above === undefined) context.note(`The alert crossed is never raised without ${option('above', 'PD')}.`);
  return { ...found, columns, record };
}
