/** `zscore`: accounting scores for each statement, or joined to the rows of a table of scores. */
import { number, SWITCH } from '../../core/options/kinds.js';
import type { OptionsOf, OptionTable } from '../../core/options/table.js';
import { altmanZ, chouWangZeta, STATEMENT_ITEMS, type Statement } from '../../core/stats/accounting.js';
import { InputError } from '../../errors.js';
import { extendTable, inChunks, toObjects, type FilledColumn } from '../../io/carry.js';
import { readRows, type RowSource } from '../../io/row-source.js';
import { snakeCase } from '../../io/write/index.js';
import { option } from '../../option-names.js';
import { DEFAULT_LAG, LAG } from '../../panel/options.js';
import { columnsOption, ROWS, TABLE_OPTIONS } from '../../panel/reader-options.js';
import { checkHasRows, checkNamedColumns, findFirm, linkFirms } from '../../panel/table-roles.js';
import { openScores } from '../../score/files/read-scores.js';
import { defineCommand, libraryFunction } from '../definition.js';
import { joinStatements } from './join.js';
import { readStatements, type Statements } from './read-statements.js';

const ZSCORE_OPTIONS = {
  join: {
    kind: ROWS,
    help: `Write the rows of this output of firmvalue score instead, each with the accounting scores of the latest
      statement published by its date.`,
  },
  lag: {
    kind: number(LAG),
    placeholder: 'days',
    help: `With --join, treat a statement without a report date as published this many days (0 to 540) after its
      period ends. The default is ${DEFAULT_LAG}.`,
  },
  ratios: {
    kind: SWITCH,
    help: `Add the financial ratios behind the scores, to which firmvalue regress --discriminant can fit your own
      weights.`,
  },
  columns: columnsOption(['firm', 'date', 'report_date', ...STATEMENT_ITEMS.map(snakeCase)]),
  ...TABLE_OPTIONS,
} satisfies OptionTable;

export type ZscoreOptions = OptionsOf<typeof ZSCORE_OPTIONS>;

/** The columns of each accounting score whose inputs the table has. Throws if it has the inputs of neither. */
function accountingColumns({ table, items, notes }: Statements, withRatios: boolean | undefined): FilledColumn[] {
  const statementOf = (read: (values: Float64Array) => number): Statement =>
    Object.fromEntries([...items].map(([item, { values }]) => [item, read(values)]));
  const rows = Array.from({ length: table.rowCount }, (_, row) => statementOf((values) => values[row]));
  const columns: FilledColumn[] = [];
  const ratios: Record<string, FilledColumn> = {};
  for (const [name, formula] of Object.entries({ z: altmanZ, zeta: chouWangZeta })) {
    // A statement in which every item is 1 can fail only because a column is missing.
    const { message: lacking, ratios: own } = formula(statementOf(() => 1));
    if (lacking) {
      notes.push(`${name} cannot be computed: ${lacking}.`);
      continue;
    }
    const results = rows.map((row) => formula(row));
    columns.push(
      { name, type: 'number', cells: results.map(({ score }) => score) },
      { name: `${name}_zone`, type: 'text', cells: results.map(({ zone }) => zone) },
      { name: `${name}_message`, type: 'text', cells: results.map(({ message }) => message) },
    );
    for (const ratio of withRatios ? Object.keys(own) : []) {
      ratios[ratio] = { name: snakeCase(ratio), type: 'number', cells: results.map((result) => result.ratios[ratio]) };
    }
    const failed = results.filter(({ message }) => message).length;
    if (failed > 0)
      notes.push(`${name} is empty for ${failed} of ${rows.length} statements; ${name}_message says why.`);
  }
  if (columns.length > 0) return [...columns, ...Object.values(ratios)];
  // The last two notes say what each score lacks.
  const cure = `${table.name} has ${table.header.join(', ')}. Name the columns, as in ${option('columns.market_cap', 'NAME')}.`;
  throw new InputError(`${notes.slice(-2).join(' ')} ${cure}`, 'missing-column', 'columns');
}

const command = defineCommand({
  help: `This command reads annual financial statements with market capitalisation. It writes them again with two
    accounting scores, Altman's Z (z) and Chou & Wang's ZETA (zeta), and the zone of risk that each falls in. A low
    score means a high risk.`,
  input: {
    usage: '<statements...>',
    help: `These files or folders have a row for each firm and year, with the items listed under --column. Give - for
      standard input.`,
  },
  options: ZSCORE_OPTIONS,
  example: 'firmvalue zscore examples/simulated-statements.csv',
  async run(source: RowSource, options, context) {
    const table = await readRows(source, 'the statements', options);
    checkHasRows(table);
    const scores = options.join === undefined ? undefined : await openScores(options.join, options);
    checkNamedColumns(options, [table, scores]);
    const link = scores && (await linkFirms(scores, table, options));
    const statements = await readStatements(table, options, link?.to ?? findFirm(table, options));
    const added = accountingColumns(statements, options.ratios);
    const columns = await (link
      ? joinStatements(scores, link, statements, added, options)
      : extendTable(table, statements.keys, added));
    context.note(statements.notes);
    return columns;
  },
  tables: (columns) => [inChunks(columns)],
  returns: (columns) => ({ rows: toObjects(columns) }),
});
export default command;

/** Returns the statements, or the rows of `join`, each with Altman's Z and Chou & Wang's ZETA. */
export const zscore = libraryFunction(command);
