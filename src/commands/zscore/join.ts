/** Gives each row of a table of scores the columns of the statement that was public on its date. */
import { groupRows, isPresent, rowsWhere } from '../../core/stats/samples.js';
import { InputError } from '../../errors.js';
import { dateCells, extendTable, pickRows, type FilledColumn } from '../../io/carry.js';
import type { Table } from '../../io/table.js';
import { arePeriodEnds } from '../../panel/layout/date-columns.js';
import { DEFAULT_LAG } from '../../panel/options.js';
import { findDate, findRole, knownHeaders, requiredRole, type FirmLink } from '../../panel/table-roles.js';
import { firstDayInForce, lastDayInForce } from '../../statement-dates.js';
import type { ZscoreOptions } from './command.js';
import type { Statements } from './read-statements.js';

export async function joinStatements(
  scores: Table,
  link: FirmLink,
  { table, keys, isUsable, notes }: Statements,
  added: readonly FilledColumn[],
  options: ZscoreOptions,
): Promise<FilledColumn[]> {
  const ends = await table.dates(requiredRole(table, keys.date, 'date'));
  const reportDate = findRole(table, options, 'report_date', knownHeaders(table, 'report_date'));
  const reported = reportDate === undefined ? undefined : await table.dates(reportDate);
  const isReported = reported && (options.columns?.report_date || !arePeriodEnds(reported, [ends]));
  const { lag = DEFAULT_LAG } = options;
  const published = ends.map((end, row) => firstDayInForce(end, isReported ? reported[row] : NaN, lag));
  const latestFirst = rowsWhere(ends.length, (row) => isUsable[row] && isPresent(ends[row]));
  latestFirst.sort((a, b) => ends[b] - ends[a] || published[b] - published[a] || a - b);
  const histories = groupRows(latestFirst, await table.text(link.to));

  const date = requiredRole(scores, await findDate(scores, options), 'date');
  const days = await scores.dates(date);
  const chosen = (await scores.text(link.from)).map((firm, row) => {
    const found = histories.get(link.respell(firm))?.find((statement) => published[statement] <= days[row]);
    return found !== undefined && days[row] <= lastDayInForce(ends[found]) ? found : -1;
  });
  const unmatched = chosen.filter((statement) => statement < 0).length;
  if (unmatched === chosen.length) {
    const cure = 'Check that both files use the same identifiers and years.';
    throw new InputError(`No row of ${scores.name} has a statement published by its date. ${cure}`, 'no-data');
  }
  if (unmatched > 0)
    notes.unshift(`${unmatched} of ${days.length} rows have no published statement under 18 months old.`);
  const periodEnds: FilledColumn = { name: 'statement_date', type: 'date', cells: dateCells(ends) };
  return extendTable(scores, { firm: link.from, date }, pickRows([periodEnds, ...added], chosen));
}
