import type { Output } from '../definition.js';
import { fieldsOf, renderTables, tabulate, type Fields, type Records } from '../records.js';
import type { LawResult, MethodResult } from './command.js';

const ESTIMATES = 'alpha beta scale location locationS1';
const ERRORS = 'alphaSe betaSe scaleSe locationSe';
const GOODNESS = 'logLikelihood ks ad adQuadratic ksP adP adQuadraticP';
const GARCH = 'c a b a0 a1 b1 degreesOfFreedom innovationScale lyapunov';
const TYPES: Fields = { ...fieldsOf('text', 'method status flags message'), observations: 'integer' };

function toRecord({ law, garch }: MethodResult): object {
  const { standardErrors: errors, pValues } = law;
  return {
    ...{ ...garch, ...garch?.params, ...law, ...law.params },
    flags: [...new Set([...law.flags, ...(garch?.flags ?? [])])],
    ...{ alphaSe: errors?.alpha, betaSe: errors?.beta, scaleSe: errors?.scale, locationSe: errors?.location },
    ...{ ksP: pValues?.ks, adP: pValues?.ad, adQuadraticP: pValues?.adQuadratic },
  };
}

function methodRecords(fits: readonly MethodResult[]): Records {
  return { fields: TYPES, records: fits.map(toRecord) };
}

export function methodsTable(fits: readonly MethodResult[]): Output {
  const figures = [ESTIMATES, ERRORS, GOODNESS, ...(fits.some(({ garch }) => garch) ? [GARCH] : [])];
  return tabulate(methodRecords(fits), `method status flags observations ${figures.join(' ')} message`);
}

export function view({ fits }: LawResult): AsyncGenerator<string> {
  const withGarch = fits.filter(({ garch }) => garch);
  const title = `Stable law${withGarch.length > 0 ? ' of the innovations' : ''} (S0)`;
  return renderTables([
    [title, methodRecords(fits), `method status flags ${ESTIMATES}`],
    ['Standard errors', methodRecords(fits.filter(({ law }) => law.standardErrors)), `method ${ERRORS}`],
    ['Goodness of fit', methodRecords(fits), `method ${GOODNESS}`],
    ['ARMA(1,1)-GARCH(1,1)', methodRecords(withGarch), `method ${GARCH}`],
  ]);
}
