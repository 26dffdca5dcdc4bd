/** What the regressions share: complete rows, well-scaled columns, and the way back to the user's units. */
import type { Matrix } from 'ml-matrix';
import { wrongValue } from '../../checks.js';
import linearAlgebra from '../lazy/linear-algebra.cjs';
import type { Regressors, Term } from './regression-types.js';
import { checkNumbers, pick, quantile, rowsWhere, sum } from './samples.js';

/** A regressor is its `centre` plus its `scale` times its column of the design. */
export interface Units {
  centre: number;
  scale: number;
}

/** Each list has the intercept first, whose column is all ones. */
export interface Design {
  names: string[];
  columns: Float64Array[];
  units: Units[];
  y: Float64Array;
  /** Rows with a missing or infinite value. */
  leftOut: number;
}

export const INTERCEPT_UNITS: Units = { centre: 0, scale: 1 };
const ROWS_PER_BLOCK = 2048;
/** A column counts as a combination of earlier ones if they leave less than this share of its length. */
const COLLINEAR = 1e-7;

/**
 * The median of evenly spaced rows. A mean would follow one outlier, and rounding would then erase the other rows'
 * differences.
 */
function centreOf(values: Float64Array): number {
  const count = Math.min(values.length, 1001);
  const spread = Float64Array.from({ length: count }, (_, at) => values[Math.floor((at * values.length) / count)]);
  return quantile(spread.sort(), 0.5);
}

/** Scales in place by the largest distance from the centre, which unlike a sum of squares cannot overflow. */
export function standardise(values: Float64Array, centre: number): Units {
  let largest = 0;
  for (let row = 0; row < values.length; row++) largest = Math.max(largest, Math.abs(values[row] - centre));
  const scale = largest || 1;
  for (let row = 0; row < values.length; row++) values[row] = (values[row] - centre) / scale;
  return { centre, scale };
}

export function buildDesign(y: Float64Array, x: Regressors): Design {
  if (typeof x !== 'object' || x === null || Array.isArray(x) || ArrayBuffer.isView(x) || !Object.keys(x).length) {
    throw wrongValue('x', 'an object with a column under each name, as in { size: [...] }', x);
  }
  const given = [y, ...Object.entries(x).map(([name, values]) => checkNumbers(name, values, y.length))];
  const rows = rowsWhere(y.length, (row) => given.every((values) => Number.isFinite(values[row])));
  const [usedY, ...regressors] = given.map((values) => pick(values, rows));
  return {
    names: ['intercept', ...Object.keys(x)],
    columns: [new Float64Array(rows.length).fill(1), ...regressors],
    units: [INTERCEPT_UNITS, ...regressors.map((values) => standardise(values, centreOf(values)))],
    y: usedY,
    leftOut: y.length - rows.length,
  };
}

/** R of the columns' QR decomposition. Rows are folded in by blocks, as ml-matrix keeps an array for each row. */
export function triangularFactor(columns: readonly Float64Array[]): Matrix {
  const { Matrix, QrDecomposition } = linearAlgebra();
  const width = columns.length;
  let factor = Matrix.zeros(width, width);
  for (let first = 0; first < columns[0].length; first += ROWS_PER_BLOCK) {
    const rows = Math.min(ROWS_PER_BLOCK, columns[0].length - first);
    const block = new Matrix(width + rows, width).setSubMatrix(factor, 0, 0);
    columns.forEach((values, column) => {
      for (let row = 0; row < rows; row++) block.set(width + row, column, values[first + row]);
    });
    factor = new QrDecomposition(block).upperTriangularMatrix;
  }
  return factor;
}

/** The first column that adds nothing to those before it. */
export function redundantColumn(names: readonly string[], factor: Matrix): string | undefined {
  return names.find((_, at) => Math.abs(factor.get(at, at)) <= COLLINEAR * Math.hypot(...factor.getColumn(at)));
}

export function describeRedundant(name: string): string {
  return `${name} is constant, or a combination of the columns before it. Leave it out.`;
}

/** Turns estimates on the design's columns into coefficients in the regressors' own units. */
export function inOwnUnits(units: readonly Units[], estimates: readonly number[]): number[] {
  const shift = sum(estimates.map((estimate, term) => estimate * (units[term].centre / units[term].scale)));
  return estimates.map((estimate, term) => (term === 0 ? estimate - shift : estimate / units[term].scale));
}

/** The standard errors of those coefficients, from the estimates' covariance. */
export function errorsInOwnUnits(units: readonly Units[], covariance: Matrix): number[] {
  const intercept = (values: number[]): number => inOwnUnits(units, values)[0];
  const variances = covariance.diag().with(0, intercept(covariance.to2DArray().map(intercept)));
  // The scale divides last, as its square can overflow.
  return variances.map((variance, term) => Math.sqrt(Math.max(variance, 0)) / units[term].scale);
}

/** `tail` gives the p-value of a coefficient over its standard error. */
export function termsOf(design: Design, estimates: number[], covariance: Matrix, tail: (z: number) => number): Term[] {
  const errors = errorsInOwnUnits(design.units, covariance);
  return inOwnUnits(design.units, estimates).map((coefficient, term) => {
    const statistic = coefficient / errors[term];
    return { name: design.names[term], coefficient, standardError: errors[term], statistic, pValue: tail(statistic) };
  });
}
