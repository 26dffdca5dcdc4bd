import { fieldsOf, renderTables, type Records } from '../records.js';
import type { LawResult, MethodResult } from './fit-law.js';

const ESTIMATES = 'alpha beta scale location locationS1';
const ERRORS = 'alphaSe betaSe scaleSe locationSe';
const GOODNESS = 'logLikelihood ks ad adQuadratic ksP adP adQuadraticP';
const GARCH = 'c a b a0 a1 b1';
const GARCH_STEPS = 'degreesOfFreedom innovationScale lyapunov';

function toRecord({ law, garch }: MethodResult): object {
  const { standardErrors: errors, pValues } = law;
  return {
    ...{ ...garch, ...garch?.params, ...law, ...law.params },
    flags: [...new Set([...law.flags, ...(garch?.flags ?? [])])],
    ...{ alphaSe: errors?.alpha, betaSe: errors?.beta, scaleSe: errors?.scale, locationSe: errors?.location },
    ...{ ksP: pValues?.ks, adP: pValues?.ad, adQuadraticP: pValues?.adQuadratic },
  };
}

/** A row for each method. */
export function methodRecords(fits: readonly MethodResult[]): Records {
  const hasGarch = fits.some(({ garch }) => garch);
  return {
    fields: {
      ...fieldsOf('text', 'method status flags'),
      observations: 'integer',
      ...fieldsOf('number', [ESTIMATES, ERRORS, GOODNESS, ...(hasGarch ? [GARCH, GARCH_STEPS] : [])].join(' ')),
      message: 'text',
    },
    records: fits.map(toRecord),
  };
}

export function view({ fits }: LawResult): AsyncGenerator<string> {
  const withGarch = fits.filter(({ garch }) => garch);
  const title = `Stable law${withGarch.length > 0 ? ' of the innovations' : ''} (S0)`;
  return renderTables([
    [title, methodRecords(fits), `method status flags ${ESTIMATES}`],
    ['Standard errors', methodRecords(fits.filter(({ law }) => law.standardErrors)), `method ${ERRORS}`],
    ['Goodness of fit', methodRecords(fits), `method ${GOODNESS}`],
    ['ARMA(1,1)-GARCH(1,1)', methodRecords(withGarch), `method ${GARCH} ${GARCH_STEPS}`],
  ]);
}
