/** The three fits of `regress`, in one shape. */
import { InputError } from '../../errors.js';
import type { Term } from '../../stats/design.js';
import { fitDiscriminant } from '../../stats/discriminant.js';
import { fitLeastSquares } from '../../stats/least-squares.js';
import { fitLogit } from '../../stats/logit.js';
import { isPresent, pick, rowsPassing } from '../../stats/samples.js';
import { fieldsOf, type Fields } from './records.js';

type Columns = Record<string, Float64Array>;

export interface Regression {
  title: string;
  /** The intercept first. */
  terms: Pick<Term, 'name' | 'coefficient'>[];
  termFields: Fields;
  /** The figures of the whole fit. */
  fit: { observations: number; message?: string };
  fitFields: Fields;
  /** The column that --save-fitted adds, and its value from the sum of the terms. */
  fitted: { name: string; of(linear: number): number };
}

const TESTED = fieldsOf('number', 'coefficient standardError statistic pValue');
const COUNTS = fieldsOf('integer', 'observations defaults leftOut');

function labelledRows(y: Float64Array, x: Columns): [Float64Array, Columns] {
  const rows = rowsPassing([y], isPresent);
  return [pick(y, rows), Object.fromEntries(Object.entries(x).map(([name, values]) => [name, pick(values, rows)]))];
}

export function leastSquares(y: Float64Array, x: Columns): Regression {
  const { terms, ...fit } = fitLeastSquares(y, x);
  return {
    title: 'Least squares',
    terms,
    termFields: TESTED,
    fit,
    fitFields: {
      ...fieldsOf('integer', 'observations leftOut'),
      ...fieldsOf('number', 'rSquared adjustedRSquared residualError f fP'),
    },
    fitted: { name: 'fitted', of: (linear) => linear },
  };
}

/** Separation is a finding about the data, and is reported as a status. The other obstacles are faults of the request. */
export function logit(y: Float64Array, x: Columns): Regression {
  const { terms, ...fit } = fitLogit(...labelledRows(y, x));
  if (fit.status === 'collinear') throw new InputError(fit.message);
  if (fit.status === 'no-defaults' || fit.status === 'no-survivors') {
    throw new InputError(`${fit.message} Give rows labelled both 0 and 1.`);
  }
  return {
    title: 'Logit',
    terms,
    termFields: TESTED,
    fit,
    fitFields: {
      status: 'text',
      ...COUNTS,
      ...fieldsOf('number', 'logLikelihood likelihoodRatio likelihoodRatioP pseudoRSquared'),
    },
    fitted: { name: 'pd_fitted', of: (linear) => 1 / (1 + Math.exp(-linear)) },
  };
}

export function discriminant(y: Float64Array, x: Columns): Regression {
  const { intercept, coefficients, ...fit } = fitDiscriminant(...labelledRows(y, x));
  const terms = [['intercept', intercept] as const, ...Object.entries(coefficients)];
  return {
    title: 'Linear discriminant',
    terms: terms.map(([name, coefficient]) => ({ name, coefficient })),
    termFields: { coefficient: 'number' },
    fit,
    fitFields: { ...COUNTS, ...fieldsOf('number', 'cutoff defaulterMean survivorMean wilksLambda wilksP') },
    fitted: { name: 'discriminant', of: (linear) => linear },
  };
}
