/** From files to the table that `validateTable` takes. */
import { dayRange } from '../../core/options/kinds.js';
import { isPresent, rowsWhere } from '../../core/stats/samples.js';
import { lastDay, parseIsoDate } from '../../dates.js';
import { InputError } from '../../errors.js';
import type { RowSource } from '../../io/row-source.js';
import type { Table } from '../../io/table.js';
import { option } from '../../option-names.js';
import { findDate, namedColumn, requiredRole } from '../../panel/table-roles.js';
import { readLabels } from '../../score/files/events.js';
import { openScores, readScoreNumbers, withoutShocks, type ScoreKeys } from '../../score/files/read-scores.js';
import { isProbability, knownDirection, pdColumnOf } from '../../score/score-directions.js';
import { readKeysAndEvents } from '../events.js';
import type { ValidateScoresOptions as Options } from './options.js';
import type { JudgedColumn, ScoreTable } from './types.js';

/** A score is its own PD if it is named so, or rises with risk from 0 to 1 and is no spread. */
async function readJudgedColumn(table: Table, name: string, riskier = knownDirection(name)): Promise<JudgedColumn> {
  if (!riskier) {
    const cure = `Add ${option('riskier', 'low')} or ${option('riskier', 'high')}.`;
    throw new InputError(`It is not known which end of ${name} is risky. ${cure}`, 'missing-option', 'riskier');
  }
  const values = await readScoreNumbers(table, name);
  const isOwnPd = isProbability(name) || (riskier === 'high' && knownDirection(name) === undefined);
  const partner = pdColumnOf(name);
  const source = isOwnPd ? name : partner && table.find(partner);
  const pd = source ? { name: source, values: isOwnPd ? values : await table.numbers(source) } : undefined;
  return { name, riskier, values, pd: pd?.values.some((value) => value < 0 || value > 1) ? undefined : pd };
}

/** The rows between `from` and `until`, or undefined if neither is given. */
async function rowsInRange(table: Table, options: Options): Promise<Int32Array | undefined> {
  const [from = -Infinity, until = Infinity] = dayRange(options, 'from', 'until');
  if ((options.from ?? options.until) === undefined) return undefined;
  const days = await table.dates(requiredRole(table, await findDate(table, options), 'date'));
  const rows = rowsWhere(days.length, (row) => days[row] >= from && days[row] <= until);
  if (rows.length > 0) return rows;
  const message = `${table.name} has no scores within ${option('from')} and ${option('until')}. Widen the range.`;
  throw new InputError(message, 'no-data', options.from === undefined ? 'until' : 'from');
}

function lastKnownDay({ name, day }: ScoreKeys, { outcomesUntil = '' }: Options): number {
  if (day.some(isPresent)) return parseIsoDate(outcomesUntil) ?? lastDay(day);
  const message = `${name} has no dates, so events cannot be matched to its rows. Use ${option('label', 'COLUMN')}.`;
  throw new InputError(message, 'no-data');
}

export async function readValidationInput(source: RowSource, options: Options): Promise<ScoreTable & ScoreKeys> {
  const names = [options.score ?? 'dd'].flat();
  const ends = [options.riskier].flat();
  const priorShare = options.saveMap === undefined ? undefined : 'prior_share';
  const whole = await openScores(source, options, [...names, options.by, options.label, priorShare]);
  const isByShock = options.by !== undefined && whole.find(options.by) === whole.find('shock');
  const table = isByShock ? whole : await withoutShocks(whole, options);
  const [keys, events] = await readKeysAndEvents(table, options);
  const by = options.by && namedColumn(table, options.by, 'by');
  const columns: JudgedColumn[] = [];
  for (const [at, name] of names.entries()) {
    columns.push(await readJudgedColumn(table, namedColumn(table, name, 'score'), ends[at] ?? ends[0]));
  }
  // Models and methods are always validated apart, and as groups they would lose their paired tests.
  const groups = by && by !== table.find('model') && by !== table.find('method') ? await table.text(by) : undefined;
  const rows = await rowsInRange(table, options);
  const outcomes = events
    ? { events: events.defaults, until: lastKnownDay(keys, options) }
    : { labels: await readLabels(table, namedColumn(table, options.label ?? '', 'label')) };
  return { ...keys, columns, outcomes, groups, rows, runStarts: table.starts };
}
