/** From a covariate's name to the columns that it reads. */
import { InputError } from '../../errors.js';
import { option } from '../../option-names.js';
import { listSome, quote } from '../../wording.js';

const INPUTS_CURE = `Score with ${option('forecastInputs')} for the forecast's inputs, or with ${option('keep')} for columns of the panel.`;

/** The command's `dd_risk_neutral` is the library's `ddRiskNeutral`, so a model trained by one serves the other. */
export function columnKey(name: string): string {
  return name.replaceAll('_', '').trim().toLowerCase();
}

export function findColumn(name: string, columns: readonly string[]): string | undefined {
  if (columns.includes(name)) return name;
  const key = columnKey(name);
  return columns.find((column) => columnKey(column) === key);
}

/** The column that a covariate reads, or its numerator and denominator, if no column has its whole name. */
export function partsOf(name: string): string[] {
  const parts = name.split('/').map((part) => part.trim());
  return parts.length === 2 && !parts.includes('') ? parts : [name];
}

/** `cure` ends the message for a column that is absent. */
export function resolveCovariate(name: string, columns: readonly string[], cure: string = INPUTS_CURE): string[] {
  const whole = findColumn(name, columns);
  if (whole !== undefined) return [whole];
  return partsOf(name).map((part) => {
    const column = findColumn(part, columns);
    if (column !== undefined) return column;
    const what = part === name ? `The covariate ${quote(name)}` : `${quote(part)}, of the covariate ${quote(name)},`;
    throw new InputError(`${what} is not among the columns ${listSome(columns, 60)}. ${cure}`, 'missing-column');
  });
}

/** Missing, rather than infinite, where the denominator is zero. */
export function ratio(numerator: number, denominator: number): number {
  return denominator === 0 ? NaN : numerator / denominator;
}

/** A covariate's values, from those of the columns that `resolveCovariate` names. */
export function covariateValues([numerators, denominators]: readonly Float64Array[]): Float64Array {
  return denominators ? numerators.map((value, row) => ratio(value, denominators[row])) : numerators;
}
