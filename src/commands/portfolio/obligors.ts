/** Checks obligors, whether they come from a program or from a file. */
import { show } from '../../checks.js';
import { InputError } from '../../errors.js';
import { quote } from '../../wording.js';
import { baselLoading } from './basel.js';
import { EXPOSURE, faultOf, LGD, MATURITY, PD, SHARE, type NumberColumn } from './book-columns.js';
import type { Obligor } from './types.js';

const LOADING = {
  domain: { accepts: (x: number) => Math.abs(x) < 1, description: 'a number between -1 and 1' },
  unit: 'share',
} as const;

export const OBLIGOR_COLUMNS = {
  exposure: EXPOSURE,
  lgd: LGD,
  pd: PD,
  pdThroughCycle: { name: 'pd_through_cycle', ...SHARE },
  marketLoading: { name: 'market_loading', ...LOADING },
  sectorLoading: { name: 'sector_loading', ...LOADING },
  maturity: MATURITY,
  sales: {
    name: 'sales',
    // No firm sells more, so a larger number is in another unit.
    domain: { accepts: (x) => x >= 0 && x <= 2e6, description: 'millions of euros, from 0 to 2,000,000' },
    unit: 'millions',
  },
} satisfies Partial<Record<keyof Obligor, NumberColumn>>;

export type ObligorNumber = keyof typeof OBLIGOR_COLUMNS;
const OBLIGOR_NUMBERS = Object.keys(OBLIGOR_COLUMNS) as ObligorNumber[];
const REQUIRED: readonly ObligorNumber[] = ['exposure', 'lgd', 'pd'];
const FIELDS: readonly string[] = ['firm', 'sector', 'largeFinancial', ...OBLIGOR_NUMBERS];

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
  for (const field of OBLIGOR_NUMBERS) {
    if (obligor[field] === undefined && !REQUIRED.includes(field)) continue;
    const fault = faultOf(OBLIGOR_COLUMNS[field], obligor[field]);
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
