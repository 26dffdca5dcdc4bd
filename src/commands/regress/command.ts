/** `regress`: one of three fits to the columns of a table. */
import { oneOrMore, OUTPUT_FILE, SWITCH, TEXT } from '../../core/options/kinds.js';
import type { OptionsOf, OptionTable } from '../../core/options/table.js';
import { fitDiscriminant, fitLeastSquares, fitLogit } from '../../core/stats/index.js';
import type { DiscriminantFit, LeastSquaresFit, LogitFit, Term } from '../../core/stats/index.js';
import { isPresent, pick, rowsWhere } from '../../core/stats/samples.js';
import { InputError } from '../../errors.js';
import { extendTable, inChunks } from '../../io/carry.js';
import { readRows, type RowSource } from '../../io/row-source.js';
import type { Table } from '../../io/table.js';
import { streamTable } from '../../io/write/index.js';
import { option } from '../../option-names.js';
import { TABLE_OPTIONS } from '../../panel/reader-options.js';
import { checkHasRows, findFirm, keysAnd, namedColumn } from '../../panel/table-roles.js';
import { readLabels } from '../../score/files/events.js';
import { defineCommand, libraryFunction, type Context } from '../definition.js';
import { fieldsOf, renderTables, tabulate, type Fields, type Records } from '../records.js';

const REGRESS_OPTIONS = {
  y: {
    kind: TEXT,
    placeholder: 'column',
    help: 'Explain this column, the dependent variable. This option is required.',
  },
  x: {
    kind: oneOrMore(TEXT),
    placeholder: 'columns',
    help: 'Use these columns, separated by commas, as regressors beside an intercept. This option is required.',
  },
  logit: { kind: SWITCH, help: 'Fit a logistic regression. The column --y must hold 0 and 1.' },
  discriminant: {
    kind: SWITCH,
    help: "Fit Fisher's linear discriminant. The column --y must hold 1 for a default and 0 otherwise.",
  },
  saveFitted: { kind: OUTPUT_FILE, help: "Also write the table to this file, with each row's fitted value." },
  ...TABLE_OPTIONS,
} satisfies OptionTable;

export type RegressOptions = OptionsOf<typeof REGRESS_OPTIONS>;

type Columns = Record<string, Float64Array>;

type RegressionFit = { terms: Pick<Term, 'name' | 'coefficient'>[]; message?: string } & (
  | ({ kind: 'least-squares' } & LeastSquaresFit)
  | ({ kind: 'logit' } & LogitFit)
  | ({ kind: 'discriminant' } & DiscriminantFit)
);

/** The terms start with the intercept. `fitted` has a value for each row of the table; under a logit it is a PD. */
type TableFit = RegressionFit & { leftOut: number; fitted: Float64Array };
export type Regression = TableFit & { notes: string[] };

const FITTED_COLUMNS = { 'least-squares': 'fitted', logit: 'pd_fitted', discriminant: 'discriminant' };

async function fitColumns(table: Table, y: string, x: Columns, options: RegressOptions): Promise<RegressionFit> {
  const isLabelled = options.logit || options.discriminant;
  if (!isLabelled) return { kind: 'least-squares', ...fitLeastSquares(await table.numbers(y), x) };
  const labels = await readLabels(table, y);
  const rows = rowsWhere(labels.length, (row) => isPresent(labels[row]));
  const labelled = Object.fromEntries(Object.entries(x).map(([name, values]) => [name, pick(values, rows)]));
  if (options.discriminant) {
    const fit = fitDiscriminant(pick(labels, rows), labelled);
    const terms = [['intercept', fit.intercept] as const, ...Object.entries(fit.coefficients)];
    return { kind: 'discriminant', ...fit, terms: terms.map(([name, coefficient]) => ({ name, coefficient })) };
  }
  // Separation is a finding about the data, and is reported as a status. The other obstacles are faults of the request.
  const fit = fitLogit(pick(labels, rows), labelled);
  if (fit.status === 'collinear') throw new InputError(String(fit.message), 'invalid-value', 'x');
  if (fit.status !== 'no-defaults' && fit.status !== 'no-survivors') return { kind: 'logit', ...fit };
  throw new InputError(`${fit.message} Give rows labelled both 0 and 1.`, 'no-data');
}

function fittedValues({ kind, terms: [intercept, ...slopes] }: RegressionFit, x: Columns): Float64Array {
  return x[slopes[0].name].map((_, row) => {
    const linear = slopes.reduce((sum, slope) => sum + slope.coefficient * x[slope.name][row], intercept.coefficient);
    return kind === 'logit' ? 1 / (1 + Math.exp(-linear)) : linear;
  });
}

async function fitTable(source: RowSource, options: RegressOptions, context: Context): Promise<TableFit> {
  const regressors = [options.x ?? []].flat();
  if (options.y === undefined || regressors.length === 0) {
    const message = `Name the columns, with ${option('y', 'COLUMN')} and ${option('x', 'COLUMNS')}.`;
    throw new InputError(message, 'missing-option', options.y === undefined ? 'y' : 'x');
  }
  if (options.logit && options.discriminant) {
    const message = `${option('discriminant')} cannot be used with ${option('logit')}. Choose one.`;
    throw new InputError(message, 'conflicting-options', 'discriminant');
  }
  const wants = options.saveFitted === undefined ? keysAnd([options.y, ...regressors], {}) : undefined;
  const table = await readRows(source, 'the rows', options, wants);
  checkHasRows(table);
  const response = namedColumn(table, options.y, 'y');
  const names = regressors.map((name) => namedColumn(table, name, 'x'));
  if (names.includes(response)) {
    const message = `${response} is both ${option('y')} and ${option('x')}. Leave it out of ${option('x')}.`;
    throw new InputError(message, 'conflicting-options', 'x');
  }
  const x: Columns = {};
  for (const name of names) x[name] = await table.numbers(name);
  const fit = await fitColumns(table, response, x, options);
  const fitted = fittedValues(fit, x);
  if (options.saveFitted !== undefined) {
    const cure = `There are no fitted values: leave out ${option('saveFitted')}, or change ${option('x')}.`;
    if (fit.message) throw new InputError(`${fit.message} ${cure}`, 'no-data', 'saveFitted');
    const column = { name: FITTED_COLUMNS[fit.kind], type: 'number', cells: fitted } as const;
    const { columns, chunks } = inChunks(await extendTable(table, { firm: findFirm(table) }, [column]));
    await streamTable(columns, chunks, { output: options.saveFitted });
  }
  const leftOut = table.rowCount - fit.observations;
  if (leftOut > 0) context.note(`Left out for a missing or infinite value: ${leftOut} of ${table.rowCount} rows.`);
  if (fit.message) context.note(fit.message);
  return { ...fit, leftOut, fitted };
}

const TESTED = fieldsOf('number', 'coefficient standardError statistic pValue');
const COUNTS = fieldsOf('integer', 'observations defaults leftOut');
const OF_LEAST_SQUARES = fieldsOf('number', 'rSquared adjustedRSquared residualError f fP');
const OF_LOGIT = fieldsOf('number', 'logLikelihood likelihoodRatio likelihoodRatioP pseudoRSquared');
const OF_DISCRIMINANT = fieldsOf('number', 'cutoff defaulterMean survivorMean wilksLambda wilksP');

const LAYOUTS: Record<TableFit['kind'], [title: string, ofTerm: Fields, ofFit: Fields]> = {
  'least-squares': ['Least squares', TESTED, { ...fieldsOf('integer', 'observations leftOut'), ...OF_LEAST_SQUARES }],
  logit: ['Logit', TESTED, { status: 'text', ...COUNTS, ...OF_LOGIT }],
  discriminant: ['Linear discriminant', { coefficient: 'number' }, { ...COUNTS, ...OF_DISCRIMINANT }],
};

/** A row for each term. For programs, every row also holds the figures of the whole fit. */
function termRecords(fit: TableFit): Records {
  const [, ofTerm, ofFit] = LAYOUTS[fit.kind];
  const records = fit.terms.map((term) => ({ ...fit, ...term, term: term.name }));
  return { fields: { term: 'text', ...ofTerm, ...ofFit }, records };
}

const command = defineCommand({
  help: `This command reads any table and regresses one of its columns on others, by least squares unless you choose
    another fit. It writes a row for each coefficient, with the statistics of the whole fit.`,
  input: {
    usage: '<file...>',
    help: 'These files or folders have a row for each observation. Give - for standard input.',
  },
  options: REGRESS_OPTIONS,
  example: 'firmvalue regress examples/simulated-cross-section.csv --y return --x beta,size,book_to_market,pd',
  run: fitTable,
  tables: (fit) => [tabulate(termRecords(fit))],
  view(fit) {
    const [title, ofTerm, ofFit] = LAYOUTS[fit.kind];
    return renderTables([
      [title, termRecords(fit), ['term', ...Object.keys(ofTerm)].join(' ')],
      ['Fit', { fields: ofFit, records: [fit] }],
    ]);
  },
});
export default command;

/** Fits the column `y` to the columns `x` by least squares, a logit or Fisher's discriminant. */
export const regress = libraryFunction(command);
