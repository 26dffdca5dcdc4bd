import { defineCommand, libraryFunction } from '../definition.js';
import { fieldsOf, renderTables, tabulate, type Fields, type Records } from '../records.js';
import { fitTable, REGRESS_OPTIONS, type TableFit } from './regress.js';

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
