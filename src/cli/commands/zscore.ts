import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import { DEFAULT_LAG, LAG } from '../../panel/options.js';
import type { Table } from '../../tables/table.js';
import { chooseFormat, type OutputOptions } from '../../tables/write/index.js';
import { firstDayInForce } from '../../statement-dates.js';
import { statementsInForce, type DatedStatements } from '../../stats/statement-history.js';
import { numberIn } from '../arguments.js';
import { addFileOptions } from '../input-options.js';
import { addOutputOptions } from '../output-options.js';
import { accountingColumns } from '../statistics/accounting-columns.js';
import {
  addColumnOption,
  checkHasRows,
  checkNamedColumns,
  dateCell,
  findDate,
  findFirm,
} from '../statistics/columns.js';
import {
  findRole,
  knownHeaders,
  openTable,
  printNotes,
  requiredRole,
  type ColumnFlags,
} from '../statistics/columns.js';
import { writeExtended, type FilledColumn } from '../statistics/extend-table.js';
import { readStatements, STATEMENT_ROLES, type Statements } from '../statistics/read-statements.js';

interface Flags extends ColumnFlags, OutputOptions {
  join?: string;
  lag: number;
  ratios?: boolean;
}

async function readDates(table: Table, { keys }: Statements, flags: Flags): Promise<DatedStatements> {
  const firms = await table.text(requiredRole(table, keys.firm, 'firm'));
  const periodEnds = await table.dates(requiredRole(table, keys.date, 'date'));
  const reportDate = findRole(table, flags, 'report_date', knownHeaders(table, 'report_date'));
  const reported = reportDate === undefined ? undefined : await table.dates(reportDate);
  const published = periodEnds.map((end, row) => firstDayInForce(end, reported?.[row] ?? NaN, flags.lag));
  return { firms, periodEnds, published };
}

/** Writes the rows of `scores`, each with the columns of the statement that was public on its date. */
async function writeJoined(
  scores: Table,
  firm: string,
  statements: DatedStatements,
  columns: readonly FilledColumn[],
  flags: Flags,
): Promise<void> {
  const date = requiredRole(scores, await findDate(scores, flags), 'date');
  const chosen = statementsInForce(statements, await scores.text(firm), await scores.dates(date));
  const unmatched = chosen.filter((statement) => statement < 0).length;
  if (unmatched === chosen.length) {
    throw new InputError(
      `No row of ${scores.name} has a statement published by its date. Check that both files use the same identifiers and years.`,
    );
  }
  const periodEnds: FilledColumn = {
    name: 'statement_date',
    type: 'date',
    cells: Array.from(statements.periodEnds, dateCell),
  };
  const joined = [periodEnds, ...columns].map((column) => ({
    ...column,
    cells: Array.from(chosen, (statement) => column.cells[statement]),
  }));
  await writeExtended(scores, { firm, date }, joined, flags);
  if (unmatched > 0)
    printNotes([`${unmatched} of ${chosen.length} rows have no published statement under 18 months old.`]);
}

async function run(path: string, flags: Flags): Promise<void> {
  chooseFormat(flags);
  const table = await openTable(path, flags);
  checkHasRows(table);
  const scores = flags.join === undefined ? undefined : await openTable(flags.join, flags);
  checkNamedColumns(flags, [table, scores]);
  const statements = await readStatements(table, flags, scores);
  const { columns, notes } = accountingColumns(table, statements, flags.ratios ?? false);
  if (scores) {
    const firm = requiredRole(scores, findFirm(scores, flags, table), 'firm');
    await writeJoined(scores, firm, await readDates(table, statements, flags), columns, flags);
  } else {
    await writeExtended(table, statements.keys, columns, flags);
  }
  printNotes([...statements.notes, ...notes]);
}

export function define(command: Command): void {
  command
    .argument('<statements>', 'a table of annual statements; - is standard input')
    .option('--join <scores>', 'write the rows of this table, each with the scores of the statement public on its date')
    .option('--lag <days>', 'with --join, the delay of a statement without a report date', numberIn(LAG), DEFAULT_LAG)
    .option('--ratios', 'add the ratios behind the scores, as for regress --discriminant');
  addOutputOptions(addFileOptions(addColumnOption(command, STATEMENT_ROLES)))
    .addHelpText('after', '\nExample:\n  firmvalue zscore examples/simulated-statements.csv')
    .action(run);
}
