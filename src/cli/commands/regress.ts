import { Option, type Command } from 'commander';
import { InputError } from '../../errors.js';
import { chooseFormat, outputFile, writeOutput, writeTable, type OutputOptions } from '../../tables/write/index.js';
import { listOf } from '../arguments.js';
import { addFileOptions, type FileFlags } from '../input-options.js';
import { addOutputOptions } from '../output-options.js';
import { checkHasRows, findFirm, namedColumn, openTable, printNotes, readLabels } from '../statistics/columns.js';
import { writeExtended, type FilledColumn } from '../statistics/extend-table.js';
import { renderView, tabulate, type Records } from '../statistics/records.js';
import { discriminant, leastSquares, logit, type Regression } from '../statistics/regressions.js';

interface Flags extends FileFlags, OutputOptions {
  y: string;
  x: string[];
  logit?: boolean;
  discriminant?: boolean;
  saveFitted?: string;
}

function fittedColumn({ terms, fitted }: Regression, x: Record<string, Float64Array>): FilledColumn {
  const [intercept, ...slopes] = terms;
  const linear = (row: number): number =>
    slopes.reduce((total, { name, coefficient }) => total + coefficient * x[name][row], intercept.coefficient);
  return { name: fitted.name, type: 'number', cells: x[slopes[0].name].map((_, row) => fitted.of(linear(row))) };
}

/** A row for each term. For programs, every row also holds the figures of the whole fit. */
async function writeRegression(regression: Regression, leftOut: number, flags: Flags): Promise<void> {
  const { title, terms, termFields, fit, fitFields } = regression;
  const table: Records = {
    fields: { term: 'text', ...termFields, ...fitFields },
    records: terms.map((term) => ({ ...fit, ...term, term: term.name, leftOut })),
  };
  if (chooseFormat(flags) !== 'table') return writeTable(...tabulate(table), flags);
  await writeOutput(outputFile(flags), [
    await renderView(title, table, ['term', ...Object.keys(termFields)].join(' ')),
    await renderView('\nFit', { ...table, records: table.records.slice(0, 1) }, Object.keys(fitFields).join(' ')),
  ]);
}

async function run(path: string, flags: Flags): Promise<void> {
  chooseFormat(flags);
  const table = await openTable(path, flags);
  checkHasRows(table);
  const response = namedColumn(table, flags.y, '--y');
  const names = flags.x.map((name) => namedColumn(table, name, '--x'));
  if (names.includes(response)) throw new InputError(`${response} is both --y and --x. Leave it out of --x.`);
  const x: Record<string, Float64Array> = {};
  for (const name of names) x[name] = await table.numbers(name);
  const fitter = flags.logit ? logit : flags.discriminant ? discriminant : leastSquares;
  const y = fitter === leastSquares ? await table.numbers(response) : await readLabels(table, response);
  const regression = fitter(y, x);
  const { observations, message } = regression.fit;
  const leftOut = table.rowCount - observations;
  if (flags.saveFitted !== undefined) {
    if (message) throw new InputError(`${message} There are no fitted values: leave out --save-fitted, or change --x.`);
    await writeExtended(table, { firm: findFirm(table, {}) }, [fittedColumn(regression, x)], {
      output: flags.saveFitted,
    });
  }
  await writeRegression(regression, leftOut, flags);
  if (leftOut > 0) printNotes([`Left out for a missing or infinite value: ${leftOut} of ${table.rowCount} rows.`]);
  if (message) printNotes([message]);
}

export function define(command: Command): void {
  const example = 'firmvalue regress examples/simulated-cross-section.csv --y return --x beta,size,book_to_market,pd';
  command
    .argument('<file>', 'a table with a row for each observation; - is standard input')
    .requiredOption('--y <column>', 'the column to explain')
    .requiredOption('--x <columns>', 'the regressors, between commas; an intercept is added', listOf(String))
    .option('--logit', 'fit a logit; --y holds 0 and 1')
    .addOption(new Option('--discriminant', "fit Fisher's linear discriminant; --y holds 0 and 1").conflicts('logit'))
    .option('--save-fitted <file>', 'write the table again, with the fitted value of each row');
  addOutputOptions(addFileOptions(command)).addHelpText('after', `\nExample:\n  ${example}`).action(run);
}
