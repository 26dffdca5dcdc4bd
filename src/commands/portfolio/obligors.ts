/** Checks the obligors that a program gives. */
import { show } from '../../checks.js';
import { InputError } from '../../errors.js';
import { quote } from '../../wording.js';
import { snakeCase } from '../../io/write/index.js';
import { baselLoading } from './basel.js';
import { faultOf, OBLIGOR_COLUMNS, type ObligorRole } from './book-columns.js';
import type { Obligor } from './types.js';

const REQUIRED = ['exposure', 'lgd', 'pd'] as const;
const NUMBERS = [...REQUIRED, 'pdThroughCycle', 'marketLoading', 'sectorLoading', 'maturity', 'sales'] as const;
const COLUMNS = NUMBERS.map((field) => OBLIGOR_COLUMNS[snakeCase(field) as ObligorRole]);
const FIELDS: readonly string[] = ['firm', 'sector', 'largeFinancial', ...NUMBERS];

export function loadingsOf(obligor: Obligor): [market: number, sector: number] {
  return [obligor.marketLoading ?? baselLoading(obligor.pd, obligor), obligor.sectorLoading ?? 0];
}

export function loadingsFault(market: number, sector: number): string | undefined {
  if (market * market + sector * sector < 1) return undefined;
  return `the squares of its loadings, ${market} and ${sector}, add up to 1 or more, which leaves it no risk of its own. Lower them.`;
}

function obligorFault(obligor: Obligor): string | undefined {
  if (typeof obligor !== 'object' || obligor === null) return `it must be an object with ${REQUIRED.join(', ')}.`;
  // A misspelt loading must not silently become Basel's. Other fields are the caller's own.
  for (const key in obligor) {
    if (FIELDS.includes(key)) continue;
    const meant = FIELDS.find((field) => field.toLowerCase() === key.toLowerCase().replace(/[_ -]/g, ''));
    if (meant && !(meant in obligor)) return `write ${meant} for ${quote(key)}.`;
  }
  for (const [at, field] of NUMBERS.entries()) {
    if (obligor[field] === undefined && at >= REQUIRED.length) continue;
    const fault = faultOf(COLUMNS[at], obligor[field]);
    if (fault) return `${field} ${fault}`;
  }
  if (![undefined, true, false, 1, 0].includes(obligor.largeFinancial))
    return `largeFinancial must be true, false, 1 or 0, but is ${show(obligor.largeFinancial)}.`;
  return loadingsFault(...loadingsOf(obligor));
}

export function checkObligors(obligors: readonly Obligor[]): void {
  if (!Array.isArray(obligors) || obligors.length === 0) {
    throw new InputError('obligors must be a list of at least one { exposure, lgd, pd }.', 'invalid-value', 'obligors');
  }
  for (const [index, obligor] of obligors.entries()) {
    const fault = obligorFault(obligor);
    if (fault === undefined) continue;
    const firm = obligor?.firm === undefined ? '' : `, firm ${quote(String(obligor.firm))}`;
    throw new InputError(`obligors[${index}]${firm}: ${fault}`, 'invalid-obligor', 'obligors');
  }
}

export function sectorOf({ sector }: Pick<Obligor, 'sector'>): string {
  return String(sector ?? '');
}
